//! Seeded property tests: any input gives a finite result or a clean error.

use crate::records::seg2::seg2;
use crate::support::*;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use std::cell::Cell;
use std::path::Path;
use wavetrain::{
    Backend, ErrorKind, Gather, Renderer, Scene, Units, read_curve, read_model, read_record,
};

/// Each step in shrinking a failure may be a whole render.
const MOST_SHRINKS: u32 = 200;
/// Refusing everything would be clean too, so at least this share of the cases must be accepted.
const LEAST_ACCEPTED: f64 = 0.2;

/// Tries a property that says whether its input was accepted. Set PROPTEST_CASES for a longer run.
fn check<S: Strategy>(cases: u32, inputs: S, is_accepted: impl Fn(S::Value) -> bool) {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |count| count.parse().unwrap());
    let mut runner = TestRunner::new(Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: MOST_SHRINKS,
        ..Config::default()
    });

    let accepted = Cell::new(0);
    let outcome = runner.run(&inputs, |input| {
        accepted.set(accepted.get() + u32::from(is_accepted(input)));
        Ok(())
    });
    outcome.unwrap();
    let share = f64::from(accepted.get()) / f64::from(cases);
    assert_within("the share accepted", share, LEAST_ACCEPTED..=1.0);
}

const SCENES: &[&str] = &[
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
const METHODS: &[&str] = &["brune", "airy", "exact", "auto"];
const NUMBERS: &[&str] = &[
    "0", "-1", "1e-300", "1e-12", "1e-6", "0.003", "0.4", "1", "7", "250", "1e5", "1e12", "1e300",
    "nan",
];
const KEYS_OF_NUMBERS: &[&str] = &[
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
const KEYS_OF_PAIRS: &[&str] = &["receivers.distances", "source.band"];

/// A key and its value.
fn change() -> impl Strategy<Value = (&'static str, String)> {
    let number = select(NUMBERS).prop_map(String::from);
    let pair = (select(NUMBERS), select(NUMBERS)).prop_map(|(a, b)| format!("[{a}, {b}]"));
    prop_oneof![4 => (select(KEYS_OF_NUMBERS), number), 1 => (select(KEYS_OF_PAIRS), pair)]
}

/// A small scene. A refused change is dropped, so that most cases reach the synthesizer.
fn changed(name: &str, method: &str, changes: &[(&str, String)]) -> Scene {
    let small = [("method", method), ("receivers.distances", "[0.5, 3]"), ("time.samples", "200")];
    let mut scene = scene(name, &small);
    for (key, value) in changes {
        scene = scene.with(&[(key, value)]).unwrap_or(scene);
    }
    scene.with(&[("medium.modes", "3")]).unwrap_or(scene)
}

#[test]
fn any_scene_renders_finite_cells_or_is_refused() {
    let inputs = (select(SCENES), select(METHODS), prop::collection::vec(change(), 1..6));
    check(250, inputs, |(name, method, changes)| {
        match Renderer::new(Backend::Cpu).render(&changed(name, method, &changes)) {
            Ok((gather, report)) => {
                assert!(peak(gather.samples()).is_finite());
                assert!(report.misfit.is_none_or(f64::is_finite));
                gather.save(Desk::new().path("a.svg")).unwrap();
                true
            }
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::Input, "{error}");
                false
            }
        }
    });
}

/// A valid file, and the places at which to damage it.
struct Sample {
    bytes: Vec<u8>,
    fields: Vec<usize>,
}

impl Sample {
    /// Most of a file is padding or free text, so damage goes where a byte differs from the next.
    fn new(name: &str, bytes: Vec<u8>) -> Self {
        const SEG_Y_TEXT: usize = 3200;
        let first = if name.ends_with(".sgy") { SEG_Y_TEXT + 1 } else { 0 };
        let fields = (first..bytes.len() - 1).filter(|&at| bytes[at] != bytes[at + 1]).collect();
        Self { bytes, fields }
    }
}

/// A file of each kind.
fn samples() -> Vec<Sample> {
    let desk = Desk::new();
    let cells = (0..16).map(|value| value as f32).collect();
    let gather = Gather::new(0.002, &[10.5, 12.0], cells).unwrap();
    for name in ["a.sgy", "a.su", "a.mseed", "a.sac", "a.npy", "a.csv"] {
        gather.save(desk.path(name)).unwrap();
    }

    let soil = model(&[[2.5, 400.0, 180.5, 1750.0], [0.0, 2000.0, 700.0, 2100.0]]);
    for name in ["m.csv", "m.mod", "m.model"] {
        soil.save(desk.path(name)).unwrap();
    }

    desk.run("dispersion hammer --frequencies 10,20 -o c.csv -o c.dsp");
    let strings = ["SAMPLE_INTERVAL 0.001", "RECEIVER_LOCATION 1", "SOURCE_LOCATION 0", "DELAY 0"];
    desk.write("s.sg2", seg2(&["UNITS FEET"], &strings));
    desk.files().iter().map(|name| Sample::new(name, desk.bytes(name))).collect()
}

/// Reads a file as a record, a model and a curve, and says whether any reader accepted it.
fn is_readable(path: &Path, size: usize) -> bool {
    let record = read_record(path).map(|gather| {
        assert!(gather.samples().len() <= 2 * size, "more samples than the file could hold");
        gather.samples().iter().all(|value| value.is_finite())
    });
    let model = read_model(path, Units::Metres).map(|model| {
        let layers = model.layers().iter();
        layers.flat_map(|row| [row.thickness, row.vp, row.vs, row.density]).all(f64::is_finite)
    });
    let curve = read_curve(path, Units::Metres).map(|curve| {
        curve.iter().all(|point| point.velocity.is_finite() && point.frequency.is_finite())
    });

    let outcomes = [record, model, curve];
    for outcome in &outcomes {
        match outcome {
            Ok(is_finite) => assert!(is_finite, "{outcomes:?}"),
            Err(error) => assert_mentions(&error.to_string(), &[path.to_str().unwrap()]),
        }
    }
    outcomes.iter().any(Result::is_ok)
}

#[test]
fn any_damaged_file_reads_finite_or_is_refused_by_name() {
    let samples = samples();
    let byte = prop_oneof![any::<u8>(), Just(0), Just(255), Just(b'9'), Just(b'\n')];
    let damage = prop::collection::vec((any::<Index>(), byte), 1..8);
    let cut = prop::option::weighted(0.2, any::<Index>());

    check(4000, (any::<Index>(), damage, cut), |(choice, damage, cut)| {
        let sample = choice.get(&samples);
        let mut bytes = sample.bytes.clone();
        for (place, byte) in damage {
            bytes[*place.get(&sample.fields)] = byte;
        }
        if let Some(cut) = cut {
            bytes.truncate(cut.index(bytes.len()));
        }
        is_readable(&Desk::new().write("damaged", &bytes), bytes.len())
    });
}
