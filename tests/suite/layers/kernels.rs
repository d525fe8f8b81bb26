//! Group velocities and sensitivity kernels against differences of roots.

use super::models::{SOLVERS, WAVES, random_model, random_model_with_buried_fluid};
use crate::support::*;
use wavetrain::{Layer, Mode, ModeSearch, Model, Sensitivity, Solver, WaveType};

const MODES: usize = 4;
/// The relative step of the central differences.
const STEP: f64 = 1e-6;
/// The error allowed in x ∂c/∂x, as a fraction of c plus that derivative. An error of 1e-10 in a
/// root, over the step, makes half of it.
const DERIVATIVE_ERROR: f64 = 2e-4;

#[derive(Clone, Copy, Debug)]
enum Property {
    Thickness,
    Vp,
    Vs,
    Density,
}

impl Property {
    const ALL: [Self; 4] = [Self::Thickness, Self::Vp, Self::Vs, Self::Density];

    /// The model with this property of one layer multiplied by a factor.
    fn scaled(self, model: &Model, row: usize, factor: f64) -> Model {
        let mut layers = model.layers().to_vec();
        match self {
            Self::Thickness => layers[row].thickness *= factor,
            Self::Vp => layers[row].vp *= factor,
            Self::Vs => layers[row].vs *= factor,
            Self::Density => layers[row].density *= factor,
        }
        let flat = Model::new(layers).unwrap();
        let shaped = model.radius().into_iter().try_fold(flat, Model::on_planet).unwrap();
        let references = model.reference_frequency().into_iter();
        references.fold(shaped, |model, hertz| model.with_reference_frequency(hertz).unwrap())
    }

    /// x ∂c/∂x, for this property x.
    fn derivative(self, layer: &Layer, kernel: &Sensitivity) -> f64 {
        match self {
            Self::Thickness => kernel.thickness * layer.thickness,
            Self::Vp => kernel.vp * layer.vp,
            Self::Vs => kernel.vs * layer.vs,
            Self::Density => kernel.density * layer.density,
        }
    }
}

/// Holds each mode's x ∂c/∂x to the difference of `roots`, which takes a factor on x.
fn assert_derivatives(what: &str, modes: &[Mode], found: &[f64], roots: impl Fn(f64) -> Vec<f64>) {
    let changes = difference(&roots(1.0 + STEP), &roots(1.0 - STEP));
    for ((mode, found), change) in paired(paired(modes, found), changes) {
        let expected = change / (2.0 * STEP);
        let allowed = DERIVATIVE_ERROR * (mode.phase_velocity + expected.abs());
        assert!((found - expected).abs() < allowed, "{what}, {mode:?}: {found} but {expected}");
    }
}

/// Checks every derivative of the first modes, and gives their number.
fn check_modes(model: &Model, frequency: f64, wave: WaveType, solver: Solver) -> usize {
    let roots = |model: &Model, frequency: f64| {
        model.phase_velocities(wave, &[frequency], MODES).unwrap().remove(0)
    };
    let modes = model.modes(&[frequency], ModeSearch::new(wave).first(MODES).by(solver)).unwrap();
    assert_eq!(modes.len(), roots(model, frequency).len(), "{solver:?} in {model:?}");
    if modes.is_empty() {
        return 0;
    }

    // f ∂c/∂f = c (1 − c/U).
    let slope =
        |mode: &Mode| mode.phase_velocity * (1.0 - mode.phase_velocity / mode.group_velocity);
    let slopes: Vec<f64> = modes.iter().map(slope).collect();
    let what = format!("frequency, by {solver:?}");
    assert_derivatives(&what, &modes, &slopes, |factor| roots(model, frequency * factor));

    let kernels: Vec<_> =
        modes.iter().map(|mode| model.shape(mode, solver).unwrap().kernels()).collect();
    for (row, layer) in model.layers().iter().enumerate() {
        for property in Property::ALL {
            let found: Vec<f64> =
                kernels.iter().map(|kernel| property.derivative(layer, &kernel[row])).collect();
            let changed = |factor: f64| roots(&property.scaled(model, row, factor), frequency);
            let what = format!("{property:?} of row {row}, by {solver:?}");
            assert_derivatives(&what, &modes, &found, changed);
        }
    }
    modes.len()
}

#[test]
fn group_velocities_and_kernels_match_differences_of_roots() {
    let earth = model(&[
        [30e3, 6200.0, 3600.0, 2800.0],
        [190e3, 8000.0, 4400.0, 3300.0],
        [0.0, 9000.0, 5000.0, 3600.0],
    ]);
    let mut cases: Vec<_> = (100..130).map(random_model).collect();
    cases.push((earth.clone().on_sphere().unwrap(), vec![0.03]));
    cases.push((earth.on_planet(700e3).unwrap(), vec![0.012]));
    cases.extend((130..136).map(random_model_with_buried_fluid));
    for (model, frequencies) in (136..142).map(random_model) {
        let causal = model.with_reference_frequency(0.1 * frequencies[0]).unwrap();
        cases.push((causal, frequencies));
    }

    for wave in WAVES {
        for solver in SOLVERS {
            let mut checked = 0;
            for (model, frequencies) in &cases {
                checked += check_modes(model, frequencies[0], wave, solver);
            }
            assert!(checked >= cases.len(), "only {checked} {wave} modes by {solver:?}");
        }
    }
}
