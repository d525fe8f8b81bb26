//! Reads and writes files, one module for each format.

pub mod columns;
pub mod curve;
pub mod gather_csv;
pub mod model;
pub mod npy;
pub mod spectrum;
pub mod staged;
pub mod text;

use crate::error::Result;
use crate::gather::{Section, Tile};
use staged::Finished;

/// Streams a section into one output.
pub trait Sink: Send {
    /// Takes the next tile.
    fn write(&mut self, section: &Section, tile: &Tile<'_>) -> Result<()>;

    /// Completes the output's files, without giving them their names.
    fn finish(self: Box<Self>, section: &Section) -> Result<Vec<Finished>>;
}

/// The samples as little-endian bytes.
fn little_endian(samples: &[f32]) -> std::borrow::Cow<'_, [u8]> {
    match cfg!(target_endian = "little") {
        true => bytemuck::cast_slice(samples).into(),
        false => samples.iter().flat_map(|sample| sample.to_le_bytes()).collect(),
    }
}

/// A number at the precision that it was meant with, such as 0.3 for 0.1 + 0.2.
pub fn tidy(value: f64) -> f64 {
    format!("{value:.13e}").parse().map_or(value, |rounded: f64| rounded + 0.0)
}
