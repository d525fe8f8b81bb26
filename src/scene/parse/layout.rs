//! The `[receivers]`, `[time]` and `[image]` tables.

use super::context::Context;
use super::keys::{Key, Keys, list};
use crate::base::error::Result;
use crate::base::units::{EARTH_RADIUS, Units};
use crate::data::geometry::{Distances, Geometry};
use crate::figure::colour::ColourMap;
use crate::figure::style::{Drawing, Normalize, Style};
use crate::synth::wavefield::Earth;
use std::f64::consts::PI;

pub const MOST_TRACES: usize = 100_000_000;
/// A trace's FFT then fits one GPU binding, and its sample numbers are exact in f32.
pub const MOST_SAMPLES: usize = 1 << 22;
pub const MOST_CELLS: f64 = 1e13;
const MOST_ORBITS: usize = 64;
/// The range of a distance other than zero, m.
const DISTANCES: std::ops::RangeInclusive<f64> = 1e-9..=1e10;
/// s.
pub const TIMES: std::ops::RangeInclusive<f64> = -1e9..=1e9;

pub fn read(
    receivers: &Keys<'_>,
    time: &Keys<'_>,
    context: &mut Context,
) -> Result<(Geometry, Earth)> {
    receivers.allow(&[&["distances", "earth", "orbits"], super::survey::RECEIVER_KEYS].concat())?;
    time.allow(&["dt", "samples", "start", "reduction_velocity"])?;
    let (key, units) = (receivers.get("distances"), context.units);
    let velocity =
        time.get("reduction_velocity").optional(|key| super::medium::velocity(key, units))?;
    let geometry = Geometry {
        distances: distances(&key, units)?,
        dt: time.get("dt").positive()?,
        samples: time.get("samples").count(1..=MOST_SAMPLES)?,
        start: time.get("start").optional(|key| key.within(TIMES))?.unwrap_or(0.0),
        reduction_slowness: velocity.map_or(0.0, f64::recip),
    };
    if geometry.cells() > MOST_CELLS {
        let cells = geometry.cells();
        return Err(key.fault(format!("the section has {cells:.1e} cells, and the limit is {MOST_CELLS:.0e}; use fewer traces or samples")));
    }
    let extremes = geometry.distances.extremes();
    if let Some(&odd) = extremes.iter().find(|x| **x != 0.0 && !DISTANCES.contains(&x.abs())) {
        let [odd, least, most] =
            [odd, *DISTANCES.start(), *DISTANCES.end()].map(|x| units.show_length(x));
        return Err(key.fault(format!(
            "{odd} is out of range; a distance is zero, or from {least} to {most} on either side"
        )));
    }
    if extremes.contains(&0.0) {
        context.warnings.push(
            "the trace at distance 0 is zero, since surface waves have no far field at the source"
                .into(),
        );
    }

    let sphere =
        receivers.get("earth").optional(|key| key.choice(&[("flat", false), ("sphere", true)]))?;
    let orbits = receivers.get("orbits").optional(|key| key.count(1..=MOST_ORBITS))?.unwrap_or(1);
    let antipode = PI * EARTH_RADIUS;
    if orbits > 1 && sphere != Some(true) {
        return Err(receivers
            .get("orbits")
            .fault("waves orbit only a sphere; add earth = \"sphere\""));
    }
    if orbits > 1 && extremes.iter().any(|x| x.abs() > antipode * (1.0 + 1e-9)) {
        let antipode = units.show_length(antipode);
        return Err(key.fault(format!("with several orbits, distances go the short way round, up to the antipode at {antipode}")));
    }
    Ok((geometry, if sphere == Some(true) { Earth::Sphere { orbits } } else { Earth::Flat }))
}

fn distances(key: &Key<'_>, units: Units) -> Result<Distances> {
    if !key.is_table() {
        let expected = "a list of finite numbers, or { first = 1, last = 4, count = 100 }";
        let listed = key.read(expected, |value| list(value).filter(|list| !list.is_empty()))?;
        return Ok(Distances::Listed(
            listed.iter().map(|x| (x * units.to_si()).clamp(-1e300, 1e300)).collect(),
        ));
    }
    let even = key.table()?;
    even.allow(&["first", "last", "count"])?;
    let end = |name| even.get(name).within(-1e12..=1e12).map(|x| x * units.to_si());
    Ok(Distances::Even {
        first: end("first")?,
        last: end("last")?,
        count: even.get("count").count(1..=MOST_TRACES)?,
    })
}

pub fn style(image: &Keys<'_>) -> Result<Style> {
    image.allow(&["style", "size", "normalize", "gain", "colormap"])?;
    let size = |key: &Key<'_>| {
        let sides = key.numbers::<2>("[width, height]")?;
        if sides.iter().any(|side| side.fract() != 0.0 || !Style::SIDES.contains(&(*side as usize)))
        {
            return Err(key.fault(format!(
                "each side must be from {} to {} whole pixels",
                Style::SIDES.start(),
                Style::SIDES.end()
            )));
        }
        Ok(sides.map(|side| side as usize))
    };
    let default = Style::default();
    Ok(Style {
        drawing: image.get("style").optional(|key| key.choice(&Drawing::NAMES))?,
        size: image.get("size").optional(size)?.unwrap_or(default.size),
        normalize: image
            .get("normalize")
            .optional(|key| key.choice(&Normalize::NAMES))?
            .unwrap_or(default.normalize),
        gain: image.get("gain").optional(|key| key.within(1e-6..=1e6))?.unwrap_or(default.gain),
        colours: image
            .get("colormap")
            .optional(|key| key.choice(&ColourMap::NAMES))?
            .unwrap_or(default.colours),
    })
}
