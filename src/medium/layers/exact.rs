//! Layers over a half-space, as a waveguide: counted by the method of Wittrick & Williams (1971).

use super::guide::Guide;
use super::mode::Eigenfunction;
use super::shape::Shape;
use super::stack::Stack;
use super::stiffness::{Block, Carries};
use crate::medium::modes::{Point, Secular, Waveguide, just_under};

impl Waveguide for Stack {
    fn secular(&self, omega: f64, k: f64) -> Secular {
        let (layers, half_space) = self.parts();
        let (mut secular, mut fluids) = (Secular::ONE, 0);
        // The stiffness of everything under an interface, and the slab just under it.
        let (mut below, mut under) =
            (half_space.half_space(half_space.arguments(omega, k)), half_space);
        for slab in layers.iter().rev() {
            let arguments = slab.arguments(omega, k);
            let element = slab.element(arguments);
            let (own, coupling) = element.halves();
            let pivot = own + below + under.idle();
            let [symmetric, antisymmetric] = slab.clamped_modes(arguments, &element);
            let factor = pivot.determinant() * element.denominators[0] * element.denominators[1];
            secular.include(
                factor * slab.inverse_modulus_squared,
                pivot.negatives() + symmetric + antisymmetric,
            );
            fluids += usize::from(slab.carries == Carries::Sound);
            (below, under) = ((own - coupling.around(&pivot.inverse())).mirrored(), slab);
        }
        let surface: Block = below + under.idle();
        secular.include(
            surface.determinant() * under.inverse_modulus_squared / (k * k),
            surface.negatives(),
        );
        // Each fluid layer can also swirl at zero frequency, which is no wave.
        secular.count = secular.count.saturating_sub(fluids);
        secular
    }

    fn ceiling(&self) -> f64 {
        just_under(self.parts().1.layer.vs)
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
