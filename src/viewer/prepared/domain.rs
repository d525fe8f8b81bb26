//! The range that a set-up holds for, as cells that the scene's methods can be planned on.

use crate::data::geometry::{Distances, Geometry};
use crate::scene::Scene;
use crate::viewer::view::View;

/// A receiver of several orbits may pass the antipode by this fraction, for rounding.
const ANTIPODE_TOLERANCE: f64 = 1e-9;
/// So many traces that they stand for every distance of a range.
const CONTINUUM: usize = 1 << 26;

pub fn is_reachable(scene: &Scene, distance: f64) -> bool {
    scene.earth.orbits() == 1
        || distance.abs() <= scene.earth.antipode() * (1.0 + ANTIPODE_TOLERANCE)
}

/// A geometry that spans `domain`: every distance of it, at its first and its last time.
pub fn covering(scene: &Scene, domain: View) -> Geometry {
    let within_reach =
        |x: f64| if is_reachable(scene, x) { x } else { x.signum() * scene.earth.antipode() };
    Geometry {
        distances: Distances::Even {
            first: within_reach(domain.distance.from),
            last: within_reach(domain.distance.to),
            count: CONTINUUM,
        },
        dt: domain.time.length(),
        samples: 2,
        start: domain.time.from,
        reduction_slowness: scene.geometry.reduction_slowness,
    }
}

/// The scene with only the component that the window shows, which is its first.
pub fn first_component(scene: &Scene) -> Scene {
    let mut alone = scene.clone();
    alone.set_components(scene.components().first().copied().as_slice());
    alone
}
