//! Filters on single traces.

use realfft::RealFftPlanner;

/// The poles of each edge of the band, in each direction of filtering.
const POLES: i32 = 4;

/// Passes the band from `low` to `high` Hz with zero phase: the gain of a four-pole Butterworth
/// filter run forward and back. A `low` of zero makes a low-pass filter.
pub fn band_pass(
    planner: &mut RealFftPlanner<f64>,
    samples: &mut [f64],
    dt: f64,
    (low, high): (f64, f64),
) {
    let mean = if low > 0.0 { samples.iter().sum::<f64>() / samples.len() as f64 } else { 0.0 };
    // Padding keeps the end of the trace from ringing into its start.
    let length = (2 * samples.len()).next_power_of_two().max(2);
    let (forward, inverse) = (planner.plan_fft_forward(length), planner.plan_fft_inverse(length));
    let (mut padded, mut spectrum) = (forward.make_input_vec(), forward.make_output_vec());
    padded.iter_mut().zip(&*samples).for_each(|(cell, sample)| *cell = sample - mean);
    forward.process(&mut padded, &mut spectrum).expect("the buffers were made for this transform");
    for (bin, value) in spectrum.iter_mut().enumerate() {
        let f = (bin as f64).max(1e-9) / (length as f64 * dt);
        *value /=
            (1.0 + ((f * f - low * high) / (f * (high - low))).powi(2 * POLES)) * length as f64;
    }
    inverse.process(&mut spectrum, &mut padded).expect("the end bins of a real signal are real");
    samples.copy_from_slice(&padded[..samples.len()]);
}

/// Divides each sample by the root mean square within `reach` samples of it.
pub fn automatic_gain(samples: &mut [f64], reach: usize) {
    let sums = samples.iter().scan(0.0, |sum, value| {
        *sum += value * value;
        Some(*sum)
    });
    let energy: Vec<f64> = [0.0].into_iter().chain(sums).collect();
    let count = samples.len();
    // Silence stays silent, where the differences below are only rounding error.
    let floor = 1e-12 * energy[count] + f64::MIN_POSITIVE;
    for (index, value) in samples.iter_mut().enumerate() {
        let (first, end) =
            (index.saturating_sub(reach), index.saturating_add(reach).min(count - 1) + 1);
        *value /= ((energy[end] - energy[first]).max(floor) / (end - first) as f64).sqrt();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_band_passes_unshifted_and_its_corner_at_half_height() {
        let wave = |frequency: f64| {
            (0..8000).map(move |i| (std::f64::consts::TAU * frequency * f64::from(i) * 0.001).sin())
        };
        for (frequency, gain) in [(20.0, 1.0), (40.0, 0.5), (10.0, 0.5), (200.0, 0.0)] {
            let mut samples: Vec<f64> = wave(frequency).collect();
            band_pass(&mut RealFftPlanner::new(), &mut samples, 0.001, (10.0, 40.0));
            assert!(
                samples
                    .iter()
                    .zip(wave(frequency))
                    .skip(3000)
                    .take(2000)
                    .all(|(found, input)| (found - gain * input).abs() < 1e-4)
            );
        }
    }

    #[test]
    fn automatic_gain_levels_a_decaying_wave() {
        let mut samples: Vec<f64> =
            (0..2000).map(|i| (0.5 * f64::from(i)).sin() * (-0.003 * f64::from(i)).exp()).collect();
        automatic_gain(&mut samples, 50);
        assert!(
            samples[100..1900].chunks(100).all(|part| (part
                .iter()
                .fold(0.0, |a: f64, &b| a.max(b))
                / 2f64.sqrt()
                - 1.0)
                .abs()
                < 0.03)
        );
    }
}
