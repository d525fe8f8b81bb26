//! Reads control headers, whose blockettes run on from one record to the next.

use super::blockette::{Start, without_padding};
use super::instrument::Instrument;
use super::inventory::Inventory;
use crate::base::error::{Result, refuse};
use crate::data::header::Epoch;
use crate::formats::binary::Input;
use crate::formats::mseed::fields::{POWERS, fixed};
use crate::formats::mseed::record::{Codes, Layout, damaged};
use crate::formats::text::quote;

/// Offsets in a control header: of its type, of its mark of continuation, and of its blockettes.
const TYPE: usize = 6;
const CONTINUATION: usize = 7;
const BLOCKETTES: usize = 8;

/// The types: of the volume, the dictionaries, a station and a span of time.
const VOLUME: u8 = b'V';
const TYPES: &[u8] = b"VAST";
const CONTINUED: u8 = b'*';

/// The blockettes that identify a volume: from the field, by telemetry, or from a network.
const IDENTIFIERS: [u16; 3] = [5, 8, 10];
/// The widths of their first fields: the format's version, and the records' length as a power.
const VERSION_WIDTH: usize = 4;
const POWER_WIDTH: usize = 2;
/// The identifier is looked for in this many bytes, which is the usual length of a record.
const FIRST_RECORD: usize = 4096;

/// Whether `lead` starts with the first record of a volume.
pub fn starts(lead: &[u8]) -> bool {
    is_control_header(lead) && stated_length(lead).is_some()
}

pub fn is_control_header(bytes: &[u8]) -> bool {
    bytes.len() > BLOCKETTES
        && bytes[fixed::SEQUENCE_NUMBER].iter().all(|&byte| byte.is_ascii_digit() || byte == b' ')
        && TYPES.contains(&bytes[TYPE])
        && [b' ', CONTINUED].contains(&bytes[CONTINUATION])
}

/// The bytes in each control header of a volume, if `header` is the one that identifies it.
fn stated_length(header: &[u8]) -> Option<usize> {
    if header[TYPE] != VOLUME || header[CONTINUATION] == CONTINUED {
        return None;
    }

    let mut bytes = &header[BLOCKETTES..];
    while let Start::Blockette(kind, mut fields, rest) = Start::of(bytes) {
        if IDENTIFIERS.contains(&kind) {
            fields.skip(VERSION_WIDTH);
            let power = fields.number(POWER_WIDTH).filter(|power| POWERS.contains(power))?;
            return Some(1 << power);
        }
        bytes = rest;
    }
    None
}

/// What the control headers of a file have said so far.
#[derive(Default)]
pub struct Volume {
    /// The bytes in a control header, once a volume has begun.
    header_length: Option<usize>,
    /// The start of a blockette that goes on in the next header.
    unfinished: Vec<u8>,
    inventory: Inventory,
    /// Where the first header starts whose blockettes make no sense.
    pub damage: Option<u64>,
}

impl Volume {
    pub fn has_begun(&self) -> bool {
        self.header_length.is_some()
    }

    /// Takes in the control header at `position`, and gives its length in bytes.
    pub fn read_header(&mut self, input: &Input, position: u64) -> Result<u64> {
        let stated = stated_length(&input.peek(position, FIRST_RECORD)?);
        self.header_length = stated.or(self.header_length);
        let length = self.header_length.ok_or_else(|| damaged(position))?;
        let header = input.read(position, length, "a control header of the SEED volume")?;

        // Some writers do not mark a continuation, so whatever is unfinished goes on.
        let mut bytes = std::mem::take(&mut self.unfinished);
        bytes.extend(&header[BLOCKETTES..]);
        match self.add_blockettes(&bytes) {
            Some(unfinished) => self.unfinished = unfinished.into(),
            None => {
                self.damage.get_or_insert(position);
                self.inventory.lose_place();
            }
        }
        Ok(length as u64)
    }

    /// Gives the bytes after the last whole blockette, or nothing if they are damaged.
    fn add_blockettes<'a>(&mut self, mut bytes: &'a [u8]) -> Option<&'a [u8]> {
        loop {
            match Start::of(bytes) {
                Start::Blockette(kind, fields, rest) => {
                    self.inventory.add(kind, fields);
                    bytes = rest;
                }
                Start::Unfinished => return Some(without_padding(bytes)),
                Start::Damage => return None,
            }
        }
    }

    /// The sensor of a channel at `time`.
    pub fn instrument(&self, codes: &Codes, time: Epoch) -> Option<&Instrument> {
        self.inventory.find(codes, time).map(|description| &description.instrument)
    }

    /// The layout of a channel's records at `time`, if the volume gives it.
    pub fn layout(&self, codes: &Codes, time: Epoch) -> Result<Option<Layout>> {
        let Some(description) = self.inventory.find(codes, time) else { return Ok(None) };
        let (Some(format), Some(power)) = (&description.format, description.power) else {
            return Ok(None);
        };

        let Some(encoding) = format.encoding else {
            refuse!(
                "{} has the encoding {}, which is not read; ask its source for miniSEED",
                codes.join("."),
                quote(&format.name)
            );
        };
        Ok(Some(Layout { encoding, order: description.order, power }))
    }
}
