//! The finest waves that a section holds, known before any of its cells.

use crate::base::numeric::{extent, geomspace};
use crate::data::source::Source;
use crate::synth::complete::problem::Problem;
use crate::synth::wavefield::Wavefield;
use std::f64::consts::TAU;

/// Frequencies at which the wavelet is below this share of its peak are too faint to see.
const FAINT_WAVELET: f64 = 1e-3;
/// So are waves below this share of the strongest. It is far less, since the strongest may be one
/// that the window misses.
const FAINT_WAVE: f64 = 1e-6;
/// The slowest wave of the complete wavefield is sought at this many frequencies,
const SOUGHT_FREQUENCIES: usize = 8;
/// down to this share of the highest.
const LOWEST_SHARE: f64 = 1e-2;
/// A pixel averages away what has more cycles than this across it.
pub const AVERAGED_CYCLES: f64 = 0.5;

#[derive(Clone, Debug)]
pub struct Ripples {
    /// The end of the band, Hz.
    pub highest: f64,
    /// The highest frequency that can be seen, Hz.
    pub visible: f64,
    /// The wavelet's, Hz.
    pub dominant: f64,
    /// Hz and turns per metre, up to the visible frequency.
    waves: Vec<(f64, f64)>,
}

impl Ripples {
    pub fn of_modes<'a>(source: &Source, sums: impl IntoIterator<Item = &'a Wavefield>) -> Self {
        let visible = visible_omega(source);
        let mut waves = Vec::new();
        for wavefield in sums {
            for (omega, wavenumber) in wavefield.strong_waves(FAINT_WAVE) {
                waves.push((omega, wavenumber.k));
                if wavefield.orbits() > 1 {
                    // Every other orbit comes from beyond the receiver.
                    waves.push((omega, -wavenumber.k));
                }
            }
        }
        waves.retain(|&(omega, _)| omega <= visible);
        Self::new(source, visible, waves)
    }

    pub fn of_complete(problem: &Problem) -> Self {
        let visible = visible_omega(&problem.source);
        let omegas = geomspace(LOWEST_SHARE * visible, visible, SOUGHT_FREQUENCIES);
        let bounds = |omega: f64| [(omega, 0.0), (omega, problem.column.slowest_wavenumber(omega))];
        Self::new(&problem.source, visible, omegas.flat_map(bounds).collect())
    }

    /// From rad/s and rad/m.
    fn new(source: &Source, visible: f64, waves: Vec<(f64, f64)>) -> Self {
        Self {
            highest: source.band.high / TAU,
            visible: visible / TAU,
            dominant: source.wavelet.dominant_frequency(),
            waves: waves.into_iter().map(|(omega, k)| (omega / TAU, k / TAU)).collect(),
        }
    }

    /// The most turns per metre that are left in pixels `dt` seconds wide, along a line of one
    /// reduced time. Of a wave that such a pixel averages, only the slope of its envelope is left.
    pub fn wavenumber(&self, dt: f64, reduction_slowness: f64) -> f64 {
        let left = |&(frequency, wavenumber): &(f64, f64)| {
            let share = (AVERAGED_CYCLES / (frequency * dt)).min(1.0);
            share * (wavenumber - frequency * reduction_slowness).abs()
        };
        self.waves.iter().map(left).fold(0.0, f64::max)
    }

    /// The lowest frequency of a wave with more turns per metre than this along such a line, Hz.
    pub fn lowest_beyond(&self, turns: f64, reduction_slowness: f64) -> f64 {
        let is_beyond = |&&(frequency, wavenumber): &&(f64, f64)| {
            (wavenumber - frequency * reduction_slowness).abs() > turns
        };
        let frequencies = self.waves.iter().filter(is_beyond).map(|&(frequency, _)| frequency);
        frequencies.fold(self.visible, f64::min)
    }
}

/// The frequency from which on the wavelet is faint, or else the end of its band. rad/s.
fn visible_omega(source: &Source) -> f64 {
    let Source { wavelet, band, .. } = source;
    let omegas = wavelet.scan_frequencies(*band);
    let amplitudes: Vec<f64> = omegas.iter().map(|&omega| wavelet.amplitude(omega)).collect();
    let (_, peak) = extent(amplitudes.iter().copied());
    let last = amplitudes.iter().rposition(|&amplitude| amplitude > FAINT_WAVELET * peak);
    last.and_then(|last| omegas.get(last + 1)).copied().unwrap_or(band.high)
}
