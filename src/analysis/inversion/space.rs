//! The models among which a curve's is sought, as places in a unit cube: each layer's vs, then each
//! one's vp/vs, then the depth of each interface. A coordinate is the fraction of the way between
//! its bounds, in logarithms.

use super::ground;
use super::limits::{Bounds, GREATEST_VP, Limits, QP_OVER_QS};
use super::objective::Cube;
use crate::base::error::Result;
use crate::data::layer::Layer;

/// The models that an inversion may choose from.
pub struct Space {
    limits: Limits,
    /// Of solid layers.
    count: usize,
}

impl Space {
    /// # Errors
    /// If the bounds allow a material that cannot exist.
    pub fn new(limits: Limits) -> Result<Self> {
        let mut space = Self { count: limits.options.layers, limits };
        for corner in [0.0, 1.0] {
            space.limits.admit(space.layers(&vec![corner; space.dimensions()]))?;
        }
        Ok(space)
    }

    /// Three for each layer, but the half-space has no bottom.
    pub fn dimensions(&self) -> usize {
        3 * self.count - 1
    }

    /// Makes vs rise with depth.
    pub fn sort_velocities(&self, place: &mut [f64]) {
        place[..self.count].sort_by(f64::total_cmp);
    }

    /// The bounds on vp/vs, narrowed to what ground of this vs can have.
    fn ratios_for(&self, vs: f64) -> Bounds {
        let greatest = match self.limits.options.poisson {
            Some(_) => GREATEST_VP / vs,
            None => ground::habits(vs).greatest_ratio,
        };
        self.limits.ratios.up_to(greatest)
    }

    fn vs_for(&self, top: f64, index: usize) -> Bounds {
        let is_half_space = index + 1 == self.count;
        self.limits.vs_for(top, is_half_space, is_half_space)
    }
}

impl Cube for Space {
    fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Puts the depths in order, and the velocities if they must rise. That also makes like
    /// coordinates of two places comparable.
    fn arrange(&self, place: &mut [f64]) {
        place[2 * self.count..].sort_by(f64::total_cmp);
        if self.limits.options.increasing {
            self.sort_velocities(place);
        }
    }

    fn layers(&self, place: &[f64]) -> Vec<Layer> {
        let Self { ref limits, count } = *self;
        let mut layers = Vec::with_capacity(count + 1);
        layers.extend(limits.water());

        let qs = limits.options.q.unwrap_or(f64::INFINITY);
        let mut top = 0.0;
        for index in 0..count {
            let vs = self.vs_for(top, index).at(place[index]);
            let vp = self.ratios_for(vs).at(place[count + index]) * vs;
            let bottom = match place.get(2 * count + index) {
                Some(&fraction) => {
                    limits.depths.at(fraction).max(top + limits.least_thickness(top))
                }
                None => top,
            };
            let density = limits.options.density.unwrap_or_else(|| ground::density(vs));
            layers.push(Layer::new(bottom - top, vp, vs, density).with_q(QP_OVER_QS * qs, qs));
            top = bottom;
        }
        layers
    }

    fn prior(&self, _: &[f64], layers: &[Layer]) -> Vec<f64> {
        ground::prior(&layers[layers.len() - self.count..], self.limits.options.poisson.is_some())
    }

    fn free_velocities(&self, place: &[f64]) -> Vec<(usize, f64)> {
        let is_free = self.limits.vs.low < self.limits.vs.high;
        place[..self.count].iter().copied().enumerate().filter(|_| is_free).collect()
    }
}
