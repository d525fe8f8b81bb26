//! Plates, interfaces and boreholes against their closed forms.

use crate::support::*;
use num_complex::Complex64;
use std::f64::consts::TAU;
use wavetrain::{Backend, Mode, ModeSearch, Scene, WaveType};

fn modes(scene: &Scene, frequencies: &[f64]) -> Vec<Mode> {
    scene.modes(frequencies, ModeSearch::default()).unwrap()
}

/// The Rayleigh–Lamb function of the built-in plate, without poles.
fn rayleigh_lamb(symmetric: bool, omega: f64, k: f64) -> f64 {
    let [p, q] = [4000.0, 2400.0f64].map(|v| Complex64::from((omega / v).powi(2) - k * k).sqrt());
    let (a, b) = if symmetric { (q, p) } else { (p, q) };
    let first = (q * q - k * k).powi(2) * (a * 0.125).sin() / a * (b * 0.125).cos();
    (first + 4.0 * k * k * b * (b * 0.125).sin() * (a * 0.125).cos()).re
}

#[test]
fn a_plate_obeys_the_rayleigh_lamb_equations() {
    let (plate, mut backward) = (scene("plate", &[]), 0);
    for frequency in [300.0, 5000.0, 7700.0, 7950.0, 12_345.0, 23_900.0, 41_000.0] {
        for (wave, omega) in
            [WaveType::Symmetric, WaveType::Antisymmetric].map(|wave| (wave, TAU * frequency))
        {
            let roots = zeros(
                |k| rayleigh_lamb(wave == WaveType::Symmetric, omega, k),
                0.01,
                3.0 + omega / 1800.0,
                20_000,
            );
            let found: Vec<Mode> =
                modes(&plate, &[frequency]).into_iter().filter(|mode| mode.wave == wave).collect();
            assert_eq!(found.len(), roots.len(), "{wave} at {frequency} Hz");
            for (mode, k) in found.iter().zip(roots.iter().rev()) {
                assert_close(mode.phase_velocity, omega / k, 1e-9);
                let f = |dw: f64, dk: f64| {
                    rayleigh_lamb(wave == WaveType::Symmetric, omega + dw, k + dk)
                };
                assert_close(
                    mode.group_velocity,
                    -(f(0.0, 1e-4) - f(0.0, -1e-4)) / (f(0.1, 0.0) - f(-0.1, 0.0)) * 1e3,
                    1e-5,
                );
                backward += usize::from(mode.group_velocity < 0.0);
            }
        }
    }
    assert!(backward >= 2);
    // Thickness resonances: multiples of vs/2h = 4800 Hz and of vp/2h = 8000 Hz.
    let cutoffs: Vec<f64> = modes(&plate, &[17_000.0]).iter().map(|mode| mode.cutoff).collect();
    assert_eq!(cutoffs.len(), 7);
    for (found, expected) in
        cutoffs.into_iter().zip([0.0, 8000.0, 9600.0, 0.0, 4800.0, 14_400.0, 16_000.0])
    {
        assert_close(found, expected, 1e-6);
    }
}

#[test]
fn water_on_rock_obeys_scholtes_equation_as_an_interface_and_as_deep_layers() {
    let scholte = |c: f64| {
        let [p, s, f] = [3000.0, 1600.0, 1500.0f64].map(|v| (1.0 - (c / v).powi(2)).sqrt());
        4.0 * p * s - (1.0 + s * s).powi(2) - 1000.0 / 2200.0 * (c / 1600.0).powi(4) * p / f
    };
    let expected = zeros(scholte, 100.0, 1499.999, 1000)[0];
    let found = modes(&scene("interface", &[]), &[30.0]);
    assert_eq!((found.len(), found[0].wave), (1, WaveType::Scholte));
    assert_close(found[0].phase_velocity, expected, 1e-11);
    let deep = model(&[[5000.0, 1500.0, 0.0, 1000.0], [0.0, 3000.0, 1600.0, 2200.0]]);
    assert_close(
        deep.phase_velocities(WaveType::Rayleigh, &[30.0], 1).unwrap()[0][0],
        expected,
        1e-10,
    );
}

#[test]
fn stoneley_waves_exist_only_between_matched_solids() {
    // Tungsten on aluminium is the classic pair that has one.
    let pair = |upper: &str| {
        scene("interface", &[("medium.upper", upper), ("medium.lower", "[6420, 3040, 2700]")])
    };
    let found = modes(&pair("[5220, 2890, 19300]"), &[1.0]);
    let sandwich = model(&[[1e5, 5220.0, 2890.0, 19300.0], [0.0, 6420.0, 3040.0, 2700.0]]);
    // The first mode is the Rayleigh wave on the far surface.
    assert_close(
        found[0].phase_velocity,
        sandwich.phase_velocities(WaveType::Rayleigh, &[10.0], 2).unwrap()[0][1],
        1e-9,
    );
    let unmatched = pair("[3000, 1500, 2400]");
    assert!(modes(&unmatched, &[1.0]).is_empty());
    let (gather, report) = render(&unmatched, Backend::Cpu);
    assert!(
        peak(gather.samples()) == 0.0 && report.warnings[0].contains("no Stoneley wave"),
        "{:?}",
        report.warnings
    );
}

#[test]
fn the_tube_wave_runs_from_whites_speed_to_scholtes() {
    let found = modes(&scene("borehole", &[]), &[0.1, 1999.0, 2000.0, 2001.0, 1e9]);
    assert_close(
        found[0].phase_velocity,
        (1500f64.powi(-2) + 1000.0 / (2200.0 * 1250f64.powi(2))).sqrt().recip(),
        1e-7,
    );
    let flat = scene("interface", &[("medium.lower", "[2600, 1250, 2200]")]);
    assert_close(found[4].phase_velocity, modes(&flat, &[1.0])[0].phase_velocity, 1e-5);
    assert_close(
        found[2].group_velocity,
        2.0 / (2001.0 / found[3].phase_velocity - 1999.0 / found[1].phase_velocity),
        1e-6,
    );
}

/// The interpolated branches against the integral summed over modes solved at each frequency.
#[test]
fn a_plates_section_is_the_sum_of_its_modes() {
    let plate = scene(
        "plate",
        &[("receivers.distances", "[3]"), ("medium.q", "30"), ("time.samples", "700")],
    );
    let frequencies: Vec<f64> = (1..8000).map(|step| 2.0 * f64::from(step)).collect();
    let mut expected = vec![0.0; 700];
    for mode in modes(&plate, &frequencies) {
        let (omega, ratio) = (TAU * mode.frequency, (mode.frequency / 4000.0).powi(2));
        let spectrum = std::f64::consts::FRAC_2_SQRT_PI / 4000.0 * ratio * (-ratio).exp();
        let size = 2.0
            * spectrum
            * (111_120.0 * 360.0 / TAU / 3.0).sqrt()
            * (-omega * 3.0 / (60.0 * mode.group_velocity.abs())).exp();
        let delay = 1.5 / 4000.0 + 3.0 / mode.phase_velocity.copysign(mode.group_velocity);
        expected.iter_mut().enumerate().for_each(|(i, sum)| {
            *sum += size * (omega * (5e-6 * i as f64 - delay) + TAU / 8.0).cos()
        });
    }
    assert!(
        misfit(by(&plate, "exact").samples(), &expected) < 1e-3,
        "{}",
        misfit(by(&plate, "exact").samples(), &expected)
    );
}

#[test]
fn every_medium_renders_by_every_method_on_every_back_end() {
    let few = [("receivers.distances.count", "3")];
    for name in ["hammer", "regional", "seabed", "global", "plate", "interface", "borehole"] {
        for method in ["brune", "airy", "exact"] {
            let scene = scene(name, &few).with(&[("method", method)]).unwrap();
            let truth = render(&scene, Backend::Reference).0;
            assert!(peak(truth.samples()) > 0.0, "{name}");
            for backend in [Backend::Cpu, Backend::Gpu] {
                for (found, truth) in render(&scene, backend).0.traces().zip(truth.traces()) {
                    let worst = peak(&difference(found.samples, truth.samples))
                        / peak(truth.samples).max(1e-300);
                    assert!(
                        worst < 1e-3 && found.samples.iter().all(|v| v.is_finite()),
                        "{name} by {method} on {backend:?} at {:?} m: {worst}",
                        found.offset
                    );
                }
            }
        }
    }
}

#[test]
fn long_flexural_waves_follow_kirchhoff_until_rounding_is_refused() {
    let plate =
        scene("plate", &[("medium.thickness", "0.25"), ("medium.solid", "[4000, 2400, 2400]")]);
    let modes = plate.modes(&[0.04], ModeSearch::default()).unwrap();
    let extensional = 2.0 * 2400.0 * (1.0 - 0.36f64).sqrt();
    assert_eq!(modes.len(), 2);
    assert_close(
        modes[1].phase_velocity,
        (std::f64::consts::TAU * 0.04 * 0.25 * extensional / 12f64.sqrt()).sqrt(),
        1e-4,
    );
    assert!(
        plate.modes(&[1e-5], ModeSearch::default()).unwrap_err().to_string().contains("too long")
    );
}
