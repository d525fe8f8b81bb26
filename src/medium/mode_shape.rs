//! The motion of a layered model's mode with depth, and its sensitivity to the model.

use super::layers::field::Field;
use super::layers::flatten::flat_depth;
use super::layers::guide::Guide;
use super::layers::kernels::{Kernel, kernels, of_material};
use super::layers::mode::{Eigenfunction, Energies};
use super::layers::stack::{Stack, just_below};
use super::modes::Point;
use crate::base::numeric::{find_root, linspace};
use crate::data::model::Model;
use std::fmt;

/// The greatest displacement is sought this many skin depths into the half-space, where
/// exp(−6), or 0.25%, is left.
const SKIN_DEPTHS: f64 = 6.0;
/// The least (ν/k)² in the half-space, which keeps the skin depth 1/ν under 100/k at a cut-off.
const LEAST_SAMPLED_DECAY: f64 = 1e-4;
/// A layer is sampled this often to each radian of phase, which misses a crest by about 0.2%,
const SAMPLES_PER_RADIAN: f64 = 8.0;
/// but no more often than this in all, to bound the work.
const MOST_SAMPLES: f64 = 2000.0;
/// A displacement under this fraction of the greatest is too small to set the sign by.
const NEGLIGIBLE: f64 = 1e-3;
/// A figure ends where the displacement stays under this fraction of the greatest.
const VISIBLE: f64 = 0.02;
/// Depths are found to this fraction of 1/k.
const DEPTH_TOLERANCE: f64 = 1e-6;

/// A mode's displacement and stress at one depth, for a greatest displacement of about 1 m.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Motion {
    /// Radial for a Rayleigh wave, transverse for a Love wave. m.
    pub horizontal: f64,
    /// Up, a quarter of a period behind the horizontal: like signs mean retrograde motion. m.
    pub vertical: f64,
    /// On a horizontal plane, in phase with the horizontal motion. Pa.
    pub shear_stress: f64,
    /// On a horizontal plane, in phase with the vertical motion; tension is positive. Pa.
    pub normal_stress: f64,
}

impl Motion {
    /// The greater of the two displacements, m.
    fn size(&self) -> f64 {
        self.horizontal.abs().max(self.vertical.abs())
    }
}

/// Derivatives of a mode's phase velocity at fixed frequency, in SI units.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Sensitivity {
    /// ∂c/∂thickness, with the layers below pushed down.
    pub thickness: f64,
    /// ∂c/∂vp.
    pub vp: f64,
    /// ∂c/∂vs.
    pub vs: f64,
    /// ∂c/∂density.
    pub density: f64,
}

/// One mode of a [`Model`], with depth.
pub struct ModeShape {
    model: Model,
    stack: Stack,
    point: Point,
    eigenfunction: Box<dyn Eigenfunction>,
    energies: Energies,
    /// Makes the greatest displacement 1, and the shallowest large one positive.
    scale: f64,
    /// m.
    penetration_depth: f64,
    /// m.
    extent: f64,
}

impl fmt::Debug for ModeShape {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("ModeShape").field("point", &self.point).finish_non_exhaustive()
    }
}

impl ModeShape {
    pub(super) fn new(model: &Model, guide: &dyn Guide, point: Point) -> Self {
        let eigenfunction = guide.eigenfunction(point);
        let unscaled = Self {
            model: model.clone(),
            stack: guide.stack().clone(),
            point,
            energies: eigenfunction.energies(),
            eigenfunction,
            scale: 1.0,
            penetration_depth: 0.0,
            extent: 0.0,
        };

        let depths = resolving_depths(model, point);
        let motions: Vec<Motion> = depths.iter().map(|&depth| unscaled.motion(depth)).collect();
        let greatest = motions.iter().map(Motion::size).fold(f64::MIN_POSITIVE, f64::max);
        let sign = motions
            .iter()
            .map(|motion| if unscaled.stack.love { motion.horizontal } else { motion.vertical })
            .find(|displacement| displacement.abs() > NEGLIGIBLE * greatest)
            .map_or(1.0, f64::signum);

        Self {
            scale: sign / greatest,
            penetration_depth: unscaled.reach(&depths, &motions, (-1f64).exp() * greatest),
            extent: unscaled.reach(&depths, &motions, VISIBLE * greatest),
            ..unscaled
        }
    }

    /// The depth below which the displacement stays under `level`, given the motion at `depths`.
    fn reach(&self, depths: &[f64], motions: &[Motion], level: f64) -> f64 {
        let last = motions.iter().rposition(|motion| motion.size() > level).unwrap_or(0);
        let above = depths[last];
        let below = depths[(last + 1).min(depths.len() - 1)];

        let excess = |depth: f64| self.motion(depth).size() - level;
        let tolerance = DEPTH_TOLERANCE / self.point.k;
        find_root(excess, (above, excess(above)), (below, excess(below).min(0.0)), tolerance)
    }

    /// The motion at a depth in metres.
    pub fn motion(&self, depth: f64) -> Motion {
        let flat = flat_depth(&self.model, depth);
        let state = self.eigenfunction.state(flat);
        let field = Field::new(&self.stack, self.point, flat, state);
        let to_stress = self.scale * self.stack.scales(flat).stress;
        Motion {
            horizontal: self.scale * field.u,
            vertical: -self.scale * field.w,
            shear_stress: -to_stress * state.shear,
            normal_stress: to_stress * state.normal,
        }
    }

    /// The depth below which the displacement stays under 1/e of its greatest, m.
    pub fn penetration_depth(&self) -> f64 {
        self.penetration_depth
    }

    /// For a Rayleigh wave, the distance in which the P part falls by 1/e within the half-space,
    /// m. [`Mode::skin_depth`](crate::Mode::skin_depth) is that of the S part.
    pub fn p_skin_depth(&self) -> Option<f64> {
        let half_space = self.stack.half_space_for(self.point);
        (!self.stack.love).then(|| self.point.skin_depth(half_space.layer.vp))
    }

    /// The depth that a figure should reach, m.
    pub(crate) fn extent(&self) -> f64 {
        self.extent
    }

    /// The sensitivity to each layer of the model.
    pub fn kernels(&self) -> Vec<Sensitivity> {
        let named =
            |[thickness, vp, vs, density]: Kernel| Sensitivity { thickness, vp, vs, density };
        kernels(&self.model, &self.stack, &self.energies).into_iter().map(named).collect()
    }

    /// The sensitivity to each metre of material at a depth in metres.
    pub fn kernel_density(&self, depth: f64) -> Sensitivity {
        let flat = flat_depth(&self.model, depth);
        let Some(index) = self.stack.slab_at(flat) else { return Sensitivity::default() };

        let state = self.eigenfunction.state(flat);
        let balance = state.balance(&self.stack.slab_for(index, self.point), self.point);
        let layer = self.model.layer_at(just_below(depth));
        let flat_kernels = of_material(&self.stack.slabs[index], layer, &balance, &self.energies);

        // A metre of a sphere is R/r flat ones.
        let shrinkage = self.stack.sphere.map_or(1.0, |sphere| sphere.relative_radius(flat));
        let [vp, vs, density] = flat_kernels.map(|kernel| kernel / shrinkage);
        Sensitivity { thickness: 0.0, vp, vs, density }
    }
}

/// Depths (m), from the top down, that resolve a mode's motion in every layer.
fn resolving_depths(model: &Model, point: Point) -> Vec<f64> {
    let k = point.k;
    let mut depths = Vec::new();
    for (layer, top) in model.layers().iter().zip(model.tops()) {
        let vertical_squared = point.vertical_wavenumber_squared(layer.slowest());
        let span = if layer.thickness > 0.0 {
            layer.thickness
        } else {
            SKIN_DEPTHS / (-vertical_squared).max(LEAST_SAMPLED_DECAY * k * k).sqrt()
        };

        let radians_per_metre = vertical_squared.abs().sqrt().max(k);
        let count = (SAMPLES_PER_RADIAN * span * radians_per_metre).clamp(2.0, MOST_SAMPLES);
        depths.extend(linspace(top, top + span, count as usize));
    }
    depths
}
