//! An earthquake's stations in the window.

use super::session::{Area, STAND_ASIDE, Session};
use crate::earthquakes::quake_desk;
use crate::support::*;

const WHEEL_UP: u32 = 4;
/// The columns of traces, in which only synthetics are red.
const COLUMNS: Area = Area { left: 380, top: 80, width: 620, height: 520 };
const RED: f64 = 60.0;

#[test]
fn stations_open_as_their_figure_and_follow_the_view_and_the_scene() {
    let desk = quake_desk();
    desk.run("render quake.toml --set receivers.component=zne --set time.samples=256 -o a.mseed");
    let arguments = "a.mseed quake.toml --band 0.04:0.1 --window 0:100 --max-shift 2";
    let session = Session::open(desk, "", arguments);
    let synthetics = || session.colours(COLUMNS);
    wait_until("the synthetics are drawn", || synthetics().iter().any(|&colour| colour > RED));
    session.send("search --name '^wavetrain' windowfocus");

    let before = synthetics();
    session.send(&format!("mousemove 690 300 sleep 0.3 click {WHEEL_UP} sleep 0.3 {STAND_ASIDE}"));
    wait_until("they are drawn again", || correlation(&synthetics(), &before) < 0.5);
    session.send("key s");
    wait_until("the figure is saved", || session.desk.path("view-1.png").exists());
    assert_eq!(session.desk.json("render view-1.toml -o a.npy")["traces"], 12);

    let report = session.quit();
    let times = numbers(&report["time_s"]);
    assert_within("the seconds in view", times[1] - times[0], 60.0..=81.0);
    assert_within("median correlation", number(&report["median_correlation"]), 0.999..=1.0);
}
