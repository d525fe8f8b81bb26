//! Spectral analysis of surface waves: the phase that a wave gains between two receivers
//! (Heisey, Stokoe & Meyer, 1982).

use super::array::Array;
use super::options::MOST_STEPS;
use super::shot::Shot;
use super::spectra::LEAST_SIZE;
use crate::base::numeric::linspace;
use crate::data::curve::CurvePoint;
use num_complex::Complex64;
use std::f64::consts::TAU;
use std::ops::Range;

/// The grid has its two ends and a frequency between, however short the record.
const LEAST_BINS: usize = 3;
/// Cross-spectra are averaged over this many independent frequencies to each side, and over the
/// shots, which gives even one shot a coherence.
const REACH: usize = 2;
const AVERAGED: usize = 2 * REACH + 1;
/// The phase's slope is taken over a wider reach, so that it does not follow the noise.
const SLOPE_REACH: usize = 3 * REACH;
/// Phases with this coherence scatter by 0.57 rad, still far from the π that would lose a turn.
const LEAST_COHERENCE: f64 = 0.85;
/// Unwrapping needs a stretch this long: noise alone can be coherent across one average.
const LEAST_STRETCH: usize = 2 * AVERAGED;
/// A usual U/c where velocity falls with frequency. It only has to tell whole turns apart.
const GROUP_OVER_PHASE: f64 = 0.8;

/// The averaged cross-spectrum at one frequency.
struct Bin {
    /// Hz.
    frequency: f64,
    /// Its size is the coherence, and its argument the phase by which the far receiver lags.
    cross: Complex64,
}

/// Picks at those of `frequencies` that lie in the widest coherent stretch.
pub fn pick(shots: &[Shot], array: &Array, frequencies: &[f64]) -> Vec<CurvePoint> {
    let grid = independent_frequencies(array.duration, frequencies[frequencies.len() - 1]);
    let cross = cross_spectrum(shots, &grid);
    let bin = |index: usize| Bin { frequency: grid[index], cross: averaged(&cross, index) };
    let bins: Vec<Bin> = (0..grid.len()).map(bin).collect();
    let Some(stretch) = widest_stretch(&bins) else {
        return Vec::new();
    };

    let phases = unwrapped_phases(stretch);
    let lost = lost_phase(stretch, &phases);
    let spacing = shots[0].offsets[1] - shots[0].offsets[0];

    let mut picks = Vec::new();
    for &frequency in frequencies {
        let after = stretch.partition_point(|bin| bin.frequency < frequency);
        if after == 0 || after == stretch.len() {
            continue;
        }
        let below = &stretch[after - 1];
        let width = stretch[after].frequency - below.frequency;
        let rise = (phases[after] - phases[after - 1]) * (frequency - below.frequency) / width;

        // φ = 2π k d, with k in cycles a metre.
        let wavenumber = (lost + phases[after - 1] + rise) / (TAU * spacing);
        if !array.resolves(wavenumber) {
            continue;
        }

        // Phases that scatter by σ have a coherence of exp(−σ²/2).
        let scatter = (-2.0 * below.cross.norm().min(1.0).ln()).sqrt() / (TAU * spacing);
        let velocity = frequency / wavenumber;
        let deviation = Some(velocity * array.deviation(wavenumber, scatter, 1.0));
        picks.push(CurvePoint { deviation, ..CurvePoint::new(frequency, velocity) });
    }
    picks
}

/// Frequencies about 1/`duration` apart, to just beyond `highest`.
fn independent_frequencies(duration: f64, highest: f64) -> Vec<f64> {
    let step = duration.recip();
    let count = ((highest / step) as usize + 1).clamp(LEAST_BINS, MOST_STEPS);
    linspace(step, highest + step, count).collect()
}

/// The mean over the shots of U₁U₂* / |U₁U₂*|, where receiver 1 is the nearer.
fn cross_spectrum(shots: &[Shot], frequencies: &[f64]) -> Vec<Complex64> {
    let mut cross = vec![Complex64::ZERO; frequencies.len()];
    for shot in shots {
        for (sum, pair) in cross.iter_mut().zip(shot.spectra(frequencies)) {
            let product = pair[0] * pair[1].conj();
            *sum += product / product.norm().max(LEAST_SIZE) / shots.len() as f64;
        }
    }
    cross
}

/// The mean of the cross-spectrum round one frequency.
///
/// The delay between the receivers turns the phase from one frequency to the next. That turn is
/// taken out before averaging, so that it is not mistaken for noise.
fn averaged(cross: &[Complex64], index: usize) -> Complex64 {
    let within = |reach: usize| -> Range<usize> {
        index.saturating_sub(reach)..(index + reach + 1).min(cross.len())
    };
    let turns = cross[within(SLOPE_REACH)].windows(2).map(|pair| pair[1] * pair[0].conj());
    let turn = turns.sum::<Complex64>().arg();

    let aligned =
        |other: usize| cross[other] * Complex64::cis(turn * (index as f64 - other as f64));
    within(REACH).map(aligned).sum::<Complex64>() / AVERAGED as f64
}

/// The run of coherent bins that spans the most octaves.
fn widest_stretch(bins: &[Bin]) -> Option<&[Bin]> {
    let span = |stretch: &[Bin]| stretch[stretch.len() - 1].frequency / stretch[0].frequency;
    bins.split(|bin| bin.cross.norm() < LEAST_COHERENCE)
        .filter(|stretch| stretch.len() >= LEAST_STRETCH)
        .max_by(|a, b| span(a).total_cmp(&span(b)))
}

/// The phase at each bin in radians, with no jumps, from the first's principal value.
fn unwrapped_phases(stretch: &[Bin]) -> Vec<f64> {
    let mut phase = stretch[0].cross.arg();
    let mut phases = vec![phase];
    for pair in stretch.windows(2) {
        phase += (pair[1].cross * pair[0].cross.conj()).arg();
        phases.push(phase);
    }
    phases
}

/// The whole turns that the phase made below the stretch, in radians.
fn lost_phase(stretch: &[Bin], phases: &[f64]) -> f64 {
    // φ = 2π f d / c and dφ/df = 2π d / U, so φ = (U/c) f dφ/df.
    let start = stretch[0].frequency;
    let slope = (phases[REACH] - phases[0]) / (stretch[REACH].frequency - start);
    let expected = GROUP_OVER_PHASE * slope * start;
    TAU * ((expected - phases[0]) / TAU).round().max(0.0)
}
