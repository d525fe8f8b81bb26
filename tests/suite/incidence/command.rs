//! `wavetrain incidence`, through the real program.

use super::surface::{ANGLE_ERROR, DT, PEAK_HZ, VP, WAVELET_ERROR, records};
use crate::support::*;
use std::convert::identity;
use wavetrain::{BodyWave, read_record};

const GROUND: &str = "--vp 600 --vs 140";
/// The wavelet's centre in every record, in s.
const CENTRE: f64 = 0.25;

#[test]
fn the_reference_files_give_their_angle_and_wavelet() {
    /// SAC holds float32.
    const SAC: Tolerance = Tolerance::both(1e-6);

    let desk = Desk::new();
    let cases = [
        ("p", 20, ""),
        ("p", 60, ""),
        ("sv", 5, "--pick smaller"),
        ("sv", 12, "--pick larger"),
        ("sv", 30, ""),
        ("sv", 60, ""),
    ];
    for (wave, angle, pick) in cases {
        let name = format!("free_surface/{wave}_{angle:02}deg.csv");
        let found = desk.json(&format!(
            "incidence {} --wave {wave} {GROUND} {pick} -o wave.csv -o wave.sac -o figure.svg",
            data(&name).display()
        ));
        assert_at_most(&name, (number(&found["angle_deg"]) - f64::from(angle)).abs(), ANGLE_ERROR);

        let is_ambiguous = !pick.is_empty();
        assert_eq!(numbers(&found["candidates_deg"]).len(), 1 + usize::from(is_ambiguous));
        assert_eq!(found["warnings"].to_string().contains("ambiguous"), is_ambiguous);

        let table = columns(&desk.text("wave.csv"));
        let truth: Vec<f64> = table[0].iter().map(|time| ricker(PEAK_HZ, time - CENTRE)).collect();
        Tolerance::both(WAVELET_ERROR).check("its wavelet", &table[1], &truth);
        SAC.check("as SAC", read_record(desk.path("wave.sac")).unwrap().samples(), &table[1]);
    }
}

/// The angle of the wave in [`station`], which comes from a back-azimuth of 130°.
const ANGLE: f64 = 40.0;

/// A P wave as a table of Z, N and E, with a change to each row.
fn station(change: impl Fn([f64; 3]) -> [f64; 3]) -> String {
    let [z, r] = records(BodyWave::P, ANGLE, &series(-CENTRE, DT, 512));
    let (east, north) = (130.0 + 180.0f64).to_radians().sin_cos();
    let mut table = String::from("time_s,z,n,e\n");
    for (millisecond, (z, r)) in paired(z, r).into_iter().enumerate() {
        let [z, n, e] = change([z, r * north, r * east]);
        table += &format!("{},{z},{n},{e}\n", millisecond as f64 / 1000.0);
    }
    table
}

#[test]
fn horizontals_are_rotated_and_several_stations_give_a_table() {
    const RELATIVE_ERROR: f64 = 1e-4;

    let desk = Desk::new();
    desk.write("a.csv", station(identity));
    desk.write("b.csv", station(|[z, n, e]| [z, 0.5 * n, 0.5 * e]));
    let flags = "--back-azimuth 130 --band 5:90 --window 0.15:0.35";
    let text = desk.run(&format!("incidence a.csv b.csv {GROUND} {flags}")).out;
    assert!(text.starts_with("station,angle_deg,slowness_s_km"), "{text}");
    assert_mentions(&text, &["\na.csv,", "\nb.csv,"]);

    let table = columns(&text);
    assert_close(table[1][0], ANGLE, RELATIVE_ERROR);
    assert_close(table[2][0], 1e3 * ANGLE.to_radians().sin() / VP, RELATIVE_ERROR);
    assert!(table[1][1] < table[1][0], "weaker horizontals mean a steeper ray");
}

#[test]
fn what_cannot_be_analyzed_is_named() {
    let desk = Desk::new();
    desk.write("good.csv", station(identity));
    desk.write("dead.csv", station(|[z, n, _]| [z, n, 0.0]));
    desk.write("two.csv", station(identity).replace(",e\n", ",other\n"));
    desk.run("convert good.csv -o a.sac");
    desk.run("convert a_0003.sac --dt 0.002 -o slow.sac");

    let unequal = "a_0001.sac a_0002.sac slow.sac --components z,n,e --back-azimuth 130";
    for (arguments, words) in [
        ("two.csv --back-azimuth 130", "component E is missing"),
        ("dead.csv --back-azimuth 130", "component E is a dead channel"),
        ("good.csv", "--back-azimuth"),
        ("good.csv --back-azimuth 130 --window 3:4", "outside the record"),
        ("good.csv --back-azimuth 310", "no angle explains"),
        ("good.csv --back-azimuth 130 --wave sv", "no angle explains"),
        (unequal, "sampling is unequal"),
    ] {
        desk.refuses(&format!("incidence {arguments} {GROUND}"), &[words]);
    }
    desk.refuses("incidence good.csv --vp 5.8 --vs 3.36", &["units km"]);
}
