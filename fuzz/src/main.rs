//! Gives libFuzzer's inputs to the public readers, as files. `FUZZ_READER` says to which.
//!
//! A refusal is a right answer. A panic, an abort, a hang or a sample that is not finite is a find.

#![no_main]

mod disguise;

use std::path::Path;
use std::sync::LazyLock;
use wavetrain::{Component, Record, Selection, Units, read_curve, read_model};

static READER: LazyLock<String> =
    LazyLock::new(|| std::env::var("FUZZ_READER").expect("run.sh sets FUZZ_READER"));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match READER.as_str() {
        "record" => give(bytes, &[record]),
        "miniseed" => give(&disguise::with_checksums(bytes), &[record]),
        "gzip" => give(&disguise::as_gzip(bytes), &[record, model, curve]),
        "target" => give(&disguise::as_target(bytes), &[curve]),
        "convert" => give(bytes, &[conversions]),
        "table" => give(bytes, &[model, curve]),
        other => panic!("there is no reader {other}"),
    }
});

fn give(bytes: &[u8], readers: &[fn(&Path)]) {
    let file = tempfile::NamedTempFile::new().expect("a temporary file");
    std::fs::write(&file, bytes).expect("room for the input");
    for read in readers {
        read(file.path());
    }
}

fn record(path: &Path) {
    let Ok(record) = Record::open(&[path]) else { return };
    if let Ok(summary) = record.summary() {
        assert!(summary.traces().all(|trace| trace.sum_abs.is_finite()));
    }
    if let Ok(gather) = record.gather() {
        assert!(gather.samples().iter().all(|sample| sample.is_finite()));
        assert!(gather.traces().all(|trace| trace.dt > 0.0 && trace.start.is_finite()));
    }
}

/// Whatever is read must be written or refused, and what is written must be read again.
fn conversions(path: &Path) {
    let Ok(record) = Record::open(&[path, path]) else { return };
    let folder = tempfile::tempdir().expect("a temporary folder");
    for name in ["a.sgy", "a.mseed", "a.sac", "a.npy"] {
        let Ok(written) = record.write(&[folder.path().join(name)]) else { continue };
        Record::open(&written.files[..1]).expect("our own file");
    }

    let mut selection = Selection::default();
    selection.component = Some(Component::N);
    if let Ok(turned) = record.select(&selection) {
        let _ = turned.calibrate().summary();
    }
}

fn model(path: &Path) {
    for units in [Units::Metres, Units::Kilometres] {
        let _ = read_model(path, units);
    }
}

fn curve(path: &Path) {
    for units in [Units::Metres, Units::Kilometres] {
        let points = read_curve(path, units).unwrap_or_default();
        assert!(points.iter().all(|it| it.frequency.is_finite() && it.velocity.is_finite()));
    }
}
