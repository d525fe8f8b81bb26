//! A source's history as samples, and its spectrum at any frequency.

use super::band::Band;
use num_complex::Complex64;
use rustfft::FftPlanner;
use std::f64::consts::{PI, TAU};
use std::fmt;

/// The most samples of a series. Its spectrum then takes 64 MiB, and four times that to make.
pub const MOST_SAMPLES: usize = 1_000_000;
/// The least number of bins to a sample. With [`POINTS`] it keeps the error of interpolation under
/// 1e-7 of the peak, even if all the energy lies at the ends.
const OVERSAMPLING: usize = 8;
/// The bins that a polynomial is laid through, half of them to each side.
const POINTS: usize = 10;
/// The shortest FFT, which finds the end of a short series' support to 0.2% of its band.
const LEAST_LENGTH: usize = 1024;
/// The support ends where the spectrum stays under this fraction of its peak, as a Ricker's does.
const FAINTEST: f64 = 5e-6;
/// Each step of the search for the peak keeps two thirds of the range. These leave 1e-7 of a bin.
const PEAK_STEPS: usize = 42;

/// Evenly spaced samples of a function that has no frequency above their Nyquist frequency, and
/// whose samples before and after them are zero.
#[derive(PartialEq)]
pub struct Series {
    /// The time of the first sample, s.
    start: f64,
    /// s.
    dt: f64,
    samples: usize,
    /// The spectrum with time counted from the middle sample, from zero to Nyquist's frequency.
    bins: Vec<Complex64>,
    /// Where the support ends, rad/s.
    highest: f64,
}

impl Series {
    /// `values` are finite and not all zero. The first is at `start` s, and they are `dt` s apart.
    pub fn new(start: f64, dt: f64, values: &[f32]) -> Self {
        let length = (OVERSAMPLING * values.len()).next_power_of_two().max(LEAST_LENGTH);
        let mut bins = vec![Complex64::ZERO; length];
        for (bin, &value) in bins.iter_mut().zip(values) {
            bin.re = dt * f64::from(value);
        }
        // Counting time from the middle halves the rate at which the spectrum turns.
        bins.rotate_left(values.len() / 2);
        FftPlanner::new().plan_fft_forward(length).process(&mut bins);
        bins.truncate(length / 2 + 1);
        bins.shrink_to_fit();

        let peak = bins.iter().map(|bin| bin.norm_sqr()).fold(0.0, f64::max).sqrt();
        let last_heard = bins.iter().rposition(|bin| bin.norm() >= FAINTEST * peak).unwrap_or(0);
        let share_of_band = ((last_heard + 1) as f64 / (length / 2) as f64).min(1.0);
        Self { start, dt, samples: values.len(), bins, highest: share_of_band * (PI / dt) }
    }

    /// The times of the first sample and of the last, counted from the source's delay. s.
    pub fn extent(&self) -> (f64, f64) {
        (self.start, self.start + (self.samples - 1) as f64 * self.dt)
    }

    /// s.
    pub fn dt(&self) -> f64 {
        self.dt
    }

    /// Where the series has energy.
    pub fn support(&self) -> Band {
        Band::new(0.0, self.highest)
    }

    /// ∫ w(t) exp(−iωt) dt, at an angular frequency in rad/s.
    pub fn spectrum(&self, omega: f64) -> Complex64 {
        let middle = self.start + (self.samples / 2) as f64 * self.dt;
        self.about_middle(omega) * Complex64::cis(-omega * middle)
    }

    /// The modulus of [`Self::spectrum`].
    pub fn amplitude(&self, omega: f64) -> f64 {
        self.about_middle(omega).norm()
    }

    /// The angular frequency in `band` at which the amplitude is greatest.
    pub fn strongest(&self, band: Band) -> f64 {
        let step = self.step();
        let first = (band.low / step).ceil() as usize;
        let last = ((band.high / step) as usize).min(self.bins.len() - 1);
        let inside = (first..=last).map(|bin| (bin as f64 * step, self.bins[bin].norm_sqr()));
        let power = |omega: f64| self.about_middle(omega).norm_sqr();
        let ends = [band.low, band.high].map(|omega| (omega, power(omega)));
        let stronger =
            |best: (f64, f64), next: (f64, f64)| if next.1 > best.1 { next } else { best };
        let (coarse, _) = inside.chain(ends).fold(ends[0], stronger);
        if coarse == 0.0 {
            // The amplitude is even in ω, so it is level here.
            return coarse;
        }

        let mut low = (coarse - step).max(band.low);
        let mut high = (coarse + step).min(band.high);
        for _ in 0..PEAK_STEPS {
            let third = (high - low) / 3.0;
            if power(low + third) < power(high - third) {
                low += third;
            } else {
                high -= third;
            }
        }
        0.5 * (low + high)
    }

    /// From one bin to the next, rad/s.
    fn step(&self) -> f64 {
        TAU / (self.dt * self.length() as f64)
    }

    /// Of the FFT.
    fn length(&self) -> usize {
        2 * (self.bins.len() - 1)
    }

    /// Any bin of the FFT, which repeats, and whose upper half mirrors the lower.
    fn bin(&self, index: i64) -> Complex64 {
        let index = index.rem_euclid(self.length() as i64) as usize;
        self.bins.get(index).copied().unwrap_or_else(|| self.bins[self.length() - index].conj())
    }

    /// The spectrum with time counted from the middle sample, by Lagrange's interpolation.
    fn about_middle(&self, omega: f64) -> Complex64 {
        if omega.abs() > PI / self.dt {
            return Complex64::ZERO;
        }
        let place = omega / self.step();
        let first = place.floor() as i64 + 1 - POINTS as i64 / 2;
        let x = place - first as f64;

        // Point j weighs ∏ (x − i)/(j − i) over the other points i. The factors of those before it
        // are gathered on the way up, and of those after it on the way down.
        let mut weights = [1.0; POINTS];
        for j in 1..POINTS {
            weights[j] = weights[j - 1] * (x - (j - 1) as f64) / j as f64;
        }
        let mut after = 1.0;
        let mut sum = Complex64::ZERO;
        for j in (0..POINTS).rev() {
            sum += self.bin(first + j as i64) * (weights[j] * after);
            after *= (j as f64 - x) / (POINTS - j) as f64;
        }
        sum
    }
}

impl fmt::Debug for Series {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = out.debug_struct("Series");
        fields.field("start", &self.start).field("dt", &self.dt).field("samples", &self.samples);
        fields.finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::numeric::linspace;

    /// Spikes at the two ends are the hardest case, and 128 samples get the fewest bins each.
    #[test]
    fn the_spectrum_is_the_sum_over_the_samples() {
        let (start, dt) = (-0.3, 0.004);
        let mut ends = [0.0; 128];
        (ends[0], ends[127]) = (1.0, -0.5);
        let rough: Vec<f32> = (0..1001).map(|n| (0.37 * (n * n) as f32).sin()).collect();

        for values in [&ends[..], &rough, &[2.0]] {
            let series = Series::new(start, dt, values);
            let peak = series.amplitude(series.strongest(series.support()));
            let mut worst: f64 = 0.0;
            for omega in linspace(0.0, PI / dt, 1777) {
                let term = |(n, &value): (usize, &f32)| {
                    Complex64::from_polar(dt * f64::from(value), -omega * (start + n as f64 * dt))
                };
                let sum: Complex64 = values.iter().enumerate().map(term).sum();
                assert!(sum.norm() < peak * 1.01, "{omega} rad/s is above the peak");
                worst = worst.max((series.spectrum(omega) - sum).norm() / peak);
            }
            assert!(worst < 1e-7, "{worst:e} of the peak, for {} samples", values.len());
            assert_eq!(series.spectrum(1.001 * PI / dt), Complex64::ZERO);
        }
    }
}
