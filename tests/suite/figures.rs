//! What the figures show.

use crate::support::*;

/// How far each pixel of a row, inside the default frame, is from white.
fn darkness(picture: &image::RgbImage, row: u32, columns: std::ops::Range<u32>) -> Vec<f64> {
    columns
        .map(|column| {
            picture
                .get_pixel(column, row)
                .0
                .iter()
                .map(|&part| 255.0 - f64::from(part))
                .sum::<f64>()
                / 3.0
        })
        .collect()
}

#[test]
fn waves_finer_than_a_pixel_show_as_a_smooth_envelope() {
    let desk = Desk::new();
    // From one to several cycles in a pixel, both ways.
    let fine = "--set medium.q= --set receivers.distances.first=150 --set receivers.distances.last=160 --set time.dt=0.02 --set time.samples=12000";
    desk.run(&format!("render benchmark {fine} -o a.png -o a.svg"));
    for row in [200, 500, 800] {
        let shades = darkness(&desk.picture("a.png"), row, 480..900);
        let roughness = shades
            .windows(9)
            .map(|near| (near[4] - 0.5 * (near[0] + near[8])).abs())
            .fold(0.0, f64::max);
        assert!(
            roughness < 8.0 && shades.iter().all(|&shade| shade > 25.0),
            "row {row}: {roughness}"
        );
    }
    assert!(desk.text("a.svg").contains("envelope of unresolved waves"));
}

#[test]
fn one_spike_does_not_set_the_colour_scale() {
    let desk = Desk::new();
    let mut samples: Vec<f32> =
        (0..100 * 600).map(|cell| (0.1 * (cell % 600) as f32).sin()).collect();
    samples[50 * 600 + 300] = 1e6;
    let offsets: Vec<f64> = (1..=100).map(f64::from).collect();
    wavetrain::Gather::new(0.001, &offsets, samples).unwrap().save(desk.path("spike.npy")).unwrap();
    for scaling in ["trace", "global"] {
        desk.run(&format!("plot spike.npy --normalize {scaling} -o a.png"));
        let picture = desk.picture("a.png");
        assert!((70..900).all(|row| peak(&darkness(&picture, row, 150..500)) > 100.0), "{scaling}");
    }
}

#[test]
fn text_from_a_file_stays_text() {
    let desk = Desk::new();
    desk.run(
        "render menke --set 'title=</text><script>&\u{1}é' -o a.svg -o a.png -o a.sgy -o a.npy",
    );
    assert!(
        desk.text("a.svg").contains("&lt;/text&gt;&lt;script&gt;&amp; é")
            && json(&desk.path("a.json"))["title"].as_str().unwrap().starts_with("</text>")
    );
    std::fs::copy(data("free_surface/p_20deg.csv"), desk.path("=1+1,x.csv")).unwrap();
    assert!(desk.run("incidence =1+1,x.csv --vp 600 --vs 140").out.contains("\n\"'=1+1,x.csv\","));
}
