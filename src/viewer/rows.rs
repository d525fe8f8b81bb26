//! Which distances a picture's rows stand for.

use super::view::{Framing, View};
use crate::data::geometry::{Distances, Geometry};
use crate::data::section::{Section, Traces};
use crate::figure::frame::Frame;
use crate::figure::wiggle::{LEAST_SPACING, SWING};

/// The most rows or columns that are computed; a larger window stretches them.
pub const MOST_PIXELS: usize = 4000;
/// Traces are skipped to keep wiggles this many pixels apart: sparser than in a figure.
const LEAST_WIGGLE_PIXELS: f64 = 3.0 * LEAST_SPACING as f64;
/// Wiggles up to this many spacings outside the view are kept, since they can swing into it.
const SPACINGS_OUTSIDE: f64 = 2.0;

#[derive(Clone, Debug)]
pub struct Rows {
    /// From the top.
    pub distances: Vec<f64>,
    /// For wiggles, how far a trace at its level swings, in the same unit.
    pub swing: Option<f64>,
}

impl Rows {
    /// Even rows that fill the view, for density.
    pub fn dense(view: View, count: usize) -> Self {
        Self { distances: view.rows(count), swing: None }
    }

    pub fn count(&self) -> usize {
        self.distances.len()
    }

    pub fn are_wiggles(&self) -> bool {
        self.swing.is_some()
    }

    /// A wiggle stands for one distance, and a row of density for a strip of them this wide.
    pub fn strip_width(&self, view: View) -> f64 {
        if self.are_wiggles() { 0.0 } else { view.distance.length() / self.count() as f64 }
    }
}

/// Those of a section's own traces that are in view, thinned to fit its height.
pub struct Wiggles {
    pub rows: Rows,
    /// The index of each row's trace.
    pub traces: Vec<usize>,
}

impl Wiggles {
    pub fn of(section: &Section, framing: &Framing) -> Self {
        let frame = Frame::new(section);
        let count = section.count();
        let spacing = frame.spacing * frame.unit;
        let place = |trace: usize| {
            let [middle, ..] = frame.strip(trace);
            middle * frame.unit
        };

        // Even distances are in order already, and may be too many to sort.
        if let Traces::Grid(Geometry { distances: Distances::Even { .. }, .. }, ..) = section.traces
        {
            return Self::among(count, &place, spacing, framing);
        }

        let mut order: Vec<usize> = (0..count).collect();
        order.sort_by(|&a, &b| place(a).total_cmp(&place(b)));
        let ranked = Self::among(count, &|rank| place(order[rank]), spacing, framing);
        let traces = ranked.traces.iter().map(|&rank| order[rank]).collect();
        Self { rows: ranked.rows, traces }
    }

    /// Chooses among `count` traces, whose `place` is monotonic.
    fn among(count: usize, place: &dyn Fn(usize) -> f64, spacing: f64, framing: &Framing) -> Self {
        let span = framing.view.distance;
        let skipping = LEAST_WIGGLE_PIXELS * span.length() / (framing.height as f64 * spacing);
        let stride = skipping.ceil().max(1.0) as usize;

        let margin = SPACINGS_OUTSIDE * spacing * stride as f64;
        let bottom = first_beyond(span.from - margin, count, place);
        let top = first_beyond(span.to + margin, count, place);
        // Multiples of the stride, so that panning keeps the same traces.
        let inside = bottom.min(top).next_multiple_of(stride)..bottom.max(top);
        let mut traces: Vec<usize> = inside.step_by(stride).take(MOST_PIXELS).collect();
        traces.sort_by(|&a, &b| place(b).total_cmp(&place(a)));

        let distances = traces.iter().map(|&trace| place(trace)).collect();
        let swing = Some(SWING * spacing * stride as f64);
        Self { rows: Rows { distances, swing }, traces }
    }
}

/// The first of `count` traces whose place has passed `limit`, whether places rise or fall.
fn first_beyond(limit: f64, count: usize, place: &dyn Fn(usize) -> f64) -> usize {
    let is_rising = place(0) <= place(count - 1);
    let mut low = 0;
    let mut high = count;
    while low < high {
        let middle = (low + high) / 2;
        if (place(middle) < limit) == is_rising {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    low
}
