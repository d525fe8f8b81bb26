//! The `[medium]` table.

use super::context::Context;
use super::keys::{Key, Keys};
use crate::base::digits::brief;
use crate::base::error::Result;
use crate::base::units::Units;
use crate::data::curve::{CurvePoint, VelocityKind, WaveType};
use crate::data::layer::Layer;
use crate::data::model::Model;
use crate::medium::Medium;
use crate::medium::body::Body;
use crate::medium::borehole::Borehole;
use crate::medium::curve::FittedCurve;
use crate::medium::gaussian::Gaussian;
use crate::medium::interface::Interface;
use crate::medium::layers::Layers;

type Reader = fn(&Keys<'_>, &mut Context) -> Result<Medium>;

/// Each kind, with its keys and its reader.
const KINDS: [(&str, (&[&str], Reader)); 6] = [
    ("gaussian", (&["kind", "c0", "c_inf", "omega_scale", "q"], gaussian)),
    ("curve", (&["kind", "file", "points", "q", "smoothing", "wave", "mode"], curve)),
    ("layers", (&["kind", "file", "layers", "modes", "reference_frequency"], layers)),
    ("plate", (&["kind", "thickness", "solid", "q", "modes"], plate)),
    ("interface", (&["kind", "upper", "lower", "q"], interface)),
    ("borehole", (&["kind", "radius", "fluid", "formation", "q"], borehole)),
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
    let curve = FittedCurve::fit(&own, smoothing, keys.get("q").inverse_q()?)
        .map_err(|error| key.locate(error))?;
    Ok(Medium::Curve { curve, label, points: own })
}

fn modes(key: &Key<'_>) -> Result<usize> {
    let read = |value: &toml_edit::Value| match value.as_str() {
        Some(word) => word.eq_ignore_ascii_case("all").then_some(usize::MAX),
        None => super::keys::whole(value).filter(|&count| count > 0),
    };
    Ok(key
        .optional(|key| key.read("a number of modes from 1 up, or \"all\"", read))?
        .unwrap_or(usize::MAX))
}

/// The source and receivers are the defaults until [`super::survey`] has read them.
fn layers(keys: &Keys<'_>, context: &mut Context) -> Result<Medium> {
    let model = if is_from_file(keys, "layers")? {
        let key = keys.get("file");
        context.inputs.push(key.path()?);
        crate::formats::model::read_model(key.path()?, context.units)
            .map_err(|error| key.locate(error))?
    } else {
        let key = keys.get("layers");
        let rows = key.rows(
            "[thickness, vp, vs, density] or [thickness, vp, vs, density, qp, qs]",
            &[4, 6],
        )?;
        let layers = rows.iter().map(|row| Layer::from_row(row, context.units)).collect();
        Model::checked(layers, context.units, |row| format!("row {}", row + 1))
            .map_err(|error| key.locate(error))?
    };
    let reference = keys
        .get("reference_frequency")
        .optional(Key::positive)?
        .map(|hertz| std::f64::consts::TAU * hertz);
    Ok(Medium::Layers(Layers {
        modes: modes(&keys.get("modes"))?,
        reference,
        ..Layers::new(model)
    }))
}

fn checked_material(key: &Key<'_>, [vp, vs, density]: [f64; 3], units: Units) -> Result<Layer> {
    let layer = Layer::from_row(&[0.0, vp, vs, density], units);
    layer.check_material(units).map_err(|error| key.locate(error))?;
    Ok(layer)
}

fn material(key: &Key<'_>, units: Units) -> Result<Layer> {
    checked_material(key, key.numbers("[vp, vs, density]")?, units)
}

fn solid(key: &Key<'_>, units: Units) -> Result<Layer> {
    Some(material(key, units)?)
        .filter(|layer| !layer.is_fluid())
        .ok_or_else(|| key.fault("this must be a solid, with vs above 0"))
}

fn guided(keys: &Keys<'_>, body: Body) -> Result<Medium> {
    Ok(Medium::Guided {
        body,
        modes: modes(&keys.get("modes"))?,
        inverse_q: keys.get("q").inverse_q()?,
    })
}

fn plate(keys: &Keys<'_>, context: &mut Context) -> Result<Medium> {
    let thickness = keys.get("thickness").positive()? * context.units.to_si();
    guided(keys, Body::Plate(Layer { thickness, ..solid(&keys.get("solid"), context.units)? }))
}

fn interface(keys: &Keys<'_>, context: &mut Context) -> Result<Medium> {
    let sides = [
        material(&keys.get("upper"), context.units)?,
        material(&keys.get("lower"), context.units)?,
    ];
    if sides.iter().all(Layer::is_fluid) {
        return Err(keys
            .get("lower")
            .fault("no wave runs between two fluids; one side must be solid, with vs above 0"));
    }
    guided(keys, Body::Interface(Interface(sides)))
}

fn borehole(keys: &Keys<'_>, context: &mut Context) -> Result<Medium> {
    let (key, units) = (keys.get("fluid"), context.units);
    let [vp, density] = key.numbers("[vp, density]")?;
    let (radius, fluid) = (
        keys.get("radius").positive()? * units.to_si(),
        checked_material(&key, [vp, 0.0, density], units)?,
    );
    guided(
        keys,
        Body::Borehole(Borehole {
            radius,
            fluid,
            formation: solid(&keys.get("formation"), units)?,
        }),
    )
}
