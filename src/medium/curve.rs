//! A medium given by points on its phase-velocity curve.
//!
//! Brune's formula needs the curve's second derivative, which magnifies rounding and noise, so
//! the branch is a smoothing spline of ln c against ln f.

use super::branch::{Branch, Wavenumber};
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::numeric::spline::{Fit, Spline, smoothing_family};
use crate::base::numeric::{linspace, smoothstep};
use crate::data::band::Band;
use num_complex::Complex64;
use std::f64::consts::TAU;

/// The amplitude rises from zero over this fraction of the lowest frequency,
const LOW_TAPER: f64 = 0.25;
/// and falls to zero over this fraction of the highest.
const HIGH_TAPER: f64 = 0.1;
/// A smoother fit is preferred while its residual stays within this multiple of the noise.
const NOISE_ALLOWANCE: f64 = 2.0;

#[derive(Clone, Debug)]
pub struct FittedCurve {
    /// ln c against ln(ω + shift).
    spline: Spline,
    /// Zero, unless the curve starts at 0 Hz. rad/s.
    shift: f64,
    band: Band,
    inverse_q: f64,
}

impl FittedCurve {
    /// Fits points of (Hz, m/s) in any order. Points at one frequency are averaged.
    ///
    /// `smoothing` is the relative RMS distance that the fit may keep from the points. Without
    /// it, the noise is estimated by generalized cross-validation.
    pub fn fit(points: &[(f64, f64)], smoothing: Option<f64>, inverse_q: f64) -> Result<Self> {
        let mut sorted: Vec<_> = points.iter().map(|&(f, c)| (TAU * f, c.ln())).collect();
        sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mean = |same: &[(f64, f64)]| {
            (same[0].0, same.iter().map(|point| point.1).sum::<f64>() / same.len() as f64)
        };
        let merged: Vec<_> = sorted.chunk_by(|a, b| b.0 - a.0 <= 1e-6 * b.0).map(mean).collect();
        let [first, .., last] = merged[..] else {
            refuse!("a curve needs points at two or more frequencies");
        };
        let shift = if first.0 == 0.0 { merged[1].0 } else { 0.0 };
        let band = Band::new(first.0, last.0);
        let logs: Vec<_> = merged.iter().map(|&(omega, y)| ((omega + shift).ln(), y)).collect();
        let family = smoothing_family(&logs);
        let curve = |fit: &Fit| Self { spline: fit.spline.clone(), shift, band, inverse_q };

        let chosen = match smoothing {
            Some(limit) => family.iter().rfind(|fit| fit.residual <= limit).or(family.first()),
            // Extrema of group velocity that the data do not demand would each draw a caustic.
            None => plausible(&family, logs.len()).min_by_key(|fit| curve(fit).roughness()),
        };
        match chosen {
            Some(fit) => Ok(curve(fit)),
            None => refuse!(
                "no spline fits points this unevenly spaced ({}); thin out the closest ones",
                band.show()
            ),
        }
    }

    /// The number of extrema of group velocity, or the worst score if it is ever negative.
    fn roughness(&self) -> usize {
        let scan: Vec<_> = self.scan_frequencies().iter().map(|&w| self.wavenumber(w)).collect();
        if scan.iter().any(|point| point.slowness <= 0.0) {
            return usize::MAX;
        }
        scan.windows(2).filter(|pair| pair[0].curvature * pair[1].curvature < 0.0).count()
    }

    /// Says how much of the source's energy the curve's band leaves out, if that is much.
    pub fn coverage_warning(&self, source: &crate::data::source::Source) -> Option<String> {
        let inside = source.wavelet.energy(self.band.overlap(source.band)?);
        let lost = 1.0 - inside / source.wavelet.energy(source.band);
        (lost > 0.1).then(|| {
            format!(
                "the curve covers {}, which leaves out {}% of the source's energy; \
                 extend the curve or narrow the source",
                self.band.show(),
                brief((100.0 * lost).round())
            )
        })
    }
}

/// The fits from the one that cross-validation prefers to the stiffest that the noise allows.
fn plausible(family: &[Fit], points: usize) -> impl Iterator<Item = &Fit> {
    // Counting each parameter 1.4 times guards against interpolating noise (Kim & Gu, 2004).
    // Few points cannot spare that many, and are taken nearly at their word.
    let n = points as f64;
    let spare = |fit: &Fit, cost: f64| (1.0 - cost * fit.freedom / n).max(1e-9);
    let cost = if points >= 20 { 1.4 } else { 1.0 };
    let score = |fit: &Fit| fit.residual / spare(fit, cost);
    let usable = (0..family.len()).filter(|&i| spare(&family[i], cost) > 1e-3);
    let best = usable.min_by(|&a, &b| score(&family[a]).total_cmp(&score(&family[b]))).unwrap_or(0);
    let noise = family.get(best).map_or(0.0, |fit| fit.residual / spare(fit, 1.0).sqrt());
    family.iter().skip(best).take_while(move |fit| fit.residual <= NOISE_ALLOWANCE * noise)
}

impl Branch for FittedCurve {
    fn band(&self) -> Band {
        self.band
    }

    fn wavenumber(&self, omega: f64) -> Wavenumber {
        let w = omega + self.shift;
        let [log, slope, curvature] = self.spline.at(w.ln());
        let c = log.exp();
        let derivatives = [c, c * slope / w, c * (slope * slope - slope + curvature) / (w * w)];
        Wavenumber::from_phase_velocity(omega, derivatives)
    }

    fn amplitude(&self, omega: f64) -> Complex64 {
        let Band { low, high } = self.band;
        let most = self.band.width() / 3.0;
        let rise = (LOW_TAPER * (low + self.shift)).min(most);
        let fall = (HIGH_TAPER * high).min(most);
        (smoothstep(0.0, rise, omega - low) * smoothstep(0.0, fall, high - omega)).into()
    }

    fn decay(&self, omega: f64) -> f64 {
        self.wavenumber(omega).decay(omega, self.inverse_q)
    }

    fn scan_frequencies(&self) -> Vec<f64> {
        let spans = self.spline.breaks().windows(2).flat_map(|w| linspace(w[0], w[1], 9).skip(1));
        let inner = spans.map(|log| (log.exp() - self.shift).clamp(self.band.low, self.band.high));
        [self.band.low].into_iter().chain(inner).collect()
    }
}
