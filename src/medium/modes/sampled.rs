//! Turns modes into branches, by sampling each ωₙ(k) as finely as it needs.

use super::interpolated::InterpolatedMode;
use super::long_waves::continued;
use super::loudness::{Hearing, Loudness};
use super::node::{Node, Properties};
use super::part::{SLIVER, parts};
use super::refine::Refinement;
use super::seek::points_at;
use super::shift::shifted;
use super::stretch::{Stretch, reaching};
use super::trace::follow_all;
use super::work::check_work;
use super::{Point, Waveguide};
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::progress::Progress;
use crate::data::band::Band;
use crate::medium::branch::{Branch, Heading};
use rayon::prelude::*;
use std::collections::BTreeSet;
use std::f64::consts::TAU;
use std::sync::Arc;

/// Causal attenuation shifts frequencies a little, so sampling starts at this multiple of the
/// band's lowest frequency,
const LOW_MARGIN: f64 = 0.8;
/// and goes on to this multiple of its highest.
const HIGH_MARGIN: f64 = 1.03;
/// It starts no lower than this fraction of the highest, since a band may start at zero.
const LOWEST: f64 = 1e-3;
/// Where rounding error hides the modes there, it may start as high as this fraction.
const HIGHEST_START: f64 = 0.02;

/// A mode that needs more nodes than this is not smooth: it is rounding error.
const MOST_NODES: usize = 50_000;
/// So many modes are traced in step: enough to keep a waveguide's lanes full. It is fixed, so that
/// the last digits do not depend on the number of threads.
const TRACED_TOGETHER: usize = 16;

/// What the branches will be used for.
#[derive(Clone, Copy, Debug)]
pub struct Demand<'a> {
    pub band: Band,
    /// Set if the modes must reach zero frequency, since the source's spectrum goes as 1/ω there:
    /// the frequency below which the waves feel only the half-space. rad/s.
    pub long_waves: Option<f64>,
    /// The longest path, m.
    pub longest: f64,
    pub headings: &'static [Heading],
    /// If set, the modes are sampled less finely where that is too faint to show in a trace.
    pub hearing: Option<Hearing<'a>>,
}

/// A waveguide, and what its modes are like.
#[derive(Clone, Copy)]
pub struct Sounder<'a> {
    pub guide: &'a dyn Waveguide,
    /// Those at each of some points.
    pub properties: &'a (dyn Fn(&[Point]) -> Vec<Properties> + Sync),
}

/// What makes attenuation causal.
#[derive(Clone, Copy)]
pub struct Causal<'a> {
    /// The frequency at which the velocities hold, rad/s.
    pub reference: f64,
    /// With the velocities of each frequency, for the modes that cannot be shifted.
    pub sounder: Sounder<'a>,
}

pub struct Sampler<'a> {
    /// With the velocities as they are stated.
    pub sounder: Sounder<'a>,
    pub causal: Option<Causal<'a>>,
    pub demand: Demand<'a>,
    /// Only asked whether the work is cancelled.
    pub progress: &'a Progress,
}

/// Stretches of modes, each with the nodes that tracing gives.
struct Traced<'a> {
    sounder: Sounder<'a>,
    stretches: Vec<Stretch>,
    nodes: Vec<Vec<Node>>,
}

impl Sampler<'_> {
    /// The branches of the first `most` modes.
    ///
    /// # Errors
    /// If the modes are too many, rounding error hides one, or the work is cancelled.
    pub fn branches(&self, most: usize) -> Result<Vec<Arc<dyn Branch>>> {
        let guide = self.sounder.guide;
        let band = self.band();
        check_work(guide, band, most, 0)?;

        let traced = self.trace(self.sounder, reaching(guide, band, most))?;
        let Demand { longest, hearing, headings, .. } = self.demand;
        let reference = self.causal.map(|causal| causal.reference);
        let loudness =
            hearing.map(|hearing| Loudness::new(&traced.nodes, band, hearing, longest, reference));

        let mut modes = self.refine(&traced, loudness.as_ref())?;
        if let Some(causal) = self.causal {
            modes = self.made_causal(causal, &traced.stretches, &modes, loudness)?;
        }
        let of_mode = |nodes| parts(InterpolatedMode::new(nodes), guide.slowest(), headings);
        Ok(modes.into_par_iter().flat_map_iter(of_mode).collect())
    }

    /// The lowest frequency that is solved for where the source's band reaches it, rad/s.
    fn lowest(&self) -> f64 {
        let high = self.demand.band.high;
        let resolved = self.sounder.guide.lowest_frequency().min(HIGHEST_START * high);
        (LOWEST * high).min(self.demand.long_waves.unwrap_or(high)).max(resolved)
    }

    fn band(&self) -> Band {
        let Band { low, high } = self.demand.band;
        Band::new((LOW_MARGIN * low).max(self.lowest()), high)
    }

    fn trace<'a>(&self, sounder: Sounder<'a>, stretches: Vec<Stretch>) -> Result<Traced<'a>> {
        let band = self.band();
        let of_group = |group: &[Stretch]| -> Result<Vec<Vec<Node>>> {
            self.progress.check()?;
            let curves = follow_all(sounder.guide, group, band);
            Ok(curves.iter().map(|points| sounder.nodes_at(within(points, band))).collect())
        };
        let groups = stretches.par_chunks(TRACED_TOGETHER).map(of_group);
        let nodes = groups.collect::<Result<Vec<_>>>()?.concat();
        Ok(Traced { sounder, stretches, nodes })
    }

    /// For each stretch, nodes of rising k that are close enough to interpolate.
    fn refine(&self, traced: &Traced<'_>, loudness: Option<&Loudness>) -> Result<Vec<Vec<Node>>> {
        let Demand { band, long_waves, longest, .. } = self.demand;
        let is_continued = long_waves.is_some() && band.low < self.lowest();
        let of_stretch = |(stretch, coarse): (&Stretch, &Vec<Node>)| {
            let refinement = Refinement::new(stretch.order, coarse, longest, loudness);
            let nodes = self.fine_nodes(traced.sounder, refinement)?;
            Ok(if is_continued && !stretch.cut_off { continued(nodes) } else { nodes })
        };
        traced.stretches.par_iter().zip(&traced.nodes).map(of_stretch).collect()
    }

    fn fine_nodes(
        &self,
        sounder: Sounder<'_>,
        mut refinement: Refinement<'_>,
    ) -> Result<Vec<Node>> {
        while refinement.halve(|sought| sounder.nodes_at(&points_at(sounder.guide, sought))) {
            self.progress.check()?;
            if refinement.nodes().len() > MOST_NODES {
                refuse!(
                    "a mode is lost in rounding error below {} Hz, where the waves are far longer \
                     than the layers are thick; raise the frequencies, or check the units",
                    brief(self.demand.band.high / TAU)
                );
            }
        }
        let nodes = Vec::from_iter(refinement.nodes().map(|node| node.unflattened(sounder.guide)));
        Ok(without_slivers(&nodes).to_vec())
    }

    /// The `elastic` nodes of these stretches, shifted. Where that fails, the whole curve is solved
    /// again.
    fn made_causal(
        &self,
        Causal { reference, sounder }: Causal<'_>,
        stretches: &[Stretch],
        elastic: &[Vec<Node>],
        loudness: Option<Loudness>,
    ) -> Result<Vec<Vec<Node>>> {
        let shifts = elastic.par_iter().map(|nodes| shifted(nodes, reference));
        let orders = stretches.par_iter().map(|stretch| stretch.order);
        let shifts: Vec<(usize, Option<Vec<Node>>)> = orders.zip(shifts).collect();
        let failures = shifts.iter().filter(|(_, nodes)| nodes.is_none());
        let failed: BTreeSet<usize> = failures.map(|&(order, _)| order).collect();

        let mut modes: Vec<(usize, Vec<Node>)> = Vec::new();
        for (order, nodes) in shifts.into_iter().filter(|(order, _)| !failed.contains(order)) {
            modes.extend(nodes.map(|nodes| (order, nodes)));
        }
        if let Some(&last) = failed.last() {
            let mut again = reaching(sounder.guide, self.band(), last + 1);
            again.retain(|stretch| failed.contains(&stretch.order));
            let traced = self.trace(sounder, again)?;
            let solved = self.refine(&traced, loudness.map(Loudness::without_shift).as_ref())?;
            modes.extend(traced.stretches.iter().map(|stretch| stretch.order).zip(solved));
        }
        modes.sort_by_key(|&(order, _)| order);
        Ok(modes.into_iter().map(|(_, nodes)| nodes).collect())
    }
}

impl Sounder<'_> {
    fn nodes_at(&self, points: &[Point]) -> Vec<Node> {
        let node = |(&point, properties)| Node { point, properties };
        points.iter().zip((self.properties)(points)).map(node).collect()
    }
}

/// The points of a curve within the band, and one more at each end.
fn within(points: &[Point], band: Band) -> &[Point] {
    let is_wanted = |point: &Point| (band.low..=HIGH_MARGIN * band.high).contains(&point.omega);
    let first = points.iter().position(|point| point.omega >= band.low).unwrap_or(0);
    let last = points.iter().rposition(is_wanted).map_or(first, |last| last + 1);
    &points[first.saturating_sub(1)..points.len().min(last + 1)]
}

/// A mode that hardly touches the half-space leaves its cut-off more sharply than steps can follow.
fn without_slivers(nodes: &[Node]) -> &[Node] {
    let is_wide = |pair: &[Node]| pair[1].point.k - pair[0].point.k > SLIVER * pair[0].point.k;
    let Some(first) = nodes.windows(2).position(is_wide) else { return &[] };
    let last = nodes.windows(2).rposition(is_wide).unwrap_or(first);
    &nodes[first..last + 2]
}
