//! Spectral analysis of surface waves: the phase that a wave gains between two receivers.

use super::picks::Array;
use super::shot::Shot;
use crate::base::numeric::linspace;
use crate::data::curve::CurvePoint;
use num_complex::Complex64;
use std::f64::consts::TAU;

/// Cross-spectra are averaged over this many independent frequencies to each side, and over the
/// shots, which gives even one shot a coherence.
const REACH: usize = 2;
const LEAST_COHERENCE: f64 = 0.85;
/// Unwrapping must start from a stretch this many times longer than the averaging.
const LEAST_STRETCH: usize = 2;

/// Picks at those of `frequencies` that lie in the longest coherent stretch.
pub fn pick(shots: &[Shot], array: &Array, frequencies: &[f64]) -> Vec<CurvePoint> {
    let (step, highest) = (array.duration.recip(), frequencies[frequencies.len() - 1]);
    let grid: Vec<f64> = linspace(
        step,
        highest + step,
        ((highest / step) as usize + 1).clamp(3, super::options::MOST_STEPS),
    )
    .collect();
    let mut cross = vec![Complex64::ZERO; grid.len()];
    for shot in shots {
        for (sum, pair) in cross.iter_mut().zip(shot.spectra(&grid)) {
            let product = pair[0] * pair[1].conj();
            *sum += product / product.norm().max(1e-300) / shots.len() as f64;
        }
    }
    // The delay between the receivers turns the phase from one frequency to the next. That turn
    // is taken out before averaging, so that it is not mistaken for noise.
    let averaged = |index: usize| {
        let near = index.saturating_sub(REACH)..(index + REACH + 1).min(grid.len());
        let wide = &cross[index.saturating_sub(3 * REACH)..(index + 3 * REACH + 1).min(grid.len())];
        let turn = wide.windows(2).map(|pair| pair[1] * pair[0].conj()).sum::<Complex64>().arg();
        near.map(|other| cross[other] * Complex64::cis(turn * (index as f64 - other as f64)))
            .sum::<Complex64>()
            / (2 * REACH + 1) as f64
    };
    let means: Vec<(f64, Complex64)> =
        (0..grid.len()).map(|index| (grid[index], averaged(index))).collect();
    let stretches = means
        .split(|mean| mean.1.norm() < LEAST_COHERENCE)
        .filter(|stretch| stretch.len() >= LEAST_STRETCH * (2 * REACH + 1));
    let Some(stretch) = stretches
        .max_by(|a, b| (a[a.len() - 1].0 / a[0].0).total_cmp(&(b[b.len() - 1].0 / b[0].0)))
    else {
        return Vec::new();
    };

    let mut phases = vec![stretch[0].1.arg()];
    stretch.windows(2).for_each(|pair| {
        phases.push(phases[phases.len() - 1] + (pair[1].1 * pair[0].1.conj()).arg())
    });
    // Whole turns: the tangent at the start meets zero frequency at or a little below zero phase.
    let slope = (phases[REACH] - phases[0]) / (stretch[REACH].0 - stretch[0].0);
    let lost = TAU * ((0.8 * slope * stretch[0].0 - phases[0]) / TAU).round().max(0.0);
    let spacing = shots[0].offsets[1] - shots[0].offsets[0];
    let point = |&frequency: &f64| {
        let after = stretch.partition_point(|mean| mean.0 < frequency);
        let (a, b) = (stretch.get(after.checked_sub(1)?)?, stretch.get(after)?);
        let phase = lost
            + phases[after - 1]
            + (phases[after] - phases[after - 1]) * (frequency - a.0) / (b.0 - a.0);
        let (wavenumber, scatter) =
            (phase / (TAU * spacing), (-2.0 * a.1.norm().min(1.0).ln()).sqrt() / (TAU * spacing));
        let deviation = Some(frequency / wavenumber * array.deviation(wavenumber, scatter));
        array
            .resolves(wavenumber)
            .then(|| CurvePoint { deviation, ..CurvePoint::new(frequency, frequency / wavenumber) })
    };
    frequencies.iter().filter_map(point).collect()
}
