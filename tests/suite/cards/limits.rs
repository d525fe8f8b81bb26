//! What a job asks of a card.

use crate::support::*;

/// Renders into `out.npy` on the card.
fn render_on(card: &Card, desk: &Desk, arguments: &str) {
    let command = format!("wavetrain render {arguments} -o out.npy --backend gpu --adapter vulkan");
    desk.succeeds(&format!("{} {command}", card.sound()));
}

#[test]
fn more_tiles_take_no_more_buffers() {
    let (card, desk) = (Card::new(), Desk::new());
    for method in ["brune", "exact"] {
        // A tile holds 64 such traces.
        let [few, many] = [128, 256].map(|traces| {
            let size = format!("--set receivers.distances.count={traces} --set time.samples=65536");
            render_on(&card, &desk, &format!("dense --set method={method} {size}"));
            (card.count("submit"), card.count("buffer"))
        });
        assert!(many.0 > few.0, "{method}: {few:?} and {many:?}");
        assert!(many.1 <= few.1, "{method}: {few:?} and {many:?}");
    }
}

/// Millions of nodes fall in the first bins, where each has an image as well.
#[test]
fn exact_keeps_to_the_size_of_a_binding_and_to_short_submissions() {
    const MOST_DISPATCHES: u64 = 64;
    let scene = "dense --set method=exact --set medium.q=1e9 --set time.samples=20 \
                 --set time.dt=1e-4 --set time.start=0.6 \
                 --set 'receivers.distances=[1, 30000]'";
    let (card, desk) = (Card::new(), Desk::new());
    render_on(&card, &desk, scene);
    assert!(card.count("dispatch") > 4 * MOST_DISPATCHES);
    assert!(card.count("most_dispatches") <= MOST_DISPATCHES);

    desk.run(&format!("render {scene} -o truth.npy --backend cpu"));
    let [found, truth] = ["out.npy", "truth.npy"].map(|name| npy(&desk.path(name)).concat());
    assert_at_most("exact", worst_error(&found, &truth), BACK_END_ERROR);
}
