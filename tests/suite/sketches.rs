//! The picture of a large section, from the cells that its pixels need, against that from them all.

use crate::support::*;
use image::RgbImage;

/// Limits on the difference between two pictures, in steps of a colour's 255.
#[derive(Clone, Copy)]
struct Likeness {
    greatest: f64,
    rms: f64,
}

/// The palette's own steps are up to 4.
const SMOOTH: Likeness = Likeness { greatest: 16.0, rms: 1.0 };
/// The edge of a strip, or a jump in Brune's formula, may move by a part of a pixel.
const SHARP: Likeness = Likeness { greatest: 128.0, rms: 1.0 };
/// Traces at random places leave a grain.
const GRAINY: Likeness = Likeness { greatest: 48.0, rms: 2.0 };
/// Where waves fade into their envelope, the blend depends on where the samples lie.
const FADING: Likeness = Likeness { greatest: 64.0, rms: 2.0 };
/// Each of thirty black lines may move by a part of a pixel.
const LINES: Likeness = Likeness { greatest: 128.0, rms: 2.5 };

const SIZE: &str = "image.size=[640,400]";
/// Those before the colour bar, whose ticks move with the least change of level.
const COLUMNS: u32 = 558;

fn shades(picture: &RgbImage) -> Vec<f64> {
    let pixels = picture.enumerate_pixels().filter(|&(column, ..)| column < COLUMNS);
    pixels.flat_map(|(.., pixel)| pixel.0).map(f64::from).collect()
}

/// The scene's name and its keys, as arguments. A word with no value is a flag, and `@`
/// stands for the table of distances.
fn arguments(scene: &str) -> String {
    let spelled = scene.replace("@", "receivers.distances.");
    let word = |word: &str| match word.contains('=') {
        true => format!("--set '{word}'"),
        false => word.into(),
    };
    spelled.split_whitespace().chain([SIZE]).map(word).collect::<Vec<_>>().join(" ")
}

/// A data file among the outputs makes the picture come from every cell.
#[track_caller]
fn assert_alike(desk: &Desk, scene: &str, backends: &[&str], likeness: Likeness) {
    let scene = arguments(scene);
    let whole = desk.json(&format!("render {scene} --backend cpu -o all.png -o all.npy"));
    let truth = shades(&desk.picture("all.png"));

    for backend in backends {
        let report = desk.json(&format!("render {scene} --backend {backend} -o few.png"));
        for key in ["method", "traces", "samples", "misfit", "omitted", "warnings"] {
            assert_eq!(report[key], whole[key], "{key} of {scene}");
        }
        let errors = difference(&shades(&desk.picture("few.png")), &truth);
        let what = format!("{scene} on {backend}");
        assert_at_most(&format!("greatest difference of {what}"), peak(&errors), likeness.greatest);
        assert_at_most(&format!("RMS difference of {what}"), rms(&errors), likeness.rms);
    }
}

#[test]
fn every_method_draws_the_same_on_every_back_end() {
    let desk = Desk::new();
    assert_alike(&desk, "benchmark @count=5000", &["cpu", "gpu", "reference"], SHARP);
    assert_alike(&desk, "dense method=airy @count=10001", &["cpu", "gpu"], SHARP);
    assert_alike(&desk, "dense method=exact @count=10001", &["cpu", "gpu"], SMOOTH);
    assert_alike(&desk, "refraction @count=17000", &["cpu", "gpu"], SMOOTH);
}

#[test]
fn components_sides_levels_and_shards_draw_the_same() {
    let desk = Desk::new();
    for scene in [
        "regional @first=1500 @last=-700 @count=10000 receivers.component=enz",
        "local @count=8000 time.samples=1000 receivers.component=zrt image.normalize=global",
        "hammer @count=42000 --shard 1/3",
        "global @count=9200",
    ] {
        assert_alike(&desk, scene, &["cpu"], SMOOTH);
    }
}

#[test]
fn an_uneven_list_keeps_its_gaps_and_its_clusters() {
    // Out of order: a cluster each side of the source, a repeat, and lone receivers beyond.
    let cluster = (0..2500).map(|index| 0.3 + 1e-7 * f64::from(index * index));
    let mut distances: Vec<f64> = cluster.flat_map(|distance| [distance, -distance]).collect();
    distances.extend([2.0, 1.4, 0.0, 1.4, -1.7]);

    let scene = format!("dense method=exact time.samples=4100 receivers.distances={distances:?}");
    assert_alike(&Desk::new(), &scene.replace(", ", ","), &["cpu"], SHARP);
}

#[test]
fn fine_samples_and_long_traces_draw_the_same() {
    let desk = Desk::new();
    for scene in [
        "hammer @count=700 time.samples=30000 time.dt=5e-5",
        "dense method=exact @count=700 time.samples=30000",
        "dense method=exact @count=700 time.samples=30000 image.normalize=global image.gain=8",
        "benchmark method=airy medium.q= @first=15 @last=100 @count=1500 time.dt=0.01 \
         time.samples=20000",
    ] {
        assert_alike(&desk, scene, &["cpu"], SMOOTH);
    }
}

#[test]
fn waves_fade_into_their_envelope_in_the_same_places() {
    let scene = "global @count=2300 time.samples=8800 time.dt=2.5";
    assert_alike(&Desk::new(), scene, &["cpu"], FADING);
}

#[test]
fn wiggles_draw_the_same() {
    let desk = Desk::new();
    for scene in [
        "hammer @count=14000 image.style=wiggle",
        "dense method=exact @count=30 time.samples=700000 time.dt=1e-5",
        "dense method=exact @count=30 time.samples=700000 time.dt=1e-4",
    ] {
        assert_alike(&desk, scene, &["cpu"], LINES);
    }
}

#[test]
fn waves_too_short_for_the_rows_leave_no_moire() {
    let desk = Desk::new();
    let scene = "benchmark medium.q= time.reduction_velocity=1 time.dt=0.004 time.samples=500";
    // Two cycles to a row, and then over eight: where the rows' own traces would alias.
    assert_alike(&desk, &format!("{scene} @first=20 @last=160 @count=41000"), &["cpu"], SMOOTH);
    assert_alike(&desk, &format!("{scene} @first=20 @last=820 @count=41000"), &["cpu"], GRAINY);
}

#[test]
fn a_small_section_is_drawn_from_every_cell() {
    let desk = Desk::new();
    desk.run("render benchmark --backend cpu -o alone.png");
    desk.run("render benchmark --backend cpu -o beside.png -o beside.npy");
    assert!(desk.bytes("alone.png") == desk.bytes("beside.png"));
}

/// From all its cells, this picture would take hours.
#[test]
fn ten_trillion_cells_draw_like_a_few_million() {
    let desk = Desk::new();
    let trillions = "dense method=exact @count=9000000 time.samples=999501 time.dt=4e-6";
    let report = desk.json(&format!("render {} -o large.png", arguments(trillions)));
    assert_eq!((&report["traces"], &report["samples"]), (&9_000_000.into(), &999_501.into()));

    desk.run(&format!("render {} -o small.png", arguments("dense method=exact @count=8000")));
    let [large, small] = ["large.png", "small.png"].map(|name| shades(&desk.picture(name)));
    assert_at_most("RMS difference", rms(&difference(&large, &small)), SMOOTH.rms);
}
