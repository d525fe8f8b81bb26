//! The `[medium]` table.

use super::context::Context;
use super::keys::{Key, Keys, whole};
use crate::base::digits::brief;
use crate::base::error::{Error, Result, refuse};
use crate::base::units::Units;
use crate::data::curve::HIGHEST_FREQUENCY;
use crate::data::curve::{CurvePoint, VelocityKind, WaveType};
use crate::data::layer::Layer;
use crate::data::model::{Model, check_radius};
use crate::medium::Medium;
use crate::medium::body::Body;
use crate::medium::borehole::Borehole;
use crate::medium::curve::FittedCurve;
use crate::medium::gaussian::Gaussian;
use crate::medium::interface::Interface;
use crate::medium::layers::Layers;
use toml_edit::Value;

/// The highest mode of a curve that can be chosen: far beyond any that is measured.
const HIGHEST_MODE: usize = 100_000;
/// The count of modes that means all of them.
const ALL_MODES: usize = usize::MAX;

/// One choice of `kind`.
#[derive(Clone, Copy)]
struct Kind {
    keys: &'static [&'static str],
    read: fn(&Keys<'_>, &mut Context) -> Result<Medium>,
}

const KINDS: [(&str, Kind); 6] = [
    (
        "gaussian",
        Kind { keys: &["kind", "c0", "c_inf", "omega_scale", "q", "radius"], read: gaussian },
    ),
    (
        "curve",
        Kind {
            keys: &[
                "kind",
                "file",
                "columns",
                "points",
                "q",
                "smoothing",
                "wave",
                "mode",
                "radius",
            ],
            read: curve,
        },
    ),
    (
        "layers",
        Kind {
            keys: &["kind", "file", "columns", "layers", "modes", "reference_frequency", "radius"],
            read: layers,
        },
    ),
    ("plate", Kind { keys: &["kind", "thickness", "solid", "q", "modes"], read: plate }),
    ("interface", Kind { keys: &["kind", "upper", "lower", "q"], read: interface }),
    ("borehole", Kind { keys: &["kind", "radius", "fluid", "formation", "q"], read: borehole }),
];

pub fn read(keys: &Keys<'_>, context: &mut Context) -> Result<Medium> {
    // An unknown key is reported before a missing kind, since it may be `kind` misspelt.
    let kind = keys.get("kind").choice(&KINDS);
    let known: Vec<&str> = KINDS.iter().flat_map(|(_, kind)| kind.keys).copied().collect();
    if let Err(unknown) = keys.allow(&known) {
        // A misspelt key is best matched among the chosen kind's own.
        if let Ok(kind) = kind {
            keys.allow(kind.keys)?;
        }
        return Err(unknown);
    }

    let kind = kind?;
    keys.allow_own("kind", kind.keys)?;
    (kind.read)(keys, context)
}

/// Notes the planet's radius, if it is given.
fn read_radius(keys: &Keys<'_>, context: &mut Context) -> Result<()> {
    let key = keys.get("radius");
    let radius = key.optional(Key::positive)?.map(|radius| radius * context.units.to_si());
    radius.map(check_radius).transpose().map_err(|error| key.locate(error))?;
    context.radius = radius;
    Ok(())
}

fn gaussian(keys: &Keys<'_>, context: &mut Context) -> Result<Medium> {
    read_radius(keys, context)?;
    Ok(Medium::Gaussian(Gaussian {
        c0: keys.get("c0").velocity(context.units)?,
        c_inf: keys.get("c_inf").velocity(context.units)?,
        omega_scale: keys.get("omega_scale").positive()?,
        inverse_q: keys.get("q").inverse_q()?,
    }))
}

/// Whether the data come from `file` and not from the key `inline`. Exactly one must be there.
fn is_from_file(keys: &Keys<'_>, inline: &str) -> Result<bool> {
    let file_key = keys.get("file");
    let inline_key = keys.get(inline);
    if file_key.is_present() && inline_key.is_present() {
        return Err(file_key.fault(format!("give either file or {inline}, not both")));
    }
    if !file_key.is_present() && !inline_key.is_present() {
        return Err(inline_key.fault(format!("give either file or {inline}")));
    }
    let columns_key = keys.get("columns");
    if columns_key.is_present() && !file_key.is_present() {
        return Err(columns_key.fault("this names the columns of a file, and there is none"));
    }
    Ok(file_key.is_present())
}

fn curve(keys: &Keys<'_>, context: &mut Context) -> Result<Medium> {
    read_radius(keys, context)?;
    let from_file = is_from_file(keys, "points")?;
    let key = keys.get(if from_file { "file" } else { "points" });
    let mut points = if from_file {
        context.read_table(keys, |reader, path| reader.curve(path))?
    } else {
        inline_points(&key, context.units)?
    };
    points.retain(|point| point.kind == VelocityKind::Phase);

    let Some(label) = choose_curve(keys, &points, context)? else {
        return Err(key.fault(
            "there are no phase velocities of this wave and mode; \
             group velocities alone do not fix the phase",
        ));
    };
    let chosen = points.iter().filter(|point| (point.wave, point.mode) == label);
    let points: Vec<(f64, f64)> = chosen.map(|point| (point.frequency, point.velocity)).collect();

    let smoothing = keys.get("smoothing").optional(|key| key.within(0.0..=1.0))?;
    let inverse_q = keys.get("q").inverse_q()?;
    let curve =
        FittedCurve::fit(&points, smoothing, inverse_q).map_err(|error| key.locate(error))?;
    Ok(Medium::Curve { curve, label, points })
}

fn inline_points(key: &Key<'_>, units: Units) -> Result<Vec<CurvePoint>> {
    let rows = key.rows("[frequency_hz, phase_velocity]", &[2])?;
    let mut points = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let locate = |error: Error| key.locate(error.at(row_name(index)));
        points.push(checked_point(row[0], row[1], units).map_err(locate)?);
    }
    Ok(points)
}

fn checked_point(frequency: f64, velocity: f64, units: Units) -> Result<CurvePoint> {
    if !(0.0..=HIGHEST_FREQUENCY).contains(&frequency) {
        refuse!("{} Hz is not from 0 to {HIGHEST_FREQUENCY:e}", brief(frequency));
    }
    Ok(CurvePoint::new(frequency, units.checked_velocity(velocity)?))
}

fn row_name(index: usize) -> String {
    format!("row {}", index + 1)
}

/// The first wave and mode among `points` that the keys `wave` and `mode` allow.
fn choose_curve(
    keys: &Keys<'_>,
    points: &[CurvePoint],
    context: &mut Context,
) -> Result<Option<(WaveType, usize)>> {
    let wanted_wave = keys.get("wave").optional(|key| key.choice(&WaveType::NAMES))?;
    let wanted_mode = keys.get("mode").optional(|key| key.count(0..=HIGHEST_MODE))?;
    let is_wanted = |&(wave, mode): &(WaveType, usize)| {
        wanted_wave.is_none_or(|wanted| wanted == wave)
            && wanted_mode.is_none_or(|wanted| wanted == mode)
    };
    let mut labels = points.iter().map(|point| (point.wave, point.mode));
    let Some((wave, mode)) = labels.clone().filter(is_wanted).min() else { return Ok(None) };

    let has_others = labels.any(|label| label != (wave, mode));
    if has_others && wanted_wave.is_none() && wanted_mode.is_none() {
        context.warnings.push(format!(
            "the file holds several curves, and {wave} mode {mode} is used; \
             medium.wave and medium.mode choose another"
        ));
    }
    Ok(Some((wave, mode)))
}

/// How many modes are summed.
fn modes(keys: &Keys<'_>) -> Result<usize> {
    let count = |value: &Value| match value.as_str() {
        Some(word) => word.eq_ignore_ascii_case("all").then_some(ALL_MODES),
        None => whole(value).filter(|&count| count > 0),
    };
    keys.get("modes")
        .or(ALL_MODES, |key| key.read("a number of modes from 1 up, or \"all\"", count))
}

/// The source and receivers are the defaults until [`super::survey`] has read them.
fn layers(keys: &Keys<'_>, context: &mut Context) -> Result<Medium> {
    read_radius(keys, context)?;
    let mut model = if is_from_file(keys, "layers")? {
        context.read_table(keys, |reader, path| reader.model(path))?
    } else {
        inline_model(&keys.get("layers"), context.units)?
    };

    if let Some(radius) = context.radius {
        model = model.on_planet(radius).map_err(|error| keys.get("radius").locate(error))?;
    }
    if let Some(frequency) = keys.get("reference_frequency").optional(Key::positive)? {
        model = model.with_reference_frequency(frequency)?;
    }
    Ok(Medium::Layers(Layers { modes: modes(keys)?, ..Layers::new(model) }))
}

fn inline_model(key: &Key<'_>, units: Units) -> Result<Model> {
    let form = "[thickness, vp, vs, density] or [thickness, vp, vs, density, qp, qs]";
    let rows = key.rows(form, &[4, 6])?;
    let layers = rows.iter().map(|row| Layer::from_row(row, units)).collect();
    Model::checked(layers, units, row_name).map_err(|error| key.locate(error))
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
    let material = material(key, units)?;
    if material.is_fluid() {
        return Err(key.fault("this must be a solid, with vs above 0"));
    }
    Ok(material)
}

/// Reads the keys that plates, interfaces and boreholes share.
fn guided(keys: &Keys<'_>, body: Body) -> Result<Medium> {
    Ok(Medium::Guided { body, modes: modes(keys)?, inverse_q: keys.get("q").inverse_q()? })
}

fn plate(keys: &Keys<'_>, context: &mut Context) -> Result<Medium> {
    let thickness = keys.get("thickness").positive()? * context.units.to_si();
    let solid = solid(&keys.get("solid"), context.units)?;
    guided(keys, Body::Plate(Layer { thickness, ..solid }))
}

fn interface(keys: &Keys<'_>, context: &mut Context) -> Result<Medium> {
    let upper = material(&keys.get("upper"), context.units)?;
    let lower = material(&keys.get("lower"), context.units)?;
    if upper.is_fluid() && lower.is_fluid() {
        let message = "no wave runs between two fluids; one side must be solid, with vs above 0";
        return Err(keys.get("lower").fault(message));
    }
    guided(keys, Body::Interface(Interface([upper, lower])))
}

fn borehole(keys: &Keys<'_>, context: &mut Context) -> Result<Medium> {
    let units = context.units;
    let fluid_key = keys.get("fluid");
    let [vp, density] = fluid_key.numbers("[vp, density]")?;
    let borehole = Borehole {
        radius: keys.get("radius").positive()? * units.to_si(),
        fluid: checked_material(&fluid_key, [vp, 0.0, density], units)?,
        formation: solid(&keys.get("formation"), units)?,
    };
    guided(keys, Body::Borehole(borehole))
}
