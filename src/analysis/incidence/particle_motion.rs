//! One station's motion in a window, with its spectra and its principal axes.

use nalgebra::{Matrix3, Vector3};
use num_complex::Complex64;

/// The fraction of the window that is tapered at each end.
const TAPER: f64 = 0.05;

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
    pub fn flinn(&self) -> (f64, f64) {
        let points = self
            .z
            .iter()
            .zip(self.r)
            .enumerate()
            .map(|(i, (&z, &r))| Vector3::new(z, r, self.t.get(i).copied().unwrap_or(0.0)));
        let (mean, scale) = (
            points.clone().sum::<Vector3<f64>>() / self.z.len() as f64,
            points.clone().map(|point| point.amax()).fold(f64::MIN_POSITIVE, f64::max),
        );
        let covariance: Matrix3<f64> =
            points.map(|point| (point - mean) / scale).map(|point| point * point.transpose()).sum();
        let Some(axes) = covariance.try_symmetric_eigen(f64::EPSILON, 1000) else {
            return (0.0, 0.0);
        };
        let mut order = [0, 1, 2];
        order.sort_by(|&a, &b| axes.eigenvalues[b].total_cmp(&axes.eigenvalues[a]));
        let (long, sizes) = (
            axes.eigenvectors.column(order[0]),
            order.map(|axis| axes.eigenvalues[axis].max(1e-300)),
        );
        (long.y.hypot(long.z).atan2(long.x.abs()).to_degrees(), 1.0 - (sizes[1] / sizes[0]).sqrt())
    }

    /// The frequencies, and the spectra of Z and R there.
    pub(crate) fn spectra(&self) -> Vec<(f64, [Complex64; 2])> {
        let (count, length) = (self.z.len(), (4 * self.z.len()).next_power_of_two());
        let (fft, scale) = (
            rustfft::FftPlanner::new().plan_fft_forward(length),
            self.z
                .iter()
                .chain(self.r)
                .fold(f64::MIN_POSITIVE, |peak, value| peak.max(value.abs())),
        );
        let [z, r] = [self.z, self.r].map(|samples| {
            let (mean, mut bins) =
                (samples.iter().sum::<f64>() / count as f64, vec![Complex64::ZERO; length]);
            for (index, (bin, value)) in bins.iter_mut().zip(samples).enumerate() {
                bin.re = (value - mean) / scale
                    * crate::base::numeric::smoothstep(
                        0.0,
                        TAPER * count as f64,
                        index.min(count - 1 - index) as f64 + 0.5,
                    );
            }
            fft.process(&mut bins);
            bins
        });
        (1..length / 2)
            .map(|bin| (bin as f64 / (length as f64 * self.dt), [z[bin], r[bin]]))
            .collect()
    }
}
