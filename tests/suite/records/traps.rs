//! Headers as careless or unusual programs write them, and files cut short.

use super::seg2::{self, seg2};
use crate::support::*;
use wavetrain::{Gather, read_record};

/// Places in a SEG-Y file, in bytes from its start.
const MEASUREMENT_SYSTEM: usize = 3254;
const EXTENDED_HEADERS: usize = 3504;
const FIRST_TRACE: usize = 3600;
/// The bytes in a text header, and in one of our traces of eight samples with its header.
const TEXT_HEADER: usize = 3200;
const TRACE: usize = 240 + 8 * 4;
/// Places in the trace header of SEG-Y and SU.
const OFFSET: usize = 36;
const COORDINATE_SCALAR: usize = 70;
const DELAY: usize = 108;
const SAMPLE_COUNT: usize = 114;
const INTERVAL: usize = 116;
const TIME_SCALAR: usize = 214;

/// The place of a SAC file's `delta`.
const DELTA: usize = 0;

/// The bytes in one of our miniSEED records, and places in it.
const RECORD: usize = 4096;
const STATION: usize = 8;
const TICKS: usize = 28;
const RATE_FACTORS: usize = 32;
const TIME_CORRECTION: usize = 40;
/// Where the second blockette points to the third, which holds our note of the offset.
const LINK_TO_NOTE: usize = 58;

/// A place, and the bytes to put there.
type Patch<'a> = (usize, &'a [u8]);

/// What `info` says of a trace.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Header {
    samples: u64,
    dt: Option<f64>,
    start: Option<f64>,
    offset: Option<f64>,
}

/// The first trace of [`patched`] with no patch.
const PLAIN: Header = Header { samples: 8, dt: Some(0.002), start: Some(0.0), offset: Some(10.0) };

/// The file that we write for two short traces, with bytes replaced.
fn patched(extension: &str, patches: &[Patch<'_>]) -> Vec<u8> {
    let desk = Desk::new();
    let cells = (0..16).map(|value| value as f32).collect();
    let name = format!("a.{extension}");
    Gather::new(0.002, &[10.0, 12.0], cells).unwrap().save(desk.path(&name)).unwrap();

    let mut bytes = desk.bytes(if extension == "sac" { "a_0001.sac" } else { &name });
    for &(at, patch) in patches {
        bytes[at..at + patch.len()].copy_from_slice(patch);
    }
    bytes
}

/// A SEG-Y or SU file with the same patches in both trace headers.
fn with_headers(extension: &str, patches: &[Patch<'_>]) -> Vec<u8> {
    let first = if extension == "sgy" { FIRST_TRACE } else { 0 };
    let in_both = |&(at, patch)| [(first + at, patch), (first + TRACE + at, patch)];
    patched(extension, &Vec::from_iter(patches.iter().flat_map(in_both)))
}

fn first_trace(bytes: &[u8]) -> Header {
    let desk = Desk::new();
    desk.write("file", bytes);
    let trace = &desk.json("info file")["traces"][0];
    Header {
        samples: trace["samples"].as_u64().unwrap(),
        dt: trace["dt"].as_f64(),
        start: trace["start"].as_f64(),
        offset: trace["offset"].as_f64(),
    }
}

#[test]
fn seg_y_and_su_traps() {
    let field = |at: usize, value: u16| with_headers("sgy", &[(at, &value.to_be_bytes())]);
    let only_coordinates = |scalar: i16| {
        with_headers("sgy", &[(OFFSET, &[0; 4]), (COORDINATE_SCALAR, &scalar.to_be_bytes())])
    };
    let scaled_delay = with_headers(
        "sgy",
        &[(DELAY, &25i16.to_be_bytes()), (TIME_SCALAR, &(-10i16).to_be_bytes())],
    );
    let feet = patched("sgy", &[(MEASUREMENT_SYSTEM, &[0, 2])]);
    let no_dt = with_headers("su", &[(INTERVAL, &[0, 0])]);

    // Two more text headers, of EBCDIC spaces.
    let mut extended = patched("sgy", &[(EXTENDED_HEADERS, &[0, 2])]);
    extended.splice(FIRST_TRACE..FIRST_TRACE, [0x40; 2 * TEXT_HEADER]);

    let cases = [
        ("count of 0", field(SAMPLE_COUNT, 0), PLAIN),
        ("wrong count", field(SAMPLE_COUNT, 462), PLAIN),
        ("interval over 32767", field(INTERVAL, 50_000), Header { dt: Some(0.05), ..PLAIN }),
        ("extended text", extended, PLAIN),
        ("absurd scalar", field(COORDINATE_SCALAR, 82), PLAIN),
        ("scalar 0", only_coordinates(0), PLAIN),
        ("scalar -100", only_coordinates(-100), Header { offset: Some(0.1), ..PLAIN }),
        ("time scalar", scaled_delay, Header { start: Some(0.0025), ..PLAIN }),
        ("feet", feet, Header { offset: Some(3.048), ..PLAIN }),
        ("SU with no dt", no_dt, Header { dt: None, ..PLAIN }),
    ];
    for (trap, bytes, expected) in cases {
        assert_eq!(first_trace(&bytes), expected, "{trap}");
    }
}

#[test]
fn a_sac_delta_that_float32_has_made_inexact_is_restored() {
    let inexact = patched("sac", &[(DELTA, &0.040_000_003f32.to_le_bytes())]);
    assert_eq!(first_trace(&inexact).dt, Some(0.04));
}

#[test]
fn miniseed_has_time_corrections_and_rates_in_negative_factors() {
    // A correction of 0.15 s in ticks of 0.1 ms, and a rate of 1/10 Hz.
    let patches: [Patch<'_>; 3] = [
        (LINK_TO_NOTE, &[0, 0]),
        (TIME_CORRECTION, &1500i32.to_be_bytes()),
        (RATE_FACTORS, &[-10i16, -1].map(i16::to_be_bytes).concat()),
    ];
    let expected = Header { dt: Some(10.0), start: Some(0.15), offset: None, ..PLAIN };
    assert_eq!(first_trace(&patched("mseed", &patches)), expected);
}

#[test]
fn a_gap_in_miniseed_starts_a_new_trace() {
    // The first record ends after 160 ticks, and the second is made part of its channel.
    for (ticks, traces) in [(160u16, 1), (900, 2)] {
        let patches: [Patch<'_>; 4] = [
            (LINK_TO_NOTE, &[0, 0]),
            (RECORD + LINK_TO_NOTE, &[0, 0]),
            (RECORD + STATION, b"00001"),
            (RECORD + TICKS, &ticks.to_be_bytes()),
        ];
        let gather = read_record(Desk::new().write("a", patched("mseed", &patches))).unwrap();
        assert_eq!(gather.traces().len(), traces);
    }
}

#[test]
fn seg_2_traps() {
    let interval = "SAMPLE_INTERVAL 0.00025";
    let strings = [interval, "RECEIVER_LOCATION 70 40 5", "SOURCE_LOCATION 100 40 0", "DELAY -0.5"];
    let in_feet = seg2(&["UNITS FEET"], &strings);
    let header = Header { samples: 4, dt: Some(0.000_25), start: Some(-0.5), offset: Some(-9.144) };
    assert_eq!(first_trace(&in_feet), header);
    assert_eq!(read_record(Desk::new().write("a.dat", in_feet)).unwrap().samples(), seg2::SAMPLES);

    let summit = seg2(&["INSTRUMENT SUMMIT X One"], &[interval, "DELAY 0.2"]);
    assert_eq!(first_trace(&summit), Header { start: Some(-0.2), offset: None, ..header });
}

#[test]
fn a_cut_file_is_refused_with_its_name_and_the_place() {
    let desk = Desk::new();
    for extension in ["sgy", "su", "mseed", "sac", "npy"] {
        let bytes = patched(extension, &[]);
        let name = format!("cut.{extension}");
        // miniSEED is refused only if none of its records is whole.
        let whole = if extension == "mseed" { RECORD } else { bytes.len() };
        desk.write(&name, &bytes[..whole - 5]);
        desk.refuses(&format!("convert {name} -o out.csv"), &[&name, "byte"]);
    }
}
