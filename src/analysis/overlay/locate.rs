//! Puts a record's traces on a scene's clock, and finds the way from its source to each.

use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::numeric::extent;
use crate::base::setting::Setting;
use crate::data::earthquake::Earthquake;
use crate::data::gather::Supplied;
use crate::data::header::{Epoch, Header, SECOND, nanoseconds, seconds};
use crate::data::place::{Course, Place, Position, opposite};
use crate::data::section::Section;
use crate::data::station::Station;
use crate::formats::binary::Calendar;
use crate::scene::Scene;
use crate::scene::parse::event::planet_radius;
use std::collections::HashMap;

/// Catalogues agree on an earthquake's origin time to about this, s.
const SAME_ORIGIN: f64 = 5.0;
/// A record that starts later than this after an earthquake is of another one, s.
const LATEST_START: f64 = 86_400.0;

const ONE_ANGLE: &str = "the headers give only one of the azimuth and the back-azimuth, and no \
                         places, so the other is taken as its opposite; that holds only near the \
                         source, so give the places of the stations and the event";

/// The section with times from the scene's origin, and with a [`Header::course`] for each trace
/// that can have one. Only layers have directions, so any other medium leaves it as it is.
///
/// # Errors
/// If the record is from another time than the scene's event.
pub fn locate(
    section: Section,
    scene: &Scene,
    supplied: Supplied,
    warnings: &mut Vec<String>,
) -> Result<Section> {
    let has_news = scene.event.is_some() || section.listed_headers().iter().any(has_bearings);
    if scene.medium.layers().is_none() || !has_news {
        return Ok(section);
    }

    let mut headers: Vec<Header> = section.headers().collect();
    if let Some(event) = scene.event.as_ref().filter(|_| !supplied.start) {
        warnings.extend(align(&mut headers, event, &section.title)?);
    }

    let mut listed: HashMap<String, Vec<&Station>> = HashMap::new();
    for station in scene.stations.iter() {
        listed.entry(station.codes[1].to_uppercase()).or_default().push(station);
    }
    let mut is_guessed = false;
    for header in &mut headers {
        fill_in(header, &listed);
        is_guessed |= set_course(header, scene, supplied);
    }
    warnings.extend(is_guessed.then(|| ONE_ANGLE.into()));
    Ok(section.with_headers(headers))
}

/// Whether the traces of a located section are those of stations round the source, and not of a
/// line.
pub fn is_of_stations(section: &Section, scene: &Scene) -> bool {
    let is_station = |header: &Header| {
        header.course().is_some() && (header.station().is_some() || scene.event.is_some())
    };
    scene.medium.layers().is_some() && section.listed_headers().iter().any(is_station)
}

fn has_bearings(header: &Header) -> bool {
    let angle = header.channel.as_ref().and_then(|own| own.back_azimuth.or(own.station_azimuth));
    angle.is_some() || on_globe(header.receiver_place()).is_some()
}

fn on_globe(place: Place) -> Option<Position> {
    place.position.filter(|position| matches!(position, Position::Globe { .. }))
}

/// Dates are absolute, so the event's origin time outranks the one in a header, which may be of
/// another catalogue or the centroid's. Says if the two are far apart.
fn align(headers: &mut [Header], event: &Earthquake, title: &str) -> Result<Option<String>> {
    let mut farthest: f64 = 0.0;
    for header in headers.iter_mut() {
        let Some(zero) = header.date() else { continue };
        let shift = seconds(zero - event.origin);
        if header.origin().is_some() && shift.abs() > farthest.abs() {
            farthest = shift;
        }
        if shift.abs() < 1.0 && has_rough_date(header) {
            continue;
        }
        header.start += shift;
        let own = header.event_mut();
        own.epoch = Some(event.origin);
        own.is_origin = true;
        own.reference += shift;
    }

    let dated = headers.iter().filter(|header| header.date().is_some());
    let (first, last) = extent(dated.flat_map(|header| [header.start, header.end()]));
    if first <= last && (last < 0.0 || first > LATEST_START) {
        let date = |time: f64| date_of(event.origin + nanoseconds(time));
        refuse!(
            "{title} runs from {} to {}, and source.event is at {}; give that event's records, or \
             if their clock is wrong, the time of their first sample with {}",
            date(first),
            date(last),
            date(0.0),
            Setting::Start
        );
    }
    Ok((farthest.abs() > SAME_ORIGIN).then(|| {
        format!(
            "the origin time in the headers is {} s {} that of source.event, from which the times \
             now count; check that they are of one earthquake",
            brief(farthest.abs()),
            if farthest > 0.0 { "after" } else { "before" }
        )
    }))
}

/// SEG-Y and SU count exactly from the source, but give their date only to the second.
fn has_rough_date(header: &Header) -> bool {
    let is_whole = header.first_instant().is_some_and(|instant| instant % SECOND == 0);
    is_whole && header.origin().is_some() && header.station().is_none()
}

fn date_of(epoch: Epoch) -> String {
    Calendar::from_epoch(epoch).civil()
}

/// Takes from the scene's list what the header lacks of its place and its sensor's direction.
fn fill_in(header: &mut Header, listed: &HashMap<String, Vec<&Station>>) {
    let Some(codes) = header.channel.as_ref().map(|channel| channel.codes.clone()) else { return };
    let namesakes = listed.get(&codes[1].to_uppercase()).into_iter().flatten();
    let candidates = namesakes.filter(|station| station.has_recorded(&codes));
    let is_elsewhere = |station: &Station| station.codes[2] != codes[2];
    let best = candidates.min_by_key(|own| (own.sensor(&codes).is_none(), is_elsewhere(own)));
    let Some(station) = best else { return };

    if on_globe(header.receiver_place()).is_none() {
        header.receiver = Some(station.place.into());
    }
    if let Some(sensor) = station.sensor(&codes) {
        let channel = header.channel_mut();
        channel.azimuth = channel.azimuth.or(sensor.azimuth);
        channel.inclination = channel.inclination.or(sensor.inclination);
    }
}

/// The way from the scene's centroid, or else as the header states it, or else between the
/// header's places. Says whether an angle had to be guessed.
fn set_course(header: &mut Header, scene: &Scene, supplied: Supplied) -> bool {
    let from = |source: Position| {
        source.course_to(header.receiver_place().position?, planet_radius(&scene.medium))
    };
    let of_scene = scene.event.as_ref().and_then(|event| from(event.position));
    let of_places = header.source_place().position.and_then(from);

    let channel = header.channel.as_ref();
    let choose = |part: fn(Course) -> f64, stated: Option<f64>| {
        of_scene.map(part).or(stated).or(of_places.map(part))
    };
    let azimuth = choose(|course| course.azimuth, channel.and_then(|own| own.station_azimuth));
    let back = choose(|course| course.back_azimuth, channel.and_then(|own| own.back_azimuth));
    let distance = choose(|course| course.distance, header.offset);
    if azimuth.or(back).is_none() {
        return false;
    }

    if !supplied.offsets {
        header.offset = distance;
    }
    let channel = header.channel_mut();
    channel.station_azimuth = azimuth.or(back.map(opposite));
    channel.back_azimuth = back.or(azimuth.map(opposite));
    azimuth.and(back).is_none()
}
