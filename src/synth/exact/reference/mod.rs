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
use rustfft::{Fft, FftPlanner};
use std::f64::consts::{PI, TAU};
use std::ops::Range;
use std::sync::Arc;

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
/// The terms of this many panels take 40 MiB.
const MOST_KEPT_PANELS: usize = 1 << 15;

/// `exact`.
pub struct Exact {
    wavefield: Wavefield,
    /// For each wave.
    terms: Vec<Terms>,
    grid: Gridding,
}

/// One wave's terms.
enum Terms {
    Kept(Vec<Term>),
    /// Too many to keep: they are evaluated anew for each group of traces.
    OfPanels(Vec<Panel>),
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
        let panels = panels::place(wavefield, geometry)?;
        let can_keep = panels.iter().map(Vec::len).sum::<usize>() <= MOST_KEPT_PANELS;
        let of_wave = |(wave, panels): (&Wave, Vec<Panel>)| {
            if can_keep {
                Terms::Kept(panels.iter().flat_map(|panel| panel.terms(wave)).collect())
            } else {
                Terms::OfPanels(panels)
            }
        };
        let terms = wavefield.waves.iter().zip(panels).map(of_wave).collect();
        Ok(Self { wavefield: wavefield.clone(), terms, grid: Gridding::new(geometry) })
    }

    /// Adds every term of every wave to the bins of these traces.
    fn gather(&self, traces: &mut [Gathering]) {
        for (wave, terms) in self.wavefield.waves.iter().zip(&self.terms) {
            match terms {
                Terms::Kept(terms) => {
                    for term in terms {
                        self.grid.spread(wave, term, traces);
                    }
                }
                Terms::OfPanels(panels) => {
                    for term in panels.iter().flat_map(|panel| panel.terms(wave)) {
                        self.grid.spread(wave, &term, traces);
                    }
                }
            }
        }
    }
}

impl TraceKernel for Exact {
    fn fill(&self, geometry: &Geometry, traces: Range<usize>, cells: &mut [f32]) {
        let mut rows = cells.chunks_exact_mut(geometry.samples);
        // The bins serve one group after another, since fresh pages cost as much as the sums.
        let mut group: Vec<Gathering> = Vec::new();
        for run in runs(traces, GROUP_BINS / self.grid.length) {
            group.resize_with(run.len(), || Gathering { paths: Vec::new(), bins: Vec::new() });
            for (trace, Gathering { paths, bins }) in run.zip(&mut group) {
                *paths = self.wavefield.paths(geometry, geometry.distances.get(trace)).collect();
                bins.clear();
                bins.resize(self.grid.length, Complex64::ZERO);
            }

            self.gather(&mut group);
            for (trace, samples) in group.iter_mut().zip(&mut rows) {
                self.grid.transform(&mut trace.bins, samples);
            }
        }
    }
}

/// Sums terms at every sample of a trace with one FFT, by Gaussian gridding.
struct Gridding {
    fft: Arc<dyn Fft<f64>>,
    /// Of the FFT.
    length: usize,
    /// The sample that the FFT's index 0 stands for.
    middle: usize,
    /// s.
    dt: f64,
    /// The Gaussian's own transform, at each sample.
    taper: Vec<f64>,
}

impl Gridding {
    fn new(geometry: &Geometry) -> Self {
        let length = (OVERSAMPLING * geometry.samples).next_power_of_two().max(LEAST_LENGTH);
        let middle = geometry.samples / 2;
        let taper = |sample: usize| {
            let radians = TAU * (sample as f64 - middle as f64) / length as f64;
            (TAU * VARIANCE).sqrt() * (-0.5 * VARIANCE * radians * radians).exp()
        };
        Self {
            fft: FftPlanner::new().plan_fft_inverse(length),
            length,
            middle,
            dt: geometry.dt,
            taper: (0..geometry.samples).map(taper).collect(),
        }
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

    /// Turns a trace's bins into its samples, with the Gaussian's own transform divided out.
    fn transform(&self, bins: &mut [Complex64], samples: &mut [f32]) {
        self.fft.process(bins);
        bins.rotate_right(self.middle);
        for ((sample, bin), taper) in samples.iter_mut().zip(bins).zip(&self.taper) {
            *sample = (bin.re / taper) as f32;
        }
    }
}
