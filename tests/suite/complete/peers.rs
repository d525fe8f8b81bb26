//! Against PyGRT's wavenumber integration.

use super::*;

/// The traces of these files, by receiver and then by component.
fn interleaved(folder: &str, prefix: &str, components: &str) -> Vec<Vec<f64>> {
    let read = |letter| npy(&data(folder).join(format!("{prefix}{letter}.npy")));
    let files: Vec<Vec<Vec<f32>>> = components.chars().map(read).collect();
    let of_receiver = |receiver: usize| files.iter().map(move |file| wide(&file[receiver]));
    (0..files[0].len()).flat_map(of_receiver).collect()
}

fn assert_case(name: &str, components: &str, tolerance: Tolerance) {
    let folder = format!("complete/{name}");
    let changes = [("receivers.component", components)];
    let scene = Scene::load_with(data(&folder).join("scene.toml"), &changes).unwrap();
    assert_traces(name, &scene, &interleaved(&folder, "", components), tolerance);
}

#[test]
fn a_hammer_on_soil() {
    assert_case("hammer", "zr", HALF_A_PERCENT);
}

#[test]
fn a_pavement() {
    assert_case("pavement", "zr", HALF_A_PERCENT);
}

#[test]
fn an_air_gun() {
    assert_case("airgun", "zr", HALF_A_PERCENT);
}

/// PyGRT's own traces are good to 0.5% here.
#[test]
fn lake_ice() {
    assert_case("lake_ice", "zr", Tolerance::both(0.01));
}

#[test]
fn a_local_earthquake() {
    assert_case("local_quake", "zrt", HALF_A_PERCENT);
}

#[test]
fn long_spreads_on_soil_and_on_a_crust() {
    for (name, components) in [("site", "zr"), ("crust", "zrt")] {
        let scene = peer_scene(name, components, true).with(&[("method", "complete")]).unwrap();
        assert_traces(name, &scene, &interleaved(name, "full_", components), HALF_A_PERCENT);
    }
}
