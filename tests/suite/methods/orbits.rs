//! Orbits of a sphere against a sum of its normal modes.

use crate::support::*;
use std::f64::consts::TAU;
use std::ops::Range;
use wavetrain::Scene;

/// Documented: each of R1 to R4,
const ORBIT: Tolerance = Tolerance::both(0.001);
/// the trace at the antipode, where spreading is capped,
const ANTIPODE: Tolerance = Tolerance::both(0.065);
/// and R3 and R4 by `brune`.
const BRUNE: Tolerance = Tolerance::both(0.11);

const MIDWAY_KM: f64 = 7000.0;
const ANTIPODE_KM: f64 = 20_001.6;
const DT: f64 = 5.0;
const SAMPLES: usize = 3700;
/// The source's centre and width, in Hz.
const CENTRE: f64 = 0.012;
const WIDTH: f64 = 0.002;
/// The samples that hold R1 to R4 at the midway receiver.
const WINDOWS: [Range<usize>; 4] = [0..900, 1100..1900, 1900..2700, 2800..3300];
/// The last mode lies near 0.028 Hz, over seven widths above the source's centre.
const DEGREES: u32 = 260;
/// Each mode starts from the one before, and a few steps of Newton's method reach it.
const NEWTON_STEPS: usize = 9;

/// In rad/km.
fn wavenumber(omega: f64) -> f64 {
    omega / (4.0 + (-(omega / 0.15).powi(2)).exp())
}

fn group_slowness(omega: f64) -> f64 {
    let step = 1e-7;
    (wavenumber(omega + step) - wavenumber(omega - step)) / (2.0 * step)
}

/// A point source on a sphere rings its modes: v = Σ aₗ Pₗ(cos θ) cos(ωₗ t), with
/// l + ½ = k(ωₗ) R. In the far field that sum is the train of orbits.
fn sum_of_modes(distance: f64) -> Vec<f64> {
    let cosine = (distance / RADIUS_KM).cos();
    let mut trace = vec![0.0; SAMPLES];
    let mut omega = 0.0;
    let mut legendre = 1.0;
    let mut previous = 0.0;
    for degree in (0..DEGREES).map(f64::from) {
        for _ in 0..NEWTON_STEPS {
            omega -= (wavenumber(omega) - (degree + 0.5) / RADIUS_KM) / group_slowness(omega);
        }

        let spectrum = (-0.5 * ((omega / TAU - CENTRE) / WIDTH).powi(2)).exp();
        let spacing = 1.0 / (TAU * RADIUS_KM * group_slowness(omega));
        let size = spectrum * spacing * (TAU * (degree + 0.5)).sqrt() * legendre;
        for (index, sum) in trace.iter_mut().enumerate() {
            *sum += size * (omega * DT * index as f64).cos();
        }

        // Bonnet's recursion: (l + 1) Pₗ₊₁ = (2l + 1) x Pₗ − l Pₗ₋₁.
        let next = ((2.0 * degree + 1.0) * cosine * legendre - degree * previous) / (degree + 1.0);
        previous = legendre;
        legendre = next;
    }
    trace
}

#[test]
fn orbits_match_a_sum_of_legendre_modes() {
    let scene = Scene::from_toml(&format!(
        "units = 'km'\nmedium = {{ kind = 'gaussian', c0 = 5, c_inf = 4, omega_scale = 0.15 }}\n\
         source = {{ wavelet = 'gaussian', frequency = {CENTRE}, width = {WIDTH} }}\n\
         receivers = {{ distances = [{MIDWAY_KM}, {ANTIPODE_KM}], earth = 'sphere', orbits = 4 }}\n\
         time = {{ dt = {DT}, samples = {SAMPLES} }}"
    ))
    .unwrap();
    let midway = sum_of_modes(MIDWAY_KM);
    let antipode = sum_of_modes(ANTIPODE_KM);

    for backend in BACKENDS {
        let gather = on(&scene, backend);
        for (orbit, window) in (1..).zip(WINDOWS) {
            let found = &gather.trace(0).samples[window.clone()];
            ORBIT.check(&format!("R{orbit} on {backend:?}"), found, &midway[window]);
        }
        ANTIPODE.check(&format!("the antipode on {backend:?}"), gather.trace(1).samples, &antipode);
    }

    let brune = by(&scene, "brune");
    for (orbit, window) in (1..).zip(WINDOWS).skip(2) {
        let found = &brune.trace(0).samples[window.clone()];
        BRUNE.check(&format!("R{orbit} by brune"), found, &midway[window]);
    }
}
