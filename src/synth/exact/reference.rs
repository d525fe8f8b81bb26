//! The exact integral in plain f64. Slow, and the standard for the other back ends.

use super::quadrature::Node;
use crate::data::geometry::Geometry;
use crate::synth::host::TraceKernel;
use crate::synth::wavefield::{Path, Wavefield};
use num_complex::Complex64;
use std::f64::consts::{PI, TAU};
use std::ops::Range;

/// The exact integral: the nodes summed by Gaussian gridding (Greengard & Lee, 2004), to 1e-9.
pub struct Exact {
    pub wavefield: Wavefield,
    pub nodes: std::sync::Arc<Vec<Node>>,
}

impl TraceKernel for Exact {
    fn fill(&self, geometry: &Geometry, traces: Range<usize>, cells: &mut [f32]) {
        const REACH: i64 = 10;
        const VARIANCE: f64 = REACH as f64 / (1.5 * PI);
        let length = (2 * geometry.samples).next_power_of_two().max(64);
        let middle = geometry.samples / 2;
        let fft = rustfft::FftPlanner::new().plan_fft_inverse(length);
        for (trace, samples) in traces.zip(cells.chunks_exact_mut(geometry.samples)) {
            let paths: Vec<Path> =
                self.wavefield.paths(geometry, geometry.distances.get(trace)).collect();
            let mut bins = vec![Complex64::ZERO; length];
            for node in self.nodes.iter() {
                let at_middle = |path| node.value(path, path.start + middle as f64 * geometry.dt);
                let value: Complex64 = paths.iter().map(at_middle).sum();
                let place = node.frequency * geometry.dt * length as f64;
                for bin in place as i64 - REACH..=place as i64 + REACH {
                    let weight = (-0.5 * (bin as f64 - place).powi(2) / VARIANCE).exp();
                    bins[bin.rem_euclid(length as i64) as usize] += value * weight;
                }
            }
            fft.process(&mut bins);
            for (sample, cell) in samples.iter_mut().enumerate() {
                let radians = TAU * (sample as f64 - middle as f64) / length as f64;
                let transform =
                    (TAU * VARIANCE).sqrt() * (-0.5 * VARIANCE * radians * radians).exp();
                *cell = (bins[(sample + length - middle) % length].re / transform) as f32;
            }
        }
    }
}
