//! One station's motion in a window, with its spectra and its principal axes.

use crate::base::numeric::tensor::{Tensor, eigenpairs};
use crate::base::numeric::{peak, smoothstep};
use num_complex::Complex64;
use rustfft::FftPlanner;

/// The fraction of the window that is tapered at each end, so that its edges do not leak.
const TAPER: f64 = 0.05;
/// The window is padded to at least this many times its length, so that a peak spans several bins.
const PADDING: usize = 4;
/// A variance counts as at least this, since rounding can make it negative and stillness zero.
const LEAST_VARIANCE: f64 = 1e-300;

/// A frequency in Hz, and the spectra of Z and R there.
pub type Bin = (f64, [Complex64; 2]);

/// Ground motion in a window: Z up, R away from the source, T clockwise from it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ParticleMotion<'a> {
    /// s.
    pub dt: f64,
    /// The vertical component.
    pub z: &'a [f64],
    /// The radial one.
    pub r: &'a [f64],
    /// The transverse one, or nothing. Only Flinn's angle and the linearity use it.
    pub t: &'a [f64],
}

impl<'a> ParticleMotion<'a> {
    /// From Z and R, sampled every `dt` seconds.
    pub fn new(dt: f64, z: &'a [f64], r: &'a [f64]) -> Self {
        Self { dt, z, r, t: &[] }
    }

    /// Flinn's (1965) apparent angle, in degrees from the vertical, and his rectilinearity: from
    /// the principal axes of the motion, 1 for a line and 0 for a circle.
    ///
    /// ```
    /// let pulse = [0.0, 1.0, -2.0, 1.0, 0.0];
    /// let motion = wavetrain::ParticleMotion::new(0.01, &pulse, &pulse);
    ///
    /// let (angle, rectilinearity) = motion.flinn();
    /// assert!((angle - 45.0).abs() < 1e-6);
    /// assert!(rectilinearity > 0.999);
    /// ```
    pub fn flinn(&self) -> (f64, f64) {
        let Some([long, middle, _]) = principal_axes(self.covariance()) else {
            return (0.0, 0.0);
        };
        let [z, r, t] = long.direction;
        let angle = r.hypot(t).atan2(z.abs()).to_degrees();

        // 1 − √(λ₂/λ₁): one less the ratio of the ellipse's axes.
        let rectilinearity = 1.0 - (middle.variance / long.variance).sqrt();
        (angle, rectilinearity)
    }

    /// Z, R and T at each sample.
    fn points(&self) -> impl Iterator<Item = [f64; 3]> {
        let t = self.t.iter().copied().chain(std::iter::repeat(0.0));
        self.z.iter().zip(self.r).zip(t).map(|((&z, &r), t)| [z, r, t])
    }

    /// The covariance of Z, R and T, at a scale that keeps squares from overflow and underflow.
    fn covariance(&self) -> Tensor {
        let sum = |axis: usize| self.points().map(|point| point[axis]).sum::<f64>();
        let mean = [0, 1, 2].map(|axis| sum(axis) / self.z.len() as f64);
        let scale = peak(self.points().flatten());

        let mut covariance = [[0.0; 3]; 3];
        for point in self.points() {
            let departure = [0, 1, 2].map(|axis| (point[axis] - mean[axis]) / scale);
            for (row, a) in covariance.iter_mut().zip(departure) {
                for (entry, b) in row.iter_mut().zip(departure) {
                    *entry += a * b;
                }
            }
        }
        covariance
    }

    /// The spectra of the motion over its peak, between zero and the Nyquist frequency.
    pub(crate) fn spectra(&self) -> Vec<Bin> {
        let count = self.z.len();
        let length = (PADDING * count).next_power_of_two();
        let scale = peak(self.z.iter().chain(self.r).copied());

        let tapered = |samples: &[f64]| {
            let mean = samples.iter().sum::<f64>() / count as f64;
            let mut padded = vec![Complex64::ZERO; length];
            for (index, (cell, value)) in padded.iter_mut().zip(samples).enumerate() {
                let from_edge = index.min(count - 1 - index) as f64 + 0.5;
                cell.re = (value - mean) / scale * smoothstep(0.0, TAPER * count as f64, from_edge);
            }
            padded
        };
        let [z, r] = transform([self.z, self.r].map(tapered));

        let frequency = |bin: usize| bin as f64 / (length as f64 * self.dt);
        (1..length / 2).map(|bin| (frequency(bin), [z[bin], r[bin]])).collect()
    }
}

/// The discrete Fourier transforms of two series of one length.
fn transform(mut pair: [Vec<Complex64>; 2]) -> [Vec<Complex64>; 2] {
    let fft = FftPlanner::new().plan_fft_forward(pair[0].len());
    for series in &mut pair {
        fft.process(series);
    }
    pair
}

/// An eigenvector of the covariance, and its eigenvalue.
struct Axis {
    direction: [f64; 3],
    variance: f64,
}

/// The axes, longest first.
fn principal_axes(covariance: Tensor) -> Option<[Axis; 3]> {
    let is_finite = covariance.as_flattened().iter().all(|entry| entry.is_finite());
    let axis = |(variance, direction): (f64, _)| Axis {
        direction,
        variance: variance.max(LEAST_VARIANCE),
    };
    is_finite.then(|| eigenpairs(&covariance).map(axis))
}
