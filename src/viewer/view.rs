//! The range of time and distance in view.

use crate::data::geometry::{Distances, Geometry};

/// Zooming stops where f64 could no longer tell pixels apart, and before values overflow.
const LEAST_SPAN: f64 = 1e-9;
const FARTHEST: f64 = 1e9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub from: f64,
    pub to: f64,
}

impl Span {
    pub fn new((from, to): (f64, f64)) -> Self {
        Self { from: from.min(to), to: from.max(to) }
    }

    pub fn length(self) -> f64 {
        self.to - self.from
    }

    pub fn at(self, fraction: f64) -> f64 {
        self.from + fraction * self.length()
    }

    pub fn fraction(self, value: f64) -> f64 {
        (value - self.from) / self.length()
    }

    /// The part between two fractions, if that is a span that can be shown; else the same.
    pub fn part(self, from: f64, to: f64) -> Self {
        let part = Self::new((self.at(from), self.at(to)));
        let reach = part.from.abs().max(part.to.abs());
        if part.length() > LEAST_SPAN * reach.max(1e-3) && reach < FARTHEST { part } else { self }
    }

    /// Scaled by `factor` about the point at `fraction`.
    pub fn zoomed(self, fraction: f64, factor: f64) -> Self {
        self.part(fraction * (1.0 - factor), fraction + (1.0 - fraction) * factor)
    }

    fn hull(self, other: Self) -> Self {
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
    pub fn hull(self, other: Self) -> Self {
        Self { time: self.time.hull(other.time), distance: self.distance.hull(other.distance) }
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
