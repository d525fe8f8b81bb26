//! Writes a section as an array of traces × samples, and its geometry beside it.

use super::fields::{DESCRIPTION, MAGIC};
use super::sidecar;
use crate::base::error::Result;
use crate::data::header::Header;
use crate::data::section::Section;
use crate::data::tile::Tile;
use crate::formats::binary::little_endian;
use crate::formats::losses::Field;
use crate::formats::sink::Sink;
use crate::formats::staged::{Destination, Finished, StagedFile};
use std::path::Path;

/// The major and the minor number.
const VERSION_1: [u8; 2] = [1, 0];
/// The bytes before the array: a multiple of 64, as the format asks, with room for any shape.
const HEADER: usize = 128;

/// The start of a file of float32 in C order.
pub fn header(rows: usize, columns: usize) -> Vec<u8> {
    let dictionary =
        format!("{{'descr': '<f4', 'fortran_order': False, 'shape': ({rows}, {columns}), }}");
    let length = HEADER - DESCRIPTION;
    let description = format!("{dictionary:<width$}\n", width = length - 1);
    [MAGIC, &VERSION_1, &(length as u16).to_le_bytes(), description.as_bytes()].concat()
}

pub struct Writer {
    array: StagedFile,
    /// A stream has none.
    sidecar: Option<StagedFile>,
    holds_details: bool,
}

impl Writer {
    pub fn create(path: &Path, section: &Section) -> Result<Self> {
        let (_, samples) = section.common_sampling()?;
        let mut array = StagedFile::create(path)?;
        array.write(&header(section.count(), samples))?;

        let sidecar = Destination::of(path).sidecar().map(|path| StagedFile::create(&path));
        let sidecar = sidecar.transpose()?;
        Ok(Self { array, sidecar, holds_details: sidecar::holds_details(section) })
    }
}

impl Sink for Writer {
    fn write(&mut self, _: &Section, tile: &Tile<'_>) -> Result<()> {
        self.array.write(&little_endian(tile.samples))
    }

    fn holds(&self, field: Field, _: &Header) -> bool {
        field == Field::Unit || (self.holds_details && field != Field::Remainder)
    }

    fn finish(self: Box<Self>, section: &Section) -> Result<Vec<Finished>> {
        let mut files = vec![self.array.finish()?];
        if let Some(mut file) = self.sidecar {
            sidecar::write(&mut file, section)?;
            files.push(file.finish()?);
        }
        Ok(files)
    }
}
