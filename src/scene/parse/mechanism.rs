//! The keys of `[source]` that say what it does to the ground.

use super::document::MECHANISM_KEYS;
use super::keys::{Key, Keys};
use crate::base::error::Result;
use crate::data::mechanism::{Mechanism, moment_of};
use std::ops::RangeInclusive;

/// N or N m: well past the greatest earthquake, and well inside f32 once it has become motion.
const STRONGEST: f64 = 1e26;
const STRENGTHS: RangeInclusive<f64> = -STRONGEST..=STRONGEST;
/// Degrees: a turn each way, so that both 0 to 360 and −180 to 180 serve.
pub const ANGLES: RangeInclusive<f64> = -360.0..=360.0;
/// Degrees, from level to upright.
const DIPS: RangeInclusive<f64> = 0.0..=90.0;
/// From a crack in a laboratory's sample to just under [`STRONGEST`].
const MAGNITUDES: RangeInclusive<f64> = -12.0..=11.0;

/// The one mechanism whose keys are present, or else the event's, if there is an event.
/// Beside an event, a fault keeps its size, and a size alone keeps its pattern.
pub fn read(keys: &Keys<'_>, of_event: Option<Mechanism>) -> Result<Option<Mechanism>> {
    let first_given =
        |kind: &[&'static str]| kind.iter().copied().find(|name| keys.get(name).is_present());
    let given: Vec<&str> = MECHANISM_KEYS.into_iter().filter_map(first_given).collect();

    let mechanism = match given[..] {
        [] => return Ok(of_event),
        ["moment" | "magnitude"] if let Some(pattern) = of_event => {
            pattern.with_moment(moment(keys, None)?)
        }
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
            moment: moment(keys, of_event.map(Mechanism::scalar_moment))?,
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

/// A fault's, from either key that gives it, or else the default. N m.
fn moment(keys: &Keys<'_>, default: Option<f64>) -> Result<f64> {
    let moment = keys.get("moment");
    let magnitude = keys.get("magnitude");
    match (moment.is_present(), magnitude.is_present()) {
        (true, true) => Err(magnitude.fault("give either moment or magnitude, not both")),
        (true, false) => moment.within(STRENGTHS),
        (false, true) => magnitude.within(MAGNITUDES).map(moment_of),
        (false, false) => default.ok_or_else(|| {
            moment.fault("this key is missing; give the moment in N m, or else a magnitude")
        }),
    }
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
