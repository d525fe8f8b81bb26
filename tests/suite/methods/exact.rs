//! `exact` against its defining integral, and against a pulse that keeps its shape.

use crate::support::*;
use std::f64::consts::{FRAC_PI_4, TAU};
use wavetrain::{Backend, Scene};

/// Documented: `exact` against direct quadrature.
const QUADRATURE: Tolerance = Tolerance::both(2e-4);

/// The wavenumber of Menke's (2021) medium, in rad/km.
fn wavenumber(omega: f64) -> f64 {
    omega / (1.0 + 2.0 * (-(omega / 70.0).powi(2)).exp())
}

/// dk/dω by a central difference, in s/km.
fn group_slowness(omega: f64) -> f64 {
    let step = 1e-4;
    (wavenumber(omega + step) - wavenumber(omega - step)) / (2.0 * step)
}

/// The integral of docs/methods.md in Menke's medium, on a flat earth, for a Gaussian source.
struct Integral {
    /// In km.
    distance: f64,
    /// The source's centre, width and band, in Hz.
    centre: f64,
    width: f64,
    band: [f64; 2],
    q: f64,
}

impl Integral {
    /// Its values by the midpoint rule.
    fn at(&self, times: &[f64]) -> Vec<f64> {
        // The phase kx turns faster with distance.
        let steps = if self.distance > 100.0 { 400_000 } else { 30_000 };
        let [low, high] = self.band.map(|frequency| TAU * frequency);
        let step = (high - low) / steps as f64;
        let spreading = (RADIUS_KM / self.distance).sqrt();

        let mut sums = vec![0.0; times.len()];
        for omega in series(low + 0.5 * step, step, steps) {
            let source = -0.5 * ((omega / TAU - self.centre) / self.width).powi(2);
            let loss = omega * self.distance * group_slowness(omega) / (2.0 * self.q);
            let size = (source - loss).exp() * spreading * step / TAU;
            let phase = FRAC_PI_4 - wavenumber(omega) * self.distance;
            for (sum, time) in sums.iter_mut().zip(times) {
                *sum += size * (omega * time + phase).cos();
            }
        }
        sums
    }
}

#[test]
fn exact_matches_direct_quadrature() {
    const DELAY: f64 = 0.25;
    // Distance, start, dt, samples, band, Q. The trains outlast the second and third windows.
    let cases = [
        (3.0, 0.0, 0.004, 1300, [0.0, 22.0], 30.0),
        (40.0, 25.0, 0.01, 77, [0.5, 16.0], 3000.0),
        (1500.0, 900.0, 0.03, 200, [0.0, 1.0 / 0.06], 1e9),
        (2.0, -7.0, 0.02, 1024, [5.0, 12.0], 100.0),
        (0.001, -0.3, 0.0002, 3001, [0.0, 22.0], 30.0),
        (9.0, 0.0, 0.01, 1500, [0.0, 22.0], 2.0),
    ];
    for (distance, start, dt, samples, band, q) in cases {
        let reduced = start - distance / 2.0;
        let scene = Scene::from_toml(&format!(
            "units = 'km'\nmethod = 'exact'\n\
             medium = {{ kind = 'gaussian', c0 = 3, c_inf = 1, omega_scale = 70, q = {q} }}\n\
             source = {{ wavelet = 'gaussian', frequency = 8, width = 3, band = {band:?}, \
                         delay = {DELAY} }}\n\
             receivers = {{ distances = [{distance}] }}\n\
             time = {{ dt = {dt}, samples = {samples}, start = {reduced}, reduction_velocity = 2 }}"
        ))
        .unwrap();
        let integral = Integral { distance, centre: 8.0, width: 3.0, band, q };
        let truth = integral.at(&series(start - DELAY, dt, samples));

        for backend in BACKENDS {
            let what = format!("{distance} km on {backend:?}");
            QUADRATURE.check(&what, on(&scene, backend).samples(), &truth);
        }
    }
}

#[test]
fn exact_holds_for_a_million_samples_and_nothing_wraps_round() {
    let changes = [
        ("method", "exact"),
        ("receivers.distances", "[4]"),
        ("time.samples", "1048579"),
        ("time.dt", "0.02"),
        ("time.start", "-20000"),
    ];
    let scene = scene("benchmark", &changes);
    let integral =
        Integral { distance: 4.0, centre: 8.3333, width: 2.7778, band: [0.5, 16.0], q: 30.0 };
    let truth = integral.at(&series(0.0, 0.02, 400));

    for backend in BACKENDS {
        let gather = on(&scene, backend);
        let train = &gather.samples()[1_000_000..1_000_400];
        QUADRATURE.check(&format!("the train on {backend:?}"), train, &truth);

        let long_before = peak(&gather.samples()[..900_000]) / peak(&truth);
        assert_at_most(&format!("long before it on {backend:?}"), long_before, QUADRATURE.worst);
    }
}

/// The part of the trace that is even about the arrival is the wavelet times G cos(π/4) / 2.
#[test]
fn a_ricker_pulse_crosses_a_medium_with_no_dispersion() {
    /// Half of the documented limit, since this truth is a closed form.
    const PULSE: Tolerance = Tolerance::both(1e-4);
    let distance = 1.5;
    let frequency = 11.0;
    let arrival = distance / 3.0 + 1.5 / frequency;
    let times = series(-0.2, 0.002, 201);
    let changes = [
        ("medium.c_inf", "3"),
        ("medium.q", ""),
        ("receivers.distances", &format!("[{distance}]")),
        ("time.start", &(arrival + times[0]).to_string()),
        ("time.samples", &times.len().to_string()),
    ];
    let (gather, report) = render(&scene("dense", &changes), Backend::Cpu);
    assert_eq!(report.method, "exact");

    let samples = gather.samples();
    let even: Vec<f32> =
        samples.iter().zip(samples.iter().rev()).map(|(a, b)| (a + b) / 2.0).collect();
    let scale = (RADIUS_KM / distance).sqrt() * FRAC_PI_4.cos() / 2.0;
    let truth: Vec<f64> = times.iter().map(|&time| scale * ricker(frequency, time)).collect();
    PULSE.check("the pulse", &even, &truth);
}
