//! `wavetrain dispersion`.

use super::Common;
use super::args::Numbers;
use super::subject::{ModeArgs, Subject};
use crate::base::error::{Result, refuse};
use crate::base::numeric::{extent, geomspace, linspace};
use crate::data::mode::Mode;
use crate::data::motion::Component;
use crate::figure::results::curves::{self, Diagnostics};
use crate::formats::columns::{Cell, Columns};
use crate::formats::output::{self, FIGURES};
use crate::medium::Medium;
use std::f64::consts::TAU;
use std::path::PathBuf;

const DEFAULT_FREQUENCIES: usize = 400;

#[derive(clap::Args)]
pub struct Args {
    /// A scene, a built-in scene's name, or a layered model's file
    #[arg(value_name = "SCENE or MODEL", default_value = crate::scene::DEFAULT_SCENE)]
    subject: PathBuf,
    /// Hz, as FIRST:LAST:COUNT or a comma list [default: the source's band, or one that suits the model]
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    frequencies: Option<Numbers>,
    #[command(flatten)]
    modes: ModeArgs,
    /// A file to write: .csv .png .svg, or .dsp for SURF96; may be repeated [default: the table on standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
}

fn default_frequencies(subject: &Subject) -> Vec<f64> {
    let spaced: Vec<f64> = match (&subject.medium, &subject.scene) {
        (Medium::Layers(layers), None) => {
            // From waves that hardly feel the layers to those that have a few modes in them.
            let delay: f64 =
                layers.model.layers().iter().map(|layer| layer.thickness / layer.slowest()).sum();
            let resonance = if delay > 0.0 { 0.25 / delay } else { 5.0 };
            geomspace(0.1 * resonance, 15.0 * resonance, DEFAULT_FREQUENCIES).collect()
        }
        (medium, scene) => {
            let band = scene.iter().map(|scene| scene.source.band);
            let own = medium
                .prescribed()
                .map(|branch| branch.band())
                .filter(|band| band.high.is_finite());
            let (low, high) = extent(
                own.into_iter()
                    .chain(band)
                    .take(1)
                    .flat_map(|band| [band.low / TAU, band.high / TAU]),
            );
            linspace(
                if low > 0.0 { low } else { high / DEFAULT_FREQUENCIES as f64 },
                high,
                DEFAULT_FREQUENCIES,
            )
            .collect()
        }
    };
    spaced.into_iter().map(crate::base::digits::tidy).collect()
}

fn table(subject: &Subject, modes: &[Mode]) -> Columns {
    let (length, scale, all) = (subject.units.length(), subject.units.to_si(), modes.iter());
    let branch = subject.medium.prescribed();
    let curvature = |mode: &Mode| {
        branch.as_ref().map(|branch| branch.wavenumber(TAU * mode.frequency).curvature * scale)
    };
    Columns::default()
        .with("wave", all.clone().map(|mode| Cell::Text(mode.wave.to_string())))
        .with("mode", all.clone().map(|mode| Cell::Count(mode.number)))
        .with("frequency_hz", all.clone().map(|mode| mode.frequency))
        .with(
            format!("phase_velocity_{length}_s"),
            all.clone().map(|mode| mode.phase_velocity / scale),
        )
        .with(
            format!("group_velocity_{length}_s"),
            all.clone().map(|mode| mode.group_velocity / scale),
        )
        .with(
            format!("wavenumber_rad_{length}"),
            all.clone().map(|mode| TAU * mode.frequency / mode.phase_velocity * scale),
        )
        .with_any(format!("d2k_dw2_s2_{length}"), all.clone().map(curvature))
        .with_any("q", all.clone().map(|mode| Some(mode.q)))
        .with_any("cutoff_hz", all.clone().map(|mode| branch.is_none().then_some(mode.cutoff)))
        .with_any("ellipticity", all.clone().map(|mode| mode.ellipticity))
        .with_any(
            format!("skin_depth_{length}"),
            all.map(|mode| mode.skin_depth.map(|depth| depth / scale)),
        )
}

fn figure(subject: &Subject, modes: &[Mode]) -> Result<crate::figure::canvas::Canvas> {
    let (title, units) = (subject.title.as_str(), subject.units);
    let Some(mut scene) = subject.scene.clone() else {
        let model = subject.medium.layers().map(|layers| &layers.model);
        return Ok(curves::of_model(title, units, modes, model));
    };
    if let Medium::Layers(layers) = &mut scene.medium {
        layers.modes = subject.search.modes;
        if layers.is_love() != (subject.search.wave == crate::WaveType::Love) {
            layers.survey.component = if layers.is_love() { Component::Z } else { Component::T };
        }
    }
    let (nearest, farthest) = extent(scene.geometry.distances.extremes());
    let points = if let Medium::Curve { points, .. } = &scene.medium { &points[..] } else { &[] };
    let branches = scene.medium.branches(scene.demand(&scene.geometry))?;
    let distance =
        Some(farthest.max(-nearest)).filter(|&distance| distance > 0.0).unwrap_or(units.to_si());
    let diagnostics = Diagnostics { branches: &branches, source: &scene.source, distance, points };
    Ok(curves::of_scene(title, units, modes, &diagnostics, scene.style.size))
}

pub fn run(args: Args, common: &Common) -> Result<()> {
    let started = std::time::Instant::now();
    let subject = args.modes.load(&args.subject, common)?;
    output::check(&args.output, &[&["csv", "dsp"], FIGURES], &subject.inputs)?;
    let frequencies = args.frequencies.map_or_else(|| default_frequencies(&subject), |list| list.0);
    if frequencies.iter().any(|&frequency| frequency < 0.0) {
        refuse!("--frequencies cannot be negative");
    }
    let modes = subject.medium.modes(&frequencies, subject.search)?;
    let seconds = started.elapsed().as_secs_f64();
    let warnings: Vec<String> =
        subject.medium.gaps(&frequencies, &modes, subject.search.wave).into_iter().collect();
    let table = table(&subject, &modes);
    let figure = std::cell::LazyCell::new(|| figure(&subject, &modes));
    let files = output::write_all(&args.output, |path| match output::extension(path).as_str() {
        "csv" => Ok(table.to_csv().into_bytes()),
        "dsp" => crate::formats::curve::write_surf96(modes.iter().flat_map(Mode::curve_points))
            .map(String::into_bytes),
        _ => output::encode_figure(figure.as_ref().map_err(Clone::clone)?, path),
    })?;
    common.console.finish(
        &warnings,
        &files,
        || serde_json::json!({ "modes": table.to_json(), "seconds": seconds }),
        || table.to_csv(),
    )
}
