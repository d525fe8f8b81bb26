//! The blockettes of control headers: fields of text, each of a fixed width or ended by a tilde.

use crate::data::header::{Epoch, nanoseconds};
use crate::formats::binary::{Calendar, text_in};
use std::str::FromStr;

/// The widths of the two fields that every blockette starts with.
const KIND_WIDTH: usize = 3;
const LENGTH_WIDTH: usize = 4;
const TERMINATOR: u8 = b'~';

/// What a run of bytes starts with.
pub enum Start<'a> {
    /// A blockette's kind and its other fields, and then the bytes after it.
    Blockette(u16, Fields<'a>, &'a [u8]),
    /// Blanks, or a blockette that goes on in the next record.
    Unfinished,
    Damage,
}

impl<'a> Start<'a> {
    pub fn of(bytes: &'a [u8]) -> Self {
        let bytes = without_padding(bytes);
        let mut fields = Fields(bytes);
        if bytes.len() < KIND_WIDTH + LENGTH_WIDTH {
            return Self::Unfinished;
        }
        let (Some(kind), Some(length)) = (fields.number(KIND_WIDTH), fields.number(LENGTH_WIDTH))
        else {
            return Self::Damage;
        };

        let Some((whole, rest)) = bytes.split_at_checked(length) else { return Self::Unfinished };
        match whole.get(KIND_WIDTH + LENGTH_WIDTH..) {
            Some(own) => Self::Blockette(kind, Fields(own), rest),
            None => Self::Damage,
        }
    }
}

/// The bytes from the first that is not blank.
pub fn without_padding(bytes: &[u8]) -> &[u8] {
    let blanks = bytes.iter().take_while(|&&byte| byte <= b' ').count();
    &bytes[blanks..]
}

/// The fields that are yet to be read. Those past the end are empty.
pub struct Fields<'a>(&'a [u8]);

impl Fields<'_> {
    pub fn text(&mut self, width: usize) -> String {
        text_in(self.0.split_off(..width.min(self.0.len())).unwrap_or_default())
    }

    pub fn skip(&mut self, width: usize) {
        self.text(width);
    }

    pub fn number<T: FromStr>(&mut self, width: usize) -> Option<T> {
        self.text(width).parse().ok()
    }

    pub fn finite(&mut self, width: usize) -> Option<f64> {
        self.number(width).filter(|number: &f64| number.is_finite())
    }

    /// A field of any width.
    pub fn phrase(&mut self) -> String {
        let width = self.0.iter().take_while(|&&byte| byte != TERMINATOR).count();
        let text = self.text(width);
        self.skip(1);
        text
    }

    /// As in `2009,274,14:21:34.4450`, or any start of that.
    pub fn time(&mut self) -> Option<Epoch> {
        let text = self.phrase();
        let mut parts = text.split([',', ':']).map(|part| part.trim().parse::<f64>().ok());
        let year = parts.next()??;
        let [day, hour, minute, second] =
            [1.0, 0.0, 0.0, 0.0].map(|least| parts.next().flatten().unwrap_or(least));

        let date = Calendar {
            year: year as i64,
            day: day as i64,
            hour: hour as i64,
            minute: minute as i64,
            second: second as i64,
            nanosecond: nanoseconds(second.fract()) as i64,
        };
        date.to_epoch()
    }
}
