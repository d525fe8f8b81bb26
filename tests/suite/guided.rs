//! Plates, interfaces and boreholes against their closed forms.

use crate::support::*;
use num_complex::Complex64;
use std::f64::consts::{FRAC_PI_4, TAU};
use wavetrain::{Backend, Mode, ModeSearch, Scene, WaveType};

/// The built-in plate, in SI.
const THICKNESS: f64 = 0.25;
const VP: f64 = 4000.0;
const VS: f64 = 2400.0;

/// Relative errors allowed in a root of a layered body,
const ROOT_ERROR: f64 = 1e-9;
/// in a root of one short formula, where both sides are refined nearly to rounding,
const FORMULA_ERROR: f64 = 1e-11;
/// and in a cut-off or a group velocity.
const DERIVED_ERROR: f64 = 1e-6;

fn modes(scene: &Scene, frequencies: &[f64]) -> Vec<Mode> {
    scene.modes(frequencies, ModeSearch::default()).unwrap()
}

/// The plate's function of Rayleigh (1889) and Lamb (1917), without poles. For symmetric waves and
/// a half-thickness h it is (q² − k²)² sin(qh) cos(ph) / q + 4k²p sin(ph) cos(qh), where p and q
/// are the vertical wavenumbers of P and S. For antisymmetric ones they change places, but in
/// the first factor.
fn rayleigh_lamb(wave: WaveType, omega: f64, k: f64) -> f64 {
    let h = THICKNESS / 2.0;
    let [p, q] = [VP, VS].map(|speed| Complex64::from((omega / speed).powi(2) - k * k).sqrt());
    let (a, b) = if wave == WaveType::Symmetric { (q, p) } else { (p, q) };
    let first = (q * q - k * k).powi(2) * (a * h).sin() / a * (b * h).cos();
    let second = 4.0 * k * k * b * (b * h).sin() * (a * h).cos();
    (first + second).re
}

/// U = −(∂F/∂k) / (∂F/∂ω) at a root of F, by central differences.
fn lamb_group_velocity(wave: WaveType, omega: f64, k: f64) -> f64 {
    let dk = 1e-4;
    let d_omega = 0.1;
    let along_k = rayleigh_lamb(wave, omega, k + dk) - rayleigh_lamb(wave, omega, k - dk);
    let along_omega =
        rayleigh_lamb(wave, omega + d_omega, k) - rayleigh_lamb(wave, omega - d_omega, k);
    -(along_k / dk) / (along_omega / d_omega)
}

#[test]
fn a_plate_obeys_the_rayleigh_lamb_equations() {
    /// The truth is itself a quotient of differences.
    const GROUP_ERROR: f64 = 1e-5;

    let plate = scene("plate", &[]);
    let mut backward = 0;
    for frequency in [300.0, 5000.0, 7700.0, 7950.0, 12_345.0, 23_900.0, 41_000.0] {
        let omega = TAU * frequency;
        let modes = modes(&plate, &[frequency]);
        for wave in [WaveType::Symmetric, WaveType::Antisymmetric] {
            // Above the flexural wave's k at low frequencies, and Rayleigh's at high ones.
            let greatest_k = 3.0 + omega / 1800.0;
            let roots = zeros(|k| rayleigh_lamb(wave, omega, k), 0.01, greatest_k, 20_000);
            let found = modes.iter().filter(|mode| mode.wave == wave);
            for (mode, k) in paired(found, roots.into_iter().rev()) {
                assert_close(mode.phase_velocity, omega / k, ROOT_ERROR);
                assert_close(mode.group_velocity, lamb_group_velocity(wave, omega, k), GROUP_ERROR);
                backward += usize::from(mode.group_velocity < 0.0);
            }
        }
    }
    assert!(backward >= 2, "7700 and 7950 Hz lie on a backward branch");
}

#[test]
fn a_plates_modes_begin_at_its_thickness_resonances() {
    let [p, s] = [VP, VS].map(|speed| speed / (2.0 * THICKNESS));
    let symmetric = [0.0, p, 2.0 * s];
    let antisymmetric = [0.0, s, 3.0 * s, 2.0 * p];
    let found = modes(&scene("plate", &[]), &[17_000.0]);
    for (mode, cutoff) in paired(found, symmetric.into_iter().chain(antisymmetric)) {
        assert_close(mode.cutoff, cutoff, DERIVED_ERROR);
    }
}

/// Kirchhoff's thin plate has c⁴ = (ω h cₚ)² / 12, where cₚ is the speed of extensional waves.
#[test]
fn flexural_waves_follow_kirchhoff_and_are_refused_past_a_thousand_thicknesses() {
    /// Rounding grows with the wavelength, which is why there is a limit.
    const LONG_WAVE_ERROR: f64 = 1e-4;

    let extensional = 2.0 * VS * (1.0 - (VS / VP).powi(2)).sqrt();
    let kirchhoff = |thicknesses: f64| TAU / thicknesses * extensional / 12f64.sqrt();
    let frequency = |thicknesses: f64| kirchhoff(thicknesses) / (thicknesses * THICKNESS);
    let plate = scene("plate", &[]);

    let found = modes(&plate, &[frequency(900.0)]);
    assert_eq!(found.len(), 2);
    assert_close(found[1].phase_velocity, kirchhoff(900.0), LONG_WAVE_ERROR);

    let error = plate.modes(&[frequency(1100.0)], ModeSearch::default()).unwrap_err();
    assert_mentions(&error.to_string(), &["too long"]);
}

/// The interpolated branches against the integral of docs/methods.md, summed over modes that are
/// solved at each frequency.
#[test]
fn a_plates_section_is_the_sum_of_its_modes() {
    /// The sum is a plain one, and each mode begins abruptly.
    const SUM: Tolerance = Tolerance::both(1e-3);
    const DISTANCE: f64 = 3.0;
    const Q: f64 = 30.0;
    /// The built-in source's peak, and the step of the sum, in Hz.
    const PEAK: f64 = 4000.0;
    const STEP: f64 = 2.0;

    let times = series(0.0, 5e-6, 700);
    let changes = [
        ("receivers.distances", &*format!("[{DISTANCE}]")),
        ("medium.q", &Q.to_string()),
        ("time.samples", &times.len().to_string()),
    ];
    let plate = scene("plate", &changes);
    let spreading = (1e3 * RADIUS_KM / DISTANCE).sqrt();

    let mut truth = vec![0.0; times.len()];
    for mode in modes(&plate, &series(STEP, STEP, 7999)) {
        let omega = TAU * mode.frequency;
        let loss = omega * DISTANCE / (2.0 * Q * mode.group_velocity.abs());
        let size = STEP * ricker_spectrum(PEAK, mode.frequency) * spreading * (-loss).exp();
        // On a backward branch the phase travels towards the source.
        let delay = 1.5 / PEAK + DISTANCE / mode.phase_velocity.copysign(mode.group_velocity);
        for (sum, time) in truth.iter_mut().zip(&times) {
            *sum += size * (omega * (time - delay) + FRAC_PI_4).cos();
        }
    }
    SUM.check("the plate", by(&plate, "exact").samples(), &truth);
}

#[test]
fn water_on_rock_obeys_scholtes_equation_as_an_interface_and_as_deep_layers() {
    // Scholte (1947): Rayleigh's function, less the load of the fluid.
    let scholte = |c: f64| {
        let [p, s, fluid] = [3000.0, 1600.0, 1500.0].map(|v: f64| (1.0 - (c / v).powi(2)).sqrt());
        let load = 1000.0 / 2200.0 * (c / 1600.0).powi(4) * p / fluid;
        4.0 * p * s - (1.0 + s * s).powi(2) - load
    };
    let truth = zeros(scholte, 100.0, 1499.999, 1000)[0];

    let found = modes(&scene("interface", &[]), &[30.0]);
    assert_eq!(found.len(), 1);
    assert_eq!(found[0].wave, WaveType::Scholte);
    assert_close(found[0].phase_velocity, truth, FORMULA_ERROR);

    let deep = model(&[[5000.0, 1500.0, 0.0, 1000.0], [0.0, 3000.0, 1600.0, 2200.0]]);
    let layered = deep.phase_velocities(WaveType::Rayleigh, &[30.0], 1).unwrap();
    assert_close(layered[0][0], truth, 10.0 * FORMULA_ERROR);
}

#[test]
fn stoneley_waves_exist_only_between_matched_solids() {
    let on_aluminium = |upper: &str| {
        scene("interface", &[("medium.upper", upper), ("medium.lower", "[6420, 3040, 2700]")])
    };

    // Tungsten on aluminium is the classic pair that has one.
    let found = modes(&on_aluminium("[5220, 2890, 19300]"), &[1.0]);
    let sandwich = model(&[[1e5, 5220.0, 2890.0, 19300.0], [0.0, 6420.0, 3040.0, 2700.0]]);
    let layered = sandwich.phase_velocities(WaveType::Rayleigh, &[10.0], 2).unwrap();
    // The first mode is the Rayleigh wave on the far surface.
    assert_close(found[0].phase_velocity, layered[0][1], ROOT_ERROR);

    let unmatched = on_aluminium("[3000, 1500, 2400]");
    assert!(modes(&unmatched, &[1.0]).is_empty());
    let (gather, report) = render(&unmatched, Backend::Cpu);
    assert_eq!(peak(gather.samples()), 0.0);
    assert_mentions(&report.warnings[0], &["no Stoneley wave"]);
}

#[test]
fn the_tube_wave_runs_from_whites_speed_to_scholtes() {
    /// How nearly 0.1 Hz and 1 GHz reach the two limits.
    const LOW_LIMIT_ERROR: f64 = 1e-7;
    const HIGH_LIMIT_ERROR: f64 = 1e-5;

    let found = modes(&scene("borehole", &[]), &[0.1, 1999.0, 2000.0, 2001.0, 1e9]);
    let [lowest, below, middle, above, highest] = found[..] else { panic!("{found:?}") };

    // White's speed: 1/c² = 1/v² + ρ/μ, with the fluid's v and ρ and the formation's μ.
    let white = (1500f64.powi(-2) + 1000.0 / (2200.0 * 1250f64.powi(2))).sqrt().recip();
    assert_close(lowest.phase_velocity, white, LOW_LIMIT_ERROR);

    let flat_wall = scene("interface", &[("medium.lower", "[2600, 1250, 2200]")]);
    let scholte = modes(&flat_wall, &[1.0])[0].phase_velocity;
    assert_close(highest.phase_velocity, scholte, HIGH_LIMIT_ERROR);

    let cycles_a_metre = |mode: Mode| mode.frequency / mode.phase_velocity;
    let group =
        (above.frequency - below.frequency) / (cycles_a_metre(above) - cycles_a_metre(below));
    assert_close(middle.group_velocity, group, DERIVED_ERROR);
}
