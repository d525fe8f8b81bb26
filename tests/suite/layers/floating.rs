//! The modes of solids on fluids, against closed forms and the complete wavefield.

use super::models::SOLVERS;
use crate::support::*;
use std::f64::consts::TAU;
use wavetrain::{Layer, ModeSearch, Model, Solver, Units, WaveType};

const ICE: [f64; 4] = [0.2, 3600.0, 1800.0, 917.0];
const WATER: [f64; 4] = [30.0, 1450.0, 0.0, 1000.0];
const ROCK: [f64; 4] = [0.0, 6000.0, 3400.0, 2700.0];
/// m/s².
const GRAVITY: f64 = 9.81;

/// The frequency of a thin plate's bending wave on shallow or deep water (Ewing & Crary, 1934), Hz:
/// ω² (ρh + ρw coth(kH)/k) = D k⁴ + ρw g.
fn plate_frequency(k: f64, gravity: f64) -> f64 {
    let [thickness, vp, vs, density] = ICE;
    let [depth, _, _, water_density] = WATER;
    let stiffness = density * vs * vs * (1.0 - (vs / vp).powi(2)) * thickness.powi(3) / 3.0;
    let mass = density * thickness + water_density / (k * (k * depth).tanh());
    ((stiffness * k.powi(4) + water_density * gravity) / mass).sqrt() / TAU
}

#[test]
fn thin_ice_obeys_the_plate_equation() {
    /// Documented, for kh from 0.02 to 0.06. Shear, which the equation lacks, takes (kh)²/7.
    const PLATE_ERROR: f64 = 5e-4;
    let lake = model(&[ICE, WATER, ROCK]);

    for (k, solver) in [0.1, 0.15, 0.3].into_iter().flat_map(|k| SOLVERS.map(|it| (k, it))) {
        let frequency = plate_frequency(k, 0.0);
        let bending = lake.modes(&[frequency], ModeSearch::default().by(solver)).unwrap()[0];
        assert_close(bending.phase_velocity, TAU * frequency / k, PLATE_ERROR);

        let [below, above] = [0.999, 1.001].map(|factor| plate_frequency(factor * k, 0.0));
        assert_close(
            bending.group_velocity,
            TAU * (above - below) / (0.002 * k),
            2.0 * PLATE_ERROR,
        );
    }
}

#[test]
fn a_thin_buried_lake_carries_krauklis_wave() {
    let thickness = 0.01;
    let [_, vp, vs, density] = ROCK;
    let crack = model(&[[3000.0, vp, vs, density], [thickness, 1450.0, 0.0, 1000.0], ROCK]);
    let frequency = 1.0;
    let found = crack.phase_velocities(WaveType::Rayleigh, &[frequency], 1).unwrap()[0][0];

    // Krauklis (1962): c³ = ωhμ (1 − vs²/vp²)/ρw, while c is far below the speed of sound.
    let cube = TAU * frequency * thickness * density * (vs * vs) * (1.0 - (vs / vp).powi(2)) / 1e3;
    assert_close(found, cube.cbrt(), 0.003);
}

#[test]
fn each_solid_has_love_waves_of_its_own() {
    let [lid, soil, bedrock] =
        [[20.0, 3600.0, 1800.0, 917.0], [8.0, 700.0, 250.0, 1900.0], [0.0, 1900.0, 900.0, 2100.0]];
    let lake = model(&[lid, WATER, soil, bedrock]);
    let frequency = 100.0;

    // The lid is a free plate, whose mode n has n half waves across it.
    let of_lid = [0.0, 1.0, 2.0]
        .map(|n: f64| (1800f64.powi(-2) - (n / (2.0 * frequency * lid[0])).powi(2)).sqrt().recip());
    let ground = model(&[soil, bedrock]);
    let mut expected = ground.phase_velocities(WaveType::Love, &[frequency], 99).unwrap().remove(0);
    expected.extend(of_lid);

    let quick = lake.phase_velocities(WaveType::Love, &[frequency], 99).unwrap().remove(0);
    assert_at_most("the quick way", worst_error(&quick, &expected), 1e-8);
    for solver in SOLVERS {
        let modes = lake.modes(&[frequency], ModeSearch::new(WaveType::Love).by(solver)).unwrap();
        for (number, (mode, truth)) in paired(modes, &expected).into_iter().enumerate() {
            assert_eq!(mode.number, number);
            assert_close(mode.phase_velocity, *truth, 1e-7);

            let shape = lake.shape(&mode, solver).unwrap();
            let is_moved =
                [0.0, 30.0, 50.0].map(|depth| shape.motion(depth).horizontal.abs() > 0.5);
            assert_eq!(is_moved, [*truth > 900.0, false, *truth < 900.0], "{mode:?}");
        }
    }
}

#[test]
fn the_modes_of_ice_sum_to_its_complete_wavefield() {
    /// Documented. The rest is the near field, and the P and S waves of the bed.
    const OMITTED: Tolerance = Tolerance::both(0.01);
    let ice =
        scene("ice", &[("receivers.distances", "[60, 120]"), ("medium.reference_frequency", "40")]);
    let whole = by(&ice, "complete");
    for (sum, whole) in paired(by(&ice, "exact").traces(), whole.traces()) {
        OMITTED.check(&format!("at {:?} m", sum.offset), sum.samples, whole.samples);
    }
}

#[test]
fn a_warning_comes_where_gravity_would_add_a_hundredth() {
    let desk = Desk::new();
    model(&[ICE, WATER, ROCK]).write(&[desk.path("ice.csv")], Units::Metres).unwrap();
    let warnings = |k: f64| {
        let frequency = plate_frequency(k, 0.0);
        desk.json(&format!("dispersion ice.csv --frequencies {frequency}"))["warnings"].to_string()
    };

    let excess = |k: f64| plate_frequency(k, GRAVITY) / plate_frequency(k, 0.0) - 1.01;
    let threshold = zeros(excess, 0.1, 2.0, 1)[0];
    assert_mentions(&warnings(0.97 * threshold), &["gravity"]);
    assert_eq!(warnings(1.03 * threshold), "[]");
    assert_eq!(desk.json("dispersion ice.csv")["warnings"].to_string(), "[]");

    // Over an ocean, the water's own resonance is below the frequencies that can be solved.
    let ocean = model(&[ICE, [4000.0, 1500.0, 0.0, 1020.0], ROCK]);
    ocean.write(&[desk.path("ocean.csv")], Units::Metres).unwrap();
    assert_eq!(desk.json("dispersion ocean.csv")["warnings"].to_string(), "[]");

    let slow = "--set source.frequency=0.5 --set time.dt=0.05 --set time.samples=100";
    let ran = desk.run(&format!("render ice {slow} --set receivers.distances=[50] -o a.npy"));
    assert_mentions(&ran.err, &["gravity"]);
}

#[test]
fn waves_too_long_to_solve_are_refused() {
    let lake = model(&[ICE, WATER, ROCK]);
    let error = lake.modes(&[1e-3], ModeSearch::default().by(Solver::Exact)).unwrap_err();
    assert_mentions(&error.to_string(), &["too long", "raise the frequencies"]);

    let step = [("source.wavelet", "step"), ("source.frequency", ""), ("source.duration", "0.1")];
    let sinking =
        scene("ice", &step).with(&[("receivers.quantity", "displacement"), ("method", "exact")]);
    assert_mentions(&sinking.unwrap().render().unwrap_err().to_string(), &["without end"]);
}

#[test]
fn a_layer_of_fluid_may_be_cut_in_two() {
    let [depth, vp, _, density] = WATER;
    let part = |share: f64| Layer::new(share * depth, vp, 0.0, density);
    let whole = model(&[ICE, WATER, ROCK]);
    let [ice, _, rock] = *whole.layers() else { unreachable!() };
    let cut = Model::new([ice, part(0.3), part(0.7), rock]).unwrap();

    let [found, truth] =
        [cut, whole].map(|it| it.modes(&[3.0, 150.0], ModeSearch::default()).unwrap());
    for (found, truth) in paired(found, truth) {
        assert_close(found.phase_velocity, truth.phase_velocity, 1e-8);
    }
}
