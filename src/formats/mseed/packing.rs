//! The encodings of samples, by the codes that both versions give them.

use super::fields::code;
use super::steim;
use crate::base::error::{Result, refuse};
use crate::formats::binary::Encoding;
use crate::formats::contents::{GainRanged, Packing, Steim};

/// The encodings that are known but not read.
const UNREAD: [(u8, &str); 6] = [
    (15, "US National Network compression"),
    (17, "Graefenberg gain ranging"),
    (18, "IPG Strasbourg gain ranging"),
    (19, "Steim 3"),
    (31, "HGLP"),
    (33, "RSTN gain ranging"),
];

/// How the record at `position` holds its samples.
pub fn packing_of(encoding: u8, position: u64) -> Result<Packing> {
    Ok(match encoding {
        code::I16 | code::DWWSSN => Packing::Plain(Encoding::I16),
        code::I24 | code::GEOSCOPE_24 => Packing::Plain(Encoding::I24),
        code::I32 => Packing::Plain(Encoding::I32),
        code::F32 => Packing::Plain(Encoding::F32),
        code::F64 => Packing::Plain(Encoding::F64),
        code::STEIM_1 => Packing::Compressed(Steim::First),
        code::STEIM_2 => Packing::Compressed(Steim::Second),
        code::GEOSCOPE_3 => Packing::GainRanged(GainRanged::Geoscope3),
        code::GEOSCOPE_4 => Packing::GainRanged(GainRanged::Geoscope4),
        code::CDSN => Packing::GainRanged(GainRanged::Cdsn),
        code::SRO => Packing::GainRanged(GainRanged::Sro),
        _ => {
            let known = UNREAD.iter().find(|&&(code, _)| code == encoding);
            let name = known.map_or("unknown", |(_, name)| name);
            refuse!(
                "the record at byte {position} has encoding {encoding} ({name}), which is not \
                 read; ask its source for integers, floats or Steim 1 or 2"
            )
        }
    })
}

/// Whether `room` bytes can hold so many samples.
pub fn fits(packing: Packing, samples: usize, room: usize) -> bool {
    match packing {
        Packing::Plain(encoding) => encoding.bytes_for(samples) <= room,
        Packing::GainRanged(_) => Encoding::U16.bytes_for(samples) <= room,
        Packing::Compressed(_) => samples <= steim::capacity(room),
    }
}
