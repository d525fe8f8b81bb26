//! All the Love modes of forty layers, against a sum of modes that this file makes by shooting
//! (Aki & Richards, 2002, 7.2 and 7.4).

use crate::support::*;
use std::f64::consts::{FRAC_PI_4, PI, TAU};
use wavetrain::Scene;

/// Documented in docs/layers.md.
const LIMIT: Tolerance = Tolerance::both(1e-3);

const LAYERS: usize = 40;
/// m.
const THICKNESS: f64 = 2.5;
/// kg/m³.
const DENSITY: f64 = 2000.0;
/// m/s.
const HALF_SPACE_VS: f64 = 700.0;
/// Simpson's rule cuts each layer into this many parts.
const PARTS: usize = 8;
/// The steps of the scan for roots, far finer than any two lie.
const SCAN_STEPS: usize = 400;

/// Of the Ricker wavelet, Hz.
const PEAK_FREQUENCY: f64 = 8.0;
/// The sum runs over this many frequencies, this far apart in Hz. It repeats after 32 s, by
/// when the ringing of the cut-offs has faded.
const FREQUENCIES: usize = 1000;
const FREQUENCY_STEP: f64 = 1.0 / 32.0;
/// s.
const DT: f64 = 0.01;
const DELAY: f64 = 0.2;
const SAMPLES: usize = 400;

/// A gradient, with a slow channel half way down.
fn vs(layer: usize) -> f64 {
    200.0 + 10.0 * layer as f64 - if (18..24).contains(&layer) { 70.0 } else { 0.0 }
}

/// Carries displacement and stress up through `height` metres of a layer.
fn lifted([u, stress]: [f64; 2], vs: f64, omega: f64, k: f64, height: f64) -> [f64; 2] {
    let rigidity = DENSITY * vs * vs;
    let square = k * k - (omega / vs).powi(2);
    let nu = square.abs().sqrt().max(1e-12);
    let (odd, even) = if square > 0.0 {
        ((nu * height).sinh(), (nu * height).cosh())
    } else {
        (nu * height).sin_cos()
    };
    [u * even - stress / rigidity * odd / nu, stress * even - rigidity * square * u * odd / nu]
}

/// The rate at which a wave decays in the half-space, and its state at the top of that.
fn at_base(omega: f64, k: f64) -> (f64, [f64; 2]) {
    let rate = (k * k - (omega / HALF_SPACE_VS).powi(2)).max(0.0).sqrt();
    (rate, [1.0, -DENSITY * HALF_SPACE_VS.powi(2) * rate])
}

struct Love {
    omega: f64,
    k: f64,
    /// The displacement at the top of each layer, from the surface down.
    shape: Vec<f64>,
    /// ∫μu² dz.
    stiffness: f64,
}

impl Love {
    fn new(omega: f64, k: f64) -> Self {
        let (rate, mut state) = at_base(omega, k);
        let mut stiffness = DENSITY * HALF_SPACE_VS.powi(2) / (2.0 * rate);
        let mut shape = vec![0.0; LAYERS];
        for layer in (0..LAYERS).rev() {
            let part = THICKNESS / PARTS as f64;
            let up = |parts: f64| lifted(state, vs(layer), omega, k, parts * part);
            let square = |parts: f64| up(parts)[0].powi(2);
            let simpson = |at: f64| square(at) + 4.0 * square(at + 0.5) + square(at + 1.0);
            let integral: f64 = (0..PARTS).map(|at| simpson(at as f64) * part / 6.0).sum();
            stiffness += DENSITY * vs(layer).powi(2) * integral;
            state = up(PARTS as f64);
            shape[layer] = state[0];
        }
        Self { omega, k, shape, stiffness }
    }

    /// Every mode at a frequency: those that leave the surface free of stress.
    fn all_at(omega: f64) -> impl Iterator<Item = Self> {
        let surface_stress = |k: f64| {
            let lift = |state, layer| lifted(state, vs(layer), omega, k, THICKNESS);
            (0..LAYERS).rev().fold(at_base(omega, k).1, lift)[1]
        };
        let roots = zeros(surface_stress, omega / HALF_SPACE_VS, omega / vs(0), SCAN_STEPS);
        roots.into_iter().map(move |k| Self::new(omega, k))
    }

    /// Its part of the displacement from 1 N, between the tops of two layers.
    fn motion(&self, [source, receiver]: [usize; 2], distance: f64, time: f64) -> f64 {
        let Self { omega, k, ref shape, stiffness } = *self;
        let size = shape[source] * shape[receiver] / (4.0 * stiffness);
        let spreading = (2.0 / (PI * k * distance)).sqrt();
        let weight = 2.0 * FREQUENCY_STEP * ricker_spectrum(PEAK_FREQUENCY, omega / TAU);
        weight * size * spreading * (omega * (time - DELAY) - k * distance - FRAC_PI_4).cos()
    }
}

#[test]
fn every_mode_that_matters_is_summed_wherever_source_and_receiver_lie() {
    let omegas = series(TAU * FREQUENCY_STEP, TAU * FREQUENCY_STEP, FREQUENCIES);
    let modes: Vec<Love> = omegas.into_iter().flat_map(Love::all_at).collect();
    let row = |thickness: f64, vs: f64| [thickness, 2.0 * vs, vs, DENSITY];
    let layers = (0..LAYERS).map(|layer| row(THICKNESS, vs(layer)));
    let rows: Vec<_> = layers.chain([row(0.0, HALF_SPACE_VS)]).collect();

    // At the surface, in the channel, and far below the slow modes.
    for (ends, distance) in [([0, 0], 500.0), ([21, 0], 200.0), ([20, 22], 700.0), ([38, 0], 400.0)]
    {
        let [source, receiver] = ends.map(|layer| layer as f64 * THICKNESS);
        let text = format!(
            "units = 'm'\n\
             medium = {{ kind = 'layers', layers = {rows:?} }}\n\
             source = {{ wavelet = 'ricker', frequency = {PEAK_FREQUENCY}, delay = {DELAY}, \
                         depth = {source}, force = [0, 1, 0] }}\n\
             receivers = {{ distances = [{distance}], depth = {receiver}, component = 't' }}\n\
             time = {{ dt = {DT}, samples = {SAMPLES} }}"
        );
        let found = by(&Scene::from_toml(&text).unwrap(), "exact");

        let sum = |time| modes.iter().map(|mode| mode.motion(ends, distance, time)).sum();
        let truth: Vec<f64> = series(0.0, DT, SAMPLES).into_iter().map(sum).collect();
        LIMIT.check(&format!("from {source} m to {receiver} m"), found.samples(), &truth);
    }
}
