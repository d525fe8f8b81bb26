//! The two solvers, which share no formula, against each other.

use super::models::{SOLVERS, WAVES, half_space_vs, random_model, random_model_with_buried_fluid};
use crate::support::*;
use rayon::prelude::*;
use wavetrain::{Mode, ModeSearch, Model};

/// Documented: the models compared, their modes, and the greatest difference in phase velocity.
const DOCUMENTED_MODELS: u64 = 1000;
const DOCUMENTED_MODES: usize = 13_009;
const PHASE_ERROR: f64 = 3.5e-8;
/// Documented: the greatest difference in Q, and in group velocity over phase velocity.
const DERIVED_ERROR: f64 = 1e-7;
/// Documented: the same with buried fluids, whose bending waves cost both solvers digits.
const BURIED_MODES: usize = 22_752;
const BURIED_ERRORS: [f64; 2] = [1.4e-7, 1e-7];
/// Ritz is slow, so only the first models are compared unless WAVETRAIN_MODELS asks for more.
const DEFAULT_MODELS: u64 = 60;
/// A shorter run must still compare this many modes for each model.
const LEAST_MODES_EACH: u64 = 5;
/// A mode within this fraction of the half-space's vs may be trapped by one solver only.
const CUT_OFF_MARGIN: f64 = 1e-9;

/// Each mode of a random model, by the exact solver and by Ritz.
fn by_both_solvers(seed: u64, (model, frequencies): (Model, Vec<f64>)) -> Vec<(Mode, Mode)> {
    let is_at_cut_off =
        |mode: &Mode| (mode.phase_velocity / half_space_vs(&model) - 1.0).abs() < CUT_OFF_MARGIN;
    let mut pairs = Vec::new();
    for wave in WAVES {
        let [exact, ritz] = SOLVERS.map(|solver| {
            let mut modes = model.modes(&frequencies, ModeSearch::new(wave).by(solver)).unwrap();
            assert!(modes.iter().all(|mode| mode.phase_velocity.is_finite()), "seed {seed}");
            modes.retain(|mode| !is_at_cut_off(mode));
            modes
        });
        assert_eq!(exact.len(), ritz.len(), "seed {seed}, {wave}");
        pairs.extend(exact.into_iter().zip(ritz));
    }
    pairs
}

/// The limits are those of the phase velocity, and of what derives from a mode's shape.
fn assert_agreement(make: fn(u64) -> (Model, Vec<f64>), limits: [f64; 2], documented_modes: usize) {
    let [phase_limit, derived_limit] = limits;
    let models =
        std::env::var("WAVETRAIN_MODELS").map_or(DEFAULT_MODELS, |count| count.parse().unwrap());
    let of_seed = |seed| by_both_solvers(seed, make(seed));
    let pairs: Vec<(Mode, Mode)> = (0..models).into_par_iter().flat_map(of_seed).collect();

    let worst = |error: fn(&Mode, &Mode) -> f64| {
        greatest(pairs.iter().map(|(exact, ritz)| error(exact, ritz).abs()))
    };
    let phase = worst(|a, b| a.phase_velocity / b.phase_velocity - 1.0);
    let group = worst(|a, b| (a.group_velocity - b.group_velocity) / a.phase_velocity);
    assert_at_most("phase velocity", phase, phase_limit);
    assert_at_most("group velocity", group, derived_limit);
    // A low Qs with a low vp/vs is unphysical: a mode would gain energy, and gets an infinite Q.
    let q = worst(|a, b| if a.q == b.q { 0.0 } else { a.q / b.q - 1.0 });
    assert_at_most("Q", q, derived_limit);

    assert!(pairs.len() as u64 > LEAST_MODES_EACH * models);
    if models == DOCUMENTED_MODELS {
        assert_eq!(pairs.len(), documented_modes);
    }
}

#[test]
fn the_two_solvers_agree_on_random_models() {
    assert_agreement(random_model, [PHASE_ERROR, DERIVED_ERROR], DOCUMENTED_MODES);
}

#[test]
fn the_two_solvers_agree_with_buried_fluids() {
    assert_agreement(random_model_with_buried_fluid, BURIED_ERRORS, BURIED_MODES);
}
