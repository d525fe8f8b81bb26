//! The jobs that save picks; and the view, as a scene and as the picture that `render` makes of it.

use super::figure::Look;
use super::worker::Desk;
use crate::base::digits::tidy;
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::base::units::Units;
use crate::data::curve::CurvePoint;
use crate::data::gather::Gather;
use crate::data::motion::Quantity;
use crate::data::source::Wavelet;
use crate::figure::colour::ColourMap;
use crate::figure::style::{Drawing, Normalize, Style};
use crate::formats::curve::write_curve;
use crate::formats::output::write_all;
use crate::scene::Scene;
use crate::scene::parse::layout::MOST_SAMPLES;
use crate::scene::render::Renderer;
use crate::viewer::rows::Wiggles;
use crate::viewer::values::name_of;
use crate::viewer::view::Framing;
use std::f64::consts::{PI, TAU};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use toml_edit::{InlineTable, Value};

/// The saved scene is sampled at this multiple of the least rate that its band needs,
const OVERSAMPLING: f64 = 1.5;
/// and has at least this many cells to a pixel of its figure, each way.
const CELLS_PER_PIXEL: usize = 2;

/// What the window showed when it was asked to save.
pub struct Snapshot {
    pub scene: Scene,
    pub framing: Framing,
    pub style: Style,
    /// If it showed a figure, and no section: how that was drawn, and of which record.
    pub figure: Option<(Look, Option<Arc<Gather>>)>,
}

pub struct PickedCurve {
    pub picks: Vec<CurvePoint>,
    pub units: Units,
}

/// Writes `picks-N.csv` in the working folder, under the first free N, and answers with its name.
pub fn serve_picks(
    PickedCurve { picks, units }: PickedCurve,
    desk: &Desk<PickedCurve, Result<String>>,
) {
    let mut names = (1..=u32::MAX).map(|number| format!("picks-{number}.csv"));
    let name = names.find(|name| !Path::new(name).exists()).unwrap_or_default();
    let saved = write_curve(&picks, &[&name], units);
    desk.post(saved.map(|_| format!("saved {} picks in {name}", picks.len())));
}

/// Answers with a line that names the files.
pub fn serve(snapshot: Snapshot, desk: &Desk<Snapshot, Result<String>>) {
    desk.post(snapshot.save());
}

impl Snapshot {
    /// Writes `view-N.toml` and `view-N.png` in the working folder, under the first free N.
    fn save(&self) -> Result<String> {
        let is_free = |&number: &u32| file_names(number).iter().all(|name| !name.exists());
        let [text, picture] = file_names((1..u32::MAX).find(is_free).unwrap_or(0));

        let scene = if self.figure.is_some() { self.scene.clone() } else { self.scene_of_view()? };
        write_all(std::slice::from_ref(&text), |_| {
            Ok(scene.document.to_portable_text()?.into_bytes())
        })?;
        if let Some((look, record)) = &self.figure {
            look.plot(&scene, record.as_deref(), &Progress::default())?.write(&[&picture])?;
        } else {
            // From the file, so that `render` gives the very same picture.
            Renderer::default().write(&Scene::load(&text)?, &[&picture])?;
        }
        Ok(format!("saved {} and {}", picture.display(), text.display()))
    }

    /// The scene, with the view as its receivers and time axis.
    fn scene_of_view(&self) -> Result<Scene> {
        let Self { scene, framing, style, .. } = self;
        let time = framing.view.time;
        let steps = self.time_steps();
        let mut changes: Vec<(&str, Value)> = vec![
            ("receivers.distances", self.distances()),
            ("time.start", tidy(time.from).into()),
            ("time.dt", tidy(time.length() / steps as f64).into()),
            ("time.samples", (steps as i64 + 1).into()),
            ("image.style", name_of(&Drawing::NAMES, framing.drawing)),
            ("image.normalize", name_of(&Normalize::NAMES, style.normalize)),
            ("image.colormap", name_of(&ColourMap::NAMES, style.colours)),
            ("image.gain", tidy(style.gain).into()),
        ];

        // The scene's own Nyquist frequency may have cut the band, which must stay as it is.
        let band = scene.source.band;
        if band.high < scene.source.wavelet.support().high {
            let hertz = [band.low, band.high].map(|omega| tidy(omega / TAU));
            changes.push(("source.band", hertz.into_iter().collect()));
        }

        // The picture is of the one component that the window shows.
        if let [first, _, ..] = scene.components() {
            changes.push(("receivers.component", first.name().into()));
        }
        // A bare column of values would take the new time.dt.
        if let Wavelet::Series(series) = &scene.source.wavelet {
            changes.push(("source.dt", series.dt().into()));
        }

        let mut document = scene.document.clone();
        for (key, value) in changes {
            document.set(key, Some(value))?;
        }
        // Keys for the quantity that the scene opened with would be refused in a file.
        let quantity = scene.section().quantity;
        if quantity.is_scalar() {
            document.set("receivers.component", None)?;
        }
        if quantity != Quantity::StrainRate {
            document.set("receivers.gauge_length", None)?;
        }
        Scene::from_document(document)
    }

    /// The sample intervals across the view.
    fn time_steps(&self) -> usize {
        let [width, _] = self.style.size;
        // Nyquist's limit is dt = π/ω.
        let duration = self.framing.view.time.length();
        let unaliased = OVERSAMPLING * duration * self.scene.source.band.high / PI;
        (unaliased as usize).max(CELLS_PER_PIXEL * width).min(MOST_SAMPLES - 1)
    }

    /// The distances of the wiggles in view, or else even ones that fill it.
    fn distances(&self) -> Value {
        let Self { scene, framing, style, .. } = self;
        let farthest =
            if scene.earth.orbits() > 1 { scene.earth.antipode() } else { f64::INFINITY };
        let in_units = |x: f64| tidy(x.clamp(-farthest, farthest) / scene.units.to_si());

        let mut wiggles = Wiggles::of(&scene.section(), framing).rows.distances;
        wiggles.retain(|&distance| framing.view.distance.contains(distance));
        if framing.drawing == Drawing::Wiggle && !wiggles.is_empty() {
            return wiggles.into_iter().rev().map(in_units).collect();
        }

        let [_, height] = style.size;
        let rows = framing.view.rows(CELLS_PER_PIXEL * height);
        let keys = [
            ("first", in_units(rows[rows.len() - 1]).into()),
            ("last", in_units(rows[0]).into()),
            ("count", Value::from(rows.len() as i64)),
        ];
        InlineTable::from_iter(keys).into()
    }
}

/// Of the scene and of the picture.
fn file_names(number: u32) -> [PathBuf; 2] {
    ["toml", "png"].map(|extension| format!("view-{number}.{extension}").into())
}
