//! `wavetrain info`.

use super::common::Common;
use super::console::aligned;
use super::json::Json;
use super::records::GeometryArgs;
use crate::base::digits::brief;
use crate::{Component, RecordSummary, Result, TraceSummary, Units, Written};
use serde_json::{Value, json};
use std::path::PathBuf;

/// The table shows this many traces from each end.
const SHOWN: usize = 12;
const HEADINGS: [&str; 10] = [
    "trace",
    "samples",
    "dt (s)",
    "start (s)",
    "offset",
    "sum |v|",
    "id",
    "time",
    "shot",
    "component",
];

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
        let head = json!({
            "format": summary.format,
            "traces": null,
            "shots": summary.shots,
            "components": letters(&summary),
        });
        let rows = summary.traces().map(|trace| members(trace, common.flag_units()));
        Json::with_rows(head, "traces", rows)
    };
    common.console.finish(&summary.warnings, Written::default(), json, || table(&summary))
}

fn members(trace: TraceSummary, units: Units) -> impl IntoIterator<Item = (&'static str, Value)> {
    [
        ("samples", trace.samples.into()),
        ("dt", trace.dt.into()),
        ("start", trace.start.into()),
        ("offset", trace.offset.map(|offset| offset / units.to_si()).into()),
        ("sum_abs", trace.sum_abs.into()),
        ("id", trace.id.into()),
        ("time", trace.time.into()),
        ("shot", trace.shot.into()),
        ("component", trace.component.map(Component::name).into()),
        ("azimuth_deg", trace.azimuth.into()),
        ("inclination_deg", trace.inclination.into()),
        ("back_azimuth_deg", trace.back_azimuth.into()),
        ("gain", trace.gain.into()),
        ("origin_time", trace.origin.into()),
        ("source", trace.source.to_json()),
        ("receiver", trace.receiver.to_json()),
    ]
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
    format!("{}\n{}", heading(summary), aligned(&without_empty_columns(rows)))
}

/// As in `segy, 72 traces; 3 shots: 1, 2, 3; component z`.
fn heading(summary: &RecordSummary<'_>) -> String {
    let mut heading = format!("{}, {} traces", summary.format, summary.traces().len());
    heading += &match &summary.shots[..] {
        [] => String::new(),
        [only] => format!("; shot {only}"),
        [first, .., last] if summary.shots.len() > SHOWN => {
            format!("; {} shots, from {first} to {last}", summary.shots.len())
        }
        shots => {
            let numbers: Vec<String> = shots.iter().map(i32::to_string).collect();
            format!("; {} shots: {}", shots.len(), numbers.join(", "))
        }
    };

    let letters = letters(summary);
    match &letters[..] {
        [] => heading,
        [only] => format!("{heading}; component {only}"),
        _ => format!("{heading}; {} components: {}", letters.len(), letters.join(", ")),
    }
}

/// The components, as flags name them.
fn letters(summary: &RecordSummary<'_>) -> Vec<String> {
    summary.components.iter().map(|letter| letter.to_lowercase().to_string()).collect()
}

fn row(index: usize, trace: TraceSummary, units: Units) -> Vec<String> {
    let unknown = || "?".to_owned();
    vec![
        (index + 1).to_string(),
        trace.samples.to_string(),
        trace.dt.map_or_else(unknown, brief),
        trace.start.map_or_else(unknown, brief),
        trace.offset.map_or_else(unknown, |offset| units.show_length(offset)),
        brief(trace.sum_abs),
        trace.id.unwrap_or_default(),
        trace.time.unwrap_or_default(),
        trace.shot.map(|shot| shot.to_string()).unwrap_or_default(),
        trace.component.map(Component::name).unwrap_or_default().into(),
    ]
}

/// Leaves out the columns that have nothing under their headings.
fn without_empty_columns(mut rows: Vec<Vec<String>>) -> Vec<Vec<String>> {
    for column in (0..HEADINGS.len()).rev() {
        let is_empty = |row: &Vec<String>| row.get(column).is_none_or(String::is_empty);
        if rows[1..].iter().all(is_empty) {
            for row in rows.iter_mut().filter(|row| row.len() > column) {
                row.remove(column);
            }
        }
    }
    rows
}
