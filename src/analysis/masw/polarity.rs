//! Finds channels that are wired in reverse.
//!
//! With the strongest wave's travel taken out, neighbours are in phase at most frequencies. One
//! that is opposed to those before it, across the band, is reversed.

use super::array::Array;
use super::band::lively_band;
use super::beam::{self, Beam};
use super::options::{MaswOptions, Transform};
use super::shot::{Shot, listed};
use super::sorting::Part;
use crate::base::backend::Device;
use crate::base::error::Result;
use crate::base::numeric::geomspace;
use crate::base::progress::Progress;
use num_complex::Complex64;
use std::f64::consts::TAU;

/// The frequencies that are tried, across the band in which the shot has energy.
const FREQUENCIES: usize = 48;
/// At least this many must have a wave, since at a few a channel may lie on a node between modes.
const LEAST_FREQUENCIES: usize = 8;
/// A channel is compared with this many before it, so that one bad channel misleads no other.
const NEIGHBOURS: usize = 3;
/// It is reversed if the mean cosine of its phase against theirs is under this. Noise gives 0, give
/// or take 0.15.
const OPPOSED: f64 = -0.35;
/// Across a gap of more spacings than this, the phase cannot be foreseen.
const WIDEST_GAP: f64 = 3.5;

/// The strongest wave at one frequency.
struct Wave {
    coherence: f64,
    /// Each trace's phase, less the wave's own.
    phases: Vec<Complex64>,
}

/// A shot with its reversed channels turned over, and a warning of those.
///
/// # Errors
/// As for [`Shot::new`]; and if the work is cancelled.
pub fn mended_shot(
    part: &Part<'_>,
    options: &MaswOptions,
    warnings: &mut Vec<String>,
) -> Result<Shot> {
    let mut shot = Shot::new(part, options, warnings)?;
    if options.transform != Transform::Sasw {
        let places = mend(&mut shot, &options.progress)?;
        shot.reversed = places.into_iter().map(|place| shot.channels[place]).collect();
        shot.reversed.sort_unstable();
        warnings.extend(listed(&shot.title, "reversed channels are turned over", &shot.reversed));
    }
    Ok(shot)
}

/// Gives the places of the traces that it turned over.
fn mend(shot: &mut Shot, progress: &Progress) -> Result<Vec<usize>> {
    let (low, high) = lively_band(std::slice::from_ref(shot), None)?;
    let frequencies: Vec<f64> = geomspace(low, high, FREQUENCIES).collect();
    let before = strongest_waves(shot, &frequencies, progress)?;

    let noise = Array::of(std::slice::from_ref(shot), Transform::PhaseShift).noise_level();
    let clear: Vec<&Wave> = before.iter().filter(|wave| wave.coherence > noise).collect();
    if clear.len() < LEAST_FREQUENCIES {
        return Ok(Vec::new());
    }

    let widest_gap = WIDEST_GAP * shot.spacing();
    let is_near = |&a: &usize, &b: &usize| shot.offsets[b] - shot.offsets[a] <= widest_gap;
    let mut reversed = Vec::new();
    for side in shot.sides() {
        reversed.extend(side.chunk_by(is_near).flat_map(|run| minority(run, &clear)));
    }
    if reversed.is_empty() {
        return Ok(reversed);
    }

    // The change stands only if it makes the shot more like a wave.
    shot.turn_over(&reversed);
    let total = |waves: &[Wave]| waves.iter().map(|wave| wave.coherence.powi(2)).sum::<f64>();
    if total(&strongest_waves(shot, &frequencies, progress)?) <= total(&before) {
        shot.turn_over(&reversed);
        reversed.clear();
    }
    Ok(reversed)
}

fn strongest_waves(shot: &Shot, frequencies: &[f64], progress: &Progress) -> Result<Vec<Wave>> {
    let spectra = shot.damped_spectra(frequencies, shot.damping());
    let beams = [Beam::new(shot, &spectra, Transform::PhaseShift)];
    let velocities =
        Array::of(std::slice::from_ref(shot), Transform::PhaseShift).survey_velocities();
    let image = beam::stack(&Device::cpu(), &beams, frequencies, &velocities, &progress.silent())?;

    let mut waves = Vec::new();
    for ((row, frequency), spectra) in image.chunks(velocities.len()).zip(frequencies).zip(spectra)
    {
        let best = (0..row.len()).max_by(|&a, &b| row[a].total_cmp(&row[b])).unwrap_or(0);
        let k = TAU * frequency / velocities[best];
        let phase = |(value, x): (&Complex64, &f64)| Complex64::cis(value.arg() + k * x);
        let phases = spectra.iter().zip(&shot.offsets).map(phase).collect();
        waves.push(Wave { coherence: row[best].into(), phases });
    }
    Ok(waves)
}

/// Those of a run of neighbours whose sign is not that of most.
fn minority(run: &[usize], waves: &[&Wave]) -> Vec<usize> {
    let mut signs: Vec<f64> = Vec::with_capacity(run.len());
    for (place, &trace) in run.iter().enumerate() {
        let mut agreement = 0.0;
        let mut total = 0.0;
        for wave in waves {
            let before = place.saturating_sub(NEIGHBOURS)..place;
            let expected: Complex64 = before.map(|at| signs[at] * wave.phases[run[at]]).sum();
            // Where those before agree among themselves, the wave is clear here too.
            let weight = (wave.coherence * expected.norm()).powi(2);
            agreement += weight * (wave.phases[trace] * expected.conj()).re;
            total += weight * expected.norm();
        }
        signs.push(if agreement < OPPOSED * total { -1.0 } else { 1.0 });
    }

    let usual = if signs.iter().sum::<f64>() < 0.0 { -1.0 } else { 1.0 };
    run.iter().zip(signs).filter(|&(_, sign)| sign != usual).map(|(&trace, _)| trace).collect()
}
