//! `wavetrain masw`.

use super::args::{self, Numbers, Parsed, choice};
use super::columns::ColumnArgs;
use super::common::Common;
use super::json::Json;
use super::records::GeometryArgs;
use crate::base::digits::brief;
use crate::base::numeric::extent;
use crate::formats::output::check_ahead;
use crate::{
    DispersionImage, MaswOptions, Result, Subject, TableReader, Transform, WaveType, masw,
};
use serde_json::{Value, json};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(mut_arg("columns", |columns| columns.requires("model")))]
pub struct Args {
    /// Shot records, or folders of them; the images of all their shots are stacked
    #[arg(value_name = "RECORD", required = true)]
    records: Vec<PathBuf>,
    /// A file to write: .png .svg, .npy (the image), .csv or .dsp (the picks); may be repeated
    /// [default: the picks on standard output]
    #[arg(short, long, value_name = "FILE")]
    pub output: Vec<PathBuf>,
    /// How traces become an image; sasw uses two receivers
    #[arg(long, default_value = "phase-shift", value_parser = choice(&Transform::NAMES))]
    transform: Transform,
    /// Hz, as FIRST:LAST:COUNT or a comma list [default: where the record has energy]
    #[arg(long, value_name = "LIST")]
    frequencies: Option<Numbers>,
    /// The same as periods, s; the picks gain period_s, and the figure a period axis
    #[arg(long, value_name = "LIST", conflicts_with_all = ["frequencies", "band"])]
    #[arg(value_parser = args::periods)]
    periods: Option<Numbers>,
    /// The range of the default frequencies, Hz
    #[arg(long, value_name = "A:B", conflicts_with = "frequencies", value_parser = args::band)]
    band: Option<(f64, f64)>,
    /// As FIRST:LAST:COUNT or a comma list [default: round the ridges]
    #[arg(long, value_name = "LIST")]
    velocities: Option<Numbers>,
    /// The times to use, s [default: from the trigger on]
    #[arg(long, value_name = "A:B", allow_hyphen_values = true, value_parser = args::range)]
    window: Option<(f64, f64)>,
    /// The most modes to pick
    #[arg(long, value_name = "N|all", default_value = "1", value_parser = args::modes)]
    modes: usize,
    /// What the picks are [default: love for a T component, else rayleigh]
    #[arg(long, value_parser = choice(WaveType::OF_LAYERS))]
    wave: Option<WaveType>,
    /// Keep the picks between two curves: a table of frequency, least and greatest velocity
    #[arg(long, value_name = "FILE")]
    corridor: Option<PathBuf>,
    /// For sasw: the two traces, counted from 1
    #[arg(long, value_name = "I,J", value_parser = pair)]
    pair: Option<(usize, usize)>,
    /// Draw the modes of this model, or of this scene's medium, over the image
    #[arg(long, visible_alias = "overlay", value_name = "MODEL or SCENE")]
    model: Option<PathBuf>,
    #[command(flatten)]
    columns: ColumnArgs,
    #[command(flatten)]
    geometry: GeometryArgs,
}

/// Two trace numbers from 1, as indices from 0.
fn pair(text: &str) -> Parsed<(usize, usize)> {
    let index = |text: &str| text.trim().parse::<usize>().ok()?.checked_sub(1);
    let pair = text.split_once(',').and_then(|(first, second)| index(first).zip(index(second)));
    pair.ok_or("give two trace numbers, as in 1,6".into())
}

impl Args {
    fn frequencies(&self) -> Option<Vec<f64>> {
        let Some(Numbers(mut of_periods)) = self.periods.clone() else {
            return self.frequencies.clone().map(|Numbers(list)| list);
        };
        of_periods.sort_by(f64::total_cmp);
        Some(of_periods)
    }

    fn options(&self, common: &Common) -> MaswOptions {
        MaswOptions {
            transform: self.transform,
            frequencies: self.frequencies(),
            band: self.band,
            velocities: self.velocities.as_ref().map(|Numbers(list)| common.si_list(list)),
            window: self.window,
            modes: self.modes,
            corridor: None,
            wave: self.wave.unwrap_or_default(),
            love_if_transverse: self.wave.is_none(),
            pair: self.pair,
            backend: common.backend,
            adapter: common.adapter.clone(),
            progress: common.console.progress(),
        }
    }
}

pub fn run(args: Args, common: &Common) -> Result<()> {
    let record = args.geometry.open_as_shots(&args.records, common)?;
    let columns = args.columns.names();
    let load = |path: &PathBuf| Subject::load_with_columns(path, &[], common.units, columns);
    let subject = args.model.as_ref().map(load).transpose()?;
    let mut inputs = record.inputs.clone();
    inputs.extend(subject.iter().flat_map(|subject| subject.inputs.clone()));
    inputs.extend(args.corridor.clone());
    check_ahead(&args.output, DispersionImage::EXTENSIONS, &inputs)?;

    let read = |path: &PathBuf| TableReader::new(common.flag_units()).corridor(path);
    let corridor = args.corridor.as_ref().map(read).transpose()?;
    let (corridor, warnings) = corridor.map(|loaded| (loaded.value, loaded.warnings)).unzip();
    let mut image = masw(&[record.gather()?], &MaswOptions { corridor, ..args.options(common) })?;
    image.warnings.splice(..0, warnings.unwrap_or_default());
    image.units = common.flag_units();
    image.by_period = args.periods.is_some();
    if let Some(subject) = &subject {
        image.overlay(subject)?;
    }
    if !image.picks.is_empty() {
        let (low, high) = extent(image.picks.iter().map(|pick| pick.frequency));
        let [low, high] = [low, high].map(brief);
        let count = image.picks.len();
        common.console.note(format_args!("{}: {count} picks from {low} to {high} Hz", image.title));
    }

    let written = image.write(&args.output)?;
    let table = image.table();
    let json = || Json::with_rows(all_but_picks(&image), "picks", table.objects());
    common.console.finish(&image.warnings, written, json, || &table)
}

fn all_but_picks(image: &DispersionImage) -> Value {
    json!({
        "backend": image.backend.name(),
        "seconds": image.seconds,
        "wavelengths_m": <[f64; 2]>::from(image.wavelengths),
    })
}
