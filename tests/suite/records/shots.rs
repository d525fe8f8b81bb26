//! Several shots and components in one file or folder.

use super::made::*;
use crate::support::*;
use serde_json::{Value, json};

/// The made shots' phase velocities at 20 Hz, m/s: 170 + 200 exp(−2), and 30 more for Love waves.
const RAYLEIGH: f64 = 197.067;
const LOVE: f64 = 227.067;
const PICK_ERROR: f64 = 1e-4;

/// The pick at 20 Hz must be of this wave and velocity, with no warning.
#[track_caller]
fn assert_pick(desk: &Desk, arguments: &str, wave: &str, velocity: f64) {
    let report = desk.json(&format!("masw {arguments} --frequencies 10:40:7"));
    let pick = &report["picks"][2];
    assert_eq!(report["warnings"], json!([]), "{arguments}");
    assert_eq!(pick["frequency_hz"], 20.0, "{arguments}");
    assert_eq!(pick["wave"], wave, "{arguments}");
    assert_close(number(&pick["phase_velocity_m_s"]), velocity, PICK_ERROR);
}

fn repeated(values: &[Value], times: usize) -> Value {
    values.iter().flat_map(|value| vec![value.clone(); times]).collect()
}

#[test]
fn the_shots_of_one_file_are_listed_chosen_and_stacked() {
    let desk = Desk::new();
    let file = case("shots/three_shots.sgy");
    assert_mentions(&desk.run(&format!("info {file}")).out, &["72 traces; 3 shots: 1, 2, 3"]);
    assert_eq!(column(&desk, &file, "shot"), repeated(&[json!(1), json!(2), json!(3)], 24));
    assert_pick(&desk, &file, "rayleigh", RAYLEIGH);
    assert_pick(&desk, &format!("{file} --shots 1,3"), "rayleigh", RAYLEIGH);
    desk.refuses(&format!("masw {file} --shots 4"), &["--shots", "1, 2, 3"]);
}

#[test]
fn shots_stay_apart_in_every_format() {
    let desk = Desk::new();
    for format in ["sgy", "su", "mseed", "npy", "csv", "sac"] {
        desk.succeeds(&format!("mkdir {format}"));
        desk.run(&format!("convert {} -o {format}/a.{format}", case("shots/three_shots.sgy")));
        assert_eq!(desk.json(&format!("info {format}"))["shots"], json!([1, 2, 3]), "{format}");
    }
    assert_pick(&desk, "sac", "rayleigh", RAYLEIGH);
}

#[test]
fn the_files_of_a_folder_are_shots_though_they_have_no_numbers() {
    let desk = Desk::new();
    desk.succeeds("mkdir csv bare");
    for shot in 1..=3 {
        desk.run(&format!(
            "convert {} --shots {shot} -o csv/{shot}.csv",
            case("shots/three_shots.sgy")
        ));
        desk.succeeds(&format!("tail -n +2 csv/{shot}.csv | cut -d, -f2- > bare/{shot}.txt"));
    }
    assert_pick(&desk, "csv", "rayleigh", RAYLEIGH);
    assert_pick(&desk, "csv/*.csv --shots 2:3", "rayleigh", RAYLEIGH);
    let offsets = column(&desk, "bare --dt 0.003 --offsets 10:56 --shots 3", "offset");
    assert_eq!(offsets, json!(series(10.0, 2.0, 24)));
}

#[test]
fn shots_with_one_number_are_told_by_their_sources_or_their_offsets() {
    let desk = Desk::new();
    let spread = |number: i32, source: i32, offsets: [i32; 3]| {
        let trace = |offset: i32| {
            let header = trace_header(Order::Little, offset).i32(9, number);
            if source == 0 { header } else { header.i32(73, source).i32(81, source + offset) }
        };
        traces(offsets.map(trace))
    };
    let near = [2, 4, 6];
    let far = [8, 10, 12];

    for (parts, shots, warning) in [
        ([spread(1, 0, near), spread(1, 0, far)], [1, 1], ""),
        ([spread(0, 100, near), spread(0, 94, far)], [1, 2], ""),
        ([spread(1, 0, near), spread(1, 0, [5, 7, 9])], [1, 2], ""),
        ([spread(7, 0, near), spread(7, 0, near)], [7, 8], "become 8"),
        ([spread(0, 0, near), spread(7, 0, near)], [8, 7], "become 8"),
    ] {
        desk.write("a.su", &parts[0]);
        desk.write("b.su", &parts[1]);
        assert_eq!(column(&desk, "a.su b.su", "shot"), repeated(&shots.map(Value::from), 3));
        let said = desk.run("info a.su b.su").err;
        assert_eq!(said.is_empty(), warning.is_empty(), "{said}");
        assert_mentions(&said, &[warning]);
    }

    desk.write("joined.su", spread(1, 0, near).repeat(3));
    assert_mentions(&desk.run("info joined.su").err, &["begin again", "shots 1, 2, 3"]);
    desk.write("split.su", traces([6, 4, 2, 2, 4, 6].map(|x| trace_header(Order::Big, x))));
    assert_eq!(desk.json("info split.su")["shots"], json!([]));
}

#[test]
fn a_shot_for_each_trace_is_one_section() {
    let desk = Desk::new();
    let one_receiver = (1..=8).map(|shot| trace_header(Order::Big, shot).i32(9, shot));
    desk.write("a.su", traces(one_receiver));
    assert_eq!(desk.run("plot a.su -o a.svg -q").err, "");
    assert_eq!(desk.text("a.svg").matches("Distance (m)").count(), 1);
    assert_eq!(column(&desk, "a.su --offsets 1:15 --channels 2", "offset"), json!([3.0]));
}

#[test]
fn masw_never_mixes_components() {
    let desk = Desk::new();
    let file = case("shots/three_components.sgy");
    assert_mentions(&desk.run(&format!("info {file}")).out, &["3 components: t, z, r"]);
    assert_pick(&desk, &file, "rayleigh", RAYLEIGH);
    assert_pick(&desk, &format!("{file} --component t"), "love", LOVE);
    assert_pick(&desk, &format!("{file} --wave love"), "love", LOVE);

    for letter in ["z", "r", "t"] {
        desk.run(&format!("convert {file} --component {letter} -o {letter}.su -o {letter}.npy"));
    }
    for others in ["r.su t.su", "z.su t.su", "z.npy t.npy", "z.npy t.su"] {
        desk.refuses(&format!("masw {others}"), &["must not be mixed", "--component"]);
    }
    assert_pick(&desk, "z.npy r.npy t.su --component t", "love", LOVE);
}

#[test]
fn components_that_no_header_names_get_a_warning() {
    const KIND: usize = 28;
    const TRACE: usize = 240 + 4 * 300;

    let mut bytes = std::fs::read(data("cases/shots/three_components.sgy")).unwrap();
    for trace in bytes[3600..].chunks_mut(TRACE) {
        trace[KIND..][..2].fill(0);
    }
    let desk = Desk::new();
    desk.write("blocks.sgy", &bytes);
    let warned = desk.run("masw blocks.sgy --frequencies 10:40:7").err;
    assert_mentions(&warned, &["if these are components", "--shots"]);

    let blocks: Vec<&[u8]> = bytes[3600..].chunks(TRACE).collect();
    let by_receiver = (0..72).map(|trace| blocks[trace / 3 + 24 * (trace % 3)]);
    desk.write(
        "a.sgy",
        [&bytes[..3600]].into_iter().chain(by_receiver).collect::<Vec<_>>().concat(),
    );
    let warned = desk.run("masw a.sgy --frequencies 10:40:7").err;
    assert_mentions(&warned, &["72 traces are at only 24 offsets", "--channels"]);
    assert_pick(&desk, "a.sgy --channels 2:71:24", "rayleigh", RAYLEIGH);
}

#[test]
fn plot_draws_shots_and_components_side_by_side() {
    let desk = Desk::new();
    let captions = |arguments: &str, words: &[&str]| {
        let ran = desk.run(&format!("plot {arguments} --size 800x500 -o a.svg -q"));
        let figure = desk.text("a.svg");
        let places: Vec<usize> = words.iter().map(|word| figure.find(word).expect(word)).collect();
        assert!(places.is_sorted(), "{arguments}");
        (figure.matches("Distance (m)").count(), ran.err)
    };
    let shots = captions(&case("shots/three_shots.sgy"), &["shot 1", "shot 2", "shot 3"]);
    assert_eq!(shots, (3, String::new()));
    let letters = ["component Z", "component R", "component T"];
    assert_eq!(captions(&case("shots/three_components.sgy"), &letters), (3, String::new()));
    captions(&case("convert/a.?.sac"), &["Trace (1 is E, 2 is N, 3 is Z)"]);

    let many = (0..62).map(|trace| trace_header(Order::Big, 1 + trace % 2).i32(9, 1 + trace / 2));
    desk.write("many.su", traces(many));
    let (_, warned) = captions("many.su", &[">Trace<"]);
    assert_mentions(&warned, &["31 shots", "up to 30", "--shots"]);
    assert_eq!(captions("many.su --shots 1:30", &["shot 30"]), (30, String::new()));
}

#[test]
fn offsets_are_supplied_to_each_shot_and_component() {
    let desk = Desk::new();
    let shots = format!("{} --channels 1,24", case("shots/three_shots.sgy"));
    let each = "--offsets 1:24 --offsets -1:-24 --offsets 0:46:24";
    let expected = json!([1.0, 24.0, -1.0, -24.0, 0.0, 46.0]);
    assert_eq!(column(&desk, &format!("{shots} {each}"), "offset"), expected);
    desk.refuses(&format!("info {shots} --offsets 1:2 --offsets 1:2"), &["2 times for 3 shots"]);

    let components =
        format!("{} --offsets 1:24 --channels 24:26,72", case("shots/three_components.sgy"));
    assert_eq!(column(&desk, &components, "offset"), json!([24.0, 1.0, 2.0, 24.0]));
}

#[test]
fn a_spread_that_is_recorded_again_and_again_makes_shots() {
    let desk = Desk::new();
    let record = |name: &str, second: f64, samples: &[f32]| {
        for station in ["A", "B", "C", "D"] {
            let file = sac(Order::Big, [station, "Z"], &[(word::NZSEC, second)], samples);
            desk.write(&format!("{station}{name}.sac"), file);
        }
    };
    record("1", 10.0, &SAMPLES);
    record("2", 30.0, &SAMPLES);
    assert_mentions(&desk.run("info .").err, &["4 channels were recorded 2 times"]);
    assert_eq!(column(&desk, ". --shots 2", "start"), json!([0.0, 0.0, 0.0, 0.0]));
    assert_eq!(column(&desk, ". --shots 2 --offsets 2:8", "offset"), json!([2.0, 4.0, 6.0, 8.0]));

    // Of unequal lengths, they are one record with a gap.
    record("2", 30.0, &SAMPLES[1..]);
    assert_eq!(desk.json("info .")["shots"], json!([]));
    let offsets = repeated(&[2.0, 4.0, 6.0, 8.0].map(Value::from), 2);
    assert_eq!(column(&desk, ". --offsets 2:8", "offset"), offsets);
}
