//! Figures 1 to 3 of Shieh (1995), and the error of his method beside Flinn's in noise.

mod chart;

use chart::{Outcome, Panel, Points};
use num_complex::Complex64;
use rand::{Rng, SeedableRng};
use std::f64::consts::{PI, TAU};
use wavetrain::{BodyWave, FreeSurface, ParticleMotion};

const DT: f64 = 0.001;
const SAMPLES: usize = 256;
const PEAK_HZ: f64 = 30.0;

/// A Ricker wavelet in mid-record, with each positive frequency multiplied by `response`.
fn ricker(response: Complex64) -> Vec<f64> {
    let step = 0.25;
    let sample = |index: usize| {
        let time = DT * (index as f64 - SAMPLES as f64 / 2.0);
        let term = |hertz: f64| {
            let squared = (hertz / PEAK_HZ).powi(2);
            squared * (-squared).exp() * (response * Complex64::cis(TAU * hertz * time)).re
        };
        (1..600).map(|bin| term(step * f64::from(bin))).sum::<f64>() * 4.0 * step
            / (PI.sqrt() * PEAK_HZ)
    };
    (0..SAMPLES).map(sample).collect()
}

/// The method's angle. Where two fit, one station cannot choose, and the true one picks.
fn measured(
    ground: &FreeSurface,
    wave: BodyWave,
    motion: &ParticleMotion<'_>,
    truth: f64,
) -> Option<f64> {
    let angles = ground.incidence(wave, motion).ok()?.angles;
    angles.into_iter().min_by(|a, b| (a - truth).abs().total_cmp(&(b - truth).abs()))
}

fn records(ground: &FreeSurface, wave: BodyWave, path: &str) -> Outcome {
    let panel = |title: &str| Panel {
        title: title.into(),
        x: ("Time (s)", 0.07..0.19),
        y: ("Angle of incidence (°)", 0.0..95.0),
        curves: Vec::new(),
    };
    let mut panels = [&format!("Incident {wave:?} wave"), "At the surface", "Recovered"].map(panel);
    for angle in (10..=80).step_by(10).map(f64::from) {
        let wiggle = |samples: &[f64]| -> Points {
            samples.iter().enumerate().map(|(i, u)| (DT * i as f64, angle + 3.5 * u)).collect()
        };
        let [z, r] = ground.response(wave, angle).map(ricker);
        let motion = ParticleMotion::new(DT, &z, &r);
        let found = measured(ground, wave, &motion, angle).ok_or("no angle fits")?;
        panels[0].curves.push(("", wiggle(&ricker(Complex64::ONE))));
        panels[1].curves.extend([("Z", wiggle(&z)), ("R", wiggle(&r))]);
        panels[2].curves.push(("", wiggle(&ground.incident_wave(wave, found, &motion))));
    }
    chart::draw(path, 3, (1100, 640), &panels)
}

/// The angle by the peak spectra, Flinn's, and Flinn's corrected; NaN where there is none.
fn estimates(ground: &FreeSurface, wave: BodyWave, [z, r]: &[Vec<f64>; 2], truth: f64) -> [f64; 3] {
    let motion = ParticleMotion::new(DT, z, r);
    let apparent = motion.flinn().0;
    let corrected = ground.true_p_angle(apparent).filter(|_| wave == BodyWave::P);
    [measured(ground, wave, &motion, truth), Some(apparent), corrected]
        .map(|angle| angle.unwrap_or(f64::NAN))
}

fn comparison(ground: &FreeSurface, wave: BodyWave) -> Panel {
    let row = |angle: f64| {
        (angle, estimates(ground, wave, &ground.response(wave, angle).map(ricker), angle))
    };
    let rows: Vec<_> = (0..85).map(|step| row(f64::from(step) + 0.7)).collect();
    let names = ["peak spectra", "Flinn, apparent", "Flinn, by equation (18)"];
    let curve =
        |index: usize| (names[index], rows.iter().map(|row| (row.0, row.1[index])).collect());
    let curves = (0..if wave == BodyWave::P { 3 } else { 2 }).map(curve).collect();
    Panel {
        title: format!("{wave:?} wave"),
        x: ("True angle (°)", 0.0..90.0),
        y: ("Estimated angle (°)", 0.0..110.0),
        curves,
    }
}

/// White Gaussian noise whose RMS is a tenth of the motion's peak.
fn print_errors_in_noise(ground: &FreeSurface) {
    let mut random = rand_pcg::Pcg64::seed_from_u64(1);
    let mut normal = || {
        (-2.0 * (1.0 - random.random::<f64>()).ln()).sqrt() * (TAU * random.random::<f64>()).cos()
    };
    println!(
        "RMS error in degrees (trials of 200 with no answer): peak spectra, Flinn, Flinn corrected"
    );
    for (wave, angles) in [(BodyWave::P, [10.0, 30.0, 60.0]), (BodyWave::Sv, [8.0, 30.0, 60.0])] {
        for angle in angles {
            let clean = ground.response(wave, angle).map(ricker);
            let noise =
                0.1 * clean[0].iter().zip(&clean[1]).map(|(z, r)| z.hypot(*r)).fold(0.0, f64::max);
            let mut noisy =
                || clean.clone().map(|trace| trace.iter().map(|u| u + noise * normal()).collect());
            let trials: Vec<[f64; 3]> =
                (0..200).map(|_| estimates(ground, wave, &noisy(), angle)).collect();
            let summary = [0, 1, 2].map(|method| {
                let errors: Vec<f64> = trials
                    .iter()
                    .map(|trial| trial[method] - angle)
                    .filter(|error| error.is_finite())
                    .collect();
                let rms = (errors.iter().map(|error| error * error).sum::<f64>()
                    / errors.len() as f64)
                    .sqrt();
                if errors.is_empty() {
                    "none".into()
                } else {
                    format!("{rms:.1} ({})", trials.len() - errors.len())
                }
            });
            println!("{wave:?} at {angle}°: {}", summary.join(", "));
        }
    }
}

fn main() -> Outcome {
    let ground = FreeSurface::new(600.0, 140.0)?;
    println!("the critical angle is {:.2}°", ground.critical_angle());
    records(&ground, BodyWave::P, "shieh_1.svg")?;
    records(&ground, BodyWave::Sv, "shieh_2.svg")?;
    chart::draw(
        "shieh_3.svg",
        2,
        (1100, 500),
        &[BodyWave::P, BodyWave::Sv].map(|wave| comparison(&ground, wave)),
    )?;
    print_errors_in_noise(&ground);
    Ok(())
}
