//! Layers over a half-space, as a waveguide: counted by the method of Wittrick & Williams (1971).

use super::mode::Eigenfunction;
use super::shape::Shape;
use super::stiffness::{Block, Carries, Slab};
use super::{Guide, flatten};
use crate::data::model::Model;
use crate::medium::modes::{Point, Secular, Waveguide, just_under};
use std::sync::Arc;

/// The layers that one family of waves moves, flattened if the model is a sphere.
#[derive(Clone, Debug)]
pub struct Stack {
    pub slabs: Arc<[Slab]>,
    /// The depth of the top of each slab, m. Love waves start under any water.
    pub tops: Arc<[f64]>,
    pub love: bool,
}

impl Stack {
    pub fn new(model: &Model, love: bool) -> Self {
        let flat = model.is_spherical().then(|| flatten::flatten(model, love));
        let model = flat.as_ref().unwrap_or(model);
        let water =
            if love { model.layers().iter().filter(|layer| layer.is_fluid()).count() } else { 0 };
        let slabs = model.layers()[water..].iter().map(|&layer| Slab::new(layer, love)).collect();
        Self { slabs, tops: model.tops().skip(water).collect(), love }
    }

    /// The layers, and the half-space.
    pub fn parts(&self) -> (&[Slab], &Slab) {
        let last = self.slabs.len() - 1;
        (&self.slabs[..last], &self.slabs[last])
    }

    /// The slab at a depth, or `None` in water that these waves do not move.
    pub fn slab_at(&self, depth: f64) -> Option<usize> {
        // A depth within rounding error of an interface is on it, and belongs to the lower layer.
        self.tops.partition_point(|&top| top <= depth * (1.0 + 1e-12)).checked_sub(1)
    }
}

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
