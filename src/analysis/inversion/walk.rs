//! A random walk among the models that fit, which shows how little the data fix.

use super::curves::Curves;
use super::objective::Objective;
use rand::RngExt;
use rand_pcg::Pcg64;

/// Each step tries one coordinate, in turn: over fifty times each, with the default five layers.
const STEPS: usize = 800;
/// The walk keeps one model in this many, since neighbours differ in one coordinate at most.
const THINNING: usize = 20;
/// A coordinate's longest move, as a fraction of the cube: at first, and ever.
const FIRST_STRIDE: f64 = 0.05;
const LONGEST_STRIDE: f64 = 0.5;
/// It grows when a move is accepted and shrinks when not. These balance where about half are.
const STRIDE_GROWTH: f64 = 1.4;
const STRIDE_SHRINKAGE: f64 = 0.7;

/// Places whose χ² is at most `limit`, met on a walk from `place` that the prior alone steers.
/// There are none if `place` is over the limit itself.
pub fn walk(
    objective: &mut Objective<'_>,
    random: &mut Pcg64,
    data: &Curves,
    mut place: Vec<f64>,
    limit: f64,
) -> Vec<Vec<f64>> {
    let mut costs = objective.costs(data, &mut place);
    if costs.data > limit {
        return Vec::new();
    }

    let mut strides = vec![FIRST_STRIDE; place.len()];
    let mut kept = Vec::new();
    for step in 1..=STEPS {
        let coordinate = step % place.len();
        let stride = &mut strides[coordinate];
        let mut trial = place.clone();
        trial[coordinate] += *stride * random.random_range(-1.0..1.0);
        let trial_costs = objective.costs(data, &mut trial);

        // The rule of Metropolis and others (1953), for the density exp(−prior/2).
        let odds = (0.5 * (costs.prior - trial_costs.prior)).exp();
        if trial_costs.data <= limit && random.random::<f64>() < odds {
            place = trial;
            costs = trial_costs;
            *stride = (*stride * STRIDE_GROWTH).min(LONGEST_STRIDE);
        } else {
            *stride *= STRIDE_SHRINKAGE;
        }

        if step.is_multiple_of(THINNING) {
            kept.push(place.clone());
        }
    }
    kept
}
