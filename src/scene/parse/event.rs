//! The keys that put a scene on the globe: `source.event` and `receivers.stations`.

use super::context::Context;
use super::keys::Keys;
use crate::base::error::Result;
use crate::base::units::Units;
use crate::data::place::Course;
use crate::data::source::Source;
use crate::data::station::Station;
use crate::formats::{cmtsolution, stations};
use crate::medium::Medium;

/// A burial matters if the shortest wave turns by more than this on its way down, rad. The motion
/// there is then an eighth less than at the surface.
const NOTABLE_PHASE: f64 = 0.5;

/// Reads the event into the context, and gives the stations, each with the way to it.
/// For a medium that is not layers, [`super::survey`] refuses both keys.
pub fn read(
    source: &Keys<'_>,
    receivers: &Keys<'_>,
    medium: &Medium,
    context: &mut Context,
) -> Result<Vec<(Station, Course)>> {
    let event_key = source.get("event");
    if let Some(path) = event_key.optional(|key| key.path())? {
        context.event = Some(cmtsolution::read(&path).map_err(|error| event_key.locate(error))?);
        context.inputs.push(path);
    }

    let key = receivers.get("stations");
    let Some(path) = key.optional(|key| key.path())? else { return Ok(Vec::new()) };
    let Some(event) = &context.event else {
        return Err(key.fault(
            "stations need the source's place; give source.event, a CMTSOLUTION file, \
             or use receivers.distances",
        ));
    };
    check_rivals(receivers)?;
    let list = stations::read(&path, event.origin).map_err(|error| key.locate(error))?;
    context.inputs.push(path);
    context.warnings.extend(list.warnings);

    let with_course = |station: Station| {
        let course = event.position.course_to(station.place.position?, planet_radius(medium))?;
        Some((station, course))
    };
    Ok(list.value.into_iter().filter_map(with_course).collect())
}

/// That on which latitudes and longitudes lie, if the medium has one of its own. m.
pub fn planet_radius(medium: &Medium) -> Option<f64> {
    medium.layers()?.model.radius()
}

/// If the stations were set later, the file's azimuth is let be.
fn check_rivals(receivers: &Keys<'_>) -> Result<()> {
    let is_set_later = receivers.get("stations").is_overridden();
    for name in ["distances", "azimuth"] {
        let key = receivers.get(name);
        if key.is_present() && (key.is_overridden() || !is_set_later) {
            return Err(key.fault(
                "each of receivers.stations has its own distance and azimuth; \
                 delete this key, or that one",
            ));
        }
    }
    Ok(())
}

/// A warning if a list buries stations so deep that it would matter. All share one depth.
pub fn burial_warning(
    stations: &[Station],
    medium: &Medium,
    source: &Source,
    units: Units,
) -> Option<String> {
    let layers = medium.layers()?;
    let depth = layers.survey.receiver_depth;
    let notable = NOTABLE_PHASE * layers.model.layer_at(depth).slowest() / source.band.high;
    let burial = |station: &Station| station.place.depth.filter(|&own| own > depth + notable);
    let (deepest, station) = stations
        .iter()
        .filter_map(|station| Some((burial(station)?, station)))
        .max_by(|(a, _), (b, _)| a.total_cmp(b))?;
    Some(format!(
        "the station {} is buried {} deep, but every station is computed at receivers.depth, {}; \
         for its own depth, give it a scene of its own",
        station.codes[1],
        units.show_length(deepest),
        units.show_length(depth)
    ))
}
