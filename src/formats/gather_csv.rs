//! A gather as text: `time_s`, then a column for each trace.
//!
//! A trace's heading gives its distance, as in `x=1.5km`. If its times are not those of the first
//! column, the heading adds the difference: `x=1500km t+375s`.

use super::sink::Sink;
use super::staged::{Finished, StagedFile, folder_of};
use crate::base::digits::tidy;
use crate::base::error::{Error, Result};
use crate::data::header::Header;
use crate::data::section::Section;
use crate::data::tile::{TILE_CELLS, Tile, runs};
use rayon::prelude::*;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::Path;

/// Rows run across traces, so the tiles wait in a nameless file until the last has come.
pub struct Writer {
    file: StagedFile,
    spool: File,
}

impl Writer {
    pub fn create(path: &Path, section: &Section) -> Result<Self> {
        section.common_sampling()?;
        let file = StagedFile::create(path)?;
        let spool =
            tempfile::tempfile_in(folder_of(path)).map_err(|cause| Error::writing(path, cause))?;
        Ok(Self { file, spool })
    }

    /// These samples of every trace, trace after trace.
    fn strip(
        &mut self,
        section: &Section,
        samples: &std::ops::Range<usize>,
    ) -> std::io::Result<Vec<f32>> {
        let mut strip = vec![0.0; section.count() * samples.len()];
        let length = section.header(0).samples;
        let piece = if samples.len() == length { strip.len() } else { samples.len() };
        for (trace, cells) in strip.chunks_mut(piece).enumerate() {
            self.spool.seek(SeekFrom::Start(
                ((trace * length + samples.start) * size_of::<f32>()) as u64,
            ))?;
            self.spool.read_exact(bytemuck::cast_slice_mut(cells))?;
        }
        Ok(strip)
    }
}

fn heading(section: &Section, trace: usize, header: &Header, first_time: f64) -> String {
    let name = match header.offset {
        Some(offset) => {
            format!("x={}{}", tidy(offset / section.units().to_si()), section.units().length())
        }
        None => header
            .component()
            .filter(|letter| "ZRTNE".contains(*letter))
            .map_or(format!("trace_{}", trace + 1), |letter| letter.to_ascii_lowercase().into()),
    };
    let lag = header.start - first_time;
    if lag.abs() < 1e-9 * header.dt { name } else { format!("{name} t{:+}s", tidy(lag)) }
}

impl Sink for Writer {
    fn write(&mut self, _: &Section, tile: &Tile<'_>) -> Result<()> {
        let written = self.spool.write_all(bytemuck::cast_slice(tile.samples));
        written.map_err(|cause| Error::writing(self.file.name(), cause))
    }

    fn finish(mut self: Box<Self>, section: &Section) -> Result<Vec<Finished>> {
        let first = section.header(0);
        let start = section.reduced_start(&first);
        self.file.write(b"time_s")?;
        for (trace, header) in section.headers().enumerate() {
            self.file.write(format!(",{}", heading(section, trace, &header, start)).as_bytes())?;
        }
        self.file.write(b"\n")?;
        for samples in runs(0..first.samples, TILE_CELLS / section.count()) {
            let strip = self
                .strip(section, &samples)
                .map_err(|cause| Error::writing(self.file.name(), cause))?;
            let line = |sample: usize| {
                let time = start + sample as f64 * first.dt;
                let time = if time.abs() < 1e-9 * first.dt { 0.0 } else { tidy(time) };
                let (mut line, mut digits) = (time.to_string(), ryu::Buffer::new());
                for &value in strip.iter().skip(sample - samples.start).step_by(samples.len()) {
                    line.push(',');
                    line.push_str(if value == 0.0 { "0" } else { digits.format(value) });
                }
                line + "\n"
            };
            for batch in runs(samples.clone(), 1 << 16) {
                let lines: Vec<String> = batch.into_par_iter().map(line).collect();
                lines.iter().try_for_each(|line| self.file.write(line.as_bytes()))?;
            }
        }
        Ok(vec![self.file.finish()?])
    }
}
