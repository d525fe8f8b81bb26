//! Text records as spreadsheets, other languages and instruments write them.

use super::seed::assert_one_warning;
use crate::support::*;
use serde_json::{Value, json};
use wavetrain::{Gather, read_record};

/// The two traces that every table here holds.
const FIRST: [f32; 5] = [0.5, -1.5, 2.5, 0.25, -3.5];
const SECOND: [f32; 5] = [1.5, 0.5, -0.5, 4.5, 2.5];

/// `top`, and then five rows. In `row`, `{0}` and `{1}` count from those numbers, `{t}` counts
/// from 0 by thousandths, and `{a}` and `{b}` are the samples.
fn table(top: &str, row: &str) -> String {
    let line = |index: usize| {
        let cells = [
            ("{0}", index.to_string()),
            ("{1}", (index + 1).to_string()),
            ("{t}", format!("0.00{index}")),
            ("{a}", FIRST[index].to_string()),
            ("{b}", SECOND[index].to_string()),
        ];
        cells.iter().fold(format!("{row}\n"), |row, (mark, cell)| row.replace(mark, cell))
    };
    format!("{top}\n{}", (0..FIRST.len()).map(line).collect::<String>())
}

fn info(text: &str) -> Value {
    let desk = Desk::new();
    desk.write("file", text);
    desk.json("info file")
}

fn each(info: &Value, key: &str) -> Value {
    info["traces"].as_array().unwrap().iter().map(|trace| trace[key].clone()).collect()
}

/// The warnings, but for that of a missing sample interval.
fn warnings(info: &Value) -> String {
    let all = info["warnings"].as_array().unwrap().iter().map(|it| it.as_str().unwrap());
    all.filter(|warning| !warning.contains("does not give its")).collect()
}

/// The table must give the two traces at this interval, and a warning with these words or none.
#[track_caller]
fn assert_reads(text: &str, dt: Option<f64>, words: &[&str]) -> Value {
    let found = info(text);
    assert_eq!(each(&found, "sum_abs"), json!([8.25, 9.5]), "{text}");
    assert_eq!(each(&found, "samples"), json!([5, 5]), "{text}");
    assert_eq!(found["traces"][0]["dt"].as_f64(), dt, "{text}");
    assert_eq!(warnings(&found).is_empty(), words.is_empty(), "{text}{}", warnings(&found));
    assert_mentions(&warnings(&found), words);
    found
}

fn refusal(text: &str) -> String {
    read_record(Desk::new().write("file", text)).unwrap_err().to_string()
}

#[test]
fn the_sample_files_give_their_right_results() {
    for (name, dt, offsets) in [
        ("nanoseconds", json!(1e-8), json!([0.01, 0.012])),
        ("spaces", json!(0.001), json!([10.0, 12.0])),
        ("index", json!(0.001), json!([null, null])),
        ("numbered", json!(null), json!([null, null, null])),
        ("numbered_index", json!(null), json!([null, null, null])),
        ("number_headings", json!(0.001), json!([null, null, null])),
    ] {
        let path = data(&format!("cases/text-records/{name}.csv"));
        let found = info(&std::fs::read_to_string(path).unwrap());
        assert_eq!(each(&found, "offset"), offsets, "{name}");
        assert_eq!(found["traces"][0]["dt"], dt, "{name}");
        assert_eq!(found["traces"][0]["samples"], 20, "{name}");
        assert_eq!(warnings(&found), "", "{name}");
    }
}

#[test]
fn time_has_its_unit_in_any_language_and_an_unknown_one_is_not_seconds() {
    for (heading, dt) in [
        ("Zeit [ms]", 1e-3),
        ("t/µs", 1e-6),
        ("Tiempo (min)", 60.0),
        ("Время (мс)", 1e-3),
        ("时间(ms)", 1e-3),
        ("Elapsed time in ns", 1e-9),
        ("seconds", 1.0),
    ] {
        assert_reads(&table(&format!("{heading},z,r"), "{0},{a},{b}"), Some(dt), &[]);
    }
    for heading in ["time (shakes)", "time_ticks", "Laufweite"] {
        assert_reads(&table(&format!("{heading},z,r"), "{t},{a},{b}"), None, &[heading, "--dt"]);
    }
    let unix = table("timestamp,z,r", "160000000000{0},{a},{b}");
    assert_reads(&unix, None, &["too large to be in seconds"]);
}

#[test]
fn the_exports_of_programs_and_instruments_are_read_without_a_warning() {
    let with_times = [
        ("\"\",\"time\",\"V1\",\"V2\"", "\"{1}\",{t},{a},{b}"),
        ("\"time\" \"z\" \"r\"", "\"{1}\" {t} {a} {b}"),
        (",Unnamed: 0,time_s,z,r", "{0},{0},{t},{a},{b}"),
        ("time,z,r,index", "{t},{a},{b},{1}"),
        ("time,z,r", "0 days 00:00:0{t},{a},{b}"),
        ("Time,Var1,Var2", "{t} sec,{a},{b}"),
        ("# time_ms 10 12", "{0} {a} {b}"),
        ("x-axis,1,2\nsecond,Volt,Volt", "{t},{a},{b}"),
        ("Time,Channel A,Channel B\n(ms),(V),(V)\n", "{0},{a},{b}"),
        ("X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-6e-3,1e-3", "{0},{a},{b},"),
        ("Model,MSO\nVertical Scale,0.5,0.5\nTIME,CH1,CH2", "{t},{a},{b}"),
        ("time,P1,P2", "160000000{t},{a},{b}"),
    ];
    for (top, row) in with_times {
        assert_reads(&table(top, row), Some(0.001), &[]);
    }

    let without =
        [(",0,1", "{0},{a},{b}"), ("\"V1\" \"V2\"", "\"{1}\" {a} {b}"), ("n,z,r", "{1},{a},{b}")];
    for (top, row) in without {
        assert_reads(&table(top, row), None, &[]);
    }
}

#[test]
fn dates_give_the_interval_and_the_instant() {
    for (top, row) in [
        ("time,z,r", "2020-03-01T10:00:0{t}Z,{a},{b}"),
        (",z,r", "2020-03-01 12:30:0{t}+02:30,{a},{b}"),
        ("time z r", "2020-03-01 10:00:0{t} {a} {b}"),
        ("Date;Time;z;r", "2020/03/01;10:00:0{t};{a};{b}"),
    ] {
        let found = assert_reads(&table(top, row), Some(0.001), &[]);
        assert_eq!(found["traces"][0]["time"], "2020-061T10:00:00.000000Z", "{row}");
    }

    let ambiguous = table("time,z,r", "01/03/2020 10:00:0{t},{a},{b}");
    assert_reads(&ambiguous, Some(0.001), &["only the times of day"]);
    let midnight = info("time,z\n23:59:59.5,1\n00:00:00.0,3\n00:00:00.5,2\n");
    assert_eq!(midnight["traces"][0]["dt"], 0.5);
}

#[test]
fn headings_give_offsets_and_components() {
    let read = |headings: &str, key: &str| {
        let text = table(&format!("time;{headings}"), "{t};{a};{b}");
        each(&assert_reads(&text, Some(0.001), &[]), key)
    };
    for (headings, offsets) in [
        ("10 m;offset 3 ft", [10.0, 0.9144]),
        ("x = -2,5 km;Abstand (cm) 40", [-2500.0, 0.4]),
        ("ch1 (10 m);x.12.5m", [10.0, 12.5]),
    ] {
        assert_eq!(read(headings, "offset"), json!(offsets), "{headings}");
    }
    for (headings, ids) in [
        ("Vertical;radial", ["...Z", "...R"]),
        ("BHN;XX.A.00.HH1", ["...BHN", "XX.A.00.HH1"]),
        ("U-D (m/s);Ost (m/s)", ["...Z", "...E"]),
    ] {
        assert_eq!(read(headings, "id"), json!(ids), "{headings}");
    }
    assert_eq!(read("ch1 (m);z2 m", "offset"), json!([null, null]));

    let spaced = table("time (s) x = 10 m x = 12 m", "{t} {a} {b}");
    assert_eq!(each(&assert_reads(&spaced, Some(0.001), &[]), "offset"), json!([10.0, 12.0]));
}

#[test]
fn what_is_not_understood_is_named() {
    for (top, row, words) in [
        ("time,x=10,x=12 rods", "{t},{a},{b}", &["\"x=10\"", "\"x=12 rods\"", "--offsets"][..]),
        ("time,z,temperature", "{t},{a},{b}", &["column 3 (\"temperature\")"]),
        ("time,depth 10 m,z=12m", "{t},{a},{b}", &["depth 10 m", "z=12m"]),
        ("time,z (mm/s),r (m/s)", "{t},{a},{b}", &["different units"]),
        ("site,time,z,r,crew,notes", "AB,{t},{a},{b},us,fine", &["\"site\"", "\"notes\""]),
        ("time,z,time,r", "{t},{a},{t},{b}", &["column 3 (\"time\")"]),
    ] {
        let found = assert_reads(&table(top, row), Some(0.001), words);
        assert_eq!(each(&found, "offset"), json!([null, null]), "{top}");
    }
}

#[test]
fn a_guess_about_a_table_with_no_headings_is_stated() {
    assert_reads(&table("", "{a} {b}"), None, &["no headings", "2 columns"]);
    assert_reads(&table("", "{t} {a} {b}"), Some(0.001), &["taken as time in seconds"]);
    assert_reads(&table("", "{1} {a} {b}"), Some(1.0), &["taken as time in seconds"]);
    assert_reads(&table("", "{1} {t} {a} {b}"), Some(0.001), &["counts the rows"]);
    assert_reads(&table("0,1", "{a},{b}"), None, &["taken as headings"]);
}

#[test]
fn uneven_times_are_refused_or_named_unless_they_are_only_rounded() {
    let with_times = |times: &str| format!("time,z\n{},1\n", times.replace(' ', ",1\n"));
    assert_mentions(&refusal(&with_times("0 1 2 2 3")), &["line 5"]);
    assert_mentions(&refusal(&with_times("0 1 2 3 4 5.4 6.8 8.2 9.6")), &["line 6"]);
    assert_mentions(&warnings(&info(&with_times("0 1.13 2 3.07 4"))), &["steps of its times"]);
    assert_eq!(warnings(&info(&with_times("0 0.003 0.007 0.01"))), "");
}

#[test]
fn a_damaged_first_row_is_never_taken_for_a_title() {
    for (first, row) in [("12:00:00,n/a,ok", "12:00:0{1},{a},ok"), ("0,?,ok", "{1},{a},ok")] {
        assert_mentions(&refusal(&table(&format!("time,z,notes\n{first}"), row)), &["line 2"]);
    }
}

#[test]
fn another_kind_of_table_is_pointed_out() {
    for (top, kind) in [
        ("frequency_hz,phase_velocity_m_s,std_m_s", "dispersion curve"),
        ("Period (s),c,U", "dispersion curve"),
        ("h,vp,vs", "model"),
    ] {
        assert_mentions(&refusal(&table(top, "{1},{a},{b}")), &[kind, "not a record"]);
    }
    assert_mentions(&refusal("time,0,0.1,0.2\nz,1,2,1\nr,3,1,2\n"), &["transpose"]);
}

#[test]
fn a_long_file_is_read_across_its_blocks() {
    // The decimal comma first shows after more than a mebibyte.
    let rows = 150_000;
    let row = |index: usize| format!("{index};{}\r\n", if index + 1 < rows { "1" } else { "0,5" });
    let text = format!("Zeit (µs);z\r\n{}", (0..rows).map(row).collect::<String>());
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();

    let gather = read_record(Desk::new().write("file", utf16)).unwrap();
    assert_eq!(gather.trace(0).dt, 1e-6);
    assert_eq!(gather.samples().len(), rows);
    assert_eq!(gather.samples()[rows - 2..], [1.0, 0.5]);
    assert_mentions(&refusal(&format!("{text}x;1\r\n")), &["line 150002"]);
}

#[test]
fn slist_and_tspair_are_read() {
    for (name, count) in [("slist", 120), ("tspair", 100)] {
        let gather = read_record(data(&format!("cases/other-formats/{name}.txt"))).unwrap();
        assert_eq!(wide(gather.samples()), series(1.0, 1.0, count), "{name}");
        assert_eq!(gather.trace(0).dt, 0.01);
        assert!(gather.warnings().is_empty());
    }

    let first = "TIMESERIES XX_A__BHZ_R, 3 samples, 2 sps, 2020-01-01T00:00:01, SLIST, FLOAT, M/S";
    let second =
        "TIMESERIES XX_B_00_BHN_, 2 samples, 4 sps, 2020-01-01T00:00:00, TSPAIR, FLOAT, M/S";
    let pairs = "2020-01-01T00:00:00.00 4\n2020-01-01T00:00:00.25 5\n";
    let found = info(&format!("{first}\n1 2\n3\n{second}\n{pairs}"));
    assert_eq!(each(&found, "id"), json!(["XX.A..BHZ", "XX.B.00.BHN"]));
    assert_eq!(each(&found, "dt"), json!([0.5, 0.25]));
    assert_eq!(each(&found, "start"), json!([1.0, 0.0]));
    assert_eq!(found["traces"][0]["time"], "2020-001T00:00:01.000000Z");

    let short: Gather = read_record(Desk::new().write("a", format!("{first}\n1 2\n"))).unwrap();
    assert_one_warning(&short, &["promises 3 samples, but 2 follow"]);
}

#[test]
fn our_own_headings_carry_component_and_shot_and_read_back() {
    let desk = Desk::new();
    for headings in [
        "x=12.5m z shot=3,x=-2m t shot=4 t+0.5s",
        "x=1m,x=2m t-3s",
        "t,n shot=-1",
        "trace_1 component=1,trace_2 shot=2",
    ] {
        let text = table(&format!("time_s,{headings}"), "{0},{a},{b}");
        desk.write("a.csv", &text);
        assert_eq!(desk.run("convert a.csv -o b.csv").err.matches("warning").count(), 0);
        assert_eq!(desk.text("b.csv"), text);
    }
}
