//! `brune` and `airy`: how far they are from the truth, and what they say of that.

use crate::support::*;
use std::ops::RangeInclusive;
use wavetrain::{Backend, Scene};

/// Documented: `menke` against Menke's script, which takes the nearest node of a table for a root.
const SCRIPT: Tolerance = Tolerance { l2: 0.058, worst: 0.08 };
/// Documented: `airy` through the Airy phase, by distance in km.
const AIRY_PHASE: [(u32, Tolerance); 2] =
    [(4, Tolerance { l2: 0.0079, worst: 0.0051 }), (16, Tolerance { l2: 0.0024, worst: 0.002 })];
/// Documented: `airy` at band edges, fronts and several extrema,
const AIRY_ELSEWHERE: Tolerance = Tolerance { l2: 0.008, worst: 0.018 };
/// and the misfit of `brune` there.
const BRUNE_ELSEWHERE: RangeInclusive<f64> = 0.16..=0.34;
/// How far a reported misfit may be from the true one: the last digit that the program prints.
const REPORT_ERROR: f64 = 1e-4;

#[test]
fn menke_matches_the_script_of_the_note() {
    let script = columns(&std::fs::read_to_string(data("menke_script.csv")).unwrap());
    for backend in BACKENDS {
        let (gather, report) = render(&scene("menke", &[]), backend);
        assert_eq!(report.method, "brune");
        for (trace, truth) in paired(gather.traces(), &script[1..5]) {
            SCRIPT.check(&format!("{:?} m on {backend:?}", trace.offset), trace.samples, truth);
        }
    }
}

#[test]
fn airy_is_accurate_across_the_airy_phase_and_brune_says_that_it_is_not() {
    for (distance, tolerance) in AIRY_PHASE {
        let whole_train = [
            ("receivers.distances", &*format!("[{distance}]")),
            ("time.reduction_velocity", ""),
            ("time.start", "0"),
            ("time.samples", "7000"),
        ];
        let scene = scene("airy", &whole_train);
        let exact = by(&scene, "exact");

        for backend in BACKENDS {
            let (airy, report) = render(&scene, backend);
            let what = format!("airy at {distance} km on {backend:?}");
            tolerance.check(&what, airy.samples(), exact.samples());
            assert!(report.warnings.is_empty(), "{:?}", report.warnings);

            let slip = report.misfit.unwrap() - misfit(airy.samples(), exact.samples());
            assert_at_most("its report", slip.abs(), REPORT_ERROR);
        }

        let (brune, report) = render(&scene.with(&[("method", "brune")]).unwrap(), Backend::Cpu);
        let slip = report.misfit.unwrap() - misfit(brune.samples(), exact.samples());
        assert_at_most("brune's report", slip.abs(), REPORT_ERROR);
        assert_mentions(&report.warnings[0], &["use method = \"auto\""]);
    }
}

/// Single far traces, each with a feature that defeats plain stationary phase.
fn awkward_scenes() -> [(&'static str, Scene); 5] {
    let far = [
        ("medium.q", ""),
        ("receivers.distances", "[100]"),
        ("time.reduction_velocity", ""),
        ("time.start", "0"),
        ("time.dt", "0.015"),
        ("time.samples", "11000"),
    ];
    let menke = |changes: &[(&str, &str)]| scene("airy", &far).with(changes).unwrap();
    let front = menke(&[("source.frequency", "0"), ("source.width", "5")]);
    let earth = [
        ("medium.q", ""),
        ("receivers.earth", "flat"),
        ("receivers.distances", "[200000]"),
        ("time.samples", "30000"),
    ];
    [
        ("edges", menke(&[("source.band", "[9, 14]")])),
        ("edges with k″ < 0", menke(&[("source.band", "[20, 24]")])),
        ("anomalous front", front.with(&[("medium.c0", "0.7")]).unwrap()),
        ("front", front),
        ("extrema", scene("earth", &earth)),
    ]
}

#[test]
fn airy_converges_at_band_edges_at_the_front_and_between_extrema() {
    for (name, scene) in awkward_scenes() {
        let exact = by(&scene, "exact");
        let airy = by(&scene, "airy");
        AIRY_ELSEWHERE.check(&format!("{name} by airy"), airy.samples(), exact.samples());

        let brune = misfit(by(&scene, "brune").samples(), exact.samples());
        assert_within(&format!("{name} by brune"), brune, BRUNE_ELSEWHERE);
    }
}

#[test]
fn a_misfit_gets_a_warning_only_above_a_tenth() {
    // Brune's formula improves with distance.
    for (distances, misfits, warnings) in [("[1]", 0.1..=0.15, 1), ("[4]", 0.05..=0.1, 0)] {
        let scene = scene("menke", &[("receivers.distances", distances)]);
        let (_, report) = render(&scene, Backend::Cpu);
        assert_within(distances, report.misfit.unwrap(), misfits);
        assert_eq!(report.warnings.len(), warnings, "{:?}", report.warnings);
    }
}

#[test]
fn with_no_dispersion_a_curve_is_refused_and_a_half_space_or_interface_is_exact() {
    let level_points = "[[1, 2], [5, 2], [10, 2], [15, 2], [20, 2]]";
    let refused = [
        scene("dense", &[("medium.c_inf", "3")]),
        scene("dense", &[("medium.kind", "curve"), ("medium.points", level_points)]),
    ];
    let half_space = [("medium.layers", "[[0, 400, 200, 1800]]"), ("receivers.distances", "[50]")];
    let computed = [scene("hammer", &half_space), scene("interface", &[])];

    for method in ["brune", "airy"] {
        let chosen = |scene: &Scene| scene.with(&[("method", method)]).unwrap();
        for scene in &refused {
            assert_mentions(&chosen(scene).render().unwrap_err().to_string(), &["no dispersion"]);
        }
        for scene in &computed {
            let (gather, report) = render(&chosen(scene), Backend::Cpu);
            assert_eq!(report.method, "exact");
            assert_mentions(&report.warnings[0], &["no dispersion"]);
            assert!(peak(gather.samples()) > 0.0);
            assert!(gather.samples() == by(scene, "exact").samples());
        }
    }
}
