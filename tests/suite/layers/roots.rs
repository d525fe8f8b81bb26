//! Phase velocities against a dense scan of disba's secular function.

use super::models::{SOLVERS, WAVES, half_space_vs};
use crate::support::*;
use serde_json::Value;
use wavetrain::{Layer, ModeSearch, Model, Solver, WaveType};

/// Documented: the roots and the models compared, and the greatest relative difference.
const ROOTS: usize = 3399;
const MODELS: usize = 24;
const ROOT_ERROR: f64 = 8.1e-9;
/// The file lists this many roots at each frequency, or all if there are fewer.
const LISTED_MODES: usize = 5;
/// Roots within this fraction of the half-space's vs are left out on both sides.
const CUT_OFF_MARGIN: f64 = 1e-4;
/// For this model, rounding noise in the reference lists one root three times,
const NOISY_MODEL: &str = "concrete_slab_on_soil";
/// within this fraction.
const NOISE: f64 = 2e-8;

fn cases() -> Vec<Value> {
    json(&data("roots.json")).as_array().unwrap().clone()
}

fn model_of(case: &Value) -> wavetrain::Result<Model> {
    let rows = case["layers"].as_array().unwrap().iter().map(numbers);
    Model::new(rows.map(|row| Layer::new(row[0], row[1], row[2], row[3])))
}

/// The relative error of each of a case's roots for one wave. None may be missed or added.
fn errors(case: &Value, model: &Model, wave: WaveType) -> Vec<f64> {
    let name = &case["name"];
    let ceiling = half_space_vs(model) * (1.0 - CUT_OFF_MARGIN);
    let trapped = |roots: &[f64]| Vec::from_iter(roots.iter().copied().filter(|&c| c < ceiling));
    let frequencies = numbers(&case["frequencies_hz"]);
    let swept = model.phase_velocities(wave, &frequencies, LISTED_MODES).unwrap();

    let mut errors = Vec::new();
    for (index, (frequency, swept)) in paired(frequencies, swept).into_iter().enumerate() {
        let mut expected = trapped(&numbers(&case[wave.to_string()][index]));
        if name == NOISY_MODEL {
            expected.dedup_by(|a, b| (*a / *b - 1.0).abs() < NOISE);
            let by_ritz = model.modes(&[frequency], ModeSearch::new(wave).by(Solver::Ritz));
            assert_eq!(by_ritz.unwrap().len(), swept.len(), "Ritz sides with the reference");
        }

        // Alone, a frequency has no neighbours to guess from.
        let alone = model.phase_velocities(wave, &[frequency], LISTED_MODES).unwrap().remove(0);
        assert!(swept.iter().chain(&alone).all(|root| root.is_finite()));
        let found = [trapped(&swept), trapped(&alone)];
        assert!(
            found.iter().all(|roots| roots.len() == expected.len()),
            "{name}, {wave}, {frequency} Hz: {found:?}, not {expected:?}"
        );
        for (mode, truth) in expected.iter().enumerate() {
            errors.push(greatest(found.iter().map(|roots| (roots[mode] / truth - 1.0).abs())));
        }
    }
    errors
}

#[test]
fn every_reference_root_is_found_and_no_other() {
    let mut all_errors = Vec::new();
    let mut models = 0;
    for case in cases() {
        let listed = WAVES.into_iter().filter(|wave| !case[wave.to_string()].is_null());
        let listed: Vec<WaveType> = listed.collect();
        let model = model_of(&case).unwrap();
        models += usize::from(!listed.is_empty());
        all_errors.extend(listed.iter().flat_map(|&wave| errors(&case, &model, wave)));
    }
    assert_at_most("the worst root", peak(&all_errors), ROOT_ERROR);
    assert_eq!(all_errors.len(), ROOTS);
    assert_eq!(models, MODELS);
}

#[test]
fn a_backward_branch_is_found_right_up_to_its_ends() {
    let case = cases().into_iter().find(|case| case["name"] == "soil_on_hard_rock").unwrap();
    let model = model_of(&case).unwrap();
    for solver in SOLVERS {
        let has_backward_mode = |frequency: f64| {
            let modes = model.modes(&[frequency], ModeSearch::default().by(solver)).unwrap();
            modes.iter().any(|mode| mode.group_velocity < 0.0)
        };
        let found = [6.56, 6.57, 6.9, 7.25, 7.27].map(has_backward_mode);
        assert_eq!(found, [false, true, true, true, false], "{solver:?}");
    }
}
