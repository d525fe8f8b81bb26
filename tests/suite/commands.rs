//! The commands that start from a scene or a model, through the real program.

use crate::support::*;

#[test]
fn render_writes_every_kind_of_output_from_one_computation() {
    let desk = Desk::new();
    let report = desk
        .json("render menke -o a.npy -o a.csv -o a.png -o a.svg --set medium.q=100 --threads 1");
    assert_eq!(
        (&report["backend"], &report["method"], &report["traces"], &report["samples"]),
        (&"cpu".into(), &"brune".into(), &4.into(), &128.into())
    );
    assert!(
        report["device"].as_str().unwrap().ends_with("1 thread")
            && report["misfit"].as_f64().unwrap() > 0.0
    );
    let (array, table) = (npy(&desk.path("a.npy")), columns(&desk.text("a.csv")));
    assert_eq!(array.concat(), scene("menke", &[("medium.q", "100")]).render().unwrap().samples());
    assert!(
        array
            .iter()
            .zip(&table[1..])
            .all(|(row, column)| row.iter().zip(column).all(|(a, b)| *a == *b as f32))
    );
    assert_eq!(
        (table[0][100], numbers(&json(&desk.path("a.json"))["offsets_m"])),
        (3.0, vec![1e3, 2e3, 3e3, 4e3])
    );
    assert!(
        desk.text("a.svg").contains(">Distance (km)<")
            && desk.picture("a.png").dimensions() == (1600, 1000)
    );
}

#[test]
fn with_no_driver_auto_uses_the_cpu_and_gpu_says_what_to_do() {
    let desk = Desk::new();
    let without =
        "export WGPU_BACKEND=vulkan VK_ICD_FILENAMES=/none VK_DRIVER_FILES=/none; wavetrain";
    let ran = desk.script(&format!("{without} render --set receivers.distances.count=60000"));
    assert!(
        ran.status == Some(0) && ran.err.contains("on cpu") && desk.files() == ["section.png"],
        "{}",
        ran.err
    );
    let ran = desk.script(&format!("{without} render menke --backend gpu"));
    assert!(ran.status == Some(1) && ran.err.contains("--backend cpu"), "{}", ran.err);
}

#[test]
fn a_bad_scene_names_its_file_line_key_and_remedy() {
    let (desk, good) = (Desk::new(), Desk::new().run("example menke").out);
    let cases = [
        ("c_inf = 1.0", "c_infinity = 1.0", &["medium.c_infinity", "did you mean \"c_inf\""][..]),
        ("c0 = 3.0", "c0 = -3", &["medium.c0", "positive"]),
        ("c0 = 3.0", "c0 = 3000", &["medium.c0", "m or km"]),
        ("q = 30", "q = 0", &["medium.q", "positive"]),
        ("dt = 0.03", "dt = nan", &["time.dt", "positive"]),
        ("width = 2.7778", "band = [9, 4]\nwidth = 2", &["source.band", "empty"]),
        ("samples = 128", "samples = 1e12", &["time.samples", "4194304"]),
        ("earth = \"sphere\"", "earth = \"round\"", &["receivers.earth", "\"sphere\""]),
        ("earth = \"sphere\"", "component = \"z\"", &["receivers.component", "layers"]),
        ("dt = 0.03", "dt = 0,03", &["decimal mark"]),
    ];
    for (old, new, words) in cases {
        desk.write("bad.toml", good.replace(old, new));
        let place = format!(
            "bad.toml, line {}:",
            good.lines().position(|line| line.starts_with(old)).unwrap() + 1
        );
        desk.refuses("render bad.toml -o out.npy", &[words, &[&place]].concat());
    }
    desk.refuses("render menk", &["did you mean \"menke\""]);
    desk.refuses("render menke -o a.jpg", &[".png"]);
    desk.refuses("render menke --set medium.c0=1", &["no dispersion", "exact"]);
    desk.refuses(
        "render hammer --set source.explosion=1 --set source.strike=3",
        &["strike and explosion contradict"],
    );
}

#[test]
fn distance_zero_is_silent_a_negative_one_mirrors_and_nyquist_cuts() {
    let desk = Desk::new();
    let report = desk
        .json("render menke --set 'receivers.distances=[0, -2, 2, 0]' --set method=exact -o a.npy");
    let traces = npy(&desk.path("a.npy"));
    assert!(
        peak(&traces[0]) == 0.0
            && traces[1] == traces[2]
            && report["warnings"].as_array().unwrap().len() == 1
    );
    let report = desk.json("render menke --set time.dt=0.05 --set method=exact -o cut.npy");
    assert!(report["warnings"][0].as_str().unwrap().contains("Nyquist"));
    desk.run("render menke --set time.dt=0.005 --set time.samples=1280 --set 'source.band=[0, 10]' --set method=exact -o fine.npy");
    let every_tenth: Vec<f32> =
        npy(&desk.path("fine.npy"))[3].iter().copied().step_by(10).collect();
    assert!(misfit(&npy(&desk.path("cut.npy"))[3], &every_tenth) < 1e-4);
}

#[test]
fn a_table_source_and_a_curve_medium_reproduce_the_formulas_that_made_them() {
    let desk = Desk::new();
    let rows = (0..=500)
        .map(|row| f64::from(row) * 0.05)
        .map(|f| format!("{f},{}\n", (-0.5 * ((f - 8.3333) / 2.7778f64).powi(2)).exp()));
    desk.write("spectrum.csv", format!("frequency_hz,amplitude\n{}", rows.collect::<String>()));
    desk.run("dispersion menke --frequencies 0.1:30:60 -o curve.csv");
    desk.run("render benchmark --set receivers.distances.count=3 -o formula.npy");
    desk.run("render benchmark --set receivers.distances.count=3 -o files.npy --set medium.kind=curve --set medium.file=curve.csv --set source.wavelet=table --set source.file=spectrum.csv");
    for (files, formula) in npy(&desk.path("files.npy")).iter().zip(npy(&desk.path("formula.npy")))
    {
        assert!(misfit(files, &formula) < 0.02, "{}", misfit(files, &formula));
    }
}

/// Clean means that the smoothed curve has the Earth's own two extrema of group velocity and no others.
#[test]
fn a_rounded_earth_curve_is_fitted_without_false_wiggles() {
    let (desk, file) = (Desk::new(), data("gutenberg_rayleigh.csv").display().to_string());
    let curves = columns(
        &desk
            .run(&format!(
                "dispersion earth --set medium.file={file} --frequencies 0.0035:0.12:2000"
            ))
            .out,
    );
    let turns: Vec<f64> = curves[6]
        .windows(2)
        .zip(&curves[2])
        .filter(|each| each.0[0] * each.0[1] < 0.0)
        .map(|each| 1.0 / each.1)
        .collect();
    assert!(
        turns.len() == 3
            && (200.0..260.0).contains(&turns[0])
            && (45.0..70.0).contains(&turns[1])
            && (12.0..20.0).contains(&turns[2]),
        "{turns:?}"
    );
}

#[test]
fn dispersion_and_eigenfunctions_take_a_model_and_explain_missing_modes() {
    let desk = Desk::new();
    desk.write("half.txt", "0 1.7320508076 1 2.5\n");
    let table = desk.run("dispersion half.txt --units km --frequencies 1,2 --solver ritz").out;
    assert!(
        table.starts_with("wave,mode,frequency_hz,phase_velocity_km_s,group_velocity_km_s,")
            && table.contains("\nrayleigh,0,2.0,0.91940168"),
        "{table}"
    );
    assert!(
        desk.run("dispersion half.txt --units km --wave love")
            .err
            .contains("slower than the half-space")
    );
    desk.refuses("dispersion half.txt", &["line 1 (row 1)", "units km"]);
    desk.write("pavement.txt", "0.2 3000 1800 2300\n0 400 200 1800\n");
    assert!(
        desk.run("dispersion pavement.txt --frequencies 1,2000")
            .err
            .contains("no trapped mode at 2000 Hz")
    );

    let summary = &desk
        .json("eigenfunctions half.txt --units km --frequency 1 -o shape.csv -o shape.svg")["modes"]
        [0];
    let k = std::f64::consts::TAU / 919.4017;
    assert_close(summary["skin_depth_p_m"].as_f64().unwrap() * k, 1.0 / 0.847_487, 1e-5);
    let shape = columns(&desk.text("shape.csv"));
    assert_close(shape[4][0] / shape[5][0], 0.681_25, 1e-5);
}

#[test]
fn bench_devices_example_and_completions_report() {
    let desk = Desk::new();
    let results =
        desk.json("bench benchmark --set receivers.distances.count=16")["results"].clone();
    for (index, backend) in ["gpu", "cpu", "reference"].into_iter().enumerate() {
        let result = &results[index];
        assert!(
            result["backend"] == backend
                && result["max_error"].as_f64().unwrap() < 1e-3
                && result["cells_per_second"].as_f64().unwrap() > 0.0
        );
        assert_eq!(result["readback_cells_per_second"].is_number(), backend == "gpu");
    }
    assert!(
        desk.run("devices").out.contains("on Vulkan")
            && desk.run("completions bash").out.contains("eigenfunctions")
    );
    for listed in desk.json("example")["scenes"].as_array().unwrap() {
        let (name, few) =
            (listed["name"].as_str().unwrap(), "--set method=exact --set time.samples=2000");
        desk.write("copy.toml", desk.run(&format!("example {name}")).out);
        assert_eq!(
            desk.json(&format!("render copy.toml {few}"))["warnings"],
            serde_json::json!([]),
            "{name}"
        );
    }
}

#[test]
fn shards_run_by_gnu_parallel_join_into_the_whole() {
    for options in ["--backend cpu", "--backend gpu", "--set method=airy"] {
        let (desk, scene) =
            (Desk::new(), format!("earth --set receivers.distances.count=301 {options}"));
        let ran = desk.script(&format!(
            "mkdir parts; seq 0 10 | parallel --will-cite wavetrain render {scene} --shard {{}}/11 -o parts/{{}}.npy\n\
             wavetrain convert parts -o joined.npy; wavetrain render {scene} -o whole.npy"
        ));
        assert!(
            ran.status == Some(0) && desk.bytes("joined.npy") == desk.bytes("whole.npy"),
            "{options}: {}",
            ran.err
        );
        let [joined, whole] = ["joined.json", "whole.json"].map(|name| json(&desk.path(name)));
        assert!(
            ["offsets_m", "starts_s", "dt_s", "reduction_velocity_m_s", "units"]
                .iter()
                .all(|key| joined[key] == whole[key])
        );
    }
    Desk::new().refuses("render menke --shard 4/4", &["I runs from 0"]);
}
