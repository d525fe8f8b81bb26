//! Interpolated sections against those whose every trace is computed.

use super::layout::{ALLOWED_RESIDUAL, Smoothness};
use super::ruler::Ripple;
use super::*;
use crate::base::backend::Backend;
use crate::base::gpu::Gpu;
use crate::base::progress::Progress;
use crate::data::geometry::{Distances, Geometry};
use crate::scene::Scene;
use crate::scene::job::{Basis, Job};
use crate::scene::render::Renderer;
use crate::synth::Synthesizer;
use crate::synth::host::TraceKernel;
use crate::synth::kernel::End;

/// docs/methods.md: the most that interpolation changes a sample, over its trace's peak,
const ADDED_ERROR: f32 = 1e-4;
/// the same under `complete`, whose own rounding differs by as much from trace to trace,
const COMPLETE_ROUNDING: f32 = 3e-4;
/// and that a dense section differs from the reference.
const FROM_REFERENCE: f32 = 1e-3;

const DISTANCES: &str = "receivers.distances";
const COUNT: &str = "receivers.distances.count";
const EXACT: (&str, &str) = ("method", "exact");

type Changes = &'static [(&'static str, &'static str)];

const SCENES: [(&str, &str, Changes); 9] = [
    ("from the source", "hammer", &[EXACT, (DISTANCES, "{ first = 0, last = 60, count = 1500 }")]),
    (
        "split, radial, toward the left",
        "seabed",
        &[
            EXACT,
            (DISTANCES, "{ first = 150, last = -250, count = 1201 }"),
            ("receivers.component", "r"),
            ("time.samples", "1001"),
        ],
    ),
    ("reduced", "regional", &[EXACT, (COUNT, "900")]),
    (
        "reduced past the slowest wave",
        "regional",
        &[
            EXACT,
            ("time.reduction_velocity", "2"),
            ("time.start", "-450"),
            ("time.samples", "1100"),
        ],
    ),
    ("to the antipode", "global", &[EXACT, (COUNT, "2000"), ("receivers.orbits", "2")]),
    ("out of the window", "hammer", &[EXACT, ("time.samples", "200")]),
    (
        "complete, split and reduced",
        "refraction",
        &[
            (DISTANCES, "{ first = -10, last = 30, count = 1601 }"),
            ("receivers.component", "zr"),
            ("time.samples", "301"),
            ("time.reduction_velocity", "1000"),
        ],
    ),
    (
        "complete, at the source's depth",
        "hammer",
        &[
            ("method", "complete"),
            (DISTANCES, "{ first = 0, last = 20, count = 1001 }"),
            ("time.samples", "400"),
        ],
    ),
    (
        "a gauge across the source",
        "refraction",
        &[
            (DISTANCES, "{ first = -5, last = 20, count = 1200 }"),
            ("receivers.quantity", "strain_rate"),
            ("receivers.gauge_length", "4"),
            ("time.samples", "300"),
        ],
    ),
];

fn synthesizer<'a>(job: &'a Job<'_>, device: Device, progress: &'a Progress) -> Synthesizer<'a> {
    match &job.bases[0] {
        Basis::Complete(integral) => Synthesizer::complete(device, &integral.complete, progress),
        Basis::Modes(modes) => {
            let sum = &modes.sums[0];
            Synthesizer::new(device, &sum.wavefield, &job.scene.geometry, &sum.plan)
        }
    }
    .unwrap()
}

fn cells(synthesizer: &mut Synthesizer<'_>, receivers: Range<usize>) -> Vec<f32> {
    let mut cells = Vec::new();
    let outcome = synthesizer.stream(receivers, &mut |tile| {
        cells.extend_from_slice(tile.samples);
        Ok(())
    });
    outcome.unwrap();
    cells
}

/// The greatest difference of any trace over its own peak. A silent one must be matched exactly.
fn worst_error(found: &[f32], truth: &[f32], samples: usize) -> f32 {
    assert_eq!(found.len(), truth.len());
    let error = |(found, truth): (&[f32], &[f32])| {
        let peak = truth.iter().map(|value| value.abs()).fold(f32::MIN_POSITIVE, f32::max);
        found.iter().zip(truth).map(|(a, b)| (a - b).abs() / peak).fold(0.0, f32::max)
    };
    found.chunks(samples).zip(truth.chunks(samples)).map(error).fold(0.0, f32::max)
}

fn devices() -> [Device; 3] {
    let gpu = |api| Device::Gpu { gpu: Gpu::find(Some(api)).unwrap(), fall_back: false };
    [Device::cpu(), gpu("on Vulkan"), gpu("on Gl")]
}

#[test]
fn every_trace_is_as_the_kernel_would_compute_it_and_shards_join_bit_for_bit() {
    let progress = Progress::default();
    let devices = devices();
    for (name, preset, changes) in SCENES {
        let scene = Scene::load_with(preset, changes).unwrap();
        let job = Job::new(&scene, &progress).unwrap();
        let count = scene.geometry.traces();
        for device in &devices {
            let mut dense = synthesizer(&job, device.clone(), &progress);
            let found = cells(&mut dense, 0..count);

            let mut joined = Vec::new();
            for ends in [0, 1, count / 7, count / 2, count / 2 + 2, count].windows(2) {
                dense.interpolator.as_mut().expect(name).forget();
                joined.extend(cells(&mut dense, ends[0]..ends[1]));
            }
            assert!(joined == found, "{name} on {}", device.name());

            dense.interpolator = None;
            let truth = cells(&mut dense, 0..count);
            let error = worst_error(&found, &truth, scene.geometry.samples);
            println!("{name} on {}: {error:.1e}", device.name());
            let limit = if scene.is_complete() { COMPLETE_ROUNDING } else { ADDED_ERROR };
            assert!(error > 0.0 && error < limit, "{name} on {}: {error:e}", device.name());
        }
    }
}

#[test]
fn dense_sections_match_the_reference() {
    /// The receivers that are compared, in thousandths of the way along the spread.
    const PLACES: [usize; 9] = [0, 1, 7, 30, 249, 252, 600, 997, 1000];

    // Where the window misses the waves, the integral's own error is all that a trace holds.
    let heard_throughout = |(name, ..): &(&str, _, _)| *name != "out of the window";
    for (name, preset, changes) in SCENES.into_iter().filter(heard_throughout) {
        let scene = Scene::load_with(preset, changes).unwrap();
        let geometry = &scene.geometry;
        let receivers = PLACES.map(|place| place * (geometry.traces() - 1) / 1000);
        let mut sparse = scene.clone();
        sparse.geometry = geometry.with_distances(&receivers.map(|at| geometry.distances.get(at)));
        let (truth, _) = Renderer::new(Backend::Reference).render(&sparse).unwrap();

        let width = geometry.samples * scene.traces_per_receiver();
        for backend in [Backend::Cpu, Backend::Gpu] {
            let (dense, _) = Renderer::new(backend).render(&scene).unwrap();
            let found = receivers.map(|at| &dense.samples()[at * width..][..width]).concat();
            let error = worst_error(&found, truth.samples(), geometry.samples);
            println!("{name} on {backend:?}: {error:.1e}");
            assert!(error < FROM_REFERENCE, "{name} on {backend:?}: {error:e}");
        }
    }
}

/// A wave of 1 rad/m, with a kink and a jump that the lattice is not told of.
struct Flawed;

impl TraceKernel for Flawed {
    fn fill(&self, geometry: &Geometry, traces: Range<usize>, cells: &mut [f32]) {
        for (trace, samples) in traces.zip(cells.chunks_mut(geometry.samples)) {
            let distance = geometry.distances.get(trace);
            let size = 1.0 + 0.1 * (distance - 30.0).abs() + f64::from(distance > 70.0) * 0.02;
            for (sample, cell) in samples.iter_mut().enumerate() {
                *cell = (size * (0.3 * sample as f64 - distance).cos()) as f32;
            }
        }
    }
}

#[test]
fn rough_stencils_are_not_used_whatever_the_ring_holds() {
    let rising: Vec<f64> = (0..3000).map(|at| 0.5 + f64::from(at).powf(1.3) / 300.0).collect();
    let falling: Vec<f64> = rising.iter().rev().copied().collect();
    for list in [rising, falling] {
        let distances = Distances::Listed(list.into());
        let rows =
            Geometry { distances, dt: 1.0, samples: 37, start: 0.0, reduction_slowness: 0.0 };
        let all = 0..rows.traces();
        let mut truth = vec![0.0; all.len() * rows.samples];
        Flawed.fill(&rows, all.clone(), &mut truth);

        let ripples = [Ripple { wavenumber: 1.0, size: 1.0 }].into_iter();
        let bounds = [0.0, f64::INFINITY];
        let smoothness = || Smoothness { ripples, bounds, allowed: ALLOWED_RESIDUAL };
        let lattice = Lattice::new(&rows, smoothness).unwrap();
        for device in devices() {
            let serve = |capacity: usize| {
                let shape = [rows.samples; 2];
                let mut interpolator =
                    Interpolator::holding(&device, lattice.clone(), shape, capacity);
                let mut found = Vec::new();
                let end = End::Tiles(&mut |tile| {
                    found.extend_from_slice(tile.samples);
                    Ok(())
                });
                let mut outlet = Outlet { rows: &rows, tile_cells: 5000, end };
                let mut direct = Kernel::Host(Box::new(Flawed));
                interpolator
                    .as_mut()
                    .unwrap()
                    .serve(&mut direct, all.clone(), &mut outlet)
                    .unwrap();
                found
            };
            let found = serve(lattice.knots());
            let error = worst_error(&found, &truth, rows.samples);
            assert!(error > 0.0 && error < ADDED_ERROR, "{error:e}");
            assert!(serve(2 * TAPS + 1) == found);
        }
    }
}

#[test]
fn sparse_and_unordered_receivers_have_no_lattice() {
    let progress = Progress::default();
    let shuffled: Vec<usize> = (0..2000).map(|at| 100 + at * 7 % 2000).collect();
    for change in [(COUNT, "100".into()), (DISTANCES, format!("{shuffled:?}"))] {
        let scene = Scene::load_with("regional", &[EXACT, (change.0, &change.1)]).unwrap();
        let job = Job::new(&scene, &progress).unwrap();
        assert!(synthesizer(&job, Device::cpu(), &progress).interpolator.is_none());
    }
}
