//! The complete wavefield in the window, and what the modes leave out of it.

use super::session::{Area, DIFFERENT, SECTION, STAND_ASIDE, Session};
use crate::support::*;
use serde_json::json;

const LEFT_BUTTON: u32 = 1;
const WHEEL_DOWN: u32 = 5;
/// The status line's words on the method, without the hint beside them.
const VERDICT: Area = Area { left: 560, top: 696, width: 640, height: 20 };
/// Where a message is written over the section.
const MESSAGE: Area = Area { height: 60, ..SECTION };
/// Pixels of a warning or an error, which are much more red than blue.
const WARM: f64 = 100.0;

fn is_warm(session: &Session, area: Area) -> bool {
    session.colours(area).iter().any(|&colour| colour > WARM)
}

#[test]
fn a_fluid_under_a_solid_opens_as_complete_and_follows_a_dragged_layer() {
    let session = Session::ready(Desk::new(), "", "ice --set method=auto");
    // The bed of the lake, up from 12.3 m.
    session.drag([1045, 588], [1045, 420], LEFT_BUTTON);
    session.send("key 5");
    session.assert_matches_render(1);
    let saved: toml_edit::DocumentMut = session.desk.text("view-1.toml").parse().unwrap();
    assert!(saved["medium"]["layers"][1][0].as_float().unwrap() < 3.0);

    // It has modes too, and so a difference from them.
    session.send("key o");
    session.settle();
    let report = session.quit();
    assert_eq!(report["method"], "complete");
    assert_eq!([&report["shows_difference"], &report["error"]], [&json!(true), &json!(null)]);
}

#[test]
fn modes_warn_of_what_they_omit_and_keys_show_it_and_the_whole() {
    let scene = "refraction --set method=exact --set medium.modes=1 --set source.frequency=20";
    let session = Session::ready(Desk::new(), "", scene);
    wait_until("the status line warns", || is_warm(&session, VERDICT));
    let modes = session.section();

    let rest = session.after(|| session.send("key o"));
    session.after(|| session.send("key o"));
    assert!(session.section() == modes);

    // Without its limit on the modes, the scene has no warning to cover the picture.
    session.drag([14, 94], [200, 94], LEFT_BUTTON);
    session.send("key 5");
    wait_until("the warning goes", || !is_warm(&session, VERDICT));
    assert!(correlation(&session.settle(), &rest) < DIFFERENT);
    session.assert_matches_render(1);
    assert_mentions(&session.desk.text("view-1.toml"), &["method = \"complete\""]);

    session.after(|| session.send("key o"));
    let report = session.quit();
    assert_eq!(report["shows_difference"], true);
    assert_mentions(report["status"].as_str().unwrap(), &["complete − modes"]);
}

#[test]
fn a_view_beyond_the_limits_is_refused_and_the_window_lives_on() {
    let session = Session::ready(Desk::new(), "", "pavement");
    let home = session.section();
    assert!(!is_warm(&session, VERDICT));

    // On the way out, the wheel passes views whose tables would take minutes.
    let wheel = format!("click --repeat 40 --delay 30 {WHEEL_DOWN}");
    session.send(&format!("mousemove 320 480 sleep 0.3 {wheel} {STAND_ASIDE}"));
    wait_until("the refusal shows", || is_warm(&session, VERDICT) && is_warm(&session, MESSAGE));

    session.send("key r");
    wait_until("the section is back", || misfit(&session.section(), &home) < 0.01);
    assert_eq!(session.quit()["error"], json!(null));
}

#[test]
fn keys_are_served_while_a_heavy_table_is_made() {
    /// The middle of the list of keys, whose names are blue.
    const LIST: Area = Area { left: 400, top: 250, width: 480, height: 200 };
    const SPECTRUM: Area = Area { left: 1030, top: 250, width: 240, height: 90 };

    // 300 layers, for 750 cycles: minutes of work.
    let layer = |index: usize| format!("[0.1, 900, {}, 1800]", 200 + index);
    let layers: Vec<String> = (0..300).map(layer).collect();
    let arguments = format!(
        "hammer --set method=complete --set time.samples=7500 --set 'medium.layers=[{}]'",
        layers.join(",")
    );
    let session = Session::open(Desk::new(), "", &arguments);
    let is_blue = |area: Area| session.colours(area).iter().any(|&colour| colour < -WARM);
    wait_until("the spectrum is drawn", || is_blue(SPECTRUM));

    session.send("search --name '^wavetrain' windowfocus sleep 0.5 key question");
    wait_until("the keys are listed", || is_blue(LIST));
    let report = session.quit();
    assert_eq!([&report["status"], &report["error"]], [&json!("computing …"), &json!(null)]);
}

#[test]
fn the_benchmark_plays_under_complete() {
    let report = Session::open(Desk::new(), "", "ice --benchmark 6").report();
    assert_eq!([&report["method"], &report["error"]], [&json!("complete"), &json!(null)]);
    assert!(number(&report["median_slider_ms"]) > 0.0, "{report}");
}
