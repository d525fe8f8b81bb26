//! A mode between its samples.
//!
//! The interpolation runs in k, where a mode is smooth even at a cut-off or a turning point.

use super::node::Node;
use crate::base::numeric::{horner, linspace};
use num_complex::Complex64;
use std::ops::{Add, Mul, Sub};

/// A scan visits both ends of each step, and its middle.
const SCAN_POINTS: usize = 3;

/// A mode against k, with ω twice differentiable.
pub struct InterpolatedMode {
    steps: Vec<Step>,
    /// Whether the excitation is the same ahead and behind.
    pub symmetric: bool,
}

/// Polynomials in the fraction u of the way from one node to the next, lowest power first.
pub struct Step {
    k: f64,
    width: f64,
    inverse_width: f64,
    omega: [f64; 6],
    inverse_q: [f64; 4],
    /// Ahead, and behind.
    excitation: Option<[[Complex64; 4]; 2]>,
}

/// ω and its derivatives at one wavenumber.
#[derive(Clone, Copy, Debug)]
pub struct Frequency {
    /// rad/s.
    pub omega: f64,
    /// dω/dk, m/s.
    pub slope: f64,
    /// d²ω/dk², m²/s.
    pub curvature: f64,
}

impl InterpolatedMode {
    /// From nodes of rising k. Fewer than three give no slopes, and so an empty mode.
    pub fn new(nodes: Vec<Node>) -> Self {
        let Some(inverse_q) = Tabulated::of(&nodes, |node| node.properties.inverse_q) else {
            return Self { steps: Vec::new(), symmetric: true };
        };
        let [ahead, behind] = [0, 1].map(|side| {
            Tabulated::new(&nodes, |node| {
                node.properties.excitation.map_or(Complex64::ZERO, |sides| sides[side])
            })
        });
        let omega = Tabulated {
            values: nodes.iter().map(|node| node.point.omega).collect(),
            slopes: nodes.iter().map(|node| node.properties.group_velocity).collect(),
        };
        let widths: Vec<f64> =
            nodes.windows(2).map(|pair| pair[1].point.k - pair[0].point.k).collect();
        let curvatures = curvatures(&omega, &widths);

        let step = |(index, &width): (usize, &f64)| {
            let Node { point, properties } = nodes[index];
            let end_curvatures = [curvatures[index], curvatures[index + 1]];
            let excitation = || [ahead.cubic(index, width), behind.cubic(index, width)];
            Step {
                k: point.k,
                width,
                inverse_width: width.recip(),
                omega: quintic(omega.cubic(index, width), end_curvatures, width),
                inverse_q: inverse_q.cubic(index, width),
                excitation: properties.excitation.is_some().then(excitation),
            }
        };
        let steps = widths.iter().enumerate().map(step).collect();
        Self { steps, symmetric: ahead.values == behind.values }
    }

    /// Rising wavenumbers, a few to each step.
    pub fn scan(&self) -> impl Iterator<Item = f64> {
        let first = self.steps.first().map(|step| step.k);
        let across = |step: &Step| linspace(step.k, step.k + step.width, SCAN_POINTS).skip(1);
        first.into_iter().chain(self.steps.iter().flat_map(across))
    }

    /// The index of the step that holds a wavenumber.
    pub fn index_at(&self, k: f64) -> usize {
        self.steps.partition_point(|step| step.k <= k).max(1) - 1
    }

    #[inline]
    pub fn step(&self, index: usize) -> &Step {
        &self.steps[index]
    }

    pub fn frequency(&self, k: f64) -> Frequency {
        self.step(self.index_at(k)).frequency(k)
    }
}

impl Step {
    #[inline]
    fn fraction(&self, k: f64) -> f64 {
        (k - self.k) * self.inverse_width
    }

    #[inline]
    pub fn frequency(&self, k: f64) -> Frequency {
        // Horner's rule, for the polynomial and two derivatives at once.
        let u = self.fraction(k);
        let mut omega = 0.0;
        let mut slope = 0.0;
        let mut half_curvature = 0.0;
        for &coefficient in self.omega.iter().rev() {
            half_curvature = half_curvature * u + slope;
            slope = slope * u + omega;
            omega = omega * u + coefficient;
        }
        Frequency {
            omega,
            slope: slope * self.inverse_width,
            curvature: 2.0 * half_curvature * self.inverse_width * self.inverse_width,
        }
    }

    #[inline]
    pub fn inverse_q(&self, k: f64) -> f64 {
        horner(&self.inverse_q, self.fraction(k)).max(0.0)
    }

    /// The excitation for a wavevector that points ahead or behind, if the mode has any.
    #[inline]
    pub fn excitation(&self, k: f64, points_behind: bool) -> Option<Complex64> {
        let [ahead, behind] = self.excitation.as_ref()?;
        Some(horner(if points_behind { behind } else { ahead }, self.fraction(k)))
    }
}

/// A quantity at each node, and its derivative in k.
pub struct Tabulated<T> {
    values: Vec<T>,
    pub slopes: Vec<T>,
}

impl<T> Tabulated<T>
where
    T: Copy + Add<Output = T> + Sub<Output = T> + Mul<f64, Output = T>,
{
    /// `None` if the nodes are too few to give slopes.
    pub fn of(nodes: &[Node], value: impl Fn(&Node) -> T) -> Option<Self> {
        (nodes.len() >= 3).then(|| Self::new(nodes, value))
    }

    /// The slope at each node is that of the parabola through it and its neighbours.
    fn new(nodes: &[Node], value: impl Fn(&Node) -> T) -> Self {
        let values: Vec<T> = nodes.iter().map(value).collect();
        let k = |index: usize| nodes[index].point.k;
        let secant =
            |index: usize| (values[index + 1] - values[index]) * (k(index + 1) - k(index)).recip();

        // A parabola's slope is linear, and equals each secant at the middle of its step.
        let slope = |index: usize| {
            let first = index.clamp(1, nodes.len() - 2) - 1;
            let lean = (2.0 * k(index) - k(first) - k(first + 1)) / (k(first + 2) - k(first));
            secant(first) + (secant(first + 1) - secant(first)) * lean
        };
        let slopes = (0..nodes.len()).map(slope).collect();
        Self { values, slopes }
    }

    /// Hermite's cubic in u, with the values and the slopes at both ends of a step.
    fn cubic(&self, step: usize, width: f64) -> [T; 4] {
        let rise = self.values[step + 1] - self.values[step];
        let first = self.slopes[step] * width;
        let last = self.slopes[step + 1] * width;
        [self.values[step], first, rise * 3.0 - first * 2.0 - last, first + last - rise * 2.0]
    }
}

/// d²ω/dk² at each node, from the cubics on the steps beside it.
fn curvatures(omega: &Tabulated<f64>, widths: &[f64]) -> Vec<f64> {
    let at_start = |step: usize| {
        let [_, _, c2, _] = omega.cubic(step, widths[step]);
        2.0 * c2 / (widths[step] * widths[step])
    };
    let at_end = |step: usize| {
        let [_, _, c2, c3] = omega.cubic(step, widths[step]);
        (2.0 * c2 + 6.0 * c3) / (widths[step] * widths[step])
    };

    let mut curvatures = vec![at_start(0)];
    for right in 1..widths.len() {
        // The cubics to the left and right of a node err in opposite senses about their common
        // trend. Weighted by the other's width, that error cancels.
        let left = right - 1;
        let weighted = at_end(left) * widths[right] + at_start(right) * widths[left];
        curvatures.push(weighted / (widths[left] + widths[right]));
    }
    curvatures.push(at_end(widths.len() - 1));
    curvatures
}

/// Adds u²(1 − u)²(near (1 − u) + far u) to a cubic. That keeps its values and slopes at both
/// ends, and gives it these curvatures there.
fn quintic([c0, c1, c2, c3]: [f64; 4], [at_start, at_end]: [f64; 2], width: f64) -> [f64; 6] {
    let near = 0.5 * at_start * width * width - c2;
    let far = 0.5 * at_end * width * width - c2 - 3.0 * c3;
    [c0, c1, c2 + near, c3 + far - 3.0 * near, 3.0 * near - 2.0 * far, far - near]
}
