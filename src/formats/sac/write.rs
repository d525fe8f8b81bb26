//! Writes SAC in little-endian order: a numbered file for each trace, unless there is only one.

use super::describe::{Entry, describe, holds, needs_footer};
use super::names::numbered;
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::data::header::Header;
use crate::data::numbering::Numbering;
use crate::data::section::Section;
use crate::data::tile::Tile;
use crate::formats::binary::little_endian;
use crate::formats::losses::Field;
use crate::formats::sink::Sink;
use crate::formats::staged::{Destination, Finished, StagedFile, replaceable};
use std::path::Path;

/// The most files that one output may put in a folder.
const MOST_FILES: usize = 100_000;
/// If rounding dt to microseconds, as readers do, changes it by more than this fraction, the user
/// is warned.
const NOTABLE_ROUNDING: f64 = 1e-5;
/// If it changes it by more than this one, nothing is written.
const RUINOUS_ROUNDING: f64 = 0.5;

const ROUNDED: &str = "dt is stored in full, but ObsPy rounds it to microseconds \
                       unless round_sampling_interval=False";
const VERSION_7: &str = "its times need more than 32 bits, so it is SAC's version 7, \
                         which older programs do not read; .mseed holds them too";

pub struct Writer {
    output: Destination,
    files: Vec<Finished>,
    stations: Numbering,
    caveats: Vec<String>,
}

impl Writer {
    pub fn create(path: &Path, section: &Section) -> Result<Self> {
        if section.count() > MOST_FILES {
            refuse!(
                "SAC takes a file for each trace, and {} is over the limit of {MOST_FILES}; \
                 use .sgy or .npy",
                section.count()
            );
        }
        for header in section.headers() {
            check_fit(&header)?;
        }
        let output = Destination::of(path);
        check_names(&output, section.count())?;

        let caveats = caveats(section).map(|caveat| format!("{output}: {caveat}"));
        let caveats = caveats.collect();
        Ok(Self { output, files: Vec::new(), stations: Numbering::default(), caveats })
    }
}

impl Sink for Writer {
    fn write(&mut self, section: &Section, tile: &Tile<'_>) -> Result<()> {
        for (trace, header, samples) in tile.split(section) {
            let letter = section.component_of(&header);
            let number = self.stations.next(letter);
            let quantity = section.quantity;
            let head = describe(&Entry { header: &header, samples, quantity, letter, number });

            let name = numbered(&self.output.path, trace, section.count());
            let mut file = StagedFile::create(&self.output.renamed(name))?;
            file.write(&head.encode())?;
            file.write(&little_endian(samples))?;
            file.write(&head.encode_footer())?;
            self.files.push(file.finish()?);
        }
        Ok(())
    }

    fn holds(&self, field: Field, header: &Header) -> bool {
        holds(field, header)
    }

    fn caveats(&self) -> Vec<String> {
        self.caveats.clone()
    }

    fn finish(self: Box<Self>, _: &Section) -> Result<Vec<Finished>> {
        Ok(self.files)
    }
}

/// Where other programs will read the files otherwise than they are meant.
fn caveats(section: &Section) -> impl Iterator<Item = &'static str> {
    let is_rounded = section.headers().any(|header| rounding(header.dt) > NOTABLE_ROUNDING);
    let has_footer = section.headers().any(|header| needs_footer(&header));
    is_rounded.then_some(ROUNDED).into_iter().chain(has_footer.then_some(VERSION_7))
}

fn check_names(output: &Destination, traces: usize) -> Result<()> {
    if !output.is_stream() {
        let check = |trace| replaceable(&numbered(&output.path, trace, traces)).map(drop);
        return (0..traces).try_for_each(check);
    }
    if traces > 1 {
        refuse!("SAC takes a file for each of the {traces} traces; use SU or miniSEED in a pipe");
    }
    Ok(())
}

fn check_fit(header: &Header) -> Result<()> {
    if i32::try_from(header.samples).is_err() {
        refuse!("SAC holds at most {} samples a trace; use .mseed or .npy", i32::MAX);
    }
    if rounding(header.dt) > RUINOUS_ROUNDING {
        refuse!(
            "readers of SAC round dt to whole microseconds, which loses {} s; use .mseed or .npy",
            brief(header.dt)
        );
    }
    Ok(())
}

/// The fraction by which `dt` differs from whole microseconds.
fn rounding(dt: f64) -> f64 {
    let microseconds = dt * 1e6;
    (microseconds.round() / microseconds - 1.0).abs()
}
