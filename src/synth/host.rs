//! Runs a kernel on the host's threads, tile by tile.

use crate::error::Result;
use crate::gather::{Emit, Tile, runs};
use crate::geometry::Geometry;
use rayon::prelude::*;
use std::ops::Range;

/// Each trace depends on its distance alone, so results depend on neither tiles nor threads.
pub trait TraceKernel: Send + Sync {
    /// Overwrites `cells` with these traces, on the calling thread.
    fn fill(&self, geometry: &Geometry, traces: Range<usize>, cells: &mut [f32]);
}

/// Overwrites `cells` with these traces, on all threads.
pub fn fill(
    kernel: &dyn TraceKernel,
    geometry: &Geometry,
    traces: Range<usize>,
    cells: &mut [f32],
) {
    let share = traces.len().div_ceil(8 * rayon::current_num_threads()).max(1);
    cells.par_chunks_mut(share * geometry.samples).enumerate().for_each(|(index, cells)| {
        let first = traces.start + index * share;
        kernel.fill(geometry, first..first + cells.len() / geometry.samples, cells);
    });
}

/// Emits each tile while the next is being computed.
pub fn stream(
    kernel: &dyn TraceKernel,
    geometry: &Geometry,
    traces: Range<usize>,
    tile_cells: usize,
    emit: &mut Emit<'_>,
) -> Result<()> {
    let (mut ready, mut next): (Vec<f32>, Vec<f32>) = Default::default();
    let mut waiting: Option<Range<usize>> = None;
    for run in runs(traces, tile_cells / geometry.samples).map(Some).chain([None]) {
        let compute = || {
            if let Some(run) = run.clone() {
                let cells = run.len() * geometry.samples;
                if next.len() < cells {
                    // Fresh zeroed pages cost nothing until the threads touch them.
                    next = vec![0.0; cells];
                }
                fill(kernel, geometry, run, &mut next[..cells]);
            }
        };
        let hand_over = || match waiting.take() {
            Some(traces) => {
                emit(Tile { samples: &ready[..traces.len() * geometry.samples], traces })
            }
            None => Ok(()),
        };
        rayon::join(hand_over, compute).0?;
        waiting = run;
        std::mem::swap(&mut ready, &mut next);
    }
    Ok(())
}
