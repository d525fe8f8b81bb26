//! Every back end against the reference. The GPU tests fail if Vulkan or GL has no adapter.

use super::asymptotic::gpu::cells::Cells;
use super::asymptotic::gpu::upload::Uploaded;
use super::asymptotic::pieces::pieces;
use super::*;
use crate::base::gpu::Gpu;
use crate::base::progress::Progress;
use crate::data::tile::Tile;
use crate::scene::Scene;
use crate::scene::job::{Basis, Job};
use crate::scene::modal::Sum;
use fearless_simd::Level;

/// What docs/methods.md claims: in any cell, a back end is under this fraction of the trace's peak
/// from the reference,
const AGREEMENT: f32 = 5e-4;
/// at phases up to this many radians.
const GREATEST_PHASE: f64 = 3e6;
/// Two slownesses that differ by less than this fraction are equal but for rounding.
const SAME_SLOWNESS: f64 = 1e-12;

const METHODS: [&str; 3] = ["brune", "airy", "exact"];
const DISTANCES: &str = "receivers.distances";
const SAMPLES: &str = "time.samples";
const DT: &str = "time.dt";
const Q: &str = "medium.q";

type Changes = &'static [(&'static str, &'static str)];

/// Scenes that between them reach every branch of the kernels: a name, a preset and its changes.
const HARD_SCENES: [(&str, &str, Changes); 14] = [
    ("menke", "menke", &[]),
    ("benchmark", "benchmark", &[(DISTANCES, "[2, -2.7, 0, 4]")]),
    ("airy", "airy", &[(DISTANCES, "[0.3, 4, 16, 60]")]),
    ("uneven", "airy", &[(DISTANCES, "[4, 60, 0.5, 75, 9, 0, 1, 33, 50, 2, 90]")]),
    ("lossy", "airy", &[(DISTANCES, "[2, 9]"), (Q, "40")]),
    ("front", "dense", &[(DISTANCES, "[0.01, 1, 2.5]"), (SAMPLES, "2001")]),
    (
        "anomalous",
        "menke",
        &[("medium.c0", "1"), ("medium.c_inf", "1.4"), (DT, "0.005"), (SAMPLES, "999")],
    ),
    ("hard band", "airy", &[(DISTANCES, "[3, 20]"), ("source.band", "[12, 22]")]),
    ("earth", "earth", &[(DISTANCES, "[1000, 5000, 10000]")]),
    ("orbits", "orbits", &[(DISTANCES, "[100, 9000, -15000, 20001.6]")]),
    (
        "64 orbits",
        "orbits",
        &[
            (DISTANCES, "[7000]"),
            ("receivers.orbits", "64"),
            (Q, ""),
            (SAMPLES, "9000"),
            (DT, "30"),
        ],
    ),
    ("one sample", "menke", &[(SAMPLES, "1"), ("time.start", "1.4"), (DISTANCES, "[2]")]),
    ("far", "benchmark", &[(DISTANCES, "[700, 900]"), (Q, ""), (DT, "0.02"), (SAMPLES, "70000")]),
    (
        "farther",
        "benchmark",
        &[(DISTANCES, "[50000, 50001]"), (Q, ""), ("time.reduction_velocity", "1")],
    ),
];

fn scene(preset: &str, changes: &[(&str, &str)]) -> Scene {
    Scene::load(preset).unwrap().with(changes).unwrap()
}

fn job(scene: &Scene) -> Job<'_> {
    Job::new(scene, &Progress::default()).unwrap()
}

fn first_sum<'a>(job: &'a Job<'_>) -> &'a Sum {
    let Basis::Modes(modes) = &job.bases[0] else { panic!("not a sum of modes") };
    &modes.sums[0]
}

/// That of a scene of one direction.
fn synthesizer<'a>(job: &'a Job<'_>, device: Device) -> Synthesizer<'a> {
    let sum = first_sum(job);
    Synthesizer::new(device, &sum.wavefield, &job.scene.geometry, &sum.plan).unwrap()
}

fn gpu(api: &str) -> Gpu {
    Gpu::find(Some(api)).unwrap_or_else(|error| panic!("{error}; tests/run installs the drivers"))
}

fn on(gpu: Gpu) -> Device {
    Device::Gpu { gpu, fall_back: false }
}

/// The whole section, which must be finite and not silent.
fn cells(mut synthesizer: Synthesizer<'_>) -> Vec<f32> {
    let geometry = synthesizer.rows.clone();
    let mut cells = Vec::new();
    let mut collect = |tile: Tile<'_>| {
        cells.extend_from_slice(tile.samples);
        Ok(())
    };
    synthesizer.stream(0..geometry.traces(), &mut collect).unwrap();

    assert_eq!(cells.len(), geometry.traces() * geometry.samples);
    assert!(cells.iter().all(|value| value.is_finite()), "the section is not finite");
    assert!(cells.iter().any(|&value| value != 0.0), "the section is silent");
    cells
}

fn cells_on(device: Device, job: &Job<'_>) -> Vec<f32> {
    cells(synthesizer(job, device))
}

/// Each sample's error as a fraction of the true trace's peak. Silence must be matched exactly.
fn errors(found: &[f32], truth: &[f32]) -> Vec<f32> {
    assert_eq!(found.len(), truth.len());
    assert!(!truth.is_empty());
    assert!(found.iter().chain(truth).all(|value| value.is_finite()));

    let peak = truth.iter().map(|value| value.abs()).fold(0.0, f32::max);
    let error = |(found, truth): (&f32, &f32)| {
        if found == truth { 0.0 } else { (found - truth).abs() / peak }
    };
    found.iter().zip(truth).map(error).collect()
}

/// Whether a cell lies on the very end of a root. Brune's formula jumps there, and rounding decides
/// on which side the cell falls.
fn is_on_a_jump(job: &Job<'_>, trace: usize, sample: usize) -> bool {
    let geometry = &job.scene.geometry;
    let ends = first_sum(job).wavefield.waves.iter().flat_map(pieces).flat_map(|piece| piece.ends);
    let jumps: Vec<f64> = ends.map(|end| end.slowness).collect();

    first_sum(job).wavefield.paths(geometry, geometry.distances.get(trace)).any(|path| {
        let slowness = (path.start + sample as f64 * geometry.dt) / path.length;
        jumps.iter().any(|jump| (slowness / jump - 1.0).abs() < SAME_SLOWNESS)
    })
}

/// One line for each trace of a section that is not within [`AGREEMENT`] of the reference.
fn disagreements(name: &str, job: &Job<'_>, found: &[f32]) -> Vec<String> {
    let truth = cells_on(Device::Reference, job);
    assert_eq!(found.len(), truth.len(), "{name}");
    let method = job.method_name();
    let samples = job.scene.geometry.samples;

    let mut faults = Vec::new();
    for (trace, (found, truth)) in found.chunks(samples).zip(truth.chunks(samples)).enumerate() {
        let is_excused = |sample| method == "brune" && is_on_a_jump(job, trace, sample);
        let mut errors = errors(found, truth).into_iter().enumerate();
        let fault = errors.find(|&(sample, error)| error >= AGREEMENT && !is_excused(sample));
        if let Some((sample, error)) = fault {
            faults.push(format!("{name} by {method}, trace {trace}, sample {sample}: {error:.1e}"));
        }
    }
    faults
}

fn assert_agrees_with_the_reference(method: &str, render: impl Fn(&Job<'_>) -> Vec<f32>) {
    let mut faults = Vec::new();
    for (name, preset, changes) in HARD_SCENES {
        let scene = scene(preset, changes).with(&[("method", method)]).unwrap();
        let job = job(&scene);
        assert_eq!(job.method_name(), method, "{name}");
        faults.extend(disagreements(name, &job, &render(&job)));
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn the_comparison_refuses_what_it_cannot_measure() {
    let panics =
        |found: &[f32], truth: &[f32]| std::panic::catch_unwind(|| errors(found, truth)).is_err();
    assert!(panics(&[1.0, f32::NAN], &[1.0, 1.0]));
    assert!(panics(&[1.0, 1.0], &[1.0, f32::NAN]));
    assert!(panics(&[1.0], &[1.0, 1.0]));
    assert!(panics(&[], &[]));
    assert_eq!(errors(&[0.0, 1e-30], &[0.0, 0.0]), [0.0, f32::INFINITY]);
}

#[test]
fn the_hard_scenes_reach_the_greatest_phase_that_the_manual_claims() {
    let [.., (_, preset, changes)] = HARD_SCENES;
    let scene = scene(preset, changes);
    let distance = scene.geometry.distances.get(0);

    let strong = first_sum(&job(&scene)).wavefield.strong_waves(0.1);
    assert!(strong.iter().any(|(_, wavenumber)| wavenumber.k * distance > GREATEST_PHASE));
}

#[test]
fn the_cpu_agrees_with_the_reference_at_every_simd_level() {
    let best = Level::new();
    #[cfg(target_arch = "x86_64")]
    let levels = [Some(best), best.as_avx2().map(Level::Avx2), Some(Level::baseline())];
    #[cfg(not(target_arch = "x86_64"))]
    let levels = [Some(best)];

    for level in levels.into_iter().flatten() {
        for method in METHODS {
            assert_agrees_with_the_reference(method, |job| cells_on(Device::Cpu(level), job));
        }
    }
}

#[test]
fn vulkan_and_gl_agree_with_the_reference() {
    for gpu in [gpu("on Vulkan"), gpu("on Gl")] {
        for method in METHODS {
            assert_agrees_with_the_reference(method, |job| cells_on(on(gpu.clone()), job));
        }
    }
}

#[test]
fn the_shader_variant_for_cards_agrees_with_the_reference() {
    let gpu = gpu("on Vulkan");
    assert_agrees_with_the_reference("airy", |job| {
        let Formula::Asymptotic(_, tables) = &first_sum(job).plan.formulas[0] else {
            unreachable!()
        };
        let mut kernel = Cells::new(&gpu, Uploaded::new(&gpu, tables).into());
        kernel.strips = false;
        let stream = Stream::with_kernel(&gpu, Box::new(kernel));

        let mut synthesizer = synthesizer(job, on(gpu.clone()));
        synthesizer.kernels = vec![Kernel::Gpu(Box::new(stream))];
        cells(synthesizer)
    });
}

/// These have cut-offs, turning points and many modes, where nodes are hardest to place.
#[test]
fn exact_agrees_with_the_reference_on_the_modes_of_every_medium() {
    let changes = [("method", "exact"), ("receivers.distances.count", "3")];
    let mut faults = Vec::new();
    for preset in ["hammer", "regional", "seabed", "global", "plate", "interface", "borehole"] {
        let scene = scene(preset, &changes);
        let job = job(&scene);
        faults.extend(disagreements(preset, &job, &cells_on(Device::Cpu(Level::new()), &job)));
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn a_fault_in_the_nodes_does_not_reach_the_reference() {
    let scene = scene("menke", &[("method", "exact")]);
    let mut job = job(&scene);
    let Formula::Exact(nodes) = &first_sum(&job).plan.formulas[0] else { unreachable!() };
    let mut nodes = nodes.to_vec();
    nodes.remove(nodes.len() / 4);
    let Basis::Modes(modes) = &mut job.bases[0] else { unreachable!() };
    modes.sums[0].plan = Plan::only(Formula::Exact(nodes.into()), None);

    let found = cells_on(Device::Cpu(Level::new()), &job);
    assert!(!disagreements("menke", &job, &found).is_empty());
}

#[test]
fn results_depend_on_neither_tiles_nor_threads() {
    let render = |scene: &Scene, device: &Device, tile_cells: usize, threads: usize| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            let job = job(scene);
            cells(Synthesizer { tile_cells, ..synthesizer(&job, device.clone()) })
        })
    };
    let distances = "{ first = 0.5, last = 2.5, count = 37 }";

    for device in [Device::Cpu(Level::new()), on(gpu("on Vulkan")), Device::Reference] {
        for method in METHODS {
            let changes = [("method", method), (DISTANCES, distances), (SAMPLES, "1003")];
            let scene = scene("dense", &changes);
            let whole = render(&scene, &device, TILE_CELLS, 1);
            assert!(whole == render(&scene, &device, 1, 3), "{method} on {}", device.name());
            assert!(whole == render(&scene, &device, 5500, 2), "{method} on {}", device.name());
        }
    }
}

/// Streams a section in tiles of four traces, and destroys the device after the third.
/// Returns the cells, and the synthesizer's warning.
fn lose_the_device(job: &Job<'_>, fall_back: bool) -> Result<(Vec<f32>, Option<String>)> {
    const TILE_TRACES: usize = 4;
    let geometry = &job.scene.geometry;
    let gpu = gpu("on Vulkan");
    let mut synthesizer = synthesizer(job, Device::Gpu { gpu: gpu.clone(), fall_back });
    synthesizer.tile_cells = TILE_TRACES * geometry.samples;

    let mut cells = Vec::new();
    for traces in [0..3 * TILE_TRACES, 3 * TILE_TRACES..geometry.traces()] {
        synthesizer.stream(traces, &mut |tile| {
            cells.extend_from_slice(tile.samples);
            Ok(())
        })?;
        // wgpu forbids this while a tile is on loan.
        gpu.device.destroy();
    }
    Ok((cells, synthesizer.warning))
}

#[test]
fn the_cpu_takes_over_from_a_lost_device_only_when_allowed() {
    let scene = scene("benchmark", &[("receivers.distances.count", "40")]);
    let job = job(&scene);

    let (found, warning) = lose_the_device(&job, true).unwrap();
    assert!(warning.unwrap().contains("the CPU computed"));
    let faults = disagreements("benchmark", &job, &found);
    assert!(faults.is_empty(), "{faults:#?}");

    assert_eq!(lose_the_device(&job, false).unwrap_err().kind(), ErrorKind::Device);
}
