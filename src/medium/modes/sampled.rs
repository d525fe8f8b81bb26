//! Turns modes into branches: samples each ωₙ(k) as finely as it needs, and cuts it where it turns.

use super::interpolated::{InterpolatedMode, Node, Part, Properties};
use super::trace::{Stretch, check_work, follow, point_at, reaching};
use super::{Point, Waveguide};
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::numeric::find_root;
use crate::base::progress::Progress;
use crate::data::band::Band;
use crate::medium::branch::{Branch, Heading};
use rayon::prelude::*;
use std::f64::consts::PI;
use std::sync::Arc;

/// Modes are sampled down to this fraction of the band's highest frequency.
const LOWEST: f64 = 1e-3;
/// A step is halved again while a cubic misses its middle by more than this phase (rad) on the
/// longest path, or this fraction of ω. The quintics on the halves err some hundred times less.
const PHASE_TOLERANCE: f64 = 0.05;
const FREQUENCY_TOLERANCE: f64 = 5e-5;
/// The same for a straight line through the excitation, as a fraction of its greatest.
const EXCITATION_TOLERANCE: f64 = 0.01;
/// Where two modes all but cross, steps stop shrinking at this fraction of k.
const SHORTEST_STEP: f64 = 1e-6;
/// A feature narrower than this fraction of k carries no energy to speak of. At the end of a
/// curve, or parted from it, it is dropped.
const SLIVER: f64 = 3e-5;
/// A branch ends where its group velocity falls to this fraction of the slowest body wave's.
const LEAST_GROUP_VELOCITY: f64 = 1e-3;

/// A curve that needs more nodes than this is not smooth: it is rounding error.
const MOST_NODES: usize = 50_000;

/// What the branches will be used for.
#[derive(Clone, Copy, Debug)]
pub struct Demand {
    pub band: Band,
    /// The longest path, m.
    pub longest: f64,
    pub headings: &'static [Heading],
}

pub struct Sampler<'a> {
    pub guide: &'a dyn Waveguide,
    pub properties: &'a (dyn Fn(Point) -> Properties + Sync),
    pub demand: Demand,
    /// The frequency at which the velocities hold, if attenuation is causal. rad/s.
    pub reference: Option<f64>,
    /// Only asked whether the work is cancelled.
    pub progress: &'a Progress,
}

impl Sampler<'_> {
    /// The branches of the first `most` modes.
    pub fn branches(&self, most: usize) -> Result<Vec<Arc<dyn Branch>>> {
        // Causal attenuation moves frequencies a little, so the curves start a little lower.
        let Band { low, high } = self.demand.band;
        let band = Band::new((0.8 * low).max(LOWEST * high), high);
        check_work(self.guide, band, most, 0)?;
        let of_stretch = |stretch: &Stretch| {
            Ok(self.split(InterpolatedMode::new(self.nodes(*stretch, band)?, self.reference)))
        };
        Ok(reaching(self.guide, band, most)
            .par_iter()
            .map(of_stretch)
            .collect::<Result<Vec<_>>>()?
            .concat())
    }

    fn nodes(&self, stretch: Stretch, band: Band) -> Result<Vec<Node>> {
        let node = |point| Node { point, properties: (self.properties)(point) };
        self.progress.check()?;
        let mut points = follow(self.guide, stretch, band);
        let wanted = |point: &Point| (band.low..=1.03 * band.high).contains(&point.omega);
        let first = points.iter().position(|point| point.omega >= band.low).unwrap_or(0);
        points.truncate(points.iter().rposition(wanted).map_or(first + 1, |last| last + 2));
        let coarse: Vec<Node> =
            points.into_iter().skip(first.saturating_sub(1)).map(node).collect();
        let sizes =
            coarse.iter().flat_map(|node| node.properties.excitation).flatten().map(|e| e.norm());
        let greatest = sizes.fold(0.0, f64::max);

        // Each node, with whether the step that ends at it is known to be fine.
        let mut nodes: Vec<(Node, bool)> = coarse.into_iter().map(|node| (node, false)).collect();
        loop {
            self.progress.check()?;
            let width = |step: usize| {
                nodes
                    .get(step)
                    .filter(|_| step > 0)
                    .map(|end| end.0.point.k - nodes[step - 1].0.point.k)
            };
            let mut finer = nodes[..1].to_vec();
            for step in 1..nodes.len() {
                let (a, (b, fine)) = (nodes[step - 1].0, nodes[step]);
                let own = b.point.k - a.point.k;
                // Slopes come from neighbours, which must be of like size.
                let lopsided = [step - 1, step + 1]
                    .into_iter()
                    .filter_map(width)
                    .any(|other| own > 5.0 * other);
                if (fine && !lopsided) || own < SHORTEST_STEP * b.point.k {
                    finer.push((b, true));
                    continue;
                }
                let k = a.point.k + 0.5 * own;
                let bow = 0.125 * own * (a.properties.group_velocity - b.properties.group_velocity);
                let guess = 0.5 * (a.point.omega + b.point.omega) + bow;
                let middle = node(point_at(
                    self.guide,
                    stretch.order,
                    k,
                    (guess.max(0.5 * a.point.omega) / k, (0.05 * bow / guess).abs().max(1e-6)),
                ));
                let fine = fine || self.is_fine([a, middle, b], guess, greatest);
                finer.extend([(middle, fine), (b, fine)]);
            }
            if finer.len() == nodes.len() {
                return Ok(without_slivers(nodes.into_iter().map(|each| each.0).collect()));
            }
            if finer.len() > MOST_NODES {
                refuse!(
                    "a mode is lost in rounding error below {} Hz, where the waves are far longer than the layers are thick; raise the frequencies, or check the units",
                    brief(band.high / (2.0 * PI))
                );
            }
            nodes = finer;
        }
    }

    fn is_fine(&self, [a, middle, b]: [Node; 3], guess: f64, greatest: f64) -> bool {
        let (Point { omega, k }, width) = (middle.point, b.point.k - a.point.k);
        let [ua, um, ub] = [a, middle, b].map(|node| node.properties.group_velocity);
        // An error that is odd about the middle shows in the slope there.
        let slope_error = 1.5 * (b.point.omega - a.point.omega) / width - 0.25 * (ua + ub) - um;
        let error = (omega - guess).abs().max(0.15 * (slope_error * width).abs());
        let allowed =
            (PHASE_TOLERANCE / (k * self.demand.longest)).clamp(1e-9, FREQUENCY_TOLERANCE);
        let excitations =
            a.properties.excitation.zip(middle.properties.excitation).zip(b.properties.excitation);
        let straight = excitations.is_none_or(|((a, middle), b)| {
            (0..2).all(|side| {
                (0.5 * (a[side] + b[side]) - middle[side]).norm()
                    <= EXCITATION_TOLERANCE * greatest.max(middle[side].norm())
            })
        });
        let [qa, qm, qb] = [a, middle, b].map(|node| node.properties.inverse_q);
        error < allowed * omega
            && straight
            && (0.5 * (qa + qb) - qm).abs() <= EXCITATION_TOLERANCE * qm
    }

    /// Cuts a curve where its group velocity passes through zero.
    fn split(&self, curve: InterpolatedMode) -> Vec<Arc<dyn Branch>> {
        let (curve, least) = (Arc::new(curve), LEAST_GROUP_VELOCITY * self.guide.slowest());
        let mut branches: Vec<Arc<dyn Branch>> = Vec::new();
        for direction in [1.0, -1.0] {
            let speed = |k: f64| {
                let speed = direction * curve.frequency(k)[1];
                (k, (speed - least).min(curve.fastest - speed))
            };
            let scan: Vec<_> = curve.scan().map(speed).collect();
            let mut part: Vec<f64> = Vec::new();
            for (index, &(k, excess)) in scan.iter().enumerate() {
                if index > 0 && (excess > 0.0) != (scan[index - 1].1 > 0.0) {
                    part.push(find_root(|k| speed(k).1, scan[index - 1], (k, excess), 0.0));
                }
                part.extend((excess > 0.0).then_some(k));
                if excess <= 0.0 || index + 1 == scan.len() {
                    branches.extend(self.headed(&curve, direction, &std::mem::take(&mut part)));
                }
            }
        }
        branches
    }

    /// One branch for both headings if the source treats them alike, else one for each.
    fn headed(
        &self,
        curve: &Arc<InterpolatedMode>,
        direction: f64,
        wavenumbers: &[f64],
    ) -> Vec<Arc<dyn Branch>> {
        let mut knots: Vec<Point> =
            wavenumbers.iter().map(|&k| Point { omega: curve.frequency(k)[0], k }).collect();
        knots.sort_by(|a, b| a.omega.total_cmp(&b.omega));
        knots.dedup_by_key(|knot| knot.omega);
        if knots.len() < 2 || (knots[knots.len() - 1].k / knots[0].k - 1.0).abs() < SLIVER {
            return Vec::new();
        }
        let headings = match curve.symmetric {
            true => vec![None],
            false => self.demand.headings.iter().copied().map(Some).collect(),
        };
        let branch = |heading| {
            Arc::new(Part { curve: curve.clone(), knots: knots.clone(), direction, heading })
                as Arc<dyn Branch>
        };
        headings.into_iter().map(branch).collect()
    }
}

/// A mode that hardly touches the half-space leaves its cut-off more sharply than steps can follow.
fn without_slivers(nodes: Vec<Node>) -> Vec<Node> {
    let is_wide = |pair: &[Node]| pair[1].point.k - pair[0].point.k > SLIVER * pair[0].point.k;
    let ends = nodes.windows(2).position(is_wide).zip(nodes.windows(2).rposition(is_wide));
    ends.map_or(Vec::new(), |(first, last)| nodes[first..last + 2].to_vec())
}
