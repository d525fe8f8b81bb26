//! Full SEED volumes, whose control headers describe the data records.

use super::seed::{DataRecord, RECORD, assert_one_warning, read};
use crate::support::*;

/// The places of some of a SAC header's floats.
const SAC_SCALE: usize = 3;
const SAC_STATION_LATITUDE: usize = 31;
const SAC_AZIMUTH: usize = 57;
const SAC_INCLINATION: usize = 58;

fn blockette(kind: u16, fields: &str) -> String {
    format!("{kind:03}{:4}{fields}", fields.len() + 7)
}

/// As many control headers of one type as the blockettes fill.
fn headers(kind: char, blockettes: &[String]) -> Vec<u8> {
    let room = RECORD - 8;
    let header = |(index, part): (usize, &[u8])| {
        let mark = if index == 0 { ' ' } else { '*' };
        format!("000001{kind}{mark}{:room$}", str::from_utf8(part).unwrap()).into_bytes()
    };
    blockettes.concat().as_bytes().chunks(room).enumerate().flat_map(header).collect()
}

fn channel(code: &str, angles: &str, span: &str) -> String {
    let place = "+34.500000-106.250000+1740.0100.0";
    blockette(
        52,
        &format!("  {code}   0  1~  1  1{place}{angles}   708 1.000E+00 0.000E+00   0CG~{span}N"),
    )
}

/// The control headers of station XX.A, whose channel HH1 was turned at the start of 2020.
fn control_headers(format: &str) -> Vec<u8> {
    let volume = [blockette(10, " 2.4082020,001~2020,002~2020,003~Us~Test~")];
    let dictionary = [blockette(30, format), blockette(34, "  1NM/S~Velocity~")];
    let station = [
        blockette(50, "A    +34.500000-106.250000+1840.0   2  0Site~  13210102000,001~~NXX"),
        channel("HH1", " 10.0  0.0", "2000,001~2019,365,23:59:59.9999~"),
        blockette(58, " 0 1.00000E+00 1.00000E+00 0"),
        channel("HH1", " 40.0  0.0", "2020,001~~"),
        blockette(58, " 1 1.50000E+03 1.00000E+00 0"),
        blockette(58, " 0 4.00000E+00 1.00000E+00 0"),
    ];
    [headers('V', &volume), headers('A', &dictionary), headers('S', &station)].concat()
}

const SHORT_INTEGERS: &str = "16-bit integers~   7  0 2M0~W2 D0-15 C2~";

/// A record with no blockette 1000.
fn bare_record(second: u8, samples: u16, payload: Vec<u8>) -> Vec<u8> {
    DataRecord { channel: "HH1", second, encoding: None, samples, payload }.bytes()
}

fn volume(format: &str) -> Vec<u8> {
    let first = bare_record(0, 2, [-2i16, 300].map(i16::to_be_bytes).concat());
    [control_headers(format), first, bare_record(2, 1, vec![0, 5])].concat()
}

#[test]
fn a_volume_gives_the_length_and_encoding_of_its_records() {
    let gather = read(&volume(SHORT_INTEGERS)).unwrap();
    assert_eq!(gather.trace(0).samples, [-2.0, 300.0, 5.0]);
    assert!(gather.warnings().is_empty(), "{:?}", gather.warnings());

    let error = read(&volume("Graefenberg~   7  1 2M0~W2 D4-15 C2~")).unwrap_err();
    assert_mentions(&error.to_string(), &["XX.A..HH1", "Graefenberg"]);
}

#[test]
fn a_channel_has_the_direction_place_and_gain_of_its_date() {
    let desk = Desk::new();
    desk.write("a.seed", volume(SHORT_INTEGERS));
    desk.run("convert a.seed -o a.sac");

    let bytes = desk.bytes("a.sac");
    let float = |place: usize| f32::from_le_bytes(bytes.as_chunks().0[place]);
    assert_eq!(float(SAC_AZIMUTH), 40.0);
    assert_eq!(float(SAC_INCLINATION), 90.0);
    assert_eq!(
        [0, 1, 2, 3].map(|at| float(SAC_STATION_LATITUDE + at)),
        [34.5, -106.25, 1740.0, 100.0]
    );
    assert_eq!(float(SAC_SCALE), 0.25e-9);
}

#[test]
fn a_dataless_volume_is_named() {
    let error = read(&control_headers(SHORT_INTEGERS)).unwrap_err();
    assert_mentions(&error.to_string(), &["dataless SEED volume"]);
}

#[test]
fn a_damaged_control_header_is_named_and_the_samples_are_read() {
    let mut bytes = [control_headers(SHORT_INTEGERS), DataRecord::of(&[4]).bytes()].concat();
    bytes[2 * RECORD + 9] = b'?';
    let gather = read(&bytes).unwrap();
    assert_eq!(gather.samples(), [4.0]);
    assert_one_warning(&gather, &["control header at byte 512"]);
}

#[test]
fn without_its_volume_a_record_is_read_only_if_it_proves_its_encoding() {
    // One frame of Steim 1, whose fourth word holds the differences 0, 1, −2 and 3.
    let frame = [1u32 << 24, 10, 12, 0x0001_fe03].map(u32::to_be_bytes).concat();
    let file = [bare_record(0, 4, frame.clone()), bare_record(4, 4, frame)].concat();
    assert_eq!(read(&file).unwrap().trace(0).samples, [10.0, 11.0, 9.0, 12.0].repeat(2));

    let error = read(&bare_record(0, 1, vec![0, 5])).unwrap_err();
    assert_mentions(&error.to_string(), &["blockette 1000"]);
}
