//! Records the dispatches for a tile: spread the nodes over bins, transform, and resample.

use super::upload::{Chunk, Packer};
use super::{layout, shaders};
use crate::base::gpu::Access::{Read, Uniform, Write};
use crate::base::gpu::{Encoder, Gpu, Work};
use crate::data::geometry::Geometry;
use crate::synth::exact::quadrature::Node;
use crate::synth::gpu::kernel::{QUAD, TileKernel, stride_of};
use crate::synth::wavefield::{Path, Wavefield};
use std::ops::Range;

/// The turns of its loops that one invocation takes in a dispatch. Mesa's software drivers stop
/// them silently after 65,535 in all.
const LOOP_TURNS: usize = 8192;
/// The bins of a tile, unless one trace has more: 16 MiB in each of the FFT's two buffers.
const TILE_BINS: usize = 1 << 21;
/// The nodes times the paths of a tile, which bounds the wait for it.
const TILE_TERMS: usize = 1 << 26;
/// The values that one invocation of the FFT moves, and so its greatest radix.
const RADIX: usize = 4;
/// The arithmetic of a node on one path, and of spreading a node over a group of bins.
const PATH_OPERATIONS: usize = 50;
const SPREAD_OPERATIONS: usize = 100;
/// That of one invocation of the FFT and of the resampling, with their memory traffic.
const PASS_OPERATIONS: usize = 400;
/// The gain of a silent trace, which must not be zero since its paths' are divided by it.
const LEAST_GAIN: f64 = 1e-300;

/// Computes the cells of a section.
pub struct Cells {
    gpu: Gpu,
    wavefield: Wavefield,
    packer: Packer,
    node_count: usize,
    chunks: Vec<Chunk>,
    corrections: wgpu::Buffer,
    /// Whether to give the squared envelope in place of the value.
    pub power: bool,
    /// The two buffers that the FFT's passes alternate between, kept from tile to tile.
    work: Option<[wgpu::Buffer; 2]>,
}

impl Cells {
    pub fn new(gpu: &Gpu, wavefield: &Wavefield, geometry: &Geometry, nodes: &[Node]) -> Self {
        let packer = Packer::new(geometry, nodes);
        Self {
            gpu: gpu.clone(),
            wavefield: wavefield.clone(),
            node_count: nodes.len(),
            chunks: packer.upload(gpu, nodes),
            corrections: gpu.upload("corrections", &packer.grid.corrections()),
            packer,
            power: false,
            work: None,
        }
    }

    /// The paths of these traces, and the factor on each trace.
    fn paths(&self, geometry: &Geometry, traces: Range<usize>) -> (Vec<layout::Path>, Vec<f32>) {
        let scale = self.packer.scale;
        let mut packed = Vec::new();
        let mut factors = Vec::new();
        for trace in traces {
            let distance = geometry.distances.get(trace);
            let paths: Vec<Path> = self.wavefield.paths(geometry, distance).collect();
            let gain = paths.iter().map(|path| scale.gain(path)).fold(LEAST_GAIN, f64::max);

            factors.push((gain * scale.weight) as f32);
            packed.extend(paths.iter().map(|path| self.packer.path(path, gain)));
            // A trace at the source has no paths, and takes silent ones.
            packed.resize(factors.len() * self.wavefield.orbits(), layout::Path::default());
        }
        (packed, factors)
    }

    /// Two buffers of at least this size.
    fn work_buffers(&mut self, bytes: usize) -> [wgpu::Buffer; 2] {
        self.work.take_if(|[first, _]| first.size() < bytes as u64);
        let make = || [self.gpu.workspace("bins", bytes), self.gpu.workspace("bins", bytes)];
        self.work.get_or_insert_with(make).clone()
    }

    /// Adds every node on every path to `bins`, which has a row for each trace.
    fn spread(&self, encoder: &mut Encoder, paths: &[layout::Path], bins: &wgpu::Buffer) {
        let gpu = &self.gpu;
        let bindings = [Uniform, Read, Read, Read, Write];
        let kernel = gpu.kernel("spread_nodes", 0, &bindings, shaders::spectrum);
        let length = self.packer.grid.length;
        let orbits = self.wavefield.orbits();
        let (groups, rows) = (length / shaders::BIN_GROUP, paths.len() / orbits);
        let node_operations = orbits * PATH_OPERATIONS + SPREAD_OPERATIONS;
        let paths = encoder.upload(paths);

        // A node takes a turn of the outer loop, and one of the inner for each path.
        let batch = (LOOP_TURNS / (orbits + 1)).max(1);
        for chunk in &self.chunks {
            for skip in (0..chunk.most_in_group).step_by(batch) {
                let spread = layout::Spread {
                    length: length as u32,
                    paths: orbits as u32,
                    skip: skip as u32,
                    count: batch as u32,
                };
                let most = batch.min(chunk.most_in_group - skip);
                let mean = most.min(chunk.mean_in_group);
                let work = Work::new(groups, rows, mean * node_operations)
                    .with_longest(most * node_operations);
                let buffers = [&chunk.nodes, &chunk.groups, &paths, bins];
                kernel.dispatch(encoder, &spread, &buffers, work);
            }
        }
    }

    /// Transforms each row of `from`, and returns whichever buffer will hold the result.
    fn transform(
        &self,
        encoder: &mut Encoder,
        rows: usize,
        mut from: wgpu::Buffer,
        mut to: wgpu::Buffer,
    ) -> wgpu::Buffer {
        let gpu = &self.gpu;
        let kernel = gpu.kernel("fft_pass", 0, &[Uniform, Read, Write], shaders::fft);
        let length = self.packer.grid.length;

        let mut done = 1;
        while done < length {
            let radix = (length / done).min(RADIX);
            let pass = layout::Butterflies {
                length: length as u32,
                done: done as u32,
                radix: radix as u32,
                unused: 0,
            };
            let work = Work::new(length / RADIX, rows, PASS_OPERATIONS);
            kernel.dispatch(encoder, &pass, &[&from, &to], work);
            std::mem::swap(&mut from, &mut to);
            done *= radix;
        }
        from
    }

    /// Turns each transformed row into its trace, times its factor.
    fn resample(
        &self,
        encoder: &mut Encoder,
        geometry: &Geometry,
        transformed: &wgpu::Buffer,
        factors: &[f32],
        output: &wgpu::Buffer,
    ) {
        let gpu = &self.gpu;
        let bindings = [Uniform, Read, Read, Read, Write];
        let kernel = gpu.kernel("resample", 0, &bindings, shaders::resample);
        let grid = &self.packer.grid;
        let stride = stride_of(geometry);

        let resampling = layout::Resampling {
            length: grid.length as u32,
            centre: grid.centre as u32,
            margin: grid.margin as u32,
            upsampling: grid.upsampling as u32,
            samples: geometry.samples as u32,
            stride: stride as u32,
            power: self.power.into(),
        };
        let scales = encoder.upload(factors);
        let buffers = [transformed, &self.corrections, &scales, output];
        let work = Work::new(stride / QUAD, factors.len(), PASS_OPERATIONS);
        kernel.dispatch(encoder, &resampling, &buffers, work);
    }
}

impl TileKernel for Cells {
    fn most_traces(&self, _: &Geometry) -> usize {
        let terms = self.node_count.max(1) * self.wavefield.orbits();
        (TILE_BINS / self.packer.grid.length).min(TILE_TERMS / terms).max(1)
    }

    fn encode(
        &mut self,
        encoder: &mut Encoder,
        geometry: &Geometry,
        traces: Range<usize>,
        output: &wgpu::Buffer,
    ) {
        let rows = traces.len();
        let (paths, factors) = self.paths(geometry, traces);
        let bytes = rows * self.packer.grid.length * size_of::<[f32; 2]>();
        let [bins, spare] = self.work_buffers(bytes);

        encoder.clear_buffer(&bins, 0, Some(bytes as u64));
        self.spread(encoder, &paths, &bins);
        let transformed = self.transform(encoder, rows, bins, spare);
        self.resample(encoder, geometry, &transformed, &factors, output);
    }
}
