//! What a search minimizes: the squared residuals of the data and of the prior.

use super::limits::Limits;
use crate::data::layer::{Layer, Sensitivities};
use crate::data::model::Model;

/// The step in a coordinate across which the layers are differenced: near √ε, where the errors
/// of rounding and of curvature balance.
const NUDGE: f64 = 1e-7;

/// Models as places in a unit cube.
pub trait Cube: Sync {
    fn limits(&self) -> &Limits;
    /// Moves a place to the one of its equals that [`Self::layers`] takes.
    fn arrange(&self, _place: &mut [f64]) {}
    /// The layers, under any water.
    fn layers(&self, place: &[f64]) -> Vec<Layer>;
    /// How unusual a place with these layers is, as residuals over their deviations.
    fn prior(&self, place: &[f64], layers: &[Layer]) -> Vec<f64>;
    /// Each solid layer whose vs is not fixed, with its coordinate.
    fn free_velocities(&self, place: &[f64]) -> Vec<(usize, f64)>;

    fn model(&self, place: &[f64]) -> Model {
        self.limits().model(self.layers(place))
    }
}

/// The derivatives of all residuals, for each layer and each of its parameters.
pub type Slopes = Vec<Sensitivities<Vec<f64>>>;

/// Data that a model can be compared with.
pub trait Observed: Sync {
    fn count(&self) -> usize;
    /// Over their deviations.
    fn residuals(&self, model: &Model) -> Vec<f64>;
    /// Appends the residuals' derivatives to the `slopes`.
    fn add_slopes(&self, model: &Model, slopes: &mut Slopes);
}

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
    space: &'a dyn Cube,
    /// How many it has scored.
    pub evaluated: usize,
}

impl<'a> Objective<'a> {
    pub fn new(space: &'a dyn Cube) -> Self {
        Self { space, evaluated: 0 }
    }

    /// The data's residuals, then the prior's.
    pub fn residuals(&mut self, data: &dyn Observed, place: &mut [f64]) -> Vec<f64> {
        for fraction in place.iter_mut() {
            *fraction = if fraction.is_nan() { 0.5 } else { fraction.clamp(0.0, 1.0) };
        }
        self.space.arrange(place);
        self.evaluated += 1;

        let model = self.space.model(place);
        let mut residuals = data.residuals(&model);
        residuals.extend(self.space.prior(place, model.layers()));
        residuals
    }

    pub fn scored(&mut self, data: &dyn Observed, mut place: Vec<f64>) -> Scored {
        let cost = squares(&self.residuals(data, &mut place));
        Scored { place, cost }
    }

    pub fn costs(&mut self, data: &dyn Observed, place: &mut [f64]) -> Costs {
        let residuals = self.residuals(data, place);
        let (of_data, of_prior) = residuals.split_at(data.count());
        Costs { data: squares(of_data), prior: squares(of_prior) }
    }

    /// The residuals' derivatives, for each coordinate and then each residual.
    ///
    /// The data give derivatives in the layers, and differences give those of the layers.
    pub fn jacobian(&self, data: &dyn Observed, place: &[f64]) -> Vec<f64> {
        let model = self.space.model(place);
        let layers = model.layers();
        let prior = self.space.prior(place, layers);
        let mut slopes: Slopes = vec![Default::default(); layers.len()];
        data.add_slopes(&model, &mut slopes);

        let count = data.count();
        let mut jacobian = vec![0.0; place.len() * (count + prior.len())];
        for (coordinate, column) in jacobian.chunks_mut(count + prior.len()).enumerate() {
            let mut nudged = place.to_vec();
            nudged[coordinate] += NUDGE;
            let moved = self.space.layers(&nudged);

            let (of_data, of_prior) = column.split_at_mut(count);
            let after = moved.iter().flat_map(Layer::parameters);
            let changes = after.zip(layers.iter().flat_map(Layer::parameters)).map(|(a, b)| a - b);
            for (change, slopes) in changes.zip(slopes.as_flattened()).filter(|it| it.0 != 0.0) {
                for (sum, slope) in of_data.iter_mut().zip(slopes) {
                    *sum += slope * change;
                }
            }
            let moved_prior = self.space.prior(&nudged, &moved);
            for ((entry, after), before) in of_prior.iter_mut().zip(moved_prior).zip(&prior) {
                *entry = after - before;
            }
        }

        for change in &mut jacobian {
            *change = if change.is_finite() { *change / NUDGE } else { 0.0 };
        }
        jacobian
    }
}
