//! Chooses the frequencies and the traces that are fitted, and reads their phases.

use super::lines::{Line, Spreads};
use super::phases::{Phases, Reading, Run, SharedNoise, Tone, unit};
use super::{air, weights};
use crate::base::numeric::{extent, geomspace, median};
use crate::medium::response::surface::{Contour, Survey};
use num_complex::Complex64;
use std::f64::consts::TAU;

/// The band ends this far above the ridges, and below the Nyquist frequency by this factor.
const ABOVE_RIDGES: f64 = 1.1;
const BELOW_NYQUIST: f64 = 0.8;
/// It starts where the slowest ridge, carried on, would be this many times as long as the greatest
/// offset. Longer waves move all the traces alike.
const LONGEST_WAVE: f64 = 2.0;
/// But it starts no lower than this fraction of where the ridges do, since there is only noise.
const BELOW_RIDGES: f64 = 0.5;
/// It is sampled in this many geometric steps. Damping blurs the spectra, so steps of under this
/// many times σ/2π would repeat each other, and are left out.
const TONES: usize = 40;
const LEAST_STEP: f64 = 1.0;
/// Fewer frequencies than this fix no profile.
pub const LEAST_TONES: usize = 5;
/// A reading of less weight than this, whose phase is good to no better than a radian, is left out.
const LEAST_WEIGHT: f64 = 0.5;
/// A run has at least this many traces, and a line is followed to at least this many.
const LEAST_RUN: usize = 4;
const LEAST_REACH: usize = 12;

/// How much of the shots is fitted. Lengths are in wavelengths of the slowest ridge.
#[derive(Clone, Copy)]
pub struct Detail {
    /// One frequency in this many is taken.
    stride: usize,
    /// How far past its nearest trace a line is followed. The work grows with this.
    reach: f64,
    /// The length of a run. A model whose velocity is off by a quarter of its inverse still lies in
    /// the right valley.
    run: f64,
}

pub const COARSE: Detail = Detail { stride: 2, reach: 5.0, run: 1.7 };
pub const FULL: Detail = Detail { stride: 1, reach: 16.0, run: 8.0 };

/// The shots' spectra at the frequencies that may be fitted.
pub struct Spectra {
    /// Hz.
    frequencies: Vec<f64>,
    /// 1/s.
    damping: f64,
    /// For each line and then each frequency.
    rows: Vec<Vec<Row>>,
}

/// One line at one frequency.
struct Row {
    /// Each trace's phase and weight.
    readings: Vec<(Complex64, f64)>,
    noise: SharedNoise,
}

impl Spectra {
    /// Within any `band`, Hz.
    pub fn new(spreads: &Spreads, band: Option<(f64, f64)>) -> Self {
        let (_, damping) = extent(spreads.blows.iter().map(|blow| blow.shot.damping()));
        let frequencies = frequencies(spreads, damping, band);
        let read = |Line { blow, shot }: &Line| {
            let mut levels = shot.levels(&frequencies, damping);
            let sound = spreads.blows[*blow].air;
            if let Some(sound) = sound {
                air::add_to_noise(sound, shot, &frequencies, damping, &mut levels);
            }

            let row = |(row, &frequency): (usize, &f64)| {
                let shares = match sound {
                    Some(own) => air::shares(own, frequency, &levels.spectra[row], &shot.offsets),
                    None => vec![0.0; shot.offsets.len()],
                };
                let weights = weights::by_signal(&levels, row, &shares);
                let step = frequencies[(row + 1).min(frequencies.len() - 1)]
                    - frequencies[row.saturating_sub(1)];
                Row {
                    readings: levels.spectra[row].iter().copied().map(unit).zip(weights).collect(),
                    noise: SharedNoise::of(&levels, row, 0.5 * step / damping),
                }
            };
            frequencies.iter().enumerate().map(row).collect()
        };
        let rows = spreads.lines.iter().map(read).collect();
        Self { frequencies, damping, rows }
    }

    /// The middle of the band that has signal, by weight and in logarithms. Hz.
    pub fn middle_frequency(&self) -> f64 {
        let mut sum = 0.0;
        let mut total = 0.0;
        for (row, frequency) in self.rows.iter().flat_map(|rows| rows.iter().zip(&self.frequencies))
        {
            // A phase says more of the velocity, the more cycles it has turned through.
            let weight = frequency * row.readings.iter().map(|&(_, weight)| weight).sum::<f64>();
            sum += weight * frequency.ln();
            total += weight;
        }
        (sum / total).exp()
    }

    /// For models whose velocities hold at `reference`, Hz.
    pub fn phases(&self, spreads: &Spreads, detail: Detail, reference: f64) -> Phases {
        let mut tones: Vec<Tone> = Vec::new();
        for survey in [Survey::Vertical, Survey::Radial, Survey::Transverse] {
            let is_own = |line: &&Line| spreads.blows[line.blow].survey == survey;
            let lines = spreads.lines.iter().filter(is_own);
            let mut distances: Vec<f64> =
                lines.flat_map(|line| line.shot.offsets.clone()).collect();
            distances.sort_by(f64::total_cmp);
            distances.dedup();

            for row in (0..self.frequencies.len()).step_by(detail.stride) {
                let numbered = spreads.lines.iter().enumerate();
                let own = numbered.filter(|(_, line)| is_own(line));
                let runs: Vec<Run> = own
                    .flat_map(|(line, _)| self.runs(spreads, line, row, detail, &distances))
                    .collect();
                let places = runs.iter().flat_map(|run| &run.readings).map(|reading| reading.place);
                let Some(farthest) = places.max() else { continue };

                let omega = Complex64::new(TAU * self.frequencies[row], -self.damping);
                let contour =
                    Contour::new(survey, distances[..=farthest].to_vec(), omega, spreads.soil())
                        .into();
                tones.push(Tone { contour, omega, runs });
            }
        }
        Phases { tones, reference: TAU * reference }
    }

    /// The runs of one line at one frequency. `distances` are all that a contour may have.
    fn runs(
        &self,
        spreads: &Spreads,
        line: usize,
        row: usize,
        detail: Detail,
        distances: &[f64],
    ) -> Vec<Run> {
        let offsets = &spreads.lines[line].shot.offsets;
        let wavelength = slowest_near(spreads, self.frequencies[row]) / self.frequencies[row];
        let end = offsets[0] + detail.reach * wavelength;
        let reached = offsets.partition_point(|&offset| offset <= end).max(LEAST_REACH);

        let reading = |(&offset, &(phase, weight)): (&f64, &(Complex64, f64))| {
            let place = distances.partition_point(|&distance| distance < offset);
            (weight >= LEAST_WEIGHT).then_some(Reading { place, phase, weight })
        };
        let readings: Vec<Reading> = offsets
            .iter()
            .zip(&self.rows[line][row].readings)
            .take(reached)
            .filter_map(reading)
            .collect();
        let [first, .., last] = &readings[..] else { return Vec::new() };

        let span = distances[last.place] - distances[first.place];
        let count = ((span / (detail.run * wavelength)).ceil() as usize)
            .max(1)
            .min(readings.len() / LEAST_RUN);
        let border = |run: usize| run * readings.len() / count;
        (0..count)
            .map(|run| Run {
                line,
                noise: self.rows[line][row].noise,
                readings: readings[border(run)..border(run + 1)].to_vec(),
            })
            .collect()
    }
}

/// The velocity of the slowest ridge, at or about a frequency. m/s.
fn slowest_near(spreads: &Spreads, frequency: f64) -> f64 {
    /// So many of the nearest picks have a say, so that no stray one decides.
    const NEAREST: usize = 5;
    let mut picks = spreads.slowest.clone();
    picks.sort_by(|a, b| {
        (a.frequency - frequency).abs().total_cmp(&(b.frequency - frequency).abs())
    });
    median(picks.iter().take(NEAREST).map(|pick| pick.velocity)).unwrap_or(f64::NAN)
}

fn frequencies(spreads: &Spreads, damping: f64, band: Option<(f64, f64)>) -> Vec<f64> {
    let shots = || spreads.lines.iter().map(|line| &line.shot);
    let (nyquist, _) = extent(shots().map(|shot| shot.nyquist()));
    let (slowest, _) = extent(spreads.slowest.iter().map(|pick| pick.velocity));
    let (lowest, highest) = extent(spreads.ridges.iter().map(|pick| pick.frequency));

    let (from, to) = band.unwrap_or((0.0, f64::INFINITY));
    let low = (slowest / (LONGEST_WAVE * spreads.farthest()))
        .max(BELOW_RIDGES * lowest)
        .min(lowest)
        .max(from);
    let high = (ABOVE_RIDGES * highest).min(BELOW_NYQUIST * nyquist).min(to).max(low);

    let mut frequencies: Vec<f64> = geomspace(low, high, TONES).collect();
    frequencies.dedup_by(|next, kept| *next - *kept < LEAST_STEP * damping / TAU);
    frequencies
}
