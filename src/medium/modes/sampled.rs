//! Turns modes into branches, by sampling each ωₙ(k) as finely as it needs.

use super::interpolated::InterpolatedMode;
use super::long_waves::continued;
use super::loudness::{Hearing, Loudness};
use super::node::{Node, Properties};
use super::part::{SLIVER, parts};
use super::refine::Refinement;
use super::seek::points_at;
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
use std::f64::consts::TAU;
use std::sync::Arc;

/// The slopes at a mode's ends are the least sure, so sampling starts at this multiple of the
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

pub struct Sampler<'a> {
    pub guide: &'a dyn Waveguide,
    /// Those at each of some points.
    pub properties: &'a (dyn Fn(&[Point]) -> Vec<Properties> + Sync),
    pub demand: Demand<'a>,
    /// Only asked whether the work is cancelled.
    pub progress: &'a Progress,
}

impl Sampler<'_> {
    /// The branches of the first `most` modes.
    ///
    /// # Errors
    /// If the modes are too many, rounding error hides one, or the work is cancelled.
    pub fn branches(&self, most: usize) -> Result<Vec<Arc<dyn Branch>>> {
        let Band { low, high } = self.demand.band;
        let lowest = (LOWEST * high).min(self.demand.long_waves.unwrap_or(high));
        let resolved = self.guide.lowest_frequency().min(HIGHEST_START * high);
        let band = Band::new((LOW_MARGIN * low).max(lowest).max(resolved), high);
        check_work(self.guide, band, most, 0)?;

        let stretches = reaching(self.guide, band, most);
        let groups =
            stretches.par_chunks(TRACED_TOGETHER).map(|group| self.coarse_nodes(group, band));
        let coarse = groups.collect::<Result<Vec<_>>>()?.concat();
        let Demand { longest, hearing, .. } = self.demand;
        let loudness = hearing.map(|hearing| Loudness::new(&coarse, band, hearing, longest));

        let is_continued = self.demand.long_waves.is_some() && low < lowest;
        let of_stretch = |(stretch, coarse): (&Stretch, &Vec<Node>)| {
            let refinement = Refinement::new(stretch.order, coarse, longest, loudness.as_ref());
            let mut nodes = self.fine_nodes(refinement, band)?;
            if is_continued && !stretch.cut_off {
                nodes = continued(nodes);
            }
            let mode = InterpolatedMode::new(nodes);
            Ok(parts(mode, self.guide.slowest(), self.demand.headings))
        };
        let branches = stretches.par_iter().zip(&coarse).map(of_stretch);
        Ok(branches.collect::<Result<Vec<_>>>()?.concat())
    }

    /// For each stretch, the nodes that tracing gives.
    fn coarse_nodes(&self, stretches: &[Stretch], band: Band) -> Result<Vec<Vec<Node>>> {
        self.progress.check()?;
        let curves = follow_all(self.guide, stretches, band);
        Ok(curves.iter().map(|points| self.nodes_at(within(points, band))).collect())
    }

    fn nodes_at(&self, points: &[Point]) -> Vec<Node> {
        let node = |(&point, properties)| Node { point, properties };
        points.iter().zip((self.properties)(points)).map(node).collect()
    }

    /// Nodes of rising k, close enough to interpolate.
    fn fine_nodes(&self, mut refinement: Refinement<'_>, band: Band) -> Result<Vec<Node>> {
        while refinement.halve(|sought| self.nodes_at(&points_at(self.guide, sought))) {
            self.progress.check()?;
            if refinement.nodes().len() > MOST_NODES {
                refuse!(
                    "a mode is lost in rounding error below {} Hz, where the waves are far longer \
                     than the layers are thick; raise the frequencies, or check the units",
                    brief(band.high / TAU)
                );
            }
        }
        let nodes: Vec<Node> =
            refinement.nodes().map(|node| node.unflattened(self.guide)).collect();
        Ok(without_slivers(&nodes).to_vec())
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
