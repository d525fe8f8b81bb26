//! Where the headers of SEG-Y keep their fields, and what their codes mean.

/// The bytes of the text that starts the file, and of each extended text header.
pub const TEXT_HEADER: usize = 3200;
/// The bytes of that text and the binary header after it.
pub const FILE_HEADER: usize = 3600;
/// The bytes before each trace's samples.
pub const TRACE_HEADER: usize = 240;

/// The offsets of a field that is an integer in the standard header and a double in the extension.
#[derive(Clone, Copy)]
pub struct Twin {
    pub standard: usize,
    pub extended: usize,
}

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
    /// From revision 2: the number 0x01020304.
    pub const BYTE_ORDER: usize = 3296;
    /// A byte for the major number, and one for the minor.
    pub const REVISION: usize = 3500;
    pub const FIXED_LENGTH: usize = 3502;
    pub const TEXT_HEADERS: usize = 3504;
    /// In 32 bits in revision 2.0, and in 16 from 2.1.
    pub const EXTRA_TRACE_HEADERS: usize = 3506;
    /// From revision 2: the number of traces, the first one's byte, and the texts after the last.
    pub const TRACES: usize = 3512;
    pub const FIRST_TRACE: usize = 3520;
    pub const TRAILERS: usize = 3528;
}

/// Offsets in a trace header, from 0.
pub mod trace {
    use super::Twin;
    use std::ops::Range;

    /// The trace's number in the line, in the file and in the field record.
    pub const NUMBERS: [usize; 3] = [0, 4, 12];
    pub const RECORD: usize = 8;
    pub const SOURCE_POINT: usize = 16;
    pub const KIND: usize = 28;
    pub const OFFSET: usize = 36;
    pub const RECEIVER_ELEVATION: Twin = Twin { standard: 40, extended: 32 };
    /// Of the surface above the source.
    pub const SOURCE_ELEVATION: Twin = Twin { standard: 44, extended: 48 };
    pub const SOURCE_DEPTH: Twin = Twin { standard: 48, extended: 56 };
    pub const HEIGHT_SCALAR: usize = 68;
    pub const COORDINATE_SCALAR: usize = 70;
    pub const SOURCE_X: Twin = Twin { standard: 72, extended: 96 };
    pub const SOURCE_Y: Twin = Twin { standard: 76, extended: 104 };
    pub const RECEIVER_X: Twin = Twin { standard: 80, extended: 112 };
    pub const RECEIVER_Y: Twin = Twin { standard: 84, extended: 120 };
    pub const COORDINATE_UNITS: usize = 88;
    /// Milliseconds.
    pub const DELAY: usize = 108;
    pub const SAMPLES: usize = 114;
    /// Microseconds.
    pub const INTERVAL: usize = 116;
    /// Year, day, hour, minute and second.
    pub const DATE: [usize; 5] = [156, 158, 160, 162, 164];
    pub const WEIGHT: usize = 168;
    /// Not in SU.
    pub const VALUE_UNIT: usize = 202;
    /// The transduction constant. From revision 1, and not in SU.
    pub const GAIN_MANTISSA: usize = 204;
    pub const GAIN_EXPONENT: usize = 208;
    /// Not in SU.
    pub const TIME_SCALAR: usize = 214;
    /// Eight bytes that revision 1 and SU leave to the writer.
    pub const OWN_USE: Range<usize> = 232..240;
}

/// Offsets in revision 2's first extension of a trace header, from 0.
pub mod extension {
    use std::ops::Range;

    pub const RECORD: usize = 16;
    pub const RECEIVER_DEPTH: usize = 40;
    pub const OFFSET: usize = 128;
    pub const SAMPLES: usize = 136;
    pub const NANOSECONDS: usize = 140;
    /// Microseconds.
    pub const INTERVAL: usize = 144;
    /// How many extensions this trace has, if not the file's most.
    pub const HEADERS: usize = 156;
    pub const NAME: Range<usize> = 232..240;
}

/// The values of the fields that hold codes.
pub mod code {
    use crate::data::motion::Quantity;
    use crate::formats::binary::Encoding;
    use std::ops::RangeInclusive;

    /// In `file::FORMAT`.
    pub const IEEE_FLOATS: u16 = 5;
    /// Every `file::FORMAT` that is read.
    pub const ENCODINGS: [(u16, Encoding); 13] = [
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
        (12, Encoding::U64),
        (15, Encoding::U24),
        (16, Encoding::U8),
    ];

    /// In `file::LENGTH_UNIT`.
    pub const METRES: u16 = 1;
    pub const FEET: u16 = 2;

    /// In `file::REVISION`: both numbers of revision 1.0.
    pub const REVISION_1: u16 = 0x0100;

    /// In `file::BYTE_ORDER`, as read in either order, if each pair of bytes is swapped.
    pub const SWAPPED_PAIRS: [u32; 2] = [0x0201_0403, 0x0304_0102];

    /// In `extension::NAME`: "SEG00001" in ASCII and in EBCDIC, or no name.
    pub const FIRST_EXTENSION: [&[u8]; 3] =
        [b"SEG00001", b"\xe2\xc5\xc7\xf0\xf0\xf0\xf0\xf1", &[0; 8]];

    /// In `file::FIXED_LENGTH`.
    pub const ALL_TRACES_ALIKE: u16 = 1;

    /// In `file::TEXT_HEADERS`: as many as come before one that says it is the last.
    pub const UNCOUNTED: i16 = -1;

    /// In `trace::KIND`, for no component in particular.
    pub const SEISMIC_DATA: i16 = 1;
    /// The kinds that name a component: rotated ones, which are written, and then those of
    /// vertical, cross-line and in-line sensors, and of hydrophones.
    pub const COMPONENTS: [(i16, char); 7] =
        [(15, 'Z'), (16, 'T'), (17, 'R'), (12, 'Z'), (13, 'T'), (14, 'R'), (11, 'H')];
    /// In `trace::OWN_USE`, for the components that have no kind. Others read plain seismic data.
    pub const OWN_COMPONENTS: [(&[u8], char); 2] = [(b"COMP N  ", 'N'), (b"COMP E  ", 'E')];

    /// In `trace::COORDINATE_UNITS`.
    pub const LENGTHS: i16 = 1;
    pub const ARC_SECONDS: i16 = 2;
    pub const DEGREES: i16 = 3;
    /// Degrees, minutes and seconds, as the digits of one number.
    pub const SEXAGESIMAL: i16 = 4;
    pub const ANGLES: RangeInclusive<i16> = ARC_SECONDS..=SEXAGESIMAL;

    /// In `trace::VALUE_UNIT`.
    pub const UNKNOWN_UNIT: i16 = 0;
    /// Pa, m, m/s and m/s². The standard has no code for a strain rate.
    pub const VALUE_UNITS: [(i16, Quantity); 4] = [
        (1, Quantity::Pressure),
        (5, Quantity::Displacement),
        (6, Quantity::Velocity),
        (7, Quantity::Acceleration),
    ];
}
