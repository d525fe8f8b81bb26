//! The exact integral: evaluate the nodes, spread them over bins, transform, and interpolate.
//! The twin of `shaders/spectrum.wgsl`, `fft.wgsl` and `resample.wgsl`.

use super::grid::{Grid, KERNEL_OFFSET, KERNEL_REACH, kernel, reference_level};
use super::quadrature::Node;
use crate::base::numeric::simd::{LANES, cis_turns, exp2, lanes, load, reduce_turns, store};
use crate::data::geometry::Geometry;
use crate::medium::branch::Heading;
use crate::synth::host::TraceKernel;
use crate::synth::wavefield::{Path, Wavefield};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16, f64x8};
use num_complex::Complex32;
use realfft::{ComplexToReal, RealFftPlanner};
use std::f64::consts::LOG2_E;
use std::ops::Range;
use std::sync::Arc;

/// Bins are stored from this far below zero. Windows of 16 bins start at its multiples.
const HALF: usize = LANES / 2;

/// Traces that are spread together, and so share the kernel's weights. Each one's sums are the
/// same as if it were alone.
const GROUP: usize = 4;
/// With more nodes, a group's values would not stay in cache.
const MOST_GROUPED_NODES: usize = 50_000;

/// Sixteen nodes.
#[derive(Clone, Default)]
struct Block {
    frequency: [f64; LANES],
    wavenumber: [f64; LANES],
    /// Binary logarithm per metre, beyond the least decay.
    decay: [f32; LANES],
    /// Real and imaginary parts, for each heading.
    weights: [[[f32; LANES]; 2]; 2],
}

pub struct Exact {
    level: Level,
    wavefield: Wavefield,
    grid: Grid,
    blocks: Vec<Block>,
    /// Each window's first stored bin, and the nodes whose kernels lie within it.
    windows: Vec<(usize, Range<usize>)>,
    /// Each node's place in its window, over the kernel's reach.
    places: Vec<f32>,
    /// See [`reference_level`].
    reference: (f64, f64),
    corrections: Vec<f32>,
    /// The weight of each coarse sample in sixteen consecutive fine ones.
    taps: Vec<[f32; LANES]>,
    fft: Arc<dyn ComplexToReal<f32>>,
}

/// One trace's values at the nodes and in the bins, each as real and imaginary parts.
#[derive(Clone)]
struct Sums {
    nodes: [Vec<f32>; 2],
    bins: [Vec<f32>; 2],
    /// The factor that the values are relative to.
    gain: f64,
}

/// One thread's buffers for the transform.
struct Scratch {
    spectrum: Vec<Complex32>,
    fft: Vec<Complex32>,
    transformed: Vec<f32>,
    coarse: Vec<f32>,
}

impl Exact {
    /// The lengths that the FFT is quick at lie closer together than powers of two.
    pub fn fft_length(least: usize) -> usize {
        let lengths =
            [2, 3, 9].map(|odd: usize| least.div_ceil(odd).next_power_of_two().max(16) * odd);
        lengths.into_iter().fold(usize::MAX, usize::min)
    }

    /// `nodes` are in order of frequency, and below Nyquist's.
    pub fn new(wavefield: &Wavefield, geometry: &Geometry, nodes: &[Node], level: Level) -> Self {
        let grid =
            Grid::new(geometry, nodes.last().map_or(0.0, |node| node.frequency), Self::fft_length);
        let reference = reference_level(nodes);
        let mut blocks = vec![Block::default(); nodes.len().div_ceil(LANES)];
        let mut windows: Vec<(usize, Range<usize>)> = Vec::new();
        let mut places = Vec::with_capacity(nodes.len());
        for (index, node) in nodes.iter().enumerate() {
            let (block, lane) = (&mut blocks[index / LANES], index % LANES);
            block.frequency[lane] = node.frequency;
            block.wavenumber[lane] = node.wavenumber;
            block.decay[lane] = ((reference.1 - node.decay) * LOG2_E) as f32;
            let weight = node.weight * (grid.emphasis(node) / reference.0);
            for heading in [Heading::Ahead, Heading::Behind] {
                if node.heading.is_none_or(|own| own == heading) {
                    let parts = &mut block.weights[heading as usize];
                    (parts[0][lane], parts[1][lane]) = (weight.re as f32, weight.im as f32);
                }
            }
            let bin = grid.bin(node) + HALF as f64;
            let window = (bin as usize + 1 - KERNEL_REACH) / HALF * HALF;
            places.push(((bin - window as f64) / KERNEL_REACH as f64) as f32);
            match windows.last_mut() {
                Some((last, members)) if *last == window => members.end += 1,
                _ => windows.push((window, index..index + 1)),
            }
        }
        let tap = |coarse: usize| {
            let from = |lane: usize| (lane as f64 / grid.upsampling as f64) + grid.margin as f64;
            std::array::from_fn(|lane| kernel(from(lane) - coarse as f64) as f32)
        };
        Self {
            level,
            wavefield: wavefield.clone(),
            grid,
            blocks,
            windows,
            places,
            reference,
            corrections: grid.corrections(),
            taps: (0..LANES / grid.upsampling + 2 * KERNEL_REACH - 1).map(tap).collect(),
            fft: RealFftPlanner::new().plan_fft_inverse(grid.length),
        }
    }

    #[inline(always)]
    fn evaluate<S: Simd>(&self, simd: S, paths: &[Path], sums: &mut Sums) {
        let gain = |path: &Path| path.gain * (-self.reference.1 * path.length).exp();
        sums.gain = paths.iter().map(gain).fold(0.0, f64::max);
        if sums.gain == 0.0 {
            return sums.nodes.iter_mut().for_each(|part| part.fill(0.0));
        }
        self.add_nodes::<S, false>(
            simd,
            &paths[0],
            (gain(&paths[0]) / sums.gain) as f32,
            &mut sums.nodes,
        );
        for path in &paths[1..] {
            self.add_nodes::<S, true>(simd, path, (gain(path) / sums.gain) as f32, &mut sums.nodes);
        }
    }

    #[inline(always)]
    fn transform<S: Simd>(&self, simd: S, sums: &Sums, scratch: &mut Scratch, out: &mut [f32]) {
        self.fold(&sums.bins, &mut scratch.spectrum);
        self.fft
            .process_with_scratch(&mut scratch.spectrum, &mut scratch.transformed, &mut scratch.fft)
            .expect("the buffers were made for this transform, and the end bins are real");

        // Half, since the transform adds the negative frequencies.
        let scale = (0.5 * sums.gain * self.reference.0) as f32;
        let Grid { centre, length, coarse, upsampling, .. } = self.grid;
        let target = if upsampling == 1 { &mut *out } else { &mut scratch.coarse[..] };
        let (early, late) = (&scratch.transformed[length - centre..], &scratch.transformed[..]);
        for (samples, values) in [(0..centre, early), (centre..coarse, late)] {
            let factors = &self.corrections[samples.clone()];
            for ((cell, value), factor) in target[samples].iter_mut().zip(values).zip(factors) {
                *cell = value * factor * if upsampling == 1 { scale } else { 1.0 };
            }
        }
        if upsampling > 1 {
            self.upsample(simd, &scratch.coarse, scale, out);
        }
    }

    #[inline(always)]
    fn add_nodes<S: Simd, const ACCUMULATE: bool>(
        &self,
        simd: S,
        path: &Path,
        gain: f32,
        [real, imaginary]: &mut [Vec<f32>; 2],
    ) {
        let time = path.start + self.grid.centre_time();
        let values = real.chunks_exact_mut(LANES).zip(imaginary.chunks_exact_mut(LANES));
        for (block, (real, imaginary)) in self.blocks.iter().zip(values) {
            let mut turns = [f64x8::splat(simd, path.turns); 2];
            for (turns, lanes) in turns.iter_mut().zip([0..HALF, HALF..LANES]) {
                *turns =
                    f64x8::from_slice(simd, &block.frequency[lanes.clone()]).mul_add(time, *turns);
                *turns =
                    f64x8::from_slice(simd, &block.wavenumber[lanes]).mul_add(-path.length, *turns);
            }
            let (cos, sin) = cis_turns(reduce_turns(turns[0], turns[1]));
            // The floor keeps products clear of denormal numbers, which are very slow.
            let size = exp2((load(simd, &block.decay) * path.length as f32).max(-80.0)) * gain;
            let weights = &block.weights[path.heading as usize];
            let (a, b) = (load(simd, &weights[0]), load(simd, &weights[1]));
            for (value, part) in
                [(a.mul_sub(cos, b * sin), real), (a.mul_add(sin, b * cos), imaginary)]
            {
                store(
                    if ACCUMULATE { value.mul_add(size, load(simd, part)) } else { value * size },
                    part,
                );
            }
        }
    }

    #[inline(always)]
    fn spread<S: Simd, const N: usize>(&self, simd: S, traces: &mut [Sums; N]) {
        traces.iter_mut().flat_map(|trace| &mut trace.bins).for_each(|part| part.fill(0.0));
        let lanes = lanes(simd) * (KERNEL_REACH as f32).recip();
        for (window, members) in &self.windows {
            let places = &self.places[members.clone()];
            let mut values: [[&[f32]; 2]; N] = [[&[]; 2]; N];
            for (values, trace) in values.iter_mut().zip(&*traces) {
                for (values, part) in values.iter_mut().zip(&trace.nodes) {
                    *values = &part[members.start..][..places.len()];
                }
            }
            let mut sums = [[f32x16::splat(simd, 0.0); 2]; N];
            for (node, &place) in places.iter().enumerate() {
                let y = lanes - place;
                let q = y.mul_add(-y, 1.0).max(0.0);
                let mut power = q + KERNEL_OFFSET;
                for _ in 0..4 {
                    power *= power;
                }
                let weight = power * q;
                for (sum, values) in sums.as_flattened_mut().iter_mut().zip(values.as_flattened()) {
                    *sum = weight.mul_add(values[node], *sum);
                }
            }
            for (trace, sums) in traces.iter_mut().zip(sums) {
                for (part, sum) in trace.bins.iter_mut().zip(sums) {
                    let cells = &mut part[*window..];
                    store(load(simd, cells) + sum, cells);
                }
            }
        }
    }

    /// The half spectrum of the real part: bins past either end come back conjugated.
    #[inline(always)]
    fn fold(&self, [real, imaginary]: &[Vec<f32>; 2], spectrum: &mut [Complex32]) {
        let nyquist = self.grid.length / 2;
        let filled = (real.len() - HALF).min(nyquist + 1);
        for (bin, (&re, &im)) in
            spectrum.iter_mut().zip(real[HALF..].iter().zip(&imaginary[HALF..]))
        {
            *bin = Complex32::new(re, im);
        }
        spectrum[filled..].fill(Complex32::ZERO);
        let below = (0..=HALF).map(|stored| (stored, HALF - stored));
        let above =
            (nyquist + HALF..real.len()).map(|stored| (stored, 2 * nyquist + HALF - stored));
        for (stored, bin) in below.chain(above) {
            spectrum[bin] += Complex32::new(real[stored], -imaginary[stored]);
        }
    }

    #[inline(always)]
    fn upsample<S: Simd>(&self, simd: S, coarse: &[f32], scale: f32, out: &mut [f32]) {
        let stride = LANES / self.grid.upsampling;
        for (index, cells) in out.chunks_mut(LANES).enumerate() {
            let mut sum = f32x16::splat(simd, 0.0);
            for (tap, &value) in self.taps.iter().zip(&coarse[index * stride..]) {
                sum = f32x16::simd_from(simd, *tap).mul_add(value, sum);
            }
            store(sum * scale, cells);
        }
    }
}

impl TraceKernel for Exact {
    fn fill(&self, geometry: &Geometry, traces: Range<usize>, cells: &mut [f32]) {
        let bins = self.windows.last().map_or(0, |window| window.0) + LANES;
        let group = if self.places.len() <= MOST_GROUPED_NODES {
            GROUP.min(traces.len().max(1))
        } else {
            1
        };
        let empty = Sums {
            nodes: [0; 2].map(|_| vec![0.0; self.blocks.len() * LANES]),
            bins: [0; 2].map(|_| vec![0.0; bins]),
            gain: 0.0,
        };
        let (mut sums, mut paths) = (vec![empty; group], Vec::new());
        let mut scratch = Scratch {
            spectrum: self.fft.make_input_vec(),
            fft: self.fft.make_scratch_vec(),
            transformed: self.fft.make_output_vec(),
            coarse: vec![0.0; self.grid.coarse],
        };
        for (first, cells) in traces.step_by(group).zip(cells.chunks_mut(group * geometry.samples))
        {
            let sums = &mut sums[..cells.len() / geometry.samples];
            for (trace, sums) in (first..).zip(&mut *sums) {
                paths.clear();
                paths.extend(self.wavefield.paths(geometry, geometry.distances.get(trace)));
                dispatch!(self.level, simd => self.evaluate(simd, &paths, sums));
            }
            let (whole, rest) = sums.as_chunks_mut::<GROUP>();
            for traces in whole {
                dispatch!(self.level, simd => self.spread(simd, traces));
            }
            for trace in rest {
                dispatch!(self.level, simd => self.spread(simd, std::array::from_mut(trace)));
            }
            for (sums, out) in sums.iter().zip(cells.chunks_exact_mut(geometry.samples)) {
                dispatch!(self.level, simd => self.transform(simd, sums, &mut scratch, out));
            }
        }
    }
}
