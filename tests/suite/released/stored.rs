//! The gathers, curves and models that the release wrote open whole.

use super::helpers::{
    Folder, assert_close, is_close, items, number, read_json, released, released_samples,
};
use serde_json::Value;
use wavetrain::{CurvePoint, Layer, Units, VelocityKind, read_curve, read_model, read_record};

/// Text holds a dozen digits, and a change of units rounds the last.
const DIGITS: f64 = 1e-9;
/// A file that states its units reads the same whichever the reader would assume.
const ASSUMED: [Units; 2] = [Units::Metres, Units::Kilometres];

/// Each gather's stem and formats: in m with a negative start and a fractional offset, in km, with
/// a start for each trace, and with components for offsets.
const GATHERS: [(&str, &str); 4] = [
    ("shot", "npy csv sgy su mseed sac"),
    ("far", "npy csv sgy su mseed sac"),
    ("reduced", "npy csv mseed sac"),
    ("station", "npy csv mseed sac"),
];

fn beside(name: &str) -> Value {
    read_json(&released(&format!("stored/{name}")))
}

/// The files of one gather, in order. SAC has one for each trace.
fn files(stem: &str, extension: &str) -> Vec<String> {
    let entries = released("stored").read_dir().unwrap();
    let mut names: Vec<String> = entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .filter(|name| name.starts_with(stem) && name.ends_with(&format!(".{extension}")))
        .collect();
    names.sort();
    names
}

#[track_caller]
fn assert_same(found: &Value, expected: &Value, what: &str) {
    let same = match (found.as_f64(), expected.as_f64()) {
        (Some(found), Some(expected)) => is_close(found, expected, DIGITS),
        _ => found == expected,
    };
    assert!(same, "{what}: {found} is not {expected}");
}

#[test]
fn the_library_reads_every_sample_and_its_place() {
    for (stem, extensions) in GATHERS {
        let samples = released_samples(&format!("stored/{stem}.npy"));
        for extension in extensions.split(' ') {
            let name = format!("{stem}.{extension}");
            let read = |file: &String| read_record(released("stored").join(file)).unwrap();
            let gathers: Vec<_> = files(stem, extension).iter().map(read).collect();
            let traces: Vec<_> = gathers.iter().flat_map(|gather| gather.traces()).collect();
            let info = beside(&format!("{name}.info"));
            let expected = items(&info["traces"]);
            assert_eq!(traces.len(), expected.len(), "{name}");
            let rows = samples.chunks(samples.len() / expected.len());
            for ((trace, expected), row) in traces.iter().zip(expected).zip(rows) {
                assert_eq!(trace.samples, row, "{name}");
                assert_same(&trace.dt.into(), &expected["dt"], &name);
                assert_same(&trace.start.into(), &expected["start"], &name);
                assert_same(&trace.offset.into(), &expected["offset"], &name);
            }
        }
    }
}

#[test]
fn info_says_what_it_did_of_every_trace() {
    let folder = Folder::new();
    for (stem, extensions) in GATHERS {
        for extension in extensions.split(' ') {
            let name = format!("{stem}.{extension}");
            let found = folder.json(&format!("info {}", files(stem, extension).join(" ")));
            let expected = beside(&format!("{name}.info"));
            assert_eq!(found["format"], expected["format"]);
            let traces = items(&found["traces"]);
            assert_eq!(traces.len(), items(&expected["traces"]).len(), "{name}");
            for (trace, expected) in traces.iter().zip(items(&expected["traces"])) {
                for key in ["samples", "dt", "start", "offset", "sum_abs", "id", "time"] {
                    assert_same(&trace[key], &expected[key], &format!("{name}, {key}"));
                }
            }
        }
    }
}

#[test]
fn a_sidecar_keeps_what_the_samples_are() {
    let folder = Folder::new();
    for stem in ["shot", "far", "reduced"] {
        folder.run(&format!("convert {stem}.npy -o out.npy"));
        let found = read_json(&folder.path("out.json"));
        let expected = beside(&format!("{stem}.json"));
        for key in ["units", "quantity", "component", "sample_unit", "reduction_velocity_m_s"] {
            assert_same(&found[key], &expected[key], &format!("{stem}.json, {key}"));
        }
    }
}

/// Checks the points of one kind against the rows that the release printed. `velocity` is their
/// key in those rows, less its unit.
fn assert_points(points: &[CurvePoint], rows: &[Value], velocity: &str, name: &str) {
    let in_si = |row: &Value, key: &str| {
        let kilometres = row[format!("{key}_km_s")].as_f64().map(|value| 1e3 * value);
        kilometres.or(row[format!("{key}_m_s")].as_f64())
    };
    assert_eq!(points.len(), rows.len(), "{name}: {velocity}");
    for row in rows {
        let is_this = |point: &&CurvePoint| {
            row["wave"] == point.wave.to_string()
                && row["mode"] == point.mode
                && is_close(point.frequency, number(&row["frequency_hz"]), DIGITS)
        };
        let point = points.iter().find(is_this).unwrap_or_else(|| panic!("{name} lacks {row}"));
        assert_same(&point.velocity.into(), &in_si(row, velocity).into(), name);
        assert_same(&point.deviation.into(), &in_si(row, "std").into(), name);
    }
}

#[test]
fn curves_keep_every_point() {
    for stem in ["modes_m", "modes_km", "love", "picks_m", "picks_km"] {
        let is_picks = stem.starts_with("picks");
        let values = beside(&format!("{stem}.values"));
        let rows = items(&values[if is_picks { "picks" } else { "modes" }]);
        for name in [format!("{stem}.csv"), format!("{stem}.dsp")] {
            for units in ASSUMED {
                let curve = read_curve(released("stored").join(&name), units).unwrap();
                let (phase, group): (Vec<_>, Vec<_>) =
                    curve.into_iter().partition(|point| point.kind == VelocityKind::Phase);
                assert_points(&phase, rows, "phase_velocity", &name);
                // The release read only the phase velocities of a table; a later one may read both.
                if !group.is_empty() || (name.ends_with(".dsp") && !is_picks) {
                    assert_points(&group, rows, "group_velocity", &name);
                }
            }
        }
    }
}

#[track_caller]
fn assert_model(name: &str, expected: &[Layer], spherical: bool) {
    let fields = |each: &Layer| [each.thickness, each.vp, each.vs, each.density, each.qp, each.qs];
    for units in ASSUMED {
        let model = read_model(released("stored").join(name), units).unwrap();
        assert_eq!(model.is_spherical(), spherical, "{name}");
        assert_eq!(model.layers().len(), expected.len(), "{name}");
        let found = model.layers().iter().flat_map(fields);
        for (found, expected) in found.zip(expected.iter().flat_map(fields)) {
            assert_close(found, expected, DIGITS);
        }
    }
}

#[test]
fn inverted_models_keep_every_layer() {
    let layer = |row: &Value| {
        let [thickness, vp, vs, density] =
            ["thickness_m", "vp_m_s", "vs_m_s", "density_kg_m3"].map(|key| number(&row[key]));
        Layer::new(thickness, vp, vs, density)
    };
    for stem in ["profile_m", "profile_km"] {
        let values = beside(&format!("{stem}.values"));
        let layers: Vec<Layer> = items(&values["model"]).iter().map(layer).collect();
        for extension in ["csv", "mod", "model"] {
            assert_model(&format!("{stem}.{extension}"), &layers, false);
        }
    }
}

#[test]
fn models_keep_water_attenuation_and_the_sphere() {
    let lossy = [
        Layer::new(30.0, 1500.0, 0.0, 1025.0),
        Layer::new(6.5, 1550.0, 110.0, 1600.0).with_q(150.0, 60.0),
        Layer::new(0.0, 2100.0, 520.25, 2050.0).with_q(200.0, 100.0),
    ];
    for name in ["lossy.csv", "lossy.mod", "lossy.model"] {
        assert_model(name, &lossy, false);
    }
    let crust = [
        Layer::new(35e3, 6300.0, 3600.0, 2800.0).with_q(600.0, 300.0),
        Layer::new(0.0, 8100.0, 4500.0, 3350.0).with_q(400.0, 200.0),
    ];
    assert_model("sphere.mod", &crust, true);
}
