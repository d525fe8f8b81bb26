//! What the search minimizes: the squared residuals of the data and of the prior.

use super::fit::{Data, parameters};
use super::space::Space;

/// The step in a coordinate across which the layers are differenced: near √ε, where the errors
/// of rounding and of curvature balance.
const NUDGE: f64 = 1e-7;

/// A place in the space, with the sum of its squared residuals.
#[derive(Clone)]
pub struct Scored {
    pub place: Vec<f64>,
    pub cost: f64,
}

/// The two parts of a cost.
pub struct Costs {
    /// χ².
    pub data: f64,
    pub prior: f64,
}

/// The sum of squares. NaN becomes infinity, so that it loses every comparison.
pub fn squares(residuals: &[f64]) -> f64 {
    let sum: f64 = residuals.iter().map(|residual| residual * residual).sum();
    if sum.is_nan() { f64::INFINITY } else { sum }
}

/// Scores places, each after moving it into the cube and arranging it.
pub struct Objective<'a> {
    pub space: &'a Space,
    /// How many it has scored.
    pub evaluated: usize,
}

impl<'a> Objective<'a> {
    pub fn new(space: &'a Space) -> Self {
        Self { space, evaluated: 0 }
    }

    /// The data's residuals, then the prior's.
    pub fn residuals(&mut self, data: &Data, place: &mut [f64]) -> Vec<f64> {
        for fraction in place.iter_mut() {
            *fraction = if fraction.is_nan() { 0.5 } else { fraction.clamp(0.0, 1.0) };
        }
        self.space.arrange(place);
        self.evaluated += 1;

        let model = self.space.model(place);
        let mut residuals = data.residuals(&model);
        residuals.extend(self.space.prior(model.layers()));
        residuals
    }

    pub fn scored(&mut self, data: &Data, mut place: Vec<f64>) -> Scored {
        let cost = squares(&self.residuals(data, &mut place));
        Scored { place, cost }
    }

    pub fn costs(&mut self, data: &Data, place: &mut [f64]) -> Costs {
        let residuals = self.residuals(data, place);
        let (of_data, of_prior) = residuals.split_at(data.count());
        Costs { data: squares(of_data), prior: squares(of_prior) }
    }

    /// The residuals' derivatives, for each coordinate and then each residual.
    ///
    /// The kernels give derivatives in the layers, and differences give those of the layers.
    pub fn jacobian(&self, data: &Data, place: &[f64]) -> Vec<f64> {
        let model = self.space.model(place);
        let layers = model.layers();
        let gradients = data.gradients(&model);
        let slope = |change: f64| if change.is_finite() { change / NUDGE } else { 0.0 };

        let mut jacobian = Vec::new();
        for coordinate in 0..place.len() {
            let mut nudged = place.to_vec();
            nudged[coordinate] += NUDGE;
            let moved = self.space.layers(&nudged);

            let pairs = moved.iter().flat_map(parameters).zip(layers.iter().flat_map(parameters));
            let changes: Vec<f64> = pairs.map(|(after, before)| after - before).collect();
            for gradient in &gradients {
                let parts = gradient.as_flattened().iter().zip(&changes);
                jacobian.push(slope(parts.map(|(kernel, change)| kernel * change).sum()));
            }
            for (after, before) in self.space.prior(&moved).zip(self.space.prior(layers)) {
                jacobian.push(slope(after - before));
            }
        }
        jacobian
    }
}
