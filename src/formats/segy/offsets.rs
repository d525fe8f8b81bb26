//! Finds the traces' offsets, from their offset fields or from their coordinates.
//!
//! Zero is both a place and how a field is left unset, so only the whole file can tell.

use super::head::TraceHead;
use super::scalar::scaled;
use crate::base::digits::{brief, tidy};
use crate::base::numeric::extent;
use crate::base::setting::Setting;
use crate::base::units::EARTH_RADIUS;
use crate::data::header::{Event, Header};
use crate::data::place::{Place, Position};
use crate::formats::pool::Latest;
use std::sync::Arc;

/// Nominal offsets along a crooked line are within this fraction of the true distances.
const NOMINAL_ERROR: f64 = 0.05;
/// A source at (0, 0) was never set if the receivers are this many times their own spread from it,
const REMOTE_SPREADS: f64 = 10.0;
/// and also farther than this, m. No spread is laid out so; a map's origin usually is.
const REMOTE: f64 = 100.0;
/// Receivers with no spread must be farther than this, m.
const REMOTE_ALONE: f64 = 1e5;
const MAP_ORIGIN: Position = Position::Map { x: 0.0, y: 0.0 };

/// From a source to a receiver, m.
#[derive(Clone, Copy, Default)]
struct Step {
    x: f64,
    y: f64,
}

impl Step {
    fn length(self) -> f64 {
        self.x.hypot(self.y)
    }

    fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }
}

/// Where the offsets come from.
#[derive(Clone, Copy, PartialEq)]
enum Basis {
    Fields,
    Coordinates,
    /// Latitudes and longitudes, if there are any.
    Globe,
}

/// What the trace headers have said of their places.
#[derive(Default)]
pub struct Survey {
    /// Metres in the file's unit of length.
    unit: f64,
    /// One for each trace, as long as all coordinates have been lengths.
    steps: Option<Vec<Step>>,
    has_fields: bool,
    has_exact_fields: bool,
    has_sources: bool,
    has_receivers: bool,
    /// Whether some offset field is not its distance rounded,
    fields_differ: bool,
    /// or is not that even under the coordinates' scalar.
    scaled_fields_differ: bool,
    /// The first offset field that is far from its distance, and that distance. m.
    conflict: Option<(f64, f64)>,
}

impl Survey {
    pub fn new(unit: f64) -> Self {
        Self { unit, steps: Some(Vec::new()), ..Self::default() }
    }

    /// Notes a trace, and gives its offset field in metres. A receiver on the x axis with no source
    /// loses its position until [`Self::settle`], since it is most often the offset again.
    pub fn add(&mut self, head: &TraceHead<'_>, source: Place, receiver: &mut Place) -> f64 {
        let exact = head.exact_offset();
        let field = exact.unwrap_or(head.rounded_offset());
        self.has_fields |= field != 0.0;
        self.has_exact_fields |= exact.is_some();
        self.has_sources |= source.position.is_some();
        self.has_receivers |= receiver.position.is_some();

        let (Some(steps), Some([x, y])) = (&mut self.steps, head.step()) else {
            self.steps = None;
            return field;
        };
        let step = Step { x, y };
        steps.push(step);
        if source.position.is_none() && y == 0.0 {
            receiver.position = None;
        }
        self.compare(field.abs(), step.length(), head.coordinate_scalar());
        field
    }

    fn compare(&mut self, field: f64, distance: f64, scalar: i16) {
        let error = (distance - field).abs();
        self.fields_differ |= error >= self.unit;
        self.scaled_fields_differ |=
            (distance - scaled(field, scalar)).abs() >= scaled(self.unit, scalar);
        if error > self.unit.max(NOMINAL_ERROR * distance) {
            self.conflict.get_or_insert((field, distance));
        }
    }

    /// Gives each header its offset in place of its field, and the positions that zeros stood for.
    /// Says what was doubtful.
    pub fn settle(self, headers: &mut [Header]) -> Option<String> {
        let (basis, doubt) = self.basis();
        let steps = self.steps.as_deref().unwrap_or_default();
        let ahead = direction_of_line(steps);

        let mut events = Latest::default();
        for (trace, header) in headers.iter_mut().enumerate() {
            let field = header.offset.unwrap_or(0.0);
            let step = steps.get(trace).copied();
            let offset = match basis {
                Basis::Fields => Some(field),
                Basis::Coordinates => step.map(|step| signed_distance(step, field, ahead)),
                Basis::Globe => on_globe(header),
            };
            // Converting from feet leaves noise in the last digits.
            header.offset = if self.unit == 1.0 { offset } else { offset.map(tidy) };

            if let Some(step) = step.filter(|_| self.has_receivers) {
                let is_source_set = basis == Basis::Coordinates;
                restore_zeros(header, step, is_source_set, &mut events);
            }
        }
        doubt
    }

    /// The offset fields, unless they are all zero or only repeat the coordinates less well.
    fn basis(&self) -> (Basis, Option<String>) {
        let otherwise = if self.has_fields { Basis::Fields } else { Basis::Globe };
        let Some(steps) = self.steps.as_ref().filter(|_| self.has_receivers) else {
            return (otherwise, None);
        };
        let remedy = Setting::Offsets;

        if !self.has_fields && !self.has_sources && is_remote(steps) {
            let doubt = "its receivers have map coordinates, but its source has none";
            return (Basis::Globe, Some(doubt.into()));
        }
        if !self.has_fields || !(self.fields_differ || self.has_exact_fields) {
            return (Basis::Coordinates, None);
        }

        let Some((field, distance)) = self.conflict else { return (Basis::Fields, None) };
        let [field, distance] = [field, distance].map(brief);
        let conflict = format!(
            "its offset fields disagree with its coordinates ({field} m against {distance} m)"
        );
        if !self.scaled_fields_differ {
            let doubt = format!(
                "{conflict}, by just the coordinates' scalar; the coordinates are used, \
                 and {remedy} overrides them"
            );
            return (Basis::Coordinates, Some(doubt));
        }
        let doubt = format!("{conflict}; the fields are used, and {remedy} overrides them");
        (Basis::Fields, self.has_sources.then_some(doubt))
    }
}

/// Whether the receivers are too far from (0, 0) for a source to have been there.
fn is_remote(steps: &[Step]) -> bool {
    let (nearest, _) = extent(steps.iter().map(|step| step.length()));
    let (west, east) = extent(steps.iter().map(|step| step.x));
    let (south, north) = extent(steps.iter().map(|step| step.y));
    match (east - west).hypot(north - south) {
        0.0 => nearest > REMOTE_ALONE,
        spread => nearest > REMOTE.max(REMOTE_SPREADS * spread),
    }
}

/// The step's length. Its sign is the offset field's, or if that is zero, positive in the
/// direction `ahead`.
fn signed_distance(step: Step, field: f64, ahead: Step) -> f64 {
    let sign = if field == 0.0 { step.dot(ahead) } else { field };
    // Adding zero turns −0 into 0.
    step.length().copysign(sign) + 0.0
}

/// Along a line, offsets are positive toward the east or, if it runs due north, the north.
fn direction_of_line(steps: &[Step]) -> Step {
    let farthest = steps.iter().max_by(|a, b| a.dot(**a).total_cmp(&b.dot(**b)));
    let Step { x, y } = farthest.copied().unwrap_or_default();
    let sign = if x == 0.0 { y.signum() } else { x.signum() };
    Step { x: x * sign, y: y * sign }
}

fn on_globe(header: &Header) -> Option<f64> {
    let receiver = header.receiver_place().position?;
    Some(receiver.great_circle_to(header.source_place().position?)?.arc * EARTH_RADIUS)
}

/// Gives the receiver, and the source if it is set, the positions that were taken for unset.
/// Coordinates that only repeat the offset stay out.
fn restore_zeros(header: &mut Header, step: Step, is_source_set: bool, events: &mut Latest<Event>) {
    let source = header.source_place();
    let receiver = header.receiver_place();
    let is_bare = source.position.is_none() && receiver.position.is_none();
    if is_bare && header.offset == Some(step.x) {
        return;
    }

    if receiver.position.is_none() {
        let position = if is_bare { Position::Map { x: step.x, y: 0.0 } } else { MAP_ORIGIN };
        header.receiver = Some(Arc::new(Place { position: Some(position), ..receiver }));
    }
    if source.position.is_none() && is_source_set {
        let event = header.event.as_deref().cloned().unwrap_or_default();
        let place = Place { position: Some(MAP_ORIGIN), ..source };
        header.event = events.share(Event { place, ..event });
    }
}
