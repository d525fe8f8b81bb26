//! `wavetrain plot`.

use super::args::{self, Overrides, Parsed, choice};
use super::common::Common;
use super::console::to_stdout;
use super::fits;
use super::json::Json;
use super::pipes::use_standard_output;
use super::records::GeometryArgs;
use crate::formats::output::check_ahead;
use crate::{
    ColourMap, Drawing, Figure, GainControl, Normalize, PlotOptions, Result, Scene, Style,
    plot_record,
};
use serde_json::json;
use std::path::PathBuf;

#[derive(Clone, Copy, PartialEq)]
enum Scaling {
    Trace,
    Global,
    Agc,
}

impl Scaling {
    const NAMES: [(&str, Self); 3] =
        [("trace", Self::Trace), ("global", Self::Global), ("agc", Self::Agc)];
}

#[derive(clap::Args)]
pub struct Args {
    /// SEG-Y, SU, SEG-2, SAC, miniSEED, .npy or text files, or folders of them
    #[arg(value_name = "RECORD", required = true)]
    records: Vec<PathBuf>,
    /// A file to write: .png .svg; may be repeated
    #[arg(short, long, value_name = "FILE", default_value = "record.png")]
    pub output: Vec<PathBuf>,
    /// Pass this band with zero phase, Hz
    #[arg(long, value_name = "A:B", value_parser = args::band)]
    band: Option<(f64, f64)>,
    /// Show only these (reduced) times, s
    #[arg(long, value_name = "A:B", allow_hyphen_values = true, value_parser = args::range)]
    window: Option<(f64, f64)>,
    /// Plot time less distance over this velocity
    #[arg(long, value_name = "V", value_parser = args::positive)]
    reduction_velocity: Option<f64>,
    /// Scale each trace, the whole section, or a sliding window
    #[arg(long, default_value = "trace", value_parser = choice(&Scaling::NAMES))]
    normalize: Scaling,
    /// The window of automatic gain control, s; implies --normalize agc [default: a tenth of the
    /// trace]
    #[arg(long, value_name = "SECONDS", value_parser = args::positive)]
    agc: Option<f64>,
    /// [default: wiggles for up to 60 traces; with --overlay on an earthquake, a row a station]
    #[arg(long, value_parser = choice(&Drawing::NAMES))]
    style: Option<Drawing>,
    /// The factor on amplitudes after normalizing
    #[arg(long, default_value_t = 1.0, value_parser = args::positive)]
    gain: f64,
    /// For density
    #[arg(long, default_value = "seismic", value_parser = choice(&ColourMap::NAMES))]
    colormap: ColourMap,
    /// Pixels
    #[arg(long, value_name = "WIDTHxHEIGHT", default_value = "1600x1000", value_parser = size)]
    size: [usize; 2],
    /// Draw this scene's synthetic over each trace, filtered alike, and measure the fit
    #[arg(long, value_name = "SCENE")]
    overlay: Option<PathBuf>,
    /// Let each trace's synthetic move this far in time, either way, to fit best, s [default: 0]
    #[arg(long, value_name = "SECONDS", requires = "overlay", allow_hyphen_values = true)]
    #[arg(value_parser = args::not_negative)]
    max_shift: Option<f64>,
    /// Draw the record and the synthetic on one scale; implies --normalize global
    #[arg(long, requires = "overlay", conflicts_with = "agc")]
    common_scale: bool,
    #[command(flatten)]
    overrides: Overrides,
    #[command(flatten)]
    geometry: GeometryArgs,
}

fn size(text: &str) -> Parsed<[usize; 2]> {
    let side = |text: &str| text.parse().ok().filter(|side| Style::SIDES.contains(side));
    let sides = text.split_once('x').and_then(|(width, height)| side(width).zip(side(height)));
    let (least, most) = Style::SIDES.into_inner();
    sides.map(Into::into).ok_or(format!("give WIDTHxHEIGHT, each from {least} to {most}"))
}

impl Args {
    /// A warning if flags in metres stand beside a scene in kilometres.
    fn units_warning(&self, options: &PlotOptions, common: &Common) -> Option<String> {
        let has_lengths = self.geometry.has_lengths() || self.reduction_velocity.is_some();
        let scene_units = options.overlay.as_ref()?.units;
        (has_lengths && common.units.is_none() && scene_units != common.flag_units()).then(|| {
            "the scene is in km, but the flags' offsets and velocities are taken in metres; \
             --units km or --units m says which is meant"
                .into()
        })
    }

    fn options(&self, common: &Common) -> Result<PlotOptions> {
        let (normalize, default_control) = match self.normalize {
            Scaling::Trace => (Normalize::Trace, None),
            Scaling::Global => (Normalize::Global, None),
            Scaling::Agc => (Normalize::Trace, Some(GainControl::Auto)),
        };
        let load = |path: &PathBuf| Scene::load_with(path, &self.overrides.changes());
        Ok(PlotOptions {
            style: Style {
                drawing: self.style,
                size: self.size,
                normalize,
                gain: self.gain,
                colours: self.colormap,
            },
            band: self.band,
            gain_control: self.agc.map(GainControl::Window).or(default_control),
            reduction_velocity: self.reduction_velocity.map(|velocity| common.si(velocity)),
            window: self.window,
            overlay: self.overlay.as_ref().map(load).transpose()?,
            max_shift: self.max_shift.unwrap_or(0.0),
            common_scale: self.common_scale,
            renderer: common.renderer(),
        })
    }
}

pub fn run(args: Args, common: &Common) -> Result<()> {
    let options = args.options(common)?;
    // It comes at once, since it may explain an error.
    common.console.warn(args.units_warning(&options, common).as_slice());
    let record = args.geometry.open(&args.records, common)?;
    let mut inputs = record.inputs.clone();
    inputs.extend(options.overlay.iter().flat_map(|scene| scene.inputs.clone()));
    check_ahead(&args.output, Figure::EXTENSIONS, &inputs)?;

    let figure = plot_record(&record, &options)?;
    let written = figure.write(&args.output)?;
    let Some(scene) = &options.overlay else {
        let json = || json!({ "traces": record.trace_count() });
        return common.console.finish(figure.warnings(), written, json, String::new);
    };

    let json = || {
        let object = json!({ "traces": record.trace_count() });
        Json::with_rows(object, "fits", figure.fits().iter().map(fits::fields))
    };
    common.console.finish(figure.warnings(), written, json, String::new)?;
    if common.console.json {
        return Ok(());
    }
    let table = fits::table(figure.fits(), common.units.unwrap_or(scene.units));
    if use_standard_output(&args.output) {
        common.console.note(table.trim_end());
        return Ok(());
    }
    to_stdout(&table)
}
