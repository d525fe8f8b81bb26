//! Figures 1 to 3 of Shieh (1995), and the error of his method beside Flinn's in noise.

mod chart;

use chart::{Axis, Outcome, Panel, Points};
use num_complex::Complex64;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use std::f64::consts::{PI, TAU};
use wavetrain::{BodyWave, FreeSurface, ParticleMotion};

/// The paper's ground, m/s, and its wavelet's peak frequency, Hz.
const VP: f64 = 600.0;
const VS: f64 = 140.0;
const PEAK_FREQUENCY: f64 = 30.0;

/// The record, in seconds and samples.
const DT: f64 = 0.001;
const SAMPLES: usize = 256;
/// The wavelet is a sum of frequencies this far apart, Hz, so it repeats only after 4 s,
const FREQUENCY_STEP: f64 = 0.25;
/// and of this many, which reach five times its peak frequency.
const FREQUENCIES: u32 = 600;

/// The degrees on a figure's axis that stand for a unit of amplitude.
const WIGGLE_HEIGHT: f64 = 3.5;
/// The noise's RMS, over the motion's peak.
const NOISE: f64 = 0.1;
/// The noisy records at each angle.
const TRIALS: usize = 200;

/// Z and R.
type Record = [Vec<f64>; 2];

/// The ways to find an angle.
#[derive(Clone, Copy)]
enum Estimator {
    PeakSpectra,
    Apparent,
    Corrected,
}

impl Estimator {
    const ALL: [Self; 3] = [Self::PeakSpectra, Self::Apparent, Self::Corrected];

    fn name(self) -> &'static str {
        match self {
            Self::PeakSpectra => "peak spectra",
            Self::Apparent => "Flinn, apparent",
            Self::Corrected => "Flinn, by equation (18)",
        }
    }
}

/// A plane wave on its way up to the surface.
struct Arrival {
    ground: FreeSurface,
    wave: BodyWave,
    /// Degrees from the vertical.
    angle: f64,
}

impl Arrival {
    fn record(&self) -> Record {
        self.ground.response(self.wave, self.angle).map(ricker)
    }

    /// The angle that `estimator` finds in a record of this arrival, if it finds one.
    fn estimate(&self, estimator: Estimator, [z, r]: &Record) -> Option<f64> {
        let motion = ParticleMotion::new(DT, z, r);
        let (apparent, _) = motion.flinn();
        match (estimator, self.wave) {
            (Estimator::PeakSpectra, _) => {
                // Where two angles fit, one station cannot choose, and the true one picks.
                let angles = self.ground.incidence(self.wave, &motion).ok()?.angles;
                let error = |angle: &f64| (angle - self.angle).abs();
                angles.into_iter().min_by(|a, b| error(a).total_cmp(&error(b)))
            }
            (Estimator::Apparent, _) => Some(apparent),
            (Estimator::Corrected, BodyWave::P) => self.ground.true_p_angle(apparent),
            (Estimator::Corrected, BodyWave::Sv) => None,
        }
    }
}

/// A Ricker wavelet in mid-record, with each positive frequency multiplied by `response`.
fn ricker(response: Complex64) -> Vec<f64> {
    // u(t) = 4/(√π f₀) ∫₀^∞ (f/f₀)² exp(−(f/f₀)²) Re(response · exp(2πi f t)) df.
    let term = |frequency: f64, time: f64| {
        let squared = (frequency / PEAK_FREQUENCY).powi(2);
        squared * (-squared).exp() * (response * Complex64::cis(TAU * frequency * time)).re
    };
    let sample = |index: usize| {
        let time = DT * (index as f64 - SAMPLES as f64 / 2.0);
        let terms = (1..FREQUENCIES).map(|bin| term(FREQUENCY_STEP * f64::from(bin), time));
        terms.sum::<f64>() * 4.0 * FREQUENCY_STEP / (PI.sqrt() * PEAK_FREQUENCY)
    };
    (0..SAMPLES).map(sample).collect()
}

/// Samples as a curve about the level of `angle`.
fn wiggle(angle: f64, samples: &[f64]) -> Points {
    let point = |(index, u): (usize, &f64)| (DT * index as f64, angle + WIGGLE_HEIGHT * u);
    samples.iter().enumerate().map(point).collect()
}

/// Figure 1 or 2: a wave at each angle, what the surface makes of it, and the wave recovered.
fn draw_records(ground: FreeSurface, wave: BodyWave, path: &str) -> Outcome {
    let panel = |title: &str| Panel {
        title: title.into(),
        x: Axis::new("Time (s)", 0.07..0.19),
        y: Axis::new("Angle of incidence (°)", 0.0..95.0),
        curves: Vec::new(),
    };
    let mut incident = panel(&format!("Incident {wave:?} wave"));
    let mut surface = panel("At the surface");
    let mut recovered = panel("Recovered");

    for angle in (10..=80).step_by(10).map(f64::from) {
        let arrival = Arrival { ground, wave, angle };
        let record = arrival.record();
        let found = arrival.estimate(Estimator::PeakSpectra, &record).ok_or("no angle fits")?;
        let [z, r] = &record;
        let filtered = ground.incident_wave(wave, found, &ParticleMotion::new(DT, z, r));

        incident.curves.push(("", wiggle(angle, &ricker(Complex64::ONE))));
        surface.curves.extend([("Z", wiggle(angle, z)), ("R", wiggle(angle, r))]);
        recovered.curves.push(("", wiggle(angle, &filtered)));
    }
    chart::draw(path, 3, (1100, 640), &[incident, surface, recovered])
}

/// A panel of figure 3: each estimate against the true angle.
fn comparison(ground: FreeSurface, wave: BodyWave) -> Panel {
    let mut curves = Estimator::ALL.map(|estimator| (estimator.name(), Points::new()));
    for angle in (0..85).map(|step| f64::from(step) + 0.7) {
        let arrival = Arrival { ground, wave, angle };
        let record = arrival.record();
        for (estimator, (_, points)) in Estimator::ALL.into_iter().zip(&mut curves) {
            if let Some(estimate) = arrival.estimate(estimator, &record) {
                points.push((angle, estimate));
            }
        }
    }

    Panel {
        title: format!("{wave:?} wave"),
        x: Axis::new("True angle (°)", 0.0..90.0),
        y: Axis::new("Estimated angle (°)", 0.0..110.0),
        curves: curves.into_iter().filter(|(_, points)| !points.is_empty()).collect(),
    }
}

/// A standard normal number, by Box & Muller's (1958) transform.
fn normal(random: &mut Pcg64) -> f64 {
    let radius = (-2.0 * (1.0 - random.random::<f64>()).ln()).sqrt();
    radius * (TAU * random.random::<f64>()).cos()
}

/// The record with white Gaussian noise.
fn with_noise(clean: &Record, random: &mut Pcg64) -> Record {
    let [z, r] = clean;
    let peak = z.iter().zip(r).map(|(z, r)| z.hypot(*r)).fold(0.0, f64::max);

    let mut noisy = clean.clone();
    for value in noisy.iter_mut().flatten() {
        *value += NOISE * peak * normal(random);
    }
    noisy
}

/// The RMS error of the estimates, and how many records gave none.
fn summary(arrival: &Arrival, estimator: Estimator, records: &[Record]) -> String {
    let estimates = records.iter().filter_map(|record| arrival.estimate(estimator, record));
    let squares: Vec<f64> = estimates.map(|angle| (angle - arrival.angle).powi(2)).collect();
    if squares.is_empty() {
        return "none".into();
    }
    let rms = (squares.iter().sum::<f64>() / squares.len() as f64).sqrt();
    format!("{rms:.1} ({})", records.len() - squares.len())
}

fn print_errors_in_noise(ground: FreeSurface) {
    println!(
        "RMS error in degrees (trials of {TRIALS} with no answer): \
         peak spectra, Flinn, Flinn corrected"
    );
    let mut random = Pcg64::seed_from_u64(1);
    for (wave, angles) in [(BodyWave::P, [10.0, 30.0, 60.0]), (BodyWave::Sv, [8.0, 30.0, 60.0])] {
        for angle in angles {
            let arrival = Arrival { ground, wave, angle };
            let clean = arrival.record();
            let records: Vec<_> = (0..TRIALS).map(|_| with_noise(&clean, &mut random)).collect();

            let summaries = Estimator::ALL.map(|estimator| summary(&arrival, estimator, &records));
            println!("{wave:?} at {angle}°: {}", summaries.join(", "));
        }
    }
}

fn main() -> Outcome {
    let ground = FreeSurface::new(VP, VS)?;
    println!("the critical angle is {:.2}°", ground.critical_angle());

    draw_records(ground, BodyWave::P, "shieh_1.svg")?;
    draw_records(ground, BodyWave::Sv, "shieh_2.svg")?;
    let comparisons = [BodyWave::P, BodyWave::Sv].map(|wave| comparison(ground, wave));
    chart::draw("shieh_3.svg", 2, (1100, 500), &comparisons)?;

    print_errors_in_noise(ground);
    Ok(())
}
