//! Source spectra.

use super::band::Band;
use std::f64::consts::{FRAC_2_SQRT_PI, TAU};
use std::sync::Arc;

/// A Gaussian falls to 4e-6 of its peak at this many standard deviations.
const GAUSSIAN_REACH: f64 = 5.0;
/// A Ricker spectrum falls to 5e-6 of its peak at this multiple of its peak frequency.
const RICKER_REACH: f64 = 4.0;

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
    pub fn amplitude(&self, omega: f64) -> f64 {
        let f = omega / TAU;
        match self {
            Self::Gaussian { frequency, width } => (-0.5 * ((f - frequency) / width).powi(2)).exp(),
            Self::Ricker { frequency } => {
                let square = (f / frequency).powi(2);
                FRAC_2_SQRT_PI / frequency * square * (-square).exp()
            }
            Self::Table(_) if !self.support().contains(omega) => 0.0,
            Self::Table(rows) => {
                let after = rows.partition_point(|row| row.0 <= f).clamp(1, rows.len() - 1);
                let ((f0, a0), (f1, a1)) = (rows[after - 1], rows[after]);
                a0 + (a1 - a0) * ((f - f0) / (f1 - f0)).clamp(0.0, 1.0)
            }
        }
    }

    /// Where the wavelet has energy.
    pub fn support(&self) -> Band {
        let (low, high) = match self {
            Self::Gaussian { frequency, width } => {
                ((frequency - GAUSSIAN_REACH * width).max(0.0), frequency + GAUSSIAN_REACH * width)
            }
            Self::Ricker { frequency } => (0.0, RICKER_REACH * frequency),
            Self::Table(rows) => {
                let first = rows.iter().position(|row| row.1 != 0.0).unwrap_or(0);
                let last = rows.iter().rposition(|row| row.1 != 0.0).unwrap_or(0);
                (rows[first.saturating_sub(1)].0, rows[(last + 1).min(rows.len() - 1)].0)
            }
        };
        Band::new(TAU * low, TAU * high)
    }

    /// Angular frequencies that cut `band` into stretches on which the spectrum is smooth.
    pub fn breaks(&self, band: Band) -> Vec<f64> {
        let inner: Vec<f64> = match self {
            Self::Table(rows) => rows.iter().map(|row| TAU * row.0).collect(),
            _ => vec![self.support().low, self.support().high],
        };
        let inside = inner.into_iter().filter(|&omega| band.low < omega && omega < band.high);
        [band.low].into_iter().chain(inside).chain([band.high]).collect()
    }

    /// Frequencies that sample every feature of the spectrum in `band`.
    pub fn scan_frequencies(&self, band: Band) -> Vec<f64> {
        let breaks = self.breaks(band);
        let each = (128 / breaks.len()).max(1) + 1;
        let stretches =
            breaks.windows(2).map(|w| crate::base::numeric::linspace(w[0], w[1], each).skip(1));
        [band.low].into_iter().chain(stretches.flatten()).collect()
    }

    /// The largest amplitude in `band`.
    pub fn peak(&self, band: Band) -> f64 {
        let amplitudes = self.scan_frequencies(band).into_iter().map(|omega| self.amplitude(omega));
        amplitudes.fold(0.0, f64::max)
    }

    /// The integral of the squared amplitude over `band`.
    pub fn energy(&self, band: Band) -> f64 {
        let breaks = self.breaks(band);
        let nodes =
            breaks.windows(2).flat_map(|w| crate::base::numeric::gauss::rule(24, w[0], w[1]));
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
        use crate::base::digits::brief;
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
