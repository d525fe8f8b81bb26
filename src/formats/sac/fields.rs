//! Where SAC's header keeps its fields, under SAC's own names, and what their values mean.
//!
//! The header is words of four bytes: floats, then integers, then text.

use std::ops::Range;

/// Bytes.
pub const WORD: usize = 4;
pub const FLOATS: Range<usize> = 0..70 * WORD;
pub const INTEGERS: Range<usize> = FLOATS.end..110 * WORD;
pub const TEXTS: Range<usize> = INTEGERS.end..HEADER;
/// The bytes before the samples.
pub const HEADER: usize = 158 * WORD;

/// What a number holds when it is not set.
pub const UNDEFINED: i32 = -12345;
pub const UNDEFINED_TEXT: &str = "-12345";
/// The label in `KUSER0` that marks `USER0` as a signed offset in metres.
pub const OFFSET_LABEL: &str = "offset_m";

/// The offsets of floats. Times are in seconds from the reference time, and angles in degrees.
pub mod float {
    use super::WORD;

    /// The sample interval.
    pub const DELTA: usize = 0;
    /// The least sample and the greatest.
    pub const DEPMIN: usize = WORD;
    pub const DEPMAX: usize = 2 * WORD;
    /// The times of the first sample, the last sample and the source.
    pub const B: usize = 5 * WORD;
    pub const E: usize = 6 * WORD;
    pub const O: usize = 7 * WORD;
    /// The station's latitude and longitude, then the event's.
    pub const STLA: usize = 31 * WORD;
    pub const STLO: usize = 32 * WORD;
    pub const EVLA: usize = 35 * WORD;
    pub const EVLO: usize = 36 * WORD;
    pub const USER0: usize = 40 * WORD;
    /// The distance in km, the back-azimuth, and the distance as an arc.
    pub const DIST: usize = 50 * WORD;
    pub const BAZ: usize = 52 * WORD;
    pub const GCARC: usize = 53 * WORD;
    /// The sensor's angles from north and from the upward vertical.
    pub const CMPAZ: usize = 57 * WORD;
    pub const CMPINC: usize = 58 * WORD;
}

/// The offsets of integers, and of logical values, which are 0 or 1.
pub mod integer {
    use super::WORD;

    /// The reference time.
    pub const NZYEAR: usize = 70 * WORD;
    pub const NZJDAY: usize = 71 * WORD;
    pub const NZHOUR: usize = 72 * WORD;
    pub const NZMIN: usize = 73 * WORD;
    pub const NZSEC: usize = 74 * WORD;
    pub const NZMSEC: usize = 75 * WORD;
    /// The header's version.
    pub const NVHDR: usize = 76 * WORD;
    /// The number of samples.
    pub const NPTS: usize = 79 * WORD;
    /// The kind of data.
    pub const IFTYPE: usize = 85 * WORD;
    /// Whether the samples are evenly spaced.
    pub const LEVEN: usize = 105 * WORD;
    /// Whether the components have positive polarity.
    pub const LPSPOL: usize = 106 * WORD;
    /// Whether the file may be overwritten.
    pub const LOVROK: usize = 107 * WORD;
    /// Whether a reader should work out the distance from the coordinates.
    pub const LCALDA: usize = 108 * WORD;
}

/// The bytes of strings.
pub mod text {
    use std::ops::Range;

    /// The letters in every string but the event's name.
    pub const LENGTH: usize = 8;

    /// The event's name.
    pub const KEVNM: Range<usize> = 448..464;
    /// SEED's network, station, location and channel: KNETWK, KSTNM, KHOLE and KCMPNM.
    pub const CODES: [Range<usize>; 4] = [608..616, 440..448, 464..472, 600..608];
    /// We label `USER0` here.
    pub const KUSER0: Range<usize> = 576..584;
    /// We give the samples' unit here.
    pub const KUSER1: Range<usize> = 584..592;
}

/// The values of the fields that hold codes.
pub mod code {
    /// In `NVHDR`: the version that is written, and those that are read.
    pub const VERSION: i32 = 6;
    pub const VERSIONS: [i32; 2] = [VERSION, 7];

    /// In `IFTYPE`.
    pub const TIME_SERIES: i32 = 1;
    /// Spectra of two kinds, and data in (x, y) and (x, y, z).
    pub const OTHER_DATA: [i32; 4] = [2, 3, 4, 51];

    /// In `CMPINC`.
    pub const UP: f64 = 0.0;
    pub const HORIZONTAL: f64 = 90.0;
    pub const DOWN: f64 = 180.0;
}

/// The decimal that a float of the header was meant as.
pub fn widen(value: f32) -> f64 {
    value.to_string().parse().unwrap_or(f64::NAN)
}
