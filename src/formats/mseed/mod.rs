//! miniSEED 2.
//!
//! The format has no field for an offset or a unit. We write them as text in an opaque blockette
//! of each trace's first record, which other readers skip. Time zero is the start of 1970, unless
//! the traces have a date of their own.

mod read;
mod steim;
mod write;

pub use read::{decode, read, recognizes};
pub use write::Writer;

/// The fixed header's length, and the offsets of its fields.
const HEADER: usize = 48;
/// Network, station, location and channel.
const CODES: [std::ops::Range<usize>; 4] = [18..20, 8..13, 13..15, 15..18];
const START: usize = 20;
const SAMPLES: usize = 30;
const RATE: usize = 32;
const ACTIVITY: usize = 36;
const BLOCKETTES: usize = 39;
const CORRECTION: usize = 40;
const DATA: usize = 44;
const FIRST_BLOCKETTE: usize = 46;

/// The blockettes of the exact rate, the encoding, the microseconds, and free text.
const EXACT_RATE: u16 = 100;
const DATA_ONLY: u16 = 1000;
const EXTENSION: u16 = 1001;
const OPAQUE: u16 = 2000;
/// The length of an opaque blockette before its text.
const OPAQUE_HEADER: usize = 15;
/// What our text starts with.
const SIGNATURE: &str = "wavetrain";

/// The seconds between samples that a rate's factor and multiplier stand for.
fn interval(factor: i16, multiplier: i16) -> f64 {
    let part =
        |value: i16| if value < 0 { (1.0, -f64::from(value)) } else { (f64::from(value), 1.0) };
    let (first, second) = (part(factor), part(if multiplier == 0 { 1 } else { multiplier }));
    first.1 * second.1 / (first.0 * second.0)
}
