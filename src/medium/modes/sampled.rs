//! Turns modes into branches, by sampling each ωₙ(k) as finely as it needs.

use super::guess::{Guess, LEAST_DOUBT};
use super::interpolated::InterpolatedMode;
use super::long_waves::continued;
use super::node::{Node, Properties};
use super::part::{SLIVER, parts};
use super::seek::{Sought, points_at};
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

/// Causal attenuation moves frequencies a little, so sampling starts at this multiple of the
/// band's lowest frequency,
const LOW_MARGIN: f64 = 0.8;
/// and goes on to this multiple of its highest.
const HIGH_MARGIN: f64 = 1.03;
/// It starts no lower than this fraction of the highest, since a band may start at zero.
const LOWEST: f64 = 1e-3;

/// A step is halved again while a cubic misses its middle by more than this phase (rad) on the
/// longest path,
const PHASE_TOLERANCE: f64 = 0.05;
/// or by this fraction of ω. The quintics on the halves err some hundred times less.
const FREQUENCY_TOLERANCE: f64 = 5e-5;
/// No path asks for less than this fraction of ω, which the roots' own error could exceed.
const FINEST_TOLERANCE: f64 = 1e-9;
/// A step is also halved while a straight line misses the excitation by this fraction of its
/// greatest, or 1/Q by this fraction of itself.
const LINE_TOLERANCE: f64 = 0.01;
/// An error that is odd about a step's middle goes as u²(1 − u)²(u − ½), whose greatest value is
/// about this fraction of its slope there.
const ODD_ERROR_PER_SLOPE: f64 = 0.15;
/// Slopes come from neighbouring steps, so a step over this many times as wide as one is halved.
const GREATEST_WIDTH_RATIO: f64 = 5.0;
/// Where two modes all but cross, steps stop shrinking at this fraction of k.
const SHORTEST_STEP: f64 = 1e-6;
/// A guess on the cubic is in doubt by this fraction of its distance from the chord.
const DOUBT_OF_CUBIC: f64 = 0.05;
/// A mode that needs more nodes than this is not smooth: it is rounding error.
const MOST_NODES: usize = 50_000;
/// So many modes are traced in step: enough to keep a waveguide's lanes full. It is fixed, so that
/// the last digits do not depend on the number of threads.
const TRACED_TOGETHER: usize = 16;

/// What the branches will be used for.
#[derive(Clone, Copy, Debug)]
pub struct Demand {
    pub band: Band,
    /// Set if the modes must reach zero frequency, since the source's spectrum goes as 1/ω there:
    /// the frequency below which the waves feel only the half-space. rad/s.
    pub long_waves: Option<f64>,
    /// The longest path, m.
    pub longest: f64,
    pub headings: &'static [Heading],
}

pub struct Sampler<'a> {
    pub guide: &'a dyn Waveguide,
    /// Those at each of some points.
    pub properties: &'a (dyn Fn(&[Point]) -> Vec<Properties> + Sync),
    pub demand: Demand,
    /// The frequency at which the velocities hold, if attenuation is causal. rad/s.
    pub reference: Option<f64>,
    /// Only asked whether the work is cancelled.
    pub progress: &'a Progress,
}

/// The end of a step.
#[derive(Clone, Copy)]
struct End {
    node: Node,
    /// Whether the step is known to meet the tolerances.
    is_fine: bool,
}

impl Sampler<'_> {
    /// The branches of the first `most` modes.
    ///
    /// # Errors
    /// If the modes are too many, rounding error hides one, or the work is cancelled.
    pub fn branches(&self, most: usize) -> Result<Vec<Arc<dyn Branch>>> {
        let Band { low, high } = self.demand.band;
        let lowest = (LOWEST * high).min(self.demand.long_waves.unwrap_or(high));
        let band = Band::new((LOW_MARGIN * low).max(lowest), high);
        check_work(self.guide, band, most, 0)?;

        let is_continued = self.demand.long_waves.is_some() && low < lowest;
        let of_stretch = |(stretch, points): (&Stretch, Vec<Point>)| {
            let coarse = self.nodes_at(within(&points, band));
            let mut nodes = self.nodes(stretch.order, coarse, band)?;
            if is_continued && !stretch.cut_off {
                nodes = continued(nodes);
            }
            let mode = InterpolatedMode::new(nodes, self.reference);
            Ok(parts(mode, self.guide.slowest(), self.demand.headings))
        };
        let of_group = |group: &[Stretch]| {
            self.progress.check()?;
            let curves = follow_all(self.guide, group, band);
            group.par_iter().zip(curves).map(of_stretch).collect::<Result<Vec<_>>>()
        };
        let stretches = reaching(self.guide, band, most);
        let groups = stretches.par_chunks(TRACED_TOGETHER).map(of_group);
        Ok(groups.collect::<Result<Vec<_>>>()?.concat().concat())
    }

    fn nodes_at(&self, points: &[Point]) -> Vec<Node> {
        let node = |(&point, properties)| Node { point, properties };
        points.iter().zip((self.properties)(points)).map(node).collect()
    }

    /// Nodes of rising k, close enough to interpolate.
    fn nodes(&self, order: usize, coarse: Vec<Node>, band: Band) -> Result<Vec<Node>> {
        let excitations = coarse.iter().filter_map(|node| node.properties.excitation).flatten();
        let strongest = excitations.map(|excitation| excitation.norm()).fold(0.0, f64::max);

        let mut ends: Vec<End> =
            coarse.into_iter().map(|node| End { node, is_fine: false }).collect();
        loop {
            self.progress.check()?;
            let finer = self.refined(&ends, order, strongest);
            if finer.len() == ends.len() {
                let nodes: Vec<Node> = ends.iter().map(|end| end.node).collect();
                return Ok(without_slivers(&nodes).to_vec());
            }
            if finer.len() > MOST_NODES {
                refuse!(
                    "a mode is lost in rounding error below {} Hz, where the waves are far longer \
                     than the layers are thick; raise the frequencies, or check the units",
                    brief(band.high / TAU)
                );
            }
            ends = finer;
        }
    }

    /// Halves each step that needs it. `strongest` is the mode's greatest excitation.
    fn refined(&self, ends: &[End], order: usize, strongest: f64) -> Vec<End> {
        let cubics: Vec<Option<CubicMiddle>> = (0..ends.len() - 1)
            .map(|step| {
                needs_halving(ends, step)
                    .then(|| CubicMiddle::new(ends[step].node, ends[step + 1].node))
            })
            .collect();
        let seek = |cubic: &CubicMiddle| Sought { order, k: cubic.point.k, guess: cubic.guess };
        let sought: Vec<Sought> = cubics.iter().flatten().map(seek).collect();
        let mut middles = self.nodes_at(&points_at(self.guide, &sought)).into_iter();

        let mut finer = Vec::with_capacity(ends.len() + sought.len());
        finer.push(ends[0]);
        for (&[start, end], cubic) in ends.array_windows().zip(&cubics) {
            let Some((cubic, middle)) =
                cubic.as_ref().and_then(|cubic| Some((cubic, middles.next()?)))
            else {
                finer.push(End { is_fine: true, ..end });
                continue;
            };
            let is_fine = end.is_fine
                || (self.is_accurate(cubic, middle)
                    && is_straight(start.node, middle, end.node, strongest));
            finer.push(End { node: middle, is_fine });
            finer.push(End { is_fine, ..end });
        }
        finer
    }

    /// Whether the cubic on a step is near enough to the mode, judged by the true middle.
    fn is_accurate(&self, cubic: &CubicMiddle, middle: Node) -> bool {
        let Point { omega, k } = middle.point;
        let even_error = (omega - cubic.point.omega).abs();
        let slope_error = cubic.slope - middle.properties.group_velocity;
        let odd_error = ODD_ERROR_PER_SLOPE * (slope_error * cubic.width).abs();

        let for_phase = PHASE_TOLERANCE / (k * self.demand.longest);
        even_error.max(odd_error) < for_phase.clamp(FINEST_TOLERANCE, FREQUENCY_TOLERANCE) * omega
    }
}

/// The points of a curve within the band, and one more at each end.
fn within(points: &[Point], band: Band) -> &[Point] {
    let is_wanted = |point: &Point| (band.low..=HIGH_MARGIN * band.high).contains(&point.omega);
    let first = points.iter().position(|point| point.omega >= band.low).unwrap_or(0);
    let last = points.iter().rposition(is_wanted).map_or(first, |last| last + 1);
    &points[first.saturating_sub(1)..points.len().min(last + 1)]
}

/// Whether a step is not yet known to be fine, or is far wider than a neighbour.
fn needs_halving(ends: &[End], step: usize) -> bool {
    let width_of = |step: usize| ends[step + 1].node.point.k - ends[step].node.point.k;
    let width = width_of(step);
    let mut around = step.saturating_sub(1)..(step + 2).min(ends.len() - 1);
    let is_lopsided = around.any(|other| width > GREATEST_WIDTH_RATIO * width_of(other));
    let end = &ends[step + 1];
    (!end.is_fine || is_lopsided) && width >= SHORTEST_STEP * end.node.point.k
}

/// The middle of Hermite's cubic for ω on a step.
struct CubicMiddle {
    /// That of the step, rad/m.
    width: f64,
    point: Point,
    /// dω/dk, m/s.
    slope: f64,
    /// At the mode's phase velocity there.
    guess: Guess,
}

impl CubicMiddle {
    /// With h the width and U = dω/dk, ω = (ωa + ωb)/2 + h (Ua − Ub)/8, and the slope is
    /// 3 (ωb − ωa)/2h − (Ua + Ub)/4.
    fn new(start: Node, end: Node) -> Self {
        let a = start.point;
        let b = end.point;
        let slope_a = start.properties.group_velocity;
        let slope_b = end.properties.group_velocity;

        let width = b.k - a.k;
        let k = a.k + 0.5 * width;
        let bow = 0.125 * width * (slope_a - slope_b);
        let omega = 0.5 * (a.omega + b.omega) + bow;
        let slope = 1.5 * (b.omega - a.omega) / width - 0.25 * (slope_a + slope_b);

        // A steep cubic may dip below zero, where no search can start.
        let guess = Guess {
            value: omega.max(0.5 * a.omega) / k,
            doubt: (DOUBT_OF_CUBIC * bow / omega).abs().max(LEAST_DOUBT),
        };
        Self { width, point: Point { omega, k }, slope, guess }
    }
}

/// Whether the excitation and 1/Q at the middle of a step lie near the line between its ends.
fn is_straight(start: Node, middle: Node, end: Node, strongest: f64) -> bool {
    let properties = [start, middle, end].map(|node| node.properties);

    if let [Some(start), Some(middle), Some(end)] = properties.map(|each| each.excitation) {
        let is_near = |side: usize| {
            let miss = (0.5 * (start[side] + end[side]) - middle[side]).norm();
            miss <= LINE_TOLERANCE * strongest.max(middle[side].norm())
        };
        if !(0..2).all(is_near) {
            return false;
        }
    }

    let [start, middle, end] = properties.map(|each| each.inverse_q);
    (0.5 * (start + end) - middle).abs() <= LINE_TOLERANCE * middle
}

/// A mode that hardly touches the half-space leaves its cut-off more sharply than steps can follow.
fn without_slivers(nodes: &[Node]) -> &[Node] {
    let is_wide = |pair: &[Node]| pair[1].point.k - pair[0].point.k > SLIVER * pair[0].point.k;
    let Some(first) = nodes.windows(2).position(is_wide) else { return &[] };
    let last = nodes.windows(2).rposition(is_wide).unwrap_or(first);
    &nodes[first..last + 2]
}
