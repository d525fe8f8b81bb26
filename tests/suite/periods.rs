//! Periods in place of frequencies.

use crate::support::*;
use wavetrain::{Units, read_curve};

/// The table by periods must be that by frequencies, with one more column at its end.
#[track_caller]
fn assert_gains_periods(by_period: &str, by_frequency: &str, periods: &[f64]) {
    let pairs = paired(by_period.lines(), by_frequency.lines());
    for (index, (longer, shorter)) in pairs.into_iter().enumerate() {
        let (start, last) = longer.rsplit_once(',').unwrap();
        assert_eq!(start, shorter);
        assert!(if index == 0 {
            last == "period_s"
        } else {
            periods.contains(&last.parse().unwrap())
        });
    }
}

#[test]
fn curves_and_shapes_gain_a_period() {
    let desk = Desk::new();
    let by_frequency = desk.run("dispersion hammer --frequencies 40,20,10").out;
    desk.run("dispersion hammer --periods 0.025,0.05,0.1 -o a.csv -o scene.svg");
    assert_gains_periods(&desk.text("a.csv"), &by_frequency, &[0.025, 0.05, 0.1]);
    assert_eq!(read_curve(desk.path("a.csv"), Units::Metres).unwrap()[0].frequency, 40.0);

    let even = desk.json("dispersion regional --periods 10:49:14 --modes 1");
    let rows = even["modes"].as_array().unwrap().iter();
    assert_eq!(rows.map(|row| number(&row["period_s"])).collect::<Vec<_>>(), series(10.0, 3.0, 14));

    desk.write("soil.txt", "thickness vp vs density\n4 400 180 1750\n0 2000 700 2100\n");
    desk.run("dispersion soil.txt --periods 0.02:0.2:20 -o model.svg");
    for name in ["scene.svg", "model.svg"] {
        assert!(desk.text(name).contains("Period (s)") && !desk.text(name).contains("(Hz)"));
    }

    let [by_period, by_frequency] = ["--period 0.05", "--frequency 20"]
        .map(|at| desk.run(&format!("eigenfunctions soil.txt {at}")).out);
    assert_gains_periods(&by_period, &by_frequency, &[0.05]);
}

#[test]
fn picks_gain_a_period() {
    let desk = Desk::new();
    desk.run("render hammer --set 'receivers.distances={first=10,last=104,count=48}' -o shot.npy");
    let periods = series(0.02, 0.001, 41).into_iter().map(|period| (1e3 * period).round() / 1e3);
    let periods: Vec<f64> = periods.collect();
    let frequencies: Vec<String> = periods.iter().rev().map(|it| it.recip().to_string()).collect();

    let by_frequency =
        desk.run(&format!("masw shot.npy --frequencies {}", frequencies.join(","))).out;
    desk.run("masw shot.npy --periods 0.02:0.06:41 -o a.csv -o a.svg");
    assert!(by_frequency.lines().count() > 20);
    assert_gains_periods(&desk.text("a.csv"), &by_frequency, &periods);
    assert_mentions(&desk.text("a.svg"), &["Period (s)"]);
}

#[test]
fn a_period_is_positive_and_stands_alone() {
    let desk = Desk::new();
    for list in ["0,1", "-2", "1e300"] {
        desk.refuses(&format!("dispersion hammer --periods {list}"), &["period must be positive"]);
    }
    desk.refuses("dispersion hammer --periods 1 --frequencies 1", &["cannot be used with"]);
    desk.refuses("eigenfunctions hammer", &["--frequency"]);
}
