//! Where the headers of SEG-Y keep their fields, and what their codes mean.

pub const TEXT_BYTES: usize = 3200;
pub const FILE_HEADER: usize = 3600;
pub const TRACE_HEADER: usize = 240;

/// Offsets in the file header, from 0.
pub mod file {
    pub const TRACES_IN_GATHER: usize = 3212;
    pub const INTERVAL: usize = 3216;
    pub const SAMPLES: usize = 3220;
    pub const FORMAT: usize = 3224;
    pub const MEASUREMENT: usize = 3254;
    pub const EXTENDED_SAMPLES: usize = 3268;
    pub const EXTENDED_INTERVAL: usize = 3272;
    pub const REVISION: usize = 3500;
    pub const FIXED_LENGTH: usize = 3502;
    pub const TEXT_HEADERS: usize = 3504;
    pub const EXTRA_TRACE_HEADERS: usize = 3506;
}

/// Offsets in a trace header, from 0.
pub mod trace {
    pub const NUMBERS: [usize; 3] = [0, 4, 12];
    pub const RECORD: usize = 8;
    pub const KIND: usize = 28;
    pub const OFFSET: usize = 36;
    pub const COORDINATE_SCALAR: usize = 70;
    /// The source's x and y, then the receiver's.
    pub const COORDINATES: [usize; 4] = [72, 76, 80, 84];
    pub const COORDINATE_UNITS: usize = 88;
    pub const DELAY: usize = 108;
    pub const SAMPLES: usize = 114;
    pub const INTERVAL: usize = 116;
    pub const VALUE_UNIT: usize = 202;
    pub const TIME_SCALAR: usize = 214;
}

/// The kinds of trace that name a component: vertical, cross-line and in-line sensors, then the
/// same once rotated.
pub const COMPONENTS: [(i16, char); 6] =
    [(15, 'Z'), (16, 'T'), (17, 'R'), (12, 'Z'), (13, 'T'), (14, 'R')];
/// The codes of m, m/s and m/s², in the order of `Quantity::NAMES`.
pub const VALUE_UNITS: [i16; 3] = [5, 6, 7];

/// A value under a scalar: positive ones multiply, negative ones divide, and 0 is 1.
pub fn scaled(value: f64, scalar: i16) -> f64 {
    if scalar < 0 { value / -f64::from(scalar) } else { value * f64::from(scalar.max(1)) }
}
