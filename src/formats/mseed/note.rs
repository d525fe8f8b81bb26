//! What we add to a trace's first record, in an opaque blockette that other readers skip.
//!
//! The format has no field for an offset, a unit or the trace's time zero, and too few digits for
//! some intervals. A note reads `wavetrain start_s=-5e-1 dt_s=1e-3 unit=m/s offset_m=1.2e1`.
//! Unless the record says them all, it ends in `header=` and the trace's [`details`], as JSON.

use crate::data::header::{Epoch, Header, MICROSECOND};
use crate::data::motion::Quantity;
use crate::data::section::Section;
use crate::formats::binary::{ascii_unit, quantity_in};
use crate::formats::details;
use serde_json::Value;

/// What a note starts with.
const SIGNATURE: &str = "wavetrain";
/// What comes before the details.
const DETAILS: &str = " header=";
/// With codes of up to this many letters, a note takes under 950 bytes.
const LONGEST_CODE: usize = 24;
/// A number this large (s or m) is damage. Below it, a time's microseconds fit in 64 bits.
const ABSURD: f64 = 1e11;

/// What a note says. Any of it may be missing.
#[derive(Clone, Default)]
pub struct Note {
    /// s.
    pub start: Option<f64>,
    /// s.
    pub dt: Option<f64>,
    /// m.
    pub offset: Option<f64>,
    pub quantity: Option<Quantity>,
    details: Option<Box<Header>>,
}

impl Note {
    /// The text for a trace.
    pub fn text(section: &Section, header: &Header) -> String {
        let Header { start, dt, .. } = header;
        let unit = ascii_unit(section.quantity);
        let mut text = format!("{SIGNATURE} start_s={start:e} dt_s={dt:e} unit={unit}");
        if let Some(offset) = header.offset {
            text += &format!(" offset_m={offset:e}");
        }

        let mut details = details::of(header);
        let has_own_codes = header.channel.as_ref().is_some_and(|channel| channel.is_named());
        if !has_own_codes || !holds_codes(header) {
            details.remove("codes");
        }
        if let Some(letter) = section.component_of(header) {
            details.insert("component".into(), letter.to_string().into());
            // The made-up channel's code says as much.
            if details.len() == 1 && letter.is_ascii_alphabetic() {
                return text;
            }
        }
        format!("{text}{DETAILS}{}", Value::Object(details))
    }

    /// Nothing if the text is another program's.
    pub fn parse(text: &str) -> Option<Self> {
        let (text, details) = text.split_once(DETAILS).unwrap_or((text, ""));
        let details = serde_json::from_str(details).ok();
        text.starts_with(SIGNATURE).then(|| Self {
            start: number(text, "start_s"),
            dt: number(text, "dt_s"),
            offset: number(text, "offset_m"),
            quantity: value(text, "unit").and_then(quantity_in),
            details: details.map(|details| details::Reader::default().header(&details).into()),
        })
    }

    /// A header as the records give it, with the details that only the note has.
    pub fn complete(self, plain: Header) -> Header {
        let Some(mut header) = self.details.map(|details| *details) else { return plain };
        let is_same_time = |(noted, own): (Epoch, Epoch)| (noted - own).abs() <= 2 * MICROSECOND;
        if !header.epoch().zip(plain.epoch()).is_some_and(is_same_time) {
            header.event_mut().epoch = plain.epoch();
        }
        if let Some(own) = plain.channel.filter(|_| !header.channel_mut().is_named()) {
            header.channel_mut().codes.clone_from(&own.codes);
        }
        let Header { offset, dt, start, samples, .. } = plain;
        Header { offset, dt, start, samples, ..header }
    }
}

/// Whether a note has room for the trace's codes.
pub fn holds_codes(header: &Header) -> bool {
    let fits = |code: &String| {
        code.len() <= LONGEST_CODE && code.chars().all(|letter| (' '..='~').contains(&letter))
    };
    header.channel.as_ref().is_none_or(|channel| channel.codes.iter().all(fits))
}

fn value<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    text.split(' ').find_map(|word| word.strip_prefix(key)?.strip_prefix('='))
}

fn number(text: &str, key: &str) -> Option<f64> {
    let number: f64 = value(text, key)?.parse().ok()?;
    (number.abs() < ABSURD).then_some(number)
}
