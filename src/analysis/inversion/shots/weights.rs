//! How far each phase can be trusted: first by its signal, and then by how well a model fits.

use super::phases::{Phases, Run, SharedNoise, Tone};
use crate::analysis::masw::noise::Levels;
use crate::base::numeric::around;
use crate::base::numeric::tensor::dot;
use crate::data::model::Model;
use num_complex::Complex64;
use rayon::prelude::*;

/// A trace's signal is judged with this many neighbours on each side.
const NEIGHBOURS: usize = 3;
/// Only power above this multiple of the noise's counts as signal, since the noise's is known only
/// roughly.
const NOISE_MARGIN: f64 = 2.0;
/// Noise that was heard to move all traces alike biases a weak wave's phases, and no number of
/// blows averages that away. It adds this much to the margin, times the square of its correlation.
const SHARED_MARGIN: f64 = 6.0;
/// Traffic comes and goes, so such noise is taken to be this many times as strong as it was heard.
const NOISE_DOUBT: f64 = 3.0;
/// What flat, uniform layers leave unexplained in the phase of a strong wave, rad.
const MODEL_ERROR: f64 = 0.2;

/// Sound that is measured counts this many times over, since unlike noise it does not average away.
const AIR_PENALTY: f64 = 10.0;

/// However well a model fits, no variance falls below this fraction of its first value.
const LEAST_VARIANCE: f64 = 0.1;
/// The greatest correlation between neighbouring residuals that is allowed for. Above it, a few
/// readings would say nothing at all.
const MOST_CORRELATION: f64 = 0.8;
/// Noise is independent at frequencies this many hertz apart for each 1/s of damping.
const INDEPENDENT_STEP: f64 = 0.4;
/// Where layers leave much unexplained, they also absorb much that is not theirs. Each such step of
/// the misfit counts the variances once more.
const MISFIT_STEP: f64 = 0.07;
/// A trace starts as if it had this many usual residuals, and none counts as smaller than the
/// second.
const TRACE_PRIOR: f64 = 5.0;
const LEAST_TRACE_VARIANCE: f64 = 0.3;
/// A run's variance is pooled over this many frequencies on each side.
const POOLED_TONES: usize = 1;

/// The weight of each trace of a line at one frequency. `row` is its place in the `levels`, and
/// `air` the share of each trace's power that is sound.
pub fn by_signal(levels: &Levels, row: usize, air: &[f64]) -> Vec<f64> {
    let ratios = levels.ratios(row);
    let shared = if levels.is_before_trigger { levels.correlations[row].powi(2) } else { 0.0 };
    let margin = NOISE_MARGIN + SHARED_MARGIN * shared;
    let weight = |trace: usize| {
        // In logarithms, so that a trace beside the source does not vouch for its neighbours.
        let near = &ratios[around(trace, NEIGHBOURS, ratios.len())];
        let mean = near.iter().map(|ratio| ratio.ln_1p()).sum::<f64>() / near.len() as f64;
        let signal = (mean.exp_m1() - margin).max(0.0);

        // All in units of the noise. A trace on a node has less than its neighbours' signal.
        let unexplained = MODEL_ERROR.powi(2) + AIR_PENALTY * air[trace].powi(2);
        signal.min((ratios[trace] * signal).sqrt()) / (0.5 + unexplained * signal)
    };
    (0..ratios.len()).map(weight).collect()
}

impl SharedNoise {
    /// `step` is that between frequencies, over the damping. `row` is the place in the `levels`.
    pub fn of(levels: &Levels, row: usize, step: f64) -> Self {
        let ratio = levels.middle_ratio(row);
        let share = 0.5 / (0.5 + MODEL_ERROR * MODEL_ERROR * (ratio - NOISE_MARGIN).max(0.0));
        let along_line = redundancy(levels.correlations[row]);
        let along_band = (INDEPENDENT_STEP / step).max(1.0);
        Self {
            redundancy: 1.0 + share * (along_line * along_band - 1.0),
            certain: if levels.is_before_trigger { NOISE_DOUBT * share } else { 0.0 },
        }
    }

    /// The least that weights are divided by, if the residuals have this variance.
    fn least_divisor(self, variance: f64) -> f64 {
        variance.max(self.certain) * self.redundancy
    }
}

/// How many neighbours with this correlation say as much as one independent reading.
fn redundancy(correlation: f64) -> f64 {
    let correlation = correlation.clamp(0.0, MOST_CORRELATION);
    (1.0 + correlation) / (1.0 - correlation)
}

/// Sums over residuals, from which follow their variance and their correlation.
#[derive(Clone, Copy, Default)]
struct Scatter {
    freedom: f64,
    squares: f64,
    /// Of the products of neighbours.
    products: f64,
}

impl Scatter {
    fn of(residuals: &[f64]) -> Self {
        Self {
            freedom: residuals.len() as f64 - 1.0,
            squares: dot(residuals, residuals),
            products: dot(residuals, &residuals[1..]),
        }
    }

    fn plus(self, other: Self) -> Self {
        Self {
            freedom: self.freedom + other.freedom,
            squares: self.squares + other.squares,
            products: self.products + other.products,
        }
    }

    fn variance(self) -> f64 {
        (self.squares / self.freedom.max(1.0)).max(LEAST_VARIANCE)
    }

    fn redundancy(self) -> f64 {
        redundancy(
            self.products / self.squares.max(LEAST_VARIANCE * self.freedom).max(f64::MIN_POSITIVE),
        )
    }
}

impl Phases {
    /// The same for a first search, with less weight where noise is known to be shared.
    pub fn guarded(&self) -> Self {
        let mut guarded = self.clone();
        for run in guarded.runs_mut() {
            run.divide(run.noise.least_divisor(0.0).max(1.0));
        }
        guarded
    }

    /// The same, with each run weighted by whichever of these models fits it best.
    ///
    /// One model alone would take the weight from just those frequencies that tell against it, and
    /// so confirm itself.
    pub fn reweighted(&self, models: &[&Model]) -> Self {
        let each: Vec<Self> = models.par_iter().map(|model| self.weighted_by(model)).collect();
        let mut weighted = self.clone();
        let mut rivals: Vec<_> = each.iter().map(Self::runs).collect();
        for run in weighted.runs_mut() {
            let versions = rivals.iter_mut().filter_map(Iterator::next);
            if let Some(heaviest) = versions.max_by(|a, b| a.weight().total_cmp(&b.weight())) {
                run.clone_from(heaviest);
            }
        }
        weighted
    }

    /// The same, with weights under which this model's residuals have a variance of about one, and
    /// in which errors that neighbouring traces, frequencies or shots share are counted once.
    fn weighted_by(&self, model: &Model) -> Self {
        let fields: Vec<_> = self.tones.iter().map(|tone| self.field(tone, model)).collect();
        let lines = self.runs().map(|run| run.line + 1).max().unwrap_or(0);

        let mut weighted = self.clone();
        let mut present = 0;
        for line in 0..lines {
            let of_tone = |(tone, field): (&Tone, &Vec<Complex64>)| {
                let runs = tone.runs.iter().filter(|run| run.line == line);
                runs.flat_map(|run| places(run).zip(run.residuals(field))).collect()
            };
            let rows: Vec<Vec<(usize, f64)>> =
                self.tones.iter().zip(&fields).map(of_tone).collect();
            present += usize::from(rows.iter().any(|row| !row.is_empty()));
            let scatters = scatters(&rows);
            let of_traces = trace_variances(&rows, &scatters);
            for (tone, (variance, redundancy)) in weighted.tones.iter_mut().zip(scatters) {
                for run in tone.runs.iter_mut().filter(|run| run.line == line) {
                    run.divide((variance * redundancy).max(run.noise.least_divisor(variance)));
                    run.readings.iter_mut().for_each(|own| own.weight /= of_traces[own.place]);
                }
            }
        }

        // Shots share the ground's departures from layers, but not their noise: about half of each.
        let shared = (present as f64).sqrt() * (1.0 + self.misfit(model) / MISFIT_STEP);
        weighted.runs_mut().for_each(|run| run.divide(shared));
        weighted
    }
}

impl Run {
    fn divide(&mut self, divisor: f64) {
        self.readings.iter_mut().for_each(|reading| reading.weight /= divisor);
    }
}

fn places(run: &Run) -> impl Iterator<Item = usize> {
    run.readings.iter().map(|reading| reading.place)
}

/// The variance and the redundancy of a line's residuals at each tone, from their places and
/// values.
fn scatters(rows: &[Vec<(usize, f64)>]) -> Vec<(f64, f64)> {
    let scatter = |row: &Vec<(usize, f64)>| {
        let residuals: Vec<f64> = row.iter().map(|&(_, residual)| residual).collect();
        if residuals.is_empty() { Scatter::default() } else { Scatter::of(&residuals) }
    };
    let scatters: Vec<Scatter> = rows.iter().map(scatter).collect();

    // The same for neighbours in frequency. A distance has one place in all of a component's tones.
    let mut across = Scatter::default();
    for (tone, [lower, higher]) in rows.array_windows().enumerate() {
        let scale = (scatters[tone].variance() * scatters[tone + 1].variance()).sqrt();
        for &(place, residual) in lower {
            if let Ok(found) = higher.binary_search_by_key(&place, |&(place, _)| place) {
                let products = residual * higher[found].1 / scale;
                across = across.plus(Scatter { freedom: 1.0, squares: 1.0, products });
            }
        }
    }

    let pooled = |tone: usize| {
        let near = &scatters[around(tone, POOLED_TONES, rows.len())];
        let pooled = near.iter().copied().fold(scatters[tone], Scatter::plus);
        (pooled.variance(), pooled.redundancy() * across.redundancy())
    };
    (0..rows.len()).map(pooled).collect()
}

/// The variance of the residuals at each place, over that of their tones. It is high for a geophone
/// that is badly planted, or stands on odd ground.
fn trace_variances(rows: &[Vec<(usize, f64)>], scatters: &[(f64, f64)]) -> Vec<f64> {
    let places = rows.iter().flatten().map(|&(place, _)| place + 1).max().unwrap_or(0);
    let mut sums = vec![(TRACE_PRIOR, TRACE_PRIOR); places];
    for (row, &(variance, _)) in rows.iter().zip(scatters) {
        for &(place, residual) in row {
            sums[place].0 += (residual * residual / variance).max(LEAST_TRACE_VARIANCE);
            sums[place].1 += 1.0;
        }
    }
    sums.into_iter().map(|(squares, count)| squares / count).collect()
}
