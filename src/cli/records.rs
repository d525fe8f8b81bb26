//! What the commands that read records share: the flags that supply or override geometry, and
//! those that choose traces.

use super::args::{self, Numbers, Parsed};
use super::choice::ChoiceArgs;
use super::common::Common;
use crate::{Offsets, Record, Result};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(next_help_heading = "Geometry, where a file lacks it or has it wrong")]
pub struct GeometryArgs {
    /// The sample interval, s
    #[arg(long, allow_hyphen_values = true, value_parser = args::positive)]
    dt: Option<f64>,
    /// The time of the first sample, s; negative before the trigger
    #[arg(long, allow_hyphen_values = true, value_parser = args::number)]
    start: Option<f64>,
    /// Distances from the source: FIRST:LAST across a shot's traces, FIRST:LAST:COUNT, or a comma
    /// list; once for all shots or once for each
    #[arg(long, value_name = "LIST", allow_hyphen_values = true, value_parser = offsets)]
    offsets: Vec<Offsets>,
    #[command(flatten)]
    pub choice: ChoiceArgs,
}

/// In the flags' units, not yet in metres.
fn offsets(text: &str) -> Parsed<Offsets> {
    match text.split(':').collect::<Vec<_>>()[..] {
        [first, last] => Ok(Offsets::Span(args::number(first)?, args::number(last)?)),
        _ => text.parse().map(|Numbers(list)| Offsets::Each(list)),
    }
}

impl GeometryArgs {
    /// Whether any flag is given, which only a record can take.
    pub fn is_given(&self) -> bool {
        self.dt.is_some()
            || self.start.is_some()
            || !self.offsets.is_empty()
            || self.choice.is_given()
    }

    /// Whether any flag that is given depends on `--units`.
    pub fn has_lengths(&self) -> bool {
        !self.offsets.is_empty() || self.choice.has_lengths()
    }

    /// All the files as one record.
    pub fn open(&self, paths: &[PathBuf], common: &Common) -> Result<Record> {
        self.apply(Record::open(paths)?, common)
    }

    /// The same, with each file or folder a shot at least.
    pub fn open_as_shots(&self, paths: &[PathBuf], common: &Common) -> Result<Record> {
        self.apply(Record::open_as_shots(paths)?, common)
    }

    fn apply(&self, mut record: Record, common: &Common) -> Result<Record> {
        if let Some(dt) = self.dt {
            record = record.with_dt(dt)?;
        }
        if let Some(start) = self.start {
            record = record.with_start(start)?;
        }
        let offsets: Vec<Offsets> = self.offsets.iter().map(|own| in_si(own, common)).collect();
        record = match &offsets[..] {
            [] => record,
            [for_all] => record.with_offsets(for_all.clone())?,
            _ => record.with_offsets(Offsets::ByShot(offsets))?,
        };
        if let Some(units) = common.units {
            record = record.with_units(units);
        }
        let record = record.select(&self.choice.selection(common))?;
        Ok(record.with_progress(common.console.progress()))
    }
}

fn in_si(offsets: &Offsets, common: &Common) -> Offsets {
    match offsets {
        &Offsets::Span(first, last) => Offsets::Span(common.si(first), common.si(last)),
        Offsets::Each(list) => Offsets::Each(common.si_list(list)),
        Offsets::ByShot(each) => {
            Offsets::ByShot(each.iter().map(|own| in_si(own, common)).collect())
        }
    }
}
