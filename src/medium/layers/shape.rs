//! The exact eigenfunction of a mode of a [`Stack`].

use super::block::{Block, Eigenpair};
use super::mode::{Balance, Eigenfunction, Energies, State};
use super::stack::Stack;
use super::stiffness::{Carries, Faces, Slab};
use crate::medium::modes::Point;

/// A cut leaves at least this fraction of a layer under it, whose stiffness is then finite.
const THINNEST_REST: f64 = 1e-9;
/// A depth z into a slab is at its top if kz is no more than this, and the slab is not cut.
const AT_TOP: f64 = 1e-12;

pub struct Shape {
    stack: Stack,
    point: Point,
    /// (U, W) at the top of each slab.
    motions: Vec<[f64; 2]>,
}

/// All that lies to one side of an interface, condensed onto it.
#[derive(Clone, Copy, Default)]
struct Side {
    stiffness: Block,
    /// That of the next interface on this side, which was eliminated last.
    inverse_pivot: Block,
}

/// One of the two faces of a cut through a slab.
struct CutFace {
    stiffness: Block,
    /// The force on it while it is held still, and the slab's own face moves.
    held_force: [f64; 2],
}

impl CutFace {
    fn force(&self, motion: [f64; 2]) -> [f64; 2] {
        sum(self.stiffness.times(motion), self.held_force)
    }
}

impl Shape {
    /// Condenses the stack from below and from above, and starts from the interface where the two
    /// most nearly balance. That is where the mode is largest, so it is followed only in the
    /// direction in which it decays, and a buried channel's mode comes out as well as any.
    pub fn new(stack: &Stack, point: Point) -> Self {
        let faces: Vec<Faces> = stack.layers().iter().map(|slab| faces_of(slab, point)).collect();
        let below = condense_from_below(stack, &faces, point);
        let above = condense_from_above(stack, &faces);

        let softest = |index: usize| {
            let joint = below[index].stiffness + above[index].stiffness;
            match stack.slabs[index].carries {
                Carries::Both => joint.softest(),
                Carries::Shear => Eigenpair { value: joint.uu, vector: [1.0, 0.0] },
                Carries::Sound => Eigenpair { value: joint.ww, vector: [0.0, 1.0] },
            }
        };
        let (start, balanced) = (0..stack.slabs.len())
            .map(|index| (index, softest(index)))
            .min_by(|(_, a), (_, b)| a.value.abs().total_cmp(&b.value.abs()))
            .unwrap_or_default();

        // Back substitution: each interface moves by −pivot⁻¹ times the force from the last.
        let mut motions = vec![balanced.vector; stack.slabs.len()];
        for index in start..faces.len() {
            let force = faces[index].coupling.times(mirror(motions[index]));
            motions[index + 1] = (below[index].inverse_pivot * -1.0).times(force);
        }
        for index in (0..start).rev() {
            let force = faces[index].coupling.times(motions[index + 1]);
            motions[index] = mirror((above[index + 1].inverse_pivot * -1.0).times(force));
        }
        Self { stack: stack.clone(), point, motions }
    }

    /// The bottom of the part of a slab that lies above a cut, `thickness` thick.
    fn face_above(&self, index: usize, thickness: f64) -> CutFace {
        let part = self.stack.slabs[index].with_thickness(thickness);
        let Faces { own, coupling } = faces_of(&part, self.point);
        CutFace { stiffness: own, held_force: coupling.times(mirror(self.motions[index])) }
    }

    /// The top of the part that lies below a cut. In the half-space, `thickness` is ignored.
    fn face_below(&self, index: usize, thickness: f64) -> CutFace {
        let slab = &self.stack.slabs[index];
        let Some(&bottom) = self.motions.get(index + 1) else {
            let stiffness = slab.half_space(slab.arguments(self.point.omega, self.point.k));
            return CutFace { stiffness, held_force: [0.0; 2] };
        };
        let Faces { own, coupling } = faces_of(&slab.with_thickness(thickness), self.point);
        CutFace { stiffness: own.mirrored(), held_force: mirror(coupling.times(bottom)) }
    }

    /// The motion and the traction at `into` metres below the top of a slab. The slab is cut
    /// there, and the cut moves so that the forces on it balance.
    fn cut(&self, index: usize, into: f64) -> ([f64; 2], [f64; 2]) {
        let slab = &self.stack.slabs[index];
        let rest = (slab.layer.thickness - into).max(THINNEST_REST * slab.layer.thickness);
        let lower = self.face_below(index, rest);

        if into * self.point.k <= AT_TOP {
            let motion = self.motions[index];
            let is_free_surface = index == 0;
            let traction = if is_free_surface { [0.0; 2] } else { negated(lower.force(motion)) };
            return (motion, traction);
        }

        let upper = self.face_above(index, into);
        let joint = upper.stiffness + lower.stiffness + slab.idle();
        let motion = (joint.inverse() * -1.0).times(sum(upper.held_force, lower.held_force));

        // The thicker part gives the traction with less cancellation.
        let is_upper_thicker = index < self.stack.layers().len() && into > rest;
        let traction =
            if is_upper_thicker { upper.force(motion) } else { negated(lower.force(motion)) };
        (motion, traction)
    }

    /// L over a slab is the quadratic form of its stiffness, so the integrals are that form's
    /// derivatives, in closed form.
    fn balance(&self, index: usize) -> Balance {
        let slab = &self.stack.slabs[index];
        let arguments = slab.arguments(self.point.omega, self.point.k);
        let top = self.motions[index];
        let Some(&bottom) = self.motions.get(index + 1) else {
            return Balance::from_lagrangian(slab, arguments, |arguments| {
                slab.half_space(arguments).energy(top)
            });
        };

        // Twice the symmetric and the antisymmetric part of the bottom's motion.
        let alike = sum(bottom, mirror(top));
        let opposed = sum(bottom, negated(mirror(top)));
        Balance::from_lagrangian(slab, arguments, |arguments| {
            let element = slab.element(arguments);
            0.5 * (element.symmetric.energy(alike) + element.antisymmetric.energy(opposed))
        })
    }
}

impl Eigenfunction for Shape {
    fn state(&self, depth: f64) -> State {
        let Some(index) = self.stack.slab_at(depth) else { return State::default() };
        let (motion, traction) = self.cut(index, depth - self.stack.tops[index]);
        let [mut u, w] = motion;
        let [shear, normal] = traction;

        let slab = &self.stack.slabs[index];
        if slab.carries == Carries::Sound {
            // In a fluid, the pressure's gradient drives the horizontal motion: U = kσ/(ρω²).
            let Point { omega, k } = self.point;
            u = k * normal / (slab.layer.density * omega * omega);
        }
        State { u, w, shear, normal }
    }

    fn energies(&self) -> Energies {
        let balances = (0..self.stack.slabs.len()).map(|index| self.balance(index)).collect();
        Energies::new(&self.stack, self.point, balances)
    }
}

fn faces_of(slab: &Slab, Point { omega, k }: Point) -> Faces {
    slab.element(slab.arguments(omega, k)).faces()
}

/// What lies under the top of each slab.
fn condense_from_below(stack: &Stack, faces: &[Faces], Point { omega, k }: Point) -> Vec<Side> {
    let last = stack.half_space();
    let bottom = Side { stiffness: last.half_space(last.arguments(omega, k)), ..Side::default() };

    let mut sides = vec![bottom; stack.slabs.len()];
    for (index, layer) in faces.iter().enumerate().rev() {
        let pivot = layer.own + sides[index + 1].stiffness + stack.slabs[index + 1].idle();
        let inverse_pivot = pivot.inverse();
        let stiffness = layer.condensed(&inverse_pivot).mirrored();
        sides[index] = Side { stiffness, inverse_pivot };
    }
    sides
}

/// What lies over the top of each slab.
fn condense_from_above(stack: &Stack, faces: &[Faces]) -> Vec<Side> {
    let mut sides = vec![Side::default(); stack.slabs.len()];
    for (index, layer) in faces.iter().enumerate() {
        let pivot = layer.own + (sides[index].stiffness + stack.slabs[index].idle()).mirrored();
        let inverse_pivot = pivot.inverse();
        sides[index + 1] = Side { stiffness: layer.condensed(&inverse_pivot), inverse_pivot };
    }
    sides
}

/// A motion or a force, reflected in a horizontal plane.
fn mirror([u, w]: [f64; 2]) -> [f64; 2] {
    [u, -w]
}

fn negated([u, w]: [f64; 2]) -> [f64; 2] {
    [-u, -w]
}

fn sum(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    [a[0] + b[0], a[1] + b[1]]
}
