//! Turns a trace's bins into its samples.
//! The twin of `shaders/fft.wgsl` and `shaders/resample.wgsl`.

use super::nodes::Parts;
use super::spread::{BINS_BELOW_ZERO, Sums};
use crate::base::numeric::simd::{LANES, store};
use crate::synth::exact::grid::{Grid, KERNEL_REACH, kernel};
use crate::synth::exact::scale::Scale;
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use num_complex::Complex32;
use realfft::{ComplexToReal, RealFftPlanner};
use std::sync::Arc;

/// One thread's buffers.
pub struct Scratch {
    spectrum: Vec<Complex32>,
    fft: Vec<Complex32>,
    transformed: Vec<f32>,
    coarse: Vec<f32>,
}

/// The inverse FFT, and the interpolation that follows it.
pub struct TraceFft {
    grid: Grid,
    scale: Scale,
    /// See [`Grid::corrections`].
    corrections: Vec<f32>,
    /// The weight of each coarse sample in sixteen consecutive fine ones.
    taps: Vec<[f32; LANES]>,
    fft: Arc<dyn ComplexToReal<f32>>,
}

impl TraceFft {
    pub fn new(grid: Grid, scale: Scale) -> Self {
        let place = |lane: usize| (lane as f64 / grid.upsampling as f64) + grid.margin as f64;
        let tap =
            |coarse: usize| std::array::from_fn(|lane| kernel(place(lane) - coarse as f64) as f32);
        Self {
            grid,
            scale,
            corrections: grid.corrections(),
            taps: (0..LANES / grid.upsampling + 2 * KERNEL_REACH - 1).map(tap).collect(),
            fft: RealFftPlanner::new().plan_fft_inverse(grid.length),
        }
    }

    pub fn scratch(&self) -> Scratch {
        Scratch {
            spectrum: self.fft.make_input_vec(),
            fft: self.fft.make_scratch_vec(),
            transformed: self.fft.make_output_vec(),
            coarse: vec![0.0; self.grid.coarse],
        }
    }

    /// Overwrites `out` with the trace whose bins these are.
    #[inline(always)]
    pub fn write<S: Simd>(&self, simd: S, sums: &Sums, scratch: &mut Scratch, out: &mut [f32]) {
        self.fold(&sums.bins, &mut scratch.spectrum);
        self.fft
            .process_with_scratch(&mut scratch.spectrum, &mut scratch.transformed, &mut scratch.fft)
            .expect("the buffers were made for this transform, and the end bins are real");

        // Half, since the transform adds the negative frequencies.
        let gain = (0.5 * sums.gain * self.scale.weight) as f32;
        if self.grid.upsampling == 1 {
            self.correct(&scratch.transformed, gain, out);
        } else {
            self.correct(&scratch.transformed, 1.0, &mut scratch.coarse);
            self.upsample(simd, &scratch.coarse, gain, out);
        }
    }

    /// The half spectrum of the real part: bins past either end come back conjugated.
    #[inline(always)]
    fn fold(&self, Parts { real, imaginary }: &Parts, spectrum: &mut [Complex32]) {
        let zero = BINS_BELOW_ZERO;
        let nyquist = self.grid.length / 2;

        let values = real[zero..].iter().zip(&imaginary[zero..]);
        for (bin, (&re, &im)) in spectrum.iter_mut().zip(values) {
            *bin = Complex32::new(re, im);
        }
        let filled = (real.len() - zero).min(nyquist + 1);
        spectrum[filled..].fill(Complex32::ZERO);

        let below = (0..=zero).map(|stored| (stored, zero - stored));
        let above =
            (nyquist + zero..real.len()).map(|stored| (stored, 2 * nyquist + zero - stored));
        for (stored, bin) in below.chain(above) {
            spectrum[bin] += Complex32::new(real[stored], -imaginary[stored]);
        }
    }

    /// Puts the coarse samples in order of time, and divides out the kernels.
    #[inline(always)]
    fn correct(&self, transformed: &[f32], gain: f32, out: &mut [f32]) {
        let Grid { centre, length, coarse, .. } = self.grid;
        // The samples before the centre have wrapped round to the transform's end.
        let early = &transformed[length - centre..];
        for (samples, values) in [(0..centre, early), (centre..coarse, transformed)] {
            let factors = &self.corrections[samples.clone()];
            for ((cell, value), factor) in out[samples].iter_mut().zip(values).zip(factors) {
                *cell = value * factor * gain;
            }
        }
    }

    #[inline(always)]
    fn upsample<S: Simd>(&self, simd: S, coarse: &[f32], gain: f32, out: &mut [f32]) {
        let stride = LANES / self.grid.upsampling;
        for (index, cells) in out.chunks_mut(LANES).enumerate() {
            let mut sum = f32x16::splat(simd, 0.0);
            for (tap, &value) in self.taps.iter().zip(&coarse[index * stride..]) {
                sum = f32x16::simd_from(simd, *tap).mul_add(value, sum);
            }
            store(sum * gain, cells);
        }
    }
}
