//! Reads the header of one record.

use super::fields::{
    TICK, YEARS, blockette, code, data_only, exact_rate, extension, fixed, opaque,
};
use super::note::Note;
use super::rate::Rate;
use super::steim;
use crate::base::error::{Error, Result, refuse};
use crate::formats::binary::{Bytes, Calendar, Encoding, Order, text_in};
use crate::formats::contents::{Packing, Payload, Steim};
use std::ops::RangeInclusive;

/// The lengths of record that are read, as powers of two: from 128 bytes to 1 MiB.
const POWERS: RangeInclusive<u8> = 7..=20;
/// The bytes in the shortest of them.
pub const SHORTEST_RECORD: usize = 1 << *POWERS.start();
/// The first blockette starts before this byte. With its bytes swapped, the usual 48 is 12,288.
const BLOCKETTE_LIMIT: u16 = 1024;
/// Two rates agree if they differ by less than this fraction, which is about float32's precision.
const SAME_RATE: f64 = 1e-7;

/// Whether `lead` starts with the header of a record.
pub fn recognizes(lead: &[u8]) -> bool {
    dated(lead).is_some()
}

pub fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == 0
}

/// The header in the byte order that gives it a date, and that date in microseconds since 1970.
fn dated(bytes: &[u8]) -> Option<(Bytes<'_>, i64)> {
    let is_digit_or_blank = |&byte: &u8| byte.is_ascii_digit() || is_blank(byte);
    let is_header = bytes.len() >= fixed::LENGTH
        && bytes[fixed::SEQUENCE_NUMBER].iter().all(is_digit_or_blank)
        && code::QUALITIES.contains(&bytes[fixed::QUALITY])
        && is_blank(bytes[fixed::RESERVED]);
    if !is_header {
        return None;
    }
    Bytes::in_both_orders(bytes).find_map(|head| Some((head, epoch_of(head)?)))
}

/// The header's time, if the header makes sense in this byte order.
fn epoch_of(head: Bytes<'_>) -> Option<i64> {
    let date = Calendar {
        year: head.u16(fixed::YEAR).into(),
        day: head.u16(fixed::DAY).into(),
        hour: head.u8(fixed::HOUR).into(),
        minute: head.u8(fixed::MINUTE).into(),
        second: head.u8(fixed::SECOND).into(),
        nanosecond: 1000 * TICK * i64::from(head.u16(fixed::TICKS)),
    };
    if !YEARS.contains(&date.year) || head.u16(fixed::FIRST_BLOCKETTE) >= BLOCKETTE_LIMIT {
        return None;
    }
    Some((date.to_epoch()? / 1000) as i64)
}

/// What the header of a record says, with its blockettes.
pub struct RecordHeader {
    pub codes: [String; 4],
    /// Microseconds since 1970.
    pub start: i64,
    /// s.
    pub dt: f64,
    /// The whole record's bytes.
    pub length: usize,
    /// None for a log.
    pub payload: Option<Payload>,
    pub note: Option<Note>,
}

impl RecordHeader {
    /// `bytes` is the start of the record, which lies at `position` in its file.
    pub fn parse(bytes: &[u8], position: u64) -> Result<Self> {
        let damaged =
            || Error::input(format!("the header of the record at byte {position} is damaged"));
        let (head, epoch) = dated(bytes).ok_or_else(damaged)?;
        let Refined { start, dt, layout, note } = Refined::of(head, epoch);
        let layout = layout.filter(|layout| POWERS.contains(&layout.power)).ok_or_else(damaged)?;

        let samples = head.u16(fixed::SAMPLES);
        let is_log = samples == 0 || !dt.is_finite() || layout.encoding == code::TEXT;
        let packing = if is_log { None } else { Some(packing_of(layout.encoding, position)?) };

        let length: usize = 1 << layout.power;
        let data = usize::from(head.u16(fixed::DATA));
        let room = length.checked_sub(data).ok_or_else(damaged)?;
        if packing.is_some_and(|packing| !fits(packing, samples.into(), room)) {
            return Err(damaged());
        }

        let payload = packing.map(|packing| Payload {
            position: position + data as u64,
            bytes: room as u32,
            samples,
            packing,
            order: layout.order,
        });
        let codes = fixed::CODES.map(|field| text_in(&bytes[field]));
        Ok(Self { codes, start, dt, length, payload, note })
    }
}

fn packing_of(encoding: u8, position: u64) -> Result<Packing> {
    Ok(match encoding {
        code::I16 => Packing::Plain(Encoding::I16),
        code::I24 => Packing::Plain(Encoding::I24),
        code::I32 => Packing::Plain(Encoding::I32),
        code::F32 => Packing::Plain(Encoding::F32),
        code::F64 => Packing::Plain(Encoding::F64),
        code::STEIM_1 => Packing::Compressed(Steim::First),
        code::STEIM_2 => Packing::Compressed(Steim::Second),
        _ => refuse!(
            "the record at byte {position} has encoding {encoding}; \
             integers, floats and Steim 1 and 2 are read"
        ),
    })
}

/// Whether `room` bytes can hold so many samples.
fn fits(packing: Packing, samples: usize, room: usize) -> bool {
    match packing {
        Packing::Plain(encoding) => encoding.bytes_for(samples) <= room,
        Packing::Compressed(_) => samples <= steim::capacity(room),
    }
}

/// The fields of the data-only blockette.
struct Layout {
    encoding: u8,
    order: Order,
    power: u8,
}

/// The fixed header's time and rate as the blockettes refine them, and what else those say.
struct Refined {
    start: i64,
    dt: f64,
    layout: Option<Layout>,
    note: Option<Note>,
}

impl Refined {
    fn of(head: Bytes<'_>, epoch: i64) -> Self {
        let is_corrected = head.u8(fixed::ACTIVITY) & code::CORRECTED != 0;
        let ticks = if is_corrected { 0 } else { i64::from(head.i32(fixed::CORRECTION)) };
        let rate = Rate {
            factor: head.i16(fixed::RATE_FACTOR),
            multiplier: head.i16(fixed::RATE_MULTIPLIER),
        };
        let mut refined =
            Self { start: epoch + TICK * ticks, dt: rate.dt(), layout: None, note: None };

        let mut at = usize::from(head.u16(fixed::FIRST_BLOCKETTE));
        while at >= fixed::LENGTH {
            refined.add_blockette(head, at);

            // A link that leads backward could make a loop.
            let next = usize::from(head.u16(at + blockette::NEXT));
            if next <= at {
                break;
            }
            at = next;
        }
        refined
    }

    fn add_blockette(&mut self, head: Bytes<'_>, at: usize) {
        match head.u16(at + blockette::KIND) {
            exact_rate::KIND => {
                // The float is the less precise, where the two agree.
                let rate = f64::from(head.f32(at + exact_rate::RATE));
                if (rate * self.dt - 1.0).abs() > SAME_RATE {
                    self.dt = rate.recip();
                }
            }
            data_only::KIND => {
                let is_little = head.u8(at + data_only::BYTE_ORDER) == code::LITTLE_ENDIAN;
                self.layout = Some(Layout {
                    encoding: head.u8(at + data_only::ENCODING),
                    order: if is_little { Order::Little } else { Order::Big },
                    power: head.u8(at + data_only::POWER),
                });
            }
            extension::KIND => self.start += i64::from(head.i8(at + extension::MICROSECONDS)),
            opaque::KIND => {
                let start = at + usize::from(head.u16(at + opaque::START));
                let end = at + usize::from(head.u16(at + opaque::END));
                self.note = head.bytes.get(start..end).and_then(|text| Note::parse(&text_in(text)));
            }
            _ => {}
        }
    }
}
