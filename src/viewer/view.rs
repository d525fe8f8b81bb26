//! The range of time and distance in view, and how it is to be drawn.

use crate::data::geometry::{Distances, Geometry};
use crate::data::section::Section;
use crate::figure::frame::Frame;
use crate::figure::style::{Drawing, Normalize, Style};

/// Zooming in stops at this fraction of a span's reach, while f64 can still tell pixels apart.
const LEAST_SPAN: f64 = 1e-9;
/// A smaller reach counts as this, so that zooming in on zero stops too. s or m.
const LEAST_REACH: f64 = 1e-3;
/// Zooming out stops at this reach, before values overflow. s or m.
const MOST_REACH: f64 = 1e9;
/// Room for the outermost wiggles to swing in, as a fraction of the traces' spacing.
const WIGGLE_ROOM: f64 = 0.3;

/// A rising range of time or of distance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub from: f64,
    pub to: f64,
}

impl Span {
    fn between(a: f64, b: f64) -> Self {
        Self { from: a.min(b), to: a.max(b) }
    }

    pub fn length(self) -> f64 {
        self.to - self.from
    }

    /// How far from zero the farther end is.
    pub fn reach(self) -> f64 {
        self.from.abs().max(self.to.abs())
    }

    /// The value this fraction of the way along.
    pub fn at(self, fraction: f64) -> f64 {
        self.from + fraction * self.length()
    }

    /// How far along a value is: 0 at `from` and 1 at `to`.
    pub fn fraction(self, value: f64) -> f64 {
        (value - self.from) / self.length()
    }

    pub fn contains(self, value: f64) -> bool {
        (0.0..=1.0).contains(&self.fraction(value))
    }

    /// The span's nearest value to this one.
    pub fn nearest(self, value: f64) -> f64 {
        value.clamp(self.from, self.to)
    }

    /// The part between two fractions, if that is a span that can be shown; else the same.
    pub fn part(self, from: f64, to: f64) -> Self {
        let part = Self::between(self.at(from), self.at(to));
        let is_resolved = part.length() > LEAST_SPAN * part.reach().max(LEAST_REACH);
        if is_resolved && part.reach() < MOST_REACH { part } else { self }
    }

    /// Moved by this fraction of its length.
    pub fn shifted(self, fraction: f64) -> Self {
        self.part(fraction, 1.0 + fraction)
    }

    /// Scaled by `factor` about the point at `fraction`.
    pub fn zoomed(self, fraction: f64, factor: f64) -> Self {
        self.part(fraction * (1.0 - factor), fraction + (1.0 - fraction) * factor)
    }

    pub fn hull(self, other: Self) -> Self {
        Self { from: self.from.min(other.from), to: self.to.max(other.to) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    /// Reduced time, s.
    pub time: Span,
    /// m, or trace numbers for a record with no offsets.
    pub distance: Span,
}

impl View {
    /// The range that shows all of a section.
    pub fn of(section: &Section) -> Self {
        let frame = Frame::new(section);
        let room = if section.count() > Style::MOST_WIGGLES { 0.0 } else { WIGGLE_ROOM };
        let bottom = frame.distance.from - room * frame.spacing;
        let top = frame.distance.to + room * frame.spacing;
        Self {
            time: Span::between(frame.time.from, frame.time.to),
            distance: Span::between(bottom * frame.unit, top * frame.unit),
        }
    }

    /// The least view that holds both.
    pub fn hull(self, other: Self) -> Self {
        Self { time: self.time.hull(other.time), distance: self.distance.hull(other.distance) }
    }

    pub fn holds(self, other: Self) -> bool {
        self.hull(other) == self
    }

    /// With this fraction added on every side.
    pub fn widened(self, margin: f64) -> Self {
        Self {
            time: self.time.part(-margin, 1.0 + margin),
            distance: self.distance.part(-margin, 1.0 + margin),
        }
    }

    /// The distances of the middles of `rows` rows, from the top.
    pub fn rows(self, rows: usize) -> Vec<f64> {
        (0..rows).map(|row| self.distance.at(1.0 - (row as f64 + 0.5) / rows as f64)).collect()
    }

    /// Cells at the middles of `columns` columns, at these distances.
    pub fn geometry(self, distances: &[f64], columns: usize, reduction_slowness: f64) -> Geometry {
        let dt = self.time.length() / columns as f64;
        Geometry {
            distances: Distances::Listed(distances.into()),
            dt,
            samples: columns,
            start: self.time.from + 0.5 * dt,
            reduction_slowness,
        }
    }
}

/// The point of the section that the linked panels describe, in the units of a [`View`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Cursor {
    pub time: f64,
    pub distance: f64,
}

/// All that a picture depends on, but the scene or record that it shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Framing {
    pub view: View,
    /// Pixels.
    pub width: usize,
    pub height: usize,
    pub drawing: Drawing,
    pub normalize: Normalize,
    /// Whether the scene is drawn. With no record, it always is.
    pub overlay: bool,
}
