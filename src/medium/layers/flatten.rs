//! The earth-flattening transformation: exact for Love waves (Biswas & Knopoff, 1970), and fitted
//! for Rayleigh waves (Biswas, 1972). The half-space stays uniform after it.
//!
//! In a sphere of radius R, the radius r goes to the depth −R ln(r/R). Velocities are multiplied
//! by R/r, and the density by a power of r/R.

use crate::base::units::EARTH_RADIUS;
use crate::data::layer::Layer;
use crate::data::model::Model;

/// A uniform shell flattens to a gradient, so a thicker one is cut up. m.
const THICKEST_SHELL: f64 = 40e3;
/// The power of r/R in the density, for Love waves.
const LOVE_POWER: f64 = 5.0;
/// The same for Rayleigh waves.
const RAYLEIGH_POWER: f64 = 2.275;
/// Depths are capped at this fraction of the radius, since the centre flattens to infinity.
const DEEPEST_FRACTION: f64 = 0.99;

/// A part of a layer that is thin enough to flatten to a uniform one.
#[derive(Clone, Copy, Debug)]
pub struct Shell {
    /// The layer's index in the model.
    pub layer: usize,
    /// The true depth, m.
    top: f64,
    /// m.
    thickness: f64,
}

/// The depth in the flat model of a true depth.
pub fn flat_depth(model: &Model, depth: f64) -> f64 {
    if !model.is_spherical() {
        return depth;
    }
    let fraction = (depth / EARTH_RADIUS).min(DEEPEST_FRACTION);
    -EARTH_RADIUS * (-fraction).ln_1p()
}

/// The shells from the top down. In a flat model, each layer is one.
pub fn shells(model: &Model) -> Vec<Shell> {
    let mut shells = Vec::new();
    for (index, (layer, top)) in model.layers().iter().zip(model.tops()).enumerate() {
        let parts = if model.is_spherical() {
            (layer.thickness / THICKEST_SHELL).ceil().max(1.0)
        } else {
            1.0
        };
        let thickness = layer.thickness / parts;
        for part in 0..parts as usize {
            shells.push(Shell { layer: index, top: top + part as f64 * thickness, thickness });
        }
    }
    shells
}

/// The flat model with a layer for each shell, scaled at the shell's middle.
pub fn flatten(model: &Model, love: bool) -> Model {
    let power = if love { LOVE_POWER } else { RAYLEIGH_POWER };
    let flat = |Shell { layer, top, thickness }| {
        let layer = model.layers()[layer];
        let relative_radius = 1.0 - (top + 0.5 * thickness) / EARTH_RADIUS;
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
