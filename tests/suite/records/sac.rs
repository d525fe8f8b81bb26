//! SAC's origin time, its version 7, its text form, and the fields that only it has.

use super::interop::python;
use super::made::word::*;
use super::made::*;
use crate::support::*;
use serde_json::json;

#[test]
fn times_count_from_the_origin() {
    let desk = Desk::new();
    let trace = &desk.json(&format!("info {}", case("sac-times/origin.sac")))["traces"][0];
    assert_eq!(trace["start"], -60.0);
    assert_eq!(trace["origin_time"], "2020-001T00:01:00.000000Z");

    // One event, under three reference times. The last file does not know its origin.
    desk.write("a.sac", sac(Order::Big, ["A", "Z"], &[(B, 5.0), (O, -10.25)], &SAMPLES));
    desk.write("b.sac", sac(Order::Little, ["B", "Z"], &[(NZSEC, 30.0), (O, -40.25)], &SAMPLES));
    desk.write("c.sac", sac(Order::Little, ["C", "Z"], &[(NZSEC, 2.0)], &SAMPLES));
    assert_eq!(column(&desk, "a.sac b.sac c.sac", "start"), json!([15.25, 40.25, 12.25]));
}

#[test]
fn each_earthquake_of_a_folder_is_a_shot_with_its_own_origin() {
    let desk = Desk::new();
    for (station, distance) in [("A", 100.0), ("B", 200.0)] {
        for (event, year) in [(1, 2019.0), (2, 2021.0)] {
            let words = [(NZYEAR, year), (O, -3.0), (DIST, distance + year / 1e3)];
            desk.write(
                &format!("{station}{event}.sac"),
                sac(Order::Big, [station, "Z"], &words, &SAMPLES),
            );
        }
    }
    assert_eq!(column(&desk, ".", "shot"), json!([1, 2, 1, 2]));
    assert_eq!(column(&desk, ".", "start"), json!([3.0, 3.0, 3.0, 3.0]));
}

#[test]
fn a_window_that_fits_only_the_reference_time_is_counted_from_that() {
    let desk = Desk::new();
    let plot = |window: &str| format!("plot {} --window {window}", case("sac-times/origin.sac"));
    assert_eq!(desk.run(&format!("{} -q", plot("0:30"))).err, "");
    assert_mentions(&desk.run(&plot("70:90")).err, &["reference time", "10 to 30 s"]);
    desk.refuses(&plot("200:300"), &["-60 to 39 s"]);
}

/// A file of version 7 whose start and origin need their doubles.
fn version_7(order: Order) -> Vec<u8> {
    let words = [(NVHDR, 7.0), (B, 86_400.001), (O, 86_390.000_5)];
    let unset = |footer: Block, index: usize| footer.f64(8 * index + 1, -12345.0);
    let footer = (0..22).fold(Block::new(176, order), unset);
    let footer = footer.f64(1, 0.01).f64(9, 86_400.001).f64(25, 86_390.000_5);
    [sac(order, ["A", "Z"], &words, &SAMPLES), footer.bytes].concat()
}

#[test]
fn version_7_keeps_times_that_float32_would_move() {
    let desk = Desk::new();
    assert_eq!(column(&desk, &case("sac-times/version7.sac"), "start"), json!([80_000.003_5]));

    for order in ORDERS {
        desk.write("a.sac", version_7(order));
        assert_eq!(column(&desk, "a.sac", "start"), json!([10.0005]));
        assert_mentions(&desk.run("convert a.sac -o b.sac").err, &["version 7"]);
        assert_eq!(column(&desk, "b.sac", "time"), json!(["2020-002T00:00:00.001000Z"]));
        assert_eq!(column(&desk, "b.sac", "start"), json!([10.0005]));

        let whole = version_7(order);
        desk.write("a.sac", &whole[..whole.len() - 1]);
        assert_mentions(&desk.run("info a.sac").err, &["footer", "missing"]);
    }
}

#[test]
fn the_text_form_reads_as_the_binary_one() {
    let desk = Desk::new();
    let file = case("other-formats/alphanumeric.sac");
    let info = desk.json(&format!("info {file}"));
    assert_eq!(info["warnings"], json!([]));
    assert_eq!(info["traces"][0]["dt"], 0.01);
    assert_eq!(info["traces"][0]["id"], "XX.A..HHZ");
    desk.run(&format!("convert {file} -o a.npy"));
    assert_eq!(wide(&npy(&desk.path("a.npy"))[0]), series(1.0, 1.0, 100));

    let text = std::fs::read_to_string(data("cases/other-formats/alphanumeric.sac")).unwrap();
    let trimmed: Vec<&str> = text.lines().map(str::trim_end).collect();
    desk.write("windows.txt", trimmed.join("\r\n"));
    assert_eq!(desk.json("info windows.txt")["traces"], info["traces"]);

    desk.write("short.txt", trimmed[..40].join("\n"));
    desk.refuses("info short.txt", &["100 samples", "has 50"]);
    desk.write("damaged.txt", trimmed[..40].join("\n") + "\n1 2 x3");
    desk.refuses("info damaged.txt", &["line 41", "x3"]);
}

#[test]
fn a_scale_is_a_factor_unless_it_is_as_large_as_a_sensitivity() {
    let desk = Desk::new();
    for (scale, gain) in [(0.25, json!(0.25)), (5e8, json!(2e-9)), (1.0, json!(null))] {
        desk.write("a.sac", sac(Order::Big, ["A", "Z"], &[(SCALE, scale)], &SAMPLES));
        assert_eq!(column(&desk, "a.sac", "gain")[0], gain);
    }
}

#[test]
fn directions_come_from_words_or_from_angles() {
    let desk = Desk::new();
    for (code, words, component) in [
        ("EAST", &[][..], "e"),
        ("VERT", &[], "z"),
        ("RDS", &[], "r"),
        ("", &[(CMPINC, 180.0)], "z"),
        ("", &[(CMPINC, 90.0), (CMPAZ, 0.0)], "n"),
    ] {
        desk.write("a.sac", sac(Order::Little, ["A", code], words, &SAMPLES));
        assert_eq!(column(&desk, "a.sac", "component"), json!([component]), "{code}");
    }
}

#[test]
fn sac_to_sac_keeps_every_field_as_obspy_reads_it() {
    let desk = Desk::new();
    let words = [(O, -7.5), (T3, 9.25), (SCALE, 6e8), (EVDP, 24_400.0), (STLA, 1.0), (EVLO, 4.0)];
    desk.write("b.sac", sac(Order::Big, ["A", "BHZ"], &words, &SAMPLES));
    desk.succeeds(&format!("cp {} a.sac", case("sac-times/origin.sac")));

    for name in ["a", "b"] {
        assert_eq!(desk.run(&format!("convert {name}.sac -o copy.sac -q")).err, "");
        let read = python(&desk, &format!("sac_fields {name}.sac copy.sac"));
        let [before, after]: [serde_json::Value; 2] = serde_json::from_str(&read).unwrap();
        assert!(before["o"].is_string());
        for (key, value) in before.as_object().unwrap() {
            assert_eq!(after[key], *value, "{key}");
        }
    }
    assert_mentions(&desk.run("convert b.sac -o b.mseed").err, &["SAC's own fields (t3)"]);
}

#[test]
fn a_start_that_su_cannot_hold_counts_from_the_reference_time() {
    let desk = Desk::new();
    desk.write("a.sac", sac(Order::Big, ["A", "Z"], &[(B, 2.0), (O, -66.3334)], &SAMPLES));
    assert_mentions(&desk.run("convert a.sac -o a.su").err, &["origin time is lost"]);
    assert_eq!(column(&desk, "a.su", "start"), json!([2.0]));
    assert_eq!(column(&desk, "a.su", "time"), json!(["2020-001T00:00:02.000000Z"]));
}
