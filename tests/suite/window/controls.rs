//! The mouse, the keys and the scene's file change the section as docs/window.md says.

use super::session::{Area, DIFFERENT, SECTION, STAND_ASIDE, Session, WINDOW};
use crate::support::*;
use toml_edit::{DocumentMut, Item};

const LEFT_BUTTON: u32 = 1;
const RIGHT_BUTTON: u32 = 3;
const WHEEL_UP: u32 = 4;

fn saved_scene(session: &Session, number: u32) -> DocumentMut {
    session.desk.text(&format!("view-{number}.toml")).parse().unwrap()
}

fn toml_number(item: &Item) -> f64 {
    item.as_float().unwrap_or_else(|| item.as_integer().unwrap() as f64)
}

#[test]
fn zoom_pan_sliders_and_methods_show_what_render_draws() {
    /// A box's edge may be off by two or three pixels, each of 6 ms by 11 m.
    const TIME_ERROR_S: f64 = 0.02;
    const DISTANCE_ERROR_M: f64 = 20.0;

    let session = Session::ready(Desk::new(), "", "dense --set source.frequency=6");
    let home = session.section();
    session.assert_matches_render(1);

    let wheel = format!("click --repeat 5 --delay 60 {WHEEL_UP}");
    let zoom = format!("mousemove 560 140 sleep 0.3 {wheel} sleep 0.3 {STAND_ASIDE}");
    session.after(|| session.send(&zoom));
    session.after(|| session.drag([600, 200], [680, 240], LEFT_BUTTON));
    session.send("key 1");
    session.assert_matches_render(2);
    assert_eq!(saved_scene(&session, 2)["method"].as_str(), Some("brune"));

    // The slider of c0, up from 3 km/s.
    session.after(|| session.drag([60, 69], [80, 69], LEFT_BUTTON));
    session.send("key 2");
    session.assert_matches_render(3);
    let saved = saved_scene(&session, 3);
    assert_eq!(saved["method"].as_str(), Some("airy"));
    assert!(toml_number(&saved["medium"]["c0"]) > 3.0);

    // Resetting the view keeps the new medium.
    session.after(|| session.send("key r"));
    assert!(correlation(&session.section(), &home) < DIFFERENT);

    // A box round the second quarter of the time, and the upper half of the distances.
    session.after(|| session.drag([470, 24], [632, 256], RIGHT_BUTTON));
    let report = session.quit();
    let Area { left, top, width, height } = SECTION;
    assert_eq!(numbers(&report["section_pixels"]), [left, top, width, height].map(f64::from));
    let error = |key: &str, truth: [f64; 2]| peak(&difference(&numbers(&report[key]), &truth));
    assert_at_most("the box's times", error("time_s", [1.0, 2.0]), TIME_ERROR_S);
    assert_at_most("its distances", error("distance_m", [0.0, 2500.0]), DISTANCE_ERROR_M);
}

#[test]
fn an_edited_file_reloads_and_a_broken_one_leaves_the_picture() {
    /// The error is written over the section's first rows.
    const UNDER_THE_ERROR: usize = 100 * SECTION.width as usize;

    let desk = Desk::new();
    let text = desk.run("example dense").out;
    desk.write("scene.toml", &text);
    let session = Session::ready(desk, "WGPU_BACKEND=gl", "scene.toml");
    let edit = |line: &str| {
        session.desk.write("scene.toml", text.replace("c0 = 3.0", line));
    };

    let edited = session.after(|| edit("c0 = 2.2"));
    edit("c0 = -1");
    wait_until("the error shows", || session.section() != edited);
    assert!(session.settle()[UNDER_THE_ERROR..] == edited[UNDER_THE_ERROR..]);
    assert_mentions(session.quit()["error"].as_str().unwrap(), &["medium.c0"]);
}

#[test]
fn dragging_a_layer_moves_the_section_and_every_panel_opens() {
    let scene = "hammer --set medium.modes=2 --set source.frequency=15";
    let session = Session::ready(Desk::new(), "", scene);

    // The top layer's vs of 180 m/s, towards the slow side.
    session.after(|| session.drag([1056, 415], [1048, 415], LEFT_BUTTON));
    session.assert_matches_render(1);
    assert!(toml_number(&saved_scene(&session, 1)["medium"]["layers"][0][2]) < 180.0);

    for key in ["question", "d", "w", "space"] {
        let before = session.colours(WINDOW);
        session.send(&format!("key {key}"));
        wait_until(key, || session.colours(WINDOW) != before);
        session.send(&format!("sleep 0.5 key {key}"));
        session.settle();
    }
    session.quit();
}
