//! The FFT grid on which the nodes of the exact integral are summed: a non-uniform FFT
//! (Dutt & Rokhlin, 1993).
//!
//! Each node is spread over the nearest bins with a compact kernel, one inverse FFT follows, and
//! the kernel's transform is divided out. A section sampled far above its band is transformed
//! at a coarser step, and interpolated with the same kernel.

use super::quadrature::Node;
use crate::base::numeric::{gauss, horner};
use crate::data::geometry::Geometry;
use std::f64::consts::TAU;
use std::sync::LazyLock;

/// The kernel reaches this many bins, or coarse samples, to each side.
pub const KERNEL_REACH: usize = 4;
/// The kernel is q·(KERNEL_OFFSET + q)¹⁶ with q = 1 − (y/reach)². This offset minimizes aliasing,
/// to 4e-6 at twofold oversampling, and the form needs only four squarings.
pub const KERNEL_OFFSET: f32 = 1.105_241;
/// The kernel passes up to this many cycles per step; aliasing is 1e-5 there.
const PASSBAND: f64 = 0.26;
/// The greatest ratio of the coarse step to the section's.
/// It divides a SIMD vector, so that every vector of samples has the same taps.
const MOST_UPSAMPLING: usize = 16;
/// The shortest FFT, which is many times as long as the kernel is wide.
const LEAST_LENGTH: usize = 64;
/// The terms of the kernel's transform as a series. The next is below 1e-9 throughout the passband.
const TAYLOR_TERMS: usize = 16;

/// The kernel at `y` bins from its centre. The twin of `shaders/gridding.wgsl`.
pub fn kernel(y: f64) -> f64 {
    let q = (1.0 - (y / KERNEL_REACH as f64).powi(2)).max(0.0);
    q * (f64::from(KERNEL_OFFSET) + q).powi(16)
}

/// The kernel's Fourier transform at `cycles` per step, within the passband:
/// 2 Σ (−1)ⁿ (2π · cycles)²ⁿ / (2n)! · ∫₀ kernel(y) y²ⁿ dy.
fn kernel_transform(cycles: f64) -> f64 {
    static TAYLOR: LazyLock<[f64; TAYLOR_TERMS]> = LazyLock::new(|| {
        let mut factor = 2.0;
        std::array::from_fn(|n| {
            let rule = gauss::rule(gauss::MOST_POINTS, 0.0, KERNEL_REACH as f64);
            let moment: f64 = rule.map(|(y, w)| w * kernel(y) * y.powi(2 * n as i32)).sum();
            let term = factor * moment;
            factor *= -1.0 / ((2 * n + 1) * (2 * n + 2)) as f64;
            term
        })
    });
    horner(&*TAYLOR, (TAU * cycles).powi(2))
}

/// The coarse samples of a trace, and the FFT that gives them.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    /// Samples of the section per coarse sample.
    pub upsampling: usize,
    /// Coarse samples before the section's first, for the interpolation.
    pub margin: usize,
    /// Coarse samples in all.
    pub coarse: usize,
    /// The coarse sample that the FFT's index 0 stands for.
    pub centre: usize,
    /// The length of the FFT.
    pub length: usize,
    /// The coarse step, s.
    step: f64,
}

impl Grid {
    /// `fft_length` rounds a length up to one that the back end can transform.
    pub fn new(
        geometry: &Geometry,
        highest_frequency: f64,
        fft_length: fn(usize) -> usize,
    ) -> Self {
        let most =
            (PASSBAND / (highest_frequency * geometry.dt)).clamp(1.0, MOST_UPSAMPLING as f64);
        let upsampling = 1 << (most as usize).ilog2();

        let margin = if upsampling > 1 { KERNEL_REACH - 1 } else { 0 };
        let coarse = match upsampling {
            1 => geometry.samples,
            _ => geometry.samples.next_multiple_of(MOST_UPSAMPLING) / upsampling + 2 * margin + 1,
        };

        // The samples farthest from the centre must lie within the kernel's passband.
        let centre = coarse / 2;
        let length = fft_length(((centre as f64 / PASSBAND).ceil() as usize).max(LEAST_LENGTH));
        Self { upsampling, margin, coarse, centre, length, step: upsampling as f64 * geometry.dt }
    }

    /// From a trace's first sample to the FFT's index 0, s.
    pub fn centre_time(&self) -> f64 {
        (self.centre as f64 - self.margin as f64) * self.step
    }

    /// Where a node lies among the bins.
    pub fn bin(&self, node: &Node) -> f64 {
        node.frequency * self.step * self.length as f64
    }

    /// The factor on a node that makes up for the interpolation's droop.
    pub fn emphasis(&self, node: &Node) -> f64 {
        match self.upsampling {
            1 => 1.0,
            _ => kernel_transform(0.0) / kernel_transform(node.frequency * self.step),
        }
    }

    /// The factor on each coarse sample that divides out the kernels.
    pub fn corrections(&self) -> Vec<f32> {
        let gain = if self.upsampling > 1 { kernel_transform(0.0) } else { 1.0 };
        let cycles = |sample: usize| (sample as f64 - self.centre as f64) / self.length as f64;
        (0..self.coarse)
            .map(|sample| (gain * kernel_transform(cycles(sample))).recip() as f32)
            .collect()
    }
}
