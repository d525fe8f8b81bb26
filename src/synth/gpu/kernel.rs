//! What each method offers the GPU path.

use crate::data::geometry::Geometry;
use std::ops::Range;

/// Records the work for one tile.
pub trait TileKernel: Send {
    /// The most traces that one short submission should hold.
    fn most_traces(&self) -> usize;

    /// The cells from the start of one trace to the next in the output.
    fn stride(&self) -> usize;

    fn encode(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        geometry: &Geometry,
        traces: Range<usize>,
        output: &wgpu::Buffer,
    );
}
