//! `wavetrain info`.

use super::common::Common;
use super::console::aligned;
use super::records::GeometryArgs;
use crate::base::digits::brief;
use crate::{RecordSummary, Result, TraceSummary, Units, Written};
use serde_json::{Value, json};
use std::path::PathBuf;

/// The table shows this many traces from each end.
const SHOWN: usize = 12;
const HEADINGS: [&str; 6] = ["trace", "samples", "dt (s)", "start (s)", "offset", "sum |v|"];

#[derive(clap::Args)]
pub struct Args {
    /// SEG-Y, SU, SEG-2, SAC, miniSEED, .npy or text files, or folders of them
    #[arg(value_name = "RECORD", required = true)]
    records: Vec<PathBuf>,
    #[command(flatten)]
    geometry: GeometryArgs,
}

pub fn run(args: Args, common: &Common) -> Result<()> {
    let record = args.geometry.open(&args.records, common)?;
    let summary = record.summary()?;

    let json = || {
        let traces = summary.traces().map(|trace| object(&trace, common.flag_units()));
        json!({ "format": summary.format, "traces": traces.collect::<Value>() })
    };
    common.console.finish(&summary.warnings, Written::default(), json, || table(&summary))
}

fn object(trace: &TraceSummary, units: Units) -> Value {
    json!({
        "samples": trace.samples,
        "dt": trace.dt,
        "start": trace.start,
        "offset": trace.offset.map(|offset| offset / units.to_si()),
        "sum_abs": trace.sum_abs,
        "id": trace.id,
        "time": trace.time,
    })
}

fn table(summary: &RecordSummary<'_>) -> String {
    let count = summary.traces().len();
    let mut numbered = summary.traces().enumerate();
    let row = |(index, trace)| row(index, trace, summary.units);

    let mut rows = vec![HEADINGS.map(String::from).to_vec()];
    rows.extend(numbered.by_ref().take(SHOWN).map(row));
    let last: Vec<_> = numbered.rev().take(SHOWN).map(row).collect();
    if count > 2 * SHOWN {
        rows.push(vec!["…".into()]);
    }
    rows.extend(last.into_iter().rev());
    format!("{}, {count} traces\n{}", summary.format, aligned(&rows))
}

fn row(index: usize, trace: TraceSummary, units: Units) -> Vec<String> {
    let unknown = || "?".to_owned();
    let mut cells = vec![
        (index + 1).to_string(),
        trace.samples.to_string(),
        trace.dt.map_or_else(unknown, brief),
        trace.start.map_or_else(unknown, brief),
        trace.offset.map_or_else(unknown, |offset| units.show_length(offset)),
        brief(trace.sum_abs),
    ];
    cells.extend(trace.id);
    cells.extend(trace.time);
    cells
}
