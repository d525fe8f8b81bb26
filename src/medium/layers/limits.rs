//! Where flat layers without gravity stop standing for a real body.

use super::mode::{Eigenfunction, Energies};
use super::slab::Carries;
use super::stack::Stack;
use crate::base::units::EARTH_RADIUS;
use crate::data::mode::Caveat;
use crate::medium::modes::Point;

/// A mode gets a caveat if its velocity may be wrong by this fraction.
const ALLOWED_ERROR: f64 = 0.01;
/// The least kR of a Rayleigh wave: on the Earth, 300 s for the fundamental. Beyond it, flattening,
/// gravity and the core take the overtones past that error, and on the Moon the fundamental soon.
pub const LEAST_RAYLEIGH_DEGREE: f64 = 25.0;
/// That of a Love wave, for which flattening is exact, and which gravity does not touch.
const LEAST_LOVE_DEGREE: f64 = 4.0;
/// A half-space whose top is under this fraction of the radius stands for a core.
const CORE_RADIUS: f64 = 0.7;
/// A core changes a phase velocity by about its share of the energy. That share grows so fast with
/// the period that the group velocity changes this many times as much.
const CORE_GROUP_FACTOR: f64 = 6.0;
/// A lack of curvature costs the group velocity this many times what it does the phase velocity.
const FLAT_GROUP_FACTOR: f64 = 2.0;
/// At the Earth's surface, m/s². That of another body is taken to go as its radius.
const GRAVITY: f64 = 9.81;

/// Why the mode at `point` may not be the real body's, if there is a reason.
pub fn caveat(
    stack: &Stack,
    point: Point,
    eigenfunction: &dyn Eigenfunction,
    energies: &Energies,
) -> Option<Caveat> {
    if let Some(sphere) = stack.sphere {
        let least = if stack.love { LEAST_LOVE_DEGREE } else { LEAST_RAYLEIGH_DEGREE };
        if point.k * sphere.radius < least {
            return Some(Caveat::TooLong);
        }
    }
    if half_space_error(stack, point, energies) > ALLOWED_ERROR {
        return Some(Caveat::TooDeep);
    }
    (gravity_error(stack, eigenfunction, energies) > ALLOWED_ERROR).then_some(Caveat::Gravity)
}

/// About the fraction by which a sphere's uniform half-space changes a mode's group velocity. It is
/// nothing like a core. Elsewhere it only lacks its curvature, which would raise velocities by z/R.
fn half_space_error(stack: &Stack, point: Point, energies: &Energies) -> f64 {
    let Some(sphere) = stack.sphere else { return 0.0 };
    let last = stack.layers().len();
    let share = energies.balances[last].kinetic / energies.kinetic();
    if sphere.relative_radius(stack.tops[last]) < CORE_RADIUS {
        return CORE_GROUP_FACTOR * share;
    }
    // Energy falls twice as fast with depth as motion does.
    let mean_depth = 0.5 * point.skin_depth(stack.half_space_for(point).layer.vs);
    FLAT_GROUP_FACTOR * share * (mean_depth / sphere.radius).min(1.0)
}

/// The fraction by which gravity would raise a mode's frequency, if a solid floats.
///
/// Lifting a step in density Δρ by W stores an energy of g Δρ W²/2.
fn gravity_error(stack: &Stack, eigenfunction: &dyn Eigenfunction, energies: &Energies) -> f64 {
    if !stack.slabs.iter().any(|slab| slab.carries == Carries::Sound && slab.top == Carries::Both) {
        return 0.0;
    }
    let gravity = GRAVITY * stack.sphere.map_or(1.0, |sphere| sphere.radius / EARTH_RADIUS);

    let mut density_above = 0.0;
    let mut buoyancy = 0.0;
    for (slab, &top) in stack.slabs.iter().zip(stack.tops.iter()) {
        buoyancy +=
            gravity * (slab.layer.density - density_above) * eigenfunction.state(top).w.powi(2);
        density_above = slab.layer.density;
    }
    0.5 * buoyancy.abs() / energies.kinetic()
}
