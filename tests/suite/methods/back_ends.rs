//! The three back ends compute one section.

use crate::support::*;
use wavetrain::{Backend, ErrorKind, Renderer};

/// Documented: `airy` on the worst traces known, where many modes overlap.
const WORST_ON_CPU: Tolerance = Tolerance { l2: 1e-3, worst: 7.2e-3 };
const WORST_ON_GPU: Tolerance = Tolerance { l2: 1e-3, worst: 1.7e-3 };
/// Documented: `airy` on the CPU, in the first, middle and last traces of a built-in scene.
const AIRY_ON_CPU: f64 = 8e-4;

#[test]
fn every_medium_renders_by_every_method_on_every_back_end() {
    for name in ["hammer", "regional", "seabed", "global", "plate", "interface", "borehole"] {
        for method in ["brune", "airy", "exact"] {
            let scene = scene(name, &[("receivers.distances.count", "3"), ("method", method)]);
            let reference = on(&scene, Backend::Reference);

            for backend in [Backend::Cpu, Backend::Gpu] {
                let gather = on(&scene, backend);
                let errors = paired(gather.traces(), reference.traces())
                    .into_iter()
                    .map(|(found, truth)| worst_error(found.samples, truth.samples));
                let what = format!("{name} by {method} on {backend:?}");
                let is_cpu_airy = backend == Backend::Cpu && method == "airy";
                let limit = if is_cpu_airy { AIRY_ON_CPU } else { BACK_END_ERROR };
                assert_at_most(&what, greatest(errors), limit);
            }
        }
    }
}

#[test]
fn airy_is_as_near_the_reference_as_documented_on_the_worst_traces_known() {
    // The tables depend on the ends of the spread, so each keeps those of its built-in scene.
    let spreads = [
        ("seabed", "[20, 493.1732, 547.2727, 600]"),
        ("hammer", "[5, 184.3844, 200]"),
        ("plate", "[0.2, 7.1177, 8]"),
    ];
    for (name, distances) in spreads {
        let scene = scene(name, &[("receivers.distances", distances), ("method", "airy")]);
        let reference = on(&scene, Backend::Reference);
        for (backend, tolerance) in [(Backend::Cpu, WORST_ON_CPU), (Backend::Gpu, WORST_ON_GPU)] {
            for (found, truth) in paired(on(&scene, backend).traces(), reference.traces()) {
                let what = format!("{name} at {} m on {backend:?}", found.offset.unwrap());
                tolerance.check(&what, found.samples, truth.samples);
            }
        }
    }
}

#[test]
fn amplitudes_that_overflow_float32_are_refused_and_nothing_is_written() {
    // The greatest moment allowed, at 100 kHz, felt as acceleration a nanometre away.
    let violent = [
        ("medium.layers", "[[0, 400, 200, 1800]]"),
        ("source.moment_tensor", "[1e26, 0, 0, 0, 0, 0]"),
        ("source.frequency", "1e5"),
        ("receivers.quantity", "acceleration"),
        ("receivers.distances", "[1e-9]"),
        ("time.dt", "1e-6"),
        ("time.samples", "200"),
    ];
    let scene = scene("hammer", &violent);
    let desk = Desk::new();
    for backend in BACKENDS {
        let renderer = Renderer::new(backend);
        let in_memory = renderer.render(&scene).unwrap_err();
        let to_file = renderer.write(&scene, &[desk.path("a.npy")]).unwrap_err();
        for error in [in_memory, to_file] {
            assert_eq!(error.kind(), ErrorKind::Input);
            assert_mentions(&error.to_string(), &["overflow float32"]);
        }
        assert!(desk.files().is_empty());
    }
}
