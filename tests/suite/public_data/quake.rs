//! A recorded earthquake under its published mechanism, against the fits of PyGRT's synthetics.

use super::folder::{public, quoted};
use crate::records::interop::python;
use crate::support::*;
use serde_json::Value;

/// docs/earthquakes.md: the greatest difference of a correlation, and of an amplitude ratio as a
/// share of it.
const CORRELATION_ERROR: f64 = 0.002;
const RATIO_ERROR: f64 = 0.005;
/// Two steps of the search, s.
const SHIFT_ERROR: f64 = 0.101;
/// The last digits that the answers have, m and degrees, and a little for SAC's float32.
const DISTANCE_ERROR: f64 = 1.5;
const AZIMUTH_ERROR: f64 = 0.006;

const COMPARISON: &str = "--overlay quake.toml --band 0.02:0.05 --window 0:120 --max-shift 3";

/// A scene with these keys of `[source]`. Its receivers and times are none of the record's.
fn desk_with(source: &str) -> Desk {
    let desk = Desk::new();
    let scene = format!(
        "units = 'km'\nmethod = 'complete'\n\
         medium = {{ kind = 'layers', file = {}, reference_frequency = 1 }}\n\
         source = {{ {source} }}\n\
         receivers = {{ distances = [100] }}\n\
         time = {{ dt = 1, samples = 100 }}",
        quoted("quake/model.csv")
    );
    desk.write("quake.toml", scene);
    desk
}

fn event_desk() -> Desk {
    desk_with(&format!("event = {}", quoted("quake/CMTSOLUTION")))
}

#[track_caller]
fn assert_fits(desk: &Desk, records: &str) {
    let report = desk.json(&format!("plot {records} {COMPARISON}"));
    assert_eq!(report["warnings"], serde_json::json!([]));
    let fits = report["fits"].as_array().unwrap();
    let expected = json(&public("quake/expected.json"));
    let expected = expected["traces"].as_array().unwrap();
    assert_eq!(fits.len(), expected.len());

    let with_fit = |truth: &Value| {
        let id = truth["file"].as_str().unwrap().trim_start_matches("sac/");
        let fit = fits.iter().find(|fit| fit["id"] == id).expect(id);
        assert_eq!(fit["component"], truth["component"].as_str().unwrap().to_lowercase());
        (fit, truth.clone())
    };
    let pairs: Vec<(&Value, Value)> = expected.iter().map(with_fit).collect();
    let worst = |key: &str, truth_key: &str, error: fn(f64, f64) -> f64| {
        greatest(
            pairs
                .iter()
                .map(|(fit, truth)| error(number(&fit[key]), number(&truth[truth_key])).abs()),
        )
    };
    type Error = fn(f64, f64) -> f64;
    let limits: [(&str, &str, Error, f64); 5] = [
        ("correlation", "correlation", |a, b| a - b, CORRELATION_ERROR),
        ("amplitude_ratio", "amplitude_ratio", |a, b| a / b - 1.0, RATIO_ERROR),
        ("shift_s", "shift_s", |a, b| a - b, SHIFT_ERROR),
        ("distance_m", "distance_km", |a, b| a - 1e3 * b, DISTANCE_ERROR),
        ("azimuth_deg", "azimuth_deg", |a, b| a - b, AZIMUTH_ERROR),
    ];
    for (key, truth_key, error, limit) in limits {
        assert_at_most(key, worst(key, truth_key, error), limit);
    }
}

#[test]
#[ignore = "needs the public data"]
fn the_36_traces_fit_as_pygrts_synthetics_do() {
    assert_fits(&event_desk(), &quoted("quake/sac"));
}

#[test]
#[ignore = "needs the public data"]
fn they_fit_alike_from_north_and_east_and_from_turned_sensors() {
    let desk = event_desk();
    for degrees in [0, 353] {
        python(&desk, &format!("turn {} {degrees} {degrees}", quoted("quake/sac/*")));
        assert_fits(&desk, &degrees.to_string());
    }
}

#[test]
#[ignore = "needs the public data"]
fn they_fit_alike_with_the_reference_time_moved_by_either_origin_time() {
    let by_keys = "wavelet = 'step', duration = 0.1, delay = 0, depth = 10, moment_tensor = \
                   [-2.836e15, 3.458e15, -3.037e14, -1.067e15, 1.033e15, 1.066e15]";
    for desk in [event_desk(), desk_with(by_keys)] {
        python(&desk, &format!("move {} moved", quoted("quake/sac/*")));
        // With no event, the scene's own sampling limits the step.
        assert_fits(&desk, "moved --set time.dt=0.01");
    }
}

#[test]
#[ignore = "needs the public data"]
fn raw_records_are_placed_by_a_list_and_said_to_be_counts() {
    let desk = event_desk();
    let mut list =
        String::from("network,station,location,channel,azimuth,dip,latitude,longitude\n");
    for row in std::fs::read_to_string(public("quake/raw/channels.csv")).unwrap().lines().skip(1) {
        let (codes, rest) = row.split_once(".mseed").unwrap();
        list += &format!("{}{rest}\n", codes.replace('.', ","));
    }
    desk.write("channels.csv", list);

    let plot = format!("plot {} {COMPARISON}", quoted("quake/raw"));
    desk.refuses(&plot, &["receivers.stations"]);
    let report = desk.json(&format!("{plot} --set receivers.stations=channels.csv"));
    assert_eq!(report["fits"].as_array().unwrap().len(), 15);
    assert_mentions(&report["warnings"].to_string(), &["in counts"]);
}
