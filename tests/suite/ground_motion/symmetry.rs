//! What must hold in any layered medium: reciprocity, radiation patterns and derivatives.

use crate::support::*;
use wavetrain::Backend;

/// Two renders of one motion, each within 5e-4 of the truth (docs/methods.md).
const SAME_MOTION: Tolerance = Tolerance::both(2.0 * BACK_END_ERROR);
/// A central difference is off by (kh)²/6: here h is 5 cm in depth,
const COUPLE: Tolerance = Tolerance::both(0.01);
/// and here 0.2 ms in time.
const DERIVATIVE: Tolerance = Tolerance::both(2e-3);

/// One trace of a built-in scene.
fn motion(name: &str, changes: &[(&str, &str)]) -> Vec<f64> {
    let single = scene(name, &[("receivers.distances", "[150]")]);
    wide(by(&single.with(changes).unwrap(), "exact").samples())
}

fn scaled(samples: &[f64], factor: f64) -> Vec<f64> {
    samples.iter().map(|value| value * factor).collect()
}

/// A direction, as a force and as the component that records it.
#[derive(Clone, Copy, Debug)]
struct Axis {
    force: &'static str,
    component: &'static str,
    /// The component's sign along the force, at a receiver to the north.
    sign: f64,
}

const NORTH: Axis = Axis { force: "[1, 0, 0]", component: "r", sign: 1.0 };
const EAST: Axis = Axis { force: "[0, 1, 0]", component: "t", sign: 1.0 };
const DOWN: Axis = Axis { force: "[0, 0, 1]", component: "z", sign: -1.0 };

/// A source or a receiver.
#[derive(Clone, Copy, Debug)]
struct Station {
    axis: Axis,
    depth: &'static str,
}

fn between(name: &str, source: Station, receiver: Station, azimuth: &str) -> Vec<f64> {
    let changes = [
        ("source.force", source.axis.force),
        ("source.depth", source.depth),
        ("receivers.component", receiver.axis.component),
        ("receivers.depth", receiver.depth),
        ("receivers.azimuth", azimuth),
    ];
    motion(name, &changes)
}

#[test]
fn source_and_receiver_can_change_places() {
    let axes = [(NORTH, NORTH), (NORTH, DOWN), (DOWN, NORTH), (DOWN, DOWN), (EAST, EAST)];
    // The seabed's upper station is in the water, which Love waves do not enter.
    let media = [("hammer", "1.5", "9", &axes[..]), ("seabed", "12", "41", &axes[..4])];
    for (name, upper_depth, lower_depth, axes) in media {
        for &(upper_axis, lower_axis) in axes {
            let upper = Station { axis: upper_axis, depth: upper_depth };
            let lower = Station { axis: lower_axis, depth: lower_depth };
            let there = scaled(&between(name, upper, lower, "0"), lower.axis.sign);
            // To the south, R and T point against north and east, as Z does against down.
            let back = scaled(&between(name, lower, upper, "180"), -1.0);

            let what = format!("{name}, {} and {}", upper.axis.component, lower.axis.component);
            SAME_MOTION.check(&what, &back, &there);
        }
    }
}

#[test]
fn a_moment_is_the_limit_of_a_couple_of_forces() {
    let force_at =
        |depth: &str| motion("hammer", &[("source.force", "[0, 0, 1]"), ("source.depth", depth)]);
    let couple = scaled(&difference(&force_at("6.05"), &force_at("5.95")), 1.0 / 0.1);
    let dipole = [("source.moment_tensor", "[0, 0, 1, 0, 0, 0]"), ("source.depth", "6")];
    COUPLE.check("the dipole", &motion("hammer", &dipole), &couple);
}

#[test]
fn a_negative_distance_is_the_opposite_azimuth() {
    /// The fault radiates differently to the two sides, so a mere mirror image would fail.
    const LEAST_ASYMMETRY: f64 = 0.1;

    for (component, method) in [("z", "exact"), ("r", "exact"), ("t", "exact"), ("r", "airy")] {
        let fault = scene("regional", &[("receivers.component", component), ("method", method)]);
        let split = fault.with(&[("receivers.distances", "[-900, 900]")]).unwrap();
        let opposite =
            fault.with(&[("receivers.azimuth", "280"), ("receivers.distances", "[900]")]).unwrap();
        for backend in BACKENDS {
            let split = on(&split, backend);
            let opposite = on(&opposite, backend);
            let what = format!("{component} by {method} on {backend:?}");
            SAME_MOTION.check(&what, split.trace(0).samples, opposite.samples());
            assert!(misfit(split.trace(1).samples, opposite.samples()) > LEAST_ASYMMETRY, "{what}");
        }
    }
}

/// From a vertical strike-slip fault, Rayleigh waves go as sin 2φ and Love waves as cos 2φ.
#[test]
fn radiation_patterns_have_their_nodes_and_lobes() {
    const STRIKE: u32 = 20;
    let at = |component: &str, from_strike: u32| {
        let fault = [
            ("source.strike", &*STRIKE.to_string()),
            ("source.dip", "90"),
            ("source.rake", "0"),
            ("receivers.component", component),
            ("receivers.azimuth", &(STRIKE + from_strike).to_string()),
        ];
        motion("regional", &fault)
    };
    for (component, node) in [("z", 0), ("r", 90), ("t", 45), ("t", 135)] {
        assert_eq!(peak(&at(component, node)), 0.0, "{component} at {node}°");
    }
    SAME_MOTION.check("sin 30°", &at("z", 15), &scaled(&at("z", 45), 0.5));
    SAME_MOTION.check("cos 60°", &at("t", 30), &scaled(&at("t", 0), 0.5));
}

#[test]
fn a_source_that_excites_nothing_gives_zeros_and_says_why() {
    for source in [("source.explosion", "1e9"), ("source.force", "[0, 0, 1]")] {
        let changes = [source, ("receivers.component", "t"), ("receivers.azimuth", "37")];
        let (gather, report) = render(&scene("hammer", &changes), Backend::Cpu);
        assert_eq!(peak(gather.samples()), 0.0);
        assert_mentions(&report.warnings[0], &["no Love waves"]);
    }
}

#[test]
fn velocity_and_acceleration_are_derivatives_of_displacement() {
    const DT: f64 = 0.0002;
    let trace_of = |quantity: &str| {
        let dt = DT.to_string();
        let changes =
            [("receivers.quantity", quantity), ("time.dt", &dt), ("time.samples", "6000")];
        motion("hammer", &changes)
    };
    let traces = ["displacement", "velocity", "acceleration"].map(trace_of);
    for (what, pair) in paired(["velocity", "acceleration"], traces.windows(2)) {
        let slope: Vec<f64> =
            pair[0].windows(3).map(|three| (three[2] - three[0]) / (2.0 * DT)).collect();
        DERIVATIVE.check(what, &slope, &pair[1][1..=slope.len()]);
    }
}
