//! MASW and inversion, on records whose answers are known.

use crate::support::*;
use rand::Rng;
use wavetrain::{
    CurvePoint, Gather, InversionOptions, Layer, MaswOptions, ModeSearch, Model, Scene, Transform,
    WaveType, invert, masw,
};

fn soil() -> Model {
    model(&[[3.0, 340.0, 170.0, 1800.0], [7.0, 520.0, 260.0, 1830.0], [0.0, 800.0, 400.0, 1870.0]])
}

/// A hammer shot with noise at this fraction of each trace's peak.
fn shot(model: &Model, offsets: &[f64], noise: f64, seed: u64) -> Gather {
    let lossy = Model::new(model.layers().iter().map(|layer| layer.with_q(60.0, 40.0))).unwrap();
    let clean = Scene::builder()
        .layers(&lossy)
        .ricker(20.0)
        .distances(offsets)
        .time(0.002, 900)
        .build()
        .unwrap()
        .render()
        .unwrap();
    let mut random = seeded(seed);
    let noisy = |trace: wavetrain::Trace<'_>| {
        let size = noise * peak(trace.samples);
        trace
            .samples
            .iter()
            .map(|value| value + (size * normal(&mut random)) as f32)
            .collect::<Vec<f32>>()
    };
    Gather::new(0.002, offsets, clean.traces().flat_map(noisy).collect()).unwrap()
}

fn spread(first: f64, step: f64, count: u32) -> Vec<f64> {
    (0..count).map(|index| first + step * f64::from(index)).collect()
}

/// Of one mode's picks: the relative RMS error from 10 Hz up, the greatest error in stated deviations, and the band.
fn errors(picks: &[CurvePoint], mode: usize) -> (f64, f64, (f64, f64)) {
    let picks: Vec<_> = picks.iter().filter(|pick| pick.mode == mode).collect();
    let truth = soil()
        .phase_velocities(
            WaveType::Rayleigh,
            &picks.iter().map(|pick| pick.frequency).collect::<Vec<_>>(),
            mode + 1,
        )
        .unwrap();
    let errors: Vec<f64> =
        picks.iter().zip(truth).map(|(pick, truth)| pick.velocity / truth[mode] - 1.0).collect();
    let sharp = &errors[picks.partition_point(|pick| pick.frequency < 10.0)..];
    (
        (dot(sharp, sharp) / sharp.len() as f64).sqrt(),
        errors
            .iter()
            .zip(&picks)
            .map(|(error, pick)| error.abs() * pick.velocity / pick.deviation.unwrap())
            .fold(0.0, f64::max),
        (picks[0].frequency, picks[picks.len() - 1].frequency),
    )
}

#[test]
fn every_layout_and_transform_gives_the_fundamental() {
    let uneven: Vec<f64> = (0..30)
        .map(|index| 8.0 + 1.2 * f64::from(index) + 0.03 * f64::from(index * index))
        .collect();
    let mut dead = shot(&soil(), &spread(10.0, 2.0, 24), 0.02, 1).samples().to_vec();
    dead[5 * 900..7 * 900].fill(0.0);
    let layouts = [
        ("forward", vec![shot(&soil(), &spread(10.0, 2.0, 24), 0.02, 1)]),
        ("reverse", vec![shot(&soil(), &spread(-56.0, 2.0, 24), 0.02, 2)]),
        ("split", vec![shot(&soil(), &spread(-48.0, 2.0, 49), 0.02, 3)]),
        ("uneven", vec![shot(&soil(), &uneven, 0.02, 4)]),
        ("dead channels", vec![Gather::new(0.002, &spread(10.0, 2.0, 24), dead).unwrap()]),
        (
            "stacked",
            (0..4)
                .map(|index| {
                    shot(
                        &soil(),
                        &spread(6.0 + 3.0 * f64::from(index), 2.0, 24),
                        0.15,
                        index as u64,
                    )
                })
                .collect(),
        ),
    ];
    for (name, shots) in layouts {
        for transform in [Transform::PhaseShift, Transform::Fk] {
            let mut options = MaswOptions::default();
            options.transform = transform;
            let image = masw(&shots, &options).unwrap();
            let (rms, worst, (low, high)) = errors(&image.picks, 0);
            // Near 11 Hz the first higher mode comes closer than the spread can resolve, and pulls the ridge.
            assert!(
                rms < 0.02 && worst < 4.0 && low < 11.0 && high > 35.0,
                "{name}, {transform:?}: {rms} RMS, {worst} at worst, {low} to {high} Hz"
            );
            assert!(image.picks.iter().all(|pick| {
                (image.wavelengths.0..=image.wavelengths.1)
                    .contains(&(pick.velocity / pick.frequency))
            }));
            assert_eq!(
                name == "dead channels",
                image.warnings.iter().any(|warning| warning.contains("6, 7"))
            );
        }
    }
}

#[test]
fn a_higher_mode_and_a_pair_of_receivers_are_picked() {
    let mut options = MaswOptions::default();
    options.modes = 2;
    let buried = Scene::builder()
        .layers(&soil())
        .ricker(25.0)
        .set("source.depth", "5")
        .spread(10.0, 200.0, 128)
        .time(0.002, 1000)
        .build()
        .unwrap();
    let picks = masw(&[buried.render().unwrap()], &options).unwrap().picks;
    assert!(
        errors(&picks, 0).0 < 0.01 && errors(&picks, 1).0 < 0.02,
        "{:?} {:?}",
        errors(&picks, 0),
        errors(&picks, 1)
    );

    options.transform = Transform::Sasw;
    let pair = Scene::builder()
        .layers(&soil())
        .set("medium.modes", "1")
        .ricker(20.0)
        .distances(&[10.0, 20.0])
        .time(0.002, 900)
        .build()
        .unwrap();
    let (_, worst, (low, high)) =
        errors(&masw(&[pair.render().unwrap()], &options).unwrap().picks, 0);
    assert!(worst < 0.5 && low < 12.0 && high > 45.0, "{worst}, {low} to {high} Hz");
}

#[test]
fn the_three_back_ends_make_one_image() {
    for offsets in [spread(10.0, 2.0, 24), vec![3.0, 4.5, 9.0, 11.0, 20.0, 33.3, 71.0]] {
        let shots = [shot(&soil(), &offsets, 0.05, 1)];
        let [cpu, gpu, reference] = BACKENDS.map(|backend| {
            let mut options = MaswOptions::default();
            (options.backend, options.frequencies, options.velocities) =
                (backend, Some(spread(0.0, 1.7, 70)), Some(spread(40.0, 3.0, 201)));
            masw(&shots, &options).unwrap().coherence
        });
        assert!(
            peak(&difference(&cpu, &reference)) < 1e-4
                && peak(&difference(&gpu, &reference)) < 1e-4
                && peak(&reference) > 0.95
        );
    }
}

#[test]
fn noise_too_few_traces_and_two_points_get_no_confident_answer() {
    let (desk, mut random) = (Desk::new(), seeded(5));
    for case in 0..40 {
        let (traces, samples) = ([12, 24, 48, 96][case % 4], [300, 1000, 2000][case % 3]);
        let noise = Gather::new(
            0.001,
            &spread(5.0, 2.0, traces),
            (0..traces * samples).map(|_| normal(&mut random) as f32).collect(),
        )
        .unwrap();
        noise.save(desk.path("noise.npy")).unwrap();
        assert!(masw(&[noise], &MaswOptions::default()).unwrap().picks.is_empty(), "case {case}");
    }
    assert!(desk.run("masw noise.npy").err.contains("no ridge stands above the noise"));
    desk.run("render hammer --set receivers.distances.count=4 -o four.su");
    desk.refuses("masw four.su", &["too few traces"]);
    desk.write("bare.txt", "1 3 2 5 4 7 6 9\n9 3 1 5 4 2 6 8\n".repeat(20));
    desk.refuses("masw bare.txt --dt 0.001", &["--offsets"]);
    desk.write("two.csv", "frequency_hz,phase_velocity_m_s\n10,300\n20,200\n");
    desk.refuses("invert two.csv", &["2 points is too few"]);
}

/// Four layers of soil; in every third model the second is the slowest.
fn random_soil(seed: u64) -> Model {
    let mut random = seeded(seed);
    let mut vs = random.random_range(130.0..230.0);
    let layer = |index: i32| {
        vs *= match index {
            0 => 1.0,
            1 if seed.is_multiple_of(3) => random.random_range(0.75..0.88),
            _ => random.random_range(1.15..1.5),
        };
        Layer::new(
            random.random_range(1.5..3.0) * 1.7f64.powi(index),
            vs * random.random_range(1.7..2.6),
            vs,
            random.random_range(1750.0..2000.0),
        )
    };
    Model::new((0..4).map(layer)).unwrap()
}

#[test]
fn a_round_trip_recovers_the_average_vs_of_random_soils() {
    let error = |seed: u64| {
        let truth = random_soil(seed);
        let picks =
            masw(&[shot(&truth, &spread(8.0, 1.5, 48), 0.03, seed)], &MaswOptions::default())
                .unwrap()
                .picks;
        let found = invert(&picks, &InversionOptions::default()).unwrap();
        found.model.average_vs(found.resolved_depth) / truth.average_vs(found.resolved_depth) - 1.0
    };
    let errors: Vec<f64> = (0..20).map(error).collect();
    println!("round trip: {errors:.3?}");
    assert!(errors.iter().filter(|error| error.abs() < 0.05).count() >= 18);
}

#[test]
fn waves_modes_and_group_velocities_invert_together_under_water_on_any_threads() {
    let truth = model(&[
        [12.0, 1500.0, 0.0, 1020.0],
        [4.0, 1600.0, 150.0, 1795.0],
        [9.0, 1700.0, 260.0, 1828.0],
        [0.0, 1900.0, 450.0, 1885.0],
    ]);
    let mut curve = Vec::new();
    for mode in [WaveType::Rayleigh, WaveType::Love].into_iter().flat_map(|wave| {
        truth.modes(&spread(4.0, 3.0, 12), ModeSearch::new(wave).first(2)).unwrap()
    }) {
        let mut point = CurvePoint::new(mode.frequency, mode.phase_velocity);
        (point.wave, point.mode) = (mode.wave, mode.number);
        curve.push(point);
        (point.velocity, point.kind) = (mode.group_velocity, wavetrain::VelocityKind::Group);
        curve.extend((mode.number == 0).then_some(point));
    }
    let mut options = InversionOptions::default();
    (options.layers, options.water_depth, options.seed) = (3, 12.0, 7);
    let [one, three] = [1, 3].map(|threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| invert(&curve, &options).unwrap())
    });
    assert!(
        one.model == three.model && one.ensemble == three.ensemble && one.misfit < 3e-3,
        "{}",
        one.misfit
    );
    for (found, truth) in one.model.layers().iter().zip(truth.layers()) {
        assert_close(found.vs, truth.vs, 0.01);
        assert_close(found.thickness, truth.thickness, 0.02);
    }
    assert!(one.vs30_range.0 < truth.average_vs(30.0) && truth.average_vs(30.0) < one.vs30_range.1);
}
