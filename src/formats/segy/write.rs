//! Writes SEG-Y of revision 1, which every reader opens, and SU in little-endian order.

use super::describe::Headers;
use super::dialect::Dialect;
use crate::base::error::Result;
use crate::data::header::Header;
use crate::data::section::Section;
use crate::data::tile::Tile;
use crate::formats::binary::{Order, little_endian};
use crate::formats::losses::Field;
use crate::formats::sink::Sink;
use crate::formats::staged::{Destination, Finished, StagedFile};
use fearless_simd::{Level, dispatch};
use std::path::Path;

pub struct Writer {
    file: StagedFile,
    headers: Headers,
    caveats: Vec<String>,
    /// Room for one trace's big-endian samples.
    buffer: Vec<u8>,
}

impl Writer {
    pub fn create(path: &Path, section: &Section, dialect: Dialect) -> Result<Self> {
        let headers = Headers::for_section(section, dialect)?;
        let mut file = StagedFile::create(path)?;
        if dialect == Dialect::Segy {
            file.write(&headers.of_file(section))?;
        }
        let output = Destination::of(path);
        let caveats = headers.caveats().map(|own| format!("{output}: {own}")).collect();
        Ok(Self { file, caveats, headers, buffer: Vec::new() })
    }

    fn write_big_endian(&mut self, samples: &[f32]) -> Result<()> {
        self.buffer.resize(size_of_val(samples), 0);
        let (words, _) = self.buffer.as_chunks_mut();
        let pairs = words.iter_mut().zip(samples);
        dispatch!(Level::new(), _simd => for (word, sample) in pairs {
            *word = sample.to_be_bytes();
        });
        self.file.write(&self.buffer)
    }
}

impl Sink for Writer {
    fn write(&mut self, section: &Section, tile: &Tile<'_>) -> Result<()> {
        for (index, header, samples) in tile.split(section) {
            self.file.write(&self.headers.of_trace(section, index, &header))?;
            match self.headers.order() {
                Order::Big => self.write_big_endian(samples)?,
                Order::Little => self.file.write(&little_endian(samples))?,
            }
        }
        Ok(())
    }

    fn holds(&self, field: Field, header: &Header) -> bool {
        self.headers.hold(field, header)
    }

    fn caveats(&self) -> Vec<String> {
        self.caveats.clone()
    }

    fn finish(self: Box<Self>, _: &Section) -> Result<Vec<Finished>> {
        Ok(vec![self.file.finish()?])
    }
}
