//! Profiles from curves.

use super::shots::shot;
use crate::support::*;
use rand::RngExt;
use rayon::ThreadPoolBuilder;
use wavetrain::{
    CurvePoint, InversionOptions, Layer, MaswOptions, ModeSearch, Model, VelocityKind, WaveType,
    invert, masw,
};

/// Documented: the soils of the round trip, and the relative error of their average vs, as RMS
/// and in the worst.
const SOILS: u64 = 20;
const ROUND_TRIP: Tolerance = Tolerance { l2: 0.02, worst: 0.04 };

/// Four layers of soil; in every third model the second is the slowest.
fn random_soil(seed: u64) -> Model {
    let mut random = seeded(seed);
    let mut vs = random.random_range(130.0..230.0);
    let mut layers = Vec::new();
    for row in 0..4 {
        vs *= match row {
            0 => 1.0,
            1 if seed.is_multiple_of(3) => random.random_range(0.75..0.88),
            _ => random.random_range(1.15..1.5),
        };
        let thickness = random.random_range(1.5..3.0) * 1.7f64.powi(row);
        let vp = vs * random.random_range(1.7..2.6);
        layers.push(Layer::new(thickness, vp, vs, random.random_range(1750.0..2000.0)));
    }
    Model::new(layers).unwrap()
}

/// Renders, adds noise, picks and inverts. Gives the relative error of the average vs down to the
/// resolved depth.
fn round_trip(seed: u64) -> f64 {
    let truth = random_soil(seed);
    let record = shot(&truth, &series(8.0, 1.5, 48), 0.03, seed);
    let picks = masw(&[record], &MaswOptions::default()).unwrap().picks;
    let found = invert(&picks, &InversionOptions::default()).unwrap();

    let depth = found.resolved_depth;
    assert_eq!(depth, 0.5 * greatest(picks.iter().map(|pick| pick.velocity / pick.frequency)));
    assert_eq!(found.is_vs30_extrapolated(), depth < 30.0);
    found.model.average_vs(depth) / truth.average_vs(depth) - 1.0
}

#[test]
fn a_round_trip_recovers_the_average_vs_of_every_random_soil() {
    let errors: Vec<f64> = (0..SOILS).map(round_trip).collect();
    println!("the errors: {errors:.3?}");
    assert_at_most("their RMS", rms(&errors), ROUND_TRIP.l2);
    assert_at_most("the worst soil", peak(&errors), ROUND_TRIP.worst);
}

/// Phase velocities of two modes of each wave, and the group velocities of the fundamentals.
fn joint_curve(model: &Model) -> Vec<CurvePoint> {
    let mut curve = Vec::new();
    for wave in [WaveType::Rayleigh, WaveType::Love] {
        for mode in model.modes(&series(4.0, 3.0, 12), ModeSearch::new(wave).first(2)).unwrap() {
            let mut point = CurvePoint::new(mode.frequency, mode.phase_velocity);
            point.wave = mode.wave;
            point.mode = mode.number;
            curve.push(point);
            if mode.number == 0 {
                point.velocity = mode.group_velocity;
                point.kind = VelocityKind::Group;
                curve.push(point);
            }
        }
    }
    curve
}

#[test]
fn waves_modes_and_group_velocities_invert_together_under_water_on_any_threads() {
    /// Relative errors. The curve is exact, so the model must all but come back.
    const MISFIT: f64 = 3e-3;
    const VS_ERROR: f64 = 0.01;
    const THICKNESS_ERROR: f64 = 0.02;

    let truth = model(&[
        [12.0, 1500.0, 0.0, 1020.0],
        [4.0, 1600.0, 150.0, 1795.0],
        [9.0, 1700.0, 260.0, 1828.0],
        [0.0, 1900.0, 450.0, 1885.0],
    ]);
    let curve = joint_curve(&truth);
    let mut options = InversionOptions::default();
    options.layers = 3;
    options.water_depth = 12.0;
    options.seed = 7;
    let on_threads = |threads: usize| {
        let pool = ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| invert(&curve, &options).unwrap())
    };

    let found = on_threads(1);
    assert_at_most("the misfit", found.misfit, MISFIT);
    for (found, truth) in paired(found.model.layers(), truth.layers()) {
        assert_close(found.vs, truth.vs, VS_ERROR);
        assert_close(found.thickness, truth.thickness, THICKNESS_ERROR);
    }
    let (low, high) = found.vs30_range;
    assert_within("the true Vs30", truth.average_vs(30.0), low..=high);

    let again = on_threads(3);
    assert_eq!(again.model, found.model);
    assert!(!found.ensemble.is_empty() && again.ensemble == found.ensemble);
}

#[test]
fn a_curve_needs_five_points() {
    let desk = Desk::new();
    let four = "frequency_hz,phase_velocity_m_s\n5,300\n10,280\n20,230\n30,200\n";
    desk.write("four.csv", four);
    desk.refuses("invert four.csv", &["4 points is too few"]);
    desk.write("five.csv", format!("{four}40,190\n"));
    desk.run("invert five.csv --layers 2");
}
