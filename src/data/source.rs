//! Source spectra.

use super::band::Band;
use crate::base::digits::brief;
use crate::base::numeric::{gauss, linspace};
use std::f64::consts::{FRAC_2_SQRT_PI, TAU};
use std::sync::Arc;

/// A Gaussian falls to 4e-6 of its peak at this many standard deviations.
const GAUSSIAN_REACH: f64 = 5.0;
/// A Ricker spectrum falls to 5e-6 of its peak at this multiple of its peak frequency.
const RICKER_REACH: f64 = 4.0;
/// A scan takes about this many steps in all, and one at least between two breaks: dozens across
/// a Gaussian or a Ricker spectrum.
const SCAN_STEPS: usize = 128;
/// The points of the Gauss rule for the energy between two breaks, where the spectrum is smooth.
const ENERGY_POINTS: usize = 24;

/// A zero-phase wavelet, by its amplitude spectrum. Frequencies are in Hz.
#[derive(Clone, Debug, PartialEq)]
pub enum Wavelet {
    /// exp(−½((f − frequency)/width)²).
    Gaussian { frequency: f64, width: f64 },
    /// The Fourier transform of (1 − 2a) exp(−a), a = (π · frequency · t)².
    Ricker { frequency: f64 },
    /// Straight lines between rows of (frequency, amplitude), and zero outside them.
    Table(Arc<[(f64, f64)]>),
}

impl Wavelet {
    /// The spectrum at an angular frequency, rad/s.
    pub fn amplitude(&self, omega: f64) -> f64 {
        let f = omega / TAU;
        match self {
            Self::Gaussian { frequency, width } => (-0.5 * ((f - frequency) / width).powi(2)).exp(),
            Self::Ricker { frequency } => {
                // (2/√π) f²/f₀³ exp(−f²/f₀²).
                let square = (f / frequency).powi(2);
                FRAC_2_SQRT_PI / frequency * square * (-square).exp()
            }
            Self::Table(_) if !self.support().contains(omega) => 0.0,
            Self::Table(rows) => {
                let after = rows.partition_point(|&(hertz, _)| hertz <= f).clamp(1, rows.len() - 1);
                let (f0, a0) = rows[after - 1];
                let (f1, a1) = rows[after];
                a0 + (a1 - a0) * ((f - f0) / (f1 - f0)).clamp(0.0, 1.0)
            }
        }
    }

    /// Where the wavelet has energy.
    pub fn support(&self) -> Band {
        let (low, high) = match self {
            Self::Gaussian { frequency, width } => {
                let reach = GAUSSIAN_REACH * width;
                ((frequency - reach).max(0.0), frequency + reach)
            }
            Self::Ricker { frequency } => (0.0, RICKER_REACH * frequency),
            Self::Table(rows) => {
                // The lines run on to the rows of zero that enclose the others.
                let is_live = |&(_, amplitude): &(f64, f64)| amplitude != 0.0;
                let first = rows.iter().position(is_live).unwrap_or(0);
                let last = rows.iter().rposition(is_live).unwrap_or(0);
                let (low, _) = rows[first.saturating_sub(1)];
                let (high, _) = rows[(last + 1).min(rows.len() - 1)];
                (low, high)
            }
        };
        Band::new(TAU * low, TAU * high)
    }

    /// Angular frequencies that cut `band` into stretches on which the spectrum is smooth.
    pub fn breaks(&self, band: Band) -> Vec<f64> {
        let inner: Vec<f64> = match self {
            Self::Table(rows) => rows.iter().map(|(frequency, _)| TAU * frequency).collect(),
            _ => vec![self.support().low, self.support().high],
        };
        let inside = inner.into_iter().filter(|&omega| band.low < omega && omega < band.high);
        [band.low].into_iter().chain(inside).chain([band.high]).collect()
    }

    /// Frequencies that sample every feature of the spectrum in `band`.
    pub fn scan_frequencies(&self, band: Band) -> Vec<f64> {
        let breaks = self.breaks(band);
        let steps = (SCAN_STEPS / breaks.len()).max(1);

        let mut omegas = vec![band.low];
        for ends in breaks.windows(2) {
            omegas.extend(linspace(ends[0], ends[1], steps + 1).skip(1));
        }
        omegas
    }

    /// The largest amplitude in `band`.
    pub fn peak(&self, band: Band) -> f64 {
        let amplitudes = self.scan_frequencies(band).into_iter().map(|omega| self.amplitude(omega));
        amplitudes.fold(0.0, f64::max)
    }

    /// The integral of the squared amplitude over `band`.
    pub fn energy(&self, band: Band) -> f64 {
        let breaks = self.breaks(band);
        let nodes = breaks.windows(2).flat_map(|ends| gauss::rule(ENERGY_POINTS, ends[0], ends[1]));
        nodes.map(|(omega, weight)| weight * self.amplitude(omega).powi(2)).sum()
    }
}

/// A wavelet, cut to a band and delayed.
#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    pub wavelet: Wavelet,
    pub band: Band,
    /// s.
    pub delay: f64,
    /// How often the wavelet is differentiated, for receivers that record velocity or acceleration.
    pub derivatives: u32,
}

impl Source {
    /// In words, for the metadata of outputs.
    pub fn describe(&self) -> String {
        let wavelet = match self.wavelet {
            Wavelet::Gaussian { frequency, width } => format!(
                "Gaussian spectrum of {} +/- {} Hz, 1 at its peak",
                brief(frequency),
                brief(width)
            ),
            Wavelet::Ricker { frequency } => {
                format!("Ricker wavelet of {} Hz, 1 at its peak", brief(frequency))
            }
            Wavelet::Table(_) => "tabulated spectrum".into(),
        };
        format!("{wavelet}; zero phase, centred at {} s; {}", brief(self.delay), self.band.show())
    }
}
