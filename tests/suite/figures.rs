//! What the figures show.

use crate::support::*;
use image::RgbImage;
use std::ops::Range;
use wavetrain::Gather;

/// How far each pixel in part of a row is from white, from 0 to 255.
fn darkness(picture: &RgbImage, row: u32, columns: Range<u32>) -> Vec<f64> {
    let shade = |column: u32| {
        let pixel = picture[(column, row)];
        255.0 - (f64::from(pixel[0]) + f64::from(pixel[1]) + f64::from(pixel[2])) / 3.0
    };
    columns.map(shade).collect()
}

#[test]
fn waves_finer_than_a_pixel_show_as_a_smooth_envelope() {
    /// Moiré would set a pixel's shade further than this from that of its surroundings,
    const ROUGHNESS: f64 = 8.0;
    /// and an average over the waves would leave it paler than this.
    const PALEST: f64 = 25.0;

    let desk = Desk::new();
    // From one to several cycles in a pixel, both ways.
    desk.run(
        "render benchmark --set medium.q= --set time.dt=0.02 --set time.samples=12000 \
         --set receivers.distances.first=150 --set receivers.distances.last=160 -o a.png -o a.svg",
    );
    let picture = desk.picture("a.png");
    for row in [200, 500, 800] {
        let shades = darkness(&picture, row, 480..900);
        let bumps = shades.windows(9).map(|near| (near[4] - 0.5 * (near[0] + near[8])).abs());
        assert_at_most(&format!("row {row}"), greatest(bumps), ROUGHNESS);
        assert!(shades.iter().all(|&shade| shade > PALEST), "row {row}");
    }
    assert_mentions(&desk.text("a.svg"), &["envelope of unresolved waves"]);
}

#[test]
fn one_spike_does_not_set_the_colour_scale() {
    const TRACES: usize = 100;
    const SAMPLES: usize = 600;
    /// Every trace's crests must be darker than this. Scaled by the spike they would be white.
    const PALEST_CREST: f64 = 100.0;

    let desk = Desk::new();
    let wave: Vec<f32> = (0..SAMPLES).map(|sample| (0.1 * sample as f32).sin()).collect();
    let mut samples = wave.repeat(TRACES);
    samples[TRACES / 2 * SAMPLES + SAMPLES / 2] = 1e6;
    let gather = Gather::new(0.001, &series(1.0, 1.0, TRACES), samples).unwrap();
    gather.save(desk.path("spike.npy")).unwrap();

    for scaling in ["trace", "global"] {
        desk.run(&format!("plot spike.npy --normalize {scaling} -o a.png"));
        let picture = desk.picture("a.png");
        for row in 70..900 {
            let crest = peak(&darkness(&picture, row, 150..500));
            assert!(crest > PALEST_CREST, "{scaling}, row {row}");
        }
    }
}

#[test]
fn text_from_a_file_stays_text() {
    let desk = Desk::new();
    let title = "</text><script>&\u{1}é";
    desk.run(&format!("render menke --set 'title={title}' -o a.svg -o a.png -o a.sgy -o a.npy"));
    assert_mentions(&desk.text("a.svg"), &["&lt;/text&gt;&lt;script&gt;&amp; é"]);
    assert!(json(&desk.path("a.json"))["title"].as_str().unwrap().starts_with("</text>"));

    // A spreadsheet would take this name for a formula.
    std::fs::copy(data("free_surface/p_20deg.csv"), desk.path("=1+1,x.csv")).unwrap();
    let table = desk.run("incidence =1+1,x.csv --vp 600 --vs 140").out;
    assert_mentions(&table, &["\n\"'=1+1,x.csv\","]);
}
