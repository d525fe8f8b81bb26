//! What a header may say besides its sampling, and the warning for what a format drops of it.

use crate::base::setting::Setting;
use crate::data::channel::Channel;
use crate::data::header::{Header, SECOND};
use crate::data::section::Section;

/// Something that one format holds and another does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Shot,
    Component,
    /// A sensor's angles, where they are not those of its component.
    Orientation,
    /// It goes with the station's azimuth from the source.
    BackAzimuth,
    Gain,
    Codes,
    /// The instant of time zero, and so the origin time.
    Date,
    /// Its part below a second.
    Fraction,
    SourcePosition,
    ReceiverPosition,
    Elevations,
    SourceDepth,
    ReceiverDepth,
    /// That of the samples.
    Unit,
    Remainder,
}

const NAMES: [(Field, &str); 15] = [
    (Field::Shot, "shot numbers"),
    (Field::Component, "components"),
    (Field::Orientation, "sensors' orientations"),
    (Field::BackAzimuth, "back-azimuths"),
    (Field::Gain, "gains"),
    (Field::Codes, "station codes"),
    (Field::Date, "dates and origin times"),
    (Field::Fraction, "fractions of a second in the time of day"),
    (Field::SourcePosition, "source coordinates"),
    (Field::ReceiverPosition, "receiver coordinates"),
    (Field::Elevations, "elevations"),
    (Field::SourceDepth, "source depths"),
    (Field::ReceiverDepth, "receiver depths"),
    (Field::Unit, "the samples' unit"),
    (Field::Remainder, "SAC's own fields"),
];

impl Field {
    /// Whether the trace has it. A height of zero is how most formats leave it unset.
    fn is_in(self, section: &Section, header: &Header) -> bool {
        let channel = |has: fn(&Channel) -> bool| header.channel.as_deref().is_some_and(has);
        let is_set = |height: Option<f64>| height.is_some_and(|height| height != 0.0);
        match self {
            Self::Shot => header.shot.is_some(),
            Self::Component => section.component_of(header).is_some(),
            Self::Orientation => channel(Channel::is_turned),
            Self::BackAzimuth => channel(|own| own.back_azimuth.or(own.station_azimuth).is_some()),
            Self::Gain => channel(|channel| channel.scale.is_some()),
            Self::Codes => channel(Channel::is_named),
            Self::Date => header.date().is_some(),
            Self::Fraction => header.first_instant().is_some_and(|instant| instant % SECOND != 0),
            Self::SourcePosition => header.source_place().position.is_some(),
            Self::ReceiverPosition => header.receiver_place().position.is_some(),
            Self::Elevations => {
                is_set(header.source_place().elevation) || is_set(header.receiver_place().elevation)
            }
            Self::SourceDepth => is_set(header.source_place().depth),
            Self::ReceiverDepth => is_set(header.receiver_place().depth),
            Self::Unit => section.quantity.unit().is_some(),
            Self::Remainder => !remainder_names(header).is_empty(),
        }
    }
}

fn remainder_names(header: &Header) -> &[&'static str] {
    let remainder = header.channel.as_ref().and_then(|channel| channel.remainder.as_ref());
    remainder.map_or(&[], |remainder| &remainder.names)
}

/// Names what some recorded trace has and a format does not hold. A synthetic loses nothing that
/// its scene does not say.
pub fn warning(section: &Section, holds: impl Fn(Field, &Header) -> bool) -> Option<String> {
    let mut lost: Vec<(Field, String)> = Vec::new();
    let distinct = distinct(section.listed_headers());
    for (field, name) in NAMES {
        let loses = |header: &&Header| field.is_in(section, header) && !holds(field, header);
        let Some(header) = distinct.iter().copied().find(loses) else { continue };
        match field {
            Field::Fraction if lost.iter().any(|&(other, _)| other == Field::Date) => {}
            Field::Remainder => {
                lost.push((field, format!("{name} ({})", remainder_names(header).join(", "))));
            }
            _ => lost.push((field, name.into())),
        }
    }

    let names: Vec<&str> = lost.iter().map(|(_, name)| name.as_str()).collect();
    let is_lost = |field: Field| lost.iter().any(|&(own, _)| own == field);
    let remedy = match &lost[..] {
        [] => return None,
        [(Field::Remainder, _)] => "only .sac holds them".into(),
        _ if is_lost(Field::Gain) => {
            format!("use .mseed or .npy, or apply the gains with {}", Setting::Calibrate)
        }
        _ => "use .mseed or .npy".to_owned(),
    };
    Some(format!(
        "the format has no place for these, so they are lost: {}; {remedy}",
        names.join(", ")
    ))
}

/// The headers, less those that say nothing new: in a large file, most are like their neighbours.
fn distinct(headers: &[Header]) -> Vec<&Header> {
    let is_plain = |header: &Header| header.event.is_none() && header.receiver.is_none();
    let are_alike = |a: &Header, b: &Header| {
        is_plain(a) && is_plain(b) && a.shot == b.shot && a.channel == b.channel
    };
    headers.chunk_by(are_alike).map(|run| &run[0]).collect()
}
