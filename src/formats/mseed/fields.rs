//! Where the header of a record keeps its fields, and what their codes mean.

use std::ops::RangeInclusive;

/// The years that readers believe. They tell a header's byte order by them.
pub const YEARS: RangeInclusive<i64> = 1900..=2100;
/// The fixed header's unit of time, in microseconds.
pub const TICK: i64 = 100;
/// The lengths of record that are read in version 2, as powers of two: from 128 bytes to 1 MiB.
pub const POWERS: RangeInclusive<u8> = 7..=20;
/// The bytes in the shortest of them.
pub const SHORTEST_RECORD: usize = 1 << *POWERS.start();

/// Offsets in the fixed header of version 3, whose numbers are little-endian.
pub mod third {
    /// What it starts with: two letters and the version.
    pub const SIGNATURE: &[u8] = b"MS\x03";
    pub const NANOSECOND: usize = 4;
    pub const YEAR: usize = 8;
    pub const DAY: usize = 10;
    pub const HOUR: usize = 12;
    pub const MINUTE: usize = 13;
    pub const SECOND: usize = 14;
    pub const ENCODING: usize = 15;
    /// Hz, or if negative the seconds between samples.
    pub const RATE: usize = 16;
    pub const SAMPLES: usize = 24;
    pub const CHECKSUM: usize = 28;
    /// These hold the bytes in the three parts that follow the fixed header, in their order.
    pub const IDENTIFIER_LENGTH: usize = 33;
    pub const EXTRA_LENGTH: usize = 34;
    pub const PAYLOAD_LENGTH: usize = 36;
    pub const LENGTH: usize = 40;
}

/// Offsets in the fixed header of version 2, from 0.
pub mod fixed {
    use std::ops::Range;

    /// Six digits.
    pub const SEQUENCE_NUMBER: Range<usize> = 0..6;
    pub const QUALITY: usize = 6;
    pub const RESERVED: usize = 7;
    /// Network, station, location and channel.
    pub const CODES: [Range<usize>; 4] = [18..20, 8..13, 13..15, 15..18];
    pub const YEAR: usize = 20;
    pub const DAY: usize = 22;
    pub const HOUR: usize = 24;
    pub const MINUTE: usize = 25;
    pub const SECOND: usize = 26;
    pub const TICKS: usize = 28;
    pub const SAMPLES: usize = 30;
    pub const RATE_FACTOR: usize = 32;
    pub const RATE_MULTIPLIER: usize = 34;
    pub const ACTIVITY: usize = 36;
    pub const BLOCKETTES: usize = 39;
    /// Ticks to add to the time.
    pub const CORRECTION: usize = 40;
    /// Holds the offset of the samples.
    pub const DATA: usize = 44;
    /// Holds the offset of the first blockette.
    pub const FIRST_BLOCKETTE: usize = 46;
    pub const LENGTH: usize = 48;
}

/// Offsets in every blockette.
pub mod blockette {
    pub const KIND: usize = 0;
    /// Holds the offset of the next one in the record, or 0.
    pub const NEXT: usize = 2;
}

/// The blockette that gives the rate as a float, and the offsets in it.
pub mod exact_rate {
    pub const KIND: u16 = 100;
    /// Hz.
    pub const RATE: usize = 4;
    pub const LENGTH: usize = 12;
}

/// The blockette that says how the record is laid out, and the offsets in it.
pub mod data_only {
    pub const KIND: u16 = 1000;
    pub const ENCODING: usize = 4;
    pub const BYTE_ORDER: usize = 5;
    /// The record's length is two to this power.
    pub const POWER: usize = 6;
    pub const LENGTH: usize = 8;
}

/// The blockette that refines the time, and the offsets in it.
pub mod extension {
    pub const KIND: u16 = 1001;
    pub const MICROSECONDS: usize = 5;
    pub const LENGTH: usize = 8;
}

/// The blockette of free contents, and the offsets in it.
pub mod opaque {
    pub const KIND: u16 = 2000;
    /// These hold offsets in the blockette.
    pub const END: usize = 4;
    pub const START: usize = 6;
    pub const BYTE_ORDER: usize = 12;
    /// The length before the contents, if it has no fields of its own.
    pub const HEADER: usize = 15;
}

/// The values of the fields that hold codes.
pub mod code {
    /// In `fixed::QUALITY`: unknown, and all that there are.
    pub const UNKNOWN_QUALITY: u8 = b'D';
    pub const QUALITIES: &[u8] = b"DRQM";

    /// The bit of `fixed::ACTIVITY` that says that the time already includes the correction.
    pub const CORRECTED: u8 = 1 << 1;

    /// In `data_only::ENCODING` and `third::ENCODING`.
    pub const TEXT: u8 = 0;
    pub const I16: u8 = 1;
    pub const I24: u8 = 2;
    pub const I32: u8 = 3;
    pub const F32: u8 = 4;
    pub const F64: u8 = 5;
    pub const STEIM_1: u8 = 10;
    pub const STEIM_2: u8 = 11;
    /// GEOSCOPE's: integers of 24 bits, and gain ranging with codes of 3 and of 4 bits.
    pub const GEOSCOPE_24: u8 = 12;
    pub const GEOSCOPE_3: u8 = 13;
    pub const GEOSCOPE_4: u8 = 14;
    pub const CDSN: u8 = 16;
    pub const SRO: u8 = 30;
    pub const DWWSSN: u8 = 32;
    pub const OPAQUE: u8 = 100;

    /// In the fields of byte order.
    pub const LITTLE_ENDIAN: u8 = 0;
    pub const BIG_ENDIAN: u8 = 1;
}
