//! Seeded property tests: any input gives a finite result or a clean error.

use crate::support::*;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use std::sync::LazyLock;
use wavetrain::{Backend, Gather, Renderer, Scene, Units};

/// Set PROPTEST_CASES for a longer run.
fn config(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |count| count.parse().unwrap());
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    }
}

const SCENES: [&str; 10] = [
    "menke",
    "airy",
    "dense",
    "earth",
    "orbits",
    "hammer",
    "seabed",
    "plate",
    "interface",
    "borehole",
];
const NUMBERS: [&str; 14] = [
    "0", "-1", "1e-300", "1e-12", "1e-6", "0.003", "0.4", "1", "7", "250", "1e5", "1e12", "1e300",
    "nan",
];
const KEYS: [&str; 19] = [
    "medium.c0",
    "medium.c_inf",
    "medium.omega_scale",
    "medium.q",
    "medium.smoothing",
    "medium.thickness",
    "medium.radius",
    "medium.reference_frequency",
    "source.frequency",
    "source.width",
    "source.delay",
    "source.depth",
    "source.explosion",
    "receivers.depth",
    "receivers.orbits",
    "time.dt",
    "time.start",
    "time.reduction_velocity",
    "image.gain",
];

fn change() -> impl Strategy<Value = (&'static str, String)> {
    let number = || prop::sample::select(&NUMBERS[..]);
    prop_oneof![
        4 => (prop::sample::select(&KEYS[..]), number().prop_map(String::from)),
        1 => (prop::sample::select(&["receivers.distances", "source.band"][..]), (number(), number()).prop_map(|(a, b)| format!("[{a}, {b}]"))),
    ]
}

/// A valid file of each kind.
static SEEDS: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let desk = Desk::new();
    let gather =
        Gather::new(0.002, &[10.5, 12.0], (0..16).map(|value| value as f32).collect()).unwrap();
    ["sgy", "su", "mseed", "sac", "npy", "csv"]
        .iter()
        .for_each(|format| gather.save(desk.path(&format!("a.{format}"))).unwrap());
    let soil = model(&[[2.5, 400.0, 180.5, 1750.0], [0.0, 2000.0, 700.0, 2100.0]]);
    ["csv", "mod", "model"]
        .iter()
        .for_each(|format| soil.save(desk.path(&format!("m.{format}"))).unwrap());
    desk.run("dispersion hammer --frequencies 10,20 -o c.csv -o c.dsp");
    let seg2 = crate::records::seg2(
        &["UNITS FEET"],
        &["SAMPLE_INTERVAL 0.001", "RECEIVER_LOCATION 1", "SOURCE_LOCATION 0", "DELAY 0"],
    );
    desk.files().iter().map(|name| desk.bytes(name)).chain([seg2]).collect()
});

proptest! {
    #![proptest_config(config(250))]

    #[test]
    fn any_scene_renders_finite_cells_or_is_refused(
        name in prop::sample::select(&SCENES[..]),
        method in prop::sample::select(&["brune", "airy", "exact", "auto"][..]),
        changes in prop::collection::vec(change(), 1..6),
    ) {
        let small = [("method", method), ("receivers.distances", "[0.5, 3]"), ("time.samples", "200")];
        // A refused change is dropped, so that most cases reach the synthesizer.
        let apply = |scene: Scene, (key, value): &(&str, String)| scene.with(&[(key, value)]).unwrap_or(scene);
        let scene = changes.iter().chain([&("medium.modes", "3".into())]).fold(scene(name, &small), apply);
        match Renderer::new(Backend::Cpu).render(&scene) {
            Ok((gather, report)) => {
                prop_assert!(gather.samples().iter().all(|value| value.is_finite()) && report.misfit.is_none_or(f64::is_finite));
                prop_assert!(gather.save(Desk::new().path("a.svg")).is_ok());
            }
            Err(error) => prop_assert_eq!(error.kind(), wavetrain::ErrorKind::Input),
        }
    }
}

proptest! {
    #![proptest_config(config(4000))]

    #[test]
    fn any_damaged_file_reads_finite_or_is_refused_by_name(
        seed in any::<prop::sample::Index>(),
        damage in prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![any::<u8>(), Just(0), Just(255), Just(b'9'), Just(b'\n')]), 1..8),
        cut in prop::option::weighted(0.2, any::<prop::sample::Index>()),
    ) {
        let (desk, mut bytes) = (Desk::new(), seed.get(&SEEDS).clone());
        // Most of a file is padding or free text, so damage goes near the bytes that differ from it.
        let fields: Vec<usize> = (0..bytes.len() - 1).filter(|&at| bytes[at] != bytes[at + 1] && (bytes.len() != 4144 || at > 3200)).collect();
        damage.iter().for_each(|(place, byte)| bytes[*place.get(&fields)] = *byte);
        bytes.truncate(cut.map_or(usize::MAX, |cut| cut.index(bytes.len())));
        let path = desk.write("damaged", &bytes);
        let record = wavetrain::read_record(&path).map(|gather| gather.samples().len() <= 2 * bytes.len() && gather.samples().iter().all(|value| value.is_finite()));
        let model = wavetrain::read_model(&path, Units::Metres).map(|model| model.layers().iter().all(|layer| layer.vp.is_finite()));
        let curve = wavetrain::read_curve(&path, Units::Metres).map(|curve| curve.iter().all(|point| point.velocity.is_finite() && point.frequency.is_finite()));
        for outcome in [record, model, curve] {
            prop_assert!(outcome.as_ref().map_or_else(|error| error.to_string().contains("damaged"), |sound| *sound), "{outcome:?}");
        }
    }
}
