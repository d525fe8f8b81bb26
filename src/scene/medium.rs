//! The `[medium]` table.

use super::Context;
use super::keys::{Key, Keys};
use crate::curve::{CurvePoint, VelocityKind, WaveType};
use crate::error::{Result, brief};
use crate::medium::{Medium, curve::Curve, gaussian::Gaussian};
use crate::units::Units;

type Reader = fn(&Keys<'_>, &mut Context) -> Result<Medium>;

/// Each kind, with its keys and its reader.
const KINDS: [(&str, (&[&str], Reader)); 2] = [
    ("gaussian", (&["kind", "c0", "c_inf", "omega_scale", "q"], gaussian)),
    ("curve", (&["kind", "file", "points", "q", "smoothing", "wave", "mode"], curve)),
];

pub fn read(keys: &Keys<'_>, context: &mut Context) -> Result<Medium> {
    let kind = keys.get("kind").choice(&KINDS);
    let all: Vec<&str> = KINDS.iter().flat_map(|kind| kind.1.0).copied().collect();
    // A misspelt key is best matched among the chosen kind's own.
    keys.allow(&all).map_err(|error| {
        kind.as_ref().ok().and_then(|kind| keys.allow(kind.0).err()).unwrap_or(error)
    })?;
    let (own, reader) = kind?;
    keys.allow_own("kind", own)?;
    reader(keys, context)
}

pub fn velocity(key: &Key<'_>, units: Units) -> Result<f64> {
    units.checked_velocity(key.number()?).map_err(|error| key.locate(error))
}

fn gaussian(keys: &Keys<'_>, context: &mut Context) -> Result<Medium> {
    Ok(Medium::Gaussian(Gaussian {
        c0: velocity(&keys.get("c0"), context.units)?,
        c_inf: velocity(&keys.get("c_inf"), context.units)?,
        omega_scale: keys.get("omega_scale").positive()?,
        inverse_q: keys.get("q").inverse_q()?,
    }))
}

/// Whether the data come from `file` and not from the key `inline`. Exactly one must be there.
fn is_from_file(keys: &Keys<'_>, inline: &str) -> Result<bool> {
    match [keys.get("file").is_present(), keys.get(inline).is_present()] {
        [true, true] => {
            Err(keys.get("file").fault(format!("give either file or {inline}, not both")))
        }
        [false, false] => Err(keys.get(inline).fault(format!("give either file or {inline}"))),
        [from_file, _] => Ok(from_file),
    }
}

fn curve(keys: &Keys<'_>, context: &mut Context) -> Result<Medium> {
    let from_file = is_from_file(keys, "points")?;
    let key = keys.get(if from_file { "file" } else { "points" });
    let points = if from_file {
        context.inputs.push(key.path()?);
        crate::formats::curve::read_curve(key.path()?, context.units)
            .map_err(|error| key.locate(error))?
    } else {
        let point = |(index, row): (usize, &Vec<f64>)| {
            let fault =
                |error: crate::Error| key.locate(error.at(format_args!("row {}", index + 1)));
            if !(0.0..=1e10).contains(&row[0]) {
                return Err(fault(crate::Error::input(format!(
                    "{} Hz is not from 0 to 1e10",
                    brief(row[0])
                ))));
            }
            Ok(CurvePoint::new(row[0], context.units.checked_velocity(row[1]).map_err(fault)?))
        };
        key.rows("[frequency_hz, phase_velocity]", &[2])?
            .iter()
            .enumerate()
            .map(point)
            .collect::<Result<_>>()?
    };

    let wave = keys.get("wave").optional(|key| key.choice(&WaveType::NAMES))?;
    let mode = keys.get("mode").optional(|key| key.count(0..=100_000))?;
    let phase = points.iter().filter(|point| point.kind == VelocityKind::Phase);
    let wanted = phase.clone().filter(|point| {
        wave.is_none_or(|w| w == point.wave) && mode.is_none_or(|m| m == point.mode)
    });
    let Some(label) = wanted.map(|point| (point.wave, point.mode)).min() else {
        return Err(key.fault("there are no phase velocities of this wave and mode; group velocities alone do not fix the phase"));
    };
    let own = phase.clone().filter(|point| (point.wave, point.mode) == label);
    let own: Vec<_> = own.map(|point| (point.frequency, point.velocity)).collect();
    if own.len() < phase.count() && wave.is_none() && mode.is_none() {
        let (wave, mode) = label;
        context.warnings.push(format!("the file holds several curves, and {wave} mode {mode} is used; medium.wave and medium.mode choose another"));
    }
    let smoothing = keys.get("smoothing").optional(|key| key.within(0.0..=1.0))?;
    let curve = Curve::fit(&own, smoothing, keys.get("q").inverse_q()?)
        .map_err(|error| key.locate(error))?;
    Ok(Medium::Curve { curve, label, points: own })
}
