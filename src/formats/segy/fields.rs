//! Where the headers of SEG-Y keep their fields, and what their codes mean.

/// The bytes of the text that starts the file, and of each extended text header.
pub const TEXT_HEADER: usize = 3200;
/// The bytes of that text and the binary header after it.
pub const FILE_HEADER: usize = 3600;
/// The bytes before each trace's samples.
pub const TRACE_HEADER: usize = 240;

/// Offsets in the file header, from 0.
pub mod file {
    pub const TRACES_IN_GATHER: usize = 3212;
    /// Microseconds.
    pub const INTERVAL: usize = 3216;
    pub const SAMPLES: usize = 3220;
    pub const FORMAT: usize = 3224;
    pub const LENGTH_UNIT: usize = 3254;
    /// From revision 2, in 32 bits.
    pub const EXTENDED_SAMPLES: usize = 3268;
    /// From revision 2, as a float.
    pub const EXTENDED_INTERVAL: usize = 3272;
    /// A byte for the major number, and one for the minor.
    pub const REVISION: usize = 3500;
    pub const FIXED_LENGTH: usize = 3502;
    pub const TEXT_HEADERS: usize = 3504;
    /// From revision 2.
    pub const EXTRA_TRACE_HEADERS: usize = 3506;
}

/// Offsets in a trace header, from 0.
pub mod trace {
    /// The trace's number in the line, in the file and in the field record.
    pub const NUMBERS: [usize; 3] = [0, 4, 12];
    pub const RECORD: usize = 8;
    pub const KIND: usize = 28;
    pub const OFFSET: usize = 36;
    pub const COORDINATE_SCALAR: usize = 70;
    pub const SOURCE_X: usize = 72;
    pub const SOURCE_Y: usize = 76;
    pub const RECEIVER_X: usize = 80;
    pub const RECEIVER_Y: usize = 84;
    pub const COORDINATE_UNITS: usize = 88;
    /// Milliseconds.
    pub const DELAY: usize = 108;
    pub const SAMPLES: usize = 114;
    /// Microseconds.
    pub const INTERVAL: usize = 116;
    /// Not in SU.
    pub const VALUE_UNIT: usize = 202;
    /// Not in SU.
    pub const TIME_SCALAR: usize = 214;
}

/// The values of the fields that hold codes.
pub mod code {
    use crate::data::motion::Quantity;
    use crate::formats::binary::Encoding;
    use std::ops::RangeInclusive;

    /// In `file::FORMAT`.
    pub const IEEE_FLOATS: u16 = 5;
    /// Every `file::FORMAT` that is read.
    pub const ENCODINGS: [(u16, Encoding); 11] = [
        (1, Encoding::Ibm),
        (2, Encoding::I32),
        (3, Encoding::I16),
        (IEEE_FLOATS, Encoding::F32),
        (6, Encoding::F64),
        (7, Encoding::I24),
        (8, Encoding::I8),
        (9, Encoding::I64),
        (10, Encoding::U32),
        (11, Encoding::U16),
        (16, Encoding::U8),
    ];

    /// In `file::LENGTH_UNIT`.
    pub const METRES: u16 = 1;
    pub const FEET: u16 = 2;

    /// In `file::REVISION`: both numbers of revision 1.0, and the major one of revision 2.
    pub const REVISION_1: u16 = 0x0100;
    pub const MAJOR_REVISION_2: u8 = 2;

    /// In `file::FIXED_LENGTH`.
    pub const ALL_TRACES_ALIKE: u16 = 1;

    /// In `file::TEXT_HEADERS`: as many as come before one that says it is the last.
    pub const UNCOUNTED: i16 = -1;

    /// In `trace::KIND`, for no component in particular.
    pub const SEISMIC_DATA: i16 = 1;
    /// The kinds that name a component: rotated ones, which are written, and then those of
    /// vertical, cross-line and in-line sensors.
    pub const COMPONENTS: [(i16, char); 6] =
        [(15, 'Z'), (16, 'T'), (17, 'R'), (12, 'Z'), (13, 'T'), (14, 'R')];

    /// In `trace::COORDINATE_UNITS`.
    pub const LENGTHS: i16 = 1;
    /// Seconds of arc, decimal degrees, and degrees with minutes and seconds.
    pub const ANGLES: RangeInclusive<i16> = 2..=4;

    /// In `trace::VALUE_UNIT`.
    pub const UNKNOWN_UNIT: i16 = 0;
    /// m, m/s and m/s².
    pub const VALUE_UNITS: [(i16, Quantity); 3] =
        [(5, Quantity::Displacement), (6, Quantity::Velocity), (7, Quantity::Acceleration)];
}
