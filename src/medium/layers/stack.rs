//! Layers over a half-space, as one family of waves sees them.

use super::flatten::flatten;
use super::stiffness::Slab;
use crate::data::model::Model;
use std::sync::Arc;

/// A depth this near an interface, relative, is on it: a sum of thicknesses has rounding error.
const ON_INTERFACE: f64 = 1e-12;

/// The layers that one family of waves moves, flattened if the model is a sphere.
#[derive(Clone, Debug)]
pub struct Stack {
    /// From the top down. The last is the half-space.
    pub slabs: Arc<[Slab]>,
    /// The depth of the top of each slab, m. Love waves start under any water.
    pub tops: Arc<[f64]>,
    /// The depth of the ground or the sea bed, m.
    pub ground: f64,
    pub love: bool,
}

impl Stack {
    pub fn new(model: &Model, love: bool) -> Self {
        let flat = model.is_spherical().then(|| flatten(model, love));
        let model = flat.as_ref().unwrap_or(model);

        let layers = model.layers();
        let unmoved = if love { model.fluids_on_top() } else { 0 };
        Self {
            slabs: layers[unmoved..].iter().map(|&layer| Slab::new(layer, love)).collect(),
            tops: model.tops().skip(unmoved).collect(),
            ground: model.water_depth(),
            love,
        }
    }

    /// The slabs above the half-space.
    #[inline]
    pub fn layers(&self) -> &[Slab] {
        &self.slabs[..self.slabs.len() - 1]
    }

    #[inline]
    pub fn half_space(&self) -> &Slab {
        &self.slabs[self.slabs.len() - 1]
    }

    /// The index of the slab at a depth, or `None` in water that these waves do not move.
    pub fn slab_at(&self, depth: f64) -> Option<usize> {
        self.tops.partition_point(|&top| top <= just_below(depth)).checked_sub(1)
    }
}

/// A hair deeper, so that a depth on an interface falls in the lower layer despite rounding.
pub fn just_below(depth: f64) -> f64 {
    depth * (1.0 + ON_INTERFACE)
}
