//! The keys of `[source]` and `[receivers]` that only layers have.

use super::context::Context;
use super::document::MECHANISM_KEYS;
use super::keys::{Key, Keys};
use super::sensors;
use crate::base::error::Result;
use crate::base::units::{EARTH_RADIUS, Units};
use crate::data::mechanism::Mechanism;
use crate::data::model::{DEEPEST_SHARE, Model};
use crate::medium::Medium;
use crate::medium::layers::excitation::Survey;
use crate::synth::wavefield::Earth;
use std::ops::RangeInclusive;

pub const SOURCE_KEYS: &[&str] =
    &["depth", "force", "strike", "dip", "rake", "moment", "moment_tensor", "explosion"];
pub const RECEIVER_KEYS: &[&str] = &["component", "azimuth", "depth", "quantity", "gauge_length"];

/// N or N m: well past the greatest earthquake, and well inside f32 once it has become motion.
const STRONGEST: f64 = 1e26;
const STRENGTHS: RangeInclusive<f64> = -STRONGEST..=STRONGEST;
/// Degrees: a turn each way, so that both 0 to 360 and −180 to 180 serve.
const ANGLES: RangeInclusive<f64> = -360.0..=360.0;
/// Degrees, from level to upright.
const DIPS: RangeInclusive<f64> = 0.0..=90.0;

/// Gives layers their source, their receivers and the Earth's shape. Other media take none.
pub fn read(
    source: &Keys<'_>,
    receivers: &Keys<'_>,
    earth: Earth,
    medium: &mut Medium,
    context: &mut Context,
) -> Result<()> {
    let Medium::Layers(layers) = medium else {
        refuse_any(source, SOURCE_KEYS)?;
        return refuse_any(receivers, RECEIVER_KEYS);
    };
    if earth != Earth::Flat {
        let on_sphere = layers.model.clone().on_sphere();
        layers.model = on_sphere.map_err(|error| receivers.get("earth").locate(error))?;
    }

    let Survey { mechanism: default_mechanism, azimuth, .. } = layers.survey;
    layers.survey = Survey {
        mechanism: mechanism(source)?.unwrap_or(default_mechanism),
        source_depth: depth(source, &layers.model, context.units)?,
        receiver_depth: depth(receivers, &layers.model, context.units)?,
        azimuth: receivers.get("azimuth").or(azimuth, |key| key.within(ANGLES))?,
        ..layers.survey
    };
    sensors::read(receivers, layers, context)
}

/// Refuses the first of these keys that is present, since the medium is not layers.
fn refuse_any(keys: &Keys<'_>, names: &[&str]) -> Result<()> {
    match names.iter().map(|name| keys.get(name)).find(Key::is_present) {
        Some(key) => Err(key.fault(
            "this key needs medium.kind = \"layers\"; \
             other media have no ground motion, so delete it",
        )),
        None => Ok(()),
    }
}

/// m.
fn depth(keys: &Keys<'_>, model: &Model, units: Units) -> Result<f64> {
    let deepest = DEEPEST_SHARE * model.radius().unwrap_or(EARTH_RADIUS);
    let scale = units.to_si();
    let depth = keys.get("depth").or(0.0, |key| key.within(0.0..=deepest / scale))?;
    Ok(depth * scale)
}

/// The one mechanism whose keys are present, if any is.
fn mechanism(keys: &Keys<'_>) -> Result<Option<Mechanism>> {
    let first_given =
        |kind: &[&'static str]| kind.iter().copied().find(|name| keys.get(name).is_present());
    let given: Vec<&str> = MECHANISM_KEYS.into_iter().filter_map(first_given).collect();

    let mechanism = match given[..] {
        [] => return Ok(None),
        ["force"] => Mechanism::Force(strengths(&keys.get("force"), "[north, east, down] in N")?),
        ["moment_tensor"] => {
            let form = "[nn, ee, dd, ne, nd, ed] in N m";
            Mechanism::MomentTensor(strengths(&keys.get("moment_tensor"), form)?)
        }
        ["explosion"] => Mechanism::Explosion(keys.get("explosion").within(STRENGTHS)?),
        [_] => Mechanism::Fault {
            strike: keys.get("strike").within(ANGLES)?,
            dip: keys.get("dip").within(DIPS)?,
            rake: keys.get("rake").within(ANGLES)?,
            moment: keys.get("moment").within(STRENGTHS)?,
        },
        [first, second, ..] => {
            return Err(keys.get(second).fault(format!(
                "{first} and {second} contradict each other; \
                 give one of force, strike/dip/rake/moment, moment_tensor and explosion"
            )));
        }
    };
    Ok(Some(mechanism))
}

/// The parts of a force or a moment tensor. `form` shows the list.
fn strengths<const N: usize>(key: &Key<'_>, form: &str) -> Result<[f64; N]> {
    let parts = key.numbers(form)?;
    if !parts.iter().all(|part| STRENGTHS.contains(part)) {
        return Err(key.fault(format!(
            "no part may exceed {STRONGEST:e}; the units are N and N m, not dyne cm"
        )));
    }
    Ok(parts)
}
