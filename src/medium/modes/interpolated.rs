//! A mode between its samples.
//!
//! The interpolation runs in k, where a mode is smooth even at a cut-off or a turning point. Each
//! part on which ω is monotonic is a branch.

use super::Point;
use crate::base::numeric::{horner, linspace};
use crate::data::band::Band;
use crate::medium::branch::{Branch, Heading, Wavenumber};
use num_complex::Complex64;
use std::f64::consts::PI;
use std::sync::Arc;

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

#[derive(Clone, Copy)]
pub struct Node {
    pub point: Point,
    pub properties: Properties,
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
pub struct InterpolatedMode {
    steps: Vec<Step>,
    /// Whether the excitation is the same ahead and behind.
    pub symmetric: bool,
    /// Where two modes of unlike Q all but cross, first-order causal attenuation makes ω jump.
    /// A group velocity above this is such a jump, and no wave.
    pub fastest: f64,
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

impl InterpolatedMode {
    pub fn new(mut nodes: Vec<Node>, reference: Option<f64>) -> Self {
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
    pub fn scan(&self) -> impl Iterator<Item = f64> {
        let inner =
            self.steps.iter().flat_map(|step| linspace(step.k, step.k + step.width, 3).skip(1));
        self.steps.first().map(|step| step.k).into_iter().chain(inner)
    }

    fn step_at(&self, k: f64) -> &Step {
        &self.steps[self.steps.partition_point(|step| step.k <= k).max(1) - 1]
    }

    pub fn frequency(&self, k: f64) -> [f64; 3] {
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
pub struct Part {
    pub curve: Arc<InterpolatedMode>,
    /// In order of frequency. No two straddle a step of the curve.
    pub knots: Vec<Point>,
    /// The sign of dω/dk.
    pub direction: f64,
    pub heading: Option<Heading>,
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
