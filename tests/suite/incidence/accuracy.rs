//! The angle and the wavelet that the library recovers, with and without noise.

use super::surface::{ANGLE_ERROR, DT, PEAK_HZ, VP, VS, WAVELET_ERROR, records, response};
use crate::support::*;
use rand::RngExt;
use wavetrain::{BodyWave, FreeSurface, ParticleMotion};

/// The error of a closed form, in degrees or in units of the wave. At the critical angle a square
/// root turns rounding of 1e-16 into 1e-8.
const FORMULA_ERROR: f64 = 1e-6;

fn ground() -> FreeSurface {
    FreeSurface::new(VP, VS).unwrap()
}

fn nearest(angles: &[f64], truth: f64) -> f64 {
    *angles.iter().min_by(|a, b| (*a - truth).abs().total_cmp(&(*b - truth).abs())).unwrap()
}

#[test]
fn a_sweep_of_angles_is_recovered_with_the_awkward_ones() {
    let ground = ground();
    let times = series(-0.25, DT, 512);
    let wavelet: Vec<f64> = times.iter().map(|&time| ricker(PEAK_HZ, time)).collect();

    for wave in [BodyWave::P, BodyWave::Sv] {
        let mut angle_errors = Vec::new();
        let mut wavelet_errors = Vec::new();
        for angle in (0..=85).map(f64::from).chain([ground.critical_angle()]) {
            for (found, truth) in paired(ground.response(wave, angle), response(wave, angle)) {
                assert!((found - truth).norm() < FORMULA_ERROR, "{wave:?} at {angle}°");
            }

            let [z, r] = records(wave, angle, &times);
            let motion = ParticleMotion::new(DT, &z, &r);
            let angles = ground.incidence(wave, &motion).unwrap().angles;
            let is_ambiguous = wave == BodyWave::Sv && angle <= ground.critical_angle();
            assert_eq!(angles.len(), 1 + usize::from(is_ambiguous), "{angle}°: {angles:?}");

            let found = nearest(&angles, angle);
            angle_errors.push(found - angle);
            wavelet_errors.push(worst_error(&ground.incident_wave(wave, found, &motion), &wavelet));

            if wave == BodyWave::P {
                let (apparent, _) = motion.flinn();
                assert!((ground.true_p_angle(apparent).unwrap() - angle).abs() < FORMULA_ERROR);
            }
        }
        assert_at_most(&format!("{wave:?}, the worst angle"), peak(&angle_errors), ANGLE_ERROR);
        assert_at_most(
            &format!("{wave:?}, the worst wavelet"),
            peak(&wavelet_errors),
            WAVELET_ERROR,
        );
    }
}

/// Documented: the trials for each angle, and the noise's RMS over the motion's peak.
const TRIALS: usize = 200;
const NOISE: f64 = 0.1;

/// Each method's error in degrees, in the trials where it has an answer.
#[derive(Default)]
struct Errors {
    peak_spectra: Vec<f64>,
    apparent: Vec<f64>,
    corrected: Vec<f64>,
}

fn errors_in_noise(wave: BodyWave, angle: f64, random: &mut impl RngExt) -> Errors {
    let ground = ground();
    let [z, r] = records(wave, angle, &series(-0.128, DT, 256));
    let size = NOISE * greatest(z.iter().zip(&r).map(|(z, r)| z.hypot(*r)));
    let mut noisy = |clean: &[f64]| Vec::from_iter(clean.iter().map(|u| u + size * normal(random)));

    let mut errors = Errors::default();
    for _ in 0..TRIALS {
        let z = noisy(&z);
        let r = noisy(&r);
        let motion = ParticleMotion::new(DT, &z, &r);
        let angles = ground.incidence(wave, &motion).unwrap().angles;
        errors.peak_spectra.push(nearest(&angles, angle) - angle);

        let (apparent, _) = motion.flinn();
        errors.apparent.push(apparent - angle);
        if let Some(corrected) = ground.true_p_angle(apparent) {
            errors.corrected.push(corrected - angle);
        }
    }
    errors
}

/// The trials are those of `examples/shieh.rs`, draw for draw.
#[test]
fn the_errors_in_noise_are_those_of_the_manuals_table() {
    // The RMS errors of this method and of Flinn's angle; for P, that of Flinn's corrected angle
    // and the trials in which it has no answer.
    let table = [
        (BodyWave::P, 10.0, "4.5", "5.7", Some(("4.4", 0))),
        (BodyWave::P, 30.0, "4.9", "16.8", Some(("5.0", 0))),
        (BodyWave::P, 60.0, "9.4", "36.8", Some(("8.6", 7))),
        (BodyWave::Sv, 8.0, "3.3", "78.9", None),
        (BodyWave::Sv, 30.0, "0.4", "51.1", None),
        (BodyWave::Sv, 60.0, "2.5", "58.0", None),
    ];
    let as_printed = |errors: &[f64]| format!("{:.1}", rms(errors));

    let mut random = seeded(1);
    for (wave, angle, peak_spectra, apparent, corrected) in table {
        let errors = errors_in_noise(wave, angle, &mut random);
        assert_eq!(as_printed(&errors.peak_spectra), peak_spectra);
        assert_eq!(as_printed(&errors.apparent), apparent);
        if let Some((corrected, unanswered)) = corrected {
            assert_eq!(as_printed(&errors.corrected), corrected);
            assert_eq!(TRIALS - errors.corrected.len(), unanswered);
        }
    }
}
