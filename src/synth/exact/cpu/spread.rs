//! Spreads the nodes' values over bins. The twin of `spread_nodes` in `shaders/spectrum.wgsl`.

use super::nodes::Parts;
use crate::base::numeric::simd::{LANES, lanes, load, store};
use crate::synth::exact::grid::{Grid, KERNEL_OFFSET, KERNEL_REACH};
use crate::synth::exact::quadrature::Node;
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use std::ops::Range;

/// Windows start at the multiples of this, so that they overlap by a kernel's width.
const WINDOW_STEP: usize = LANES / 2;
/// The stored bins before that of zero frequency, for the kernels of the lowest nodes.
pub const BINS_BELOW_ZERO: usize = WINDOW_STEP;

/// One trace's values at the nodes and in the bins.
#[derive(Clone)]
pub struct Sums {
    pub nodes: Parts,
    pub bins: Parts,
    /// The factor that the values are relative to.
    pub gain: f64,
}

/// Sixteen bins, and the nodes whose kernels lie within them.
struct Window {
    /// Among the stored bins.
    first_bin: usize,
    nodes: Range<usize>,
}

/// Where the nodes lie among the bins.
pub struct Spreader {
    windows: Vec<Window>,
    /// Each node's place in its window, over the kernel's reach.
    places: Vec<f32>,
}

impl Spreader {
    /// `nodes` are in order of frequency.
    pub fn new(nodes: &[Node], grid: &Grid) -> Self {
        let mut windows: Vec<Window> = Vec::new();
        let mut places = Vec::with_capacity(nodes.len());
        for (index, node) in nodes.iter().enumerate() {
            let bin = grid.bin(node) + BINS_BELOW_ZERO as f64;
            let first_bin = (bin as usize + 1 - KERNEL_REACH) / WINDOW_STEP * WINDOW_STEP;

            places.push(((bin - first_bin as f64) / KERNEL_REACH as f64) as f32);
            match windows.last_mut() {
                Some(last) if last.first_bin == first_bin => last.nodes.end += 1,
                _ => windows.push(Window { first_bin, nodes: index..index + 1 }),
            }
        }
        Self { windows, places }
    }

    /// The bins up to the end of the last window.
    pub fn stored_bins(&self) -> usize {
        self.windows.last().map_or(0, |window| window.first_bin) + LANES
    }

    /// Overwrites each trace's bins from its values at the nodes.
    #[inline(always)]
    pub fn spread<S: Simd, const N: usize>(&self, simd: S, traces: &mut [Sums; N]) {
        for trace in traces.iter_mut() {
            trace.bins.set_to_zero();
        }

        let bin_places = lanes(simd) * (KERNEL_REACH as f32).recip();
        for window in &self.windows {
            // Slices of one known length spare the inner loop its bounds checks.
            let places = &self.places[window.nodes.clone()];
            let mut values: [[&[f32]; 2]; N] = [[&[]; 2]; N];
            for ([real, imaginary], trace) in values.iter_mut().zip(&*traces) {
                *real = &trace.nodes.real[window.nodes.start..][..places.len()];
                *imaginary = &trace.nodes.imaginary[window.nodes.start..][..places.len()];
            }

            let mut sums = [[f32x16::splat(simd, 0.0); 2]; N];
            for (node, &place) in places.iter().enumerate() {
                let weight = kernel(bin_places - place);
                for (sum, values) in sums.as_flattened_mut().iter_mut().zip(values.as_flattened()) {
                    *sum = weight.mul_add(values[node], *sum);
                }
            }

            for (trace, [real, imaginary]) in traces.iter_mut().zip(sums) {
                add(real, &mut trace.bins.real[window.first_bin..]);
                add(imaginary, &mut trace.bins.imaginary[window.first_bin..]);
            }
        }
    }
}

/// The gridding kernel, at `y` times its reach from its centre.
#[inline(always)]
fn kernel<S: Simd>(y: f32x16<S>) -> f32x16<S> {
    let q = y.mul_add(-y, 1.0).max(0.0);
    let base = q + KERNEL_OFFSET;
    let square = base * base;
    let fourth = square * square;
    let eighth = fourth * fourth;
    eighth * eighth * q
}

#[inline(always)]
fn add<S: Simd>(vector: f32x16<S>, cells: &mut [f32]) {
    store(load(vector.simd, cells) + vector, cells);
}
