//! What a rendered section says of itself: its title, its notes and its stations.

use super::Scene;
use crate::data::channel::{Channel, HORIZONTAL, HYDROPHONE, UP, computed_code};
use crate::data::geometry::Geometry;
use crate::data::header::{Event, Header};
use crate::data::motion::{Component, Quantity};
use crate::data::place::{Course, Place};
use crate::data::section::{Section, Traces};
use crate::data::station::Station;
use crate::signal::horizontals::azimuth_of;
use std::ops::Range;

const TIME_FUNCTION: &str =
    "the wavelet is the history of the force or moment itself, not of its rate";
/// The last letter of the code of a channel of strain, which SEED has none for.
const STRAIN_LETTER: char = 'S';

impl Scene {
    /// The traces of these receivers, with a title and notes that say how `method` made them.
    pub(crate) fn rendered_section(&self, receivers: Range<usize>, method: &str) -> Section {
        let mut section = self.section();
        let several = if self.traces_per_receiver() > 1 { self.components() } else { &[] };
        section.traces = match self.stations[..] {
            [] => Traces::grid(self.geometry.clone(), receivers, several),
            _ => Traces::Listed(self.station_headers(receivers, &section).into()),
        };
        section.component = section.component.filter(|_| several.is_empty());
        section.notes.extend([("method", method.into()), ("source", self.source.describe())]);

        if let Some(survey) = self.medium.layers().map(|layers| layers.survey) {
            let letters: String = self.components().iter().map(|each| each.letter()).collect();
            let recorded = format!("{letters} {}", survey.quantity.words());
            section.title += &format!(", {}", recorded.trim_start());
            section.notes.extend([
                ("positive", sense(survey.quantity, self.components())),
                ("time_function", TIME_FUNCTION.into()),
            ]);
            if self.courses.is_empty() {
                section.notes.push(("azimuth_deg", survey.azimuth.to_string()));
            } else if !several.is_empty() {
                section.notes.push(("components", letters));
            }
            if survey.quantity == Quantity::StrainRate {
                section.notes.push(("gauge_length_m", survey.gauge_length.to_string()));
            }
        }
        section.title += &format!(" ({method})");
        section
    }

    /// What headers say of the source, if it is an earthquake's centroid.
    pub(super) fn header_event(&self) -> Option<Event> {
        let event = self.event.as_ref()?;
        let depth = self.medium.layers().map(|layers| layers.survey.source_depth);
        let place = Place { position: Some(event.position), elevation: None, depth };
        Some(Event { epoch: Some(event.origin), is_origin: true, reference: 0.0, place })
    }

    /// Those of these stations' traces, as a data centre would give them.
    fn station_headers(&self, receivers: Range<usize>, section: &Section) -> Vec<Header> {
        let Geometry { dt, samples, .. } = self.geometry;
        let depth = self.medium.layers().map(|layers| layers.survey.receiver_depth);
        let letters = match section.quantity {
            Quantity::Pressure => vec![HYDROPHONE],
            Quantity::StrainRate => vec![STRAIN_LETTER],
            _ => self.components().iter().map(|each| each.letter()).collect(),
        };

        let mut headers = Vec::new();
        for (station, &course) in
            self.stations[receivers.clone()].iter().zip(&self.courses[receivers])
        {
            let each = Header {
                offset: Some(course.distance),
                dt,
                start: self.geometry.start_at(course.distance),
                samples,
                event: section.event.clone(),
                receiver: Some(Place { depth, ..station.place }.into()),
                ..Header::default()
            };
            for &letter in &letters {
                let channel = channel(station, course, computed_code(dt, letter));
                headers.push(Header { channel: Some(channel.into()), ..each.clone() });
            }
        }
        headers
    }
}

fn channel(station: &Station, course: Course, code: String) -> Channel {
    let [network, name, location] = station.codes.clone();
    let channel = Channel::with_codes([network, name, location, code]);
    let (azimuth, inclination) = match channel.letter {
        Some('Z') => (Some(0.0), Some(UP)),
        Some(letter @ ('R' | 'T' | 'N' | 'E')) => {
            let azimuth = azimuth_of(letter, || Ok(course.back_azimuth)).ok();
            (azimuth.map(|azimuth| azimuth.rem_euclid(360.0)), Some(HORIZONTAL))
        }
        _ => (None, None),
    };
    Channel {
        azimuth,
        inclination,
        back_azimuth: Some(course.back_azimuth),
        station_azimuth: Some(course.azimuth),
        ..channel
    }
}

/// What a positive sample means.
fn sense(quantity: Quantity, components: &[Component]) -> String {
    let named = |each: &Component| format!("{} {}", each.letter(), each.sense());
    match (quantity, components) {
        (Quantity::Pressure, _) => "compression".into(),
        (Quantity::StrainRate, _) => "extension along the line".into(),
        (_, [only]) => only.sense().into(),
        _ => components.iter().map(named).collect::<Vec<_>>().join("; "),
    }
}
