//! Lays out the bytes of one record, in big-endian order and with the samples as floats.

use super::fields::{TICK, blockette, code, data_only, exact_rate, extension, fixed, opaque};
use super::rate::Rate;
use crate::data::header::Epoch;
use crate::formats::binary::{Calendar, Order, fill_with_text};

/// A record's length is two to this power.
const RECORD_POWER: u8 = 12;
pub const RECORD: usize = 1 << RECORD_POWER;
/// The bytes before the samples: in a record with a note, the first of these that holds it,
pub const LEADS_WITH_NOTE: [usize; 3] = [256, 512, 1024];
/// and in one without.
pub const PLAIN_LEAD: usize = 128;
/// The most bytes before a note's text.
const BEFORE_NOTE: usize =
    fixed::LENGTH + data_only::LENGTH + extension::LENGTH + exact_rate::LENGTH + opaque::HEADER;
/// Sequence numbers run from 1 to this, and then start again.
const LAST_NUMBER: usize = 999_999;
/// The rate is also given as a float if the integers miss it by more than float32 can: 2⁻²⁴.
const FLOAT_PRECISION: f64 = 6e-8;

/// The bytes before the samples of a record with this note.
pub fn lead_for(note: Option<&str>) -> usize {
    let Some(note) = note else { return PLAIN_LEAD };
    let [.., longest] = LEADS_WITH_NOTE;
    LEADS_WITH_NOTE.into_iter().find(|&lead| BEFORE_NOTE + note.len() <= lead).unwrap_or(longest)
}

/// What goes into a record.
pub struct Part<'a> {
    /// How many records come before it in the file.
    pub index: usize,
    pub codes: &'a [String; 4],
    pub start: Epoch,
    /// s.
    pub dt: f64,
    pub rate: Rate,
    pub note: Option<&'a str>,
    pub samples: &'a [f32],
}

impl Part<'_> {
    pub fn pack(&self) -> [u8; RECORD] {
        let date = Calendar::from_epoch(self.start);
        let mut record = [0; RECORD];
        self.put_fixed_header(&mut record, date);
        self.put_blockettes(&mut record, date);

        let (words, _) = record[self.lead()..].as_chunks_mut();
        for (word, sample) in words.iter_mut().zip(self.samples) {
            *word = sample.to_be_bytes();
        }
        record
    }

    fn lead(&self) -> usize {
        lead_for(self.note)
    }

    fn put_fixed_header(&self, record: &mut [u8], date: Calendar) {
        let number = self.index % LAST_NUMBER + 1;
        fill_with_text(&mut record[fixed::SEQUENCE_NUMBER], &format!("{number:06}"));
        record[fixed::QUALITY] = code::UNKNOWN_QUALITY;
        record[fixed::RESERVED] = b' ';
        for (field, code) in fixed::CODES.into_iter().zip(self.codes) {
            fill_with_text(&mut record[field], code);
        }

        put(record, fixed::YEAR, date.year as u16);
        put(record, fixed::DAY, date.day as u16);
        record[fixed::HOUR] = date.hour as u8;
        record[fixed::MINUTE] = date.minute as u8;
        record[fixed::SECOND] = date.second as u8;
        put(record, fixed::TICKS, (date.nanosecond / 1000 / TICK) as u16);

        put(record, fixed::SAMPLES, self.samples.len() as u16);
        put(record, fixed::RATE_FACTOR, self.rate.factor.cast_unsigned());
        put(record, fixed::RATE_MULTIPLIER, self.rate.multiplier.cast_unsigned());
        put(record, fixed::DATA, self.lead() as u16);
    }

    fn put_blockettes(&self, record: &mut [u8], date: Calendar) {
        let mut chain = Chain { record, link: fixed::FIRST_BLOCKETTE, end: fixed::LENGTH };

        let layout = chain.add(data_only::KIND, data_only::LENGTH);
        layout[data_only::ENCODING] = code::F32;
        layout[data_only::BYTE_ORDER] = code::BIG_ENDIAN;
        layout[data_only::POWER] = RECORD_POWER;

        let time = chain.add(extension::KIND, extension::LENGTH);
        time[extension::MICROSECONDS] = (date.nanosecond / 1000 % TICK) as u8;

        if self.rate.error(self.dt) > FLOAT_PRECISION {
            let rate = chain.add(exact_rate::KIND, exact_rate::LENGTH);
            Order::Big.put(rate, exact_rate::RATE, (self.dt.recip() as f32).to_be_bytes());
        }

        if let Some(note) = self.note {
            let length = opaque::HEADER + note.len();
            let text = chain.add(opaque::KIND, length);
            put(text, opaque::END, length as u16);
            put(text, opaque::START, opaque::HEADER as u16);
            text[opaque::BYTE_ORDER] = code::BIG_ENDIAN;
            text[opaque::HEADER..].copy_from_slice(note.as_bytes());
        }
    }
}

fn put(bytes: &mut [u8], at: usize, value: u16) {
    Order::Big.put(bytes, at, value.to_be_bytes());
}

/// A record's blockettes, each of which points to the next.
struct Chain<'a> {
    record: &'a mut [u8],
    /// The field that is to point to the next one.
    link: usize,
    /// Where the next one will start.
    end: usize,
}

impl Chain<'_> {
    /// Appends a blockette, and gives its bytes to be filled in.
    fn add(&mut self, kind: u16, length: usize) -> &mut [u8] {
        let start = self.end;
        self.record[fixed::BLOCKETTES] += 1;
        put(self.record, self.link, start as u16);
        put(self.record, start + blockette::KIND, kind);

        self.link = start + blockette::NEXT;
        self.end = start + length;
        &mut self.record[start..self.end]
    }
}
