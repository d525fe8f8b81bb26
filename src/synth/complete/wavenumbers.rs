//! The nodes of the integral over k.
//!
//! Up to any time, the field has a finite reach. So the integrand is band-limited in k, and a rule
//! on the zeros of J₀ sums it exactly, with no error from its end at k = 0 (Ogata, 2005). Two
//! smooth changes of variable then thin the nodes out: where only slow waves are left, and in the
//! tail past the slowest, where each distance needs only the first few cycles of its Bessel
//! function.

use super::history::FADE_REACH;
use std::f64::consts::{PI, TAU};

/// McMahon's series gives later zeros of J₀ than this one to rounding error.
const POLISHED_ZEROS: usize = 40;
/// Newton's steps on a zero of J₀, and on a node; each starts from a close guess.
const NEWTON_STEPS: usize = 4;
/// A step from a node that misses its place by this share of a step leaves it right to 1e-9.
const SETTLED: f64 = 1e-4;
/// The tail's variable starts here, where its double exponential is still only 4e-7.
const TAIL_START: f64 = -2.5;

/// For the taper: erfc(x) = t · P(t) · exp(−x²) to 1.5e-7, where t = 1/(1 + scale · x)
/// (Abramowitz & Stegun, 1964, 7.1.26).
pub const ERFC: [f32; 5] = [0.254_829_6, -0.284_496_72, 1.421_413_8, -1.453_152_1, 1.061_405_4];
pub const ERFC_SCALE: f32 = 0.327_591_1;

#[derive(Clone, Copy, Debug)]
pub struct Node {
    /// rad/m.
    pub k: f64,
    /// Its share of dk, rad/m.
    pub width: f64,
    /// How far it lies into a tail, rad/m.
    pub excess: f64,
}

/// The density of nodes: 2π/dk = fixed + travelled/√(1 + (k/knee)²).
#[derive(Clone, Copy, Debug)]
pub struct Spacing {
    /// What the receivers' distance asks for, m.
    pub fixed: f64,
    /// The reach of the fastest wave, m.
    pub travelled: f64,
    /// Waves of greater k than this are too slow to go as far, rad/m.
    pub knee: f64,
}

impl Spacing {
    /// The nodes below a wavenumber.
    pub fn count(&self, k: f64) -> f64 {
        // This form of asinh is several times as quick as the library's, and k is not negative.
        let share = k / self.knee;
        let asinh = (share + (1.0 + share * share).sqrt()).ln();
        (self.fixed * k + self.travelled * self.knee * asinh) / TAU
    }

    /// dk, rad/m.
    pub fn step(&self, k: f64) -> f64 {
        TAU / (self.fixed + self.travelled / (1.0 + (k / self.knee).powi(2)).sqrt())
    }

    /// The first `count` nodes.
    pub fn nodes(&self, count: usize) -> Vec<Node> {
        let mut k = 0.0;
        let mut last_place = 0.0;
        let node = |index: usize| {
            let (place, weight) = bessel_zero(index);
            k += (place - last_place) * self.step(k);
            last_place = place;
            for _ in 0..NEWTON_STEPS {
                let miss = place - self.count(k);
                k += miss * self.step(k);
                if miss.abs() < SETTLED {
                    break;
                }
            }
            Node { k, width: weight * self.step(k), excess: 0.0 }
        };
        (0..count).map(node).collect()
    }
}

/// A zero of J₀ over π, counted from 0, and its weight, which tends to 1.
fn bessel_zero(index: usize) -> (f64, f64) {
    let beta = (index as f64 + 0.75) * PI;
    let mut zero = beta + 1.0 / (8.0 * beta) - 31.0 / (384.0 * beta.powi(3));
    if index >= POLISHED_ZEROS {
        return (zero / PI, 1.0 - 1.0 / (8.0 * beta * beta) + 31.0 / (128.0 * beta.powi(4)));
    }
    for _ in 0..NEWTON_STEPS {
        zero += libm::j0(zero) / libm::j1(zero);
    }
    (zero / PI, 2.0 / (PI * zero * libm::j1(zero).powi(2)))
}

/// These nodes, moved ever farther apart: their step grows by e in each `growth` of them.
pub fn tail(nodes: &[Node], growth: f64) -> impl Iterator<Item = Node> {
    nodes.iter().enumerate().map(move |(index, node)| {
        let start = nodes[0];
        let z = TAIL_START + index as f64 / growth;
        let rise = start.width * (z - (-z).exp()).exp();
        let k = node.k + growth * rise;
        Node { k, width: node.width + rise * (1.0 + (-z).exp()), excess: k - start.k }
    })
}

/// The excess times the distance at which a taper of this width has closed.
pub fn taper_end(width: f64) -> f64 {
    2.0 * FADE_REACH * width
}

#[cfg(test)]
mod tests {
    use super::*;

    /// ∫ exp(−k²a²/4) J₀(kx) k dk = (2/a²) exp(−x²/a²), of which the plain trapezoid rule on as
    /// many nodes misses the far values by 1e-3 of the peak.
    #[test]
    fn the_nodes_transform_a_gaussian() {
        let spacing = Spacing { fixed: 12.0, travelled: 6.0, knee: 5.0 };
        let nodes = spacing.nodes(80);
        let nodes: Vec<Node> =
            nodes[..16].iter().copied().chain(tail(&nodes[16..], 10.0)).collect();
        for x in [0.0, 0.5, 2.0, 5.0] {
            let term = |node: &Node| {
                (-node.k * node.k / 4.0).exp() * libm::j0(node.k * x) * node.k * node.width
            };
            let error = nodes.iter().map(term).sum::<f64>() - 2.0 * (-x * x).exp();
            assert!(error.abs() < 1e-8, "{x}: {error:e}");
        }
    }
}
