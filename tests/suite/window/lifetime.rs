//! The window opens, endures and closes, or says why it cannot.

use super::session::Session;
use crate::support::*;
use serde_json::json;

/// The span of the `dense` scene in 1e12 cells.
const TRILLION_CELLS: &str =
    "--set receivers.distances.count=1e6 --set time.samples=1e6 --set time.dt=4e-6";

#[test]
fn the_window_survives_resizing_and_hiding_and_draws_nothing_when_idle() {
    /// Drawing all the while would make hundreds.
    const MOST_FRAMES: f64 = 59.0;

    let desk = Desk::new();
    desk.run("render hammer --set receivers.distances.count=96 -o shot.sgy");
    let session = Session::ready(desk, "WINIT_X11_SCALE_FACTOR=1.25", "shot.sgy hammer");
    for change in ["windowsize 200 120", "windowunmap", "windowmap", "windowsize 1000 800"] {
        session.send(&format!("search --name '^wavetrain' {change} sleep 0.4"));
    }
    session.settle();
    session.send("search --name '^wavetrain' windowfocus sleep 4");

    let report = session.quit();
    assert_within("the frames drawn", number(&report["frames"]), 1.0..=MOST_FRAMES);
    assert_eq!(report["window_pixels"], json!([1000, 800]));
}

#[test]
fn a_trillion_cells_look_like_a_few_million() {
    let scene = "dense --set method=airy --set source.frequency=6";
    let desk = Desk::new();
    desk.run(&format!("render {scene} -o small.png"));
    let session = Session::ready(desk, "", &format!("{scene} {TRILLION_CELLS}"));
    session.assert_same_section(&session.section(), "small.png");
    session.quit();
}

#[test]
fn the_benchmark_pans_zooms_and_slides_on_a_trillion_cells() {
    const FRAMES: u64 = 9;

    let arguments = format!("--set method=airy {TRILLION_CELLS} --benchmark {FRAMES}");
    let report = Session::open(Desk::new(), "", &arguments).report();
    assert_eq!(report.get("error"), Some(&json!(null)));
    assert_eq!(report["method"], "airy");
    assert!(report["frames"].as_u64().unwrap() >= FRAMES, "{report}");

    // Each kind of frame was played and timed. How long it took is never asserted.
    for key in ["median_frame_ms", "p99_frame_ms", "median_pan_zoom_ms", "median_slider_ms"] {
        assert!(number(&report[key]) > 0.0, "{report}");
    }
}

#[test]
fn a_missing_library_of_the_display_is_named() {
    // The loader finds these first, and cannot load them.
    let desk = Desk::new();
    desk.write("libxkbcommon-x11.so.0", "");
    desk.write("libxkbcommon-x11.so", "");
    let mut session = Session::open(desk, "LD_LIBRARY_PATH=.", "2> errors");
    assert_eq!(session.status(), Some(FAILED));
    let errors = session.desk.text("errors");
    assert_mentions(&errors, &["libxkbcommon-x11-0", "wavetrain render"]);
    assert_eq!(errors.lines().count(), 1, "{errors}");
}

#[test]
fn with_no_display_or_no_adapter_one_line_points_to_render() {
    let ran = Desk::new().script("unset DISPLAY WAYLAND_DISPLAY; wavetrain view");
    ran.assert_ended(FAILED, &["no display", "wavetrain render"]);
    assert_eq!(ran.err.lines().count(), 1, "{}", ran.err);

    let mut session = Session::open(Desk::new(), NO_DRIVER, "2> errors");
    assert_eq!(session.status(), Some(FAILED));
    let errors = session.desk.text("errors");
    assert_mentions(&errors, &["no GPU adapter", "wavetrain render"]);
    assert_eq!(errors.lines().count(), 1, "{errors}");
}
