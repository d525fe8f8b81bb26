//! The image in SIMD: the twin of `shaders/phase_shift.wgsl`.

use super::weights::{Beam, Weight};
use crate::base::numeric::simd::{LANES, cis_turns, load, store};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;

/// Horner's rule is used up to this many evenly spaced traces; its rounding errors add up.
const MOST_EVEN: usize = 256;
/// Traces are evenly spaced if none is this fraction of a spacing out of place. That is as many
/// turns at the shortest wavelength that they resolve, which no image shows.
const EVEN_TOLERANCE: f64 = 1e-6;
/// Vectors of velocities that are summed side by side, to hide each other's latency.
const WAYS: usize = 4;

/// The slownesses that are summed at once, s/m.
type Block = [[f32; LANES]; WAYS];

/// A complex number in each lane.
#[derive(Clone, Copy)]
struct Phasors<S: Simd> {
    re: f32x16<S>,
    im: f32x16<S>,
}

impl<S: Simd> Phasors<S> {
    #[inline(always)]
    fn zero(simd: S) -> Self {
        let zero = f32x16::splat(simd, 0.0);
        Self { re: zero, im: zero }
    }

    /// exp(2πi f x / c), from 1/c and the product f x.
    #[inline(always)]
    fn advance(simd: S, slownesses: [f32; LANES], frequency_times_offset: f64) -> Self {
        let turns = f32x16::simd_from(simd, slownesses) * frequency_times_offset as f32;
        let (re, im) = cis_turns(turns);
        Self { re, im }
    }
}

/// One shot and the image's axes, laid out for the sums.
pub struct Kernel<'a> {
    beam: &'a Beam,
    frequencies: &'a [f64],
    /// The last is padded with zeros.
    blocks: Vec<Block>,
    /// The spacing in metres, if Horner's rule applies.
    even_spacing: Option<f64>,
}

impl<'a> Kernel<'a> {
    pub fn new(beam: &'a Beam, frequencies: &'a [f64], slownesses: &[f32]) -> Self {
        let mut blocks = vec![Block::default(); slownesses.len().div_ceil(WAYS * LANES)];
        let lanes = blocks.as_flattened_mut().as_flattened_mut();
        lanes[..slownesses.len()].copy_from_slice(slownesses);
        Self { beam, frequencies, blocks, even_spacing: even_spacing(&beam.offsets) }
    }

    /// Adds the shot's image at one frequency to `out`.
    #[inline(always)]
    pub fn add_row<S: Simd>(&self, simd: S, row: usize, out: &mut [f32]) {
        let frequency = self.frequencies[row];
        let weights = self.beam.weights(row..row + 1);

        for (block, out) in self.blocks.iter().zip(out.chunks_mut(WAYS * LANES)) {
            let sums = match self.even_spacing {
                Some(spacing) => sum_even(simd, block, frequency, weights, spacing),
                None => sum_uneven(simd, block, frequency, weights, &self.beam.offsets),
            };
            for (Phasors { re, im }, cells) in sums.into_iter().zip(out.chunks_mut(LANES)) {
                store(re.mul_add(re, im * im).sqrt() + load(simd, cells), cells);
            }
        }
    }
}

fn even_spacing(offsets: &[f64]) -> Option<f64> {
    let spacing = offsets[1];
    let is_in_place = |(index, offset): (usize, &f64)| {
        (offset - index as f64 * spacing).abs() < EVEN_TOLERANCE * spacing
    };
    (offsets.len() <= MOST_EVEN && offsets.iter().enumerate().all(is_in_place)).then_some(spacing)
}

/// Σ wⱼ zʲ by Horner's rule, where z is the advance over one spacing.
#[inline(always)]
fn sum_even<S: Simd>(
    simd: S,
    block: &Block,
    frequency: f64,
    weights: &[Weight],
    spacing: f64,
) -> [Phasors<S>; WAYS] {
    let mut advances = [Phasors::zero(simd); WAYS];
    for way in 0..WAYS {
        advances[way] = Phasors::advance(simd, block[way], frequency * spacing);
    }

    let mut sums = [Phasors::zero(simd); WAYS];
    for &[re, im] in weights.iter().rev() {
        for way in 0..WAYS {
            // sum · z + w.
            let sum = sums[way];
            let z = advances[way];
            sums[way] = Phasors {
                re: sum.re.mul_add(z.re, sum.im.mul_add(-z.im, re)),
                im: sum.re.mul_add(z.im, sum.im.mul_add(z.re, im)),
            };
        }
    }
    sums
}

/// Σ wⱼ zⱼ, where zⱼ is the advance over offset j.
#[inline(always)]
fn sum_uneven<S: Simd>(
    simd: S,
    block: &Block,
    frequency: f64,
    weights: &[Weight],
    offsets: &[f64],
) -> [Phasors<S>; WAYS] {
    let mut sums = [Phasors::zero(simd); WAYS];
    for (&[re, im], offset) in weights.iter().zip(offsets) {
        for way in 0..WAYS {
            // z · w + sum.
            let sum = sums[way];
            let z = Phasors::advance(simd, block[way], frequency * offset);
            sums[way] = Phasors {
                re: z.re.mul_add(re, z.im.mul_add(-im, sum.re)),
                im: z.im.mul_add(re, z.re.mul_add(im, sum.im)),
            };
        }
    }
    sums
}
