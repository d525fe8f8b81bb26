//! Records, models and curves read as their own programs read them.

use super::folder::{public, quoted};
use crate::support::*;
use serde_json::Value;
use wavetrain::{Units, WaveType, read_curve, read_model, read_record};

const RECORDS: usize = 59;
/// Relative errors allowed in a sum of many samples,
const SUM_ERROR: f64 = 1e-9;
/// in a header's float32,
const FLOAT32_ERROR: f64 = 1e-7;
/// and in a velocity that is quoted here to six figures.
const QUOTED_ERROR: f64 = 1e-5;

fn assert_sampling(name: &str, traces: &[Value], expected: &Value) {
    assert_eq!(expected["trace_count"], traces.len(), "{name}");
    let counts = &expected["samples_per_trace"];
    for (index, trace) in traces.iter().enumerate() {
        let count = if counts.is_array() { &counts[index] } else { counts };
        assert_eq!(trace["samples"], *count, "{name}");
        // The other readers give 0 where a file has no dt.
        assert_eq!(trace["dt"].as_f64().unwrap_or(0.0), number(&expected["dt_s"]), "{name}");
    }
}

/// SAC's `o`, as ObsPy reads it. Only one file has another than zero.
fn sac_origin(name: &str) -> f64 {
    if name == "sac/II.TLY.BHZ.SAC" { -66.3334 } else { 0.0 }
}

/// The first sample's time, from whichever header the format has.
fn expected_start(name: &str, expected: &Value) -> Option<f64> {
    let seg_y = expected["first_sample_ms_segyio"].as_f64().map(|ms| ms / 1e3);
    let sac = expected["b"].as_f64().map(|first| first - sac_origin(name));
    // These SEG-2 files all begin at or before the trigger, whichever sign they write.
    let seg_2 = expected["delay_header_s"].as_f64().map(|delay| -delay.abs());
    seg_y.or(sac).or(seg_2)
}

/// Turns `2003-05-29T…` into `2003-149T…`, as `info` gives it. It holds from 1901 to 2099.
fn with_day_of_year(time: &str) -> String {
    let (date, clock) = time.split_once('T').unwrap();
    let parts: Vec<usize> = date.split('-').map(|part| part.parse().unwrap()).collect();
    let [year, month, day] = parts[..] else { panic!("{time}") };

    let february = if year.is_multiple_of(4) { 29 } else { 28 };
    let lengths = [31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30];
    let day_of_year = lengths[..month - 1].iter().sum::<usize>() + day;
    format!("{year}-{day_of_year:03}T{clock}")
}

fn assert_times(name: &str, traces: &[Value], expected: &Value) {
    match expected["starttimes"].as_array() {
        Some(times) => {
            for (trace, time) in paired(traces, times) {
                assert_eq!(trace["time"], with_day_of_year(time.as_str().unwrap()), "{name}");
            }
        }
        None => {
            let start = expected_start(name, expected).expect(name);
            // The other readers give 0 where a file has no start.
            assert_close(traces[0]["start"].as_f64().unwrap_or(0.0), start, FLOAT32_ERROR);
        }
    }
}

fn assert_offsets(name: &str, traces: &[Value], expected: &Value) {
    if expected["offsets"].is_array() {
        for (trace, offset) in paired(traces, numbers(&expected["offsets"])) {
            assert_eq!(number(&trace["offset"]), offset, "{name}");
        }
    }
    if let Some(km) = expected["dist_km"].as_f64() {
        assert_close(number(&traces[0]["offset"]), 1e3 * km, FLOAT32_ERROR);
    }
}

#[test]
#[ignore = "needs the public data"]
fn every_record_reads_as_obspy_or_segyio_reads_it() {
    let desk = Desk::new();
    let catalogue = json(&public("records/expected.json"));
    assert_eq!(catalogue.as_object().unwrap().len(), RECORDS);
    for (name, expected) in catalogue.as_object().unwrap() {
        println!("{name}");
        let file = quoted(&format!("records/{name}"));
        let info = desk.json(&format!("info {file}"));
        let (format, _) = name.split_once('/').unwrap();
        assert_eq!(info["format"], format);

        let traces = info["traces"].as_array().unwrap();
        assert_sampling(name, traces, expected);
        assert_times(name, traces, expected);
        assert_offsets(name, traces, expected);

        let sum = traces.iter().map(|trace| number(&trace["sum_abs"])).sum();
        assert_close(sum, number(&expected["sum_abs"]), SUM_ERROR);

        desk.run(&format!("convert {file} --dt 1 -o copy.mseed"));
        let copy = read_record(desk.path("copy.mseed")).unwrap();
        for (found, first) in paired(copy.samples().iter().take(5), numbers(&expected["first5"])) {
            assert_eq!(*found, first as f32, "{name}");
        }
    }
}

/// Each model's first vs, in m/s.
const MODELS: [(&str, f64); 9] = [
    ("fourcol_disba_readme.txt", 3500.0),
    ("fourcol_pygrt_mod2.txt", 3500.0),
    ("geopsy_one.model", 120.3),
    ("geopsy_two.model", 120.3),
    ("maswaves_Oysand_initial.csv", 119.0),
    ("model96_CUS_negative_h_inverse_q.mod", 2890.0),
    ("model96_SCMQ.mod", 3500.0),
    ("taup_ak135.tvel", 3460.0),
    ("taup_prem.nd", 3200.0),
];
/// Each curve's first velocity, in m/s.
const CURVES: [(&str, f64); 9] = [
    ("geopsy_target_v2.txt", 324.075),
    ("geopsy_target_v3.txt", 324.075),
    ("gpdc_rayleigh.txt", 2989.24),
    ("gpdc_tokimatsu3.txt", 315.541),
    ("maswaves_Oysand_dc.txt", 109.622),
    ("surf96_observed.d", 3500.0),
    ("surf96_theoretical.dsp", 3420.9),
    ("swprepost_target.csv", 324.075),
    ("swprepost_target_two_col.csv", 100.0),
];

#[test]
#[ignore = "needs the public data"]
fn every_model_and_curve_loads_in_the_right_units() {
    // The one other file lists their sources.
    let folder = public("models");
    assert_eq!(folder.read_dir().unwrap().count(), MODELS.len() + CURVES.len() + 1);

    for (name, vs) in MODELS {
        let units = if name.starts_with("fourcol") { Units::Kilometres } else { Units::Metres };
        let model = read_model(folder.join(name), units).unwrap();
        assert_close(model.layers()[0].vs, vs, QUOTED_ERROR);
    }
    for (name, velocity) in CURVES {
        let curve = read_curve(folder.join(name), Units::Metres).unwrap();
        assert_close(curve[0].velocity, velocity, QUOTED_ERROR);
    }
}

/// PREM's fundamental spheroidal mode of degree 43 has a period of 200.9 s, and l + ½ of its
/// wavelengths go round the Earth.
#[test]
#[ignore = "needs the public data"]
fn flattened_prem_has_the_earths_long_rayleigh_wave() {
    /// Documented in docs/layers.md. Flattening is approximate, and there is no gravity.
    const ERROR: f64 = 0.013;
    let period = 200.9;
    let circumference = 40_030e3;

    let prem = read_model(public("models/taup_prem.nd"), Units::Metres).unwrap();
    let found = prem.phase_velocities(WaveType::Rayleigh, &[1.0 / period], 1).unwrap()[0][0];
    let truth = circumference / 43.5 / period;
    assert_at_most("the phase velocity", (found / truth - 1.0).abs(), ERROR);
}
