//! Fills in a SAC header for a trace.

use super::fields::{FACTOR_LABEL, LEAST_SENSITIVITY, OFFSET_LABEL, UNDEFINED};
use super::fields::{code, float, integer, text};
use super::head::{Head, widen};
use crate::base::numeric::extent;
use crate::data::channel::{Channel, HORIZONTAL, UP};
use crate::data::header::{Header, nanoseconds};
use crate::data::motion::Quantity;
use crate::data::place::{Place, Position};
use crate::formats::binary::ascii_unit;
use crate::formats::losses::Field;
use crate::formats::sink::START_TOLERANCE;

/// A trace that is to be written.
pub struct Entry<'a> {
    pub header: &'a Header,
    pub samples: &'a [f32],
    pub quantity: Quantity,
    pub letter: Option<char>,
    /// What stands in for a station code that it lacks.
    pub number: usize,
}

/// A trace that came from SAC starts from the header that it had, and so keeps its picks, its
/// labels and its reference time.
pub fn describe(entry: &Entry<'_>) -> Head {
    let header = entry.header;
    let channel = header.channel.as_deref().cloned().unwrap_or_default();
    let mut head = match &channel.remainder {
        Some(remainder) => Head::restore(&remainder.bytes),
        None => new_head(header),
    };

    describe_samples(&mut head, entry);
    describe_times(&mut head, header);
    if let Some(offset) = header.offset {
        describe_offset(&mut head, offset);
    }
    if let Some(shot) = header.shot {
        head.integers[integer::NEVID] = shot;
    }
    describe_gain(&mut head, &channel);
    describe_directions(&mut head, &channel, entry.letter);
    describe_codes(&mut head, channel, entry);
    head
}

/// Whether float32 would move the trace's times by a fraction of a sample that matters.
pub fn needs_footer(header: &Header) -> bool {
    let mut head = Head::unset();
    describe_times(&mut head, header);
    head.has_footer()
}

/// Whether the header keeps this. It has no place for a map's coordinates.
pub fn holds(field: Field, header: &Header) -> bool {
    let is_on_globe = |place: Place| matches!(place.position, Some(Position::Globe { .. }));
    let channel = |fits: fn(&Channel) -> bool| header.channel.as_deref().is_none_or(fits);
    match field {
        Field::SourcePosition => is_on_globe(header.source_place()),
        Field::ReceiverPosition => is_on_globe(header.receiver_place()),
        Field::Codes => channel(|own| {
            own.codes.iter().all(|code| code.len() <= text::LENGTH) && !own.has_false_letter()
        }),
        Field::Gain => channel(|own| own.scale.is_none_or(|scale| (scale as f32).is_normal())),
        _ => true,
    }
}

fn new_head(header: &Header) -> Head {
    let mut head = Head::unset();
    head.integers[integer::LPSPOL] = true.into();
    head.integers[integer::LOVROK] = true.into();
    head.integers[integer::LCALDA] = false.into();

    let source = header.source_place();
    let in_kilometres = source.depth.map(|depth| depth / 1e3);
    describe_place(&mut head, float::EVENT, Place { depth: in_kilometres, ..source });
    describe_place(&mut head, float::STATION, header.receiver_place());

    let ends = source.position.zip(header.receiver_place().position);
    let way = ends.and_then(|(source, receiver)| source.great_circle_to(receiver));
    head.set_float(float::GCARC, way.map(|way| way.arc.to_degrees()));
    head
}

fn describe_place(head: &mut Head, fields: [usize; 4], place: Place) {
    let (latitude, longitude) = match place.position {
        Some(Position::Globe { latitude, longitude }) => (Some(latitude), Some(longitude)),
        _ => (None, None),
    };
    let values = [latitude, longitude, place.elevation, place.depth];
    for (field, value) in fields.into_iter().zip(values) {
        head.set_float(field, value);
    }
}

fn describe_samples(head: &mut Head, entry: &Entry<'_>) {
    head.integers[integer::IFTYPE] = code::TIME_SERIES;
    head.integers[integer::NPTS] = entry.samples.len() as i32;
    head.integers[integer::LEVEN] = true.into();

    let values = entry.samples.iter().map(|&value| f64::from(value));
    let (least, greatest) = extent(values.clone());
    head.set_float(float::DEPMIN, least);
    head.set_float(float::DEPMAX, greatest);
    if head.float(float::DEPMEN).is_some() {
        head.set_float(float::DEPMEN, values.sum::<f64>() / entry.samples.len().max(1) as f64);
    }
    if entry.quantity.unit().is_some() {
        head.set_text(text::KUSER1, &ascii_unit(entry.quantity));
    }
}

/// A trace with no date counts from its source, which is put at the start of 1970.
fn describe_times(head: &mut Head, header: &Header) {
    let event = header.event.as_deref().cloned().unwrap_or_default();
    let rest = match event.epoch {
        Some(epoch) => head.set_reference(epoch + nanoseconds(event.reference)),
        None => head.set_reference(nanoseconds(event.reference)),
    };
    let time_zero = rest - event.reference;
    let first = time_zero + header.start;
    let origin = (event.is_origin || event.epoch.is_none()).then_some(time_zero);

    head.set_float(float::DELTA, header.dt);
    head.set_float(float::B, first);
    head.set_float(float::E, time_zero + header.end());
    head.set_float(float::O, origin);

    let error = |time: f64| (widen(time as f32) - time).abs();
    let fits = error(first) + origin.map_or(0.0, error) <= START_TOLERANCE * header.dt;
    head.integers[integer::NVHDR] = if fits { code::PLAIN_VERSION } else { code::FOOTER_VERSION };
}

/// SAC's own distance has no sign. Another's value in `USER0` gives way only to a sign.
fn describe_offset(head: &mut Head, offset: f64) {
    head.set_float(float::DIST, offset.abs() / 1e3);
    let is_free = head.floats[float::USER0] == f64::from(UNDEFINED);
    if is_free || offset < 0.0 || head.text(text::KUSER0) == OFFSET_LABEL {
        head.set_float(float::USER0, offset);
        head.set_text(text::KUSER0, OFFSET_LABEL);
    }
}

/// A value that is there already, and means this gain, stays as it is.
fn describe_gain(head: &mut Head, channel: &Channel) {
    let scale = channel.scale.unwrap_or(1.0);
    let stated = head.float(float::SCALE).unwrap_or(1.0);
    if scale == stated || (stated.abs() >= LEAST_SENSITIVITY && scale == stated.recip()) {
        return;
    }
    head.set_float(float::SCALE, scale);
    if scale.abs() >= LEAST_SENSITIVITY {
        head.set_text(text::KUSER2, FACTOR_LABEL);
    }
}

fn describe_directions(head: &mut Head, channel: &Channel, letter: Option<char>) {
    let usual = match letter {
        Some('Z') => Some(UP),
        Some('R' | 'T' | 'N' | 'E') => Some(HORIZONTAL),
        _ => None,
    };
    head.set_float(float::AZ, channel.station_azimuth);
    head.set_float(float::BAZ, channel.back_azimuth);
    head.set_float(float::CMPAZ, channel.azimuth);
    head.set_float(float::CMPINC, channel.inclination.or(usual));
}

/// A number and the component stand in for a station and a channel that the trace lacks.
fn describe_codes(head: &mut Head, channel: Channel, entry: &Entry<'_>) {
    let misleads = channel.has_false_letter();
    let mut codes = channel.codes;
    let [_, station, _, channel] = &mut codes;
    if misleads {
        channel.clear();
    }
    if station.is_empty() {
        *station = entry.number.to_string();
    }
    if let Some(letter) = entry.letter
        && channel.is_empty()
    {
        channel.push(letter);
    }

    for (field, code) in text::CODES.into_iter().zip(codes) {
        head.set_text(field, &code);
    }
}
