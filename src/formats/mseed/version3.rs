//! Reads the header of a record of version 3, and checks the whole record.

use super::checksum;
use super::fields::{code, third};
use super::packing::{fits, packing_of};
use super::record::{Body, Codes, RecordHeader, damaged};
use crate::base::error::{Result, refuse};
use crate::data::header::Epoch;
use crate::formats::binary::{Bytes, Calendar, Input, Order};
use crate::formats::contents::{Packing, Payload};

/// A record may be gigabytes long, so it is checked in pieces of this many bytes.
const PIECE: u64 = 1 << 16;
/// What the FDSN's source identifiers start with, and what its drafts had.
const PREFIXES: [&str; 2] = ["FDSN:", "XFDSN:"];

/// The bytes in the record that `bytes` start, if they hold a fixed header.
pub fn length(bytes: &[u8]) -> Option<u64> {
    let head = Bytes::new(bytes, Order::Little);
    let is_header = bytes.starts_with(third::SIGNATURE) && bytes.len() >= third::LENGTH;
    is_header.then(|| payload_start(head) + u64::from(head.u32(third::PAYLOAD_LENGTH)))
}

/// Reads the record of `length` bytes at `position`. `bytes` hold it up to its extra headers.
pub fn parse(input: &Input, bytes: &[u8], position: u64, length: u64) -> Result<RecordHeader> {
    let head = Bytes::new(bytes, Order::Little);
    if checksum_of(input, bytes, position, length)? != head.u32(third::CHECKSUM) {
        refuse!(
            "the record at byte {position} is damaged: it does not match its checksum (CRC-32C); \
             get the file again from its source"
        );
    }

    let rate = head.f64(third::RATE);
    let dt = if rate < 0.0 { -rate } else { rate.recip() };
    Ok(RecordHeader {
        codes: codes_in(&bytes[third::LENGTH..identifier_end(head)]),
        start: start(head, position)?,
        dt,
        length,
        body: body(head, dt, position)?,
        note: None,
    })
}

fn identifier_end(head: Bytes<'_>) -> usize {
    third::LENGTH + usize::from(head.u8(third::IDENTIFIER_LENGTH))
}

fn payload_start(head: Bytes<'_>) -> u64 {
    identifier_end(head) as u64 + u64::from(head.u16(third::EXTRA_LENGTH))
}

/// The record's own checksum counts as zero.
fn checksum_of(input: &Input, bytes: &[u8], position: u64, length: u64) -> Result<u32> {
    let in_hand = length.min(bytes.len() as u64);
    let after_checksum = third::CHECKSUM + size_of::<u32>();
    let parts =
        [&bytes[..third::CHECKSUM], &0u32.to_le_bytes(), &bytes[after_checksum..in_hand as usize]];

    let mut sum = parts.into_iter().fold(0, checksum::extend);
    for done in (in_hand..length).step_by(PIECE as usize) {
        let piece = input.read(position + done, PIECE.min(length - done) as usize, "a record")?;
        sum = checksum::extend(sum, &piece);
    }
    Ok(sum)
}

fn start(head: Bytes<'_>, position: u64) -> Result<Epoch> {
    let date = Calendar {
        year: head.u16(third::YEAR).into(),
        day: head.u16(third::DAY).into(),
        hour: head.u8(third::HOUR).into(),
        minute: head.u8(third::MINUTE).into(),
        second: head.u8(third::SECOND).into(),
        nanosecond: head.u32(third::NANOSECOND).into(),
    };
    date.to_epoch().ok_or_else(|| damaged(position))
}

fn body(head: Bytes<'_>, dt: f64, position: u64) -> Result<Body> {
    let samples = head.u32(third::SAMPLES);
    let bytes = head.u32(third::PAYLOAD_LENGTH);
    let packing = match head.u8(third::ENCODING) {
        code::TEXT if bytes > 0 => return Ok(Body::TEXT),
        code::OPAQUE if bytes > 0 => return Ok(Body::OPAQUE),
        code::TEXT | code::OPAQUE => return Ok(Body::Empty),
        _ if samples == 0 => return Ok(Body::Empty),
        _ if !dt.is_finite() => return Ok(Body::UNTIMED),
        encoding => packing_of(encoding, position)?,
    };
    if !fits(packing, samples as usize, bytes as usize) {
        return Err(damaged(position));
    }

    let order = if matches!(packing, Packing::Compressed(_)) { Order::Big } else { Order::Little };
    let position = position + payload_start(head);
    Ok(Body::Samples(Payload { position, bytes, samples, packing, order }))
}

/// The codes in `FDSN:XX_STA_00_H_H_Z`. An identifier of any other form is taken as a station's.
fn codes_in(identifier: &[u8]) -> Codes {
    let text = String::from_utf8_lossy(identifier).replace(char::is_control, "?");
    let joined = PREFIXES.iter().find_map(|prefix| text.strip_prefix(prefix)).unwrap_or_default();

    let parts: Vec<&str> = joined.splitn(4, '_').collect();
    let [network, station, location, channel] = parts[..] else {
        return [String::new(), text, String::new(), String::new()];
    };
    [network.into(), station.into(), location.into(), channel_code(channel)]
}

/// `H_H_Z` is version 2's `HHZ`. Parts of other lengths keep their separators.
fn channel_code(parts: &str) -> String {
    let are_letters = parts.split('_').all(|part| part.len() == 1);
    if are_letters { parts.replace('_', "") } else { parts.into() }
}
