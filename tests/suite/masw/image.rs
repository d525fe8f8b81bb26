//! Dispersion images and their picks.

use super::shots::{DT, SAMPLES, shot};
use crate::support::*;
use wavetrain::{
    Backend, CurvePoint, Gather, MaswOptions, Model, Scene, Transform, WaveType, masw,
};

/// How far picks may be from the true curve.
#[derive(Clone, Copy)]
struct Accuracy {
    /// The relative error from [`SHARP_FROM_HZ`] up, as RMS and in the worst pick.
    rms: f64,
    worst: f64,
    /// The error of any pick, in its stated deviations.
    deviations: f64,
}

/// Documented: short noisy spreads, on which the first higher mode pulls the ridge near 11 Hz,
const NOISY: Accuracy = Accuracy { rms: 0.017, worst: 0.09, deviations: 3.6 };
/// two modes on a long clean spread,
const LONG_SPREAD: Accuracy = Accuracy { rms: 0.001, worst: 0.003, deviations: 0.5 };
/// and one mode at a pair of receivers.
const PAIR: Accuracy = Accuracy { rms: 0.002, worst: 0.011, deviations: 0.5 };
/// Below this frequency the waves are nearly as long as the spreads, and a pick is held only to
/// its own deviation.
const SHARP_FROM_HZ: f64 = 10.0;
/// Documented: the floor of a deviation, as a fraction of the velocity.
const LEAST_DEVIATION: f64 = 0.007;
/// Documented: `cpu` and `gpu` against `reference` in any cell of an image, which runs from 0 to 1.
const IMAGE_ERROR: f64 = 1e-4;

fn soil() -> Model {
    model(&[[3.0, 340.0, 170.0, 1800.0], [7.0, 520.0, 260.0, 1830.0], [0.0, 800.0, 400.0, 1870.0]])
}

/// Holds one mode's picks to the soil's curve, and to their own deviations.
#[track_caller]
fn assert_on_curve(what: &str, picks: &[CurvePoint], mode: usize, limits: Accuracy) {
    let mut sharp_errors = Vec::new();
    let mut in_deviations = Vec::new();
    for pick in picks.iter().filter(|pick| pick.mode == mode) {
        let roots = soil().phase_velocities(WaveType::Rayleigh, &[pick.frequency], mode + 1);
        let truth = roots.unwrap()[0][mode];
        in_deviations.push((pick.velocity - truth) / pick.deviation.unwrap());
        if pick.frequency >= SHARP_FROM_HZ {
            sharp_errors.push(pick.velocity / truth - 1.0);
        }
    }
    assert_at_most(&format!("{what}, RMS"), rms(&sharp_errors), limits.rms);
    assert_at_most(&format!("{what}, worst pick"), peak(&sharp_errors), limits.worst);
    assert_at_most(&format!("{what}, in deviations"), peak(&in_deviations), limits.deviations);
}

#[track_caller]
fn assert_spans(what: &str, picks: &[CurvePoint], low: f64, high: f64) {
    let first = picks[0].frequency;
    let last = picks[picks.len() - 1].frequency;
    assert!(first < low && last > high, "{what}: the picks span only {first} to {last} Hz");
}

fn layouts() -> [(&'static str, Vec<Gather>); 6] {
    let single = |offsets: &[f64], seed: u64| vec![shot(&soil(), offsets, 0.02, seed)];
    let forward = series(10.0, 2.0, 24);
    let uneven: Vec<f64> =
        series(0.0, 1.0, 30).iter().map(|i| 8.0 + 1.2 * i + 0.03 * i * i).collect();

    let mut dead = single(&forward, 1)[0].samples().to_vec();
    dead[5 * SAMPLES..7 * SAMPLES].fill(0.0);

    let noisy = |seed: u64| shot(&soil(), &series(6.0 + 3.0 * seed as f64, 2.0, 24), 0.15, seed);
    [
        ("forward", single(&forward, 1)),
        ("reverse", single(&series(-56.0, 2.0, 24), 2)),
        ("split", single(&series(-48.0, 2.0, 49), 3)),
        ("uneven", single(&uneven, 4)),
        ("dead channels", vec![Gather::new(DT, &forward, dead).unwrap()]),
        ("stacked", (0..4).map(noisy).collect()),
    ]
}

#[test]
fn every_layout_and_transform_gives_the_fundamental() {
    for (name, shots) in layouts() {
        for transform in [Transform::PhaseShift, Transform::Fk] {
            let mut options = MaswOptions::default();
            options.transform = transform;
            let image = masw(&shots, &options).unwrap();

            let what = format!("{name}, {transform:?}");
            assert_on_curve(&what, &image.picks, 0, NOISY);
            assert_spans(&what, &image.picks, 11.0, 35.0);

            let (shortest, longest) = image.wavelengths;
            for pick in &image.picks {
                assert!((shortest..=longest).contains(&(pick.velocity / pick.frequency)), "{what}");
                assert!(pick.deviation.unwrap() >= LEAST_DEVIATION * pick.velocity, "{what}");
            }

            let names_channels = image.warnings.iter().any(|warning| warning.contains("6, 7"));
            assert_eq!(names_channels, name == "dead channels");
        }
    }
}

#[test]
fn a_higher_mode_is_picked_on_a_long_spread() {
    let buried = Scene::builder()
        .layers(&soil())
        .ricker(25.0)
        .set("source.depth", "5")
        .spread(10.0, 200.0, 128)
        .time(DT, 1000)
        .build()
        .unwrap();
    let mut options = MaswOptions::default();
    options.modes = 2;
    let picks = masw(&[buried.render().unwrap()], &options).unwrap().picks;
    for mode in 0..options.modes {
        assert_on_curve(&format!("mode {mode}"), &picks, mode, LONG_SPREAD);
    }
}

#[test]
fn a_pair_of_receivers_gives_a_lone_mode() {
    let pair = Scene::builder()
        .layers(&soil())
        .set("medium.modes", "1")
        .ricker(20.0)
        .distances(&[10.0, 20.0])
        .time(DT, SAMPLES)
        .build()
        .unwrap();
    let mut options = MaswOptions::default();
    options.transform = Transform::Sasw;
    let picks = masw(&[pair.render().unwrap()], &options).unwrap().picks;
    assert_on_curve("the pair", &picks, 0, PAIR);
    assert_spans("the pair", &picks, 12.0, 45.0);
}

#[test]
fn the_three_back_ends_make_one_image() {
    let frequencies = series(0.0, 1.7, 70);
    let velocities = series(40.0, 3.0, 201);
    for offsets in [series(10.0, 2.0, 24), vec![3.0, 4.5, 9.0, 11.0, 20.0, 33.3, 71.0]] {
        let shots = [shot(&soil(), &offsets, 0.05, 1)];
        let coherence_on = |backend: Backend| {
            let mut options = MaswOptions::default();
            options.backend = backend;
            options.frequencies = Some(frequencies.clone());
            options.velocities = Some(velocities.clone());
            let image = masw(&shots, &options).unwrap();
            assert_eq!(image.backend, backend, "another back end stood in");
            assert_eq!(image.coherence.len(), frequencies.len() * velocities.len());
            image.coherence
        };

        let reference = coherence_on(Backend::Reference);
        assert_within("the ridge's height", peak(&reference), 0.95..=1.0);
        for backend in [Backend::Cpu, Backend::Gpu] {
            let error = peak(&difference(&coherence_on(backend), &reference));
            assert_at_most(&format!("{} traces on {backend:?}", offsets.len()), error, IMAGE_ERROR);
        }
    }
}

#[test]
fn noise_gets_no_picks() {
    let desk = Desk::new();
    let mut random = seeded(5);
    for case in 0..40 {
        let traces = [12, 24, 48, 96][case % 4];
        let samples = [300, 1000, 2000][case % 3];
        let cells = (0..traces * samples).map(|_| normal(&mut random) as f32).collect();
        let noise = Gather::new(0.001, &series(5.0, 2.0, traces), cells).unwrap();
        noise.save(desk.path("noise.npy")).unwrap();
        assert!(masw(&[noise], &MaswOptions::default()).unwrap().picks.is_empty(), "case {case}");
    }
    assert_mentions(&desk.run("masw noise.npy").err, &["no ridge stands above the noise"]);
}

#[test]
fn an_image_needs_six_traces_and_their_offsets() {
    let desk = Desk::new();
    desk.run("render hammer --set receivers.distances.count=6 -o six.su");
    desk.run("masw six.su");
    desk.run("render hammer --set receivers.distances.count=5 -o five.su");
    desk.refuses("masw five.su", &["too few traces"]);

    desk.write("bare.txt", "1 3 2 5 4 7 6 9\n9 3 1 5 4 2 6 8\n".repeat(20));
    desk.refuses("masw bare.txt --dt 0.001", &["--offsets"]);
}
