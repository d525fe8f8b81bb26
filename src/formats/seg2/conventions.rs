//! What a trace's strings mean, under those of its file.

use super::date::first_instant;
use super::strings::Strings;
use crate::base::digits::tidy;
use crate::base::setting::Setting;
use crate::base::units::FOOT;
use crate::data::channel::Channel;
use crate::data::header::{Epoch, Event, Header, nanoseconds};
use crate::data::place::{Place, Position};
use crate::formats::pool::Latest;
use crate::formats::text::quote;
use std::sync::Arc;

/// How `UNITS` may start, and the metres in that unit.
const LENGTH_UNITS: [(&str, f64); 10] = [
    ("MET", 1.0),
    ("NONE", 1.0),
    ("FEET", FOOT),
    ("FOOT", FOOT),
    ("FT", FOOT),
    ("INCH", 0.0254),
    ("CENTI", 0.01),
    ("CM", 0.01),
    ("MILLI", 0.001),
    ("KILO", 1000.0),
];
/// How `RECEIVER` may start, and the component of that kind of sensor.
const RECEIVERS: [(&str, char); 4] =
    [("VERTICAL", 'Z'), ("SH_", 'T'), ("SV_", 'R'), ("HYDROPHONE", 'H')];
/// A coordinate this large is a filler, in any of those units.
const ABSURD: f64 = 1e11;

pub struct Conventions {
    /// Metres in the unit of length.
    unit: f64,
    /// What to say if that unit is a guess.
    pub doubt: Option<String>,
    /// Geometrics writes a pre-trigger as a negative delay, and DMT's Summit as a positive one.
    delay_is_pretrigger: bool,
    first_instant: Option<Epoch>,
    events: Latest<Event>,
}

impl Conventions {
    pub fn of(strings: &Strings) -> Self {
        let units = strings.text("UNITS").to_uppercase();
        let known = LENGTH_UNITS.into_iter().find(|(name, _)| units.starts_with(name));
        let is_unknown = known.is_none() && !matches!(&units[..], "" | "M");
        let doubt = is_unknown.then(|| {
            let remedy = Setting::Offsets;
            format!("its UNITS, {}, are taken as metres; {remedy} overrides them", quote(&units))
        });
        Self {
            unit: known.map_or(1.0, |(_, metres)| metres),
            doubt,
            delay_is_pretrigger: strings.text("INSTRUMENT").to_uppercase().contains("SUMMIT X"),
            first_instant: first_instant(strings),
            events: Latest::default(),
        }
    }

    pub fn header(&mut self, strings: &Strings, samples: usize) -> Header {
        let start = match strings.number("DELAY") {
            // Negating would turn 0 into −0.
            Some(delay) if self.delay_is_pretrigger => 0.0 - delay.abs(),
            Some(delay) => delay,
            None => f64::NAN,
        };
        let source = location(strings, "SOURCE_LOCATION");
        let receiver = location(strings, "RECEIVER_LOCATION");
        let offset = offset(&source, &receiver).map(|offset| tidy(offset * self.unit));

        let mut source = self.place(&source);
        let mut receiver = self.place(&receiver);
        let on_axis = |x: f64| Some(Position::Map { x, y: 0.0 });
        if source.position == on_axis(0.0) && receiver.position == offset.and_then(on_axis) {
            // They only repeat the offset.
            source.position = None;
            receiver.position = None;
        }

        let delay = if start.abs() < ABSURD { nanoseconds(start) } else { 0 };
        let epoch = self.first_instant.map(|instant| instant - delay);
        let event = Event { epoch, is_origin: epoch.is_some(), reference: 0.0, place: source };
        Header {
            offset,
            dt: strings.number("SAMPLE_INTERVAL").unwrap_or(f64::NAN),
            start,
            samples,
            shot: strings.text("SHOT_SEQUENCE_NUMBER").parse().ok().filter(|&shot| shot != 0),
            channel: Some(channel(strings).into()),
            event: self.events.share(event),
            receiver: receiver.known().map(Arc::new),
        }
    }

    /// From a distance along the line, or from x, y and perhaps z.
    fn place(&self, location: &[f64]) -> Place {
        let along = |axis: usize| location.get(axis).map(|length| tidy(length * self.unit));
        Place {
            position: along(0).map(|x| Position::Map { x, y: along(1).unwrap_or(0.0) }),
            elevation: along(2).filter(|&elevation| elevation != 0.0),
            depth: None,
        }
    }
}

fn location(strings: &Strings, keyword: &str) -> Vec<f64> {
    strings.numbers(keyword).into_iter().take_while(|number| number.abs() < ABSURD).collect()
}

fn channel(strings: &Strings) -> Channel {
    let station = strings.text("STATION_CODE");
    let direction = strings.text("REGISTRATION_DIRECTION");
    let factor = strings.number("DESCALING_FACTOR").filter(|factor| factor.is_normal());
    let sign = if strings.number("POLARITY") == Some(-1.0) { -1.0 } else { 1.0 };
    let scale = sign * factor.unwrap_or(1.0);

    let named = Channel::with_codes(["", station, "", direction].map(String::from));
    let kind = strings.text("RECEIVER").to_uppercase();
    let known = RECEIVERS.into_iter().find(|(start, _)| kind.starts_with(start));
    Channel {
        letter: named.letter.or(known.map(|(_, letter)| letter)),
        scale: (scale != 1.0).then_some(scale),
        ..named
    }
}

/// From the source to the receiver, signed by the axis on which they differ most.
fn offset(source: &[f64], receiver: &[f64]) -> Option<f64> {
    let along = |axis: usize| Some(receiver.get(axis)? - source.get(axis)?);
    let x = along(0)?;
    let y = along(1).unwrap_or(0.0);
    Some(x.hypot(y).copysign(if x.abs() >= y.abs() { x } else { y }))
}
