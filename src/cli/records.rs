//! What the commands that read records share: the flags that supply or override geometry.

use super::Common;
use super::args::{self, Numbers};
use crate::base::error::{Result, refuse};
use crate::formats::record::Record;
use std::path::PathBuf;

#[derive(Clone, Debug)]
enum Offsets {
    /// From the first trace to the last.
    Span(f64, f64),
    Each(Vec<f64>),
}

fn offsets(text: &str) -> std::result::Result<Offsets, String> {
    match text.split(':').collect::<Vec<_>>()[..] {
        [first, last] => Ok(Offsets::Span(args::number(first)?, args::number(last)?)),
        _ => text.parse().map(|list: Numbers| Offsets::Each(list.0)),
    }
}

fn time(text: &str) -> std::result::Result<f64, String> {
    Some(args::number(text)?)
        .filter(|time| time.abs() <= 1e9)
        .ok_or("give a time within 1e9 s of zero".into())
}

#[derive(clap::Args)]
#[command(next_help_heading = "Geometry, where a file lacks it or has it wrong")]
pub struct GeometryArgs {
    /// The sample interval, s
    #[arg(long, allow_hyphen_values = true, value_parser = args::positive)]
    dt: Option<f64>,
    /// The time of the first sample, s; negative before the trigger
    #[arg(long, allow_hyphen_values = true, value_parser = time)]
    start: Option<f64>,
    /// Distances from the source: FIRST:LAST across the traces, FIRST:LAST:COUNT, or a comma list; for masw, once for all shots or once for each
    #[arg(long, value_name = "LIST", allow_hyphen_values = true, value_parser = offsets)]
    offsets: Vec<Offsets>,
}

impl GeometryArgs {
    /// All the files as one record.
    pub fn open(&self, paths: &[PathBuf], common: &Common) -> Result<Record> {
        if self.offsets.len() > 1 {
            refuse!(
                "--offsets is given {} times, but these files make one record",
                self.offsets.len()
            );
        }
        self.apply(Record::open(paths)?, self.offsets.first(), common)
    }

    /// Each file or folder as a shot of its own, unless each holds only one trace.
    pub fn open_shots(&self, paths: &[PathBuf], common: &Common) -> Result<Vec<Record>> {
        let shots: Vec<Record> = paths
            .iter()
            .map(|path| Record::open(std::slice::from_ref(path)))
            .collect::<Result<_>>()?;
        if shots.iter().all(|shot| shot.headers.len() == 1) {
            return Ok(vec![self.open(paths, common)?]);
        }
        if self.offsets.len() > 1 && self.offsets.len() != shots.len() {
            refuse!(
                "--offsets is given {} times for {} shots; give it once, or once for each",
                self.offsets.len(),
                shots.len()
            );
        }
        let offsets = |shot: usize| self.offsets.get(shot).or(self.offsets.first());
        shots
            .into_iter()
            .enumerate()
            .map(|(index, shot)| self.apply(shot, offsets(index), common))
            .collect()
    }

    fn apply(
        &self,
        mut record: Record,
        offsets: Option<&Offsets>,
        common: &Common,
    ) -> Result<Record> {
        let (count, scale) = (record.headers.len(), common.units.unwrap_or_default().to_si());
        let offsets = match offsets {
            Some(&Offsets::Span(first, last)) => {
                crate::base::numeric::linspace(first, last, count).collect()
            }
            Some(Offsets::Each(list)) if list.len() != count => refuse!(
                "--offsets gives {} offsets, but {} has {count} traces",
                list.len(),
                record.title()
            ),
            Some(Offsets::Each(list)) => list.clone(),
            None => Vec::new(),
        };
        if offsets.iter().any(|offset| (offset * scale).abs() > 1e10 || offset.is_nan()) {
            refuse!("--offsets must be within 1e10 m; check the units");
        }
        for (trace, header) in record.headers.iter_mut().enumerate() {
            header.dt = self.dt.unwrap_or(header.dt);
            header.start = self.start.unwrap_or(header.start);
            header.offset = offsets
                .get(trace)
                .map(|offset| crate::base::digits::tidy(offset * scale))
                .or(header.offset);
        }
        record.units = common.units.or(record.units);
        Ok(record)
    }
}
