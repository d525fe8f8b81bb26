//! A gather as text: `time_s`, then a column for each trace.
//!
//! A trace's heading gives its distance, as in `x=1.5km`, and its component and shot where the
//! traces differ in those: `x=12.5m z shot=3`.
//! If its times are not those of the first column, it adds the difference: `x=1500km t+375s`.

use super::losses::Field;
use super::sink::Sink;
use super::staged::{Destination, Finished, StagedFile};
use crate::base::digits::tidy;
use crate::base::error::{Error, Result};
use crate::data::header::Header;
use crate::data::motion::Component;
use crate::data::section::Section;
use crate::data::spread::{has_components, has_shots};
use crate::data::tile::{TILE_CELLS, Tile, runs};
use rayon::prelude::*;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::Path;

/// A time below this fraction of dt is a zero that rounding has disturbed.
const NEGLIGIBLE_TIME: f64 = 1e-9;
/// The most rows that are held as text at once, while threads format them.
const BATCH_ROWS: usize = 1 << 16;

/// Rows run across traces, so the tiles wait in a nameless file until the last has come.
pub struct Writer {
    file: StagedFile,
    spool: File,
    variety: Variety,
}

impl Writer {
    pub fn create(path: &Path, section: &Section) -> Result<Self> {
        section.common_sampling()?;
        let file = StagedFile::create(path)?;
        let spool = Destination::of(path).scratch_file();
        let spool = spool.map_err(|cause| Error::writing(file.name(), cause))?;
        Ok(Self { file, spool, variety: Variety::of(section) })
    }

    fn write_headings(&mut self, section: &Section, first_time: f64) -> Result<()> {
        self.file.write(b"time_s")?;
        for (trace, header) in section.headers().enumerate() {
            let heading = heading(section, trace, &self.variety.shown(header), first_time);
            self.file.write(format!(",{heading}").as_bytes())?;
        }
        self.file.write(b"\n")
    }

    fn write_rows(&mut self, section: &Section, rows: Range<usize>, first_time: f64) -> Result<()> {
        let strip =
            self.strip(section, &rows).map_err(|cause| Error::writing(self.file.name(), cause))?;
        let dt = section.header(0).dt;
        let line_of = |row: usize| {
            let time = first_time + row as f64 * dt;
            let time = if is_negligible(time, dt) { 0.0 } else { tidy(time) };
            line(time, strip.iter().skip(row - rows.start).step_by(rows.len()))
        };

        for batch in runs(rows.clone(), BATCH_ROWS) {
            let lines: Vec<String> = batch.into_par_iter().map(line_of).collect();
            for line in &lines {
                self.file.write(line.as_bytes())?;
            }
        }
        Ok(())
    }

    /// These samples of every trace, trace after trace.
    fn strip(&mut self, section: &Section, samples: &Range<usize>) -> io::Result<Vec<f32>> {
        let mut strip = vec![0.0; section.count() * samples.len()];
        let length = section.header(0).samples;

        // Whole traces lie together, and are read in one piece.
        let piece = if samples.len() == length { strip.len() } else { samples.len() };
        for (trace, cells) in strip.chunks_mut(piece).enumerate() {
            let position = (trace * length + samples.start) * size_of::<f32>();
            self.spool.seek(SeekFrom::Start(position as u64))?;
            self.spool.read_exact(bytemuck::cast_slice_mut(cells))?;
        }
        Ok(strip)
    }
}

impl Sink for Writer {
    fn write(&mut self, _: &Section, tile: &Tile<'_>) -> Result<()> {
        let written = self.spool.write_all(bytemuck::cast_slice(tile.samples));
        written.map_err(|cause| Error::writing(self.file.name(), cause))
    }

    fn holds(&self, field: Field, header: &Header) -> bool {
        match field {
            Field::Shot => self.variety.has_shots,
            Field::Component => self.variety.shows_component(header),
            _ => false,
        }
    }

    fn finish(mut self: Box<Self>, section: &Section) -> Result<Vec<Finished>> {
        let first = section.header(0);
        let first_time = section.reduced_start(&first);
        self.write_headings(section, first_time)?;
        for rows in runs(0..first.samples, TILE_CELLS / section.count()) {
            self.write_rows(section, rows, first_time)?;
        }
        Ok(vec![self.file.finish()?])
    }
}

/// What the traces differ in. Scripts look columns up by heading, so one says no more than it must.
#[derive(Clone, Copy)]
struct Variety {
    has_shots: bool,
    has_components: bool,
}

impl Variety {
    fn of(section: &Section) -> Self {
        let headers = section.listed_headers();
        let has_components = has_components(headers) || section.letters().len() > 1;
        Self { has_shots: has_shots(headers), has_components }
    }

    fn shows_component(self, header: &Header) -> bool {
        let is_plain = header.component().and_then(Component::from_letter).is_some();
        self.has_components || (is_plain && header.offset.is_none())
    }

    /// The header, less what its heading leaves out.
    fn shown(self, header: Header) -> Header {
        Header {
            shot: header.shot.filter(|_| self.has_shots),
            channel: header.channel.clone().filter(|_| self.shows_component(&header)),
            ..header
        }
    }
}

fn is_negligible(time: f64, dt: f64) -> bool {
    time.abs() < NEGLIGIBLE_TIME * dt
}

fn heading(section: &Section, trace: usize, header: &Header, first_time: f64) -> String {
    let units = section.units();
    let offset =
        header.offset.map(|offset| format!("x={}{}", tidy(offset / units.to_si()), units.length()));
    let component = header.component().and_then(Component::from_letter);
    let number = (offset.is_none() && component.is_none()).then(|| format!("trace_{}", trace + 1));
    let direction = match component {
        Some(component) => Some(component.name().into()),
        None => header.component().map(|letter| format!("component={letter}")),
    };
    let shot = header.shot.map(|shot| format!("shot={shot}"));
    let lag = header.start - first_time;
    let lag = (!is_negligible(lag, header.dt)).then(|| format!("t{:+}s", tidy(lag)));

    let parts: Vec<String> = [offset, number, direction, shot, lag].into_iter().flatten().collect();
    parts.join(" ")
}

fn line<'a>(time: f64, values: impl Iterator<Item = &'a f32>) -> String {
    let mut digits = ryu::Buffer::new();
    let mut line = time.to_string();
    for &value in values {
        line.push(',');
        line.push_str(if value == 0.0 { "0" } else { digits.format(value) });
    }
    line + "\n"
}
