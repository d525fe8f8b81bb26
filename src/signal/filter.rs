//! Filters on single traces.

use num_complex::Complex64;
use realfft::RealFftPlanner;
use std::f64::consts::{FRAC_PI_2, TAU};
use std::iter::repeat_n;

/// The poles of each edge of the band, in each direction of filtering.
const POLES: i32 = 4;
/// Zero frequency is taken as this fraction of a bin, where a low-pass filter's gain is not 0/0.
const NEAR_ZERO_BIN: f64 = 1e-9;
/// A window's energy counts as at least this share of its trace's. It is a difference of running
/// sums, so far below that it is only rounding error, and silence should stay silent.
const LEAST_ENERGY_SHARE: f64 = 1e-12;

/// The band-pass has stopped ringing once it is down by this many nepers: to 1%.
const RINGING: f64 = 4.6;
/// It passes nothing where its gain is under this.
const STOPPED: f64 = 1e-4;
/// An endless trace's ends are held for at most this many times its length.
const LONGEST_HOLD: usize = 4;

/// How far to each side of an impulse the band-pass rings, s.
pub fn ringing_time((low, high): (f64, f64)) -> f64 {
    // The slowest pole is that nearest to the axis, at the lower corner if there is one.
    let corner = if low > 0.0 { low * (high - low) / (high + low) } else { high };
    RINGING / (TAU * corner * (FRAC_PI_2 / f64::from(POLES)).sin())
}

/// The frequency above which the band-pass leaves nothing, Hz.
pub fn stop_frequency((low, high): (f64, f64)) -> f64 {
    // The greater root of Ω(f) = detuning; see `band_pass`.
    let detuning = STOPPED.powf(-0.5 / f64::from(POLES));
    let half = 0.5 * detuning * (high - low);
    half + (half * half + low * high).sqrt()
}

/// [`band_pass`] for a trace that keeps its first and last values for ever, as the ground does
/// before and after an earthquake.
pub fn band_pass_endless(
    planner: &mut RealFftPlanner<f64>,
    samples: &mut [f64],
    dt: f64,
    band: (f64, f64),
) {
    let (Some(&first), Some(&last)) = (samples.first(), samples.last()) else { return };
    let hold = ((ringing_time(band) / dt) as usize).min(LONGEST_HOLD * samples.len());
    let held = repeat_n(first, hold).chain(samples.iter().copied()).chain(repeat_n(last, hold));
    let mut held: Vec<f64> = held.collect();

    band_pass(planner, &mut held, dt, band);
    samples.copy_from_slice(&held[hold..][..samples.len()]);
}

/// Passes the band from `low` to `high` Hz with zero phase: the gain of a four-pole Butterworth
/// filter run forward and back. A `low` of zero makes a low-pass filter.
pub fn band_pass(
    planner: &mut RealFftPlanner<f64>,
    samples: &mut [f64],
    dt: f64,
    (low, high): (f64, f64),
) {
    // Padding keeps the end of the trace from ringing into its start.
    let length = (2 * samples.len()).next_power_of_two().max(2);
    let mean = if low > 0.0 { samples.iter().sum::<f64>() / samples.len() as f64 } else { 0.0 };
    let mut padded = vec![0.0; length];
    for (cell, sample) in padded.iter_mut().zip(&*samples) {
        *cell = sample - mean;
    }

    let mut spectrum = transform(planner, &mut padded);
    for (bin, value) in spectrum.iter_mut().enumerate() {
        // |H|² = 1 / (1 + Ω²ⁿ). Ω = (f² − low · high) / (f (high − low)) is ±1 at the corners.
        let f = (bin as f64).max(NEAR_ZERO_BIN) / (length as f64 * dt);
        let detuning = (f * f - low * high) / (f * (high - low));
        *value /= (1.0 + detuning.powi(2 * POLES)) * length as f64;
    }

    transform_back(planner, &mut spectrum, &mut padded);
    samples.copy_from_slice(&padded[..samples.len()]);
}

/// The spectrum from zero to the Nyquist frequency. `samples` is left as scratch.
fn transform(planner: &mut RealFftPlanner<f64>, samples: &mut [f64]) -> Vec<Complex64> {
    let fft = planner.plan_fft_forward(samples.len());
    let mut spectrum = fft.make_output_vec();
    fft.process(samples, &mut spectrum).expect("the buffers were made for this transform");
    spectrum
}

/// The inverse of [`transform`], times the number of samples.
fn transform_back(
    planner: &mut RealFftPlanner<f64>,
    spectrum: &mut [Complex64],
    samples: &mut [f64],
) {
    let fft = planner.plan_fft_inverse(samples.len());
    fft.process(spectrum, samples).expect("the end bins of a real signal are real");
}

/// Divides each sample by the root mean square within `reach` samples of it.
pub fn automatic_gain(samples: &mut [f64], reach: usize) {
    let count = samples.len();
    let mut energy_before = Vec::with_capacity(count + 1);
    let mut total = 0.0;
    energy_before.push(total);
    for value in &*samples {
        total += value * value;
        energy_before.push(total);
    }

    let floor = LEAST_ENERGY_SHARE * total + f64::MIN_POSITIVE;
    for (index, value) in samples.iter_mut().enumerate() {
        let first = index.saturating_sub(reach);
        let end = index.saturating_add(reach).min(count - 1) + 1;
        let energy = (energy_before[end] - energy_before[first]).max(floor);
        *value /= (energy / (end - first) as f64).sqrt();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::f64::consts::SQRT_2;

    #[test]
    fn the_band_passes_unshifted_and_its_corner_at_half_height() {
        let dt = 0.001;
        for (frequency, gain) in [(20.0, 1.0), (40.0, 0.5), (10.0, 0.5), (200.0, 0.0)] {
            let wave = |index: usize| (TAU * frequency * index as f64 * dt).sin();
            let mut samples: Vec<f64> = (0..8000).map(wave).collect();

            band_pass(&mut RealFftPlanner::new(), &mut samples, dt, (10.0, 40.0));
            let is_scaled = |index: usize| (samples[index] - gain * wave(index)).abs() < 1e-4;
            assert!((3000..5000).all(is_scaled), "{frequency} Hz");
        }
    }

    #[test]
    fn automatic_gain_levels_a_decaying_wave() {
        let wave = |time: f64| (0.5 * time).sin() * (-0.003 * time).exp();
        let mut samples: Vec<f64> = (0..2000).map(f64::from).map(wave).collect();

        automatic_gain(&mut samples, 50);
        assert!(samples.iter().all(|value| value.is_finite()));
        for part in samples[100..1900].chunks(100) {
            // A sine whose root mean square is 1 peaks at √2.
            let peak = part.iter().copied().fold(0.0, f64::max);
            assert!((peak / SQRT_2 - 1.0).abs() < 0.03, "{peak}");
        }
    }
}
