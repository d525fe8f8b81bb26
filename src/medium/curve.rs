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
use crate::data::source::Source;
use num_complex::Complex64;
use std::f64::consts::TAU;

/// The amplitude rises from zero over this fraction of the lowest frequency,
const LOW_TAPER: f64 = 0.25;
/// and falls to zero over this fraction of the highest.
const HIGH_TAPER: f64 = 0.1;
/// Each taper takes at most one part in this many of the band, so that a flat middle is left.
const TAPER_PARTS: f64 = 3.0;
/// Frequencies this close, relative, are one.
const SAME_FREQUENCY: f64 = 1e-6;
/// A scan takes this many points on each span of the spline, its ends included.
const SCAN_POINTS: usize = 9;
/// A curve that leaves out more than this fraction of the source's energy earns a warning.
const TOLERATED_LOSS: f64 = 0.1;

/// A smoother fit is preferred while its residual stays within this multiple of the noise.
const NOISE_ALLOWANCE: f64 = 2.0;
/// Counting each parameter this many times guards against interpolating noise (Kim & Gu, 2004).
const PARAMETER_COST: f64 = 1.4;
/// Fewer points than this cannot spare that many, and are taken nearly at their word.
const MANY_POINTS: usize = 20;
/// A fit that leaves no more than this fraction of the points spare all but interpolates, and
/// cannot be cross-validated.
const LEAST_USABLE_SPARE: f64 = 1e-3;
/// The spare fraction is kept at least this, so that it can be divided by.
const LEAST_SPARE: f64 = 1e-9;

/// A smooth phase-velocity curve, fitted to points.
#[derive(Clone, Debug)]
pub struct FittedCurve {
    /// ln c against ln(ω + shift).
    spline: Spline,
    /// Zero, unless the curve starts at 0 Hz, which has no logarithm. rad/s.
    shift: f64,
    band: Band,
    inverse_q: f64,
}

impl FittedCurve {
    /// Fits points of (Hz, m/s) in any order. Points at one frequency are averaged.
    ///
    /// `smoothing` is the relative RMS distance that the fit may keep from the points. Without
    /// it, the noise is estimated by generalized cross-validation.
    ///
    /// # Errors
    /// If the points are at fewer than two frequencies, or too unevenly spaced for any spline.
    pub fn fit(points: &[(f64, f64)], smoothing: Option<f64>, inverse_q: f64) -> Result<Self> {
        let merged = merged(points);
        let [first, .., last] = merged[..] else {
            refuse!("a curve needs points at two or more frequencies");
        };
        let band = Band::new(first.omega, last.omega);
        let shift = if first.omega == 0.0 { merged[1].omega } else { 0.0 };

        let logs: Vec<(f64, f64)> =
            merged.iter().map(|point| ((point.omega + shift).ln(), point.log_velocity)).collect();
        let family = smoothing_family(&logs);
        let curve = |fit: &Fit| Self { spline: fit.spline.clone(), shift, band, inverse_q };

        let chosen = match smoothing {
            Some(limit) => family.iter().rfind(|fit| fit.residual <= limit).or(family.first()),
            // Extrema of group velocity that the data do not demand would each draw a caustic.
            None => plausible(&family, logs.len()).min_by_key(|fit| curve(fit).roughness()),
        };
        let Some(fit) = chosen else {
            refuse!(
                "no spline fits points this unevenly spaced ({}); thin out the closest ones",
                band.show()
            );
        };
        Ok(curve(fit))
    }

    /// The number of extrema of group velocity, or the worst score if it is ever negative.
    fn roughness(&self) -> usize {
        let scan: Vec<Wavenumber> =
            self.scan_frequencies().into_iter().map(|omega| self.wavenumber(omega)).collect();
        if scan.iter().any(|point| point.slowness <= 0.0) {
            return usize::MAX;
        }
        scan.windows(2).filter(|pair| pair[0].curvature * pair[1].curvature < 0.0).count()
    }

    /// Says how much of the source's energy the curve's band leaves out, if that is much.
    pub fn coverage_warning(&self, source: &Source) -> Option<String> {
        let inside = source.wavelet.energy(self.band.overlap(source.band)?);
        let lost = 1.0 - inside / source.wavelet.energy(source.band);
        (lost > TOLERATED_LOSS).then(|| {
            format!(
                "the curve covers {}, which leaves out {}% of the source's energy; \
                 extend the curve or narrow the source",
                self.band.show(),
                brief((100.0 * lost).round())
            )
        })
    }
}

/// A point to be fitted.
#[derive(Clone, Copy)]
struct Datum {
    /// rad/s.
    omega: f64,
    /// ln c, with c in m/s.
    log_velocity: f64,
}

/// Points of (Hz, m/s) in order of frequency, with those at one frequency averaged.
fn merged(points: &[(f64, f64)]) -> Vec<Datum> {
    let mut data: Vec<Datum> = points
        .iter()
        .map(|&(frequency, velocity)| Datum { omega: TAU * frequency, log_velocity: velocity.ln() })
        .collect();
    data.sort_by(|a, b| a.omega.total_cmp(&b.omega));

    let mean = |same: &[Datum]| {
        let sum: f64 = same.iter().map(|datum| datum.log_velocity).sum();
        Datum { omega: same[0].omega, log_velocity: sum / same.len() as f64 }
    };
    data.chunk_by(|a, b| b.omega - a.omega <= SAME_FREQUENCY * b.omega).map(mean).collect()
}

/// The fits from the one that cross-validation prefers to the stiffest that the noise allows.
fn plausible(family: &[Fit], points: usize) -> impl Iterator<Item = &Fit> {
    // Generalized cross-validation (Craven & Wahba, 1979) minimizes the RMS residual over the
    // fraction of the points that the fit's parameters leave spare.
    let spare = |fit: &Fit, cost: f64| (1.0 - cost * fit.freedom / points as f64).max(LEAST_SPARE);
    let cost = if points >= MANY_POINTS { PARAMETER_COST } else { 1.0 };
    let score = |index: usize| family[index].residual / spare(&family[index], cost);
    let best = (0..family.len())
        .filter(|&index| spare(&family[index], cost) > LEAST_USABLE_SPARE)
        .min_by(|&a, &b| score(a).total_cmp(&score(b)))
        .unwrap_or(0);

    // The noise's variance is the sum of squares over the number of spare points.
    let noise = family.get(best).map_or(0.0, |fit| fit.residual / spare(fit, 1.0).sqrt());
    family.iter().skip(best).take_while(move |fit| fit.residual <= NOISE_ALLOWANCE * noise)
}

impl Branch for FittedCurve {
    fn band(&self) -> Band {
        self.band
    }

    fn wavenumber(&self, omega: f64) -> Wavenumber {
        // With y = ln c against ln w: dc/dω = c y′/w, and d²c/dω² = c (y′² − y′ + y″)/w².
        let w = omega + self.shift;
        let [log, slope, curvature] = self.spline.at(w.ln());
        let c = log.exp();
        let derivatives = [c, c * slope / w, c * (slope * slope - slope + curvature) / (w * w)];
        Wavenumber::from_phase_velocity(omega, derivatives)
    }

    fn amplitude(&self, omega: f64) -> Complex64 {
        let Band { low, high } = self.band;
        let most = self.band.width() / TAPER_PARTS;
        let rise = (LOW_TAPER * (low + self.shift)).min(most);
        let fall = (HIGH_TAPER * high).min(most);
        (smoothstep(0.0, rise, omega - low) * smoothstep(0.0, fall, high - omega)).into()
    }

    fn decay(&self, omega: f64) -> f64 {
        self.wavenumber(omega).decay(omega, self.inverse_q)
    }

    fn scan_frequencies(&self) -> Vec<f64> {
        let Band { low, high } = self.band;
        let mut frequencies = vec![low];
        for span in self.spline.breaks().windows(2) {
            for log in linspace(span[0], span[1], SCAN_POINTS).skip(1) {
                frequencies.push((log.exp() - self.shift).clamp(low, high));
            }
        }
        frequencies
    }
}
