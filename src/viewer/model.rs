//! The changes that the window makes to a layered model.

use super::values::rounded;
use crate::data::layer::Layer;
use crate::data::model::Model;

/// The profile reaches this multiple of the depth of the half-space, so that some of it shows.
const DEPTH_ROOM: f64 = 1.35;
/// A half-space alone has no scale, and is shown to this depth. m.
const HALF_SPACE_DEPTH: f64 = 10.0;

/// One drag leaves a layer at least this fraction of its vs, which keeps it a solid,
const LEAST_VELOCITY: f64 = 0.1;
/// and at least this fraction of the profile's depth thick.
const LEAST_THICKNESS: f64 = 0.005;
/// Above this vp/vs, water in the pores sets vp, which then does not follow vs
const SATURATED_RATIO: f64 = 3.0;
/// until vp/vs has fallen to this, about that of dry ground.
const DRY_RATIO: f64 = 1.6;

/// A slider at this Q means no attenuation.
pub const LOSSLESS: f64 = 1e4;

/// A part of the profile that can be dragged, with the index of its layer.
#[derive(Clone, Copy, Debug)]
pub enum Handle {
    Velocity(usize),
    /// The bottom of the layer.
    Interface(usize),
}

/// The depth that the profile reaches, m.
pub fn profile_depth(model: &Model) -> f64 {
    match model.tops().last() {
        Some(top) if top > 0.0 => DEPTH_ROOM * top,
        _ => HALF_SPACE_DEPTH,
    }
}

/// Each solid's velocity, then each interface.
pub fn handles(model: &Model) -> impl Iterator<Item = Handle> {
    let layers = model.layers();
    let solids = (0..layers.len()).filter(|&index| !layers[index].is_fluid());
    let interfaces = (0..layers.len() - 1).map(Handle::Interface);
    solids.map(Handle::Velocity).chain(interfaces)
}

/// The model with one handle moved to this vs (m/s) and depth (m), if it is still a valid one.
pub fn moved(model: &Model, handle: Handle, velocity: f64, depth: f64) -> Option<Model> {
    let mut layers = model.layers().to_vec();
    match handle {
        Handle::Velocity(index) => set_shear_velocity(&mut layers[index], velocity),
        Handle::Interface(index) => {
            let top = model.tops().nth(index)?;
            let thinnest = LEAST_THICKNESS * profile_depth(model);
            layers[index].thickness = rounded((depth - top).max(thinnest));
        }
    }
    Model::new(layers).ok()
}

/// A layer keeps its vp/vs, unless that is so high that water sets its vp.
fn set_shear_velocity(layer: &mut Layer, velocity: f64) {
    let vs = rounded(velocity.max(LEAST_VELOCITY * layer.vs));
    layer.vp = if layer.vp > SATURATED_RATIO * layer.vs {
        layer.vp.max(DRY_RATIO * vs)
    } else {
        rounded(layer.vp * vs / layer.vs)
    };
    layer.vs = vs;
}

/// The Qs of the uppermost solid, up to [`LOSSLESS`].
pub fn top_q(model: &Model) -> f64 {
    let ground = model.layers().iter().find(|layer| !layer.is_fluid());
    ground.map_or(LOSSLESS, |layer| layer.qs.min(LOSSLESS))
}

/// The model with every Q multiplied by `factor`, but none below 1. A lossless fluid stays so.
pub fn with_scaled_q(model: &Model, factor: f64) -> Model {
    let scaled = |q: f64| (q.min(LOSSLESS) * factor).max(1.0);
    let changed = |layer: &Layer| match layer.is_fluid() && !layer.is_lossy() {
        true => *layer,
        false => layer.with_q(scaled(layer.qp), scaled(layer.qs)),
    };
    Model::trusted(model.layers().iter().map(changed).collect())
}
