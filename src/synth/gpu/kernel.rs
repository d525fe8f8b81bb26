//! What each method offers the GPU path.

use crate::base::gpu::Encoder;
use crate::data::geometry::Geometry;
use std::ops::Range;

/// The samples in a `vec4f`, which is what an invocation writes at a time.
pub const QUAD: usize = 4;

/// The cells from the start of one trace to the next in a kernel's output: whole quads.
pub fn stride_of(geometry: &Geometry) -> usize {
    geometry.samples.next_multiple_of(QUAD)
}

/// One formula's shaders, with what they read.
pub trait TileKernel: Send {
    /// The most traces that one tile should hold.
    fn most_traces(&self, geometry: &Geometry) -> usize;

    /// Records the work that writes these traces to `output`, [`stride_of`] cells apart.
    fn encode(
        &mut self,
        encoder: &mut Encoder,
        geometry: &Geometry,
        traces: Range<usize>,
        output: &wgpu::Buffer,
    );
}
