//! Every back end against the reference. The GPU tests fail if Vulkan or GL has no adapter.

use super::asymptotic::gpu::cells::Cells;
use super::asymptotic::gpu::upload::Uploaded;
use super::*;
use crate::base::gpu::Gpu;
use crate::base::progress::Progress;
use crate::scene::Scene;
use crate::scene::job::Job;

fn scene(name: &str, changes: &[(&str, &str)]) -> Scene {
    Scene::load(name).unwrap().with(changes).unwrap()
}

fn gpu(api: &str) -> Gpu {
    Gpu::find(Some(api)).unwrap_or_else(|error| panic!("{error}; tests/run installs the drivers"))
}

fn on(gpu: Gpu) -> Device {
    Device::Gpu { gpu, fall_back: false }
}

fn cells(mut synthesizer: Synthesizer<'_>) -> Vec<f32> {
    let mut cells = Vec::new();
    let traces = 0..synthesizer.geometry.traces();
    let mut collect = |tile: crate::data::tile::Tile<'_>| {
        cells.extend_from_slice(tile.samples);
        Ok(())
    };
    synthesizer.stream(traces, &mut collect).unwrap();
    cells
}

/// Scenes that between them reach every branch of the kernels.
fn hard_scenes() -> Vec<(&'static str, Scene)> {
    let (distances, samples, dt) = ("receivers.distances", "time.samples", "time.dt");
    vec![
        ("menke", scene("menke", &[])),
        ("benchmark", scene("benchmark", &[(distances, "[2, -2.7, 0, 4]")])),
        ("airy", scene("airy", &[(distances, "[0.3, 4, 16, 60]")])),
        ("uneven", scene("airy", &[(distances, "[4, 60, 0.5, 75, 9, 0, 1, 33, 50, 2, 90]")])),
        ("lossy", scene("airy", &[(distances, "[2, 9]"), ("medium.q", "40")])),
        ("front", scene("dense", &[(distances, "[0.01, 1, 2.5]"), (samples, "2001")])),
        (
            "anomalous",
            scene(
                "menke",
                &[("medium.c0", "1"), ("medium.c_inf", "1.4"), (dt, "0.005"), (samples, "999")],
            ),
        ),
        ("hard band", scene("airy", &[(distances, "[3, 20]"), ("source.band", "[12, 22]")])),
        ("earth", scene("earth", &[(distances, "[1000, 5000, 10000]")])),
        ("orbits", scene("orbits", &[(distances, "[100, 9000, -15000, 20001.6]")])),
        (
            "64 orbits",
            scene(
                "orbits",
                &[
                    (distances, "[7000]"),
                    ("receivers.orbits", "64"),
                    ("medium.q", ""),
                    (samples, "9000"),
                    (dt, "30"),
                ],
            ),
        ),
        (
            "one sample",
            scene("menke", &[(samples, "1"), ("time.start", "1.4"), (distances, "[2]")]),
        ),
        // Phases of 1e5 and of 3e6 radians.
        (
            "far",
            scene(
                "benchmark",
                &[(distances, "[700, 900]"), ("medium.q", ""), (dt, "0.02"), (samples, "70000")],
            ),
        ),
        (
            "farther",
            scene(
                "benchmark",
                &[
                    (distances, "[50000, 50001]"),
                    ("medium.q", ""),
                    ("time.reduction_velocity", "1"),
                ],
            ),
        ),
    ]
}

/// Compares a device with the reference in every cell, as a fraction of the trace's peak.
fn agrees_with_the_reference(method: &str, open: impl Fn(&Job<'_>) -> Vec<f32>) {
    let mut failures = Vec::new();
    for (name, scene) in hard_scenes() {
        let scene = scene.with(&[("method", method)]).unwrap();
        let job = Job::new(&scene, &Progress::default()).unwrap();
        let (truth, found) = (cells(job.synthesizer(Device::Reference).unwrap()), open(&job));
        assert_eq!(found.len() as f64, scene.geometry.cells());
        assert!(truth.iter().any(|&value| value != 0.0), "{name} is empty");
        assert!(found.iter().all(|value| value.is_finite()), "{name} is not finite");
        let samples = scene.geometry.samples;
        for (trace, (found, truth)) in found.chunks(samples).zip(truth.chunks(samples)).enumerate()
        {
            let peak = truth.iter().fold(0f32, |peak, value| peak.max(value.abs()));
            // Exactly on the front, rounding decides whether the root exists.
            let on_front = |sample: usize| {
                sample > 0
                    && truth[sample - 1] == 0.0
                    && (truth[sample] == 0.0 || found[sample] == 0.0)
                    && truth.get(sample + 1).is_some_and(|&next| next != 0.0)
            };
            let errors =
                (0..samples).filter(|&i| !on_front(i)).map(|i| ((found[i] - truth[i]).abs(), i));
            let (worst, at) = errors.fold((0.0, 0), |a, b| if b.0 > a.0 { b } else { a });
            if worst > 5e-4 * peak {
                failures.push(format!("{name}, trace {trace}, sample {at}: {:.1e}", worst / peak));
            }
        }
    }
    assert!(failures.is_empty(), "{method}: {failures:#?}");
}

#[test]
fn the_cpu_agrees_with_the_reference_at_every_simd_level() {
    let best = Level::new();
    #[cfg(target_arch = "x86_64")]
    let levels = [Some(best), best.as_avx2().map(Level::Avx2), Some(Level::baseline())];
    #[cfg(not(target_arch = "x86_64"))]
    let levels = [Some(best)];
    for level in levels.into_iter().flatten() {
        for method in ["brune", "airy", "exact"] {
            agrees_with_the_reference(method, |job| {
                cells(job.synthesizer(Device::Cpu(level)).unwrap())
            });
        }
    }
}

#[test]
fn vulkan_and_gl_agree_with_the_reference() {
    for gpu in [gpu("on Vulkan"), gpu("on Gl")] {
        for method in ["brune", "airy", "exact"] {
            agrees_with_the_reference(method, |job| {
                cells(job.synthesizer(on(gpu.clone())).unwrap())
            });
        }
    }
}

#[test]
fn the_shader_variant_for_cards_agrees_with_the_reference() {
    let gpu = gpu("on Vulkan");
    agrees_with_the_reference("airy", |job| {
        let mut synthesizer = job.synthesizer(on(gpu.clone())).unwrap();
        let Formula::Asymptotic(_, tables) = &job.plan.formulas[0] else { unreachable!() };
        let mut kernel = Cells::new(&gpu, Uploaded::new(&gpu, tables).into());
        kernel.strips = false;
        let stream = Stream::with_kernel(&gpu, Box::new(kernel));
        synthesizer.kernels = vec![Kernel::Gpu(Box::new(stream))];
        cells(synthesizer)
    });
}

#[test]
fn results_depend_on_neither_tiles_nor_threads() {
    for device in [Device::Cpu(Level::new()), on(gpu("on Vulkan"))] {
        for method in ["brune", "airy", "exact"] {
            let distances = "{ first = 0.5, last = 2.5, count = 37 }";
            let scene = scene(
                "dense",
                &[("method", method), ("receivers.distances", distances), ("time.samples", "1003")],
            );
            let render = |tile_cells: usize, threads: usize| {
                rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(
                    || {
                        let job = Job::new(&scene, &Progress::default()).unwrap();
                        cells(Synthesizer {
                            tile_cells,
                            ..job.synthesizer(device.clone()).unwrap()
                        })
                    },
                )
            };
            let whole = render(TILE_CELLS, 1);
            assert!(
                whole == render(1, 3) && whole == render(5500, 2),
                "{method} on {}",
                device.name()
            );
        }
    }
}

#[test]
fn the_cpu_takes_over_from_a_lost_device_only_when_allowed() {
    let scene = scene("benchmark", &[("receivers.distances.count", "40")]);
    let job = Job::new(&scene, &Progress::default()).unwrap();
    for fall_back in [true, false] {
        let gpu = gpu("on Vulkan");
        let device = Device::Gpu { gpu: gpu.clone(), fall_back };
        let mut synthesizer =
            Synthesizer { tile_cells: 4 * 4096, ..job.synthesizer(device).unwrap() };
        let mut found = Vec::new();
        let outcome = synthesizer.stream(0..40, &mut |tile| {
            found.extend_from_slice(tile.samples);
            if tile.traces.start == 8 {
                gpu.device.destroy();
            }
            Ok(())
        });
        if !fall_back {
            assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Device);
            continue;
        }
        outcome.unwrap();
        assert!(synthesizer.warning.unwrap().contains("the CPU computed"));
        let expected = cells(job.synthesizer(Device::Cpu(Level::new())).unwrap());
        assert_eq!(found.len(), expected.len());
        let peak = expected.iter().fold(0f32, |peak, value| peak.max(value.abs()));
        assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 5e-4 * peak));
    }
}
