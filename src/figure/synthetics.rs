//! Keeps those of an overlay's traces that a section's panes will draw.

use super::style::Style;
use crate::signal::waveform::Waveform;

/// Over a density picture there are at most so many lines, which leaves it to be seen.
pub const MOST_OVER_DENSITY: usize = Style::MOST_WIGGLES / 2;

/// One pane's.
pub struct Share {
    /// One of the pane's traces in this many has its synthetic drawn.
    pub stride: usize,
    /// How many of its traces have come.
    seen: usize,
    /// Each with its trace's place in the pane. Their times are reduced.
    pub lines: Vec<(usize, Waveform)>,
}

pub struct Synthetics {
    pub shares: Vec<Share>,
    /// Whether they are drawn against the section's level.
    pub common_scale: bool,
    /// Each trace's pane, if there are several. The list repeats.
    routes: Vec<u8>,
    seen: usize,
}

impl Synthetics {
    /// For panes with these strides.
    pub fn new(strides: impl Iterator<Item = usize>, routes: Vec<u8>, common_scale: bool) -> Self {
        let shares = strides.map(|stride| Share { stride, seen: 0, lines: Vec::new() }).collect();
        Self { shares, common_scale, routes, seen: 0 }
    }

    /// Goes on to the section's next trace. `make` gives its synthetic, if it has one.
    pub fn add(&mut self, make: impl FnOnce() -> Option<Waveform>) {
        let pane = self.seen.checked_rem(self.routes.len()).map_or(0, |at| self.routes[at]);
        let share = &mut self.shares[usize::from(pane)];
        if share.seen.is_multiple_of(share.stride) {
            share.lines.extend(make().map(|line| (share.seen, line)));
        }
        share.seen += 1;
        self.seen += 1;
    }
}
