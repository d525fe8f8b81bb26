//! Where the header of a record keeps its fields, and what their codes mean.

/// The fixed header's length, and the offsets of its fields.
pub const HEADER: usize = 48;
/// Network, station, location and channel.
pub const CODES: [std::ops::Range<usize>; 4] = [18..20, 8..13, 13..15, 15..18];
pub const START: usize = 20;
pub const SAMPLES: usize = 30;
pub const RATE: usize = 32;
pub const ACTIVITY: usize = 36;
pub const BLOCKETTES: usize = 39;
pub const CORRECTION: usize = 40;
pub const DATA: usize = 44;
pub const FIRST_BLOCKETTE: usize = 46;

/// The blockettes of the exact rate, the encoding, the microseconds, and free text.
pub const EXACT_RATE: u16 = 100;
pub const DATA_ONLY: u16 = 1000;
pub const EXTENSION: u16 = 1001;
pub const OPAQUE: u16 = 2000;
/// The length of an opaque blockette before its text.
pub const OPAQUE_HEADER: usize = 15;
/// What our text starts with.
pub const SIGNATURE: &str = "wavetrain";

/// The seconds between samples that a rate's factor and multiplier stand for.
pub fn interval(factor: i16, multiplier: i16) -> f64 {
    let part =
        |value: i16| if value < 0 { (1.0, -f64::from(value)) } else { (f64::from(value), 1.0) };
    let (first, second) = (part(factor), part(if multiplier == 0 { 1 } else { multiplier }));
    first.1 * second.1 / (first.0 * second.0)
}
