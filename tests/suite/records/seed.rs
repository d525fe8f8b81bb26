//! Makes SEED's records, as its manual and that of miniSEED 3 lay them out.

use crate::support::*;
use wavetrain::{Gather, Result, read_record};

/// The bytes in a record of version 2, and that as a power of two.
pub const RECORD: usize = 256;
const POWER: u8 = 8;
/// The code of 32-bit integers.
const INTEGERS: u8 = 3;

pub fn read(bytes: &[u8]) -> Result<Gather> {
    read_record(Desk::new().write("file", bytes))
}

#[track_caller]
pub fn assert_one_warning(gather: &Gather, words: &[&str]) {
    assert_eq!(gather.warnings().len(), 1, "{:?}", gather.warnings());
    assert_mentions(&gather.warnings()[0], words);
}

/// A record of version 2, of station XX.A at 1 Hz, in the first minute of 2020.
pub struct DataRecord {
    pub channel: &'static str,
    pub second: u8,
    /// Without one, the record has no blockette 1000.
    pub encoding: Option<u8>,
    pub samples: u16,
    pub payload: Vec<u8>,
}

impl DataRecord {
    pub fn of(samples: &[i32]) -> Self {
        Self {
            channel: "HHZ",
            second: 0,
            encoding: Some(INTEGERS),
            samples: samples.len() as u16,
            payload: samples.iter().flat_map(|sample| sample.to_be_bytes()).collect(),
        }
    }

    pub fn bytes(&self) -> Vec<u8> {
        let words = |words: &[u16]| Vec::from_iter(words.iter().flat_map(|it| it.to_be_bytes()));
        let blockettes = u8::from(self.encoding.is_some());
        let mut bytes = [
            format!("000001D A      {}XX", self.channel).into_bytes(),
            words(&[2020, 1]),
            vec![0, 0, self.second, 0],
            words(&[0, self.samples, 1, 1]),
            vec![0, 0, 0, blockettes, 0, 0, 0, 0],
            words(&[64, 48 * u16::from(blockettes), 1000, 0]),
            vec![self.encoding.unwrap_or(0), 1, POWER, 0],
            vec![0; 8],
            self.payload.clone(),
        ]
        .concat();
        bytes.resize(RECORD, 0);
        bytes
    }
}

/// A record of version 3, in the same minute.
pub struct Third {
    pub identifier: &'static str,
    pub second: u8,
    pub rate: f64,
    pub encoding: u8,
    pub samples: u32,
    pub extra: &'static [u8],
    pub payload: Vec<u8>,
}

impl Third {
    pub fn of(samples: &[i32]) -> Self {
        Self {
            identifier: "FDSN:XX_A__H_H_Z",
            second: 0,
            rate: 1.0,
            encoding: INTEGERS,
            samples: samples.len() as u32,
            extra: b"",
            payload: samples.iter().flat_map(|sample| sample.to_le_bytes()).collect(),
        }
    }

    pub fn bytes(&self) -> Vec<u8> {
        let with_checksum = |checksum: u32| {
            let parts: [&[u8]; 12] = [
                b"MS\x03\0\0\0\0\0",
                &[2020u16, 1].map(u16::to_le_bytes).concat(),
                &[0, 0, self.second, self.encoding],
                &self.rate.to_le_bytes(),
                &self.samples.to_le_bytes(),
                &checksum.to_le_bytes(),
                &[1, self.identifier.len() as u8],
                &(self.extra.len() as u16).to_le_bytes(),
                &(self.payload.len() as u32).to_le_bytes(),
                self.identifier.as_bytes(),
                self.extra,
                &self.payload,
            ];
            parts.concat()
        };
        with_checksum(crc_32c(&with_checksum(0)))
    }
}

/// Bit by bit, by its definition.
fn crc_32c(bytes: &[u8]) -> u32 {
    let shift = |sum: u32, _| if sum & 1 == 1 { (sum >> 1) ^ 0x82f6_3b78 } else { sum >> 1 };
    !bytes.iter().fold(!0, |sum, &byte| (0..8).fold(sum ^ u32::from(byte), shift))
}
