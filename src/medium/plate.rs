//! Lamb waves in a free plate.

use super::layers::mode::Balance;
use super::layers::stiffness::{Block, Element, Slab, log_derivatives};
use super::modes::{Point, Secular, Waveguide};
use crate::data::layer::Layer;

/// A plate's modes start at infinite phase velocity. They are followed from this multiple of vs,
/// where the frequency is within about 1e-8 of the cut-off.
const CEILING: f64 = 1e4;

/// One of the plate's two families of modes.
#[derive(Clone, Copy, Debug)]
pub struct Lamb {
    slab: Slab,
    symmetric: bool,
}

impl Lamb {
    pub fn new(plate: Layer, symmetric: bool) -> Self {
        Self { slab: Slab::new(plate, false), symmetric }
    }

    fn face<T: Copy>(&self, element: &Element<T>) -> Block<T> {
        if self.symmetric { element.symmetric } else { element.antisymmetric }
    }
}

impl Waveguide for Lamb {
    fn secular(&self, omega: f64, k: f64) -> Secular {
        let (arguments, family) = (self.slab.arguments(omega, k), usize::from(!self.symmetric));
        let element = self.slab.element(arguments);
        let (face, mut secular) = (self.face(&element), Secular::ONE);
        let count = face.negatives() + self.slab.clamped_modes(arguments, &element)[family];
        secular.include(
            face.determinant() * element.denominators[family] * self.slab.inverse_modulus_squared,
            count,
        );
        secular
    }

    fn ceiling(&self) -> f64 {
        CEILING * self.slab.layer.vs
    }

    fn slowest(&self) -> f64 {
        self.slab.layer.vs
    }

    fn group_velocity(&self, Point { omega, k }: Point) -> f64 {
        let arguments = self.slab.arguments(omega, k);
        let motion = self.face(&self.slab.element(arguments)).softest().1;
        let (lagrangian, derivatives) = log_derivatives(arguments, |arguments| {
            self.face(&self.slab.element(arguments)).energy(motion)
        });
        let balance = Balance::from_derivatives(&self.slab, lagrangian, derivatives);
        omega / k * balance.flux / balance.kinetic
    }

    /// Bending stiffness is a difference of terms (kh)⁻⁴ times its size.
    fn lowest_frequency(&self) -> f64 {
        2e-5 * self.slab.layer.vs / self.slab.layer.thickness
    }

    fn can_fold(&self) -> bool {
        true
    }
}
