//! `wavetrain convert`.

use super::columns::ColumnArgs;
use super::common::Common;
use super::records::GeometryArgs;
use crate::base::error::refuse;
use crate::formats::output::{check, extension};
use crate::{Loaded, Result, Tabulated, write_curve};
use serde_json::json;
use std::convert::identity;
use std::path::PathBuf;

/// Extensions that only a model, or only a curve, is written under.
const MODELS: &[&str] = &["mod", "model"];
const CURVES: &[&str] = &["dsp"];
/// The one that models, curves and records share.
const TABLES: &[&str] = &["csv"];

#[derive(clap::Args)]
pub struct Args {
    /// Records, or folders of them, to join in this order; or one model or curve
    #[arg(value_name = "RECORD", required = true)]
    records: Vec<PathBuf>,
    /// A file to write: .npy .csv .sgy .su .mseed .sac; for a model .csv, .mod (model96) or
    /// .model (Geopsy); for a curve .csv or .dsp (SURF96)
    #[arg(short, long, value_name = "FILE", required = true)]
    pub output: Vec<PathBuf>,
    /// Multiply the samples by their headers' gains
    #[arg(long)]
    calibrate: bool,
    #[command(flatten)]
    columns: ColumnArgs,
    #[command(flatten)]
    geometry: GeometryArgs,
}

impl Args {
    fn writes(&self, extensions: &[&str]) -> impl Iterator<Item = bool> {
        self.output.iter().map(|path| extensions.contains(&extension(path).as_str()))
    }

    /// The model or the curve, where the outputs or the input's content show it to be one.
    fn read_table(&self, common: &Common) -> Result<Option<Loaded<Tabulated>>> {
        let reader = self.columns.reader(common);
        let writes_model = self.writes(MODELS).any(identity);
        let writes_curve = self.writes(CURVES).any(identity);
        let may_be_table =
            self.writes(TABLES).all(identity) && !self.geometry.is_given() && !self.calibrate;

        match &self.records[..] {
            [input] if writes_model => Ok(Some(reader.model(input)?.map(Tabulated::Model))),
            [input] if writes_curve => Ok(Some(reader.curve(input)?.map(Tabulated::Curve))),
            [input] if may_be_table => reader.any(input).map(Some),
            _ if writes_model || writes_curve => {
                refuse!("models and curves are converted one at a time")
            }
            _ if self.columns.names().is_some() => {
                refuse!("--columns is for one model or curve, but these arguments are a record's")
            }
            _ => Ok(None),
        }
    }
}

pub fn run(args: Args, common: &Common) -> Result<()> {
    let (table, warnings) = match args.read_table(common)? {
        Some(Loaded { value, warnings, .. }) => (value, warnings),
        None => (Tabulated::Record, Vec::new()),
    };

    let units = common.flag_units();
    let (written, json) = match table {
        Tabulated::Model(model) => {
            check(&args.output, &[TABLES, MODELS], &args.records)?;
            (model.write(&args.output, units)?, json!({}))
        }
        Tabulated::Curve(curve) => {
            check(&args.output, &[TABLES, CURVES], &args.records)?;
            (write_curve(&curve, &args.output, units)?, json!({}))
        }
        Tabulated::Record => {
            let mut record = args.geometry.open(&args.records, common)?;
            if args.calibrate {
                record = record.calibrate();
            }
            (record.write(&args.output)?, json!({ "traces": record.trace_count() }))
        }
    };
    common.console.finish(&warnings, written, || json, String::new)
}
