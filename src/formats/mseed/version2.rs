//! Reads the header of a record of version 2.

use super::fields::{
    POWERS, TICK, YEARS, blockette, code, data_only, exact_rate, extension, fixed, opaque,
};
use super::note::Note;
use super::packing::{fits, packing_of};
use super::rate::Rate;
use super::record::{Body, Codes, Layout, RecordHeader, damaged};
use crate::base::error::Result;
use crate::data::header::{Epoch, MICROSECOND};
use crate::formats::binary::{Bytes, Calendar, Order, text_in};
use crate::formats::contents::Payload;

/// The first blockette starts before this byte. With its bytes swapped, the usual 48 is 12,288.
const BLOCKETTE_LIMIT: u16 = 1024;
/// Two rates agree if they differ by less than this fraction, which is about float32's precision.
const SAME_RATE: f64 = 1e-7;

pub fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == 0
}

/// Whether `bytes` start with a sequence number, which may be blank.
pub fn is_numbered(bytes: &[u8]) -> bool {
    let is_digit_or_blank = |&byte: &u8| byte.is_ascii_digit() || is_blank(byte);
    bytes.get(fixed::SEQUENCE_NUMBER).is_some_and(|number| number.iter().all(is_digit_or_blank))
}

/// The header's time, if the header makes sense in this byte order.
fn epoch_of(head: Bytes<'_>) -> Option<Epoch> {
    let date = Calendar {
        year: head.u16(fixed::YEAR).into(),
        day: head.u16(fixed::DAY).into(),
        hour: head.u8(fixed::HOUR).into(),
        minute: head.u8(fixed::MINUTE).into(),
        second: head.u8(fixed::SECOND).into(),
        nanosecond: duration(head.u16(fixed::TICKS).into()) as i64,
    };
    if !YEARS.contains(&date.year) || head.u16(fixed::FIRST_BLOCKETTE) >= BLOCKETTE_LIMIT {
        return None;
    }
    date.to_epoch()
}

/// In nanoseconds.
fn duration(ticks: i32) -> Epoch {
    Epoch::from(ticks) * Epoch::from(TICK) * MICROSECOND
}

/// The fixed header of a data record, with its blockettes.
pub struct Head<'a> {
    pub fields: Bytes<'a>,
    pub codes: Codes,
    pub refined: Refined,
}

impl<'a> Head<'a> {
    /// Nothing unless `bytes` start with a header. Its byte order is that which gives it a date.
    pub fn of(bytes: &'a [u8]) -> Option<Self> {
        let is_header = bytes.len() >= fixed::LENGTH
            && is_numbered(bytes)
            && code::QUALITIES.contains(&bytes[fixed::QUALITY])
            && is_blank(bytes[fixed::RESERVED]);
        if !is_header {
            return None;
        }

        let dated = |fields| Some((fields, epoch_of(fields)?));
        let (fields, epoch) = Bytes::in_both_orders(bytes).find_map(dated)?;
        let codes = fixed::CODES.map(|field| text_in(&bytes[field]));
        Some(Self { fields, codes, refined: Refined::of(fields, epoch) })
    }

    /// The record at `position` in its file, if it is laid out so.
    pub fn laid_out(self, layout: Layout, position: u64) -> Result<RecordHeader> {
        if !POWERS.contains(&layout.power) {
            return Err(damaged(position));
        }

        let length = 1 << layout.power;
        let body = self.body(layout, length, position)?;
        let Refined { start, dt, note, .. } = self.refined;
        Ok(RecordHeader { codes: self.codes, start, dt, length: length.into(), body, note })
    }

    fn body(&self, layout: Layout, length: u32, position: u64) -> Result<Body> {
        let samples = self.fields.u16(fixed::SAMPLES);
        let packing = match layout.encoding {
            _ if samples == 0 => return Ok(Body::Empty),
            code::TEXT => return Ok(Body::TEXT),
            _ if !self.refined.dt.is_finite() => return Ok(Body::UNTIMED),
            encoding => packing_of(encoding, position)?,
        };

        let data = self.fields.u16(fixed::DATA);
        let bytes = length.saturating_sub(data.into());
        if usize::from(data) < fixed::LENGTH || !fits(packing, samples.into(), bytes as usize) {
            return Err(damaged(position));
        }

        let position = position + u64::from(data);
        let samples = samples.into();
        Ok(Body::Samples(Payload { position, bytes, samples, packing, order: layout.order }))
    }
}

/// The fixed header's time and rate as the blockettes refine them, and what else those say.
pub struct Refined {
    pub start: Epoch,
    dt: f64,
    pub layout: Option<Layout>,
    note: Option<Note>,
}

impl Refined {
    fn of(head: Bytes<'_>, epoch: Epoch) -> Self {
        let is_corrected = head.u8(fixed::ACTIVITY) & code::CORRECTED != 0;
        let ticks = if is_corrected { 0 } else { head.i32(fixed::CORRECTION) };
        let rate = Rate {
            factor: head.i16(fixed::RATE_FACTOR),
            multiplier: head.i16(fixed::RATE_MULTIPLIER),
        };
        let mut refined =
            Self { start: epoch + duration(ticks), dt: rate.dt(), layout: None, note: None };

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
            extension::KIND => {
                self.start += MICROSECOND * Epoch::from(head.i8(at + extension::MICROSECONDS));
            }
            opaque::KIND => {
                let start = at + usize::from(head.u16(at + opaque::START));
                let end = at + usize::from(head.u16(at + opaque::END));
                self.note = head.bytes.get(start..end).and_then(|text| Note::parse(&text_in(text)));
            }
            _ => {}
        }
    }
}
