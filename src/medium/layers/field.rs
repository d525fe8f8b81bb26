//! A mode's displacement and strain at one depth of the true body, which may be a sphere.

use super::mode::State;
use super::stack::Stack;
use crate::medium::modes::{Point, Waveguide};

/// In the convention of [`super::stiffness`]: z and W point down.
#[derive(Clone, Copy, Debug, Default)]
pub struct Field {
    pub u: f64,
    pub w: f64,
    /// The rate at which U changes along the path: kU, less a sphere's W/r.
    pub along: f64,
    /// The extension across the path, which only a sphere has: −W/r.
    pub across: f64,
    /// As in [`super::mode::Strain`].
    pub vertical: f64,
    pub shear: f64,
}

impl Field {
    /// From the state of the mode at `point`, at a depth in the flat stack (m).
    pub fn new(stack: &Stack, point: Point, depth: f64, state: State) -> Self {
        let Some(index) = stack.slab_at(depth) else { return Self::default() };
        let slab = stack.slab_for(index, point);
        let strain = state.strain(&slab, point.k);

        let (k, _) = stack.true_wavenumber(point.k);
        let scales = stack.scales(depth);
        // A fluid's U follows from its pressure, on a sphere too.
        let curved = stack.sphere.filter(|_| !slab.layer.is_fluid());
        let gain = curved.map_or(0.0, |sphere| sphere.lean(k)) * state.w;
        Self {
            u: scales.displacement * (state.u + gain),
            w: scales.displacement * state.w,
            along: scales.strain * k * (state.u + 0.5 * gain),
            across: scales.strain * k * (-0.5 * gain),
            vertical: scales.strain * strain.vertical,
            shear: scales.strain * strain.shear,
        }
    }
}
