use super::*;
use crate::base::numeric::linspace;
use std::f64::consts::TAU;

const SURVEYS: [Survey; 3] = [Survey::Vertical, Survey::Radial, Survey::Transverse];

#[test]
fn a_slow_force_gives_the_fields_of_boussinesq_and_cerruti() {
    let ground = Layer::new(0.0, 400.0, 200.0, 2000.0);
    let poisson = 1.0 / 3.0;
    for (survey, factor) in SURVEYS.into_iter().zip([1.0 - poisson, 0.5 - poisson, 1.0 - poisson]) {
        // A half-space has no backward waves, so the path for any frequency will do.
        let contour = Contour::new(survey, vec![1.0, 7.0, 40.0], Complex64::new(60.0, -3.0), 200.0);
        let found = field(&contour, &[ground], Complex64::new(1e-3, -1e-3), 1.0);
        for (value, x) in found.iter().zip(&contour.distances) {
            let expected = factor / (TAU * ground.rigidity() * x);
            assert!((value.norm() / expected - 1.0).abs() < 5e-3, "{survey:?} at {x} m: {value}");
        }
    }
}

#[test]
fn the_derivatives_are_those_of_differences() {
    const STEP: f64 = 2e-3;
    let layers = [
        Layer::new(3.0, 1500.0, 0.0, 1020.0),
        Layer::new(2.0, 500.0, 260.0, 1900.0).with_q(50.0, 25.0),
        Layer::new(6.0, 1500.0, 170.0, 1750.0).with_q(40.0, 15.0),
        Layer::new(0.0, 2000.0, 900.0, 2200.0).with_q(120.0, 60.0),
    ];
    for (survey, frequency) in SURVEYS.into_iter().flat_map(|own| [(own, 9.0), (own, 21.0)]) {
        let omega = Complex64::new(TAU * frequency, -3.0);
        let contour = Contour::new(survey, linspace(5.0, 50.0, 10).collect(), omega, 170.0);
        let own = field(&contour, &layers, omega, 150.0);
        let derivatives = phase_derivatives(&contour, &layers, omega, 150.0, &own);

        for (index, kind) in (1..layers.len()).flat_map(|at| (0..6).map(move |kind| (at, kind))) {
            let [before, after] = [1.0 - STEP, 1.0 + STEP].map(|factor| {
                let mut values = layers[index].parameters();
                values[kind] *= factor;
                let [thickness, vp, vs, density, p_loss, s_loss] = values;
                let mut moved = layers;
                moved[index] =
                    Layer::new(thickness, vp, vs, density).with_q(1. / p_loss, 1. / s_loss);
                field(&contour, &moved, omega, 150.0)
            });
            let turns = after.iter().zip(before).map(|(a, b)| (a / b).arg() / (2.0 * STEP));
            for (turn, derivative) in turns.zip(&derivatives[(6 * index + kind) * own.len()..]) {
                let found = derivative * layers[index].parameters()[kind];
                let what = format!("{survey:?}, {frequency} Hz, layer {index}, parameter {kind}");
                assert!((found - turn).abs() < 0.05 + 0.05 * turn.abs(), "{what}: {found}, {turn}");
            }
        }
    }
}
