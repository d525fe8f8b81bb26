//! Turns modes into branches: samples each ωₙ(k) as finely as it needs, and interpolates.
//!
//! The interpolation runs in k, where a mode is smooth even at a cut-off or a turning point. Each
//! part on which ω is monotonic then becomes a branch.

use super::trace::{Stretch, check_work, follow, point_at, reaching};
use super::{Point, Waveguide};
use crate::branch::{Band, Branch, Heading, Wavenumber};
use crate::error::Result;
use crate::numeric::{find_root, horner, linspace};
use num_complex::Complex64;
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

/// What a mode is like at one point.
#[derive(Clone, Copy, Debug)]
pub struct Properties {
    /// dω/dk, m/s.
    pub group_velocity: f64,
    /// One over the temporal quality factor.
    pub inverse_q: f64,
    /// The amplitude times |dω/dk| for a wavevector that points ahead, and behind.
    /// `None` gives the branch unit amplitude.
    pub excitation: Option<[Complex64; 2]>,
}

/// What the branches will be used for.
#[derive(Clone, Copy, Debug)]
pub struct Demand {
    pub band: Band,
    /// The longest path, m.
    pub longest: f64,
    pub headings: &'static [Heading],
}

#[derive(Clone, Copy)]
struct Node {
    point: Point,
    properties: Properties,
}

pub struct Sampler<'a> {
    pub guide: &'a dyn Waveguide,
    pub properties: &'a (dyn Fn(Point) -> Properties + Sync),
    pub demand: Demand,
    /// The frequency at which the velocities hold, if attenuation is causal. rad/s.
    pub reference: Option<f64>,
}

impl Sampler<'_> {
    /// The branches of the first `most` modes.
    pub fn branches(&self, most: usize) -> Result<Vec<Arc<dyn Branch>>> {
        // Causal attenuation moves frequencies a little, so the curves start a little lower.
        let Band { low, high } = self.demand.band;
        let band = Band::new((0.8 * low).max(LOWEST * high), high);
        check_work(self.guide, high, most, 0)?;
        let of_stretch =
            |stretch: &Stretch| self.split(Curve::new(self.nodes(*stretch, band), self.reference));
        Ok(reaching(self.guide, band, most).par_iter().flat_map_iter(of_stretch).collect())
    }

    fn nodes(&self, stretch: Stretch, band: Band) -> Vec<Node> {
        let node = |point| Node { point, properties: (self.properties)(point) };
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
                return without_slivers(nodes.into_iter().map(|each| each.0).collect());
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
    fn split(&self, curve: Curve) -> Vec<Arc<dyn Branch>> {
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
        curve: &Arc<Curve>,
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

/// Polynomials in the fraction of the way across one step.
struct Step {
    k: f64,
    width: f64,
    omega: [f64; 6],
    inverse_q: [f64; 4],
    excitation: Option<[[Complex64; 4]; 2]>,
}

/// A mode against k, with ω twice differentiable.
struct Curve {
    steps: Vec<Step>,
    /// Whether the excitation is the same ahead and behind.
    symmetric: bool,
    /// Where two modes of unlike Q all but cross, first-order causal attenuation makes ω jump.
    /// A group velocity above this is such a jump, and no wave.
    fastest: f64,
}

/// The slope at each point of the parabola through it and its neighbours.
fn slopes<T>(nodes: &[Node], value: impl Fn(&Node) -> T) -> Vec<T>
where
    T: Copy
        + std::ops::Add<Output = T>
        + std::ops::Sub<Output = T>
        + std::ops::Mul<f64, Output = T>,
{
    let k = |index: usize| nodes[index].point.k;
    let secant = |index: usize| {
        (value(&nodes[index + 1]) - value(&nodes[index])) * (k(index + 1) - k(index)).recip()
    };
    let slope = |index: usize| {
        let first = index.clamp(1, nodes.len() - 2) - 1;
        let lean = (2.0 * k(index) - k(first) - k(first + 1)) / (k(first + 2) - k(first));
        secant(first) + (secant(first + 1) - secant(first)) * lean
    };
    (0..nodes.len()).map(slope).collect()
}

fn hermite_cubic<T>([a, b]: [T; 2], [slope_a, slope_b]: [T; 2], width: f64) -> [T; 4]
where
    T: Copy
        + std::ops::Add<Output = T>
        + std::ops::Sub<Output = T>
        + std::ops::Mul<f64, Output = T>,
{
    let (rise, first, last) = (b - a, slope_a * width, slope_b * width);
    [a, first, rise * 3.0 - first * 2.0 - last, first + last - rise * 2.0]
}

impl Curve {
    fn new(mut nodes: Vec<Node>, reference: Option<f64>) -> Self {
        if nodes.len() < 3 {
            return Self { steps: Vec::new(), symmetric: true, fastest: 0.0 };
        }
        let fastest =
            1.3 * nodes.iter().map(|node| node.properties.group_velocity.abs()).fold(0.0, f64::max);
        let q_slopes = slopes(&nodes, |node| node.properties.inverse_q);
        for (Node { point, properties }, q_slope) in
            nodes.iter_mut().zip(&q_slopes).filter(|_| reference.is_some())
        {
            // Every velocity gains ln(ω/reference)/πQ of itself, and to first order ω does too.
            let log = reference.map_or(0.0, |reference| (point.omega / reference).ln());
            let gain = (log * properties.inverse_q / PI).exp();
            let slope = properties.group_velocity * (1.0 + properties.inverse_q / PI)
                + point.omega * log * q_slope / PI;
            properties.excitation = properties
                .excitation
                .map(|both| both.map(|e| e * gain * (1.0 + properties.inverse_q / PI)));
            (point.omega, properties.group_velocity) = (point.omega * gain, slope * gain);
        }

        let cubic = |step: usize| {
            let (a, b) = (&nodes[step], &nodes[step + 1]);
            let width = b.point.k - a.point.k;
            (
                width,
                hermite_cubic(
                    [a.point.omega, b.point.omega],
                    [a, b].map(|node| node.properties.group_velocity),
                    width,
                ),
            )
        };
        // The cubics to the left and right of a node err in opposite senses about their common
        // trend. Weighted by the other's width, that error cancels.
        let curvature = |index: usize| {
            let left = index
                .checked_sub(1)
                .map(cubic)
                .map(|(width, c)| (width, (2.0 * c[2] + 6.0 * c[3]) / (width * width)));
            let right = (index + 1 < nodes.len())
                .then(|| cubic(index))
                .map(|(width, c)| (width, 2.0 * c[2] / (width * width)));
            match (left, right) {
                (Some(left), Some(right)) => {
                    (left.1 * right.0 + right.1 * left.0) / (left.0 + right.0)
                }
                (left, right) => left.or(right).map_or(0.0, |only| only.1),
            }
        };
        let excitation = |node: &Node, side: usize| {
            node.properties.excitation.map_or(Complex64::ZERO, |both| both[side])
        };
        let excitation_slopes = [0, 1].map(|side| slopes(&nodes, |node| excitation(node, side)));
        let step = |step: usize| {
            let ((width, c), ends) = (cubic(step), [step, step + 1]);
            // The quintic adds u²(1 − u)²(near·(1 − u) + far·u) to the cubic.
            let near = 0.5 * curvature(step) * width * width - c[2];
            let far = 0.5 * curvature(step + 1) * width * width - c[2] - 3.0 * c[3];
            let side = |side: usize| {
                hermite_cubic(
                    ends.map(|i| excitation(&nodes[i], side)),
                    ends.map(|i| excitation_slopes[side][i]),
                    width,
                )
            };
            Step {
                k: nodes[step].point.k,
                width,
                omega: [
                    c[0],
                    c[1],
                    c[2] + near,
                    c[3] + far - 3.0 * near,
                    3.0 * near - 2.0 * far,
                    far - near,
                ],
                inverse_q: hermite_cubic(
                    ends.map(|i| nodes[i].properties.inverse_q),
                    ends.map(|i| q_slopes[i]),
                    width,
                ),
                excitation: nodes[step].properties.excitation.map(|_| [side(0), side(1)]),
            }
        };
        let symmetric = nodes.iter().all(|node| excitation(node, 0) == excitation(node, 1));
        Self { steps: (0..nodes.len() - 1).map(step).collect(), symmetric, fastest }
    }

    /// Rising wavenumbers, a few to each step.
    fn scan(&self) -> impl Iterator<Item = f64> {
        let inner =
            self.steps.iter().flat_map(|step| linspace(step.k, step.k + step.width, 3).skip(1));
        self.steps.first().map(|step| step.k).into_iter().chain(inner)
    }

    fn step_at(&self, k: f64) -> &Step {
        &self.steps[self.steps.partition_point(|step| step.k <= k).max(1) - 1]
    }

    fn frequency(&self, k: f64) -> [f64; 3] {
        self.step_at(k).frequency(k)
    }
}

impl Step {
    /// ω and its first two derivatives.
    fn frequency(&self, k: f64) -> [f64; 3] {
        let (u, mut sums) = ((k - self.k) / self.width, [0.0; 3]);
        for coefficient in self.omega.iter().rev() {
            sums = [sums[0] * u + coefficient, sums[1] * u + sums[0], sums[2] * u + sums[1]];
        }
        [sums[0], sums[1] / self.width, 2.0 * sums[2] / (self.width * self.width)]
    }
}

/// A part of a curve on which ω is monotonic.
struct Part {
    curve: Arc<Curve>,
    /// In order of frequency. No two straddle a step of the curve.
    knots: Vec<Point>,
    /// The sign of dω/dk.
    direction: f64,
    heading: Option<Heading>,
}

impl Part {
    /// The step, the positive wavenumber, and ω's derivatives there.
    fn solve(&self, omega: f64) -> (&Step, f64, [f64; 3]) {
        let after =
            self.knots.partition_point(|knot| knot.omega <= omega).clamp(1, self.knots.len() - 1);
        let (a, b) = (self.knots[after - 1], self.knots[after]);
        let (step, low, high) = (self.curve.step_at(0.5 * (a.k + b.k)), a.k.min(b.k), a.k.max(b.k));
        let mut k = a.k + (b.k - a.k) * ((omega - a.omega) / (b.omega - a.omega)).clamp(0.0, 1.0);
        for _ in 0..30 {
            let [value, slope, _] = step.frequency(k);
            let before = k;
            k = (k - (value - omega) / slope).max(low).min(high);
            if (k - before).abs() < 1e-8 * (high - low) {
                break;
            }
        }
        (step, k, step.frequency(k))
    }
}

impl Branch for Part {
    fn band(&self) -> Band {
        Band::new(self.knots[0].omega, self.knots[self.knots.len() - 1].omega)
    }

    fn wavenumber(&self, omega: f64) -> Wavenumber {
        let (_, k, [_, slope, curvature]) = self.solve(omega);
        let slowness = slope.abs().recip();
        Wavenumber { k: self.direction * k, slowness, curvature: -curvature * slowness.powi(3) }
    }

    fn amplitude(&self, omega: f64) -> Complex64 {
        let (step, k, [_, slope, _]) = self.solve(omega);
        let Some(excitation) = &step.excitation else { return Complex64::ONE };
        // A backward wave's wavevector opposes its heading, and its fronts curve the other way.
        let backward = self.direction < 0.0;
        let side = usize::from((self.heading == Some(Heading::Behind)) != backward);
        let turn = if backward { -Complex64::I } else { Complex64::ONE };
        horner(&excitation[side], (k - step.k) / step.width) * turn / slope.abs()
    }

    fn decay(&self, omega: f64) -> f64 {
        let (step, k, [_, slope, _]) = self.solve(omega);
        0.5 * omega * horner(&step.inverse_q, (k - step.k) / step.width).max(0.0) / slope.abs()
    }

    fn scan_frequencies(&self) -> Vec<f64> {
        self.knots.iter().map(|knot| knot.omega).collect()
    }

    fn heading(&self) -> Option<Heading> {
        self.heading
    }
}
