//! What the commands that read records share: the flags that supply or override geometry.

use super::args::{self, Numbers, Parsed};
use super::common::Common;
use crate::base::error::refuse;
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
    /// Distances from the source: FIRST:LAST across the traces, FIRST:LAST:COUNT, or a comma list;
    /// for masw, once for all shots or once for each
    #[arg(long, value_name = "LIST", allow_hyphen_values = true, value_parser = offsets)]
    offsets: Vec<Offsets>,
}

/// In the flags' units, not yet in metres.
fn offsets(text: &str) -> Parsed<Offsets> {
    match text.split(':').collect::<Vec<_>>()[..] {
        [first, last] => Ok(Offsets::Span(args::number(first)?, args::number(last)?)),
        _ => text.parse().map(|Numbers(list)| Offsets::Each(list)),
    }
}

impl GeometryArgs {
    /// All the files as one record.
    pub fn open(&self, paths: &[PathBuf], common: &Common) -> Result<Record> {
        self.check_repeats(1)?;
        self.apply(Record::open(paths)?, 0, common)
    }

    /// The files as shots.
    pub fn open_shots(&self, paths: &[PathBuf], common: &Common) -> Result<Vec<Record>> {
        let shots = Record::open_shots(paths)?;
        self.check_repeats(shots.len())?;
        let apply = |(shot, record)| self.apply(record, shot, common);
        shots.into_iter().enumerate().map(apply).collect()
    }

    fn check_repeats(&self, shots: usize) -> Result<()> {
        match self.offsets.len() {
            given if given <= 1 || given == shots => Ok(()),
            given if shots == 1 => {
                refuse!("--offsets is given {given} times, but these files make one record")
            }
            given => refuse!(
                "--offsets is given {given} times for {shots} shots; give it once, or once for each"
            ),
        }
    }

    fn apply(&self, mut record: Record, shot: usize, common: &Common) -> Result<Record> {
        if let Some(dt) = self.dt {
            record = record.with_dt(dt)?;
        }
        if let Some(start) = self.start {
            record = record.with_start(start)?;
        }
        if let Some(offsets) = self.offsets.get(shot).or(self.offsets.first()) {
            record = record.with_offsets(match offsets {
                &Offsets::Span(first, last) => Offsets::Span(common.si(first), common.si(last)),
                Offsets::Each(list) => Offsets::Each(common.si_list(list)),
            })?;
        }
        if let Some(units) = common.units {
            record = record.with_units(units);
        }
        Ok(record.with_progress(common.console.progress()))
    }
}
