//! Evaluates the nodes on a trace's paths. The twin of `node_value` in `shaders/spectrum.wgsl`.

use crate::base::numeric::simd::{LANES, cis_turns, exp2, load, reduce_turns, store};
use crate::medium::branch::Heading;
use crate::synth::exact::grid::Grid;
use crate::synth::exact::quadrature::Node;
use crate::synth::exact::scale::Scale;
use crate::synth::wavefield::Path;
use fearless_simd::f64x8;
use fearless_simd::prelude::*;

/// The lanes of a vector of f64.
const WIDE_LANES: usize = LANES / 2;
/// A floor under the binary logarithm of the attenuation. It keeps products clear of denormal
/// numbers, which are very slow.
const LEAST_LOG_ATTENUATION: f32 = -80.0;

/// Complex numbers, with their parts apart for SIMD.
#[derive(Clone, Default)]
pub struct Parts<T = Vec<f32>> {
    pub real: T,
    pub imaginary: T,
}

impl Parts {
    pub fn zeros(count: usize) -> Self {
        Self { real: vec![0.0; count], imaginary: vec![0.0; count] }
    }

    #[inline(always)]
    pub fn set_to_zero(&mut self) {
        self.real.fill(0.0);
        self.imaginary.fill(0.0);
    }
}

/// Sixteen nodes.
#[derive(Clone, Default)]
struct Block {
    frequency: [f64; LANES],
    wavenumber: [f64; LANES],
    /// See [`Scale::log_attenuation`].
    decay: [f32; LANES],
    /// For each heading. Zero on the one that a node does not take.
    weights: [Parts<[f32; LANES]>; 2],
}

/// The nodes, laid out for SIMD.
pub struct Nodes {
    blocks: Vec<Block>,
    scale: Scale,
    /// See [`Grid::centre_time`].
    centre_time: f64,
}

impl Nodes {
    pub fn new(nodes: &[Node], grid: &Grid, scale: Scale) -> Self {
        let mut blocks = vec![Block::default(); nodes.len().div_ceil(LANES)];
        for (index, node) in nodes.iter().enumerate() {
            let block = &mut blocks[index / LANES];
            let lane = index % LANES;
            block.frequency[lane] = node.frequency;
            block.wavenumber[lane] = node.wavenumber;
            block.decay[lane] = scale.log_attenuation(node);

            let weight = node.weight * (grid.emphasis(node) / scale.weight);
            for heading in [Heading::Ahead, Heading::Behind] {
                if node.heading.is_none_or(|own| own == heading) {
                    let weights = &mut block.weights[heading as usize];
                    weights.real[lane] = weight.re as f32;
                    weights.imaginary[lane] = weight.im as f32;
                }
            }
        }
        Self { blocks, scale, centre_time: grid.centre_time() }
    }

    /// The nodes, and the silent ones that fill up the last block.
    pub fn padded_count(&self) -> usize {
        self.blocks.len() * LANES
    }

    /// Overwrites `values` with each node's sum over the paths, at the grid's centre.
    /// Returns the gain that they are relative to.
    #[inline(always)]
    pub fn evaluate<S: Simd>(&self, simd: S, paths: &[Path], values: &mut Parts) -> f64 {
        let greatest = paths.iter().map(|path| self.scale.gain(path)).fold(0.0, f64::max);
        if greatest == 0.0 {
            values.set_to_zero();
            return greatest;
        }

        let gain = |path: &Path| (self.scale.gain(path) / greatest) as f32;
        self.on_path::<S, false>(simd, &paths[0], gain(&paths[0]), values);
        for path in &paths[1..] {
            self.on_path::<S, true>(simd, path, gain(path), values);
        }
        greatest
    }

    /// Stores gain · weight · exp(−decay · x) · exp(i(ωt − kx)), or with `ACCUMULATE` adds it.
    #[inline(always)]
    fn on_path<S: Simd, const ACCUMULATE: bool>(
        &self,
        simd: S,
        path: &Path,
        gain: f32,
        values: &mut Parts,
    ) {
        let time = path.start + self.centre_time;
        let real_cells = values.real.as_chunks_mut::<LANES>().0.iter_mut();
        let imaginary_cells = values.imaginary.as_chunks_mut::<LANES>().0.iter_mut();

        for (block, (real, imaginary)) in self.blocks.iter().zip(real_cells.zip(imaginary_cells)) {
            let low = block.turns(simd, 0, path, time);
            let high = block.turns(simd, WIDE_LANES, path, time);
            let (cos, sin) = cis_turns(reduce_turns(low, high));

            let log_attenuation = load(simd, &block.decay) * path.length as f32;
            let size = exp2(log_attenuation.max(LEAST_LOG_ATTENUATION)) * gain;

            let weights = &block.weights[path.heading as usize];
            let weight_real = load(simd, &weights.real);
            let weight_imaginary = load(simd, &weights.imaginary);
            let turned_real = weight_real.mul_sub(cos, weight_imaginary * sin);
            let turned_imaginary = weight_real.mul_add(sin, weight_imaginary * cos);

            if ACCUMULATE {
                store(turned_real.mul_add(size, load(simd, real)), real);
                store(turned_imaginary.mul_add(size, load(simd, imaginary)), imaginary);
            } else {
                store(turned_real * size, real);
                store(turned_imaginary * size, imaginary);
            }
        }
    }
}

impl Block {
    /// The phases of the eight nodes from `first` on, in turns. They are too large for f32.
    #[inline(always)]
    fn turns<S: Simd>(&self, simd: S, first: usize, path: &Path, time: f64) -> f64x8<S> {
        let frequency = f64x8::from_slice(simd, &self.frequency[first..first + WIDE_LANES]);
        let wavenumber = f64x8::from_slice(simd, &self.wavenumber[first..first + WIDE_LANES]);
        wavenumber.mul_add(-path.length, frequency.mul_add(time, f64x8::splat(simd, path.turns)))
    }
}
