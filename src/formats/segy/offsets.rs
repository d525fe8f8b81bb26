//! Finds the traces' offsets, from their offset fields or from their coordinates.

use super::fields::{code, trace};
use super::scalar::{is_legal, scaled};
use crate::base::digits::tidy;
use crate::formats::binary::Bytes;

/// A horizontal vector, m.
#[derive(Clone, Copy, Default)]
struct Step {
    east: f64,
    north: f64,
}

impl Step {
    fn length(self) -> f64 {
        self.east.hypot(self.north)
    }

    fn dot(self, other: Self) -> f64 {
        self.east * other.east + self.north * other.north
    }
}

/// What a trace header says of its place.
pub struct Place {
    /// The offset field, m.
    field: f64,
    /// From the source to the receiver, if the coordinates are lengths.
    towards: Option<Step>,
    has_receiver: bool,
}

impl Place {
    /// `unit` is the metres in the file's unit of length.
    pub fn of(head: Bytes<'_>, unit: f64) -> Self {
        let number = |at: usize| f64::from(head.i32(at));
        let scalar = head.i16(trace::COORDINATE_SCALAR);
        let are_angles = code::ANGLES.contains(&head.i16(trace::COORDINATE_UNITS));

        let between = |from: usize, to: usize| scaled(number(to) - number(from), scalar) * unit;
        let towards = (!are_angles && is_legal(scalar)).then(|| Step {
            east: between(trace::SOURCE_X, trace::RECEIVER_X),
            north: between(trace::SOURCE_Y, trace::RECEIVER_Y),
        });
        Self {
            field: number(trace::OFFSET) * unit,
            towards,
            has_receiver: head.i32(trace::RECEIVER_X) != 0 || head.i32(trace::RECEIVER_Y) != 0,
        }
    }

    /// The distance between the coordinates. Its sign is the offset field's, or if that is zero,
    /// positive in the direction `ahead`.
    fn signed_distance(&self, ahead: Step) -> Option<f64> {
        let towards = self.towards?;
        if self.field != 0.0 {
            return Some(towards.length().copysign(self.field));
        }
        // Adding zero turns −0 into 0.
        Some(towards.length().copysign(towards.dot(ahead)) + 0.0)
    }
}

/// The offset fields, unless they are all zero, or are the coordinates' distances rounded. m.
pub fn offsets(places: &[Place], unit: f64) -> impl Iterator<Item = Option<f64>> {
    let has_fields = places.iter().any(|place| place.field != 0.0);
    let has_receivers = places.iter().any(|place| place.has_receiver);
    let refines_field = |place: &Place| {
        let Some(towards) = place.towards else { return false };
        !has_fields || (towards.length() - place.field.abs()).abs() < unit
    };
    let uses_coordinates = has_receivers && places.iter().all(refines_field);
    let ahead = direction_of_line(places);

    places.iter().map(move |place| {
        let offset = if uses_coordinates {
            place.signed_distance(ahead)?
        } else {
            has_fields.then_some(place.field)?
        };
        // Converting from feet leaves noise in the last digits.
        Some(if unit == 1.0 { offset } else { tidy(offset) })
    })
}

/// Along a line, offsets are positive toward the east or, if it runs due north, the north.
fn direction_of_line(places: &[Place]) -> Step {
    let steps = places.iter().filter_map(|place| place.towards);
    let farthest = steps.max_by(|a, b| a.length().total_cmp(&b.length())).unwrap_or_default();

    let leading = if farthest.east == 0.0 { farthest.north } else { farthest.east };
    let sign = leading.signum();
    Step { east: farthest.east * sign, north: farthest.north * sign }
}
