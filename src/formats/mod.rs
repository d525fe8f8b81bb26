//! Reads and writes files, one module for each format.

pub mod binary;
pub mod columns;
pub mod curve;
pub mod gather_csv;
pub mod model;
pub mod mseed;
pub mod npy;
pub mod record;
pub mod sac;
pub mod seg2;
pub mod segy;
pub mod spectrum;
pub mod staged;
pub mod text;
pub mod text_record;

use crate::error::Result;
use crate::gather::{Section, Tile};
use staged::Finished;

/// Streams a section into one output.
pub trait Sink: Send {
    /// Takes the next tile.
    fn write(&mut self, section: &Section, tile: &Tile<'_>) -> Result<()>;

    /// What the format holds only in part.
    fn caveat(&self) -> Option<String> {
        None
    }

    /// Completes the output's files, without giving them their names.
    fn finish(self: Box<Self>, section: &Section) -> Result<Vec<Finished>>;
}

/// The samples as little-endian bytes.
pub fn little_endian(samples: &[f32]) -> std::borrow::Cow<'_, [u8]> {
    match cfg!(target_endian = "little") {
        true => bytemuck::cast_slice(samples).into(),
        false => samples.iter().flat_map(|sample| sample.to_le_bytes()).collect(),
    }
}

/// A number at the precision that it was meant with, such as 0.3 for 0.1 + 0.2.
pub fn tidy(value: f64) -> f64 {
    format!("{value:.13e}").parse().map_or(value, |rounded: f64| rounded + 0.0)
}

/// A start time may be off by this fraction of a sample in a header, and no more.
const START_TOLERANCE: f64 = 1e-3;

/// Printable ASCII, cut or padded with spaces to fill `field`.
fn fill_with_text(field: &mut [u8], text: &str) {
    let letters =
        text.chars().map(|letter| if (' '..='~').contains(&letter) { letter as u8 } else { b'?' });
    field
        .iter_mut()
        .zip(letters.chain(std::iter::repeat(b' ')))
        .for_each(|(byte, letter)| *byte = letter);
}

/// The text in a fixed field, up to any NUL.
fn text_in(field: &[u8]) -> String {
    let letters = field
        .iter()
        .take_while(|&&byte| byte != 0)
        .map(|&byte| if (b' '..=b'~').contains(&byte) { byte as char } else { '?' });
    letters.collect::<String>().trim().into()
}
