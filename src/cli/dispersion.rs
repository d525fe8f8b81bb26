//! `wavetrain dispersion`.

use super::args::{self, DEFAULT_SCENE, Numbers};
use super::common::Common;
use super::json::Json;
use super::modes::ModeArgs;
use super::wording::with_flags;
use crate::formats::output::check_ahead;
use crate::{Dispersion, Result, dispersion};
use serde_json::json;
use std::path::PathBuf;
use std::time::Instant;

#[derive(clap::Args)]
pub struct Args {
    /// A scene, a built-in scene's name, or a layered model's file
    #[arg(value_name = "SCENE or MODEL", default_value = DEFAULT_SCENE)]
    subject: PathBuf,
    /// Hz, as FIRST:LAST:COUNT or a comma list [default: the source's band, or one that suits the
    /// model]
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    frequencies: Option<Numbers>,
    /// The same as periods, s; the table gains period_s, and the figure a period axis
    #[arg(long, value_name = "LIST", allow_hyphen_values = true, conflicts_with = "frequencies")]
    #[arg(value_parser = args::periods)]
    periods: Option<Numbers>,
    #[command(flatten)]
    modes: ModeArgs,
    /// A file to write: .csv .png .svg, or .dsp for SURF96; may be repeated [default: the table on
    /// standard output]
    #[arg(short, long, value_name = "FILE")]
    pub output: Vec<PathBuf>,
}

pub fn run(args: Args, common: &Common) -> Result<()> {
    let started = Instant::now();
    let (subject, search) = args.modes.load(&args.subject, common)?;
    check_ahead(&args.output, Dispersion::EXTENSIONS, &subject.inputs)?;
    let mut curves = match args.frequencies.as_ref().or(args.periods.as_ref()) {
        Some(Numbers(frequencies)) => dispersion(&subject, frequencies, search)?,
        None => subject.curves(search)?,
    };
    curves.by_period = args.periods.is_some();
    let seconds = started.elapsed().as_secs_f64();
    if let Some(remark) = curves.remark() {
        common.console.note(with_flags(&remark));
    }

    let written = curves.write(&args.output)?;
    let table = curves.table();
    let object = json!({ "modes": [], "seconds": seconds });
    let json = || Json::with_rows(object, "modes", table.objects());
    common.console.finish(&curves.warnings, written, json, || &table)
}
