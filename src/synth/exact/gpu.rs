//! The exact integral on the GPU: spread the nodes, transform, and resample.

use super::grid::{Grid, KERNEL_REACH, reference_level};
use super::quadrature::Node;
use crate::base::gpu::Access::{Read, Uniform, Write};
use crate::base::gpu::Gpu;
use crate::base::gpu::math::Quantizer;
use crate::data::geometry::Geometry;
use crate::medium::branch::Heading;
use crate::synth::gpu::shaders::{self, BIN_GROUP};
use crate::synth::gpu::{kernel::TileKernel, layout};
use crate::synth::wavefield::{Path, Wavefield};
use std::f64::consts::LOG2_E;
use std::ops::Range;

/// The terms that one invocation sums in a dispatch; see [`crate::synth::asymptotic::gpu::BATCH`].
const TERMS: usize = 8192;
/// The nodes in one buffer, which keeps it under the limit on a binding.
const CHUNK: usize = 1 << 21;
/// The bins of a tile, unless one trace has more.
const TILE_BINS: usize = 1 << 21;

/// Some of the nodes, on the device.
struct Chunk {
    nodes: wgpu::Buffer,
    /// The range of nodes that reach each group of bins.
    groups: wgpu::Buffer,
    most_in_group: usize,
}

/// All the nodes, on the device.
struct Uploaded {
    grid: Grid,
    corrections: wgpu::Buffer,
    wavefield: Wavefield,
    chunks: Vec<Chunk>,
    count: usize,
    frequencies: Quantizer,
    wavenumbers: Quantizer,
    /// See [`reference_level`].
    reference: (f64, f64),
}

fn heading_code(heading: Option<Heading>) -> u32 {
    heading.map_or(0, |heading| 1 + heading as u32)
}

impl Uploaded {
    /// Nodes above Nyquist's frequency wrap round, and give true samples of the analytic signal.
    pub fn new(gpu: &Gpu, wavefield: &Wavefield, geometry: &Geometry, nodes: &[Node]) -> Self {
        let highest = nodes.iter().map(|node| node.frequency).fold(0.0, f64::max);
        let grid = Grid::new(geometry, highest, usize::next_power_of_two);
        let reference = reference_level(nodes);
        let frequencies = Quantizer::covering([highest]);
        let wavenumbers = Quantizer::covering(nodes.iter().map(|node| node.wavenumber));
        let (length, reach) = (grid.length as i32, KERNEL_REACH as i32);
        let chunk = |nodes: &[Node]| {
            let mut packed = Vec::with_capacity(nodes.len());
            for node in nodes {
                let (frequency, frequency_rest) = frequencies.split(node.frequency);
                let (wavenumber, wavenumber_rest) = wavenumbers.split(node.wavenumber);
                let weight = node.weight * (grid.emphasis(node) / reference.0);
                let place = grid.bin(node) % f64::from(length);
                let images = [-length, 0, length].map(|shift| place as i32 + shift);
                let reaching =
                    images.into_iter().filter(|bin| (-reach..length + reach).contains(bin));
                packed.extend(reaching.map(|bin| layout::Node {
                    weight: [weight.re as f32, weight.im as f32],
                    frequency_rest,
                    wavenumber_rest,
                    frequency,
                    wavenumber,
                    decay: ((reference.1 - node.decay) * LOG2_E) as f32,
                    heading: heading_code(node.heading),
                    bin,
                    bin_fraction: place.fract() as f32,
                }));
            }
            packed.sort_by_key(|node| node.bin);
            let from = |bin: i32| packed.partition_point(|node| node.bin < bin) as u32;
            let group =
                |first: i32| [from(first - reach), from(first + BIN_GROUP as i32 + reach - 1)];
            let groups: Vec<[u32; 2]> = (0..length).step_by(BIN_GROUP).map(group).collect();
            Chunk {
                most_in_group: groups
                    .iter()
                    .map(|[first, end]| (end - first) as usize)
                    .fold(1, usize::max),
                nodes: gpu.upload("nodes", &packed),
                groups: gpu.upload("node groups", &groups),
            }
        };
        Self {
            grid,
            corrections: gpu.upload("corrections", &grid.corrections()),
            wavefield: wavefield.clone(),
            chunks: crate::data::tile::runs(0..nodes.len().max(1), CHUNK)
                .map(|run| chunk(nodes.get(run).unwrap_or_default()))
                .collect(),
            count: nodes.len(),
            frequencies,
            wavenumbers,
            reference,
        }
    }

    /// The most traces that keep a submission short and its buffers small.
    pub fn most_traces(&self) -> usize {
        let terms = self.count.max(1) * self.wavefield.orbits();
        (TILE_BINS / self.grid.length).min((1 << 26) / terms).max(1)
    }

    /// The paths of the traces at `distances`, and the factor on each trace.
    pub fn paths(
        &self,
        geometry: &Geometry,
        distances: impl Iterator<Item = f64>,
    ) -> (Vec<layout::Path>, Vec<f32>) {
        let (mut packed, mut scales) = (Vec::new(), Vec::new());
        let gain = |path: &Path| path.gain * (-self.reference.1 * path.length).exp();
        for distance in distances {
            let paths: Vec<Path> = self.wavefield.paths(geometry, distance).collect();
            let strongest = paths.iter().map(gain).fold(1e-300, f64::max);
            scales.push((strongest * self.reference.0) as f32);
            packed.extend(paths.iter().map(|path| {
                let time = path.start + self.grid.centre_time();
                let opposite =
                    if path.heading == Heading::Ahead { Heading::Behind } else { Heading::Ahead };
                layout::Path {
                    time_phase: self.frequencies.unit_phase(time),
                    length_phase: self.wavenumbers.unit_phase(path.length),
                    time: time as f32,
                    length: path.length as f32,
                    turns: path.turns.fract() as f32,
                    gain: (gain(path) / strongest) as f32,
                    excluded_heading: heading_code(Some(opposite)),
                }
            }));
            packed.resize(scales.len() * self.wavefield.orbits(), layout::Path::default());
        }
        (packed, scales)
    }
}

/// Computes the cells of a section.
pub struct Cells {
    gpu: Gpu,
    nodes: Uploaded,
    /// Whether to give the squared envelope in place of the value.
    pub power: bool,
    stride: usize,
    /// The two buffers that the FFT's passes alternate between.
    work: Option<[wgpu::Buffer; 2]>,
}

impl Cells {
    pub fn new(gpu: &Gpu, wavefield: &Wavefield, geometry: &Geometry, nodes: &[Node]) -> Self {
        let nodes = Uploaded::new(gpu, wavefield, geometry, nodes);
        Self {
            gpu: gpu.clone(),
            nodes,
            power: false,
            stride: geometry.samples.next_multiple_of(4),
            work: None,
        }
    }

    /// Records the work for these paths, and returns the buffer that will hold a row per trace.
    fn transform(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        paths: &[layout::Path],
    ) -> wgpu::Buffer {
        let (gpu, nodes) = (&self.gpu, &self.nodes);
        let (length, orbits) = (nodes.grid.length, nodes.wavefield.orbits());
        let spectrum =
            gpu.kernel("spread_nodes", 0, &[Uniform, Read, Read, Read, Write], shaders::spectrum);
        let fft = gpu.kernel("fft_pass", 0, &[Uniform, Read, Write], shaders::fft);
        let rows = paths.len() / orbits;
        let bytes = rows * length * size_of::<[f32; 2]>();
        self.work.take_if(|work| work[0].size() < bytes as u64);

        let [from, to] =
            self.work.get_or_insert_with(|| [0; 2].map(|_| gpu.workspace("bins", bytes)));

        encoder.clear_buffer(from, 0, Some(bytes as u64));
        let paths = gpu.upload("paths", paths);
        let batch = (TERMS / (orbits + 1)).max(1);
        for chunk in &nodes.chunks {
            for skip in (0..chunk.most_in_group).step_by(batch) {
                let [length, orbits, skip, count] = [length, orbits, skip, batch].map(|n| n as u32);
                let spread =
                    gpu.uniform("spread", &layout::Spread { length, paths: orbits, skip, count });
                let buffers = [&spread, &chunk.nodes, &chunk.groups, &paths, &*from];
                spectrum.dispatch(gpu, encoder, &buffers, (length as usize / BIN_GROUP, rows));
            }
        }
        let mut done = 1;
        while done < length {
            let radix = (length / done).min(4);
            let pass = layout::Butterflies {
                length: length as u32,
                done: done as u32,
                radix: radix as u32,
                unused: 0,
            };
            fft.dispatch(
                gpu,
                encoder,
                &[&gpu.uniform("butterflies", &pass), from, to],
                (length / 4, rows),
            );
            std::mem::swap(from, to);
            done *= radix;
        }
        from.clone()
    }
}

impl TileKernel for Cells {
    fn most_traces(&self) -> usize {
        self.nodes.most_traces()
    }

    fn stride(&self) -> usize {
        self.stride
    }

    fn encode(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        geometry: &Geometry,
        traces: Range<usize>,
        output: &wgpu::Buffer,
    ) {
        let rows = traces.len();
        let (paths, scales) =
            self.nodes.paths(geometry, traces.map(|trace| geometry.distances.get(trace)));
        let transformed = self.transform(encoder, &paths);
        let (gpu, grid) = (&self.gpu, &self.nodes.grid);
        let [length, centre, margin, upsampling, samples, stride, power] = [
            grid.length,
            grid.centre,
            grid.margin,
            grid.upsampling,
            geometry.samples,
            self.stride,
            self.power.into(),
        ]
        .map(|n| n as u32);
        let resampling =
            layout::Resampling { length, centre, margin, upsampling, samples, stride, power };
        let (resampling, scales) =
            (gpu.uniform("resampling", &resampling), gpu.upload("scales", &scales));
        let buffers = [&resampling, &transformed, &self.nodes.corrections, &scales, output];
        gpu.kernel("resample", 0, &[Uniform, Read, Read, Read, Write], shaders::resample).dispatch(
            gpu,
            encoder,
            &buffers,
            (self.stride / 4, rows),
        );
    }
}
