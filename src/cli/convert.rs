//! `wavetrain convert`.

use super::Common;
use super::records::GeometryArgs;
use crate::base::error::{Result, refuse};
use crate::formats;
use crate::formats::output::{self, GATHERS, Outputs};
use serde_json::json;
use std::path::PathBuf;

/// Extensions that only a model or a curve is written under.
const NOT_RECORDS: &[&str] = &["mod", "model", "dsp"];

#[derive(clap::Args)]
pub struct Args {
    /// Records, or folders of them, to join in this order; or one model or curve
    #[arg(value_name = "RECORD", required = true)]
    records: Vec<PathBuf>,
    /// A file to write: .npy .csv .sgy .su .mseed .sac; for a model .mod (model96) or .model (Geopsy); for a curve .dsp (SURF96)
    #[arg(short, long, value_name = "FILE", required = true)]
    output: Vec<PathBuf>,
    #[command(flatten)]
    geometry: GeometryArgs,
}

fn convert_table(args: &Args, common: &Common) -> Result<()> {
    let ([input], units) = (&args.records[..], common.units.unwrap_or_default()) else {
        refuse!("models and curves are converted one at a time")
    };
    output::check(&args.output, &[NOT_RECORDS], &args.records)?;
    let files = output::write_all(&args.output, |path| {
        let text = match output::extension(path).as_str() {
            "dsp" => {
                formats::curve::write_surf96(formats::curve::read_curve(input, units)?.into_iter())?
            }
            extension => {
                formats::model::write(&formats::model::read_model(input, units)?, extension, units)?
            }
        };
        Ok(text.into_bytes())
    })?;
    common.console.finish(&[], &files, || json!({}), String::new)
}

pub fn run(args: Args, common: &Common) -> Result<()> {
    if args.output.iter().any(|path| NOT_RECORDS.contains(&output::extension(path).as_str())) {
        return convert_table(&args, common);
    }
    let record = args.geometry.open(&args.records, common)?;
    output::check(&args.output, &[GATHERS], &record.inputs)?;
    let section = record.section()?;
    let mut outputs =
        Outputs::create(&section, &args.output, || refuse!("convert draws no figures; use plot"))?;
    let mut progress = common.console.progress();
    record.stream(&mut |tile| {
        outputs.write(&tile).map(|()| progress(tile.traces.end, section.count()))
    })?;
    drop(progress);
    let warnings = [record.warnings(), outputs.caveats()].concat();
    common.console.finish(
        &warnings,
        &outputs.finish()?,
        || json!({ "traces": section.count() }),
        String::new,
    )
}
