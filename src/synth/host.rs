//! Runs a kernel on the host's threads, tile by tile.

use crate::base::error::Result;
use crate::data::geometry::Geometry;
use crate::data::tile::{Emit, pipeline, runs};
use rayon::prelude::*;
use std::ops::Range;

/// Each thread's share of a tile is cut into this many parts, so that threads that finish early
/// find work left.
const PARTS_PER_THREAD: usize = 8;

/// Each trace depends on its distance alone, so results depend on neither tiles nor threads.
pub trait TraceKernel: Send + Sync {
    /// Overwrites `cells` with these traces, on the calling thread.
    fn fill(&self, geometry: &Geometry, traces: Range<usize>, cells: &mut [f32]);

    /// A thread's share should be a multiple of this many traces.
    fn least_share(&self) -> usize {
        1
    }
}

/// Overwrites `cells` with these traces, on all threads.
pub fn fill(
    kernel: &dyn TraceKernel,
    geometry: &Geometry,
    traces: Range<usize>,
    cells: &mut [f32],
) {
    let share = traces.len().div_ceil(PARTS_PER_THREAD * rayon::current_num_threads()).max(1);
    let share = share.next_multiple_of(kernel.least_share());
    cells.par_chunks_mut(share * geometry.samples).enumerate().for_each(|(index, cells)| {
        let first = traces.start + index * share;
        kernel.fill(geometry, first..first + cells.len() / geometry.samples, cells);
    });
}

/// Emits each tile while the next is being computed.
///
/// # Errors
/// If `emit` fails.
pub fn stream(
    kernel: &dyn TraceKernel,
    geometry: &Geometry,
    traces: Range<usize>,
    tile_cells: usize,
    emit: &mut Emit<'_>,
) -> Result<()> {
    let tiles = runs(traces, tile_cells / geometry.samples)
        .map(|run| (run.clone(), run.len() * geometry.samples));
    let compute = |run, cells: &mut [f32]| {
        fill(kernel, geometry, run, cells);
        Ok(())
    };
    pipeline(tiles, compute, emit)
}
