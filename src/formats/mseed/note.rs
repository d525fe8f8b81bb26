//! What we add to a trace's first record, in an opaque blockette that other readers skip.
//!
//! The format has no field for an offset, a unit or the trace's time zero, and too few digits for
//! some intervals. A note reads `wavetrain start_s=-5e-1 dt_s=1e-3 unit=m/s offset_m=1.2e1`.

use crate::data::header::Header;
use crate::data::motion::Quantity;
use crate::formats::binary::{ascii_unit, quantity_in};

/// What a note starts with.
const SIGNATURE: &str = "wavetrain";
/// A number this large (s or m) is damage. Below it, a time's microseconds fit in 64 bits.
const ABSURD: f64 = 1e11;

/// What a note says. Any of it may be missing.
#[derive(Clone, Copy, Default)]
pub struct Note {
    /// s.
    pub start: Option<f64>,
    /// s.
    pub dt: Option<f64>,
    /// m.
    pub offset: Option<f64>,
    pub quantity: Option<Quantity>,
}

impl Note {
    /// The text for a trace.
    pub fn text(header: &Header, quantity: Quantity) -> String {
        let Header { start, dt, .. } = header;
        let unit = ascii_unit(quantity);
        let mut text = format!("{SIGNATURE} start_s={start:e} dt_s={dt:e} unit={unit}");
        if let Some(offset) = header.offset {
            text += &format!(" offset_m={offset:e}");
        }
        text
    }

    /// Nothing if the text is another program's.
    pub fn parse(text: &str) -> Option<Self> {
        text.starts_with(SIGNATURE).then(|| Self {
            start: number(text, "start_s"),
            dt: number(text, "dt_s"),
            offset: number(text, "offset_m"),
            quantity: value(text, "unit").and_then(quantity_in),
        })
    }
}

fn value<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    text.split(' ').find_map(|word| word.strip_prefix(key)?.strip_prefix('='))
}

fn number(text: &str, key: &str) -> Option<f64> {
    let number: f64 = value(text, key)?.parse().ok()?;
    (number.abs() < ABSURD).then_some(number)
}
