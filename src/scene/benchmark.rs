//! Times the back ends on one scene, and measures each against the reference.

use super::Scene;
use super::job::{Basis, Job};
use super::render::Renderer;
use crate::base::backend::{Backend, Device};
use crate::base::error::{ErrorKind, Result};
use crate::base::numeric::{extent, linspace};
use crate::data::geometry::Distances;
use crate::synth::mixer::Mixer;
use rayon::prelude::*;
use std::f64::consts::PI;
use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

/// A larger section is timed on this many cells from its middle.
const MOST_CELLS: usize = 1 << 26;
/// The same for the reference, which is some hundred times slower.
const REFERENCE_CELLS: usize = 1 << 18;
/// The traces that are compared with the reference.
const CHECKED_TRACES: usize = 9;
/// Runs repeat for this long, and the fastest counts. s.
const PATIENCE: f64 = 0.6;
/// A run that takes longer than this is timed only once. s.
const LONG_RUN: f64 = 5.0;
/// A run counts as taking at least the clock's resolution, so that a rate is finite. s.
const SHORTEST_RUN: f64 = 1e-9;
/// Each thread fills memory in this many parts, as it computes a tile.
const PARTS_PER_THREAD: usize = 8;
/// The traces, and the samples, of each step of a sweep.
const SWEEP: [usize; 4] = [128, 512, 2048, 8192];

/// What [`Renderer::benchmark`] measures on one section.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Benchmark {
    /// The section's traces.
    pub traces: usize,
    /// The samples in each.
    pub samples: usize,
    /// One for each back end.
    pub timings: Vec<Timing>,
    /// How fast all threads fill memory with a constant: the limit for the CPU.
    pub memory_fill_cells_per_second: f64,
    /// Why a back end was not timed.
    pub warnings: Vec<String>,
}

/// One back end's part of a [`Benchmark`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Timing {
    /// Never [`Backend::Auto`].
    pub backend: Backend,
    /// The adapter, or the instruction set and the threads.
    pub device: String,
    /// The method that ran.
    pub method: String,
    /// Synthesis into the device's own memory, warm.
    pub cells_per_second: f64,
    /// For a GPU, the same with every tile copied into the host's memory.
    pub readback_cells_per_second: Option<f64>,
    /// The greatest difference from the reference, over the peak at its receiver.
    pub max_error: f64,
}

impl Renderer {
    /// Times this renderer's back end on a scene, which takes a second or two. With
    /// [`Backend::Auto`] it times all of them, less a GPU that is not there.
    ///
    /// ```
    /// use wavetrain::{Backend, Renderer, Scene};
    ///
    /// let found = Renderer::new(Backend::Cpu).benchmark(&Scene::load("menke")?)?;
    /// println!("{:.1e} cells/s", found.timings[0].cells_per_second);
    /// assert!(found.timings[0].max_error < 1e-3);
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Self::render`].
    pub fn benchmark(&self, scene: &Scene) -> Result<Benchmark> {
        let job = Job::new(scene, &self.progress)?;
        let geometry = &scene.geometry;
        let checked = checked_traces(geometry.traces());
        let truth = true_traces(&job, &checked)?;

        let is_all = self.backend == Backend::Auto;
        let mut timings = Vec::new();
        let mut warnings = Vec::new();
        for backend in [Backend::Gpu, Backend::Cpu, Backend::Reference] {
            if !is_all && backend != self.backend {
                continue;
            }
            self.progress.check()?;
            match Device::open(backend, self.adapter.as_deref()) {
                Err(error) if is_all && error.kind() == ErrorKind::Device => {
                    warnings.push(format!("the GPU was not timed: {error}"));
                }
                opened => timings.push(time(&job, &opened?, &checked, &truth)?),
            }
        }
        Ok(Benchmark {
            traces: geometry.traces() * scene.traces_per_receiver(),
            samples: geometry.samples,
            timings,
            memory_fill_cells_per_second: memory_fill_rate(geometry.cells())?,
            warnings,
        })
    }

    /// [`Self::benchmark`] at four sizes over the scene's span of distances, from 16 thousand to
    /// 67 million cells.
    ///
    /// # Errors
    /// As for [`Self::render`].
    pub fn benchmark_sweep(&self, scene: &Scene) -> Result<Vec<Benchmark>> {
        SWEEP.into_iter().map(|side| self.benchmark(&resized(scene, side))).collect()
    }
}

/// The scene with `side` traces in a line, and as many samples if that does not undersample it.
fn resized(scene: &Scene, side: usize) -> Scene {
    let highest = scene.source.band.high;
    let mut scene = Scene { stations: Arc::default(), courses: Arc::default(), ..scene.clone() };
    let geometry = &mut scene.geometry;
    let (first, last) = extent(geometry.distances.extremes());
    let fewest_samples = (geometry.duration() * highest / PI) as usize + 1;
    let samples = side.max(fewest_samples);

    geometry.distances = Distances::Even { first, last, count: (side * side / samples).max(1) };
    geometry.dt *= geometry.samples as f64 / samples as f64;
    geometry.dt = geometry.dt.min(PI / highest);
    geometry.samples = samples;
    scene
}

fn checked_traces(count: usize) -> Vec<usize> {
    let spread = linspace(0.0, (count - 1) as f64, CHECKED_TRACES);
    let mut checked: Vec<usize> = spread.map(|trace| trace as usize).collect();
    checked.dedup();
    checked
}

/// `truth` holds the reference's samples at the `checked` receivers.
fn time(job: &Job<'_>, device: &Device, checked: &[usize], truth: &[Vec<f32>]) -> Result<Timing> {
    let geometry = &job.scene.geometry;
    let backend = device.backend();
    let budget = if backend == Backend::Reference { REFERENCE_CELLS } else { MOST_CELLS };
    let receiver_cells = geometry.samples * job.scene.traces_per_receiver();
    let count = (budget / receiver_cells).max(rayon::current_num_threads());
    let count = count.min(geometry.traces());
    let first = (geometry.traces() - count) / 2;

    let mut synthesizer = job.synthesizer(device)?;
    let (cells_per_second, readback_cells_per_second) =
        rates(&mut synthesizer, first..first + count, receiver_cells)?;
    let is_truth = backend == Backend::Reference;
    let found = if is_truth { truth.into() } else { traces_of(&mut synthesizer, checked)? };
    let errors = found.iter().zip(truth).map(|(found, truth)| error_over_peak(found, truth));
    Ok(Timing {
        backend,
        device: synthesizer.device().name(),
        method: job.method_name(),
        cells_per_second,
        readback_cells_per_second,
        max_error: errors.fold(0.0, f32::max).into(),
    })
}

/// Both traces are finite, since a synthesizer emits nothing else.
fn error_over_peak(found: &[f32], truth: &[f32]) -> f32 {
    let peak = truth.iter().map(|value| value.abs()).fold(f32::MIN_POSITIVE, f32::max);
    let errors = found.iter().zip(truth).map(|(found, truth)| (found - truth).abs());
    errors.fold(0.0, f32::max) / peak
}

/// The shortest time that `run` takes, once it has warmed up. A long one needs no warming.
///
/// # Errors
/// If `run` fails.
pub fn best_time(mut run: impl FnMut() -> Result<()>) -> Result<f64> {
    let began = Instant::now();
    run()?;
    let cold = began.elapsed().as_secs_f64();
    if cold > LONG_RUN {
        return Ok(cold);
    }

    let began = Instant::now();
    let mut best = f64::INFINITY;
    while began.elapsed().as_secs_f64() < PATIENCE {
        let start = Instant::now();
        run()?;
        best = best.min(start.elapsed().as_secs_f64());
    }
    Ok(best.max(SHORTEST_RUN))
}

fn memory_fill_rate(cells: f64) -> Result<f64> {
    // Not zero, which the system fills by a path of its own.
    const FILLING: f32 = 1.5;
    let mut buffer = vec![0f32; (cells as usize).min(MOST_CELLS)];
    let share = buffer.len().div_ceil(PARTS_PER_THREAD * rayon::current_num_threads());
    let seconds = best_time(|| {
        buffer.par_chunks_mut(share).for_each(|part| std::hint::black_box(part).fill(FILLING));
        Ok(())
    })?;
    Ok(buffer.len() as f64 / seconds)
}

/// The cells a second into the device's own memory, and for a GPU into the host's.
///
/// # Errors
/// If the GPU fails.
pub fn rates(
    synthesizer: &mut Mixer<'_>,
    receivers: Range<usize>,
    receiver_cells: usize,
) -> Result<(f64, Option<f64>)> {
    let mut cells = vec![0.0; receivers.len() * receiver_cells];
    let count = cells.len() as f64;
    let resident = count / best_time(|| synthesizer.fill(receivers.clone(), &mut cells))?;
    if synthesizer.device().backend() != Backend::Gpu {
        return Ok((resident, None));
    }
    let read_back = best_time(|| {
        let mut done = 0;
        synthesizer.stream(receivers.clone(), &mut |tile| {
            cells[done..][..tile.samples.len()].copy_from_slice(tile.samples);
            done += tile.samples.len();
            Ok(())
        })
    })?;
    Ok((resident, Some(count / read_back)))
}

/// The reference's traces at these receivers.
fn true_traces(job: &Job<'_>, receivers: &[usize]) -> Result<Vec<Vec<f32>>> {
    let ([Basis::Complete(integral)], []) = (&job.bases[..], &job.scene.courses[..]) else {
        return traces_of(&mut job.synthesizer(&Device::Reference)?, receivers);
    };
    // Its cost is mostly the response, so it takes them all at once.
    let geometry = &job.scene.geometry;
    let distances: Vec<f64> =
        receivers.iter().map(|&index| geometry.distances.get(index)).collect();
    let cells = integral.complete.reference_traces(&distances)?;
    Ok(cells.chunks(cells.len() / receivers.len()).map(Vec::from).collect())
}

/// Each receiver's traces, end to end.
fn traces_of(synthesizer: &mut Mixer<'_>, receivers: &[usize]) -> Result<Vec<Vec<f32>>> {
    let mut found = Vec::new();
    for &receiver in receivers {
        synthesizer.stream(receiver..receiver + 1, &mut |tile| {
            found.push(tile.samples.to_vec());
            Ok(())
        })?;
    }
    Ok(found)
}
