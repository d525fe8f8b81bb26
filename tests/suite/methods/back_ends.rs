//! The three back ends compute one section.

use crate::support::*;
use wavetrain::{Backend, ErrorKind, Renderer};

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
                assert_at_most(&what, greatest(errors), BACK_END_ERROR);
            }
        }
    }
}

#[test]
fn airy_follows_the_corners_of_many_overlapping_modes() {
    // In these traces a sample falls on a corner that a fit can pass over.
    // The tables depend on the ends of the spread, so each keeps those of its built-in scene.
    let spreads = [
        ("seabed", "[20, 66.8687, 146.5666, 482.8283, 493.1732, 547.2727, 600]"),
        ("hammer", "[5, 79.8485, 156.3043, 184.3844, 200]"),
        ("plate", "[0.2, 7.1177, 8]"),
    ];
    for (name, distances) in spreads {
        let scene = scene(name, &[("receivers.distances", distances), ("method", "airy")]);
        let reference = on(&scene, Backend::Reference);
        for backend in [Backend::Cpu, Backend::Gpu] {
            for (found, truth) in paired(on(&scene, backend).traces(), reference.traces()) {
                let what = format!("{name} at {} m on {backend:?}", found.offset.unwrap());
                Tolerance::both(BACK_END_ERROR).check(&what, found.samples, truth.samples);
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
