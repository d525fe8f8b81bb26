//! The coordinates that are written for a trace, and the scalars that make integers of them.

use super::dialect::Dialect;
use super::fields::code;
use super::scalar::{self, Choice, UNSCALED};
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::data::header::Header;
use crate::data::place::Position;
use crate::data::section::Section;

/// Offsets may be off by this fraction of the largest, with a warning.
const OFFSET_TOLERANCE: f64 = 1e-4;
/// From whole metres to 0.1 mm.
const LENGTH_SCALARS: &[i16] = &[UNSCALED, -10, -100, -1000, -10_000];
/// Thousandths of a second of arc, which are 3 cm, are the finest that 32 bits hold.
pub const ANGLE_SCALAR: i16 = -1000;
const SECONDS_PER_DEGREE: f64 = 3600.0;
/// Coordinates give an offset if their distance is within this many metres of it.
const SAME_DISTANCE: f64 = 1e-6;

/// Each as x and y. What is unknown is zero.
pub struct Coordinates {
    /// A value of `trace::COORDINATE_UNITS`.
    pub units: i16,
    pub source: [f64; 2],
    pub receiver: [f64; 2],
}

impl Coordinates {
    /// With no positions, the source is at the origin and the receiver at its offset along x.
    pub fn of(header: &Header) -> Self {
        let source = header.source_place().position;
        let receiver = header.receiver_place().position;
        let Some(first) = receiver.or(source) else {
            let receiver = [header.offset.unwrap_or(0.0), 0.0];
            return Self { units: code::LENGTHS, source: [0.0; 2], receiver };
        };

        let (units, _) = numbers(first);
        let in_units = |position: Option<Position>| match position.map(numbers) {
            Some((own, numbers)) if own == units => numbers,
            _ => [0.0; 2],
        };
        Self { units, source: in_units(source), receiver: in_units(receiver) }
    }

    /// Whether the source's position is among them: one header holds one kind of coordinates.
    pub fn hold_source(header: &Header) -> bool {
        let source = header.source_place().position;
        source.is_none_or(|position| numbers(position).0 == Self::of(header).units)
    }

    fn lengths(self) -> [f64; 4] {
        let [[a, b], [c, d]] = [self.source, self.receiver];
        if self.units == code::LENGTHS { [a, b, c, d] } else { [0.0; 4] }
    }

    fn give(&self, offset: f64) -> bool {
        let [x, y] = [0, 1].map(|axis| self.receiver[axis] - self.source[axis]);
        self.units == code::LENGTHS && (x.hypot(y) - offset.abs()).abs() < SAME_DISTANCE
    }
}

/// A position's units, and its x and y in them.
fn numbers(position: Position) -> (i16, [f64; 2]) {
    match position {
        Position::Map { x, y } => (code::LENGTHS, [x, y]),
        Position::Globe { latitude, longitude } => {
            (code::ARC_SECONDS, [longitude, latitude].map(|angle| angle * SECONDS_PER_DEGREE))
        }
    }
}

/// The elevations of the receiver and the source, and the source's depth. m.
pub fn heights(header: &Header) -> [f64; 3] {
    let source = header.source_place();
    [header.receiver_place().elevation, source.elevation, source.depth]
        .map(Option::unwrap_or_default)
}

/// How a file's lengths become integers.
pub struct Scalars {
    pub lengths: Choice,
    pub heights: Choice,
    has_places: bool,
    /// Whether some offset is no whole number of metres,
    has_fractions: bool,
    /// and whether the coordinates give every offset.
    give_offsets: bool,
}

impl Scalars {
    /// Refuses offsets and places that the fields cannot hold.
    pub fn for_section(section: &Section, dialect: Dialect) -> Result<Self> {
        let largest = f64::from(i32::MAX);
        let offsets = section.headers().filter_map(|header| header.offset);
        let farthest = offsets.clone().map(f64::abs).fold(0.0, f64::max);
        let of_offsets = scalar::choose(offsets, LENGTH_SCALARS, largest);
        let mut scalars = Self {
            lengths: of_offsets,
            heights: Choice { scalar: UNSCALED, error: 0.0 },
            has_places: section.listed_headers().iter().any(has_place),
            has_fractions: of_offsets.scalar != UNSCALED || of_offsets.error > 0.0,
            give_offsets: true,
        };
        if scalars.has_places {
            scalars.add_places(section.listed_headers());
        }

        let place_error = scalars.lengths.error + scalars.heights.error;
        if of_offsets.error > OFFSET_TOLERANCE * farthest || place_error.is_infinite() {
            refuse!(
                "{} holds offsets and places only from 0.1 mm to 2e9 m, and these do not fit; \
                 use .mseed, .sac or .npy",
                dialect.name()
            );
        }
        Ok(scalars)
    }

    fn add_places(&mut self, headers: &[Header]) {
        let largest = f64::from(i32::MAX);
        let lengths = headers.iter().flat_map(|header| Coordinates::of(header).lengths());
        self.lengths = scalar::choose(lengths, LENGTH_SCALARS, largest);
        self.heights = scalar::choose(headers.iter().flat_map(heights), LENGTH_SCALARS, largest);

        let gives = |header: &Header| header.offset.is_none_or(|x| Coordinates::of(header).give(x));
        self.give_offsets = headers.iter().all(gives);
    }

    /// What to say of lengths that are rounded.
    pub fn caveat(&self, dialect: Dialect) -> Option<String> {
        let error = self.lengths.error.max(self.heights.error);
        let within = format!("to within {} m", brief(error));
        if !self.has_fractions {
            return (error > 0.0).then(|| format!("{} holds the places {within}", dialect.name()));
        }

        let mut caveat =
            format!("{}'s offset field holds whole metres, so it is rounded", dialect.name());
        if self.give_offsets {
            let which = if self.has_places { "" } else { " receivers' x" };
            caveat += &format!("; the{which} coordinates give the offsets");
        }
        if error > 0.0 {
            caveat += if self.give_offsets { ", " } else { "; the places are kept " };
            caveat += &within;
        }
        Some(caveat)
    }
}

fn has_place(header: &Header) -> bool {
    header.receiver.is_some() || header.source_place().known().is_some()
}
