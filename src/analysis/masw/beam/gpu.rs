//! The host's side of `shaders/phase_shift.wgsl`.

use super::weights::Beam;
use crate::base::error::Result;
use crate::base::gpu::Access::{Read, Uniform, Write};
use crate::base::gpu::math::prelude;
use crate::base::gpu::{Gpu, Work};
use crate::base::progress::Tally;
use crate::data::tile::runs;

/// The terms in one read-back. Between two, progress is told and the work can be cancelled.
const TERMS_AT_ONCE: usize = 1 << 27;
/// The velocities and the traces each count as at least this many, which holds a read-back's
/// weights and cells to 2²² each: within the default limit on a buffer.
const LEAST_SIDE: usize = 32;
/// The arithmetic of one term.
const TERM_OPERATIONS: usize = 40;

fn shader() -> String {
    prelude() + include_str!("../../../../shaders/phase_shift.wgsl")
}

fn narrow(values: &[f64]) -> Vec<f32> {
    values.iter().map(|&value| value as f32).collect()
}

/// Adds the shot's image to `image`.
///
/// # Errors
/// If the GPU fails, or the work is cancelled.
pub fn add(
    gpu: &Gpu,
    beam: &Beam,
    frequencies: &[f64],
    slownesses: &[f32],
    image: &mut [f32],
    tally: &Tally<'_>,
) -> Result<()> {
    let columns = slownesses.len();
    let traces = beam.offsets.len();
    let rows_at_once = TERMS_AT_ONCE / (columns.max(LEAST_SIDE) * traces.max(LEAST_SIDE));

    let kernel = gpu.kernel("phase_shift", 0, &[Uniform, Read, Read, Read, Read, Write], shader);
    let shape = [columns as u32, traces as u32];
    let offsets = gpu.upload("offsets", &narrow(&beam.offsets));
    let slownesses = gpu.upload("slownesses", slownesses);
    let most_bytes = rows_at_once.min(frequencies.len()).max(1) * columns * size_of::<f32>();
    let output = gpu.workspace("image", most_bytes);
    let staging = gpu.staging(most_bytes);

    for rows in runs(0..frequencies.len(), rows_at_once) {
        let mut encoder = gpu.encoder();
        let weights = encoder.upload(beam.weights(rows.clone()));
        let frequencies = encoder.upload(&narrow(&frequencies[rows.clone()]));
        let buffers = [&offsets, &slownesses, &frequencies, &weights, &output];
        let work = Work::new(columns, rows.len(), traces * TERM_OPERATIONS);
        kernel.dispatch(&mut encoder, &shape, &buffers, work);

        let sums = &mut image[rows.start * columns..rows.end * columns];
        encoder.read(&output, &staging, size_of_val(sums)).finish(|values| {
            for (sum, value) in sums.iter_mut().zip(values) {
                *sum += value;
            }
            Ok(())
        })?;
        tally.add(rows.len())?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::gpu::portable;

    #[test]
    fn the_shader_is_portable() {
        assert_eq!(portable([shader()])[0].entry_points.len(), 1);
    }
}
