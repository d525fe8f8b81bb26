//! The exact solver: a [`Stack`] as a waveguide.
//!
//! The modes below ω are the negative pivots of the stack's stiffness matrix, plus the modes of
//! each layer with its faces clamped (Wittrick & Williams, 1971).

use super::causal::{self, Probe};
use super::clamped::clamped_modes;
use super::floating::{self, FREE_CEILING};
use super::guide::Guide;
use super::mode::Eigenfunction;
use super::shape::Shape;
use super::slab::{Carries, Slab};
use super::stack::Stack;
use crate::base::numeric::real::{Real, WIDTH};
use crate::medium::modes::ceiling::Ceiling;
use crate::medium::modes::secular::{Product, Secular};
use crate::medium::modes::{Point, Waveguide};
use fearless_simd::{Level, dispatch};

/// Eliminates the interfaces from the bottom up. The function is the product of the pivots'
/// determinants, cleared of its poles.
#[inline(always)]
fn eliminate<R: Real>(stack: &Stack, probe: Probe<R>) -> Product<R> {
    let k = probe.point.k;
    let mut product = Product::empty(k);
    // The slab just under an interface, and the stiffness of everything under it.
    let mut under = stack.half_space();
    let mut below = under.half_space(under.arguments(probe));

    for slab in stack.layers().iter().rev() {
        let arguments = slab.arguments(probe);
        let element = slab.element(arguments);
        let faces = element.faces();
        let pivot = faces.own + below + under.idle_top(k);

        let [symmetric, antisymmetric] = clamped_modes(slab, arguments, &element);
        // A fluid whose top no solid holds can also swirl at zero frequency, which is no wave.
        let swirls = k.constant(if slab.top == Carries::Sound { 1.0 } else { 0.0 });
        let factor = pivot.determinant() * element.denominators[0] * element.denominators[1];
        product.include(
            factor * slab.inverse_modulus_squared,
            pivot.negatives() + symmetric + antisymmetric - swirls,
        );

        below = faces.condensed(&pivot.inverse()).mirrored();
        under = slab;
    }

    let surface = below + under.idle_top(k);
    let factor = surface.determinant() * under.inverse_modulus_squared / (k * k);
    product.include(factor, surface.negatives());
    product
}

impl Waveguide for Stack {
    fn secular(&self, omega: f64, k: f64) -> Secular {
        let point = Point { omega, k };
        // Inversions spend their time here, so elastic layers get a loop with no test for Q in it.
        match self.reference {
            None => eliminate(self, point.into()).lane(0),
            Some(_) => eliminate(self, self.probe(point)).lane(0),
        }
    }

    fn add_seculars(&self, points: &[Point], seculars: &mut Vec<Secular>) {
        for chunk in points.chunks(WIDTH) {
            if let [only] = chunk {
                seculars.push(self.secular(only.omega, only.k));
                continue;
            }
            dispatch!(Level::new(), simd => {
                let product = eliminate(self, self.probe(Point::in_lanes(simd, chunk)));
                for lane in 0..chunk.len() {
                    seculars.push(product.lane(lane));
                }
            });
        }
    }

    fn ceiling(&self) -> Ceiling {
        let Slab { carries, layer, .. } = self.half_space();
        if *carries == Carries::Nothing {
            return Ceiling::level(FREE_CEILING * self.slowest());
        }
        let level = Ceiling::just_under(layer.vs);
        self.reference.map_or(level, |reference| level.rising(reference, causal::power(layer.qs)))
    }

    fn slowest(&self) -> f64 {
        let moved = self.slabs.iter().filter(|slab| slab.carries != Carries::Nothing);
        moved.map(|slab| slab.layer.slowest()).fold(f64::INFINITY, f64::min)
    }

    fn true_wavenumber(&self, k: f64) -> (f64, f64) {
        self.sphere.map_or((k, 1.0), |sphere| sphere.wavenumber(k))
    }

    fn lowest_frequency(&self) -> f64 {
        floating::lowest_frequency(&self.slabs)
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
