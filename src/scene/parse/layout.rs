//! The `[receivers]`, `[time]` and `[image]` tables.

use super::context::Context;
use super::keys::{GREATEST, Key, Keys, list};
use super::survey::RECEIVER_KEYS;
use crate::base::error::Result;
use crate::base::units::{EARTH_RADIUS, Units};
use crate::data::geometry::{Distances, Geometry};
use crate::data::place::Course;
use crate::figure::colour::ColourMap;
use crate::figure::style::{Drawing, Normalize, Style};
use crate::medium::Medium;
use crate::synth::wavefield::Earth;
use std::f64::consts::PI;
use std::ops::RangeInclusive;

/// A trace's FFT then fits one GPU binding, and its sample numbers are exact in f32.
pub const MOST_SAMPLES: usize = 1 << 22;
/// Sections stream, so these limits guard time and disk, not memory: the cells are 40 TB as f32.
const MOST_TRACES: usize = 100_000_000;
const MOST_CELLS: f64 = 1e13;
/// Each orbit adds an arrival to every trace, so this bounds the work.
const MOST_ORBITS: usize = 64;

/// The range of a distance other than zero, m.
const DISTANCES: RangeInclusive<f64> = 1e-9..=1e10;
/// A listed distance is held within this many metres, so that it is finite when it is refused.
const FINITE_DISTANCE: f64 = 1e300;
/// A distance may pass the antipode by this share, which allows for rounding.
const ANTIPODE_SLACK: f64 = 1e-9;
/// A picture's gain: 120 dB each way.
const GAINS: RangeInclusive<f64> = 1e-6..=1e6;

/// Where and when the traces are sampled, and the shape of the ground under them.
/// `courses` are those to any stations, which then stand for the key `distances`.
pub fn read(
    receivers: &Keys<'_>,
    time: &Keys<'_>,
    courses: &[Course],
    medium: &Medium,
    context: &Context,
) -> Result<(Geometry, Earth)> {
    let units = context.units;
    receivers.allow(&[&["distances", "earth", "orbits"], RECEIVER_KEYS].concat())?;
    time.allow(&["dt", "samples", "start", "reduction_velocity"])?;

    let distances_key = places_key(receivers);
    let velocity = time.get("reduction_velocity").optional(|key| key.velocity(units))?;
    let geometry = Geometry {
        distances: match courses {
            [] => distances(&distances_key, units)?,
            _ => Distances::Listed(courses.iter().map(|course| course.distance).collect()),
        },
        dt: time.get("dt").positive()?,
        samples: time.get("samples").count(1..=MOST_SAMPLES)?,
        start: time.get("start").or(0.0, Key::time)?,
        reduction_slowness: velocity.map_or(0.0, f64::recip),
    };
    let extremes = geometry.distances.extremes();
    check_distances(&distances_key, &extremes, units)?;
    let earth = earth(receivers, &extremes, medium, context)?;
    Ok((geometry, earth))
}

/// Refuses a section that is too large with so many traces at each receiver.
pub fn check_size(receivers: &Keys<'_>, geometry: &Geometry, per_receiver: usize) -> Result<()> {
    let key = places_key(receivers);
    let cells = geometry.cells() * per_receiver as f64;
    if cells > MOST_CELLS {
        return Err(key.fault(format!(
            "the section has {cells:.1e} cells, and the limit is {MOST_CELLS:.0e}; \
             use fewer traces or samples"
        )));
    }
    let traces = geometry.traces() * per_receiver;
    if traces > MOST_TRACES {
        return Err(key.fault(format!(
            "the section has {traces} traces, and the limit is {MOST_TRACES}; \
             use fewer receivers or components"
        )));
    }
    Ok(())
}

/// The key that says where the receivers are.
fn places_key<'a>(receivers: &Keys<'a>) -> Key<'a> {
    let stations = receivers.get("stations");
    if stations.is_present() { stations } else { receivers.get("distances") }
}

fn distances(key: &Key<'_>, units: Units) -> Result<Distances> {
    let scale = units.to_si();
    if !key.is_table() {
        let expected = "a list of finite numbers, or { first = 1, last = 4, count = 100 }";
        let listed = key.read(expected, |value| list(value).filter(|list| !list.is_empty()))?;
        let metres = |distance: f64| (distance * scale).clamp(-FINITE_DISTANCE, FINITE_DISTANCE);
        return Ok(Distances::Listed(listed.into_iter().map(metres).collect()));
    }

    let even = key.table()?;
    even.allow(&["first", "last", "count"])?;
    Ok(Distances::Even {
        first: even.get("first").within(-GREATEST..=GREATEST)? * scale,
        last: even.get("last").within(-GREATEST..=GREATEST)? * scale,
        count: even.get("count").count(1..=MOST_TRACES)?,
    })
}

/// Refuses a distance that is out of range.
fn check_distances(key: &Key<'_>, extremes: &[f64], units: Units) -> Result<()> {
    for &distance in extremes {
        if distance != 0.0 && !DISTANCES.contains(&distance.abs()) {
            let shown = units.show_length(distance);
            let least = units.show_length(*DISTANCES.start());
            let most = units.show_length(*DISTANCES.end());
            return Err(key.fault(format!(
                "{shown} is out of range; \
                 a distance is zero, or from {least} to {most} on either side"
            )));
        }
    }
    Ok(())
}

fn earth(
    receivers: &Keys<'_>,
    extremes: &[f64],
    medium: &Medium,
    context: &Context,
) -> Result<Earth> {
    let shapes = [("flat", false), ("sphere", true)];
    let shape_key = receivers.get("earth");
    let of_model = medium.layers().and_then(|layers| layers.model.radius());
    let radius = context.radius.or(of_model);
    let is_sphere = shape_key.or(radius.is_some(), |key| key.choice(&shapes))?;
    if context.radius.is_some() && !is_sphere {
        return Err(shape_key.fault("flat ground has no radius; delete this key or medium.radius"));
    }
    let radius = radius.unwrap_or(EARTH_RADIUS);

    let orbits_key = receivers.get("orbits");
    let orbits = orbits_key.or(1, |key| key.count(1..=MOST_ORBITS))?;
    if orbits > 1 && !is_sphere {
        return Err(orbits_key.fault("waves orbit only a sphere; add earth = \"sphere\""));
    }

    let antipode = PI * radius;
    let is_too_far = |distance: &f64| distance.abs() > antipode * (1.0 + ANTIPODE_SLACK);
    if orbits > 1 && extremes.iter().any(is_too_far) {
        let antipode = context.units.show_length(antipode);
        return Err(places_key(receivers).fault(format!(
            "with several orbits, distances go the short way round, \
             up to the antipode at {antipode}"
        )));
    }
    Ok(if is_sphere { Earth::Sphere { radius, orbits } } else { Earth::Flat })
}

/// How the section is drawn.
pub fn style(image: &Keys<'_>) -> Result<Style> {
    image.allow(&["style", "size", "normalize", "gain", "colormap"])?;
    let Style { size, normalize, gain, colours, .. } = Style::default();
    Ok(Style {
        drawing: image.get("style").optional(|key| key.choice(&Drawing::NAMES))?,
        size: image.get("size").or(size, picture_size)?,
        normalize: image.get("normalize").or(normalize, |key| key.choice(&Normalize::NAMES))?,
        gain: image.get("gain").or(gain, |key| key.within(GAINS))?,
        colours: image.get("colormap").or(colours, |key| key.choice(&ColourMap::NAMES))?,
    })
}

fn picture_size(key: &Key<'_>) -> Result<[usize; 2]> {
    let sides: [f64; 2] = key.numbers("[width, height]")?;
    let is_allowed = |side: f64| side.fract() == 0.0 && Style::SIDES.contains(&(side as usize));
    if !sides.into_iter().all(is_allowed) {
        let (least, most) = Style::SIDES.into_inner();
        return Err(key.fault(format!("each side must be from {least} to {most} whole pixels")));
    }
    Ok(sides.map(|side| side as usize))
}
