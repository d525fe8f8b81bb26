//! The keys of `[source]` and `[receivers]` that only layers have.

use super::context::Context;
use super::keys::{Key, Keys};
use super::mechanism::{self, ANGLES};
use super::sensors;
use crate::base::digits::tidy;
use crate::base::error::Result;
use crate::base::units::{EARTH_RADIUS, Units};
use crate::data::model::{DEEPEST_SHARE, Model};
use crate::data::motion::Quantity;
use crate::medium::Medium;
use crate::medium::layers::Layers;
use crate::medium::layers::excitation::Survey;
use crate::synth::wavefield::Earth;

pub const SOURCE_KEYS: &[&str] = &[
    "depth",
    "force",
    "strike",
    "dip",
    "rake",
    "moment",
    "magnitude",
    "moment_tensor",
    "explosion",
    "event",
];
pub const RECEIVER_KEYS: &[&str] =
    &["component", "azimuth", "depth", "quantity", "gauge_length", "stations"];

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
    let event = context.event.as_ref();
    let mechanism = mechanism::read(source, event.map(|event| event.mechanism))?;
    layers.survey = Survey {
        mechanism: mechanism.unwrap_or(default_mechanism),
        source_depth: depth(
            source,
            event.map_or(0.0, |own| own.depth),
            &layers.model,
            context.units,
        )?,
        receiver_depth: depth(receivers, 0.0, &layers.model, context.units)?,
        azimuth: receivers.get("azimuth").or(azimuth, |key| key.within(ANGLES))?,
        ..layers.survey
    };
    sensors::read(receivers, layers, context)?;
    if !receivers.get("depth").is_present() {
        context.warnings.extend(afloat(layers, context.units));
    }
    Ok(())
}

/// What to say of receivers that were given no depth, if that puts them on water. Pressure has a
/// warning of its own there.
fn afloat(layers: &Layers, units: Units) -> Option<String> {
    let bed = layers.model.water_depth();
    (bed > 0.0 && layers.survey.quantity != Quantity::Pressure).then(|| {
        format!(
            "the receivers float on the water's surface, since the scene gives them no depth; \
             receivers.depth = {} puts them on the bed, and 0 keeps them afloat with no warning",
            tidy(bed / units.to_si())
        )
    })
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
fn depth(keys: &Keys<'_>, default: f64, model: &Model, units: Units) -> Result<f64> {
    let deepest = DEEPEST_SHARE * model.radius().unwrap_or(EARTH_RADIUS);
    let key = keys.get("depth");
    if default > deepest && !key.is_present() {
        let [default, deepest] = [default, deepest].map(|depth| units.show_length(depth));
        let message = format!("the event is {default} deep, and a source may be down to {deepest}");
        return Err(keys.get("event").fault(message + "; check that its depth is in km"));
    }
    let scale = units.to_si();
    key.or(default, |key| Ok(key.within(0.0..=deepest / scale)? * scale))
}
