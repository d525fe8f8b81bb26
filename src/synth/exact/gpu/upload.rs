//! Puts the nodes of the exact integral on the device, and packs the paths to go with them.

use super::layout;
use super::shaders::BIN_GROUP;
use crate::base::gpu::Gpu;
use crate::base::gpu::math::Quantizer;
use crate::data::geometry::Geometry;
use crate::medium::branch::Heading;
use crate::synth::exact::grid::{Grid, KERNEL_REACH};
use crate::synth::exact::quadrature::Node;
use crate::synth::exact::scale::Scale;
use crate::synth::wavefield::Path;

/// The nodes in one buffer. At 40 bytes, and with an image each, they take 80 MiB of the 128 that
/// a binding may have.
const CHUNK: usize = 1 << 20;
/// The kernel's reach, as a difference of bins.
const REACH: i32 = KERNEL_REACH as i32;

/// Some of the nodes, on the device.
pub struct Chunk {
    pub nodes: wgpu::Buffer,
    /// The range of nodes that reach each group of bins.
    pub groups: wgpu::Buffer,
    pub most_in_group: usize,
    pub mean_in_group: usize,
}

/// Turns nodes and paths into the shaders' integers and f32.
pub struct Packer {
    pub grid: Grid,
    pub scale: Scale,
    frequencies: Quantizer,
    wavenumbers: Quantizer,
}

impl Packer {
    pub fn new(geometry: &Geometry, nodes: &[Node]) -> Self {
        let highest = nodes.iter().map(|node| node.frequency).fold(0.0, f64::max);
        Self {
            grid: Grid::new(geometry, highest, usize::next_power_of_two),
            scale: Scale::of(nodes),
            frequencies: Quantizer::covering([highest]),
            wavenumbers: Quantizer::covering(nodes.iter().map(|node| node.wavenumber)),
        }
    }

    /// The nodes in at least one chunk.
    pub fn upload(&self, gpu: &Gpu, nodes: &[Node]) -> Vec<Chunk> {
        if nodes.is_empty() {
            return vec![self.chunk(gpu, nodes)];
        }
        nodes.chunks(CHUNK).map(|some| self.chunk(gpu, some)).collect()
    }

    fn chunk(&self, gpu: &Gpu, nodes: &[Node]) -> Chunk {
        let length = self.grid.length as i32;

        // The bins make a circle, so a node near either end has an image beyond the other.
        let mut packed = Vec::with_capacity(nodes.len());
        for node in nodes {
            let node = self.node(node);
            for bin in [node.bin - length, node.bin, node.bin + length] {
                if (-REACH..length + REACH).contains(&bin) {
                    packed.push(layout::Node { bin, ..node });
                }
            }
        }
        packed.sort_by_key(|node| node.bin);

        let first_from = |bin: i32| packed.partition_point(|node| node.bin < bin) as u32;
        let reaching = |first_bin: i32| {
            let last_bin = first_bin + BIN_GROUP as i32 - 1;
            [first_from(first_bin - REACH), first_from(last_bin + REACH)]
        };
        let groups: Vec<[u32; 2]> = (0..length).step_by(BIN_GROUP).map(reaching).collect();
        let sizes = groups.iter().map(|[first, end]| (end - first) as usize);

        Chunk {
            mean_in_group: sizes.clone().sum::<usize>().div_ceil(groups.len()),
            most_in_group: sizes.fold(1, usize::max),
            nodes: gpu.upload("nodes", &packed),
            groups: gpu.upload("node groups", &groups),
        }
    }

    /// Nodes above Nyquist's frequency wrap round, and give true samples of the analytic signal.
    fn node(&self, node: &Node) -> layout::Node {
        let (frequency, frequency_rest) = self.frequencies.split(node.frequency);
        let (wavenumber, wavenumber_rest) = self.wavenumbers.split(node.wavenumber);
        let weight = node.weight * (self.grid.emphasis(node) / self.scale.weight);
        let place = self.grid.bin(node) % self.grid.length as f64;
        layout::Node {
            weight: [weight.re as f32, weight.im as f32],
            frequency_rest,
            wavenumber_rest,
            frequency,
            wavenumber,
            decay: self.scale.log_attenuation(node),
            heading: heading_code(node.heading),
            bin: place as i32,
            bin_fraction: place.fract() as f32,
        }
    }

    /// The path, with its gain relative to `trace_gain`.
    pub fn path(&self, path: &Path, trace_gain: f64) -> layout::Path {
        let time = path.start + self.grid.centre_time();
        let opposite = match path.heading {
            Heading::Ahead => Heading::Behind,
            Heading::Behind => Heading::Ahead,
        };
        layout::Path {
            time_phase: self.frequencies.unit_phase(time),
            length_phase: self.wavenumbers.unit_phase(path.length),
            time: time as f32,
            length: path.length as f32,
            turns: path.turns.fract() as f32,
            gain: (self.scale.gain(path) / trace_gain) as f32,
            excluded_heading: heading_code(Some(opposite)),
        }
    }
}

/// 0 stands for both headings.
fn heading_code(heading: Option<Heading>) -> u32 {
    heading.map_or(0, |heading| 1 + heading as u32)
}
