//! The exact solver: a [`Stack`] as a waveguide.
//!
//! The modes below ω are the negative pivots of the stack's stiffness matrix, plus the modes of
//! each layer with its faces clamped (Wittrick & Williams, 1971).

use super::clamped::clamped_modes;
use super::guide::Guide;
use super::mode::Eigenfunction;
use super::shape::Shape;
use super::stack::Stack;
use super::stiffness::Carries;
use crate::medium::modes::{Point, Secular, Waveguide, just_under};

impl Waveguide for Stack {
    /// Eliminates the interfaces from the bottom up. The function is the product of the pivots'
    /// determinants, cleared of its poles.
    fn secular(&self, omega: f64, k: f64) -> Secular {
        let mut secular = Secular::ONE;
        let mut fluids = 0;
        // The slab just under an interface, and the stiffness of everything under it.
        let mut under = self.half_space();
        let mut below = under.half_space(under.arguments(omega, k));

        for slab in self.layers().iter().rev() {
            let arguments = slab.arguments(omega, k);
            let element = slab.element(arguments);
            let faces = element.faces();
            let pivot = faces.own + below + under.idle();

            let [symmetric, antisymmetric] = clamped_modes(slab, arguments, &element);
            let factor = pivot.determinant() * element.denominators[0] * element.denominators[1];
            secular.include(
                factor * slab.inverse_modulus_squared,
                pivot.negatives() + symmetric + antisymmetric,
            );
            fluids += usize::from(slab.carries == Carries::Sound);

            below = faces.condensed(&pivot.inverse()).mirrored();
            under = slab;
        }

        let surface = below + under.idle();
        let factor = surface.determinant() * under.inverse_modulus_squared / (k * k);
        secular.include(factor, surface.negatives());

        // Each fluid layer can also swirl at zero frequency, which is no wave.
        secular.count = secular.count.saturating_sub(fluids);
        secular
    }

    fn ceiling(&self) -> f64 {
        just_under(self.half_space().layer.vs)
    }

    fn slowest(&self) -> f64 {
        self.slabs.iter().map(|slab| slab.layer.slowest()).fold(f64::INFINITY, f64::min)
    }

    fn group_velocity(&self, point: Point) -> f64 {
        Shape::new(self, point).energies().group_velocity
    }

    fn can_fold(&self) -> bool {
        !self.love
    }

    fn size(&self) -> usize {
        self.slabs.len()
    }
}

impl Guide for Stack {
    fn eigenfunction(&self, point: Point) -> Box<dyn Eigenfunction> {
        Box::new(Shape::new(self, point))
    }

    fn stack(&self) -> &Stack {
        self
    }
}
