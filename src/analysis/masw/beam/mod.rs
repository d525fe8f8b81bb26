//! The image: |Σ wⱼ exp(2πi f xⱼ / c)| over the traces j, for each frequency f and velocity c
//! (Park, Miller & Xia, 1998).

mod cpu;
mod gpu;
mod weights;

pub use weights::Beam;

use crate::base::backend::Device;
use crate::base::error::Result;
use crate::base::progress::{Progress, Tally};
use fearless_simd::dispatch;
use num_complex::Complex64;
use rayon::prelude::*;
use std::f64::consts::TAU;

/// The rows that a thread takes at once, so that sharing them out costs little.
const BATCH_ROWS: usize = 8;

/// The mean of the shots' images, for each frequency and then each velocity.
///
/// # Errors
/// If the GPU fails, or the work is cancelled.
pub fn stack(
    device: &Device,
    beams: &[Beam],
    frequencies: &[f64],
    velocities: &[f64],
    progress: &Progress,
) -> Result<Vec<f32>> {
    let columns = velocities.len();
    let slownesses: Vec<f32> = velocities.iter().map(|velocity| velocity.recip() as f32).collect();
    let tally = progress.tally(beams.len() * frequencies.len());

    let mut image = vec![0.0; frequencies.len() * columns];
    for beam in beams {
        match *device {
            Device::Gpu { ref gpu, .. } => {
                gpu::add(gpu, beam, frequencies, &slownesses, &mut image, &tally)?;
            }
            Device::Cpu(level) => {
                let kernel = cpu::Kernel::new(beam, frequencies, &slownesses);
                for_each_row(&mut image, columns, &tally, |row, out| {
                    dispatch!(level, simd => kernel.add_row(simd, row, out));
                })?;
            }
            Device::Reference => for_each_row(&mut image, columns, &tally, |row, out| {
                for (sum, &velocity) in out.iter_mut().zip(velocities) {
                    *sum += reference_cell(beam, row, frequencies[row], velocity);
                }
            })?,
        }
    }

    if beams.len() > 1 {
        for sum in &mut image {
            *sum /= beams.len() as f32;
        }
    }
    Ok(image)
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

/// The plain formula, in f64.
fn reference_cell(beam: &Beam, row: usize, frequency: f64, velocity: f64) -> f32 {
    let mut sum = Complex64::ZERO;
    for (&[re, im], offset) in beam.weights(row..row + 1).iter().zip(&beam.offsets) {
        let weight = Complex64::new(re.into(), im.into());
        sum += weight * Complex64::cis(TAU * frequency * offset / velocity);
    }
    sum.norm() as f32
}
