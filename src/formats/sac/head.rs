//! A SAC header in memory, in which any field may be unset.

use super::fields::{FLOATS, HEADER, INTEGERS, TEXTS, UNDEFINED, UNDEFINED_TEXT, WORD};
use super::fields::{code, float, integer, text};
use crate::data::header::Epoch;
use crate::formats::binary::{Bytes, Calendar, Order, fill_with_text, text_in};
use std::ops::Range;

/// A year of two digits counts from this one.
const CENTURY: i64 = 1900;
const NANOSECONDS_PER_MILLISECOND: i64 = 1_000_000;

/// The decimal that a float of the header was meant as.
pub fn widen(value: f32) -> f64 {
    value.to_string().parse().unwrap_or(f64::NAN)
}

#[derive(Clone)]
pub struct Head {
    pub floats: [f64; FLOATS],
    pub integers: [i32; INTEGERS],
    pub texts: [u8; TEXTS],
}

impl Head {
    pub fn unset() -> Self {
        let mut head = Self {
            floats: [UNDEFINED.into(); FLOATS],
            integers: [UNDEFINED; INTEGERS],
            texts: [0; TEXTS],
        };
        for at in (0..TEXTS).step_by(text::LENGTH) {
            head.set_text(at..at + text::LENGTH, "");
        }
        head.set_text(text::KEVNM, "");
        head
    }

    /// From the first bytes of a binary file. Those that are missing count as zero.
    pub fn decode(bytes: Bytes<'_>) -> Self {
        let float = |place: usize| match bytes.f32(place * WORD) {
            unset if unset == UNDEFINED as f32 => UNDEFINED.into(),
            value => widen(value),
        };
        Self {
            floats: std::array::from_fn(float),
            integers: std::array::from_fn(|place| bytes.i32((FLOATS + place) * WORD)),
            texts: std::array::from_fn(|place| bytes.u8(HEADER - TEXTS + place)),
        }
    }

    /// Takes the footer's doubles for the floats. A program that knows no footer may have changed
    /// a float since, and then that float stands.
    pub fn refine(&mut self, footer: Bytes<'_>) {
        for (index, place) in float::IN_FOOTER.into_iter().enumerate() {
            let double = footer.f64(index * size_of::<f64>());
            let single = self.floats[place] as f32;
            if (single.next_down()..=single.next_up()).contains(&(double as f32)) {
                self.floats[place] = double;
            }
        }
    }

    /// The header in little-endian order.
    pub fn encode(&self) -> Vec<u8> {
        let floats = self.floats.iter().flat_map(|&value| (value as f32).to_le_bytes());
        let integers = self.integers.iter().flat_map(|value| value.to_le_bytes());
        floats.chain(integers).chain(self.texts).collect()
    }

    /// The footer in little-endian order. It is empty unless the version has one.
    pub fn encode_footer(&self) -> Vec<u8> {
        let places = if self.has_footer() { &float::IN_FOOTER[..] } else { &[] };
        places.iter().flat_map(|&place| self.floats[place].to_le_bytes()).collect()
    }

    /// The inverse of [`Self::encode`] followed by [`Self::encode_footer`].
    pub fn restore(bytes: &[u8]) -> Self {
        let mut head = Self::decode(Bytes::new(bytes, Order::Little));
        if head.has_footer() {
            head.refine(Bytes::new(&bytes[HEADER..], Order::Little));
        }
        head
    }

    pub fn has_footer(&self) -> bool {
        self.integers[integer::NVHDR] == code::FOOTER_VERSION
    }

    pub fn float(&self, place: usize) -> Option<f64> {
        let value = self.floats[place];
        (value != f64::from(UNDEFINED) && value.is_finite()).then_some(value)
    }

    pub fn set_float(&mut self, place: usize, value: impl Into<Option<f64>>) {
        self.floats[place] = value.into().unwrap_or(UNDEFINED.into());
    }

    /// Empty if it is unset.
    pub fn text(&self, field: Range<usize>) -> String {
        let text = text_in(&self.texts[field]);
        if text.split_whitespace().all(|word| word == UNDEFINED_TEXT) {
            String::new()
        } else {
            text
        }
    }

    /// Empty text unsets the field.
    pub fn set_text(&mut self, field: Range<usize>, text: &str) {
        fill_with_text(&mut self.texts[field], if text.is_empty() { UNDEFINED_TEXT } else { text });
    }

    /// The instant from which the header's times count.
    pub fn reference(&self) -> Option<Epoch> {
        let [year, day, hour, minute, second, millisecond] =
            integer::REFERENCE.map(|place| i64::from(self.integers[place]));
        let year = if (0..100).contains(&year) { CENTURY + year } else { year };
        let nanosecond = millisecond * NANOSECONDS_PER_MILLISECOND;
        Calendar { year, day, hour, minute, second, nanosecond }.to_epoch()
    }

    /// Sets the reference time, which holds whole milliseconds. Gives the rest, s.
    pub fn set_reference(&mut self, epoch: Epoch) -> f64 {
        let Calendar { year, day, hour, minute, second, nanosecond } = Calendar::from_epoch(epoch);
        let millisecond = nanosecond / NANOSECONDS_PER_MILLISECOND;
        let values = [year, day, hour, minute, second, millisecond];
        for (place, value) in integer::REFERENCE.into_iter().zip(values) {
            self.integers[place] = value as i32;
        }
        (nanosecond % NANOSECONDS_PER_MILLISECOND) as f64 / 1e9
    }
}
