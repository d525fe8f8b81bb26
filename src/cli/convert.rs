//! `wavetrain convert`.

use super::common::Common;
use super::records::GeometryArgs;
use crate::base::error::refuse;
use crate::formats::output::{check, extension};
use crate::{Result, read_curve, read_model, write_curve};
use serde_json::json;
use std::path::PathBuf;

/// Extensions that only a model, or only a curve, is written under.
const MODELS: &[&str] = &["mod", "model"];
const CURVES: &[&str] = &["dsp"];

#[derive(clap::Args)]
pub struct Args {
    /// Records, or folders of them, to join in this order; or one model or curve
    #[arg(value_name = "RECORD", required = true)]
    records: Vec<PathBuf>,
    /// A file to write: .npy .csv .sgy .su .mseed .sac; for a model .mod (model96) or .model
    /// (Geopsy); for a curve .dsp (SURF96)
    #[arg(short, long, value_name = "FILE", required = true)]
    pub output: Vec<PathBuf>,
    /// Multiply the samples by their headers' gains
    #[arg(long)]
    calibrate: bool,
    #[command(flatten)]
    geometry: GeometryArgs,
}

impl Args {
    fn writes_any(&self, extensions: &[&str]) -> bool {
        self.output.iter().any(|path| extensions.contains(&extension(path).as_str()))
    }
}

pub fn run(args: Args, common: &Common) -> Result<()> {
    if args.writes_any(MODELS) || args.writes_any(CURVES) {
        return convert_table(&args, common);
    }
    let mut record = args.geometry.open(&args.records, common)?;
    if args.calibrate {
        record = record.calibrate();
    }
    let written = record.write(&args.output)?;
    common.console.finish(&[], written, || json!({ "traces": record.trace_count() }), String::new)
}

fn convert_table(args: &Args, common: &Common) -> Result<()> {
    let [input] = &args.records[..] else {
        refuse!("models and curves are converted one at a time");
    };
    let units = common.flag_units();
    let written = if args.writes_any(MODELS) {
        check(&args.output, &[MODELS], &args.records)?;
        read_model(input, units)?.write(&args.output, units)?
    } else {
        check(&args.output, &[CURVES], &args.records)?;
        write_curve(&read_curve(input, units)?, &args.output, units)?
    };
    common.console.finish(&[], written, || json!({}), String::new)
}
