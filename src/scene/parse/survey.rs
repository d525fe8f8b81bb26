//! The keys of `[source]` and `[receivers]` that only layers have.

use super::context::Context;
use super::keys::{Key, Keys};
use crate::base::error::Result;
use crate::data::mechanism::Mechanism;
use crate::data::model::DEEPEST;
use crate::data::motion::{Direction, Quantity};
use crate::medium::Medium;
use crate::medium::layers::excitation::Survey;
use crate::synth::wavefield::Earth;

pub const SOURCE_KEYS: &[&str] =
    &["depth", "force", "strike", "dip", "rake", "moment", "moment_tensor", "explosion"];
/// The keys of each kind of mechanism.
pub const MECHANISM_KEYS: [&[&str]; 4] =
    [&["force"], &["strike", "dip", "rake", "moment"], &["moment_tensor"], &["explosion"]];
pub const RECEIVER_KEYS: &[&str] = &["component", "azimuth", "depth", "quantity"];
/// N or N m: well past the greatest earthquake, and well inside f32 once it has become motion.
const STRONGEST: f64 = 1e26;

pub fn read(
    source: &Keys<'_>,
    receivers: &Keys<'_>,
    earth: Earth,
    medium: &mut Medium,
    context: &mut Context,
) -> Result<()> {
    let Medium::Layers(layers) = medium else {
        let mut keys = SOURCE_KEYS
            .iter()
            .map(|name| source.get(name))
            .chain(RECEIVER_KEYS.iter().map(|name| receivers.get(name)));
        let stray = keys.find(Key::is_present);
        return stray.map_or(Ok(()), |key| Err(key.fault("this key needs medium.kind = \"layers\"; other media have no ground motion, so delete it")));
    };
    if earth != Earth::Flat {
        layers.model = layers
            .model
            .clone()
            .on_sphere()
            .map_err(|error| receivers.get("earth").locate(error))?;
    }
    let (scale, default) = (context.units.to_si(), layers.survey);
    let depth = |keys: &Keys<'_>| {
        Ok::<_, crate::base::error::Error>(
            keys.get("depth").optional(|key| key.within(0.0..=DEEPEST / scale))?.unwrap_or(0.0)
                * scale,
        )
    };
    layers.survey = Survey {
        mechanism: mechanism(source)?.unwrap_or(default.mechanism),
        source_depth: depth(source)?,
        receiver_depth: depth(receivers)?,
        azimuth: receivers
            .get("azimuth")
            .optional(|key| key.within(-360.0..=360.0))?
            .unwrap_or(default.azimuth),
        direction: receivers
            .get("component")
            .optional(|key| key.choice(&Direction::NAMES))?
            .unwrap_or(default.direction),
        quantity: receivers
            .get("quantity")
            .optional(|key| key.choice(&Quantity::NAMES))?
            .unwrap_or(default.quantity),
    };
    Ok(())
}

fn mechanism(keys: &Keys<'_>) -> Result<Option<Mechanism>> {
    let given: Vec<&str> = MECHANISM_KEYS
        .iter()
        .filter_map(|kind| kind.iter().copied().find(|name| keys.get(name).is_present()))
        .collect();
    let strength = |name: &str| keys.get(name).within(-STRONGEST..=STRONGEST);
    let bounded =
        |key: &Key<'_>, values: &[f64]| match values.iter().all(|value| value.abs() <= STRONGEST) {
            true => Ok(()),
            false => Err(key.fault(format!(
                "no part may exceed {STRONGEST:e}; the units are N and N m, not dyne cm"
            ))),
        };
    Ok(Some(match given[..] {
        [] => return Ok(None),
        [first, second, ..] => {
            let message = format!(
                "{first} and {second} contradict each other; give one of force, strike/dip/rake/moment, moment_tensor and explosion"
            );
            return Err(keys.get(second).fault(message));
        }
        ["force"] => {
            let force = keys.get("force").numbers::<3>("[north, east, down] in N")?;
            bounded(&keys.get("force"), &force)?;
            Mechanism::Force(force)
        }
        ["moment_tensor"] => {
            let tensor = keys.get("moment_tensor").numbers("[nn, ee, dd, ne, nd, ed] in N m")?;
            bounded(&keys.get("moment_tensor"), &tensor)?;
            Mechanism::MomentTensor(tensor)
        }
        ["explosion"] => Mechanism::Explosion(strength("explosion")?),
        [_] => {
            let turn = |name: &str| keys.get(name).within(-360.0..=360.0);
            Mechanism::Fault {
                strike: turn("strike")?,
                dip: keys.get("dip").within(0.0..=90.0)?,
                rake: turn("rake")?,
                moment: strength("moment")?,
            }
        }
    }))
}
