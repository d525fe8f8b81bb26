//! Profiles from field shots. The limits marked "documented" are those of docs/sites.md.

use super::folder::{public, quoted};
use crate::support::*;
use serde_json::Value;
use wavetrain::{CurvePoint, Units, WaveType, read_curve, read_model};

/// That of WGHS's published curve, m/s, and the documented error of any shot's.
const WGHS_VS30: f64 = 260.0;
const WGHS_ERROR: f64 = 0.1;
/// Documented: the same from picks, which resolve only the top 7 to 10 m.
const PICKED_ERROR: f64 = 0.15;

/// Documented: the band that each site's shots cover, Hz, and the worst difference there from the
/// published curve, in its deviations.
const OYSAND: Published =
    Published { file: "masw/oysand/Oysand_dc.txt", band: (10.0, 36.0), deviations: 2.0 };
const WGHS: Published =
    Published { file: "masw/wghs/nz_wghs_rayleigh_0.txt", band: (15.0, 40.0), deviations: 1.15 };

struct Published {
    file: &'static str,
    band: (f64, f64),
    deviations: f64,
}

fn range(report: &Value) -> std::ops::RangeInclusive<f64> {
    number(&report["vs30_range_m_s"][0])..=number(&report["vs30_range_m_s"][1])
}

impl Published {
    /// Inverts these shots, and holds the profile's curve to this one.
    fn inverted(&self, arguments: &str) -> Value {
        let desk = Desk::new();
        let report = desk.json(&format!("invert {arguments} -o model.csv"));
        let model = read_model(desk.path("model.csv"), Units::Metres).unwrap();
        let model =
            model.with_reference_frequency(number(&report["reference_frequency_hz"])).unwrap();

        let mut points = read_curve(public(self.file), Units::Metres).unwrap();
        points.retain(|point| (self.band.0..=self.band.1).contains(&point.frequency));
        let miss = |point: &CurvePoint| {
            let own = model.phase_velocities(WaveType::Rayleigh, &[point.frequency], 1).unwrap();
            (own[0][0] - point.velocity).abs() / point.deviation.unwrap()
        };
        let worst = greatest(points.iter().map(miss));
        println!(
            "{arguments}: {}, {:.0?}, {worst:.2} deviations",
            report["vs30_m_s"],
            range(&report)
        );
        assert_at_most(arguments, worst, self.deviations);
        report
    }
}

/// Every Vs30 lies in each single shot's range. Shots together know more than one does, so their
/// range need not hold that one's guess; but it must hold what the others together give.
fn assert_agree(reports: &[Value]) {
    let is_single = |report: &Value| report["shots"].as_array().unwrap().len() == 1;
    for one in reports {
        for other in reports.iter().filter(|other| is_single(one) || !is_single(other)) {
            assert_within("another Vs30", number(&other["vs30_m_s"]), range(one));
        }
    }
}

#[test]
#[ignore = "needs the public data"]
fn the_oysand_shots_agree_with_each_other_and_with_the_published_curve() {
    let file = |near: u32| quoted(&format!("masw/oysand/Oysand_dx_2m_x1_{near}m_forward.dat"));
    let offsets = |near: u32| format!("--offsets {near}:{}", near + 46);
    let alone = [10, 30].map(|near| format!("{} {}", file(near), offsets(near)));
    let reports = [&alone[0], &alone[1], &alone.join(" ")]
        .map(|shots| OYSAND.inverted(&format!("{shots} --dt 0.001")));
    assert_agree(&reports);
}

#[test]
#[ignore = "needs the public data"]
fn the_wghs_shots_agree_with_each_other_and_with_the_published_curve() {
    let repeats = (16..=20).map(|blow| format!("hard_shots/wghs_{blow}.dat"));
    let others = [11, 31].map(|blow| format!("masw/wghs/{blow}.dat"));
    let mut shots: Vec<String> = repeats.chain(others).map(|name| quoted(&name)).collect();
    shots.extend([shots[..5].join(" "), shots.join(" ")]);

    let reports: Vec<Value> = shots.iter().map(|shots| WGHS.inverted(shots)).collect();
    assert_agree(&reports);
    for report in &reports {
        assert_close(number(&report["vs30_m_s"]), WGHS_VS30, WGHS_ERROR);
        assert_within("the published Vs30", WGHS_VS30, range(report));
    }
}

fn picks(desk: &Desk, names: &[&str]) -> Vec<CurvePoint> {
    let files: Vec<String> =
        names.iter().map(|name| quoted(&format!("hard_shots/{name}"))).collect();
    desk.run(&format!("masw {} -o picks.csv", files.join(" ")));
    read_curve(desk.path("picks.csv"), Units::Metres).unwrap()
}

#[test]
#[ignore = "needs the public data"]
fn traffic_gets_no_picks_and_does_not_raise_vs30() {
    let desk = Desk::new();
    let stack = ["wghs_16.dat", "wghs_17.dat", "wghs_18.dat", "wghs_19.dat", "wghs_20.dat"];
    for names in [&stack[3..4], &stack[..]] {
        assert_at_most(
            "the fastest pick",
            greatest(picks(&desk, names).iter().map(|pick| pick.velocity)),
            240.0,
        );
        let report = desk.json("invert picks.csv");
        println!("{names:?}: {}, {:.0?}", report["vs30_m_s"], range(&report));
        assert_close(number(&report["vs30_m_s"]), WGHS_VS30, PICKED_ERROR);
        assert_within("the published Vs30", WGHS_VS30, range(&report));
    }
}

#[test]
#[ignore = "needs the public data"]
fn a_ridge_that_leaves_the_fundamental_is_cut_there_and_still_fitted() {
    let desk = Desk::new();
    let truth = read_model(public("hard_shots/model2.csv"), Units::Metres).unwrap();
    let picks = picks(&desk, &["model2.su"]);
    assert_within("the last pick", picks[picks.len() - 1].frequency, 24.0..=28.0);
    for pick in picks.iter().filter(|pick| pick.frequency > 8.0) {
        let modes = truth.phase_velocities(WaveType::Rayleigh, &[pick.frequency], 1).unwrap();
        assert_close(pick.velocity, modes[0][0], 0.03);
    }

    let report = desk.json(&format!("invert {}", quoted("hard_shots/model2.su")));
    assert_close(number(&report["vs30_m_s"]), truth.average_vs(30.0), 0.02);
    assert_within("the true Vs30", truth.average_vs(30.0), range(&report));
}

#[test]
#[ignore = "needs the public data"]
fn a_step_between_modes_makes_no_layers() {
    let desk = Desk::new();
    assert!(picks(&desk, &["pac_1.dat"]).iter().all(|pick| pick.frequency <= 57.0));
    for input in ["picks.csv".into(), quoted("hard_shots/pac_1.dat")] {
        desk.run(&format!("invert {input} -o model.csv"));
        let model = read_model(desk.path("model.csv"), Units::Metres).unwrap();
        println!(
            "{input}: {:.1?}",
            Vec::from_iter(model.layers().iter().map(|own| (own.thickness, own.vs)))
        );
        let mut top = 0.0;
        for layer in model.layers() {
            assert!(top > 2.0 || (140.0..330.0).contains(&layer.vs), "{model:?}");
            top += layer.thickness;
        }
    }
}

#[test]
#[ignore = "needs the public data"]
fn a_centre_shot_takes_no_range_from_an_end_shot() {
    let desk = Desk::new();
    let longest = |names: &[&str]| {
        greatest(picks(&desk, names).iter().map(|pick| pick.velocity / pick.frequency))
    };
    let alone = longest(&["refrapy_end.dat"]);
    assert!(longest(&["refrapy_end.dat", "refrapy_centre.dat"]) >= alone);

    let files =
        ["end", "centre"].map(|name| quoted(&format!("hard_shots/refrapy_{name}.dat"))).join(" ");
    assert_eq!(desk.json(&format!("masw {files}"))["wavelengths_m"][1], 120.0);
}
