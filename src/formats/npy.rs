//! NumPy's `.npy`, with a `.json` of the same stem for the geometry.

use super::staged::{Finished, StagedFile};
use super::{Sink, little_endian};
use crate::error::Result;
use crate::gather::{Section, Tile};
use serde_json::json;
use std::path::Path;

/// The version of the `.json` beside a gather.
const SIDECAR_VERSION: u32 = 1;

/// The start of a file of float32 in C order.
pub fn header(rows: usize, columns: usize) -> Vec<u8> {
    let description =
        format!("{{'descr': '<f4', 'fortran_order': False, 'shape': ({rows}, {columns}), }}");
    [&b"\x93NUMPY\x01\x00"[..], &118u16.to_le_bytes(), format!("{description:<117}\n").as_bytes()]
        .concat()
}

pub struct Writer {
    array: StagedFile,
    sidecar: StagedFile,
}

impl Writer {
    pub fn create(path: &Path, section: &Section) -> Result<Self> {
        let (_, samples) = section.common_sampling()?;
        let mut array = StagedFile::create(path)?;
        array.write(&header(section.count(), samples))?;
        Ok(Self { array, sidecar: StagedFile::create(&path.with_extension("json"))? })
    }
}

impl Sink for Writer {
    fn write(&mut self, _: &Section, tile: &Tile<'_>) -> Result<()> {
        self.array.write(&little_endian(tile.samples))
    }

    fn finish(mut self: Box<Self>, section: &Section) -> Result<Vec<Finished>> {
        let first = section.header(0);
        let mut head = json!({
            "format": "wavetrain gather",
            "version": SIDECAR_VERSION,
            "title": section.title,
            "traces": section.count(),
            "samples": first.samples,
            "dt_s": first.dt,
            "units": section.units.length(),
            "quantity": section.quantity.name(),
            "component": section.component.map(|component| component.letter()),
            "sample_unit": section.quantity.unit(),
            "reduction_velocity_m_s": (section.reduction_slowness > 0.0).then(|| super::tidy(section.reduction_slowness.recip())),
        });
        section.notes.iter().for_each(|(key, note)| head[*key] = note.as_str().into());
        let head = format!("{head:#}");
        self.sidecar.write(head.trim_end_matches(['}', '\n']).as_bytes())?;

        // The lists are streamed, since a section may have a hundred million traces.
        let mut digits = ryu::Buffer::new();
        for (key, is_offset) in [("offsets_m", true), ("starts_s", false)] {
            self.sidecar.write(format!(",\n  \"{key}\": [").as_bytes())?;
            for (trace, header) in section.headers().enumerate() {
                let value = if is_offset { header.offset } else { Some(header.start) };
                self.sidecar.write(if trace > 0 { b", " } else { b"" })?;
                self.sidecar
                    .write(value.map_or("null", |value| digits.format(value)).as_bytes())?;
            }
            self.sidecar.write(b"]")?;
        }
        self.sidecar.write(b"\n}\n")?;
        Ok(vec![self.array.finish()?, self.sidecar.finish()?])
    }
}
