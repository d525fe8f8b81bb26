//! A force that rises and stays.

use super::{site, table};
use crate::support::*;
use std::f64::consts::{PI, TAU};
use wavetrain::{Backend, Method, Scene};

/// s.
const DURATION: f64 = 0.06;
const STEP: [(&str, &str); 2] = [("source.wavelet", "step"), ("source.duration", "0.06")];
/// Against a closed form, over the peak.
const CLOSED_FORM_ERROR: f64 = 1e-4;
/// The misfit up to which `brune` and `airy` give no warning.
const UNWARNED: f64 = 0.1;

/// The step's rate, at a time from its centre.
fn rate(time: f64) -> f64 {
    let deviation = DURATION / 6.0;
    (-0.5 * (time / deviation).powi(2)).exp() / (deviation * TAU.sqrt())
}

/// Under a step of 1 N, the surface of a Poisson solid rises before the Rayleigh wave by
/// √(3√3 + 5) / (16πμr √(γ² − τ²)), with τ = vs t / r and γ = vs / c (Pekeris, 1955). The far field
/// of the mode is this with γ + τ = 2γ, and zero behind the wave.
#[test]
fn a_step_on_a_half_space_gives_the_rayleigh_pulse_of_pekeris() {
    let (vs, density, distance, dt, samples) = (1000.0, 2000.0, 500.0, 0.002, 500);
    let gamma = 0.5 * (3.0 + 3f64.sqrt()).sqrt();
    let arrival = 0.5 * DURATION + gamma * distance / vs;
    let strength = (3.0 * 3f64.sqrt() + 5.0).sqrt() / (16.0 * PI * density * vs * vs * distance);
    let size = strength / (2.0 * gamma * vs / distance).sqrt();
    // The rate smooths 1/√lead. With lead = u², the trapezium rule serves.
    let step = 1e-3;
    let smoothed = |time: f64| {
        let terms =
            (-1000..=1000).map(|index| rate(time - arrival + (index as f64 * step).powi(2)));
        size * step * terms.sum::<f64>()
    };
    let truth: Vec<f64> = series(0.0, dt, samples).into_iter().map(smoothed).collect();

    let ground = model(&[[0.0, vs * 3f64.sqrt(), vs, density]]);
    let builder = Scene::builder().layers(&ground).ricker(5.0).step(DURATION);
    let scene = builder.distances(&[distance]).time(dt, samples).build().unwrap();
    for backend in BACKENDS {
        let found = on(&scene, backend);
        Tolerance::both(CLOSED_FORM_ERROR).check(backend.name(), found.samples(), &truth);
    }
}

#[test]
fn the_velocity_from_a_step_is_the_displacement_from_its_rate() {
    let desk = Desk::new();
    let file = desk.write("rate.csv", table(&series(-0.07, 0.002, 71), rate));
    let as_series = [
        ("source.wavelet", "series"),
        ("source.file", file.to_str().unwrap()),
        ("source.delay", "0.03"),
        ("receivers.quantity", "displacement"),
    ];
    let truth = on(&site(&as_series), Backend::Reference);
    for backend in BACKENDS {
        let found = on(&site(&STEP), backend);
        Tolerance::both(1e-4).check(backend.name(), found.samples(), truth.samples());
    }
}

#[test]
fn the_back_ends_agree_on_the_displacement_from_a_step() {
    let changes = [("receivers.quantity", "displacement"), ("receivers.component", "zrt")];
    let scene = site(&[&STEP[..], &changes].concat());
    for method in [Method::Exact, Method::Airy, Method::Brune] {
        let scene = scene.with(&[("method", method.name())]).unwrap();
        let (truth, report) = render(&scene, Backend::Reference);
        assert_eq!(report.method, method.name());
        for backend in [Backend::Cpu, Backend::Gpu] {
            let found = on(&scene, backend);
            let pairs = paired(found.traces(), truth.traces());
            let error = greatest(pairs.iter().map(|(a, b)| worst_error(a.samples, b.samples)));
            assert_at_most(&format!("{method:?} on {backend:?}"), error, BACK_END_ERROR);
        }
    }
}

/// The displacement from a force lies largely at frequencies too low for any phase to turn.
#[test]
fn stationary_phase_follows_a_step_in_moment_and_warns_of_one_in_force() {
    let far = [
        ("medium.layers", "[[6, 400, 180, 1750], [0, 900, 420, 1950]]"),
        ("receivers.distances", "[3000]"),
        ("receivers.quantity", "displacement"),
        ("time.samples", "12000"),
    ];
    let force = site(&[&STEP[..], &far].concat());
    let moment = force.with(&[("source.explosion", "1e6"), ("source.depth", "3")]).unwrap();
    let truth = by(&moment, "exact");
    for method in ["brune", "airy"] {
        assert_at_most(method, misfit(by(&moment, method).samples(), truth.samples()), UNWARNED);
        assert_mentions(&by(&force, method).warnings().concat(), &[method, "is off by"]);
    }
}

/// The layers differ from the half-space by next to nothing, but the modes are now solved down to
/// waves that are far longer than they are thick, and continued from there.
#[test]
fn long_waves_do_not_depend_on_where_they_are_continued_from() {
    let under = |rows: &[[f64; 4]]| {
        let builder = Scene::builder().layers(&model(rows)).step(DURATION);
        on(&builder.distances(&[500.0]).time(0.002, 500).build().unwrap(), Backend::Cpu)
    };
    let ground = [0.0, 1800.0, 1000.0, 2000.0];
    let layered = under(&[[0.01, 1800.0, 999.9, 2000.0], [3e3, 1800.0, 1000.0, 2000.0], ground]);
    Tolerance::both(1e-4).check("layers", layered.samples(), under(&[ground]).samples());
}

#[test]
fn a_window_on_the_slow_waves_of_a_step_is_not_said_to_miss_them() {
    let late = [
        ("receivers.distances", "[400]"),
        ("receivers.quantity", "displacement"),
        ("time.start", "2"),
    ];
    let gather = on(&site(&[&STEP[..], &late].concat()), Backend::Cpu);
    assert_eq!(gather.warnings(), [""; 0]);
}

#[test]
fn a_step_that_is_too_sharp_is_cut_at_nyquists_frequency() {
    let changes = [("source.duration", "0.01"), ("time.dt", "0.01"), ("time.samples", "100")];
    let gather = on(&site(&[&STEP[..], &changes].concat()), Backend::Cpu);
    assert_mentions(&gather.warnings().concat(), &["past the Nyquist frequency of 50 Hz"]);
}
