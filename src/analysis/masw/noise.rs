//! How far a shot's waves stand above its noise, at each frequency and trace.
//!
//! The noise is what comes before the trigger, and what is left at the end. Unlike coherence, this
//! also knows traffic for noise, though that crosses the spread as a wave.

use super::shot::Shot;
use super::spectra::{self, Series};
use crate::base::numeric::{extent, median, smoothstep};
use num_complex::Complex64;
use std::f64::consts::PI;

/// Damping leaves the record's end at most exp(−this) of its size, so that a wave train which the
/// end cuts short does no harm.
const NEPERS_AT_END: f64 = 3.0;
/// Otherwise it is this over the time at which waves reach the far traces, which is about what
/// gives them their best ratio of signal to noise.
const NEPERS_AT_ARRIVAL: f64 = 0.7;
/// But the whole record loses at most this, even if its loudest sample is its first.
const MOST_NEPERS: f64 = 40.0;
/// The share of a trace that fades to its end.
const FADE: f64 = 0.1;

/// The share of a trace, at its end, that is taken for noise.
const QUIET_PART: f64 = 1.0 / 3.0;
/// The mean square of a Hann window.
const HANN_POWER: f64 = 0.375;
/// The time before the trigger is used if it is at least this share of the rest.
const LEAST_LEAD: f64 = 0.1;
/// The noise's power is averaged over frequencies that are this many of its own resolutions away.
const BESIDE: [f64; 3] = [-1.0, 0.0, 1.0];
/// An end with more than this multiple of the power before the trigger is coda, and counts as that.
const MOST_END: f64 = 3.0;
/// No trace is taken to be cleaner than this fraction of the peak of its power spectrum.
const LEAST_NOISE: f64 = 1e-6;

/// Spectra of the traces times exp(−σt), for each frequency and then each trace.
pub struct Levels {
    pub spectra: Vec<Vec<Complex64>>,
    /// The mean square that noise alone would give each.
    pub noise: Vec<Vec<f64>>,
    /// At each frequency, how alike the noise of neighbouring traces is, from 0 to 1.
    pub correlations: Vec<f64>,
    /// Whether the noise was heard before the trigger. Otherwise some of it may be the shot's coda.
    pub is_before_trigger: bool,
}

impl Shot {
    /// The damping σ that suits these traces, 1/s.
    pub fn damping(&self) -> f64 {
        let loudest = |trace: &Series| {
            let sizes = trace.samples.iter().map(|sample| sample.abs()).enumerate();
            sizes.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0.0, |(at, _)| at as f64 * trace.dt)
        };
        let far_half = &self.traces[self.traces.len() / 2..];
        let arrival = median(far_half.iter().map(loudest)).unwrap_or(0.0);
        let duration = self.duration();
        (NEPERS_AT_ARRIVAL / arrival).clamp(NEPERS_AT_END / duration, MOST_NEPERS / duration)
    }

    /// The spectra with this damping, in 1/s. Its time counts from the earliest sample, and the
    /// traces are each scaled to a peak of 1.
    pub fn damped_spectra(&self, frequencies: &[f64], damping: f64) -> Vec<Vec<Complex64>> {
        let (earliest, _) = extent(self.traces.iter().map(|trace| trace.start));
        let damped = |trace: &Series| {
            let count = trace.samples.len() as f64;
            let step = (-damping * trace.dt).exp();
            let mut left = (-damping * (trace.start - earliest)).exp();
            trace.weighted(0, |sample| {
                left *= step;
                left * smoothstep(0.0, FADE * count, count - sample as f64)
            })
        };
        spectra::transform(&self.traces.iter().map(damped).collect::<Vec<_>>(), frequencies)
    }

    pub fn levels(&self, frequencies: &[f64], damping: f64) -> Levels {
        let spectra = self.damped_spectra(frequencies, damping);
        let end = |trace: &Series| {
            tapered(trace, ((1.0 - QUIET_PART) * trace.samples.len() as f64) as usize)
        };
        let mut quiet = Quiet::of(&Vec::from_iter(self.traces.iter().map(end)), frequencies);

        let is_long =
            |lead: &&Series| lead.dt * lead.samples.len() as f64 >= LEAST_LEAD * self.duration();
        let leads: Option<Vec<Series>> = self
            .leads
            .iter()
            .map(|lead| lead.as_ref().filter(is_long).map(|lead| tapered(lead, 0)))
            .collect();
        if let Some(leads) = &leads {
            quiet = Quiet::of(leads, frequencies).with_end(&quiet);
        }
        let Quiet { densities: mut noise, correlations } = quiet;

        // ∫ exp(−2σt) dt.
        let exposure = 0.5 / damping;
        for trace in 0..self.traces.len() {
            let (_, peak) = extent(spectra.iter().map(|row| row[trace].norm_sqr()));
            let least = (LEAST_NOISE * peak).max(f64::MIN_POSITIVE);
            for row in &mut noise {
                row[trace] = (row[trace] * exposure).max(least);
            }
        }
        Levels { spectra, noise, correlations, is_before_trigger: leads.is_some() }
    }
}

/// A trace from a sample on, under a window that makes its power spectrum a density.
fn tapered(trace: &Series, first: usize) -> Series {
    let count = (trace.samples.len() - first) as f64;
    let scale = (HANN_POWER * count * trace.dt).sqrt().recip();
    trace.weighted(first, |sample| scale * (PI * (sample as f64 + 0.5) / count).sin().powi(2))
}

/// What a quiet part of a shot holds, at each frequency.
struct Quiet {
    /// The power spectral density of each trace.
    densities: Vec<Vec<f64>>,
    correlations: Vec<f64>,
}

impl Quiet {
    fn of(parts: &[Series], frequencies: &[f64]) -> Self {
        let resolution = (parts[0].dt * parts[0].samples.len() as f64).recip();
        let around = |&frequency: &f64| BESIDE.map(|steps| frequency + steps * resolution);
        let spectra =
            spectra::transform(parts, &Vec::from_iter(frequencies.iter().flat_map(around)));

        let power = |rows: &[Vec<Complex64>]| {
            let sum = |trace: usize| rows.iter().map(|row| row[trace].norm_sqr()).sum::<f64>();
            (0..parts.len()).map(|trace| sum(trace) / rows.len() as f64).collect()
        };
        let correlation = |rows: &[Vec<Complex64>]| {
            let pairs = rows.iter().flat_map(|row| row.array_windows());
            let turns = pairs.map(|[near, far]| Complex64::cis((far * near.conj()).arg()));
            let mean = turns.sum::<Complex64>() / (rows.len() * (parts.len() - 1)) as f64;
            // Less what chance gives.
            (mean.norm_sqr() - (parts.len() as f64).recip()).max(0.0).sqrt()
        };
        let powers: Vec<Vec<f64>> = spectra.chunks(BESIDE.len()).map(power).collect();
        Self {
            densities: pooled(&powers),
            correlations: spectra.chunks(BESIDE.len()).map(correlation).collect(),
        }
    }

    /// The mean of this, which is from before the trigger, and of the end.
    fn with_end(mut self, end: &Self) -> Self {
        for (own, end) in self.densities.iter_mut().flatten().zip(end.densities.iter().flatten()) {
            *own = own.midpoint(end.min(MOST_END * *own));
        }
        self
    }
}

impl Levels {
    /// Adds to the noise at one frequency a wave that has these powers on the traces.
    pub fn add_wave(&mut self, row: usize, powers: impl Iterator<Item = f64>) {
        let mut shares = Vec::new();
        for (noise, power) in self.noise[row].iter_mut().zip(powers) {
            *noise += power;
            shares.push(power / *noise);
        }
        let share = median(shares).unwrap_or(0.0);
        self.correlations[row] += share * (1.0 - self.correlations[row]);
    }

    /// Each trace's power over its noise's, at one frequency. Noise alone gives about 1.
    pub fn ratios(&self, row: usize) -> Vec<f64> {
        let ratio = |(value, noise): (&Complex64, &f64)| value.norm_sqr() / noise;
        self.spectra[row].iter().zip(&self.noise[row]).map(ratio).collect()
    }

    /// The median of those.
    pub fn middle_ratio(&self, row: usize) -> f64 {
        median(self.ratios(row)).unwrap_or(0.0)
    }
}

/// The powers as one spectrum for all traces, times a level for each. Medians leave out the coda
/// that lingers near the source, and at a resonance.
fn pooled(powers: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let middle = |values: Vec<f64>| median(values).unwrap_or(0.0).max(f64::MIN_POSITIVE);
    let rough: Vec<f64> = powers.iter().map(|row| middle(row.clone())).collect();
    let level = |trace: usize| {
        middle(powers.iter().zip(&rough).map(|(row, rough)| row[trace] / rough).collect())
    };
    let levels: Vec<f64> = (0..powers[0].len()).map(level).collect();

    let row = |powers: &Vec<f64>| {
        let shape =
            middle(powers.iter().zip(&levels).map(|(power, level)| power / level).collect());
        levels.iter().map(|level| level * shape).collect()
    };
    powers.iter().map(row).collect()
}
