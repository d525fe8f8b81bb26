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

/// Beside shots that do better, one counts fully up to waves of this fraction of its length. Longer
/// ones blur its peak, and the near field slows them.
const FULL_REACH: f64 = 0.3;
/// Outside what it resolves, its say falls as this power of the wavelength.
const FADING: i32 = 4;
/// Shots whose limits are within this fraction of each other's resolve alike.
const ALIKE: f64 = 0.05;

/// The mean of the shots' images, for each frequency and then each velocity. Where some resolve
/// waves that others do not, each cell is a weighted mean.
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
    let tally = progress.tally(beams.len() * frequencies.len());
    let mut image = vec![0.0; frequencies.len() * velocities.len()];
    let differs = |one: f64, other: f64| (one / other - 1.0).abs() > ALIKE;
    let (spacing, length) = beams[0].wavelengths;
    if !beams
        .iter()
        .any(|own| differs(own.wavelengths.0, spacing) || differs(own.wavelengths.1, length))
    {
        for beam in beams {
            add(device, beam, (frequencies, velocities), &mut image, &tally)?;
        }
        image.iter_mut().for_each(|sum| *sum /= beams.len() as f32);
        return Ok(image);
    }

    let mut totals = image.clone();
    let mut own = image.clone();
    for beam in beams {
        own.fill(0.0);
        add(device, beam, (frequencies, velocities), &mut own, &tally)?;
        let wavelengths = frequencies
            .iter()
            .flat_map(|frequency| velocities.iter().map(move |it| it / frequency));
        for (cell, wavelength) in wavelengths.enumerate() {
            let weight = say(beam, wavelength);
            image[cell] += weight * own[cell];
            totals[cell] += weight;
        }
    }
    Ok(image.into_iter().zip(totals).map(|(sum, total)| sum / total).collect())
}

/// The weight of a shot's image at a wavelength, m. It is never zero.
fn say(beam: &Beam, wavelength: f64) -> f32 {
    let (spacing, length) = beam.wavelengths;
    let share = (wavelength / spacing).min(FULL_REACH * length / wavelength);
    (share.clamp(f32::EPSILON.into(), 1.0) as f32).powi(FADING)
}

/// Adds one shot's image to a sum.
fn add(
    device: &Device,
    beam: &Beam,
    (frequencies, velocities): (&[f64], &[f64]),
    image: &mut [f32],
    tally: &Tally<'_>,
) -> Result<()> {
    let columns = velocities.len();
    let slownesses: Vec<f32> = velocities.iter().map(|velocity| velocity.recip() as f32).collect();
    match *device {
        Device::Gpu { ref gpu, .. } => {
            gpu::add(gpu, beam, frequencies, &slownesses, image, tally)?;
        }
        Device::Cpu(level) => {
            let kernel = cpu::Kernel::new(beam, frequencies, &slownesses);
            for_each_row(image, columns, tally, |row, out| {
                dispatch!(level, simd => kernel.add_row(simd, row, out));
            })?;
        }
        Device::Reference => for_each_row(image, columns, tally, |row, out| {
            for (sum, &velocity) in out.iter_mut().zip(velocities) {
                *sum += reference_cell(beam, row, frequencies[row], velocity);
            }
        })?,
    }
    Ok(())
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
