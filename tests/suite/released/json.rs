//! The keys of each JSON object with their types, and the headings of each table.

use super::helpers::{Folder, items, read_json};
use Type::{Count, Flag, List, Null, Number, Text};
use serde_json::Value;
use wavetrain::{Units, read_model};

#[derive(Clone, Copy, Debug)]
pub enum Type {
    Text,
    /// A whole number with no decimal point, which a typed reader takes as an integer.
    Count,
    Number,
    Flag,
    List,
    Null,
}

/// Every value at a path, in which `.` goes into an object and `[]` into each item of a list.
#[track_caller]
fn values_at<'a>(object: &'a Value, path: &str) -> Vec<&'a Value> {
    let (step, rest) = path.split_once('.').unwrap_or((path, ""));
    let key = step.trim_end_matches("[]");
    let value = object.get(key).unwrap_or_else(|| panic!("{key} is not in {object}"));
    let values = if key == step { std::slice::from_ref(value) } else { items(value) };
    match rest {
        "" => values.iter().collect(),
        _ => values.iter().flat_map(|value| values_at(value, rest)).collect(),
    }
}

/// Each type goes with its paths, separated by white space. Other keys may be there too.
#[track_caller]
pub fn assert_keys(object: &Value, keys: &[(Type, &str)]) {
    for &(expected, paths) in keys {
        for path in paths.split_whitespace() {
            let fits = |value: &Value| match expected {
                Text => value.is_string(),
                Count => value.is_u64(),
                Number => value.is_number(),
                Flag => value.is_boolean(),
                List => value.is_array(),
                Null => value.is_null(),
            };
            let values = values_at(object, path);
            assert!(values.iter().copied().all(fits), "{path} is no {expected:?}: {values:?}");
        }
    }
}

#[track_caller]
fn assert_rows(rows: &Value, keys: &[(Type, &str)]) {
    items(rows).iter().for_each(|row| assert_keys(row, keys));
}

/// The JSON of a command that writes files.
#[track_caller]
fn written(arguments: &str) -> Value {
    let report = Folder::new().json(arguments);
    assert_keys(&report, &[(List, "warnings"), (Text, "files[]")]);
    report
}

#[test]
fn render_convert_and_plot() {
    // A trace at the source earns a warning.
    let report = written("render menke --set receivers.distances=[0,1] -o out.npy");
    assert_keys(&report, &[(Text, "backend device method warnings[]")]);
    assert_keys(&report, &[(Count, "traces samples"), (Number, "seconds misfit")]);
    assert_keys(&written("convert shot.npy -o out.su"), &[(Count, "traces")]);
    assert_keys(&written("plot shot.npy -o out.svg"), &[(Count, "traces")]);
    assert_eq!(written("convert lossy.mod -o out.model")["files"][0], "out.model");
}

#[test]
fn info() {
    let folder = Folder::new();
    let report = folder.json("info shot.su");
    assert_keys(&report, &[(Text, "format"), (List, "warnings files")]);
    let known = [(Count, "samples"), (Number, "dt start offset sum_abs"), (Null, "id time")];
    assert_rows(&report["traces"], &known);
    assert_rows(&folder.json("info station.mseed")["traces"], &[(Text, "id time")]);
    std::fs::remove_file(folder.path("shot.json")).unwrap();
    assert_rows(&folder.json("info shot.npy")["traces"], &[(Null, "dt start offset")]);
}

#[test]
fn dispersion() {
    for unit in ["m", "km"] {
        let common = format!(
            "frequency_hz phase_velocity_{unit}_s group_velocity_{unit}_s wavenumber_rad_{unit} q"
        );
        let layered = format!("cutoff_hz ellipticity skin_depth_{unit}");
        let prescribed = format!("d2k_dw2_s2_{unit}");
        for (scene, own) in [("hammer", layered), ("menke", prescribed)] {
            let report =
                written(&format!("dispersion {scene} --frequencies 10 --units {unit} -o out.csv"));
            assert_keys(&report, &[(Number, "seconds")]);
            let keys = [(Text, "wave"), (Count, "mode"), (Number, &*common), (Number, &*own)];
            assert_rows(&report["modes"], &keys);
        }
    }
}

#[test]
fn eigenfunctions() {
    let common = [
        (Text, "wave"),
        (Count, "mode"),
        (Number, "phase_velocity_m_s group_velocity_m_s skin_depth_s_m penetration_depth_m"),
        (Number, "dc_dthickness[] dc_dvp[] dc_dvs[] dc_ddensity[]"),
    ];
    let optional = "q ellipticity skin_depth_p_m";
    for (subject, expected) in [("hammer", Number), ("site.toml --wave love", Null)] {
        let report = written(&format!("eigenfunctions {subject} --frequency 10 -o out.csv"));
        assert_rows(&report["modes"], &common);
        assert_rows(&report["modes"], &[(expected, optional)]);
    }
}

#[test]
fn masw() {
    for unit in ["m", "km"] {
        let report = written(&format!("masw spread.npy --units {unit} -o out.csv"));
        assert_keys(&report, &[(Text, "backend"), (Number, "seconds wavelengths_m[]")]);
        let numbers = format!("frequency_hz phase_velocity_{unit}_s std_{unit}_s");
        assert_rows(&report["picks"], &[(Text, "wave"), (Count, "mode"), (Number, &numbers)]);
    }
}

#[test]
fn invert() {
    let report = written("invert picks_m.csv --layers 2 -o out.csv");
    let keys = [
        (Number, "vs30_m_s vs30_range_m_s[] resolved_depth_m average_vs_to_resolved_depth_m_s"),
        (Number, "misfit normalized_misfit seconds"),
        (Flag, "vs30_extrapolated"),
        (Count, "models_evaluated"),
    ];
    assert_keys(&report, &keys);
    assert_rows(&report["model"], &[(Number, "thickness_m vp_m_s vs_m_s density_kg_m3")]);
    assert_rows(&report["spread"], &[(Number, "depth_m vs_m_s least_vs_m_s greatest_vs_m_s")]);
}

#[test]
fn incidence() {
    let common = [
        (Text, "station"),
        (Number, "angle_deg slowness_s_km misfit rectilinearity apparent_angle_deg"),
        (Number, "band_low_hz band_high_hz candidates_deg[] candidate_misfits[]"),
    ];
    let p = [(Number, "corrected_angle_deg"), (Null, "other_angle_deg")];
    let sv = [(Null, "corrected_angle_deg"), (Number, "other_angle_deg")];
    for (record, own) in [("station.csv", p), ("sv.su --components z,r --wave sv", sv)] {
        let report = written(&format!("incidence {record} --vp 600 --vs 140 -o out.csv"));
        let keys = [&common[..], &own].concat();
        assert_keys(&report, &keys);
        assert_rows(&report["stations"], &keys);
    }
}

#[test]
fn bench() {
    let report = Folder::new().json("bench menke");
    assert_keys(&report, &[(Number, "memory_fill_cells_per_second"), (List, "warnings")]);
    let keys = [
        (Text, "backend device method"),
        (Count, "traces samples"),
        (Number, "cells_per_second max_error"),
    ];
    assert_rows(&report["results"], &keys);
    let of = |backend| items(&report["results"]).iter().find(|row| row["backend"] == backend);
    assert!(of("cpu").is_some() && of("reference").is_some());
    assert_keys(of("gpu").unwrap(), &[(Number, "readback_cells_per_second")]);
}

#[test]
fn devices_and_examples() {
    let folder = Folder::new();
    let report = folder.json("devices");
    assert_keys(&report, &[(Text, "cpu")]);
    assert_rows(&report["adapters"], &[(Text, "name api driver"), (Flag, "software")]);
    assert_rows(&folder.json("example")["scenes"], &[(Text, "name description")]);
    assert_keys(&folder.json("example menke"), &[(Text, "name scene")]);
}

#[test]
fn the_json_beside_an_array() {
    let folder = Folder::new();
    let sidecar = |arguments: &str| {
        folder.run(&format!("{arguments} -o out.npy"));
        read_json(&folder.path("out.json"))
    };
    let common = [
        (Text, "format title units quantity method source"),
        (Count, "version traces samples"),
        (Number, "dt_s offsets_m[] starts_s[]"),
    ];
    let plain = sidecar("render menke");
    assert_keys(&plain, &common);
    assert_keys(&plain, &[(Null, "component sample_unit reduction_velocity_m_s")]);
    assert_eq!(plain["format"], "wavetrain gather");

    let layered = sidecar("render site.toml --set time.reduction_velocity=500");
    assert_keys(&layered, &common);
    assert_keys(&layered, &[(Number, "reduction_velocity_m_s")]);
    assert_keys(&layered, &[(Text, "component sample_unit positive time_function azimuth_deg")]);
    assert_keys(&sidecar("convert station.csv"), &[(Null, "offsets_m[]")]);

    let image = sidecar("masw spread.npy");
    assert_keys(&image, &[(Count, "version"), (Number, "frequencies_hz[] velocities_m_s[]")]);
    assert_eq!(image["format"], "wavetrain dispersion image");
    assert_eq!(items(&image["axes"]), ["frequencies_hz", "velocities_m_s"]);
}

/// Columns may follow the released ones.
#[track_caller]
fn assert_headings(table: &str, released: &str) {
    let headings = format!("{},", table.lines().next().unwrap());
    assert!(headings.starts_with(&format!("{released},")), "{headings} is not {released},…");
    assert!(table.lines().count() > 1, "the table has no rows");
}

#[test]
fn tables_of_modes_picks_and_models_keep_their_headings() {
    let folder = Folder::new();
    for (unit, density) in [("m", "kg_m3"), ("km", "g_cm3")] {
        let check = |command: &str, headings: String| {
            let command = format!("{command} --units {unit}");
            assert_headings(&folder.run(&command), &headings);
            folder.run(&format!("{command} -o out.csv"));
            assert_headings(&folder.text("out.csv"), &headings);
        };
        let phase = format!("wave,mode,frequency_hz,phase_velocity_{unit}_s");
        let curve = format!("{phase},group_velocity_{unit}_s,wavenumber_rad_{unit}");
        let skin = format!("skin_depth_{unit}");
        for (subject, rest) in [
            ("menke", format!("d2k_dw2_s2_{unit},q")),
            ("hammer", format!("q,cutoff_hz,ellipticity,{skin}")),
            ("site.toml", format!("cutoff_hz,ellipticity,{skin}")),
            ("site.toml --wave love", format!("cutoff_hz,{skin}")),
            ("plate", "q,cutoff_hz".into()),
        ] {
            check(&format!("dispersion {subject} --frequencies 10"), format!("{curve},{rest}"));
        }

        let shape = "eigenfunctions site.toml --frequency 10";
        let place = format!("wave,mode,frequency_hz,depth_{unit},horizontal");
        let [vs, vp, rho] = ["vs", "vp", "density"].map(|of| format!("dc_d{of}_per_{unit}"));
        check(shape, format!("{place},vertical,shear_stress_pa,normal_stress_pa,{vs},{vp},{rho}"));
        check(&format!("{shape} --wave love"), format!("{place},shear_stress_pa,{vs},{rho}"));

        check("masw spread.npy", format!("{phase},std_{unit}_s"));
        let model = format!("thickness_{unit},vp_{unit}_s,vs_{unit}_s,density_{density}");
        check("invert picks_m.csv --layers 1", model);
    }
    let lossy = read_model(folder.path("lossy.mod"), Units::Metres).unwrap();
    lossy.save(folder.path("out.csv")).unwrap();
    assert_headings(&folder.text("out.csv"), "thickness_m,vp_m_s,vs_m_s,density_kg_m3,qp,qs");
}

#[test]
fn tables_of_traces_and_angles_keep_their_headings() {
    let folder = Folder::new();
    let incidence = "incidence station.csv --vp 600 --vs 140";
    for (command, headings) in [
        ("convert shot.npy", "time_s,x=-10m,x=12.5m,x=15m"),
        ("convert reduced.npy", "time_s,x=300km t+60s,x=450.5km t+90.1s"),
        ("convert station.mseed", "time_s,z,r"),
        ("convert station.npy", "time_s,trace_1,trace_2"),
        (incidence, "time_s,incident"),
    ] {
        folder.run(&format!("{command} -o out.csv"));
        assert_headings(&folder.text("out.csv"), headings);
    }
    let angles = "station,angle_deg,slowness_s_km,other_angle_deg,misfit,rectilinearity,\
                  apparent_angle_deg,corrected_angle_deg,band_low_hz,band_high_hz";
    assert_headings(&folder.run(incidence), angles);
    folder.run(&format!("{incidence} station.npy --components z,r -o out.csv"));
    assert_headings(&folder.text("out.csv"), angles);
}
