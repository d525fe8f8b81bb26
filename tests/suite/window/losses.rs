//! The window on a card that fails.

use super::session::Session;
use crate::support::*;

const SCENE: &str = "dense --set method=airy --set source.frequency=6";

/// Runs the window on a failing card until its picture is right, and gives the adapter at the end.
fn adapter_after(event: &str, first: u64, last: u64) -> String {
    let (card, desk) = (Card::new(), Desk::new());
    desk.run(&format!("render {SCENE} -o truth.png"));
    let session = Session::ready(desk, &card.failing(event, first, last), SCENE);
    // This takes the notice off the section.
    session.send("key Escape");
    session.assert_same_section(&session.settle(), "truth.png");

    let report = session.quit();
    assert!(card.count("faults") > 0 && card.count("open") > 1, "{report}");
    assert!(report["error"].is_null(), "{report}");
    report["device"].as_str().unwrap().into()
}

#[test]
fn a_device_that_is_lost_once_is_opened_again() {
    // The second leaves a frame's texture with the surface.
    for (event, number) in [("present", 2), ("submit", 1)] {
        assert_mentions(&adapter_after(event, number, number), &["on Vulkan"]);
    }
}

#[test]
fn the_cpu_paints_once_the_card_has_dropped_work() {
    assert_mentions(&adapter_after("dispatch", 1, FOR_GOOD), &["on Vulkan"]);
}

#[test]
fn an_adapter_that_keeps_failing_gives_way_to_the_next() {
    for event in ["open", "submit"] {
        assert_mentions(&adapter_after(event, 1, FOR_GOOD), &["on Gl"]);
    }
}

#[test]
fn with_no_other_adapter_the_window_closes_and_says_why() {
    let card = Card::new();
    let variables = card.failing("poll", 9, FOR_GOOD);
    let mut session = Session::open(Desk::new(), &variables, "--adapter vulkan 2> errors");
    assert_eq!(session.status(), Some(FAILED));
    let errors = session.desk.text("errors");
    assert_mentions(&errors, &["on Vulkan failed", "was lost", "wavetrain render"]);
    assert_eq!(errors.lines().count(), 1, "{errors}");
}
