//! ObsPy, segyio and NumPy read what we write, and we read what they write.

use crate::support::*;
use serde_json::Value;
use wavetrain::{Gather, read_record};

/// The relative error of a dt that a format holds in full,
const DT_ERROR: f64 = 1e-12;
/// of a dt of 1/3 s from SAC, which ObsPy rounds to microseconds,
const SAC_DT_ERROR: f64 = 1.1e-6;
/// and of an offset that has been through float32.
const OFFSET_ERROR: f64 = 1e-6;
/// ObsPy's times count microseconds.
const START_ERROR_S: f64 = 1e-6;

/// Runs `tests/interop.py` with the Python that `tests/run` sets up.
pub fn python(desk: &Desk, arguments: &str) -> String {
    let interpreter = std::env::var("WAVETRAIN_PYTHON").unwrap_or("python3".into());
    let script = data("../interop.py");
    let ran = desk.script(&format!("'{interpreter}' '{}' {arguments}", script.display()));
    let hint = "ObsPy and segyio are needed, and tests/run installs them";
    assert_eq!(ran.status, Some(0), "{hint}: {}", ran.err);
    ran.out
}

/// A gather of three traces.
struct Case {
    dt: f64,
    samples: usize,
    start: f64,
    spacing: f64,
    /// The formats that cannot hold it.
    unfit: &'static [&'static str],
}

const CASES: [Case; 7] = [
    Case { dt: 0.002, samples: 1000, start: 0.0, spacing: 2.0, unfit: &[] },
    Case { dt: 0.000_25, samples: 500, start: -0.1, spacing: 0.25, unfit: &[] },
    Case { dt: 0.001, samples: 300, start: 0.0125, spacing: 1000.0, unfit: &["su"] },
    Case { dt: 1.0, samples: 2500, start: 120.0, spacing: 5e5, unfit: &["sgy", "su"] },
    Case { dt: 1e-7, samples: 2500, start: 0.0, spacing: 0.001, unfit: &["sgy", "su", "sac"] },
    Case { dt: 0.001, samples: 100_000, start: 0.0, spacing: 1.0, unfit: &["sgy", "su"] },
    Case { dt: 1.0 / 3.0, samples: 3000, start: 0.0, spacing: 1.0, unfit: &["sgy", "su"] },
];

impl Case {
    /// Without its start, which `convert` supplies.
    fn gather(&self) -> Gather {
        let offsets = [1.0, 2.0, 3.0].map(|place| place * self.spacing);
        let cells = (0..offsets.len() * self.samples).map(|cell| 1e-9 * (cell as f32).sin());
        Gather::new(self.dt, &offsets, cells.collect()).unwrap()
    }

    fn assert_read_by_us(&self, desk: &Desk, files: &str) {
        desk.run(&format!("convert {files} -o back.npy"));
        let back = read_record(desk.path("back.npy")).unwrap();
        for (found, truth) in paired(back.traces(), self.gather().traces()) {
            assert!(found.samples == truth.samples, "{files}");
            assert_eq!(found.offset, truth.offset, "{files}");
            assert_eq!(found.start, self.start, "{files}");
            assert_close(found.dt, self.dt, DT_ERROR);
        }
    }

    fn assert_read_by_peer(&self, files: &str, traces: &Value) {
        for (found, truth) in paired(traces.as_array().unwrap(), self.gather().traces()) {
            let samples = numbers(&found["samples"]).into_iter().map(|value| value as f32);
            assert!(samples.eq(truth.samples.iter().copied()), "{files}");

            let dt_error = if files.ends_with("sac") { SAC_DT_ERROR } else { DT_ERROR };
            assert_close(number(&found["dt"]), self.dt, dt_error);
            assert!((number(&found["start"]) - self.start).abs() < START_ERROR_S, "{files}");
            // Other programs skip the blockette in which our miniSEED keeps its offset.
            if !files.ends_with("mseed") {
                assert_close(number(&found["offset"]), truth.offset.unwrap(), OFFSET_ERROR);
            }
        }
    }
}

#[test]
fn obspy_and_segyio_read_what_we_write_or_we_refuse_to_write_it() {
    // Each format, and how many of the two read it.
    let formats = [("sgy", 2), ("su", 2), ("mseed", 1), ("sac", 1), ("csv", 0), ("npy", 0)];
    let desk = Desk::new();
    let mut for_peers = Vec::new();
    for (index, case) in CASES.iter().enumerate() {
        case.gather().save(desk.path("in.npy")).unwrap();
        for (format, peers) in formats {
            let convert = format!("convert in.npy --start={} -o {index}.{format}", case.start);
            if case.unfit.contains(&format) {
                desk.refuses(&convert, &[".mseed", ".npy"]);
                continue;
            }

            desk.run(&convert);
            let numbering = if format == "sac" { "_*" } else { "" };
            let files = format!("{index}{numbering}.{format}");
            case.assert_read_by_us(&desk, &files);
            if peers > 0 {
                for_peers.push((files, case, peers));
            }
        }
    }

    let names: Vec<String> = for_peers.iter().map(|(files, ..)| format!("'{files}'")).collect();
    let found: Value = serde_json::from_str(&python(&desk, &names.join(" "))).unwrap();
    for (files, case, peers) in for_peers {
        let readings = found[&files].as_array().unwrap();
        assert_eq!(readings.len(), peers, "{files}");
        for traces in readings {
            case.assert_read_by_peer(&files, traces);
        }
    }
}

#[test]
fn we_read_what_obspy_and_numpy_write_in_every_encoding_and_byte_order() {
    /// Eleven encodings in two byte orders.
    const FIXTURES: usize = 22;

    let desk = Desk::new();
    python(&desk, "fixtures");
    let names = desk.files();
    assert_eq!(names.len(), FIXTURES);

    // The series of `write_fixtures`, whose steps need every width of Steim's differences.
    let sample = |i: u32| (f64::from(i) * 0.7).sin() * (f64::from(i % 300) / 20.0).exp2();
    let series: Vec<f32> = (0..3000).map(|i| sample(i).trunc() as f32).collect();
    for name in names {
        let (_, format) = name.split_once('.').unwrap();
        let (dt, traces) = match format {
            "mseed" | "sac" => (Some(10.0), 1),
            "segy" | "su" => (Some(0.004), 1),
            _ => (None, 2),
        };

        // Content decides, not the name.
        desk.write("unnamed.dat", desk.bytes(&name));
        let info = desk.json("info unnamed.dat");
        assert_eq!(info["format"], format);
        assert_eq!(info["traces"][0]["dt"].as_f64(), dt, "{name}");

        let ran = desk.run("convert unnamed.dat --dt 1 -o out.npy");
        assert!(!ran.err.contains("rounded"), "float32 holds every sample of {name}");
        assert!(npy(&desk.path("out.npy")) == vec![series.clone(); traces], "{name}");
    }
}

#[test]
fn samples_that_float32_rounds_get_a_warning() {
    // The first whole number that float32 cannot hold is 2²⁴ + 1.
    let samples = [16_777_217, 0, 1, 2];
    let desk = Desk::new();
    npyz::to_file_1d(desk.path("counts.npy"), samples).unwrap();
    let ran = desk.run("convert counts.npy --dt 1 -o out.npy");
    assert_mentions(&ran.err, &["float32", "rounded"]);
}
