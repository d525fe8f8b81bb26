//! A folder may hold other files beside its records.

use super::samples::{desk, su};
use crate::support::*;
use serde_json::Value;

const GEOMETRY: &str = "channel,x\n1,10\n2,20\n3,30\n";
const PICKS: &str = "wave,mode,frequency_hz,phase_velocity_m_s\nrayleigh,0,10,300\n";

fn traces_and_warnings(desk: &Desk) -> (usize, Vec<Value>) {
    let info = desk.json("info site");
    (info["traces"].as_array().unwrap().len(), info["warnings"].as_array().unwrap().clone())
}

#[test]
fn other_files_are_left_out_and_named_in_one_warning() {
    let desk = desk();
    desk.succeeds("mkdir -p site/photos; cp three.su site/a.su; cp three.su.gz site/b.su.gz");
    for silent in ["site/README.md", "site/.hidden", "site/a.png", "site/b.json.gz"] {
        desk.write(silent, "about");
    }
    assert_eq!(traces_and_warnings(&desk), (6, Vec::new()));

    let others: [(&str, &[u8]); 8] = [
        ("a.su.gz", &desk.bytes("three.su.gz")),
        ("empty.log", b""),
        ("geometry.csv", GEOMETRY.as_bytes()),
        ("notes.txt", b"It rained.\n"),
        ("photo.jpg", b"\xff\xd8\xff\xe0\0\x10JFIF"),
        ("picks.csv", PICKS.as_bytes()),
        ("report.pdf", b"%PDF-1.7\n\x01\x02"),
        ("times.csv", b"time_s,x=5m\n0,1\n0.1,2\n"),
    ];
    for (name, contents) in others {
        desk.write(&format!("site/{name}"), contents);
    }
    let (traces, warnings) = traces_and_warnings(&desk);
    assert_eq!((traces, warnings.len()), (6, 1));
    assert_mentions(warnings[0].as_str().unwrap(), &others.map(|(name, _)| name));
}

#[test]
fn text_records_are_told_from_other_tables() {
    let desk = Desk::new();
    desk.succeeds("mkdir site");
    desk.write("site/near.csv", "time_s,x=5m\n0,1\n0.1,2\n0.2,0\n");
    desk.write("site/far.csv", "time_s,x=9m\n0,1\n0.1,2\n");
    desk.write("site/geometry.csv", GEOMETRY);
    desk.write("site/picks.csv", PICKS);

    let (traces, warnings) = traces_and_warnings(&desk);
    assert_eq!((traces, warnings.len()), (2, 1));
    assert_mentions(warnings[0].as_str().unwrap(), &["geometry.csv, picks.csv;"]);
}

#[test]
fn the_text_forms_of_records_are_joined_to_binary_ones() {
    let desk = desk();
    desk.succeeds("mkdir site; cp three.su site");
    for name in ["slist.txt", "tspair.txt", "alphanumeric.sac"] {
        let file = data("cases/other-formats").join(name);
        std::fs::copy(file, desk.path("site").join(name)).unwrap();
    }
    assert_eq!(traces_and_warnings(&desk).0, 6);
}

#[test]
fn a_damaged_record_is_not_left_out() {
    let whole = su(1, 3);
    for (name, contents) in [
        ("cut.bin", &whole[..whole.len() - 9]),
        ("blank.sgy", &[0; 5000]),
        ("empty.sac", &[]),
        ("1002.dat", &[1; 5000]),
        ("cut.gz", b"\x1f\x8b\x08\0\0"),
    ] {
        let desk = Desk::new();
        desk.succeeds("mkdir site");
        desk.write("site/1001.dat", &whole);
        desk.write(&format!("site/{name}"), contents);
        desk.refuses("info site", &[name]);
    }
}

#[test]
fn a_folder_with_no_record_says_what_it_holds() {
    let desk = Desk::new();
    desk.succeeds("mkdir site");
    desk.write("site/a.h5", b"\x89HDF\r\n\x1a\n\0");
    desk.refuses("info site", &["holds no records", "a.h5", "HDF5"]);
}
