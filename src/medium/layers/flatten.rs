//! The earth-flattening transformation: exact for Love waves (Biswas & Knopoff, 1970), and fitted
//! for Rayleigh waves (Biswas, 1972). The half-space stays uniform after it.

use crate::base::units::EARTH_RADIUS;
use crate::data::layer::Layer;
use crate::data::model::Model;

/// A uniform shell flattens to a gradient, so a thicker one is cut up. m.
const THICKEST_SHELL: f64 = 40e3;
/// Density goes as radius to these powers.
const LOVE_POWER: f64 = 5.0;
const RAYLEIGH_POWER: f64 = 2.275;

/// The depth in the flat model of a true depth.
pub fn flat_depth(model: &Model, depth: f64) -> f64 {
    if model.is_spherical() {
        -EARTH_RADIUS * (-(depth / EARTH_RADIUS).min(0.99)).ln_1p()
    } else {
        depth
    }
}

/// Each shell's top, thickness and index in the model.
pub fn shells(model: &Model) -> impl Iterator<Item = (f64, f64, usize)> {
    model.layers().iter().zip(model.tops()).enumerate().flat_map(|(index, (layer, top))| {
        let parts = if model.is_spherical() {
            (layer.thickness / THICKEST_SHELL).ceil().max(1.0)
        } else {
            1.0
        };
        let thickness = layer.thickness / parts;
        (0..parts as usize).map(move |part| (top + part as f64 * thickness, thickness, index))
    })
}

pub fn flatten(model: &Model, love: bool) -> Model {
    let flat = |(top, thickness, index): (f64, f64, usize)| {
        let (layer, radius) = (model.layers()[index], 1.0 - (top + 0.5 * thickness) / EARTH_RADIUS);
        Layer {
            thickness: flat_depth(model, top + thickness) - flat_depth(model, top),
            vp: layer.vp / radius,
            vs: layer.vs / radius,
            density: layer.density * radius.powf(if love { LOVE_POWER } else { RAYLEIGH_POWER }),
            ..layer
        }
    };
    Model::trusted(shells(model).map(flat).collect())
}
