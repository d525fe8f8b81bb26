//! Scenes render as they did: the built-in ones, and stored ones that use every key.

use super::helpers::{Folder, png_size, released, released_samples};
use wavetrain::{Backend, Gather, Renderer, Scene};

/// Of each trace's peak. It leaves room for the rounding of other processors' SIMD.
const TOLERANCE: f32 = 1e-3;

const BUILT_IN: &str = "dense menke airy earth orbits hammer regional seabed global plate \
                        interface borehole benchmark";
/// Between them, they use every key and, but for the waves of a curve, every enumerated value.
const STORED: &str =
    "gaussian curve_points curve_file force fault tensor explosion plate interface borehole";

/// Sections that the release had wrong, each with its error as a share of a trace's peak.
/// `tests/data/README.md` names the faults.
const CORRECTED: [(&str, f32); 3] =
    [("built_in/hammer.npy", 0.004), ("scenes/force.npy", 0.002), ("built_in/global.npy", 0.09)];

/// The first sample that is out of tolerance or not a number.
fn first_mismatch(found: &[f32], expected: &[f32]) -> Option<usize> {
    first_beyond(TOLERANCE, found, expected)
}

fn first_beyond(tolerance: f32, found: &[f32], expected: &[f32]) -> Option<usize> {
    let peak = expected.iter().fold(0f32, |peak, value| peak.max(value.abs()));
    assert!(peak > 0.0 && peak.is_finite(), "the released trace shows nothing");
    let agrees = |index: usize| (found[index] - expected[index]).abs() <= tolerance * peak;
    (0..expected.len()).find(|&index| !agrees(index))
}

#[track_caller]
fn assert_renders_as(scene: &Scene, extract: &str) {
    let (gather, _) = Renderer::new(Backend::Cpu).render(scene).unwrap();
    match CORRECTED.iter().find(|(name, _)| *name == extract) {
        Some(&(_, error)) => {
            assert_within(error, &gather, extract);
            assert_within(TOLERANCE, &gather, &format!("../corrected/{extract}"));
        }
        None => assert_within(TOLERANCE, &gather, extract),
    }
}

#[track_caller]
fn assert_within(tolerance: f32, gather: &Gather, extract: &str) {
    let expected = released_samples(extract);
    assert_eq!(gather.samples().len(), expected.len(), "{extract}");
    let rows = expected.chunks(expected.len() / gather.traces().len());
    for (index, (trace, row)) in gather.traces().zip(rows).enumerate() {
        assert_eq!(first_beyond(tolerance, trace.samples, row), None, "{extract}, trace {index}");
    }
}

/// Four traces across the scene's spread, which is all that `menke` has.
fn shrunk(name: &str, scene: Scene) -> Scene {
    if name == "menke" { scene } else { scene.with(&[("receivers.distances.count", "4")]).unwrap() }
}

#[test]
fn the_comparison_fails_on_an_error_or_nan() {
    let expected = [1.0, -2.0, 0.0];
    assert_eq!(first_mismatch(&[1.0, -2.0, 0.001], &expected), None);
    assert_eq!(first_mismatch(&[1.0, -2.0, 0.003], &expected), Some(2));
    assert_eq!(first_mismatch(&[1.0, f32::NAN, 0.0], &expected), Some(1));
    assert_eq!(first_mismatch(&[f32::INFINITY, -2.0, 0.0], &expected), Some(0));
}

#[test]
fn built_in_scenes_render_as_they_did() {
    for name in BUILT_IN.split(' ') {
        let scene = shrunk(name, Scene::built_in(name).unwrap());
        assert_renders_as(&scene, &format!("built_in/{name}.npy"));
    }
}

#[test]
fn stored_copies_of_the_built_in_scenes_render_as_they_did() {
    for name in BUILT_IN.split(' ') {
        let scene = shrunk(name, Scene::load(released(&format!("built_in/{name}.toml"))).unwrap());
        assert_renders_as(&scene, &format!("built_in/{name}.npy"));
    }
}

#[test]
fn every_key_means_what_it_did() {
    for name in STORED.split(' ') {
        let scene = Scene::load(released(&format!("scenes/{name}.toml"))).unwrap();
        assert_renders_as(&scene, &format!("scenes/{name}.npy"));
    }
}

#[test]
fn a_curve_is_chosen_by_the_name_of_any_wave() {
    let waves = ["rayleigh", "love", "symmetric", "antisymmetric", "stoneley", "scholte", "tube"];
    let folder = Folder::new();
    let mut table = String::from("wave,mode,frequency_hz,phase_velocity_m_s\n");
    for (wave, fastest) in waves.iter().zip((300..).step_by(100)) {
        table.extend((5..60).step_by(5).map(|f| format!("{wave},0,{f},{}\n", fastest - f)));
    }
    std::fs::write(folder.path("waves.csv"), table).unwrap();
    for (wave, fastest) in waves.iter().zip((300..).step_by(100)) {
        let scene = format!(
            "site.toml --set medium={{kind='curve',file='waves.csv',wave='{wave}',mode=0}}"
        );
        let mode = &folder.json(&format!("dispersion {scene} --frequencies 30"))["modes"][0];
        assert_eq!(mode["wave"], *wave);
        assert_eq!(mode["phase_velocity_m_s"].as_f64().unwrap().round(), f64::from(fastest - 30));
        assert_eq!(folder.json(&format!("render {scene} -o out.npy"))["traces"], 16);
    }
}

#[test]
fn every_image_key_changes_the_picture() {
    let folder = Folder::new();
    let mut scene = Scene::load(released("scenes/gaussian.toml")).unwrap();
    let draw = |scene: &Scene| {
        Renderer::new(Backend::Cpu).write(scene, &[folder.path("out.png")]).unwrap();
        folder.bytes("out.png")
    };
    let mut pictures = vec![draw(&scene)];
    assert_eq!(png_size(&pictures[0]), [480, 360]);
    for change in [
        ("title", "Another"),
        ("image.style", "density"),
        ("image.normalize", "global"),
        ("image.gain", "3"),
        ("image.colormap", "grey"),
        ("image.colormap", "night"),
    ] {
        scene = scene.with(&[change]).unwrap();
        let picture = draw(&scene);
        assert!(!pictures.contains(&picture), "{change:?}");
        pictures.push(picture);
    }
}
