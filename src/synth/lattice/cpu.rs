//! Interpolates traces from the knots on the CPU. The twin of `shaders/interpolate.wgsl`.

use super::knots::Knots;
use super::layout::Lattice;
use super::stencil::TAPS;
use crate::base::numeric::simd::{LANES, prefetch};
use crate::data::geometry::Geometry;
use crate::synth::host::TraceKernel;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use std::ops::Range;

/// The traces of one interval that share each load of its knots. Each is a stream of stores, and
/// a core follows only a few streams well.
const GROUP: usize = 4;

/// Serves the receivers whose knots are held.
pub struct Interpolation<'a> {
    pub lattice: &'a Lattice,
    pub knots: &'a Knots,
    pub level: Level,
}

impl TraceKernel for Interpolation<'_> {
    fn fill(&self, _: &Geometry, receivers: Range<usize>, cells: &mut [f32]) {
        dispatch!(self.level, simd => self.fill_with(simd, receivers, cells));
    }
}

impl Interpolation<'_> {
    #[inline(always)]
    fn fill_with<S: Simd>(&self, simd: S, receivers: Range<usize>, mut cells: &mut [f32]) {
        let mut weights = [[0.0; TAPS]; GROUP];
        let mut count = 0;
        let mut place = self.lattice.place(receivers.start);
        for receiver in receivers.clone() {
            let knot = place.knot;
            weights[count] = place.weights();
            count += 1;

            let is_last = receiver + 1 == receivers.end;
            if !is_last {
                place = self.lattice.place(receiver + 1);
            }
            if is_last || count == GROUP || place.knot != knot {
                let rows;
                (rows, cells) = cells.split_at_mut(count * self.knots.width);
                interpolate(simd, self.knots.stencil(knot), &weights[..count], rows);
                count = 0;
            }
        }
    }
}

/// Overwrites a row of `out` for each set of weights. No row is shorter than a vector.
#[inline(always)]
fn interpolate<S: Simd>(simd: S, knots: [&[f32]; TAPS], weights: &[[f32; TAPS]], out: &mut [f32]) {
    let width = knots[0].len();
    // Slices of one known length spare the inner loop its bounds checks.
    let vectors = width / LANES;
    let mut whole: [&[[f32; LANES]]; TAPS] = [&[]; TAPS];
    let mut last = [f32x16::splat(simd, 0.0); TAPS];
    for tap in 0..TAPS {
        whole[tap] = &knots[tap].as_chunks().0[..vectors];
        last[tap] = f32x16::from_slice(simd, &knots[tap][width - LANES..]);
    }

    for vector in 0..vectors {
        let mut values = last;
        for tap in 0..TAPS {
            values[tap] = f32x16::simd_from(simd, whole[tap][vector]);
        }
        write(values, weights, &mut out[vector * LANES..], width);
    }
    // The last vector overlaps the one before it, and so is whole.
    write(last, weights, &mut out[width - LANES..], width);
}

/// Writes one vector for each set of weights, `width` cells apart.
#[inline(always)]
fn write<S: Simd>(
    values: [f32x16<S>; TAPS],
    weights: &[[f32; TAPS]],
    out: &mut [f32],
    width: usize,
) {
    for (row, weights) in weights.iter().enumerate() {
        let mut sum = values[0] * weights[0];
        for tap in 1..TAPS {
            sum = values[tap].mul_add(weights[tap], sum);
        }
        let cells = &mut out[row * width..][..LANES];
        prefetch(sum.simd, cells, GROUP * width);
        cells.copy_from_slice(&*sum);
    }
}
