//! The exact eigenfunction of a mode of a [`Stack`], at one point or at one in each lane.

use super::block::{Block, Eigenpair};
use super::causal::Probe;
use super::mode::{Balance, Eigenfunction, Energies, State};
use super::slab::{Carries, Slab};
use super::stack::Stack;
use super::stiffness::Faces;
use crate::base::numeric::real::Real;
use crate::medium::modes::Point;

/// A cut leaves at least this fraction of a layer under it, whose stiffness is then finite.
const THINNEST_REST: f64 = 1e-9;
/// A depth z into a slab is at its top if kz is no more than this, and the slab is not cut.
const AT_TOP: f64 = 1e-12;

pub struct Shape<R = f64> {
    stack: Stack,
    probe: Probe<R>,
    /// (U, W) at the top of each slab.
    motions: Vec<[R; 2]>,
}

/// All that lies to one side of an interface, condensed onto it.
#[derive(Clone, Copy)]
struct Side<R> {
    stiffness: Block<R>,
    /// That of the next interface on this side, which was eliminated last.
    inverse_pivot: Block<R>,
}

/// One of the two faces of a cut through a slab.
struct CutFace<R> {
    stiffness: Block<R>,
    /// The force on it while it is held still, and the slab's own face moves.
    held_force: [R; 2],
}

impl<R: Real> CutFace<R> {
    #[inline(always)]
    fn force(&self, motion: [R; 2]) -> [R; 2] {
        sum(self.stiffness.times(motion), self.held_force)
    }
}

impl<R: Real> Shape<R> {
    /// Condenses the stack from below and from above, and starts from the interface where the two
    /// most nearly balance. That is where the mode is largest, so it is followed only in the
    /// direction in which it decays, and a buried channel's mode comes out as well as any.
    #[inline(always)]
    pub fn new(stack: &Stack, point: Point<R>) -> Self {
        let probe = stack.probe(point);
        let mut faces = Vec::with_capacity(stack.layers().len());
        for slab in stack.layers() {
            faces.push(faces_of(slab, probe));
        }
        let below = condense_from_below(stack, &faces, probe);
        let above = condense_from_above(stack, &faces, point);
        let (start, balanced) = best_balanced(stack, &below, &above);

        // Back substitution: each interface moves by −pivot⁻¹ times the force from the last.
        let mut motions = vec![balanced; stack.slabs.len()];
        for index in 0..faces.len() {
            let force = faces[index].coupling.times(mirror(motions[index]));
            let moved = negated(below[index].inverse_pivot.times(force));
            motions[index + 1] = chosen(is_above(index, start), balanced, moved);
        }
        for index in (0..faces.len()).rev() {
            let force = faces[index].coupling.times(motions[index + 1]);
            let moved = mirror(negated(above[index + 1].inverse_pivot.times(force)));
            motions[index] = chosen(is_above(index, start), moved, motions[index]);
        }
        Self { stack: stack.clone(), probe, motions }
    }

    /// The bottom of the part of a slab that lies above a cut, `thickness` thick.
    #[inline(always)]
    fn face_above(&self, index: usize, thickness: f64) -> CutFace<R> {
        let part = self.stack.slabs[index].with_thickness(thickness);
        let Faces { own, coupling } = faces_of(&part, self.probe);
        CutFace { stiffness: own, held_force: coupling.times(mirror(self.motions[index])) }
    }

    /// The top of the part that lies below a cut. In the half-space, `thickness` is ignored.
    #[inline(always)]
    fn face_below(&self, index: usize, thickness: f64) -> CutFace<R> {
        let slab = &self.stack.slabs[index];
        let Some(&bottom) = self.motions.get(index + 1) else {
            let stiffness = slab.half_space(slab.arguments(self.probe));
            return CutFace { stiffness, held_force: [self.probe.point.k.constant(0.0); 2] };
        };
        let Faces { own, coupling } = faces_of(&slab.with_thickness(thickness), self.probe);
        CutFace { stiffness: own.mirrored(), held_force: mirror(coupling.times(bottom)) }
    }

    /// The motion and the traction at `into` metres below the top of a slab. The slab is cut
    /// there, and the cut moves so that the forces on it balance.
    #[inline(always)]
    fn cut(&self, index: usize, into: f64) -> ([R; 2], [R; 2]) {
        let k = self.probe.point.k;
        let is_at_top = !R::any(k.constant(AT_TOP).is_below(k * into));
        if is_at_top && index == 0 {
            // The surface is free.
            return (self.motions[index], [k.constant(0.0); 2]);
        }

        let slab = &self.stack.slabs[index];
        let rest = (slab.layer.thickness - into).max(THINNEST_REST * slab.layer.thickness);
        let lower = self.face_below(index, rest);
        if is_at_top {
            return (self.motions[index], negated(lower.force(self.motions[index])));
        }

        let upper = self.face_above(index, into);
        let joint = upper.stiffness + lower.stiffness + slab.idle(slab.carries, k);
        let motion = negated(joint.inverse().times(sum(upper.held_force, lower.held_force)));

        // The thicker part gives the traction with less cancellation.
        let is_upper_thicker = index < self.stack.layers().len() && into > rest;
        let traction =
            if is_upper_thicker { upper.force(motion) } else { negated(lower.force(motion)) };
        (motion, traction)
    }

    /// The motion at a depth in the flat stack.
    #[inline(always)]
    pub fn state_at(&self, depth: f64) -> State<R> {
        let Point { omega, k } = self.probe.point;
        let Some(index) = self.stack.slab_at(depth) else {
            let still = k.constant(0.0);
            return State { u: still, w: still, shear: still, normal: still };
        };
        let (motion, traction) = self.cut(index, depth - self.stack.tops[index]);
        let [mut u, w] = motion;
        let [shear, normal] = traction;

        let slab = &self.stack.slabs[index];
        if slab.carries == Carries::Sound {
            // In a fluid, the pressure's gradient drives the horizontal motion: U = kσ/(ρω²).
            u = k * normal / (omega * omega * slab.layer.density);
        }
        State { u, w, shear, normal }
    }

    /// L over a slab is the quadratic form of its stiffness, so the integrals are that form's
    /// derivatives, in closed form.
    #[inline(always)]
    pub fn balance(&self, index: usize) -> Balance<R> {
        let slab = &self.stack.slabs[index];
        let arguments = slab.arguments(self.probe).varied();
        let top = self.motions[index];
        let Some(&bottom) = self.motions.get(index + 1) else {
            return Balance::from_lagrangian(slab, slab.half_space(arguments).energy(top));
        };

        // Twice the symmetric and the antisymmetric part of the bottom's motion.
        let alike = sum(bottom, mirror(top));
        let opposed = sum(bottom, negated(mirror(top)));
        let element = slab.element(arguments);
        let doubled = element.symmetric.energy(alike) + element.antisymmetric.energy(opposed);
        Balance::from_lagrangian(slab, doubled * 0.5)
    }
}

impl Eigenfunction for Shape {
    fn state(&self, depth: f64) -> State {
        self.state_at(depth)
    }

    fn energies(&self) -> Energies {
        let balances = (0..self.stack.slabs.len()).map(|index| self.balance(index)).collect();
        Energies::new(&self.stack, self.probe.point, balances)
    }
}

#[inline(always)]
fn faces_of<R: Real>(slab: &Slab, probe: Probe<R>) -> Faces<R> {
    slab.element(slab.arguments(probe)).faces()
}

/// What lies under the top of each slab.
#[inline(always)]
fn condense_from_below<R: Real>(
    stack: &Stack,
    faces: &[Faces<R>],
    probe: Probe<R>,
) -> Vec<Side<R>> {
    let last = stack.half_space();
    let mut stiffness = last.half_space(last.arguments(probe));

    let mut sides = vec![Side { stiffness, inverse_pivot: stiffness }; stack.slabs.len()];
    for (index, layer) in faces.iter().enumerate().rev() {
        let pivot = layer.own + stiffness + stack.slabs[index + 1].idle_top(probe.point.k);
        let inverse_pivot = pivot.inverse();
        stiffness = layer.condensed(&inverse_pivot).mirrored();
        sides[index] = Side { stiffness, inverse_pivot };
    }
    sides
}

/// What lies over the top of each slab.
#[inline(always)]
fn condense_from_above<R: Real>(
    stack: &Stack,
    faces: &[Faces<R>],
    point: Point<R>,
) -> Vec<Side<R>> {
    let zero = point.k.constant(0.0);
    let mut stiffness = Block::diagonal(zero, zero);

    let mut sides = Vec::with_capacity(stack.slabs.len());
    sides.push(Side { stiffness, inverse_pivot: stiffness });
    for (layer, slab) in faces.iter().zip(stack.layers()) {
        let pivot = layer.own + (stiffness + slab.idle_top(point.k)).mirrored();
        let inverse_pivot = pivot.inverse();
        stiffness = layer.condensed(&inverse_pivot);
        sides.push(Side { stiffness, inverse_pivot });
    }
    sides
}

/// The index of the interface that takes the least force to move, and its motion.
#[inline(always)]
fn best_balanced<R: Real>(stack: &Stack, below: &[Side<R>], above: &[Side<R>]) -> (R, [R; 2]) {
    let zero = below[0].stiffness.uu.constant(0.0);
    let one = zero.constant(1.0);
    let mut least = zero.constant(f64::INFINITY);
    let mut start = zero;
    let mut motion = [zero; 2];

    for (index, slab) in stack.slabs.iter().enumerate() {
        let joint = below[index].stiffness + above[index].stiffness;
        let Eigenpair { value, vector } = match slab.top {
            Carries::Both => joint.softest(),
            Carries::Shear | Carries::Nothing => Eigenpair { value: joint.uu, vector: [one, zero] },
            Carries::Sound => Eigenpair { value: joint.ww, vector: [zero, one] },
        };
        let is_softer = value.size().is_below(least);
        least = R::choose(is_softer, value.size(), least);
        start = R::choose(is_softer, zero.constant(index as f64), start);
        motion = chosen(is_softer, vector, motion);
    }
    (start, motion)
}

#[inline(always)]
fn is_above<R: Real>(interface: usize, other: R) -> R::Mask {
    other.constant(interface as f64).is_below(other)
}

#[inline(always)]
fn chosen<R: Real>(mask: R::Mask, yes: [R; 2], no: [R; 2]) -> [R; 2] {
    [R::choose(mask, yes[0], no[0]), R::choose(mask, yes[1], no[1])]
}

/// A motion or a force, reflected in a horizontal plane.
#[inline(always)]
fn mirror<R: Real>([u, w]: [R; 2]) -> [R; 2] {
    [u, -w]
}

#[inline(always)]
fn negated<R: Real>([u, w]: [R; 2]) -> [R; 2] {
    [-u, -w]
}

#[inline(always)]
fn sum<R: Real>(a: [R; 2], b: [R; 2]) -> [R; 2] {
    [a[0] + b[0], a[1] + b[1]]
}
