//! Picks that follow the ridges of an image.
//!
//! The peaks of each frequency that noise is unlikely to have made are linked, by dynamic
//! programming, into the best chain that a mode could be: one whose group velocity is plausible.
//! Further chains come from the peaks left over, and the slowest is the fundamental.

use super::image::DispersionImage;
use super::options::Transform;
use super::shot::Shot;
use crate::base::numeric::{extent, interpolating_polynomial};
use crate::data::curve::CurvePoint;
use std::f64::consts::TAU;

/// A peak below this fraction of its frequency's highest may be a side lobe.
const SIDE_LOBE: f64 = 0.45;
/// The range of c/U along a ridge.
const STEEPNESS: (f64, f64) = (0.7, 3.0);
/// The jitter allowed between neighbouring peaks, in cycles across the array.
const JITTER: f64 = 0.25;
/// A ridge may pass over a gap of this fraction of its frequency.
const LONGEST_GAP: f64 = 0.15;
/// A ridge counts only if it scores this fraction of the best one,
const LEAST_SHARE: f64 = 0.15;
/// and has this many independent frequencies.
const LEAST_LENGTH: f64 = 5.0;
/// Errors that coherence does not show: a floor, and the near field's share at the longest
/// wavelength.
const LEAST_DEVIATION: f64 = 0.007;
const NEAR_FIELD: f64 = 0.04;

/// What the shots can resolve.
#[derive(Clone, Copy, Debug)]
pub struct Array {
    /// The shortest and longest wavelength, m.
    pub wavelengths: (f64, f64),
    /// m.
    pub length: f64,
    /// s.
    pub duration: f64,
    /// Traces in a shot, and shots.
    traces: f64,
    shots: f64,
}

impl Array {
    pub fn of(shots: &[Shot], transform: Transform) -> Self {
        let spacing = |shot: &Shot| {
            let mut gaps: Vec<f64> =
                shot.offsets.windows(2).map(|pair| pair[1] - pair[0]).collect();
            gaps.retain(|&gap| gap > 1e-9 * shot.offsets[0]);
            gaps.sort_by(f64::total_cmp);
            // The two sides of a split spread interleave, and the wider gap is what aliases.
            gaps.get(gaps.len() * 2 / 3).copied().unwrap_or(1.0)
        };
        let over_shots = |value: &dyn Fn(&Shot) -> f64| extent(shots.iter().map(value));
        let (spacing, span) = (
            over_shots(&spacing).1,
            over_shots(&|shot| shot.offsets[shot.offsets.len() - 1] - shot.offsets[0]).0,
        );
        Self {
            // Waves that all move one way are told apart down to one spacing, not two.
            wavelengths: if transform == Transform::Sasw {
                (span / 3.0, 3.0 * span)
            } else {
                (spacing, span + spacing)
            },
            length: span + spacing,
            duration: over_shots(&Shot::duration).0,
            traces: over_shots(&|shot| shot.offsets.len() as f64).0,
            shots: shots.len() as f64,
        }
    }

    /// Velocities in geometric steps fine enough that no ridge falls between two.
    pub fn survey_steps(&self) -> usize {
        (20.0 * self.length / self.wavelengths.0).clamp(600.0, 4000.0) as usize
    }

    /// The coherence that noise reaches at about one frequency in twenty.
    fn noise_level(&self) -> f64 {
        let (mean, rare) =
            (0.886 / self.traces.sqrt(), ((self.traces.ln() + 3.0) / self.traces).sqrt());
        mean + (rare - mean) / self.shots.sqrt()
    }

    pub fn resolves(&self, wavenumber: f64) -> bool {
        (self.wavelengths.0..=self.wavelengths.1).contains(&wavenumber.recip())
    }

    /// The relative deviation of a velocity, from that of its wavenumber in cycles a metre.
    pub fn deviation(&self, wavenumber: f64, scatter: f64) -> f64 {
        (scatter / wavenumber)
            .hypot(LEAST_DEVIATION)
            .hypot(NEAR_FIELD / (wavenumber * self.wavelengths.1))
    }
}

#[derive(Clone, Copy, Debug)]
struct Peak {
    row: usize,
    frequency: f64,
    /// Cycles a metre.
    wavenumber: f64,
    coherence: f64,
    /// What it adds to a chain.
    worth: f64,
}

impl Peak {
    fn velocity(&self) -> f64 {
        self.frequency / self.wavenumber
    }

    /// c/U between this peak and a later one.
    fn steepness(&self, later: &Self) -> f64 {
        (later.wavenumber / self.wavenumber).ln() / (later.frequency / self.frequency).ln()
    }
}

/// Each frequency's peaks, placed by a parabola in wavenumber.
fn peaks(image: &DispersionImage, array: &Array) -> Vec<Peak> {
    let (frequencies, noise, mut found) = (&image.frequencies, array.noise_level(), Vec::new());
    for (row, (values, &frequency)) in
        image.coherence.chunks(image.velocities.len()).zip(frequencies).enumerate()
    {
        let wavenumber = |column: usize| frequency / image.velocities[column];
        let resolved =
            (0..values.len()).filter(|&column| wavenumber(column) * array.wavelengths.0 <= 1.0);
        let least = noise
            .max(SIDE_LOBE * resolved.map(|column| f64::from(values[column])).fold(0.0, f64::max));
        let width =
            frequencies[(row + 1).min(frequencies.len() - 1)] - frequencies[row.saturating_sub(1)];
        for column in (1..values.len() - 1).filter(|&i| {
            values[i] > values[i - 1] && values[i] >= values[i + 1] && f64::from(values[i]) > least
        }) {
            let around = [column - 1, column, column + 1];
            let [_, slope, bend] = interpolating_polynomial(
                &around.map(|i| wavenumber(i) - wavenumber(column)),
                around.map(|i| f64::from(values[i])),
            );
            let (wavenumber, coherence) =
                (wavenumber(column) - 0.5 * slope / bend, f64::from(values[column]).min(1.0));
            // Low frequencies count for more: they are fewer, and where the fundamental rules.
            let worth = (coherence - 0.8 * noise) * width / frequency.sqrt();
            found.extend(array.resolves(wavenumber).then_some(Peak {
                row,
                frequency,
                wavenumber,
                coherence,
                worth,
            }));
        }
    }
    found
}

/// The chain of greatest worth, and that worth. `peaks` are in order of frequency.
fn best_chain(peaks: &[Peak], array: &Array) -> (Vec<usize>, f64) {
    // For each peak: the best chain that ends on it, the peak before it there, and its recent
    // steepness.
    let mut best: Vec<(f64, Option<usize>, f64)> = Vec::with_capacity(peaks.len());
    for (index, peak) in peaks.iter().enumerate() {
        let reachable = |&before: &usize| {
            peaks[before].row + 2 >= peak.row
                || peaks[before].frequency >= (1.0 - LONGEST_GAP) * peak.frequency
        };
        let mut choice = (peak.worth, None, 1.3);
        for before in (0..index)
            .rev()
            .take_while(reachable)
            .take(400)
            .filter(|&before| peaks[before].row < peak.row)
        {
            let (earlier, (worth, _, recent)) = (&peaks[before], best[before]);
            let growth = peak.frequency / earlier.frequency;
            let steepest = if earlier.row + 1 == peak.row {
                STEEPNESS.1
            } else {
                (1.3 * recent).clamp(1.4, STEEPNESS.1)
            };
            let [least, most] = [STEEPNESS.0, steepest]
                .map(|steepness| earlier.wavenumber * growth.powf(steepness));
            let stray = (least - peak.wavenumber).max(peak.wavenumber - most).max(0.0)
                * array.length
                / JITTER;
            let skipped = (peak.row - earlier.row - 1) as f64;
            let total = worth + peak.worth * (1.0 - 2.0 * stray * stray - 0.15 * skipped);
            if stray < 1.0 && total > choice.0 {
                let memory = (-growth.ln() / 0.1).exp();
                choice = (
                    total,
                    Some(before),
                    memory * recent + (1.0 - memory) * earlier.steepness(peak),
                );
            }
        }
        best.push(choice);
    }
    let last = (0..peaks.len()).max_by(|&a, &b| best[a].0.total_cmp(&best[b].0));
    let mut chain: Vec<usize> = std::iter::successors(last, |&index| best[index].1).collect();
    chain.reverse();
    (chain, last.map_or(0.0, |last| best[last].0))
}

fn is_mode_like(ridge: &[Peak], array: &Array, step: f64) -> bool {
    let [first, .., last] = ridge else { return false };
    let independent = ridge.len() as f64 * (step * array.duration).min(1.0);
    independent >= LEAST_LENGTH
        && last.frequency > 1.12 * first.frequency
        && (0.6..STEEPNESS.1).contains(&first.steepness(last))
}

/// Whether `ridge` is slower than `mode` (less), faster (greater), or carries it on (equal).
fn compare(ridge: &[Peak], mode: &[Peak]) -> std::cmp::Ordering {
    let nearest = |peak: &Peak| {
        mode.iter().min_by_key(|other| other.row.abs_diff(peak.row)).copied().unwrap_or(*peak)
    };
    let pairs: Vec<(Peak, Peak)> = ridge.iter().map(|peak| (*peak, nearest(peak))).collect();
    let gap = pairs.iter().map(|(own, other)| own.row.abs_diff(other.row)).min().unwrap_or(0);
    let closest: Vec<_> =
        pairs.iter().filter(|(own, other)| own.row.abs_diff(other.row) == gap).collect();
    let (own, other) = *closest[closest.len() / 2];
    if gap == 0 {
        return own.velocity().total_cmp(&other.velocity());
    }
    let (earlier, later) = if own.row < other.row { (own, other) } else { (other, own) };
    let later_is = match earlier.steepness(&later) {
        ..0.85 => std::cmp::Ordering::Greater,
        ..1.8 => std::cmp::Ordering::Equal,
        _ => std::cmp::Ordering::Less,
    };
    if own.row > other.row { later_is } else { later_is.reverse() }
}

/// The picks of the `most` slowest ridges.
pub fn pick(image: &DispersionImage, array: &Array, most: usize) -> Vec<CurvePoint> {
    let (mut left, mut modes, mut greatest): (_, Vec<Vec<Peak>>, f64) =
        (peaks(image, array), Vec::new(), 0.0);
    let step = (image.frequencies[image.frequencies.len() - 1] - image.frequencies[0])
        / (image.frequencies.len() - 1) as f64;
    for _ in 0..12 {
        let (chain, worth) = best_chain(&left, array);
        if worth <= LEAST_SHARE * greatest {
            break;
        }
        let ridge: Vec<Peak> = chain.iter().map(|&index| left[index]).collect();
        chain.iter().rev().for_each(|&index| _ = left.remove(index));
        if !is_mode_like(&ridge, array, step) {
            continue;
        }
        greatest = greatest.max(worth);
        let place =
            modes.iter().position(|mode| compare(&ridge, mode).is_le()).unwrap_or(modes.len());
        match modes.get_mut(place).filter(|mode| compare(&ridge, mode).is_eq()) {
            Some(mode) => {
                mode.extend(ridge);
                mode.sort_by_key(|peak| peak.row);
            }
            None => modes.insert(place, ridge),
        }
    }
    // Phases that scatter by σ have a coherence of exp(−σ²/2), and tilt a fitted line by this
    // much.
    let scatter = |peak: &Peak| {
        (-2.0 * peak.coherence.ln() * 12.0 / (array.traces * array.shots)).sqrt()
            / (TAU * array.length)
    };
    let point = |mode: usize, peak: &Peak| {
        let deviation = Some(peak.velocity() * array.deviation(peak.wavenumber, scatter(peak)));
        CurvePoint { mode, deviation, ..CurvePoint::new(peak.frequency, peak.velocity()) }
    };
    modes
        .iter()
        .take(most)
        .enumerate()
        .flat_map(|(mode, ridge)| ridge.iter().map(move |peak| point(mode, peak)))
        .collect()
}
