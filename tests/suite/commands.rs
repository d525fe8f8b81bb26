//! The commands that start from a scene or a model, through the real program.

use crate::support::*;
use serde_json::json;
use std::f64::consts::TAU;

#[test]
fn render_writes_every_kind_of_output_from_one_computation() {
    let desk = Desk::new();
    let outputs = "-o a.npy -o a.csv -o a.png -o a.svg";
    let report = desk.json(&format!("render menke {outputs} --set medium.q=100 --threads 1"));
    assert_eq!(report["backend"], "cpu");
    assert_eq!(report["method"], "brune");
    assert_eq!(report["traces"], 4);
    assert_eq!(report["samples"], 128);
    assert!(report["device"].as_str().unwrap().ends_with("1 thread"));
    assert!(number(&report["misfit"]) > 0.0);

    let array = npy(&desk.path("a.npy"));
    assert_eq!(array.concat(), scene("menke", &[("medium.q", "100")]).render().unwrap().samples());
    assert_eq!(numbers(&json(&desk.path("a.json"))["offsets_m"]), [1e3, 2e3, 3e3, 4e3]);

    let table = columns(&desk.text("a.csv"));
    assert_eq!(table[0][100], 3.0);
    for (row, column) in paired(array, &table[1..]) {
        assert_eq!(row, Vec::from_iter(column.iter().map(|&value| value as f32)));
    }

    assert_mentions(&desk.text("a.svg"), &[">Distance (km)<"]);
    assert_eq!(desk.picture("a.png").dimensions(), (1600, 1000));
}

#[test]
fn with_no_driver_auto_uses_the_cpu_and_gpu_says_what_to_do() {
    let desk = Desk::new();
    // Large enough for `auto` to look for a GPU.
    let large = "--set receivers.distances.count=60000";
    desk.script(&format!("{NO_DRIVER} wavetrain render {large}")).assert_ended(0, &["on cpu"]);
    assert_eq!(desk.files(), ["section.png"]);

    let ran = desk.script(&format!("{NO_DRIVER} wavetrain render menke --backend gpu"));
    ran.assert_ended(FAILED, &["--backend cpu"]);
}

#[test]
fn dispersion_takes_a_model_and_explains_missing_modes() {
    let desk = Desk::new();
    desk.write("half.txt", "0 1.7320508076 1 2.5\n");
    let table = desk.run("dispersion half.txt --units km --frequencies 1,2 --solver ritz").out;
    let headings = "wave,mode,frequency_hz,phase_velocity_km_s,group_velocity_km_s,";
    assert!(table.starts_with(headings), "{table}");
    assert_mentions(&table, &["\nrayleigh,0,2.0,0.91940168"]);

    let love = desk.run("dispersion half.txt --units km --wave love");
    assert_mentions(&love.err, &["slower than the half-space"]);
    desk.refuses("dispersion half.txt", &["line 1 (row 1)", "units km"]);

    desk.write("pavement.txt", "0.2 3000 1800 2300\n0 400 200 1800\n");
    let leaky = desk.run("dispersion pavement.txt --frequencies 1,2000");
    assert_mentions(&leaky.err, &["no trapped mode at 2000 Hz"]);
}

#[test]
fn eigenfunctions_gives_the_shape_of_rayleighs_wave() {
    /// The constants of a Poisson half-space are quoted to five figures or more.
    const QUOTED_ERROR: f64 = 1e-5;

    let desk = Desk::new();
    desk.write("half.txt", "0 1.7320508076 1 2.5\n");
    let report =
        desk.json("eigenfunctions half.txt --units km --frequency 1 -o shape.csv -o shape.svg");
    let k = TAU / 919.4017;
    assert_close(number(&report["modes"][0]["skin_depth_p_m"]) * k, 1.0 / 0.847_487, QUOTED_ERROR);

    let shape = columns(&desk.text("shape.csv"));
    let ellipticity = shape[4][0] / shape[5][0];
    assert_close(ellipticity, 0.681_25, QUOTED_ERROR);
}

#[test]
fn bench_checks_every_back_end() {
    let report = Desk::new().json("bench benchmark --set receivers.distances.count=16");
    let results = report["results"].as_array().unwrap();
    for (result, backend) in paired(results, ["gpu", "cpu", "reference"]) {
        assert_eq!(result["backend"], backend);
        assert_at_most(backend, number(&result["max_error"]), BACK_END_ERROR);
        assert!(number(&result["cells_per_second"]) > 0.0);
        assert_eq!(result["readback_cells_per_second"].is_number(), backend == "gpu");
    }
}

#[test]
fn bench_with_no_scene_covers_layers_and_ends_with_a_report() {
    let desk = Desk::new();
    let report = desk.json("bench --backend cpu");
    let results = report["results"].as_array().unwrap();
    let expected = [
        ("dense", "exact"),
        ("benchmark", "brune"),
        ("hammer", "exact"),
        ("refraction", "complete"),
    ];
    for (result, (scene, method)) in paired(results, expected) {
        assert_eq!([&result["scene"], &result["method"]], [scene, method]);
        assert_at_most(scene, number(&result["max_error"]), BACK_END_ERROR);
        assert!(number(&result["share_of_fill"]) > 0.0);
    }

    let text = desk.run("bench --backend gpu").out;
    assert_mentions(&text, &["```text\nwavetrain 0.", "cpu: ", "on Vulkan, software", "(timed)"]);
    assert!(text.trim_end().ends_with("```"), "{text}");
}

#[test]
fn bench_measures_every_coefficient_of_the_cost_model() {
    let report = Desk::new().json("bench --costs");
    let manual = include_str!("../../docs/performance.md");
    let coefficients = report["coefficients"].as_array().unwrap();
    assert_eq!(coefficients.len(), 14);
    for coefficient in coefficients {
        assert!(number(&coefficient["measured"]) > 0.0, "{coefficient}");
        assert_mentions(manual, &[&format!("`{}`", coefficient["name"].as_str().unwrap())]);
    }
}

#[test]
fn devices_and_completions_report() {
    let desk = Desk::new();
    assert_mentions(&desk.run("devices").out, &["on Vulkan"]);
    assert_mentions(&desk.run("completions bash").out, &["eigenfunctions"]);
}

#[test]
fn every_printed_example_renders_without_a_warning() {
    /// The table in docs/scenes.md has this many.
    const BUILT_IN: usize = 17;

    let desk = Desk::new();
    let listing = desk.json("example");
    let scenes = listing["scenes"].as_array().unwrap();
    assert_eq!(scenes.len(), BUILT_IN);
    for listed in scenes {
        let name = listed["name"].as_str().unwrap();
        desk.write("copy.toml", desk.run(&format!("example {name}")).out);
        // Under `auto`, a sum of modes may rightly warn of what it omits.
        let is_complete = desk.text("copy.toml").contains("method = \"complete\"");
        let method = if is_complete { "complete" } else { "exact" };
        let report =
            desk.json(&format!("render copy.toml --set method={method} --set time.samples=2000"));
        assert_eq!(report["warnings"], json!([]), "{name}");
    }
}

#[test]
fn shards_run_by_gnu_parallel_join_into_the_whole() {
    for options in ["--backend cpu", "--backend gpu", "--set method=airy"] {
        let desk = Desk::new();
        let render = format!("render earth --set receivers.distances.count=301 {options}");
        desk.succeeds(&format!(
            "mkdir parts\n\
             seq 0 10 | parallel --will-cite wavetrain {render} --shard {{}}/11 -o parts/{{}}.npy"
        ));
        desk.run("convert parts -o joined.npy");
        desk.run(&format!("{render} -o whole.npy"));
        assert!(desk.bytes("joined.npy") == desk.bytes("whole.npy"), "{options}");

        let joined = json(&desk.path("joined.json"));
        let whole = json(&desk.path("whole.json"));
        for key in ["offsets_m", "starts_s", "dt_s", "reduction_velocity_m_s", "units"] {
            assert_eq!(joined.get(key).expect(key), &whole[key]);
        }
    }
    Desk::new().refuses("render menke --shard 4/4", &["I runs from 0"]);
}
