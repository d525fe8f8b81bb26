//! A header's fields besides its sampling and offset, as JSON. The `.json` beside an array and our
//! note in miniSEED both hold them so. What is unknown is left out.

use super::binary::Calendar;
use super::pool::Latest;
use crate::data::channel::Channel;
use crate::data::header::{Event, Header};
use crate::data::place::{Place, Position};
use serde_json::{Map, Value, json};
use std::sync::Arc;

pub type Details = Map<String, Value>;

/// A number this large is damage, in metres, seconds or degrees.
const ABSURD: f64 = 1e15;

fn without_nulls(object: Value) -> Details {
    let Value::Object(mut details) = object else { return Details::new() };
    details.retain(|_, value| !value.is_null());
    details
}

pub fn of(header: &Header) -> Details {
    let channel = header.channel.as_deref().cloned().unwrap_or_default();
    let date = header.date().map(|date| Calendar::from_epoch(date).ordinal());
    let has_codes = channel.codes.iter().any(|code| !code.is_empty());
    without_nulls(json!({
        "shot": header.shot,
        "codes": has_codes.then_some(&channel.codes),
        "component": channel.letter,
        "azimuth_deg": channel.azimuth,
        "inclination_deg": channel.inclination,
        "back_azimuth_deg": channel.back_azimuth,
        "station_azimuth_deg": channel.station_azimuth,
        "gain": channel.scale,
        "time_zero": date,
        "is_origin": header.origin().map(|_| true),
        "source": header.source_place().to_json(),
        "receiver": header.receiver_place().to_json(),
    }))
}

impl Place {
    /// Null if nothing is known of it.
    pub(crate) fn to_json(self) -> Value {
        let mut object = match self.position {
            Some(Position::Map { x, y }) => json!({ "x_m": x, "y_m": y }),
            Some(Position::Globe { latitude, longitude }) => {
                json!({ "latitude_deg": latitude, "longitude_deg": longitude })
            }
            None if self.known().is_none() => return Value::Null,
            None => json!({}),
        };
        object["elevation_m"] = self.elevation.into();
        object["depth_m"] = self.depth.into();
        without_nulls(object).into()
    }
}

/// Turns details into headers again, sharing what one has in common with the one before.
#[derive(Default)]
pub struct Reader {
    channels: Latest<Channel>,
    events: Latest<Event>,
}

impl Reader {
    /// A header with these details, and with no sampling or offset.
    pub fn header(&mut self, details: &Value) -> Header {
        let code = |index: usize| details["codes"][index].as_str().unwrap_or_default().into();
        let letter = details["component"].as_str().and_then(|name| name.chars().next());
        let channel = Channel {
            codes: std::array::from_fn(code),
            letter: letter.map(|letter| letter.to_ascii_uppercase()),
            azimuth: number(&details["azimuth_deg"]),
            inclination: number(&details["inclination_deg"]),
            back_azimuth: number(&details["back_azimuth_deg"]),
            station_azimuth: number(&details["station_azimuth_deg"]),
            scale: details["gain"].as_f64().filter(|gain| gain.is_normal()),
            remainder: None,
        };

        let date = details["time_zero"].as_str().and_then(Calendar::from_ordinal);
        let event = Event {
            epoch: date.and_then(Calendar::to_epoch),
            is_origin: details["is_origin"] == true,
            reference: 0.0,
            place: read_place(&details["source"]),
        };

        let shot = details["shot"].as_i64().and_then(|shot| i32::try_from(shot).ok());
        Header {
            shot: shot.filter(|&shot| shot != 0),
            channel: self.channels.share(channel),
            event: self.events.share(event),
            receiver: read_place(&details["receiver"]).known().map(Arc::new),
            ..Header::unknown()
        }
    }
}

fn number(value: &Value) -> Option<f64> {
    value.as_f64().filter(|number| number.abs() < ABSURD)
}

fn read_place(object: &Value) -> Place {
    let pair = |first: &str, second: &str| number(&object[first]).zip(number(&object[second]));
    let position = match (pair("x_m", "y_m"), pair("latitude_deg", "longitude_deg")) {
        (Some((x, y)), _) => Some(Position::Map { x, y }),
        (None, Some((latitude, longitude))) => Position::on_globe(latitude, longitude),
        (None, None) => None,
    };
    Place { position, elevation: number(&object["elevation_m"]), depth: number(&object["depth_m"]) }
}
