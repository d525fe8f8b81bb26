//! Levenberg's (1944) and Marquardt's (1963) damped least squares, to the floor of a valley.

use super::objective::{Objective, Observed, Scored, squares};
use crate::base::numeric::banded::Banded;
use crate::base::numeric::tensor;

/// λ at first: that of a prior under which a step is about a tenth of the cube.
const FIRST_DAMPING: f64 = 100.0;
/// λ is divided by the first after a step that lowers the cost, and else multiplied by the second.
const DAMPING_FALL: f64 = 4.0;
const DAMPING_RISE: f64 = 5.0;
/// The tries at one step, over which λ can grow more than 10⁷ times.
const MOST_TRIES: usize = 12;

/// The terms of a long sum that are added side by side, so that the compiler can use SIMD.
const PARTIAL_SUMS: usize = 8;

/// When a descent ends.
#[derive(Clone, Copy)]
pub struct Patience {
    /// This bounds its time in a long, flat valley.
    pub most_steps: usize,
    /// It also ends with a step that takes less than this fraction off the cost.
    pub least_gain: f64,
}

impl Patience {
    /// The place is only scored.
    pub const NONE: Self = Self { most_steps: 0, least_gain: 0.0 };
    pub const THOROUGH: Self = Self { most_steps: 60, least_gain: 1e-5 };
}

/// The local minimum that lies downhill of `place`.
pub fn descend(
    objective: &mut Objective<'_>,
    data: &dyn Observed,
    mut place: Vec<f64>,
    patience: Patience,
) -> Scored {
    let mut residuals = objective.residuals(data, &mut place);
    let mut damping = FIRST_DAMPING;

    for _ in 0..patience.most_steps {
        let cost = squares(&residuals);
        let equations = NormalEquations::new(objective.jacobian(data, &place), &residuals, &place);
        for _ in 0..MOST_TRIES {
            let mut trial = equations.step_from(&place, damping);
            let trial_residuals = objective.residuals(data, &mut trial);
            if squares(&trial_residuals) < cost {
                place = trial;
                residuals = trial_residuals;
                damping /= DAMPING_FALL;
                break;
            }
            damping *= DAMPING_RISE;
        }

        if squares(&residuals) > (1.0 - patience.least_gain) * cost {
            break;
        }
    }
    Scored { place, cost: squares(&residuals) }
}

/// (JᵀJ + λI) δ = −Jᵀr, for the step δ from a place with residuals r and their Jacobian J.
struct NormalEquations {
    /// JᵀJ, row by row, each from its diagonal on.
    normal: Vec<Vec<f64>>,
    /// Jᵀr.
    slope: Vec<f64>,
}

impl NormalEquations {
    /// `jacobian` is column after column. A coordinate that presses on its bound is held there.
    fn new(mut jacobian: Vec<f64>, residuals: &[f64], place: &[f64]) -> Self {
        let mut slope = Vec::with_capacity(place.len());
        for (column, &fraction) in jacobian.chunks_exact_mut(residuals.len()).zip(place) {
            let rise = dot(column, residuals);
            let is_held = (fraction <= 0.0 && rise > 0.0) || (fraction >= 1.0 && rise < 0.0);
            if is_held {
                column.fill(0.0);
            }
            slope.push(if is_held { 0.0 } else { rise });
        }

        let columns = jacobian.chunks_exact(residuals.len());
        let products =
            |(row, own)| columns.clone().skip(row).map(|other| dot(own, other)).collect();
        Self { normal: columns.clone().enumerate().map(products).collect(), slope }
    }

    /// `place` + δ; or `place` itself, if rounding has made the matrix indefinite.
    fn step_from(&self, place: &[f64], damping: f64) -> Vec<f64> {
        let damped = |row: usize, column: usize| {
            self.normal[row][column - row] + if row == column { damping } else { 0.0 }
        };
        let size = place.len();
        let Some(factors) = Banded::from_fn(size, size, damped).factor_definite() else {
            return place.to_vec();
        };
        let mut uphill = self.slope.clone();
        factors.solve(&mut uphill);
        place.iter().zip(uphill).map(|(fraction, step)| fraction - step).collect()
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    let (a_blocks, a_rest) = a.as_chunks::<PARTIAL_SUMS>();
    let (b_blocks, b_rest) = b.as_chunks::<PARTIAL_SUMS>();
    let mut sums = [0.0; PARTIAL_SUMS];
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + tensor::dot(a_rest, b_rest)
}
