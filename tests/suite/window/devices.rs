//! The window on a card. The other tests have a software adapter, and there the CPU paints.

use super::session::{STAND_ASIDE, Session};
use crate::support::*;

#[test]
fn a_card_computes_every_method_and_its_pictures_are_those_of_a_render() {
    let card = Card::new();
    // On one thread, the cost model gives the card even a light table.
    let variables = format!("{} RAYON_NUM_THREADS=1", card.sound());
    for scene in [
        "dense --set method=airy --set source.frequency=6",
        "dense --set method=exact --set source.frequency=6",
        "refraction",
    ] {
        let session = Session::ready(Desk::new(), &variables, scene);
        // The second picture is drawn into buffers that held others.
        let zoom = format!("mousemove 500 300 click 4 click 4 {STAND_ASIDE}");
        session.after(|| session.send(&zoom));
        session.assert_matches_render(1);
        let report = session.quit();
        assert!(card.count("dispatch") > 0 && card.count("open") == 1, "{report}");
    }
}
