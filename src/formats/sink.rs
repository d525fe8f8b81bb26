//! What every streamed output does.

use super::losses::Field;
use super::staged::Finished;
use crate::base::error::Result;
use crate::data::header::Header;
use crate::data::section::Section;
use crate::data::tile::Tile;

/// A format whose clock rounds a start time may move it by this fraction of a sample, and no more.
pub const START_TOLERANCE: f64 = 1e-2;

/// Streams a section into one output.
pub trait Sink: Send {
    /// Takes the next tile.
    fn write(&mut self, section: &Section, tile: &Tile<'_>) -> Result<()>;

    /// Whether the output keeps this field of a header that has it.
    fn holds(&self, field: Field, header: &Header) -> bool;

    /// What the format holds only in part.
    fn caveats(&self) -> Vec<String> {
        Vec::new()
    }

    /// Completes the output's files, without giving them their names.
    fn finish(self: Box<Self>, section: &Section) -> Result<Vec<Finished>>;
}
