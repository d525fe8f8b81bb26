//! The two solvers, which share no formula, against each other.

use super::models::{SOLVERS, WAVES, half_space_vs, random_model};
use crate::support::*;
use rayon::prelude::*;
use wavetrain::{Mode, ModeSearch};

/// Documented: the models compared, their modes, and the greatest difference in phase velocity.
const DOCUMENTED_MODELS: u64 = 1000;
const DOCUMENTED_MODES: usize = 13_009;
const PHASE_ERROR: f64 = 3.5e-8;
/// Documented: the greatest difference in Q, and in group velocity over phase velocity.
const DERIVED_ERROR: f64 = 1e-7;
/// Ritz is slow, so only the first models are compared unless WAVETRAIN_MODELS asks for more.
const DEFAULT_MODELS: u64 = 60;
/// A shorter run must still compare this many modes for each model.
const LEAST_MODES_EACH: u64 = 5;
/// A mode within this fraction of the half-space's vs may be trapped by one solver only.
const CUT_OFF_MARGIN: f64 = 1e-9;

/// Each mode of a random model, by the exact solver and by Ritz.
fn by_both_solvers(seed: u64) -> Vec<(Mode, Mode)> {
    let (model, frequencies) = random_model(seed);
    let ceiling = half_space_vs(&model) * (1.0 - CUT_OFF_MARGIN);
    let mut pairs = Vec::new();
    for wave in WAVES {
        let [exact, ritz] = SOLVERS.map(|solver| {
            let mut modes = model.modes(&frequencies, ModeSearch::new(wave).by(solver)).unwrap();
            assert!(modes.iter().all(|mode| mode.phase_velocity.is_finite()), "seed {seed}");
            modes.retain(|mode| mode.phase_velocity < ceiling);
            modes
        });
        assert_eq!(exact.len(), ritz.len(), "seed {seed}, {wave}");
        pairs.extend(exact.into_iter().zip(ritz));
    }
    pairs
}

#[test]
fn the_two_solvers_agree_on_random_models() {
    let models =
        std::env::var("WAVETRAIN_MODELS").map_or(DEFAULT_MODELS, |count| count.parse().unwrap());
    let pairs: Vec<(Mode, Mode)> = (0..models).into_par_iter().flat_map(by_both_solvers).collect();

    let worst = |error: fn(&Mode, &Mode) -> f64| {
        greatest(pairs.iter().map(|(exact, ritz)| error(exact, ritz).abs()))
    };
    let phase = worst(|a, b| a.phase_velocity / b.phase_velocity - 1.0);
    let group = worst(|a, b| (a.group_velocity - b.group_velocity) / a.phase_velocity);
    assert_at_most("phase velocity", phase, PHASE_ERROR);
    assert_at_most("group velocity", group, DERIVED_ERROR);
    // A low Qs with a low vp/vs is unphysical: a mode would gain energy, and gets an infinite Q.
    let q = worst(|a, b| if a.q == b.q { 0.0 } else { a.q / b.q - 1.0 });
    assert_at_most("Q", q, DERIVED_ERROR);

    assert!(pairs.len() as u64 > LEAST_MODES_EACH * models);
    if models == DOCUMENTED_MODELS {
        assert_eq!(pairs.len(), DOCUMENTED_MODES);
    }
}
