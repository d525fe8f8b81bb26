//! Stoneley and Scholte waves between two half-spaces. There is no length, so no dispersion.

use super::layers::stiffness::Slab;
use super::modes::{Point, Secular, Waveguide, just_under};
use crate::data::curve::WaveType;
use crate::data::layer::Layer;

/// Two materials, of which at least one is solid.
#[derive(Clone, Copy, Debug)]
pub struct Interface(pub [Layer; 2]);

impl Interface {
    pub fn wave(&self) -> WaveType {
        if self.0.iter().any(Layer::is_fluid) { WaveType::Scholte } else { WaveType::Stoneley }
    }
}

impl Waveguide for Interface {
    fn secular(&self, omega: f64, k: f64) -> Secular {
        let [upper, lower] = self
            .0
            .map(|layer| Slab::new(layer, false))
            .map(|slab| slab.half_space(slab.arguments(omega, k)));
        let (joint, mut secular) = (upper.mirrored() + lower, Secular::ONE);
        secular.include(joint.determinant(), joint.negatives());
        secular
    }

    fn ceiling(&self) -> f64 {
        just_under(self.slowest())
    }

    fn slowest(&self) -> f64 {
        self.0[0].slowest().min(self.0[1].slowest())
    }

    fn group_velocity(&self, point: Point) -> f64 {
        point.omega / point.k
    }

    fn can_fold(&self) -> bool {
        false
    }
}
