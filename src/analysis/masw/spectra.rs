//! Fourier transforms of traces at any frequencies, by direct sums in SIMD.

use crate::base::numeric::simd::{LANES, cis_turns, lanes, load};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use num_complex::Complex64;
use rayon::prelude::*;
use std::f64::consts::TAU;

/// As a divisor, a spectrum's size counts as at least this, so that a zero stays zero.
pub const LEAST_SIZE: f64 = 1e-300;
/// The fewest frequencies that a thread takes at once, so that sharing them out costs little.
const BATCH_FREQUENCIES: usize = 16;

/// A trace's samples in the window.
#[derive(Clone)]
pub struct Series {
    /// The time of the first, s.
    pub start: f64,
    /// s.
    pub dt: f64,
    /// Less their mean, and over `scale`, so that f32 sums neither overflow nor underflow.
    pub samples: Vec<f32>,
    pub scale: f64,
}

impl Series {
    /// Its samples from `first` on, each times a weight that depends on its place among those, and
    /// with a scale of 1.
    pub fn weighted(&self, first: usize, mut weight: impl FnMut(usize) -> f64) -> Self {
        let kept = self.samples[first..].iter().enumerate();
        Self {
            start: self.start + first as f64 * self.dt,
            dt: self.dt,
            samples: kept.map(|(place, sample)| sample * weight(place) as f32).collect(),
            scale: 1.0,
        }
    }
}

/// The cosines and the sines of one frequency at a vector of samples.
type Phasors = [[f32; LANES]; 2];

/// U(f) = Σ u(t) exp(−2πi f t) dt, for each frequency and then each trace.
pub fn transform(traces: &[Series], frequencies: &[f64]) -> Vec<Vec<Complex64>> {
    let batches = frequencies.par_iter().with_min_len(BATCH_FREQUENCIES);
    batches.map_init(Vec::new, |table, &frequency| transform_at(traces, frequency, table)).collect()
}

/// Traces that are sampled alike share one `table`, whose memory is all that the caller keeps.
fn transform_at(traces: &[Series], frequency: f64, table: &mut Vec<Phasors>) -> Vec<Complex64> {
    let mut tabled_dt = 0.0;
    let mut tabled_samples = 0;

    let mut spectra = Vec::with_capacity(traces.len());
    for trace in traces {
        if tabled_dt != trace.dt || tabled_samples < trace.samples.len() {
            tabled_dt = trace.dt;
            tabled_samples = trace.samples.len();
            let turns = frequency * trace.dt;
            dispatch!(Level::new(), simd => tabulate(simd, turns, tabled_samples, table));
        }
        let sum = dispatch!(Level::new(), simd => correlate(simd, &trace.samples, table));
        let factor = Complex64::from_polar(trace.scale * trace.dt, -TAU * frequency * trace.start);
        spectra.push(sum * factor);
    }
    spectra
}

/// The cosines and sines of `samples` steps of `turns`.
#[inline(always)]
fn tabulate<S: Simd>(simd: S, turns: f64, samples: usize, table: &mut Vec<Phasors>) {
    table.clear();
    for block in 0..samples.div_ceil(LANES) {
        // Whole turns are dropped in f64, so that late samples keep their precision.
        let first = (turns * (block * LANES) as f64).fract() as f32;
        let (cos, sin) = cis_turns(lanes(simd).mul_add(turns as f32, first));
        table.push([*cos, *sin]);
    }
}

/// Σ sample · (cos − i sin).
#[inline(always)]
fn correlate<S: Simd>(simd: S, samples: &[f32], table: &[Phasors]) -> Complex64 {
    let (whole, rest) = samples.as_chunks::<LANES>();
    let padded_rest = [load(simd, rest).to_array()];

    let mut with_cos = f32x16::splat(simd, 0.0);
    let mut with_sin = f32x16::splat(simd, 0.0);
    for (blocks, table) in [(whole, table), (&padded_rest[..], &table[whole.len()..])] {
        for (block, [cos, sin]) in blocks.iter().zip(table) {
            let values = f32x16::simd_from(simd, *block);
            with_cos = values.mul_add(*cos, with_cos);
            with_sin = values.mul_add(*sin, with_sin);
        }
    }
    Complex64::new(with_cos.reduce_sum().into(), (-with_sin.reduce_sum()).into())
}
