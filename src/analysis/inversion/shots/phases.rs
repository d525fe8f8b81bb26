//! The phases of shots' spectra, and how far a model's are from them.
//!
//! At each frequency, the source adds one unknown phase to all traces of a run, and that is fitted
//! away. Amplitudes set only the weights, so a channel's gain and coupling do not matter. A phase
//! that misses by Δ has the residual 2 sin(Δ/2), which no outlier can take beyond 2.

use crate::analysis::inversion::objective::{Observed, Slopes};
use crate::base::numeric::normal;
use crate::data::model::Model;
use crate::medium::response::surface::{self, Contour};
use num_complex::Complex64;
use rand_pcg::Pcg64;
use std::sync::Arc;

/// One trace at one frequency.
#[derive(Clone, Copy)]
pub struct Reading {
    /// The place of its distance in the tone's contour.
    pub place: usize,
    /// Of unit size.
    pub phase: Complex64,
    /// One over the variance of its angle, 1/rad².
    pub weight: f64,
}

/// Neighbouring traces, which share the source's phase.
#[derive(Clone)]
pub struct Run {
    /// The place of their line among all.
    pub line: usize,
    pub readings: Vec<Reading>,
    pub noise: SharedNoise,
}

/// Noise that crosses the spread as a wave, as traffic's does, bends all the phases of a run
/// together. A model can follow it, so the residuals do not show it.
#[derive(Clone, Copy)]
pub struct SharedNoise {
    /// How many readings, at this frequency and those beside it, then say as much as one.
    pub redundancy: f64,
    /// The least variance of the readings, over their first, however small the residuals are.
    pub certain: f64,
}

/// All the readings of one frequency and component.
#[derive(Clone)]
pub struct Tone {
    pub contour: Arc<Contour>,
    /// With the damping as its imaginary part, rad/s.
    pub omega: Complex64,
    pub runs: Vec<Run>,
}

/// Tones by component, and then by rising frequency.
#[derive(Clone, Default)]
pub struct Phases {
    pub tones: Vec<Tone>,
    /// Where the models' velocities hold, rad/s.
    pub reference: f64,
}

/// The number with its size made 1. Zero has no phase, and becomes 1.
pub fn unit(value: Complex64) -> Complex64 {
    let size = value.norm_sqr().sqrt();
    if size > 0.0 && size.is_finite() { value / size } else { Complex64::ONE }
}

impl Run {
    /// exp(iΔ) of each reading against a field, once the source's phase is fitted.
    pub fn misses(&self, field: &[Complex64]) -> Vec<Complex64> {
        let miss = |reading: &Reading| reading.phase * unit(field[reading.place]).conj();
        let mut misses: Vec<Complex64> = self.readings.iter().map(miss).collect();
        let sum = self.readings.iter().zip(&misses).map(|(own, miss)| own.weight * miss).sum();
        let source = unit(sum).conj();
        misses.iter_mut().for_each(|miss| *miss *= source);
        misses
    }

    pub fn residuals(&self, field: &[Complex64]) -> impl Iterator<Item = f64> {
        let residual = |(reading, miss): (&Reading, Complex64)| {
            (2.0 * reading.weight * (1.0 - miss.re).max(0.0)).sqrt().copysign(miss.im)
        };
        self.readings.iter().zip(self.misses(field)).map(residual)
    }

    pub fn weight(&self) -> f64 {
        self.readings.iter().map(|reading| reading.weight).sum()
    }
}

impl Phases {
    pub fn field(&self, tone: &Tone, model: &Model) -> Vec<Complex64> {
        surface::field(&tone.contour, model.layers(), tone.omega, self.reference)
    }

    pub fn runs(&self) -> impl Iterator<Item = &Run> {
        self.tones.iter().flat_map(|tone| &tone.runs)
    }

    pub fn runs_mut(&mut self) -> impl Iterator<Item = &mut Run> {
        self.tones.iter_mut().flat_map(|tone| &mut tone.runs)
    }

    /// Only the runs of the lines that pass a test.
    pub fn of_lines(&self, is_kept: impl Fn(usize) -> bool) -> Self {
        let mut kept = self.clone();
        for tone in &mut kept.tones {
            tone.runs.retain(|run| is_kept(run.line));
        }
        kept.tones.retain(|tone| !tone.runs.is_empty());
        kept
    }

    /// One less the weighted coherence with a model: 0 for a perfect fit, and near 1 for none.
    pub fn misfit(&self, model: &Model) -> f64 {
        let squares: f64 = self.residuals(model).iter().map(|residual| residual * residual).sum();
        0.5 * squares / self.runs().map(Run::weight).sum::<f64>().max(f64::MIN_POSITIVE)
    }

    /// The same, with a draw of each phase's error.
    pub fn perturbed(&self, random: &mut Pcg64) -> Self {
        let mut drawn = self.clone();
        for reading in drawn.runs_mut().flat_map(|run| &mut run.readings) {
            // The error is added as a phasor, so that it pulls as hard at any weight. Turning the
            // phase instead would only scramble one of little weight.
            let pull = reading.weight * Complex64::new(1.0, normal(random) / reading.weight.sqrt());
            reading.phase *= unit(pull);
            reading.weight = pull.norm();
        }
        drawn
    }
}

impl Observed for Phases {
    fn count(&self) -> usize {
        self.runs().map(|run| run.readings.len()).sum()
    }

    fn residuals(&self, model: &Model) -> Vec<f64> {
        let mut residuals = Vec::with_capacity(self.count());
        for tone in &self.tones {
            let field = self.field(tone, model);
            residuals.extend(tone.runs.iter().flat_map(|run| run.residuals(&field)));
        }
        residuals
    }

    fn add_slopes(&self, model: &Model, slopes: &mut Slopes) {
        let count = self.count();
        slopes.as_flattened_mut().iter_mut().for_each(|list| list.reserve(count));
        for tone in &self.tones {
            let Tone { contour, omega, runs } = tone;
            let field = self.field(tone, model);
            let turns =
                surface::phase_derivatives(contour, model.layers(), *omega, self.reference, &field);

            for run in runs {
                // The residual's derivative in Δ is √w cos(Δ/2).
                let factor = |(reading, miss): (&Reading, Complex64)| {
                    (0.5 * reading.weight * (1.0 + miss.re).max(0.0)).sqrt()
                };
                let factors: Vec<f64> =
                    run.readings.iter().zip(run.misses(&field)).map(factor).collect();
                let total: f64 = factors.iter().map(|factor| factor * factor).sum();

                for (list, turns) in
                    slopes.as_flattened_mut().iter_mut().zip(turns.chunks(field.len()))
                {
                    let own = run.readings.iter().map(|reading| turns[reading.place]).zip(&factors);
                    // The source's phase takes up the mean.
                    let mean = own.clone().map(|(turn, it)| turn * it * it).sum::<f64>() / total;
                    list.extend(own.map(|(turn, factor)| factor * (mean - turn)));
                }
            }
        }
    }
}
