//! The traces at the knots that are in use, and the check of each stencil.

use super::stencil::{BEFORE, RESIDUAL, TAPS};
use crate::base::memory::Pages;
use crate::base::numeric::simd::{LANES, load};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use std::ops::Range;

/// A ring of rows, so that memory does not grow with the lattice, and no knot is computed twice.
pub struct Knots {
    cells: Pages<f32>,
    /// The cells of a row.
    pub width: usize,
    /// The rows that fit.
    pub capacity: usize,
    /// The knots whose rows are there.
    pub held: Range<usize>,
}

impl Knots {
    pub fn new(capacity: usize, width: usize) -> Self {
        Self { cells: Pages::zeroed(capacity * width), width, capacity, held: 0..0 }
    }

    /// The runs of `wanted` that must be computed, each of which is contiguous in the ring.
    pub fn lacking(&self, wanted: Range<usize>) -> impl Iterator<Item = Range<usize>> + use<> {
        let is_begun = self.held.contains(&wanted.start);
        let start = if is_begun { self.held.end.min(wanted.end) } else { wanted.start };
        let wrap = (start + 1).next_multiple_of(self.capacity).min(wanted.end);
        [start..wrap, wrap..wanted.end].into_iter().filter(|run| !run.is_empty())
    }

    /// For a run that [`Self::lacking`] gave.
    pub fn rows_mut(&mut self, run: Range<usize>) -> &mut [f32] {
        &mut self.cells[run.start % self.capacity * self.width..][..run.len() * self.width]
    }

    /// The rows of the stencil that begins at `knot`.
    #[inline(always)]
    pub fn stencil(&self, knot: usize) -> [&[f32]; TAPS] {
        let cells = &*self.cells;
        let first = knot % self.capacity;
        std::array::from_fn(|tap| {
            let row = first + tap;
            let row = if row < self.capacity { row } else { row - self.capacity };
            &cells[row * self.width..][..self.width]
        })
    }

    /// Whether that stencil's residual is within `allowed` of the peaks at its interval's ends, in
    /// each of a row's traces of `samples`.
    pub fn is_smooth(&self, knot: usize, samples: usize, allowed: f32) -> bool {
        let rows = self.stencil(knot);
        (0..self.width).step_by(samples).all(|first| {
            let traces = rows.map(|row| &row[first..][..samples]);
            dispatch!(Level::new(), simd => is_smooth(simd, traces, allowed))
        })
    }
}

#[inline(always)]
fn is_smooth<S: Simd>(simd: S, traces: [&[f32]; TAPS], allowed: f32) -> bool {
    let zero = f32x16::splat(simd, 0.0);
    let mut worst = zero;
    let mut peaks = [zero; 2];
    // A maximum may drop a NaN, which a sum keeps.
    let mut poison = zero;

    for first in (0..traces[0].len()).step_by(LANES) {
        let mut residual = zero;
        for (trace, weight) in traces.iter().zip(RESIDUAL) {
            residual = load(simd, &trace[first..]).mul_add(weight, residual);
        }
        worst = worst.max(residual.abs());
        poison = residual.mul_add(0.0, poison);
        for (peak, trace) in peaks.iter_mut().zip(&traces[BEFORE..]) {
            *peak = peak.max(load(simd, &trace[first..]).abs());
        }
    }

    let greatest = |lanes: [f32; LANES]| lanes.into_iter().fold(0.0, f32::max);
    let peak = greatest(*peaks[0]).min(greatest(*peaks[1]));
    poison.iter().all(|value| value.is_finite()) && greatest(*worst) <= allowed * peak
}
