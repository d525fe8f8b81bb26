//! Times the back ends on one scene, and measures each against the reference.

use super::render::Job;
use crate::base::backend::{Backend, Device};
use crate::base::error::{ErrorKind, Result};
use crate::synth::Synthesizer;
use std::ops::Range;
use std::time::Instant;

/// A larger section is timed on this many cells from its middle.
const MOST_CELLS: usize = 1 << 26;
/// The same for the reference, which is some hundred times slower.
const REFERENCE_CELLS: usize = 1 << 18;
/// The traces that are compared with the reference.
const CHECKED_TRACES: usize = 9;
/// Runs repeat for this long, and the fastest counts. s.
const PATIENCE: f64 = 0.6;

pub struct Timing {
    pub backend: Backend,
    pub device: String,
    pub method: String,
    /// Synthesis into the device's own memory, warm.
    pub cells_per_second: f64,
    /// For a GPU, the same with every tile copied into the host's memory.
    pub readback_cells_per_second: Option<f64>,
    /// The greatest difference from the reference, over the trace's peak.
    pub max_error: f64,
}

/// The shortest time that `run` takes, once it has warmed up.
fn best_time(mut run: impl FnMut() -> Result<()>) -> Result<f64> {
    run()?;
    let (began, mut best) = (Instant::now(), f64::INFINITY);
    while began.elapsed().as_secs_f64() < PATIENCE {
        let start = Instant::now();
        run()?;
        best = best.min(start.elapsed().as_secs_f64());
    }
    Ok(best.max(1e-9))
}

/// The cells a second at which all threads fill memory with a constant: the limit for any back end.
pub fn memory_fill_rate(cells: f64) -> Result<f64> {
    use rayon::prelude::*;
    let mut buffer = vec![0f32; (cells as usize).min(MOST_CELLS)];
    let share = buffer.len().div_ceil(8 * rayon::current_num_threads());
    let seconds = best_time(|| {
        buffer.par_chunks_mut(share).for_each(|part| std::hint::black_box(part).fill(1.5));
        Ok(())
    })?;
    Ok(buffer.len() as f64 / seconds)
}

/// Times each back end. With `Auto` that is all of them, less a GPU that is not there.
pub fn time_backends(
    job: &Job<'_>,
    backend: Backend,
    adapter: Option<&str>,
    warnings: &mut Vec<String>,
) -> Result<Vec<Timing>> {
    let geometry = &job.scene.geometry;
    let spread =
        crate::base::numeric::linspace(0.0, (geometry.traces() - 1) as f64, CHECKED_TRACES);
    let mut checked: Vec<usize> = spread.map(|trace| trace as usize).collect();
    checked.dedup();
    let truth = traces_of(&mut job.synthesizer(Device::Reference)?, &checked)?;

    let mut timings = Vec::new();
    for each in [Backend::Gpu, Backend::Cpu, Backend::Reference] {
        if ![Backend::Auto, each].contains(&backend) {
            continue;
        }
        let device = match Device::open(each, adapter, geometry.cells()) {
            Err(error) if backend == Backend::Auto && error.kind() == ErrorKind::Device => {
                warnings.push(format!("the GPU was not timed: {error}"));
                continue;
            }
            opened => opened?,
        };
        let budget = if each == Backend::Reference { REFERENCE_CELLS } else { MOST_CELLS };
        let count =
            (budget / geometry.samples).max(rayon::current_num_threads()).min(geometry.traces());
        let first = (geometry.traces() - count) / 2;
        let mut synthesizer = job.synthesizer(device)?;
        let (cells_per_second, readback_cells_per_second) =
            rates(&mut synthesizer, first..first + count, geometry.samples)?;
        let errors =
            traces_of(&mut synthesizer, &checked)?.into_iter().zip(&truth).map(|(trace, truth)| {
                let peak =
                    truth.iter().fold(f32::MIN_POSITIVE, |peak, value| peak.max(value.abs()));
                trace.iter().zip(truth).fold(0.0, |worst: f32, (a, b)| worst.max((a - b).abs()))
                    / peak
            });
        timings.push(Timing {
            backend: each,
            device: synthesizer.device.name(),
            method: job.plan.method_name(),
            cells_per_second,
            readback_cells_per_second,
            max_error: errors.fold(0.0, f32::max).into(),
        });
    }
    Ok(timings)
}

fn rates(
    synthesizer: &mut Synthesizer<'_>,
    traces: Range<usize>,
    samples: usize,
) -> Result<(f64, Option<f64>)> {
    let mut cells = vec![0.0; traces.len() * samples];
    let count = cells.len() as f64;
    let resident = count / best_time(|| synthesizer.fill(traces.clone(), &mut cells))?;
    if synthesizer.device.backend() != Backend::Gpu {
        return Ok((resident, None));
    }
    let read_back = best_time(|| {
        synthesizer.stream(traces.clone(), &mut |tile| {
            let first = (tile.traces.start - traces.start) * samples;
            cells[first..first + tile.samples.len()].copy_from_slice(tile.samples);
            Ok(())
        })
    })?;
    Ok((resident, Some(count / read_back)))
}

fn traces_of(synthesizer: &mut Synthesizer<'_>, traces: &[usize]) -> Result<Vec<Vec<f32>>> {
    let mut found = Vec::new();
    for &trace in traces {
        synthesizer.stream(trace..trace + 1, &mut |tile| {
            found.push(tile.samples.to_vec());
            Ok(())
        })?;
    }
    Ok(found)
}
