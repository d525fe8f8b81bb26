//! The exact integral in plain f64. Slow, and the standard for the other back ends.
//!
//! It has its own panels, rule, weights and gridding, and reads none of the plan's nodes. What it
//! shares with the others is the integrand: the wavefield's branches, spectra and paths.

mod panels;
mod rule;
#[cfg(test)]
mod tests;

use crate::base::error::Result;
use crate::data::geometry::Geometry;
use crate::data::tile::runs;
use crate::synth::host::TraceKernel;
use crate::synth::wavefield::{Path, Wave, Wavefield};
use num_complex::Complex64;
use rule::{Panel, Term};
use rustfft::FftPlanner;
use std::f64::consts::{PI, TAU};
use std::ops::Range;

/// A term is spread over this many bins to each side, which keeps the gridding's error near 1e-9.
const REACH: usize = 10;
/// The variance of the Gaussian that spreads it, in bins squared. With [`OVERSAMPLING`] it makes
/// the errors from cutting the Gaussian off and from aliasing equal (Greengard & Lee, 2004).
const VARIANCE: f64 = REACH as f64 / (1.5 * PI);
/// The least number of bins to a sample.
const OVERSAMPLING: usize = 2;
/// The shortest FFT, which is longer than the Gaussian is wide.
const LEAST_LENGTH: usize = 64;
/// The bins of the traces that are summed together, unless one has more: 4 MiB for each thread.
const GROUP_BINS: usize = 1 << 18;

/// `exact`. It keeps only its panels, and evaluates their terms anew for each group of traces.
pub struct Exact {
    wavefield: Wavefield,
    /// For each wave.
    panels: Vec<Vec<Panel>>,
}

/// A trace while its terms are being gathered.
struct Gathering {
    paths: Vec<Path>,
    bins: Vec<Complex64>,
}

impl Exact {
    /// # Errors
    /// If the integral would need too many panels.
    pub fn new(wavefield: &Wavefield, geometry: &Geometry) -> Result<Self> {
        Ok(Self { wavefield: wavefield.clone(), panels: panels::place(wavefield, geometry)? })
    }

    /// These traces, with every term of every wave in their bins.
    fn gather(&self, geometry: &Geometry, grid: &Gridding, traces: Range<usize>) -> Vec<Gathering> {
        let empty = |trace: usize| Gathering {
            paths: self.wavefield.paths(geometry, geometry.distances.get(trace)).collect(),
            bins: vec![Complex64::ZERO; grid.length],
        };
        let mut traces: Vec<Gathering> = traces.map(empty).collect();

        for (wave, panels) in self.wavefield.waves.iter().zip(&self.panels) {
            for term in panels.iter().flat_map(|panel| panel.terms(wave)) {
                grid.spread(wave, &term, &mut traces);
            }
        }
        traces
    }
}

impl TraceKernel for Exact {
    fn fill(&self, geometry: &Geometry, traces: Range<usize>, cells: &mut [f32]) {
        let grid = Gridding::new(geometry);
        let fft = FftPlanner::new().plan_fft_inverse(grid.length);

        let groups = runs(traces, GROUP_BINS / grid.length);
        let gathered = groups.flat_map(|group| self.gather(geometry, &grid, group));
        for (mut trace, samples) in gathered.zip(cells.chunks_exact_mut(geometry.samples)) {
            fft.process(&mut trace.bins);
            for (sample, cell) in samples.iter_mut().enumerate() {
                *cell = grid.sample(&trace.bins, sample) as f32;
            }
        }
    }
}

/// Sums terms at every sample of a trace with one FFT, by Gaussian gridding.
struct Gridding {
    /// Of the FFT.
    length: usize,
    /// The sample that the FFT's index 0 stands for.
    middle: usize,
    /// s.
    dt: f64,
}

impl Gridding {
    fn new(geometry: &Geometry) -> Self {
        let length = (OVERSAMPLING * geometry.samples).next_power_of_two().max(LEAST_LENGTH);
        Self { length, middle: geometry.samples / 2, dt: geometry.dt }
    }

    /// Adds a term's value at each trace's middle sample to the bins round its frequency.
    fn spread(&self, wave: &Wave, term: &Term, traces: &mut [Gathering]) {
        let place = term.omega / TAU * self.dt * self.length as f64;
        let first = place as i64 - REACH as i64;
        let shares: [(usize, f64); 2 * REACH + 1] = std::array::from_fn(|index| {
            let bin = first + index as i64;
            let weight = (-0.5 * (bin as f64 - place).powi(2) / VARIANCE).exp();
            (bin.rem_euclid(self.length as i64) as usize, weight)
        });

        for Gathering { paths, bins } in traces {
            let travelled = paths.iter().filter(|path| wave.travels(path));
            let at_middle = |path| term.value(path, self.middle as f64 * self.dt);
            let value: Complex64 = travelled.map(at_middle).sum();
            for (bin, weight) in shares {
                bins[bin] += value * weight;
            }
        }
    }

    /// One sample of the transformed bins, with the Gaussian's own transform divided out.
    fn sample(&self, transformed: &[Complex64], sample: usize) -> f64 {
        let radians = TAU * (sample as f64 - self.middle as f64) / self.length as f64;
        let gaussian = (TAU * VARIANCE).sqrt() * (-0.5 * VARIANCE * radians * radians).exp();
        transformed[(sample + self.length - self.middle) % self.length].re / gaussian
    }
}
