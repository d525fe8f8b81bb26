//! The flags that choose traces, and the rotation behind one of them.

use super::made::word::*;
use super::made::*;
use crate::support::*;
use serde_json::json;

/// What float32 leaves of a rotated sample's precision, over the peak.
const ROTATION_ERROR: f64 = 3e-7;

#[test]
fn channels_and_distances_are_chosen_in_each_shot() {
    let desk = Desk::new();
    let trace = |shot: i32, offset: i32| trace_header(Order::Big, offset).i32(9, shot);
    let split = [-6, -2, 2, 6].map(|offset| trace(5, offset));
    desk.write("a.su", traces(split.into_iter().chain([1, 3, 5, 7].map(|x| trace(9, x)))));

    for (choice, offsets) in [
        ("--shots 9", &[1, 3, 5, 7][..]),
        ("--shots 1:6 --channels 2-3", &[-2, 2]),
        ("--channels 4,1", &[-6, 6, 1, 7]),
        ("--channels 1:3:2", &[-6, 2, 1, 5]),
        ("--offset-range 5:6", &[-6, 6, 5]),
        ("--offset-range -9:0", &[-6, -2]),
        ("--offset-range 0.003:0.005 --units km", &[3, 5]),
    ] {
        desk.run(&format!("convert a.su {choice} -o b.su"));
        assert_eq!(numbers(&column(&desk, "b.su", "offset")), wide(offsets), "{choice}");
    }

    for (choice, words) in [
        ("--shots 6:8", "its shots are 5, 9"),
        ("--channels 5", "1 to 4"),
        ("--channels 0", "1 to 4"),
        ("--channels 3:1", "rising"),
        ("--offset-range 8:9", "from 1 to 7 m"),
        ("--component z", "--channels"),
    ] {
        desk.refuses(&format!("convert a.su {choice} -o c.su"), &[words]);
    }
}

#[test]
fn chosen_traces_keep_their_own_samples_across_files() {
    let desk = Desk::new();
    for (name, level) in [("a", 1.0), ("b", 2.0), ("c", 3.0), ("d", 4.0)] {
        desk.write(&format!("{name}.sac"), sac(Order::Big, [name, "Z"], &[], &[level]));
    }
    assert_eq!(column(&desk, ". --channels 2,4", "sum_abs"), json!([2.0, 4.0]));
}

/// The ground's motion to the north and to the east.
fn ground(sample: usize) -> [f64; 2] {
    [(0.3 * sample as f64).sin(), (0.11 * sample as f64).cos()]
}

/// The motion along an azimuth in degrees, at these samples.
fn along(azimuth: f64, samples: std::ops::Range<usize>) -> Vec<f64> {
    let (sin, cos) = azimuth.to_radians().sin_cos();
    samples.map(ground).map(|[north, east]| north * cos + east * sin).collect()
}

/// A sensor's file, in counts of `gain`, for these samples.
fn sensor(
    code: &str,
    azimuth: f64,
    gain: f64,
    samples: std::ops::Range<usize>,
    more: &[(usize, f64)],
) -> Vec<u8> {
    let words = [(B, 0.01 * samples.start as f64), (CMPAZ, azimuth), (CMPINC, 90.0), (SCALE, gain)];
    let counts: Vec<f32> =
        along(azimuth, samples).iter().map(|value| (value / gain) as f32).collect();
    sac(Order::Little, ["A", code], &[&words, more].concat(), &counts)
}

#[test]
fn any_two_horizontals_give_any_horizontal_component() {
    let desk = Desk::new();
    // The source is due east: on the equator, or by the header's own word.
    let places = [(STLA, 0.0), (STLO, 10.0), (EVLA, 0.0), (EVLO, 20.0)];
    for (codes, azimuths, more) in [
        (["BH1", "BH2"], [200.0, 275.0], &places[..]),
        (["BHN", "BHE"], [40.0, 130.0], &[(BAZ, 90.0)]),
    ] {
        desk.write("a.sac", sensor(codes[0], azimuths[0], 0.5, 0..50, more));
        desk.write("b.sac", sensor(codes[1], azimuths[1], -4.0, 3..60, more));
        for (letter, azimuth) in [("r", 270.0), ("t", 0.0), ("n", 0.0), ("e", 90.0)] {
            desk.run(&format!("convert b.sac a.sac --component {letter} -o turned.npy"));
            let turned = &npy(&desk.path("turned.npy"))[0];
            assert_at_most(letter, worst_error(turned, &along(azimuth, 3..50)), ROTATION_ERROR);

            let trace = &desk.json("info turned.npy")["traces"][0];
            assert_eq!(trace["id"], format!(".A..BH{}", letter.to_uppercase()));
            assert_eq!(trace["time"], "2020-001T00:00:00.030000Z");
            assert!(trace["gain"].is_null());
        }
    }
}

#[test]
fn horizontals_that_cannot_be_rotated_say_why() {
    let desk = Desk::new();
    desk.write("n.sac", sensor("BHN", 0.0, 1.0, 0..20, &[]));
    desk.write("e.sac", sensor("BHE", 90.0, 1.0, 0..20, &[]));
    desk.refuses("info n.sac e.sac --component r", &["--back-azimuth"]);
    desk.run("convert n.sac e.sac --component r --back-azimuth 45 -o r.npy");
    let radial = &npy(&desk.path("r.npy"))[0];
    assert_at_most("R", worst_error(radial, &along(225.0, 0..20)), ROTATION_ERROR);

    for (east, words) in [
        (sensor("BHE", 10.0, 1.0, 0..20, &[]), "nearly one direction"),
        (sensor("BHE", 90.0, 1.0, 30..40, &[]), "no time in common"),
        (sensor("BHE", 90.0, 1.0, 0..20, &[(DELTA, 0.02)]), "sampling is unequal"),
        (sensor("BHE", 90.0, 1.0, 0..20, &[(CMPINC, 54.7)]), "54.7° from the vertical"),
        (sensor("BHZ", 0.0, 1.0, 0..20, &[]), "its components are N, Z"),
    ] {
        desk.write("e.sac", east);
        desk.refuses("info n.sac e.sac --component t --back-azimuth 45", &[words]);
    }
}
