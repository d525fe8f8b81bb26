//! A known format that is not read is named.

use super::samples::{desk, su};
use crate::support::*;

/// A general header of file 12 with 32-bit samples, from day 100 of 2020 at 13:45:59.
const SEGD: &[u8] = b"\x00\x12\x80\x58\0\0\0\0\0\0\x20\x21\x00\x13\x45\x59";

#[track_caller]
fn assert_named(desk: &Desk, file: &str, name: &str) {
    for command in ["info", "invert", "dispersion"] {
        let ran = desk.script(&format!("wavetrain {command} {file}"));
        ran.assert_ended(REFUSED, &[file, name, "is not read; "]);
        assert!(!ran.err.contains("spreadsheet") && !ran.err.contains("not SEG-Y"), "{}", ran.err);
    }
}

#[test]
fn binary_formats_are_named_by_their_first_bytes() {
    let desk = Desk::new();
    for (start, name) in [
        (SEGD, "SEG-D"),
        (b"   1SD2.1RECORD", "SEG-D"),
        (b"EH\x00\x20\x9e\x6f\x10\x01\x34\x55\x90\x00\x04\x16\x00\x01", "REFTEK"),
        (b"\x89HDF\r\n\x1a\n", "HDF5"),
        (b"MATLAB 7.3 MAT-file", "MATLAB 7.3"),
        (b"MATLAB 5.0 MAT-file", "MATLAB"),
        (b"CDF\x01", "netCDF"),
        (b"TDSm\x0e", "TDMS"),
        (b"RIFF\x24\x08\0\0WAVEfmt ", "WAV"),
        (b"PK\x03\x04\x14\0\0\0traces.npy", ".npz"),
        (b"PK\x03\x04\x14\0\0\0shot.sgy", "zip"),
        (b"BZh91AY&SY", "bzip2"),
        (b"\xfd7zXZ\0", "xz"),
        (b"\x28\xb5\x2f\xfd", "zstd"),
        (b"\xff\xd8\xff\xe0", "JPEG"),
        (b"PAR1\x15\x04", "Parquet"),
        (b"\x80\x04\x95", "pickle"),
    ] {
        let filler = (0..5000u32).map(|place| (place * place / 7) as u8);
        desk.write("a.dat", start.iter().copied().chain(filler).collect::<Vec<_>>());
        assert_named(&desk, "a.dat", name);
    }
}

#[test]
fn text_that_is_no_table_is_named() {
    let desk = Desk::new();
    for (text, name) in [
        ("WID2 2020/04/09 01:00:00.000 A HHZ INT 6 100.0\nDAT2\n1 2 3\n4 5 6\nCHK2 21\n", "GSE"),
        ("<?xml version='1.0'?>\n<FDSNStationXML>\n", "StationXML"),
        ("<q:quakeml xmlns:q='http://quakeml.org/xmlns/quakeml/1.2'>\n", "QuakeML"),
        ("\n<!DOCTYPE html>\n<p>\n1 2 3\n4 5 6\n", "HTML"),
        ("version https://git-lfs.github.com/spec/v1\noid sha256:12\nsize 3\n", "git lfs pull"),
        ("%PDF-1.4\n1 0 obj\n", "PDF"),
    ] {
        desk.write("a.dat", text);
        assert_named(&desk, "a.dat", name);
    }
}

#[test]
fn archives_pictures_and_spreadsheets_are_named() {
    let desk = desk();
    desk.succeeds("tar czf a.tgz three.su; wavetrain plot three.su --size 300x200 -o a.png");
    assert_named(&desk, "a.png", "PNG");
    desk.refuses("info a.tgz", &["tar archive", "unpack"]);

    desk.write("a.xlsx", b"PK\x03\x04\x14\0\0\0xl/workbook.xml");
    desk.refuses("invert a.xlsx", &["spreadsheet", "CSV"]);
    desk.write("a.gcf", [0x15, 0, 0, 1]);
    desk.refuses("info a.gcf", &["GCF", "miniSEED"]);
}

#[test]
fn no_signature_shadows_a_record_or_a_table() {
    let desk = Desk::new();
    for start in [b"\x1f\x8b\x08\0", b"PK\x03\x04", b"BZh\0", b"CDF\x01", b"\xff\xd8\xff\0"] {
        desk.write("a.dat", su(u32::from_le_bytes(*start), 2));
        assert_mentions(&desk.run("info a.dat").out, &["2 traces"]);
    }

    desk.write("a.csv", "MATLAB export\ntime,PAR1\n0,1\n1,5\n2,3\n");
    assert_mentions(&desk.run("info a.csv").out, &["1 traces"]);
}
