//! The complete wavefield in plain f64, by adaptive quadrature.
//!
//! It shares the source's history, the receivers' places and the bound on the slowest wave with
//! the other back ends, and no node, taper, transform or formula of the response.

mod panels;

use super::history::{History, Spectrum};
use super::line::{Foot, Line};

use super::problem::Problem;
use crate::base::error::Result;
use crate::base::numeric::extent;
use crate::data::geometry::Geometry;
use crate::medium::response::column::Column;
use crate::synth::host::TraceKernel;
use num_complex::Complex64;
use panels::Panels;
use rayon::prelude::*;
use std::ops::Range;
use std::sync::Arc;

/// See [`Fineness`](super::fineness::Fineness), whose ladder ends short of these.
const DAMPING: f64 = 5.0;
const WRAP: f64 = 14.0;
const PRECURSOR: f64 = 2.0;

pub struct Kernel {
    column: Arc<Column>,
    /// Its distances are not used.
    time_axis: Geometry,
    history: History,
    spectrum: Spectrum,
    line: Line,
}

impl Kernel {
    /// # Errors
    /// If the traces are too long, or a Q is too low.
    pub fn new(problem: &Problem) -> Result<Self> {
        let history = problem.history(PRECURSOR)?;
        let spectrum = history.spectrum(DAMPING, WRAP);
        problem.check_q(spectrum.omega(0).norm())?;
        let highest = spectrum.omega(spectrum.values.len()).norm();
        Ok(Self {
            column: problem.column.clone(),
            time_axis: problem.geometry.with_distances(&[]),
            line: Line::new(&problem.column, &history, highest),
            history,
            spectrum,
        })
    }

    /// For one frequency, the response in each trace of these receivers.
    fn responses(&self, omega: Complex64, receivers: &[Vec<Foot>]) -> Vec<Complex64> {
        let (nearest, _) = extent(receivers.iter().flatten().map(|foot| foot.distance.abs()));
        let panels = Panels::new(&self.column, omega, nearest);

        let sensors = self.column.sensors.len();
        let mut responses = vec![Complex64::ZERO; receivers.len() * sensors];
        for (feet, responses) in receivers.iter().zip(responses.chunks_mut(sensors)) {
            for foot in feet {
                for (response, field) in responses.iter_mut().zip(panels.field(foot.distance)) {
                    *response += foot.weight * field;
                }
            }
        }
        responses
    }

    /// The Fourier series at a time since the onset, term by term.
    fn sample(&self, terms: &[Complex64], time: f64) -> f64 {
        let turn = Complex64::cis(self.spectrum.step * time);
        let sum = terms.iter().rfold(Complex64::ZERO, |sum, term| sum * turn + term);
        (sum * (Complex64::I * self.spectrum.omega(0) * time).exp()).re
    }
}

impl TraceKernel for Kernel {
    /// The work is shared among the threads by frequency.
    fn fill(&self, geometry: &Geometry, receivers: Range<usize>, cells: &mut [f32]) {
        let distances: Vec<f64> = receivers.map(|index| geometry.distances.get(index)).collect();
        let feet_of = |&distance: &f64| {
            let feet = self.line.feet(&self.time_axis, distance);
            feet.into_iter().filter(|foot| foot.weight != 0.0).collect()
        };
        let feet: Vec<Vec<Foot>> = distances.iter().map(feet_of).collect();
        let frequencies = (0..self.spectrum.values.len()).into_par_iter().with_max_len(1);
        let responses: Vec<Vec<Complex64>> =
            frequencies.map(|index| self.responses(self.spectrum.omega(index), &feet)).collect();

        let sensors = &self.column.sensors;
        cells.par_chunks_mut(self.time_axis.samples).enumerate().for_each(|(trace, out)| {
            let distance = distances[trace / sensors.len()];
            let gain = self.line.gain(sensors[trace % sensors.len()], distance);
            let sources = self.spectrum.values.iter().zip(&responses);
            let terms: Vec<Complex64> =
                sources.map(|(source, each)| source * each[trace]).collect();

            let start = self.time_axis.start_at(distance) - self.history.onset;
            for (index, out) in out.iter_mut().enumerate() {
                *out =
                    (gain * self.sample(&terms, start + index as f64 * self.time_axis.dt)) as f32;
            }
        });
    }

    /// Each share evaluates the response anew, so it is large; the spectra of one bound memory.
    fn least_share(&self) -> usize {
        const SHARE: usize = 256;
        SHARE
    }
}
