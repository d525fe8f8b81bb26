//! The earth-flattening transformation: exact for Love waves (Biswas & Knopoff, 1970), and fitted
//! for Rayleigh waves (Biswas, 1972). The half-space stays uniform after it.
//!
//! In a sphere of radius R, the radius r goes to the depth −R ln(r/R). Velocities are multiplied
//! by R/r, and the density by a power of r/R.

use crate::base::numeric::find_root;
use crate::base::units::EARTH_RADIUS;
use crate::data::layer::Layer;
use crate::data::model::Model;

/// A uniform shell flattens to a gradient, so a thicker one is cut up. m in the Earth, and in
/// proportion in any other body.
const THICKEST_SHELL: f64 = 40e3;
/// The power of r/R in the density, for Love waves.
const LOVE_POWER: f64 = 5.0;
/// The same for Rayleigh waves.
const RAYLEIGH_POWER: f64 = 2.275;
/// Depths are capped at this fraction of the radius, since the centre flattens to infinity.
const DEEPEST_FRACTION: f64 = 0.99;
/// A Love wave of degree l has kR = l + ½ along the surface, but the flat model's has
/// (kR)² = (l − 1)(l + 2). This is the difference of the squares.
const LOVE_EXCESS: f64 = 2.25;

/// What turns one family's waves in the flat model into those of the sphere.
///
/// A sphere has no such waves under degree 2, and there the terms in 1/kR would grow without bound.
/// So they fade, which costs a velocity 0.1% at degree 4.
#[derive(Clone, Copy, Debug)]
pub struct Sphere {
    /// m.
    pub radius: f64,
    love: bool,
    /// The flat depth of the half-space, below which the density is scaled no further. m.
    floor: f64,
}

/// The factors from the flat model's values to the sphere's, at one depth.
#[derive(Clone, Copy, Debug)]
pub struct Scales {
    pub displacement: f64,
    pub strain: f64,
    pub stress: f64,
}

impl Scales {
    pub const FLAT: Self = Self { displacement: 1.0, strain: 1.0, stress: 1.0 };
}

impl Sphere {
    /// `None` for a flat model.
    pub fn of(model: &Model, love: bool) -> Option<Self> {
        let radius = model.radius()?;
        Some(Self { radius, love, floor: flat_depth(model, model.half_space_depth()) })
    }

    /// r/R at a flat depth.
    pub fn relative_radius(&self, depth: f64) -> f64 {
        (-depth / self.radius).exp()
    }

    /// The scales at a flat depth (m).
    ///
    /// A mode has one kinetic energy in both models. Under each square metre of the surface, a
    /// flat layer dz stands for a volume (r/R)³ dz, so ρ u² (r/R)³ is the same as the flat ρ u².
    /// Every length is r/R times the flat one, and so is every velocity.
    pub fn scales(&self, depth: f64) -> Scales {
        let shrinkage = self.relative_radius(depth);
        let of_material = self.relative_radius(depth.min(self.floor));
        let flat_over_true_density = of_material.powf(density_power(self.love));

        let displacement = (flat_over_true_density / shrinkage.powi(3)).sqrt();
        let strain = displacement / shrinkage;
        let stress = strain * of_material.powi(2) / flat_over_true_density;
        Scales { displacement, strain, stress }
    }

    /// The wavenumber along the surface for a flat one (rad/m), and its derivative.
    pub fn wavenumber(&self, flat: f64) -> (f64, f64) {
        if !self.love {
            return (flat, 1.0);
        }
        let (excess, fade) = self.excess_and_fade(flat);
        let growth = (1.0 + excess * fade).sqrt();
        (flat * growth, (1.0 + 2.0 * excess.powi(3) * fade * fade) / growth)
    }

    /// The inverse of [`Self::wavenumber`].
    pub fn flat_wavenumber(&self, k: f64) -> f64 {
        let miss = |flat: f64| self.wavenumber(flat).0 - k;
        if miss(k) == 0.0 {
            return k;
        }
        find_root(miss, (0.5 * k, miss(0.5 * k)), (k, miss(k)), 0.0)
    }

    /// What a solid's U gains for each unit of W, with both as in [`super::stiffness`].
    ///
    /// To sink by W squeezes a spherical surface by 2W/R, and a flat one not at all. The flat mode
    /// has the sphere's stresses, and so its change of area: kU − 2W/R is the flat kU.
    pub fn lean(&self, k: f64) -> f64 {
        let (_, fade) = self.excess_and_fade(k);
        if self.love { 0.0 } else { 2.0 * fade / (k * self.radius) }
    }

    fn excess_and_fade(&self, k: f64) -> (f64, f64) {
        let excess = LOVE_EXCESS / (k * self.radius).powi(2);
        (excess, (1.0 + excess * excess).recip())
    }
}

/// The power of r/R in the flat density.
pub fn density_power(love: bool) -> f64 {
    if love { LOVE_POWER } else { RAYLEIGH_POWER }
}

/// A part of a layer that is thin enough to flatten to a uniform one.
#[derive(Clone, Copy, Debug)]
pub struct Shell {
    /// The layer's index in the model.
    pub layer: usize,
    /// The true depth, m.
    pub top: f64,
    /// m.
    pub thickness: f64,
    /// How far its top and its bottom are through the layer, from 0 to 1.
    pub shares: [f64; 2],
}

/// The depth in the flat model of a true depth.
pub fn flat_depth(model: &Model, depth: f64) -> f64 {
    let Some(radius) = model.radius() else { return depth };
    let fraction = (depth / radius).min(DEEPEST_FRACTION);
    -radius * (-fraction).ln_1p()
}

/// The shells from the top down. In a flat model, each layer is one.
pub fn shells(model: &Model) -> Vec<Shell> {
    let thickest =
        model.radius().map_or(f64::INFINITY, |radius| THICKEST_SHELL * (radius / EARTH_RADIUS));
    let mut shells = Vec::new();
    for (index, (layer, top)) in model.layers().iter().zip(model.tops()).enumerate() {
        let parts = (layer.thickness / thickest).ceil().max(1.0);
        let thickness = layer.thickness / parts;
        for part in 0..parts as usize {
            let top = top + part as f64 * thickness;
            let shares = [part, part + 1].map(|face| face as f64 / parts);
            shells.push(Shell { layer: index, top, thickness, shares });
        }
    }
    shells
}

/// The flat model with a layer for each shell, scaled at the shell's middle.
pub fn flatten(model: &Model, love: bool) -> Model {
    let Some(radius) = model.radius() else { return model.clone() };
    let power = density_power(love);
    let flat = |Shell { layer, top, thickness, .. }| {
        let layer = model.layers()[layer];
        let relative_radius = 1.0 - (top + 0.5 * thickness) / radius;
        Layer {
            thickness: flat_depth(model, top + thickness) - flat_depth(model, top),
            vp: layer.vp / relative_radius,
            vs: layer.vs / relative_radius,
            density: layer.density * relative_radius.powf(power),
            ..layer
        }
    };
    Model::trusted(shells(model).into_iter().map(flat).collect())
}
