//! Where SAC's header keeps its fields, under SAC's own names, and what their values mean.
//!
//! The header is words of four bytes: floats, then integers, then text.

/// Bytes.
pub const WORD: usize = 4;
pub const FLOATS: usize = 70;
pub const INTEGERS: usize = 40;
/// The bytes of all the strings.
pub const TEXTS: usize = 192;
/// The bytes before the samples.
pub const HEADER: usize = (FLOATS + INTEGERS) * WORD + TEXTS;
/// The bytes after them in version 7.
pub const FOOTER: usize = float::IN_FOOTER.len() * size_of::<f64>();

/// What a number holds when it is not set.
pub const UNDEFINED: i32 = -12345;
pub const UNDEFINED_TEXT: &str = "-12345";
/// The label in `KUSER0` that marks `USER0` as a signed offset in metres.
pub const OFFSET_LABEL: &str = "offset_m";
/// The label in `KUSER2` that marks `SCALE` as a factor, however large it is.
pub const FACTOR_LABEL: &str = "scale_by";
/// With no such label, a `SCALE` this large is what data centres put there: the counts in a unit,
/// by which samples are divided. No digitizer has ten thousand units to a count.
pub const LEAST_SENSITIVITY: f64 = 1e4;

/// The places among the floats. Times are in seconds from the reference time, and angles in
/// degrees.
pub mod float {
    /// The sample interval.
    pub const DELTA: usize = 0;
    /// The least sample, the greatest and the mean.
    pub const DEPMIN: usize = 1;
    pub const DEPMAX: usize = 2;
    pub const DEPMEN: usize = 56;
    /// The gain.
    pub const SCALE: usize = 3;
    /// The times of the first sample, the last sample and the source.
    pub const B: usize = 5;
    pub const E: usize = 6;
    pub const O: usize = 7;
    /// The station's latitude, longitude, elevation (m) and depth (m).
    pub const STATION: [usize; 4] = [31, 32, 33, 34];
    /// The same for the event. Its depth is in km, or in older files in m.
    pub const EVENT: [usize; 4] = [35, 36, 37, 38];
    pub const USER0: usize = 40;
    /// The distance in km, the azimuth, the back-azimuth, and the distance as an arc.
    pub const DIST: usize = 50;
    pub const AZ: usize = 51;
    pub const BAZ: usize = 52;
    pub const GCARC: usize = 53;
    /// The sensor's angles from north and from the upward vertical.
    pub const CMPAZ: usize = 57;
    pub const CMPINC: usize = 58;

    /// Fields that only SAC has, and that users fill in.
    pub const OWN: [(&str, usize); 13] = [
        ("a", 8),
        ("t0", 10),
        ("t1", 11),
        ("t2", 12),
        ("t3", 13),
        ("t4", 14),
        ("t5", 15),
        ("t6", 16),
        ("t7", 17),
        ("t8", 18),
        ("t9", 19),
        ("f", 20),
        ("mag", 39),
    ];

    /// Those that version 7 repeats in 64 bits, in its order: `delta`, `b`, `e`, `o`, `a`, `t0` to
    /// `t9`, `f`, `evlo`, `evla`, `stlo`, `stla`, `sb` and `sdelta`.
    pub const IN_FOOTER: [usize; 22] =
        [DELTA, B, E, O, 8, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 36, 35, 32, 31, 54, 55];
}

/// The places among the integers. Logical values are 0 or 1.
pub mod integer {
    /// The reference time: year, day, hour, minute, second and millisecond.
    pub const REFERENCE: [usize; 6] = [0, 1, 2, 3, 4, 5];
    /// The header's version.
    pub const NVHDR: usize = 6;
    /// The event's number.
    pub const NEVID: usize = 8;
    /// The number of samples.
    pub const NPTS: usize = 9;
    /// The kind of data.
    pub const IFTYPE: usize = 15;
    /// What the samples measure.
    pub const IDEP: usize = 16;
    /// Whether the samples are evenly spaced.
    pub const LEVEN: usize = 35;
    /// Whether the components have positive polarity.
    pub const LPSPOL: usize = 36;
    /// Whether the file may be overwritten.
    pub const LOVROK: usize = 37;
    /// Whether a reader should work out the distance from the coordinates.
    pub const LCALDA: usize = 38;
}

/// The places among the strings' bytes.
pub mod text {
    use std::ops::Range;

    /// The letters in every string but the event's name.
    pub const LENGTH: usize = 8;

    /// The event's name.
    pub const KEVNM: Range<usize> = 8..24;
    /// SEED's network, station, location and channel: KNETWK, KSTNM, KHOLE and KCMPNM.
    pub const CODES: [Range<usize>; 4] = [168..176, 0..8, 24..32, 160..168];
    /// We label `USER0` here.
    pub const KUSER0: Range<usize> = 136..144;
    /// We give the samples' unit here.
    pub const KUSER1: Range<usize> = 144..152;
    /// We label `SCALE` here.
    pub const KUSER2: Range<usize> = 152..160;
}

/// The values of the fields that hold codes.
pub mod code {
    /// In `NVHDR`: the version that all programs read, and the one with a footer.
    pub const PLAIN_VERSION: i32 = 6;
    pub const FOOTER_VERSION: i32 = 7;

    /// In `IFTYPE`.
    pub const TIME_SERIES: i32 = 1;
    /// Spectra of two kinds, and data in (x, y) and (x, y, z).
    pub const OTHER_DATA: [i32; 4] = [2, 3, 4, 51];

    /// In `IDEP`.
    pub const DISPLACEMENT: i32 = 6;
    pub const VELOCITY: i32 = 7;
    pub const ACCELERATION: i32 = 8;
}
