//! Saves the view as a scene, and as the picture that `render` makes of that scene.

use super::engine::{Framing, wiggle_rows};
use crate::base::digits::tidy;
use crate::base::error::Result;
use crate::figure::colour::ColourMap;
use crate::figure::style::{Drawing, Normalize, Style};
use crate::scene::Scene;
use crate::scene::parse::layout::MOST_SAMPLES;
use crate::scene::render::Renderer;
use std::f64::consts::{PI, TAU};
use std::path::PathBuf;
use toml_edit::{InlineTable, Value};

fn name_of<T: PartialEq>(choices: &[(&'static str, T)], choice: T) -> Value {
    choices.iter().find(|each| each.1 == choice).map_or("", |each| each.0).into()
}

/// The scene, with the view as its receivers and time axis.
fn scene_of_view(scene: &Scene, framing: &Framing, style: &Style) -> Result<Scene> {
    let (view, band, scale) = (framing.view, scene.source.band, scene.units.to_si());
    let antipode = if scene.earth.orbits() > 1 {
        PI * crate::base::units::EARTH_RADIUS
    } else {
        f64::INFINITY
    };
    let in_units = |distance: f64| tidy(distance.clamp(-antipode, antipode) / scale);
    let mut traces = wiggle_rows(&scene.section(), framing).0.distances;
    traces.retain(|&distance| (0.0..=1.0).contains(&view.distance.fraction(distance)));
    let distances: Value = if framing.drawing == Drawing::Wiggle && !traces.is_empty() {
        traces.into_iter().rev().map(in_units).collect()
    } else {
        let rows = view.rows(2 * style.size[1]);
        let keys = [
            ("first", in_units(rows[rows.len() - 1]).into()),
            ("last", in_units(rows[0]).into()),
            ("count", Value::from(rows.len() as i64)),
        ];
        keys.into_iter().collect::<InlineTable>().into()
    };
    let steps = ((1.5 * view.time.length() * band.high / PI) as usize)
        .max(2 * style.size[0])
        .min(MOST_SAMPLES - 1);
    let mut changes: Vec<(&str, Value)> = vec![
        ("receivers.distances", distances),
        ("time.start", tidy(view.time.from).into()),
        ("time.dt", tidy(view.time.length() / steps as f64).into()),
        ("time.samples", (steps as i64 + 1).into()),
        ("image.style", name_of(&Drawing::NAMES, framing.drawing)),
        ("image.normalize", name_of(&Normalize::NAMES, style.normalize)),
        ("image.colormap", name_of(&ColourMap::NAMES, style.colours)),
        ("image.gain", tidy(style.gain).into()),
    ];
    // The old Nyquist frequency may have cut the band.
    if band.high < scene.source.wavelet.support().high {
        changes.push((
            "source.band",
            [band.low, band.high].into_iter().map(|omega| tidy(omega / TAU)).collect(),
        ));
    }
    let mut document = scene.document.clone();
    changes.into_iter().try_for_each(|(key, value)| document.set(key, Some(value)))?;
    Scene::from_document(document)
}

/// Writes `view-N.toml` and `view-N.png` in the working folder, under the first free N.
pub fn save(scene: &Scene, framing: &Framing, style: &Style) -> Result<String> {
    let names = |number: u32| {
        ["toml", "png"].map(|extension| PathBuf::from(format!("view-{number}.{extension}")))
    };
    let [text, picture] = names(
        (1..u32::MAX).find(|&number| names(number).iter().all(|name| !name.exists())).unwrap_or(0),
    );
    let scene = scene_of_view(scene, framing, style)?;
    crate::formats::output::write_all(std::slice::from_ref(&text), |_| {
        Ok(scene.document.to_portable_text()?.into_bytes())
    })?;
    Renderer::default().write(&Scene::load(&text)?, &[&picture])?;
    Ok(format!("saved {} and {}", picture.display(), text.display()))
}
