//! miniSEED 3, old encodings, and files that are padded or cut.

use super::seed::{DataRecord, Third, assert_one_warning, read};
use crate::support::*;
use wavetrain::read_record;

/// The bytes in the first record of the sample file.
const FIRST_RECORD: usize = 504;

fn sample_file() -> Vec<u8> {
    std::fs::read(data("cases/other-formats/version3.mseed")).unwrap()
}

fn info(bytes: &[u8]) -> serde_json::Value {
    let desk = Desk::new();
    desk.write("file", bytes);
    desk.json("info file")
}

#[test]
fn version_3_from_libmseed_is_read_to_the_nanosecond() {
    let found = info(&sample_file());
    let [trace] = &found["traces"].as_array().unwrap()[..] else { panic!("{found}") };
    assert_eq!(trace["id"], "XX.A..HHZ");
    assert_eq!(trace["dt"], 0.01);
    assert_eq!(trace["time"], "2020-001T00:00:00.123456789Z");

    let gather = read(&sample_file()).unwrap();
    let expected: Vec<f32> = (0..1000).map(|n| (n * n % 1001 - 500) as f32).collect();
    assert_eq!(gather.samples(), expected);
    assert!(gather.warnings().is_empty());
}

#[test]
fn plain_samples_of_version_3_are_little_endian() {
    let payloads = [
        (1, [-2i16, 300].map(i16::to_le_bytes).concat()),
        (2, vec![0xfe, 0xff, 0xff, 0x2c, 1, 0]),
        (3, [-2i32, 300].map(i32::to_le_bytes).concat()),
        (4, [-2f32, 300.0].map(f32::to_le_bytes).concat()),
        (5, [-2f64, 300.0].map(f64::to_le_bytes).concat()),
    ];
    for (encoding, payload) in payloads {
        let extra = br#"{"FDSN":{"Time":{"Quality":90}}}"#;
        let record = Third { encoding, payload, extra, ..Third::of(&[0, 0]) };
        assert_eq!(read(&record.bytes()).unwrap().samples(), [-2.0, 300.0], "{encoding}");
    }
}

#[test]
fn a_record_may_be_long_and_its_rate_a_period() {
    let samples: Vec<i32> = (0..70_000).collect();
    let gather = read(&Third { rate: -30.0, ..Third::of(&samples) }.bytes()).unwrap();
    assert_eq!(gather.trace(0).dt, 30.0);
    assert_eq!(wide(gather.samples()), wide(&samples));
}

#[test]
fn source_identifiers_keep_their_codes() {
    for (identifier, id) in [
        ("FDSN:XX2025_NODE0001_A-1_G_P_Z", "XX2025.NODE0001.A-1.GPZ"),
        ("FDSN:XX_A__B_HH_Z", "XX.A..B_HH_Z"),
        ("urn:rig:7", ".urn:rig:7.."),
    ] {
        let record = Third { identifier, ..Third::of(&[1]) };
        assert_eq!(info(&record.bytes())["traces"][0]["id"], id);
    }
}

#[test]
fn versions_and_channels_may_alternate_and_a_gap_starts_a_trace() {
    let north = "FDSN:XX_A__H_H_N";
    let file = [
        Third::of(&[1, 2]).bytes(),
        Third { identifier: north, ..Third::of(&[7]) }.bytes(),
        DataRecord { second: 2, ..DataRecord::of(&[3]) }.bytes(),
        vec![0; 37],
        Third { second: 3, ..Third::of(&[4]) }.bytes(),
        Third { identifier: north, second: 9, ..Third::of(&[8]) }.bytes(),
        vec![b' '; 5],
    ];
    let gather = read(&file.concat()).unwrap();
    let traces: Vec<_> = gather.traces().map(|trace| (trace.start, trace.samples)).collect();
    assert_eq!(traces, [(0.0, &[1.0, 2.0, 3.0, 4.0][..]), (0.0, &[7.0]), (9.0, &[8.0])]);
    assert!(gather.warnings().is_empty());
}

#[test]
fn a_changed_bit_fails_the_checksum() {
    for place in [5, 45, 300, FIRST_RECORD + 100] {
        let mut bytes = sample_file();
        bytes[place] ^= 1;
        assert_mentions(&read(&bytes).unwrap_err().to_string(), &["CRC-32C", "at byte"]);
    }
}

#[test]
fn text_and_opaque_records_are_skipped_and_named() {
    let identifier = "FDSN:XX_A__L_O_G";
    let log = Third { identifier, encoding: 0, ..Third::of(&[0x6162_6364]) }.bytes();
    let opaque = Third { encoding: 100, ..Third::of(&[5]) }.bytes();

    let gather = read(&[log.clone(), Third::of(&[1]).bytes(), opaque].concat()).unwrap();
    assert_eq!(gather.samples(), [1.0]);
    assert_one_warning(&gather, &["1 record of text (XX.A..LOG)", "opaque data (XX.A..HHZ)"]);
    assert_mentions(&read(&log).unwrap_err().to_string(), &["no samples", "text"]);
}

#[test]
fn a_file_cut_anywhere_in_its_last_record_gives_the_whole_ones() {
    let second_version =
        [DataRecord::of(&[1, 2]), DataRecord { second: 2, ..DataRecord::of(&[3]) }];
    let third_version = [Third::of(&[1, 2]), Third { second: 2, ..Third::of(&[3]) }];
    for [first, last] in [second_version.map(|it| it.bytes()), third_version.map(|it| it.bytes())] {
        for kept in 1..last.len() {
            let gather = read(&[&first, &last[..kept]].concat()).unwrap();
            assert_eq!(gather.samples(), [1.0, 2.0]);
            assert_one_warning(&gather, &["cut short", &format!("byte {}", first.len())]);
        }
        let error = read(&first[..first.len() - 1]).unwrap_err();
        assert_mentions(&error.to_string(), &["cut short", "the first record"]);
    }
}

#[test]
fn old_encodings_are_decoded_or_named() {
    let record = |encoding: u8, word: u16| {
        let payload = word.to_be_bytes().into();
        DataRecord { encoding: Some(encoding), payload, ..DataRecord::of(&[0]) }.bytes()
    };
    // From the formulas of the SEED manual.
    for (encoding, word, value) in [
        (13, 0xa000 + 2058, 10.0 / 4.0),
        (14, 0xa000 + 1024, -1024.0 / 1024.0),
        (16, 0xc000 + 8188, -3.0 * 128.0),
        (30, 0x8fff, -4.0),
        (32, 0xfffb, -5.0),
    ] {
        assert_eq!(read(&record(encoding, word)).unwrap().samples(), [value], "{encoding}");
    }

    let desk = Desk::new();
    let refusal = |bytes| read_record(desk.write("a", bytes)).unwrap_err().to_string();
    assert_mentions(&refusal(record(19, 0)), &["Steim 3"]);
    assert_mentions(&refusal(record(30, 0xf000)), &["illegal gain code"]);
}
