//! Lamb waves in a free plate.

use super::layers::clamped::clamped_modes;
use super::layers::floating::{FREE_CEILING, LEAST_FREE_PHASE};
use super::layers::mode::Balance;
use super::layers::slab::Slab;
use super::modes::ceiling::Ceiling;
use super::modes::secular::Secular;
use super::modes::{Point, Waveguide};
use crate::data::layer::Layer;

/// One of the plate's two families of modes.
#[derive(Clone, Copy, Debug)]
pub struct Lamb {
    slab: Slab,
    is_symmetric: bool,
}

impl Lamb {
    pub fn symmetric(plate: Layer) -> Self {
        Self { slab: Slab::new(plate, false), is_symmetric: true }
    }

    pub fn antisymmetric(plate: Layer) -> Self {
        Self { slab: Slab::new(plate, false), is_symmetric: false }
    }

    /// This family's one of a pair.
    fn own<T>(&self, [symmetric, antisymmetric]: [T; 2]) -> T {
        if self.is_symmetric { symmetric } else { antisymmetric }
    }
}

impl Waveguide for Lamb {
    /// A free face moves under no force, so the determinant of its stiffness vanishes.
    fn secular(&self, omega: f64, k: f64) -> Secular {
        let arguments = self.slab.arguments(Point { omega, k }.into());
        let element = self.slab.element(arguments);
        let face = self.own([element.symmetric, element.antisymmetric]);

        let factor = face.determinant() * self.own(element.denominators);
        let count = face.negatives() + self.own(clamped_modes(&self.slab, arguments, &element));
        Secular::new(factor * self.slab.inverse_modulus_squared, count as usize)
    }

    fn ceiling(&self) -> Ceiling {
        Ceiling::level(FREE_CEILING * self.slab.layer.vs)
    }

    fn slowest(&self) -> f64 {
        self.slab.layer.vs
    }

    /// From the energy integrals, as for layers.
    fn group_velocity(&self, Point { omega, k }: Point) -> f64 {
        let arguments = self.slab.arguments(Point { omega, k }.into());
        let element = self.slab.element(arguments);
        let motion = self.own([element.symmetric, element.antisymmetric]).softest().vector;

        let varied = self.slab.element(arguments.varied());
        let lagrangian = self.own([varied.symmetric, varied.antisymmetric]).energy(motion);
        let balance = Balance::from_lagrangian(&self.slab, lagrangian);
        omega / k * balance.flux / balance.kinetic
    }

    fn lowest_frequency(&self) -> f64 {
        LEAST_FREE_PHASE * self.slab.layer.vs / self.slab.layer.thickness
    }

    fn can_fold(&self) -> bool {
        true
    }
}
