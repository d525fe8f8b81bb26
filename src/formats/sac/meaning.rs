//! What a SAC header says of its trace.

use super::fields::{FACTOR_LABEL, LEAST_SENSITIVITY, OFFSET_LABEL, UNDEFINED};
use super::fields::{code, float, integer, text};
use super::head::Head;
use crate::base::digits::tidy;
use crate::base::error::{Result, refuse};
use crate::base::units::EARTH_RADIUS;
use crate::data::channel::{Channel, DOWN, HORIZONTAL, Remainder, UP};
use crate::data::header::{Event, Header, nanoseconds, seconds};
use crate::data::motion::Quantity;
use crate::data::place::{Place, Position};
use crate::formats::binary::quantity_in;
use crate::formats::contents::{Contents, Stored};
use std::sync::Arc;

/// `DELTA` is taken for an interval of three digits if it is within this fraction of one.
const ROUND_INTERVAL_TOLERANCE: f64 = 5e-6;
/// Failing that, it is taken for a whole rate if it is within this fraction: a few float32 steps.
const WHOLE_RATE_TOLERANCE: f64 = 2e-7;
/// Our signed offset is believed if the distance is within this fraction of its size. Otherwise
/// another program has changed the distance.
const SAME_DISTANCE: f64 = 1e-6;
/// An origin time this far from the reference time is a filler, s: three centuries.
const ABSURD_ORIGIN: f64 = 1e10;
/// No earthquake is deeper than this many km, so a greater depth is in metres.
const DEEPEST_IN_KILOMETRES: f64 = 800.0;

/// Refuses what is no evenly sampled time series.
pub fn sample_count(head: &Head) -> Result<usize> {
    let kind = head.integers[integer::IFTYPE];
    if head.integers[integer::LEVEN] == 0 || code::OTHER_DATA.contains(&kind) {
        refuse!(
            "the header says that this is a spectrum or unevenly sampled; \
             only even time series are read"
        );
    }
    let Ok(samples) = usize::try_from(head.integers[integer::NPTS]) else {
        refuse!("the header's number of samples, npts, is negative");
    };
    Ok(samples)
}

/// A file of one trace with this header.
pub fn contents(head: &Head, samples: usize, stored: Stored) -> Contents {
    let origin = head.float(float::O).filter(|origin| origin.abs() < ABSURD_ORIGIN);
    let event = Event {
        epoch: head.reference().map(|reference| reference + nanoseconds(origin.unwrap_or(0.0))),
        is_origin: origin.is_some(),
        reference: origin.map_or(0.0, |origin| -origin),
        place: source_place(head),
    };
    let receiver = place(head, float::STATION);
    let number = head.integers[integer::NEVID];
    let header = Header {
        offset: offset(head, receiver, event.place),
        dt: head.float(float::DELTA).map_or(f64::NAN, intended_interval),
        start: head.float(float::B).map_or(f64::NAN, |first| since(origin, first)),
        samples,
        shot: (number != UNDEFINED && number != 0).then_some(number),
        channel: Some(channel(head).into()),
        event: Some(event.into()),
        receiver: receiver.known().map(Arc::new),
    };

    let mut contents = Contents::new("sac");
    contents.quantity = quantity_in(&head.text(text::KUSER1));
    contents.push(header, stored);
    contents
}

/// What a trace from SAC says that it measures. It does not say in which unit: SAC's own is the
/// nanometre, and other programs put metres or centimetres under the same code.
pub fn stated_quantity(header: &Header) -> Option<Quantity> {
    let remainder = header.channel.as_ref()?.remainder.as_ref()?;
    match Head::restore(&remainder.bytes).integers[integer::IDEP] {
        code::DISPLACEMENT => Some(Quantity::Displacement),
        code::VELOCITY => Some(Quantity::Velocity),
        code::ACCELERATION => Some(Quantity::Acceleration),
        _ => None,
    }
}

/// A time of the header, counted from the origin if there is one. Whole nanoseconds keep the
/// noise of the subtraction out of the last digits.
fn since(origin: Option<f64>, time: f64) -> f64 {
    match origin {
        Some(origin) if origin != 0.0 => seconds(nanoseconds(time - origin)),
        _ => time,
    }
}

/// The round interval or rate that `delta` has drifted from, as 0.040000003 has.
fn intended_interval(delta: f64) -> f64 {
    let error = |interval: f64| (interval / delta - 1.0).abs();

    let of_three_digits: f64 = format!("{delta:.2e}").parse().unwrap_or(delta);
    if error(of_three_digits) < ROUND_INTERVAL_TOLERANCE {
        return of_three_digits;
    }

    let of_whole_rate = delta.recip().round().recip();
    if error(of_whole_rate) < WHOLE_RATE_TOLERANCE { of_whole_rate } else { delta }
}

fn place(head: &Head, fields: [usize; 4]) -> Place {
    let [latitude, longitude, elevation, depth] = fields.map(|field| head.float(field));
    let angles = latitude.zip(longitude);
    let position = angles.and_then(|(latitude, longitude)| Position::on_globe(latitude, longitude));
    Place { position, elevation, depth }
}

fn source_place(head: &Head) -> Place {
    let in_metres = |depth: f64| match depth.abs() {
        ..=DEEPEST_IN_KILOMETRES => tidy(1e3 * depth),
        _ => depth,
    };
    let place = place(head, float::EVENT);
    Place { depth: place.depth.map(in_metres), ..place }
}

/// The stated distance, or else that of the stated arc, or else that of the coordinates. m.
fn distance(head: &Head, receiver: Place, source: Place) -> Option<f64> {
    if let Some(kilometres) = head.float(float::DIST) {
        return Some(tidy(1e3 * kilometres));
    }
    let arc = match head.float(float::GCARC) {
        Some(degrees) => degrees.to_radians(),
        None => receiver.position?.great_circle_to(source.position?)?.arc,
    };
    Some(arc * EARTH_RADIUS)
}

/// The distance, with its sign if we wrote the file. m.
fn offset(head: &Head, receiver: Place, source: Place) -> Option<f64> {
    let distance = distance(head, receiver, source)?;
    if let Some(signed) = head.float(float::USER0)
        && head.text(text::KUSER0) == OFFSET_LABEL
        && (signed.abs() - distance).abs() <= SAME_DISTANCE * distance
    {
        return Some(signed);
    }
    Some(distance)
}

fn channel(head: &Head) -> Channel {
    let mut channel = Channel {
        azimuth: head.float(float::CMPAZ),
        inclination: head.float(float::CMPINC),
        back_azimuth: head.float(float::BAZ),
        station_azimuth: head.float(float::AZ),
        scale: scale(head),
        remainder: Some(remainder(head).into()),
        ..Channel::with_codes(text::CODES.map(|field| head.text(field)))
    };

    // Some programs leave zeros for unset angles, or give a dip for the inclination.
    if channel.letter.is_some_and(|letter| "RTNE12XY".contains(letter))
        && channel.inclination == Some(UP)
    {
        channel.inclination = None;
        channel.azimuth = channel.azimuth.filter(|&azimuth| azimuth != 0.0);
    }
    if channel.letter == Some('Z') && channel.inclination == Some(-HORIZONTAL) {
        channel.inclination = Some(UP);
    }

    if channel.letter.is_none() {
        channel.letter = letter_of_angles(&channel);
    }
    channel
}

/// The direction of a sensor that has no code.
fn letter_of_angles(channel: &Channel) -> Option<char> {
    match (channel.inclination?, channel.azimuth) {
        (UP | DOWN, _) => Some('Z'),
        (HORIZONTAL, Some(0.0)) => Some('N'),
        (HORIZONTAL, Some(90.0)) => Some('E'),
        _ => None,
    }
}

fn scale(head: &Head) -> Option<f64> {
    let stated = head.float(float::SCALE).filter(|&scale| scale != 0.0 && scale != 1.0)?;
    let is_factor = stated.abs() < LEAST_SENSITIVITY || head.text(text::KUSER2) == FACTOR_LABEL;
    Some(if is_factor { stated } else { stated.recip() })
}

fn remainder(head: &Head) -> Remainder {
    let set = float::OWN.into_iter().filter(|&(_, place)| head.float(place).is_some());
    let mut names: Vec<&str> = set.map(|(name, _)| name).collect();
    if !head.text(text::KEVNM).is_empty() {
        names.push("kevnm");
    }
    Remainder { bytes: [head.encode(), head.encode_footer()].concat(), names }
}
