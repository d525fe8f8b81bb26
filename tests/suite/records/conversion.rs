//! `convert` keeps every field of a header, or names just those that it loses.

use super::interop::python;
use super::made::{case, column};
use crate::support::*;
use rand::RngExt;
use rand::seq::IndexedRandom;
use serde_json::{Value, json};
use std::path::PathBuf;
use wavetrain::{Gather, Place, Position, Record, TraceSummary};

const FORMATS: [&str; 6] = ["npy", "mseed", "sac", "sgy", "su", "csv"];
const RECORDS: u64 = 40;
const TRACES: usize = 4;
/// SAC's float32 holds an angle, a gain or a height to this fraction,
const FLOAT32_ERROR: f64 = 2e-7;
/// and a time of two seconds to this many,
const TIME_ERROR: f64 = 3e-7;
/// and SEG-Y holds a latitude to this many degrees.
const DEGREE_ERROR: f64 = 2e-7;

/// Details for the `.json` beside an array, in which each field is there or not by chance.
fn random_details(random: &mut impl RngExt) -> Vec<Value> {
    let mut has = [false; 13];
    has.fill_with(|| random.random_bool(0.5));
    let letters =
        [["Z", "Z"], ["Z", "T"], ["R", "T"], ["N", "E"], ["1", "2"]].choose(random).unwrap();
    let station = ["A", "NODE00"].choose(random).unwrap();
    let fraction = ["000000", "250000", "123456789"].choose(random).unwrap();
    let is_on_globe = random.random_bool(0.5);
    let mut place = || match [-8000..8000, -17_000..17_000].map(|range| random.random_range(range))
    {
        [a, b] if is_on_globe => {
            json!({ "latitude_deg": a as f64 / 100.0, "longitude_deg": b as f64 / 100.0 })
        }
        [a, b] => json!({ "x_m": 5e5 + a as f64 / 100.0, "y_m": b as f64 / 100.0 }),
    };
    let source = place();

    let trace = |index: usize| {
        let letter = letters[index % 2];
        let mut details = json!({ "traces": 1, "source": {}, "receiver": {} });
        let mut put = |field: usize, pointer: &[&str], value: Value| {
            if has[field] {
                *pointer.iter().fold(&mut details, |parent, &key| &mut parent[key]) = value;
            }
        };
        put(0, &["shot"], json!(if has[11] { 7 } else { 7 + index / 2 }));
        put(1, &["component"], json!(letter));
        let code = if has[1] { format!("HH{letter}") } else { String::new() };
        put(2, &["codes"], json!(["XY", format!("{station}{}", index / 2), "", code]));
        put(3, &["azimuth_deg"], json!(40.5 + 90.0 * index as f64));
        put(3, &["inclination_deg"], json!(if letter == "Z" { 180.0 } else { 90.0 }));
        put(4, &["back_azimuth_deg"], json!(123.25));
        put(5, &["gain"], json!([2.5e-4, -3.0, 4e5, 1.234_567e-9][index]));
        put(6, &["time_zero"], json!(format!("2020-100T01:02:03.{fraction}Z")));
        put(6, &["is_origin"], json!(has[12]));
        put(7, &["source"], source.clone());
        put(7, &["receiver"], place());
        put(8, &["receiver", "elevation_m"], json!(100.25 + index as f64));
        put(8, &["source", "elevation_m"], json!(-3.5));
        put(9, &["source", "depth_m"], json!(12.5));
        put(10, &["receiver", "depth_m"], json!(0.75));
        details
    };
    (0..TRACES).map(trace).collect()
}

/// Writes `first.npy`, and gives its details.
fn random_record(desk: &Desk, seed: u64) -> Vec<Value> {
    let samples = (0..8 * TRACES).map(|cell| cell as f32).collect();
    let gather = Gather::new(0.002, &[10.0, 12.0, 14.0, 16.0], samples).unwrap();
    gather.save(desk.path("first.npy")).unwrap();

    let details = random_details(&mut seeded(seed));
    let mut sidecar = json(&desk.path("first.json"));
    sidecar["headers"] = details.clone().into();
    sidecar["starts_s"] = json!(vec![[0.0, -2.0, 0.02][seed as usize % 3]; TRACES]);
    desk.write("first.json", sidecar.to_string());
    details
}

/// The files that hold the traces, and what was said of losses.
fn convert(from: &[PathBuf], to: PathBuf) -> (Vec<PathBuf>, String) {
    let mut written = Record::open(from).unwrap().write(&[to]).unwrap();
    written.files.retain(|file| file.extension().unwrap() != "json");
    let losses = written.warnings.iter().filter_map(|warning| warning.split_once("are lost: "));
    (written.files, losses.map(|(_, rest)| rest.split(';').next().unwrap()).collect())
}

fn traces(files: &[PathBuf]) -> Vec<TraceSummary> {
    Record::open(files).unwrap().summary().unwrap().traces().collect()
}

/// Whether a number that was known still is.
fn is_kept(before: Option<f64>, after: Option<f64>) -> bool {
    let is_near = |before: f64, after: f64| (after - before).abs() <= FLOAT32_ERROR * before.abs();
    before.is_none_or(|before| after.is_some_and(|after| is_near(before, after)))
}

/// Whether an instant that was known still is.
fn is_same_time(before: &Option<String>, after: &Option<String>) -> bool {
    let parts = |time: &str| {
        let (minute, seconds) = time.trim_end_matches('Z').rsplit_once(':').unwrap();
        (minute.to_owned(), seconds.parse::<f64>().unwrap())
    };
    let Some((minute, seconds)) = before.as_deref().map(parts) else { return true };
    let after = after.as_deref().map(parts);
    after.is_some_and(|(own, own_seconds)| {
        own == minute && (own_seconds - seconds).abs() < TIME_ERROR
    })
}

/// With no origin, time zero is nothing in particular, and SAC moves it to a whole millisecond.
fn assert_same_start(before: &TraceSummary, after: &TraceSummary, what: &str) {
    let is_adrift = before.origin.is_none() && is_same_time(&before.time, &after.time);
    let allowed = if is_adrift && what.ends_with("sac") { 1e-3 } else { TIME_ERROR };
    assert!((after.start.unwrap() - before.start.unwrap()).abs() <= allowed, "{what}");
}

fn is_between_milliseconds(trace: &TraceSummary) -> bool {
    let start = trace.start.unwrap();
    (start - (1e3 * start).round() / 1e3).abs() > TIME_ERROR
}

/// A code that was empty may be filled in.
fn is_named_alike(before: &TraceSummary, after: &TraceSummary) -> bool {
    let [before, after] = [before, after].map(|trace| trace.id.as_deref().unwrap_or("..."));
    before.split('.').zip(after.split('.')).all(|(old, new)| old.is_empty() || old == new)
}

fn is_placed(before: Place, after: Place) -> bool {
    match (before.position, after.position) {
        (
            Some(Position::Globe { latitude, longitude }),
            Some(Position::Globe { latitude: a, longitude: b }),
        ) => (a - latitude).hypot(b - longitude) <= 2.0 * DEGREE_ERROR,
        (before, after) => before.is_none() || before == after,
    }
}

/// The names that a warning gives to what `after` lacks of `before`. The start of 1970 stands for
/// no date, and a letter alone is no code.
fn losses(before: &TraceSummary, after: &TraceSummary) -> Vec<&'static str> {
    let date = before.time.as_ref().filter(|time| time.starts_with("2020"));
    let second = |time: &Option<String>| Some(time.as_ref()?.split_once('.')?.0.to_owned());
    let keeps_date = date.is_none() || second(&before.time) == second(&after.time);
    let is_exact =
        is_same_time(&before.time, &after.time) && is_same_time(&before.origin, &after.origin);
    let is_named = before.id.as_ref().is_some_and(|id| id.trim_start_matches("...").len() > 1);
    let is_upright = [None, Some(0.0), Some(90.0)].contains(&before.inclination);
    let keeps_tilt = is_upright || is_kept(before.inclination, after.inclination);
    let [source, receiver] = [before.source, before.receiver];
    let elevations = [(source, after.source), (receiver, after.receiver)];

    let kept = [
        ("shot numbers", before.shot.is_none() || before.shot == after.shot),
        ("sensors' orientations", is_kept(before.azimuth, after.azimuth) && keeps_tilt),
        ("gains", is_kept(before.gain, after.gain)),
        ("station codes", !is_named || is_named_alike(before, after)),
        ("dates and origin times", keeps_date),
        ("fractions of a second in the time of day", date.is_none() || !keeps_date || is_exact),
        ("source coordinates", is_placed(source, after.source)),
        ("receiver coordinates", is_placed(receiver, after.receiver)),
        ("elevations", elevations.iter().all(|(a, b)| is_kept(a.elevation, b.elevation))),
        ("source depths", is_kept(source.depth, after.source.depth)),
        ("receiver depths", is_kept(receiver.depth, after.receiver.depth)),
        (
            "back-azimuths",
            before.back_azimuth != Some(123.25) || after.back_azimuth == Some(123.25),
        ),
    ];
    kept.into_iter().filter(|&(_, is_kept)| !is_kept).map(|(name, _)| name).collect()
}

#[test]
fn any_format_to_any_other_keeps_each_field_or_names_it() {
    for seed in 0..RECORDS {
        let desk = Desk::new();
        random_record(&desk, seed);
        for from in FORMATS {
            let (files, _) = convert(&[desk.path("first.npy")], desk.path(&format!("a.{from}")));
            let before = traces(&files);
            let letters = Record::open(&files).unwrap().summary().unwrap().components;

            for to in FORMATS {
                let what = format!("seed {seed}, {from} to {to}");
                if ["sgy", "su"].contains(&to) && is_between_milliseconds(&before[0]) {
                    let refusal = Record::open(&files).unwrap().write(&[desk.path("b.su")]);
                    assert_mentions(&refusal.unwrap_err().to_string(), &["start times", ".mseed"]);
                    continue;
                }
                let (copies, said) = convert(&files, desk.path(&format!("b.{to}")));
                let after = traces(&copies);
                let mut lost = Vec::new();
                for (before, after) in paired(&before, &after) {
                    assert_eq!((after.offset, after.dt), (before.offset, before.dt), "{what}");
                    assert_eq!(after.sum_abs, before.sum_abs, "{what}");
                    assert_same_start(before, after, &what);
                    // SAC's angles may show a component that had no name.
                    let is_inferred = before.component.is_none() && before.inclination.is_some();
                    let is_same = after.component.is_none() || after.component == before.component;
                    assert!(is_same || is_inferred, "{what}");
                    lost.extend(losses(before, after));
                }
                let kept = Record::open(&copies).unwrap().summary().unwrap().components;
                if letters.iter().any(|letter| !kept.contains(letter)) {
                    lost.push("components");
                }

                let mut named: Vec<&str> =
                    said.split(", ").filter(|name| !name.is_empty()).collect();
                named.sort_unstable();
                lost.sort_unstable();
                lost.dedup();
                assert_eq!(named, lost, "{what}");
            }
        }
    }
}

/// The details that each peer's reading of a format must give as they were written.
const FOR_PEERS: [(&str, &str); 4] = [
    ("sgy", "/shot /gain /source/x_m /receiver/y_m /receiver/latitude_deg /source/longitude_deg"),
    ("su", "/shot /source/x_m /receiver/y_m /receiver/elevation_m /source/depth_m"),
    (
        "sac",
        "/shot /gain /codes /azimuth_deg /inclination_deg /back_azimuth_deg /source/depth_m \
             /receiver/latitude_deg /source/longitude_deg /receiver/elevation_m /receiver/depth_m",
    ),
    ("mseed", ""),
];

#[test]
fn obspy_and_segyio_read_the_same_headers() {
    let desk = Desk::new();
    let mut written = Vec::new();
    for seed in 0..RECORDS {
        let details = random_record(&desk, seed);
        let first = [desk.path("first.npy")];
        for (format, pointers) in FOR_PEERS {
            convert(&first, desk.path(&format!("{seed}_.{format}")));
            written.push((format!("{seed}_*.{format}"), pointers, details.clone(), traces(&first)));
        }
    }
    let patterns: Vec<String> = written.iter().map(|(files, ..)| format!("'{files}'")).collect();
    let read = python(&desk, &format!("headers {}", patterns.join(" ")));
    let read: Value = serde_json::from_str(&read).unwrap();

    for (files, pointers, details, ours) in written {
        for reading in read[&files].as_array().unwrap() {
            for (found, (truth, ours)) in
                paired(reading.as_array().unwrap(), paired(&details, &ours))
            {
                for pointer in pointers.split_whitespace() {
                    let Some(truth) = truth.pointer(pointer) else { continue };
                    let found = found.pointer(pointer).unwrap_or(&Value::Null);
                    let is_near = truth.is_number() && is_kept(truth.as_f64(), found.as_f64());
                    assert!(is_near || found == truth, "{files}{pointer}: {found} is not {truth}");
                }
                assert_peer_has_time_and_name(&files, found, truth, ours);
            }
        }
    }
}

fn assert_peer_has_time_and_name(files: &str, found: &Value, truth: &Value, ours: &TraceSummary) {
    if let Some(time) = &ours.time {
        // SEG-Y holds seconds, and ObsPy's clock rounds to microseconds.
        let is_coarse = files.ends_with("sgy") || files.ends_with("su");
        let digits =
            if is_coarse { "2020-100T01:02:03".len() } else { "2020-100T01:02:03.12345".len() };
        assert_eq!(found["time"].as_str().unwrap()[..digits], time[..digits], "{files}");
    }
    if files.ends_with("mseed") && truth["codes"][1].is_string() {
        let station = truth["codes"][1].as_str().unwrap().replace("NODE", "NO");
        assert_eq!(found["codes"][1], station, "{files}");
    }
    if found["component"].is_string() {
        assert_eq!(found["component"], truth["component"], "{files}");
    }
}

/// The angle of the made P wave, degrees.
const INCIDENCE: f64 = 14.144;

#[test]
fn gains_and_orientations_still_give_the_angle_of_incidence() {
    let desk = Desk::new();
    let angle = |arguments: &str| {
        number(&desk.json(&format!("incidence {arguments} --vp 600 --vs 300"))["angle_deg"])
    };
    for format in ["mseed", "npy", "sac"] {
        let read = if format == "sac" { "_*" } else { "" };
        desk.run(&format!("convert {} -o g.{format}", case("convert/gains.seg2")));
        assert_close(angle(&format!("g{read}.{format} --components z,r,t")), INCIDENCE, 1e-4);
        desk.run(&format!("convert {} -o a.{format}", case("convert/a.?.sac")));
        assert_close(angle(&format!("a{read}.{format}")), INCIDENCE, 1e-4);
    }

    let to_su = format!("convert {} -o g.su -q", case("convert/gains.seg2"));
    assert_mentions(&desk.run(&to_su).err, &["gains", "--calibrate"]);
    assert_eq!(desk.run(&format!("{to_su} --calibrate")).err, "");
    assert_close(angle("g.su --components z,r,t"), INCIDENCE, 1e-4);
}

#[test]
fn stations_stay_apart_and_their_components_together() {
    let desk = Desk::new();
    let said = desk.run(&format!("convert {} -o a.mseed", case("convert/[ab].Z.sac"))).err;
    assert_mentions(&said, &["NODE001", "other programs will read .NO001..HHZ"]);
    assert_eq!(column(&desk, "a.mseed", "id"), json!([".NODE001..HHZ", ".NODE002..HHZ"]));

    desk.write("station.csv", "time_s,z,r\n0,1,2\n0.01,3,4\n");
    desk.run("convert station.csv -o b.mseed");
    assert_eq!(column(&desk, "b.mseed", "id"), json!(["XX.00001..HXZ", "XX.00001..HXR"]));

    desk.run(&format!("convert {} -o a.sgy", case("convert/a.Z.sac")));
    assert_eq!(column(&desk, "a.sgy", "time"), json!(["2020-100T01:00:00.000000Z"]));
}
