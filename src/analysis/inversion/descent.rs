//! Levenberg's (1944) and Marquardt's (1963) damped least squares, to the floor of a valley.

use super::fit::Data;
use super::objective::{Objective, Scored, squares};
use nalgebra::{DMatrix, DVector};

/// A descent ends after this many steps, which bounds its time in a long, flat valley,
const MOST_STEPS: usize = 60;
/// or with a step that takes less than this fraction off the cost.
const LEAST_GAIN: f64 = 1e-5;
/// λ at first: that of a prior under which a step is about a tenth of the cube.
const FIRST_DAMPING: f64 = 100.0;
/// λ is divided by the first after a step that lowers the cost, and else multiplied by the second.
const DAMPING_FALL: f64 = 4.0;
const DAMPING_RISE: f64 = 5.0;
/// The tries at one step, over which λ can grow more than 10⁷ times.
const MOST_TRIES: usize = 12;

/// The local minimum that lies downhill of `place`.
pub fn descend(objective: &mut Objective<'_>, data: &Data, mut place: Vec<f64>) -> Scored {
    let mut residuals = objective.residuals(data, &mut place);
    let mut damping = FIRST_DAMPING;

    for _ in 0..MOST_STEPS {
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

        if squares(&residuals) > (1.0 - LEAST_GAIN) * cost {
            break;
        }
    }
    Scored { place, cost: squares(&residuals) }
}

/// (JᵀJ + λI) δ = −Jᵀr, for the step δ from a place with residuals r and their Jacobian J.
struct NormalEquations {
    /// JᵀJ.
    normal: DMatrix<f64>,
    /// Jᵀr.
    slope: DVector<f64>,
}

impl NormalEquations {
    /// A coordinate that presses on its bound is held there.
    fn new(jacobian: Vec<f64>, residuals: &[f64], place: &[f64]) -> Self {
        let mut jacobian = DMatrix::from_vec(residuals.len(), place.len(), jacobian);
        let mut slope = jacobian.tr_mul(&DVector::from_column_slice(residuals));

        for (index, &fraction) in place.iter().enumerate() {
            let presses_down = fraction <= 0.0 && slope[index] > 0.0;
            let presses_up = fraction >= 1.0 && slope[index] < 0.0;
            if presses_down || presses_up {
                jacobian.column_mut(index).fill(0.0);
                slope[index] = 0.0;
            }
        }
        Self { normal: jacobian.tr_mul(&jacobian), slope }
    }

    /// `place` + δ; or `place` itself, if rounding has made the matrix indefinite.
    fn step_from(&self, place: &[f64], damping: f64) -> Vec<f64> {
        let damped = &self.normal + DMatrix::identity(place.len(), place.len()) * damping;
        let Some(factor) = damped.cholesky() else {
            return place.to_vec();
        };
        let uphill = factor.solve(&self.slope);
        place.iter().zip(uphill.as_slice()).map(|(fraction, step)| fraction - step).collect()
    }
}
