//! Sums a spectrum at the samples of a trace, by the chirp z-transform (Bluestein, 1970).
//!
//! Unlike a plain FFT it leaves the step in frequency free of the one in time, and its length does
//! not grow when a window starts late or is finely sampled.

use crate::base::numeric::complex_lanes::Packed;
use crate::base::numeric::simd::LANES;
use crate::data::geometry::Geometry;
use crate::synth::complete::history::quick_length;
use crate::synth::complete::mesh::Mesh;
use fearless_simd::{Level, dispatch};
use num_complex::{Complex32, Complex64};
use rustfft::{Fft, FftPlanner};
use std::sync::Arc;

/// With θ = dω·dt, the phase θnj is θ(n² + j² − (j − n)²)/2: a convolution between two factors.
pub struct Chirp {
    /// The first factor, with the source's spectrum at the time of a trace at no distance.
    before: Vec<Complex32>,
    /// The transform of the convolution's kernel.
    kernel: Vec<Complex32>,
    /// The second factor, with the damping undone.
    after: Vec<Complex32>,
    forward: Arc<dyn Fft<f32>>,
    inverse: Arc<dyn Fft<f32>>,
    level: Level,
}

/// One thread's buffers.
pub struct Scratch {
    bins: Vec<Complex32>,
    fft: Vec<Complex32>,
}

fn narrow(value: Complex64) -> Complex32 {
    Complex32::new(value.re as f32, value.im as f32)
}

impl Chirp {
    /// That of its transforms.
    pub fn length(mesh: &Mesh, geometry: &Geometry) -> usize {
        quick_length(mesh.bands.len() * LANES + geometry.samples)
    }

    pub fn new(mesh: &Mesh, geometry: &Geometry, level: Level) -> Self {
        let spectrum = &mesh.spectrum;
        let length = Self::length(mesh, geometry);
        let angle = spectrum.step * geometry.dt;
        let chirp = |index: usize| 0.5 * angle * (index as f64).powi(2);

        let before = |(index, value)| narrow(value * Complex64::cis(chirp(index)));
        let after = |sample: usize| {
            let phase = angle * (spectrum.first * sample) as f64 + chirp(sample);
            narrow(Complex64::from_polar(mesh.undamping(geometry, sample), phase))
        };
        let tap = |place: usize| {
            let lag = if place < geometry.samples { place } else { length - place };
            Complex64::from_polar(1.0 / length as f64, -chirp(lag))
        };
        let mut kernel: Vec<Complex64> = (0..length).map(tap).collect();
        FftPlanner::new().plan_fft_forward(length).process(&mut kernel);

        let mut planner = FftPlanner::new();
        Self {
            before: mesh.spectrum_at(geometry.start).enumerate().map(before).collect(),
            kernel: kernel.into_iter().map(narrow).collect(),
            after: (0..geometry.samples).map(after).collect(),
            forward: planner.plan_fft_forward(length),
            inverse: planner.plan_fft_inverse(length),
            level,
        }
    }

    pub fn scratch(&self) -> Scratch {
        let needed =
            self.forward.get_inplace_scratch_len().max(self.inverse.get_inplace_scratch_len());
        Scratch {
            bins: vec![Complex32::ZERO; self.kernel.len()],
            fft: vec![Complex32::ZERO; needed],
        }
    }

    /// Overwrites `out` with the trace of these sums over k, band by band. It starts `lag` seconds
    /// after a trace at no distance, and `gain` is its factor at its last sample.
    pub fn write<'a>(
        &self,
        mesh: &Mesh,
        sums: impl Iterator<Item = &'a Packed>,
        (lag, gain): (f64, f32),
        scratch: &mut Scratch,
        out: &mut [f32],
    ) {
        let Scratch { bins, fft } = scratch;
        let (spectrum, padding) = bins.split_at_mut(self.before.len());
        padding.fill(Complex32::ZERO);
        for (bins, sums) in spectrum.as_chunks_mut::<LANES>().0.iter_mut().zip(sums) {
            *bins = std::array::from_fn(|lane| Complex32::new(sums.re[lane], sums.im[lane]));
        }
        dispatch!(self.level, _simd => multiply(spectrum, &self.before));
        if lag != 0.0 {
            let turn = Complex64::cis(mesh.spectrum.step * lag);
            let mut factor = Complex64::cis(mesh.spectrum.omega(0).re * lag);
            for bin in spectrum {
                *bin *= narrow(factor);
                factor *= turn;
            }
        }

        self.forward.process_with_scratch(bins, fft);
        dispatch!(self.level, _simd => multiply(bins, &self.kernel));
        self.inverse.process_with_scratch(bins, fft);
        dispatch!(self.level, _simd => real_products(bins, &self.after, gain, out));
    }
}

#[inline(always)]
fn multiply(values: &mut [Complex32], factors: &[Complex32]) {
    for (value, factor) in values.iter_mut().zip(factors) {
        *value *= factor;
    }
}

#[inline(always)]
fn real_products(values: &[Complex32], factors: &[Complex32], gain: f32, out: &mut [f32]) {
    for ((out, value), factor) in out.iter_mut().zip(values).zip(factors) {
        *out = gain * (value.re * factor.re - value.im * factor.im);
    }
}
