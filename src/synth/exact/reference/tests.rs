//! The reference against integrals that are known in closed form.

use super::rule::{FEJER, PANEL_PHASE};
use super::*;
use crate::base::numeric::linspace;
use crate::base::numeric::special::fresnel_tail;
use crate::data::band::Band;
use crate::data::geometry::Distances;
use crate::data::source::{Source, Wavelet};
use crate::medium::branch::{Branch, Wavenumber};
use crate::synth::wavefield::{Amplitudes, Earth};
use std::f64::consts::FRAC_PI_4;
use std::sync::Arc;

/// The error allowed, as a fraction of the trace's peak: some ten roundings of f32.
const ACCURACY: f64 = 1e-6;
/// m/s.
const VELOCITY: f64 = 1000.0;

/// Waves with no dispersion, which decay by `loss` · ω per metre.
struct Uniform {
    loss: f64,
}

impl Branch for Uniform {
    fn band(&self) -> Band {
        Band::new(0.0, f64::INFINITY)
    }

    fn wavenumber(&self, omega: f64) -> Wavenumber {
        Wavenumber::from_phase_velocity(omega, [VELOCITY, 0.0, 0.0])
    }

    fn amplitude(&self, _: f64) -> Complex64 {
        Complex64::ONE
    }

    fn decay(&self, omega: f64) -> f64 {
        self.loss * omega
    }

    fn scan_frequencies(&self) -> Vec<f64> {
        Vec::new()
    }
}

/// A mode above its cut-off: ω = CUT_OFF + k²/2, with an amplitude of dk/dω.
struct Parabola;

const CUT_OFF: f64 = 60.0;

impl Branch for Parabola {
    fn band(&self) -> Band {
        Band::new(CUT_OFF, f64::INFINITY)
    }

    fn wavenumber(&self, omega: f64) -> Wavenumber {
        let k = (2.0 * (omega - CUT_OFF)).sqrt();
        Wavenumber { k, slowness: k.recip(), curvature: -k.powi(-3) }
    }

    fn amplitude(&self, omega: f64) -> Complex64 {
        self.wavenumber(omega).slowness.into()
    }

    fn decay(&self, _: f64) -> f64 {
        0.0
    }

    fn scan_frequencies(&self) -> Vec<f64> {
        Vec::new()
    }
}

/// Compares a trace with `integral` of t, which is ∫ wavelet · amplitude · exp(i(ωt − kx)) dω.
/// The wavelet is a table of `rows`, and the window is 10 s long.
fn assert_integrates(
    branch: Arc<dyn Branch>,
    rows: &[(f64, f64)],
    distance: f64,
    start: f64,
    integral: impl Fn(f64) -> Complex64,
) {
    let wavelet = Wavelet::Table(rows.into());
    let source = Source { band: wavelet.support(), wavelet, delay: 0.0, derivatives: 0 };
    let wavefield = Wavefield::new(&[branch], &source, Earth::Flat, Amplitudes::Brune);
    let distances = Distances::Listed([distance].into());
    let geometry = Geometry { distances, dt: 0.01, samples: 1001, start, reduction_slowness: 0.0 };
    let mut found = vec![f32::NAN; geometry.samples];
    Exact::new(&wavefield, &geometry).unwrap().fill(&geometry, 0..1, &mut found);

    let path = wavefield.paths(&geometry, distance).next().unwrap();
    let factor = Complex64::from_polar(path.gain / TAU, FRAC_PI_4);
    let truth = |sample: usize| (factor * integral(start + sample as f64 * geometry.dt)).re;
    let peak = (0..geometry.samples).map(|sample| truth(sample).abs()).fold(0.0, f64::max);
    for (sample, &value) in found.iter().enumerate() {
        let error = (f64::from(value) - truth(sample)).abs() / peak;
        assert!(error < ACCURACY, "from {start} s, sample {sample}: {error:.1e}");
    }
}

/// ∫ table(ω) · exp(ωs) dω, by parts on each of the table's straight lines.
fn laplace_transform(rows: &[(f64, f64)], s: Complex64) -> Complex64 {
    let mut sum = Complex64::ZERO;
    for &[(low, at_low), (high, at_high)] in rows.array_windows() {
        let slope = (at_high - at_low) / (TAU * (high - low));
        let primitive = |hertz: f64, value: f64| (TAU * hertz * s).exp() * (value - slope / s) / s;
        sum += primitive(high, at_high) - primitive(low, at_low);
    }
    sum
}

#[test]
fn the_rule_follows_the_phase_that_it_claims() {
    for phase in linspace(0.1, PANEL_PHASE, 200) {
        let sum: Complex64 = FEJER.iter().map(|&(u, w)| w * Complex64::cis(phase * u)).sum();
        let truth = (Complex64::cis(phase) - 1.0) / Complex64::new(0.0, phase);
        assert!((sum - truth).norm() < 1e-8, "{phase}");
    }
}

#[test]
fn hard_edges_and_the_corners_of_a_table_are_integrated_near_and_far_from_the_arrival() {
    let rows = [(3.0, 0.7), (10.0, 1.0), (10.1, 0.1), (17.0, 0.0), (40.0, 0.4)];
    let distance = 2345.0;
    for start in [0.0, 100.0] {
        let lag = |t: f64| Complex64::new(0.0, t - distance / VELOCITY);
        let branch = Arc::new(Uniform { loss: 0.0 });
        assert_integrates(branch, &rows, distance, start, |t| laplace_transform(&rows, lag(t)));
    }
}

#[test]
fn the_sliver_that_attenuation_leaves_is_found() {
    let rows = [(0.0, 1.0), (40.0, 1.0)];
    let distance = 1000.0;
    for loss in [1e-4, 1e-2, 1.0] {
        let s = |t: f64| Complex64::new(-loss * distance, t - distance / VELOCITY);
        let branch = Arc::new(Uniform { loss });
        assert_integrates(branch, &rows, distance, 0.0, |t| laplace_transform(&rows, s(t)));
    }
}

#[test]
fn a_cut_off_is_integrated() {
    let highest_hertz = 30.0;
    let distance = 7.0;
    let greatest_k = Parabola.wavenumber(TAU * highest_hertz).k;

    // ∫ exp(i(ωt − kx)) dk from `k` on is Fresnel's integral. `fresnel_tail` gives it directly if
    // the stationary point x/t lies behind, and else as the whole line less the other tail.
    let onward = |k: f64, t: f64| {
        let phase = |k: f64| Complex64::cis((CUT_OFF + 0.5 * k * k) * t - k * distance);
        let past = (k * t - distance) / t.sqrt();
        let tail = phase(k) * fresnel_tail(past.abs()).conj() / t.sqrt();
        let whole = phase(distance / t) * Complex64::from_polar((TAU / t).sqrt(), FRAC_PI_4);
        if past >= 0.0 { tail } else { whole - tail }
    };
    let rows = [(0.0, 1.0), (highest_hertz, 1.0)];
    let integral = |t: f64| onward(0.0, t) - onward(greatest_k, t);
    assert_integrates(Arc::new(Parabola), &rows, distance, 0.1, integral);
}
