//! Interpolates traces from the knots on the GPU: the host's side of `shaders/interpolate.wgsl`.

use super::layout::Lattice;
use super::stencil::{BEFORE, Place, RESIDUAL};
use crate::base::gpu::Access::{Read, Uniform, Write};
use crate::base::gpu::math::{float_array, prelude};
use crate::base::gpu::{Encoder, Gpu, Work};
use crate::data::geometry::Geometry;
use crate::synth::gpu::kernel::{QUAD, TileKernel};
use crate::synth::gpu::layout::shared;
use std::ops::Range;
use std::sync::Arc;

/// The receivers of one interval that share an invocation, and so its twelve loads.
const MOST_IN_BUNDLE: usize = 32;
/// The arithmetic of one quad of one receiver.
const QUAD_OPERATIONS: usize = 150;

shared! {
    struct RingShape {
        rows: u32,
        quads: u32,
        unused: [u32; 2],
    }

    struct Bundle {
        knot_row: u32,
        first: u32,
        end: u32,
    }
}

pub fn shader() -> String {
    let constants = format!("const BEFORE = {BEFORE}.0;\n{}", float_array("RESIDUAL", &RESIDUAL));
    prelude() + &constants + include_str!("../../../shaders/interpolate.wgsl")
}

/// The device's copy of the knots that are held. Clones share it.
#[derive(Clone)]
pub struct Ring {
    gpu: Gpu,
    buffer: wgpu::Buffer,
    rows: usize,
    /// The cells of a row, without its padding to whole quads.
    width: usize,
}

impl Ring {
    pub fn new(gpu: &Gpu, rows: usize, width: usize) -> Self {
        let bytes = rows * width.div_ceil(QUAD) * size_of::<[f32; QUAD]>();
        Self { gpu: gpu.clone(), buffer: gpu.workspace("knots", bytes), rows, width }
    }

    /// `cells` are the rows from `knot` on, which do not wrap round.
    pub fn write(&self, knot: usize, cells: &[f32]) {
        let stride = self.width.next_multiple_of(QUAD);
        let mut padded = vec![0.0; cells.len() / self.width * stride];
        for (padded, row) in padded.chunks_mut(stride).zip(cells.chunks(self.width)) {
            padded[..self.width].copy_from_slice(row);
        }
        let offset = knot % self.rows * stride * size_of::<f32>();
        self.gpu.queue.write_buffer(&self.buffer, offset as u64, bytemuck::cast_slice(&padded));
    }
}

/// Serves the receivers whose knots are in the ring.
pub struct Interpolation {
    pub lattice: Arc<Lattice>,
    pub ring: Ring,
}

impl Interpolation {
    fn bundles(&self, places: &[Place]) -> Vec<Bundle> {
        let intervals = places.chunk_by(|a, b| a.knot == b.knot);
        let mut bundles = Vec::new();
        let mut first = 0;
        for members in intervals.flat_map(|interval| interval.chunks(MOST_IN_BUNDLE)) {
            let end = first + members.len() as u32;
            bundles.push(Bundle {
                knot_row: (members[0].knot % self.ring.rows) as u32,
                first,
                end,
            });
            first = end;
        }
        bundles
    }
}

impl TileKernel for Interpolation {
    /// Any tile is quick.
    fn most_traces(&self, _: &Geometry) -> usize {
        usize::MAX
    }

    fn encode(
        &mut self,
        encoder: &mut Encoder,
        _: &Geometry,
        receivers: Range<usize>,
        output: &wgpu::Buffer,
    ) {
        let Ring { gpu, buffer, rows, width } = &self.ring;
        let places: Vec<Place> = receivers.map(|receiver| self.lattice.place(receiver)).collect();
        let shares: Vec<f32> = places.iter().map(|place| place.share).collect();
        let bundles = self.bundles(&places);
        let quads = width.div_ceil(QUAD);

        let shape = RingShape { rows: *rows as u32, quads: quads as u32, unused: [0; 2] };
        let lists = [encoder.upload(&bundles), encoder.upload(&shares)];
        let kernel = gpu.kernel("interpolate", 0, &[Uniform, Read, Read, Read, Write], shader);
        let work = Work::new(quads, bundles.len(), MOST_IN_BUNDLE * QUAD_OPERATIONS);
        kernel.dispatch(encoder, &shape, &[&lists[0], &lists[1], buffer, output], work);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::gpu::portable;
    use crate::synth::gpu::layout::assert_same_layouts;

    #[test]
    fn the_shader_is_portable_and_lays_out_its_structs_as_the_host_does() {
        assert_same_layouts(&layouts(), &portable([shader()]));
    }
}
