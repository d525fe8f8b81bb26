//! Source spectra.

use super::band::Band;
use super::series::Series;
use crate::base::digits::brief;
use crate::base::numeric::{extent, gauss, linspace};
use num_complex::Complex64;
use std::f64::consts::{FRAC_2_SQRT_PI, PI, TAU};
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
/// That rule follows this many rises and falls of a series' amplitude.
const RIPPLES_PER_RULE: usize = 16;
/// A step's duration is this many standard deviations of its rate, and holds 99.7% of its rise.
const STEP_DEVIATIONS: f64 = 6.0;
/// A step's filter is exp(−ROLL_OFF_DEPTH · (ω/cutoff)^ROLL_OFF_POWER). It ends as low as a
/// Gaussian does, is flat to 1% up to 0.41 of the cutoff, and rings for only a few cycles.
const ROLL_OFF_DEPTH: f64 = 0.5 * GAUSSIAN_REACH * GAUSSIAN_REACH;
const ROLL_OFF_POWER: i32 = 8;
/// A step has no period of its own. Velocities are most often stated at this frequency, Hz.
const STEP_FREQUENCY: f64 = 1.0;
/// A scan of a long series takes at most this many steps, since each mode makes its own.
const MOST_SCAN_STEPS: usize = 2048;

/// A source's history, by its spectrum. All but a series have zero phase. Frequencies are in Hz.
#[derive(Clone, Debug, PartialEq)]
pub enum Wavelet {
    /// exp(−½((f − frequency)/width)²).
    Gaussian { frequency: f64, width: f64 },
    /// The Fourier transform of (1 − 2a) exp(−a), a = (π · frequency · t)².
    Ricker { frequency: f64 },
    /// Straight lines between rows of (frequency, amplitude), and zero outside them.
    Table(Arc<[(f64, f64)]>),
    /// A rise from 0 to 1 in `duration` s. The methods here describe its rate, a Gaussian of unit
    /// area, and [`Source::derivatives`] is one lower to make up for that.
    ///
    /// The rate's spectrum also falls smoothly to nothing at `cutoff` (rad/s), as a digitizer's
    /// filter makes it. That may be infinite, or else the duration zero.
    Step { duration: f64, cutoff: f64 },
    /// Samples in time.
    Series(Arc<Series>),
}

impl Wavelet {
    pub fn is_step(&self) -> bool {
        matches!(self, Self::Step { .. })
    }

    pub fn is_series(&self) -> bool {
        matches!(self, Self::Series(_))
    }

    /// ∫ w(t) exp(−iωt) dt, with t counted from [`Source::delay`] and ω in rad/s.
    pub fn spectrum(&self, omega: f64) -> Complex64 {
        match self {
            Self::Series(series) => series.spectrum(omega),
            _ => self.amplitude(omega).into(),
        }
    }

    /// The modulus of [`Self::spectrum`].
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
            Self::Step { duration, cutoff } => {
                let rise = 0.5 * (omega * duration / STEP_DEVIATIONS).powi(2);
                (-rise - ROLL_OFF_DEPTH * (omega / cutoff).powi(ROLL_OFF_POWER)).exp()
            }
            Self::Series(series) => series.amplitude(omega),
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
            Self::Step { duration, cutoff } => {
                let reach = GAUSSIAN_REACH * STEP_DEVIATIONS / (TAU * duration);
                return Band::new(0.0, cutoff.min(TAU * reach));
            }
            Self::Series(series) => return series.support(),
        };
        Band::new(TAU * low, TAU * high)
    }

    /// The first and the last time, from [`Source::delay`], on which the wavelet's energy is
    /// centred at any frequency: a series' extent, and else zero. s.
    pub fn lags(&self) -> (f64, f64) {
        match self {
            Self::Series(series) => series.extent(),
            _ => (0.0, 0.0),
        }
    }

    /// The frequency of the spectrum's peak, or its mean frequency if the peak is at zero. A
    /// step's is 1. It is always positive. Hz.
    pub fn dominant_frequency(&self) -> f64 {
        let peak = match self {
            Self::Gaussian { frequency, .. } | Self::Ricker { frequency } => *frequency,
            Self::Table(rows) => table_peak(rows),
            Self::Step { .. } => STEP_FREQUENCY,
            Self::Series(series) => series.strongest(series.support()) / TAU,
        };
        if peak > 0.0 {
            return peak;
        }
        let support = self.support();
        let moment = self.integral(support, |omega, amplitude| omega * amplitude);
        let mean = moment / self.integral(support, |_, amplitude| amplitude);
        // A table's amplitudes may be so small that both integrals underflow.
        if mean > 0.0 { mean / TAU } else { 0.5 * support.high / TAU }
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
        let steps = (SCAN_STEPS / breaks.len()).max(self.ripples(band).min(MOST_SCAN_STEPS));

        let mut omegas = vec![band.low];
        for ends in breaks.windows(2) {
            omegas.extend(linspace(ends[0], ends[1], steps + 1).skip(1));
        }
        omegas
    }

    /// The largest amplitude in `band`.
    pub fn peak(&self, band: Band) -> f64 {
        if let Self::Series(series) = self {
            return series.amplitude(series.strongest(band));
        }
        let amplitudes = self.scan_frequencies(band).into_iter().map(|omega| self.amplitude(omega));
        amplitudes.fold(0.0, f64::max)
    }

    /// The integral of the squared amplitude over `band`.
    pub fn energy(&self, band: Band) -> f64 {
        self.integral(band, |_, amplitude| amplitude.powi(2))
    }

    /// The integral over `band` of a function of the angular frequency and the amplitude.
    fn integral(&self, band: Band, integrand: impl Fn(f64, f64) -> f64) -> f64 {
        let parts = self.ripples(band).div_ceil(RIPPLES_PER_RULE);
        let breaks = match parts {
            1 => self.breaks(band),
            _ => linspace(band.low, band.high, parts + 1).collect(),
        };
        let nodes = breaks.windows(2).flat_map(|ends| gauss::rule(ENERGY_POINTS, ends[0], ends[1]));
        nodes.map(|(omega, weight)| weight * integrand(omega, self.amplitude(omega))).sum()
    }

    /// How often the amplitude of a series can rise or fall across `band`. It is at least 1.
    fn ripples(&self, band: Band) -> usize {
        let (first, last) = self.lags();
        ((band.width() * (last - first) / PI) as usize).max(1)
    }
}

/// The frequency of a table's greatest amplitude: the middle of a flat top, unless that starts at
/// zero.
fn table_peak(rows: &[(f64, f64)]) -> f64 {
    let greatest = rows.iter().map(|&(_, amplitude)| amplitude).fold(0.0, f64::max);
    let from_top = rows.iter().skip_while(|&&(_, amplitude)| amplitude < greatest);
    let top = from_top.take_while(|&&(_, amplitude)| amplitude == greatest);
    let (low, high) = extent(top.map(|&(frequency, _)| frequency));
    if low > 0.0 { 0.5 * (low + high) } else { 0.0 }
}

/// A wavelet, cut to a band and delayed.
#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    pub wavelet: Wavelet,
    pub band: Band,
    /// s.
    pub delay: f64,
    /// How often the wavelet is differentiated, for receivers that record velocity or acceleration.
    /// It is one lower for a step, whose displacement is the integral of the wavelet: −1.
    pub derivatives: i32,
}

impl Source {
    /// Whether it is a step that is as sharp as a scene's sampling allows, and no sharper.
    pub fn follows_sampling(&self) -> bool {
        matches!(self.wavelet, Wavelet::Step { cutoff, .. } if cutoff.is_finite())
            && self.band == self.wavelet.support()
    }

    /// A step that falls to nothing at `cutoff`, rad/s. Any other wavelet stays as it is, and so
    /// does a step that has ended by then of itself.
    pub fn rolled_off(&self, cutoff: f64) -> Self {
        let Wavelet::Step { duration, .. } = self.wavelet else { return self.clone() };
        let wavelet = Wavelet::Step { duration, cutoff };
        let band = match self.follows_sampling() {
            true => Some(wavelet.support()),
            false => self.band.overlap(wavelet.support()).filter(|_| cutoff < self.band.high),
        };
        band.map_or_else(|| self.clone(), |band| Self { wavelet, band, ..*self })
    }

    /// In words, for the metadata of outputs.
    pub fn describe(&self) -> String {
        let band = self.band.show();
        let wavelet = match &self.wavelet {
            &Wavelet::Gaussian { frequency, width } => format!(
                "Gaussian spectrum of {} +/- {} Hz, 1 at its peak",
                brief(frequency),
                brief(width)
            ),
            &Wavelet::Ricker { frequency } => {
                format!("Ricker wavelet of {} Hz, 1 at its peak", brief(frequency))
            }
            Wavelet::Table(_) => "tabulated spectrum".into(),
            &Wavelet::Step { duration, cutoff } => {
                let [duration, delay] = [duration, self.delay].map(brief);
                let step = format!("step from 0 to 1 in {duration} s, centred at {delay} s");
                let filter = if cutoff.is_finite() { ", rolled off at the top" } else { "" };
                return format!("{step}; {band}{filter}");
            }
            Wavelet::Series(series) => {
                let (first, last) = series.extent();
                let [first, last] = [first, last].map(|time| brief(self.delay + time));
                let dt = brief(series.dt());
                return format!("series from {first} to {last} s, every {dt} s; {band}");
            }
        };
        format!("{wavelet}; zero phase, centred at {} s; {band}", brief(self.delay))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sampled(history: impl Fn(f64) -> f64) -> Wavelet {
        let values: Vec<f32> = linspace(-1.0, 1.0, 401).map(|time| history(time) as f32).collect();
        Wavelet::Series(Series::new(-1.0, 0.005, &values).into())
    }

    #[test]
    fn the_dominant_frequency_is_the_peak_or_else_the_mean() {
        let ricker = |time: f64| {
            let a = (PI * 7.0 * time).powi(2);
            (1.0 - 2.0 * a) * (-a).exp()
        };
        // Its spectrum is a Gaussian about zero, 3 Hz wide.
        let pulse = |time: f64| (-0.5 * (TAU * 3.0 * time).powi(2)).exp();
        let mean_of_pulse = 3.0 * (2.0 / PI).sqrt();
        let table = |rows: &[(f64, f64)]| Wavelet::Table(rows.into());
        let cases = [
            (Wavelet::Ricker { frequency: 7.0 }, 7.0),
            (Wavelet::Step { duration: 0.01, cutoff: f64::INFINITY }, 1.0),
            (Wavelet::Gaussian { frequency: 0.0, width: 3.0 }, mean_of_pulse),
            (table(&[(0.0, 0.0), (2.0, 1.0), (6.0, 1.0), (20.0, 0.0)]), 4.0),
            (table(&[(0.0, 1.0), (9.0, 0.0)]), 3.0),
            (sampled(ricker), 7.0),
            (sampled(pulse), mean_of_pulse),
        ];
        for (wavelet, expected) in cases {
            let found = wavelet.dominant_frequency();
            assert!((found / expected - 1.0).abs() < 1e-5, "{wavelet:?}: {found} Hz");
        }
        // The Ricker's spectrum falls to 5e-6 of its peak at 4 times its frequency.
        assert!((sampled(ricker).support().high / TAU - 28.0).abs() < 0.3);
    }
}
