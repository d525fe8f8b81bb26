//! The image: |Σ wⱼ exp(2πi f xⱼ / c)| over the traces j, for each frequency f and velocity c.

use super::options::Transform;
use crate::base::backend::Device;
use crate::base::error::Result;
use crate::base::gpu::Access::{Read, Uniform, Write};
use crate::base::gpu::Gpu;
use crate::base::numeric::simd::{LANES, cis_turns, load, store};
use crate::base::progress::{Progress, Tally};
use crate::data::tile::runs;
use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x16};
use num_complex::Complex64;
use rayon::prelude::*;
use std::f64::consts::TAU;

/// The terms in one submission to a GPU.
const SUBMISSION: usize = 1 << 27;
/// Horner's rule is used up to this many evenly spaced traces; its rounding errors add up.
const MOST_EVEN: usize = 256;
/// Vectors of velocities that are summed side by side, to hide each other's latency.
const WAYS: usize = 4;
/// The rows that a thread takes at once, so that sharing them out costs little.
const BATCH_ROWS: usize = 8;

/// One shot, ready to be summed.
pub struct Beam {
    /// From the nearest trace, m.
    offsets: Vec<f64>,
    /// For each frequency and then each trace. Their sizes sum to 1.
    weights: Vec<[f32; 2]>,
}

impl Beam {
    pub fn new(offsets: &[f64], spectra: &[Vec<Complex64>], transform: Transform) -> Self {
        let mut weights = Vec::with_capacity(spectra.len() * offsets.len());
        for spectra in spectra {
            let sizes = spectra.iter().map(|spectrum| spectrum.norm_sqr().sqrt().max(1e-300));
            let gain = |size: f64, offset: &f64| {
                if transform == Transform::Fk { offset.sqrt() } else { size.recip() }
            };
            let total: f64 =
                sizes.clone().zip(offsets).map(|(size, offset)| size * gain(size, offset)).sum();
            let scaled = spectra
                .iter()
                .zip(sizes.zip(offsets))
                .map(|(spectrum, (size, offset))| spectrum * (gain(size, offset) / total));
            weights.extend(scaled.map(|weight| [weight.re as f32, weight.im as f32]));
        }
        Self { offsets: offsets.iter().map(|offset| offset - offsets[0]).collect(), weights }
    }

    fn at(&self, frequencies: std::ops::Range<usize>) -> &[[f32; 2]] {
        &self.weights[frequencies.start * self.offsets.len()..frequencies.end * self.offsets.len()]
    }

    fn is_even(&self) -> bool {
        let on_grid = |(index, offset): (usize, &f64)| {
            (offset - index as f64 * self.offsets[1]).abs() < 1e-6 * self.offsets[1]
        };
        self.offsets.len() <= MOST_EVEN && self.offsets.iter().enumerate().all(on_grid)
    }

    fn reference(&self, row: usize, frequency: f64, velocity: f64) -> f32 {
        let term = |([re, im], x): (&[f32; 2], &f64)| {
            Complex64::new((*re).into(), (*im).into())
                * Complex64::cis(TAU * frequency * x / velocity)
        };
        self.at(row..row + 1).iter().zip(&self.offsets).map(term).sum::<Complex64>().norm() as f32
    }

    /// The twin of `shaders/phase_shift.wgsl`. With even spacing the sum is a polynomial.
    #[inline(always)]
    fn add_row<S: Simd>(
        &self,
        simd: S,
        (row, frequency): (usize, f64),
        slownesses: &[[f32; WAYS * LANES]],
        even: bool,
        out: &mut [f32],
    ) {
        let (weights, zero) = (self.at(row..row + 1), f32x16::splat(simd, 0.0));
        for (slownesses, out) in slownesses.iter().zip(out.chunks_mut(WAYS * LANES)) {
            let (mut sums, mut turn) = ([(zero, zero); WAYS], [(zero, zero); WAYS]);
            let slownesses = slownesses.as_chunks::<LANES>().0;
            if even {
                for way in 0..WAYS {
                    turn[way] = cis_turns(
                        f32x16::simd_from(simd, slownesses[way])
                            * (frequency * self.offsets[1]) as f32,
                    );
                }
                for &[re, im] in weights.iter().rev() {
                    for way in 0..WAYS {
                        let ((a, b), (cos, sin)) = (sums[way], turn[way]);
                        sums[way] = (
                            a.mul_add(cos, b.mul_add(-sin, re)),
                            a.mul_add(sin, b.mul_add(cos, im)),
                        );
                    }
                }
            } else {
                for (&[re, im], offset) in weights.iter().zip(&self.offsets) {
                    for way in 0..WAYS {
                        let (cos, sin) = cis_turns(
                            f32x16::simd_from(simd, slownesses[way]) * (frequency * offset) as f32,
                        );
                        sums[way] = (
                            cos.mul_add(re, sin.mul_add(-im, sums[way].0)),
                            sin.mul_add(re, cos.mul_add(im, sums[way].1)),
                        );
                    }
                }
            }
            for ((a, b), cells) in sums.into_iter().zip(out.chunks_mut(LANES)) {
                store(a.mul_add(a, b * b).sqrt() + load(simd, cells), cells);
            }
        }
    }

    fn add_on_gpu(
        &self,
        gpu: &Gpu,
        frequencies: &[f64],
        slownesses: &[f32],
        image: &mut [f32],
        tally: &Tally<'_>,
    ) -> Result<()> {
        let narrow = |values: &[f64]| values.iter().map(|&value| value as f32).collect::<Vec<_>>();
        let (columns, traces) = (slownesses.len(), self.offsets.len());
        let kernel =
            gpu.kernel("phase_shift", 0, &[Uniform, Read, Read, Read, Read, Write], shader);
        let shape = gpu.uniform("shape", &[columns as u32, traces as u32]);
        let (offsets, slownesses) =
            (gpu.upload("offsets", &narrow(&self.offsets)), gpu.upload("slownesses", slownesses));
        for rows in runs(0..frequencies.len(), SUBMISSION / (columns.max(32) * traces.max(32))) {
            let (bytes, mut encoder) =
                (rows.len() * columns * size_of::<f32>(), gpu.encoder("image"));
            let (weights, hertz) = (
                gpu.upload("weights", self.at(rows.clone())),
                gpu.upload("frequencies", &narrow(&frequencies[rows.clone()])),
            );
            let output = gpu.workspace("image", bytes);
            kernel.dispatch(
                gpu,
                &mut encoder,
                &[&shape, &offsets, &slownesses, &hertz, &weights, &output],
                (columns, rows.len()),
            );
            gpu.start_reading(encoder, &output, &gpu.staging(bytes), bytes).finish(
                gpu,
                |values| {
                    image[rows.start * columns..]
                        .iter_mut()
                        .zip(values)
                        .for_each(|(sum, value)| *sum += value);
                    Ok(())
                },
            )?;
            tally.add(rows.len())?;
        }
        Ok(())
    }
}

fn shader() -> String {
    crate::base::gpu::math::prelude() + include_str!("../../../shaders/phase_shift.wgsl")
}

/// Runs `add` on each row of the image, on all threads.
fn for_each_row(
    image: &mut [f32],
    columns: usize,
    tally: &Tally<'_>,
    add: impl Fn(usize, &mut [f32]) + Sync,
) -> Result<()> {
    let batches = image.par_chunks_mut(BATCH_ROWS * columns).enumerate();
    batches.try_for_each(|(batch, rows)| {
        for (row, out) in (batch * BATCH_ROWS..).zip(rows.chunks_mut(columns)) {
            add(row, out);
        }
        tally.add(rows.len() / columns)
    })
}

/// The mean of the shots' images, for each frequency and then each velocity.
pub fn stack(
    device: &Device,
    beams: &[Beam],
    frequencies: &[f64],
    velocities: &[f64],
    progress: &Progress,
) -> Result<Vec<f32>> {
    let (columns, mut image) = (velocities.len(), vec![0.0; frequencies.len() * velocities.len()]);
    let mut slownesses: Vec<f32> =
        velocities.iter().map(|velocity| velocity.recip() as f32).collect();
    slownesses.resize(columns.next_multiple_of(WAYS * LANES), 0.0);
    let tally = progress.tally(beams.len() * frequencies.len());
    for beam in beams {
        match *device {
            Device::Gpu { ref gpu, .. } => {
                beam.add_on_gpu(gpu, frequencies, &slownesses[..columns], &mut image, &tally)?;
            }
            Device::Cpu(level) => {
                let even = beam.is_even();
                let slownesses = slownesses.as_chunks().0;
                for_each_row(&mut image, columns, &tally, |row, out| {
                    let row = (row, frequencies[row]);
                    dispatch!(level, simd => beam.add_row(simd, row, slownesses, even, out));
                })?;
            }
            Device::Reference => for_each_row(&mut image, columns, &tally, |row, out| {
                for (sum, &velocity) in out.iter_mut().zip(velocities) {
                    *sum += beam.reference(row, frequencies[row], velocity);
                }
            })?,
        }
    }
    if beams.len() > 1 {
        image.iter_mut().for_each(|sum| *sum /= beams.len() as f32);
    }
    Ok(image)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_shader_validates() {
        assert_eq!(crate::base::gpu::validated(&super::shader()).entry_points.len(), 1);
    }
}
