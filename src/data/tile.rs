//! The runs of traces that a section streams in, so that memory does not depend on its size.

use super::header::Header;
use super::section::Section;
use crate::base::error::Result;
use crate::base::memory::Pages;
use std::ops::Range;

/// The cells in a tile, unless one trace has more. It bounds memory and each GPU submission.
pub const TILE_CELLS: usize = 1 << 22;

/// Consecutive whole traces of a section, end to end.
#[derive(Clone, Debug)]
pub struct Tile<'a> {
    pub traces: Range<usize>,
    pub samples: &'a [f32],
}

impl<'a> Tile<'a> {
    /// Each trace's index, header and samples.
    pub fn split(&self, section: &Section) -> impl Iterator<Item = (usize, Header, &'a [f32])> {
        let mut rest = self.samples;
        self.traces.clone().map(move |trace| {
            let header = section.header(trace);
            let samples;
            (samples, rest) = rest.split_at(header.samples);
            (trace, header, samples)
        })
    }
}

/// Receives a section's tiles, in order.
pub type Emit<'a> = dyn FnMut(Tile<'_>) -> Result<()> + Send + 'a;

/// Cuts a run of traces into runs of at most `size`.
pub fn runs(traces: Range<usize>, size: usize) -> impl Iterator<Item = Range<usize>> {
    let size = size.max(1);
    traces.clone().step_by(size).map(move |first| first..(first + size).min(traces.end))
}

/// Fills one buffer after another with `fill`, and emits each while the next is being filled.
/// `tiles` gives each one's traces and cells.
pub fn pipeline(
    tiles: impl Iterator<Item = (Range<usize>, usize)>,
    fill: impl Fn(Range<usize>, &mut [f32]) -> Result<()> + Sync,
    emit: &mut Emit<'_>,
) -> Result<()> {
    let mut ready = Pages::<f32>::zeroed(0);
    let mut next = Pages::<f32>::zeroed(0);
    let mut waiting: Option<(Range<usize>, usize)> = None;

    // The last round fills nothing, and hands over the last tile.
    for tile in tiles.map(Some).chain([None]) {
        let produce = || {
            let Some((traces, cells)) = tile.clone() else { return Ok(()) };
            if next.len() < cells {
                next = Pages::zeroed(cells);
            }
            fill(traces, &mut next[..cells])
        };
        let hand_over = || {
            let Some((traces, cells)) = waiting.take() else { return Ok(()) };
            emit(Tile { traces, samples: &ready[..cells] })
        };
        let (emitted, filled) = rayon::join(hand_over, produce);
        emitted.and(filled)?;

        waiting = tile;
        std::mem::swap(&mut ready, &mut next);
    }
    Ok(())
}
