//! Layers over a half-space, as one family of waves sees them.

use super::flatten;
use super::stiffness::Slab;
use crate::data::model::Model;
use std::sync::Arc;

/// The layers that one family of waves moves, flattened if the model is a sphere.
#[derive(Clone, Debug)]
pub struct Stack {
    pub slabs: Arc<[Slab]>,
    /// The depth of the top of each slab, m. Love waves start under any water.
    pub tops: Arc<[f64]>,
    pub love: bool,
}

impl Stack {
    pub fn new(model: &Model, love: bool) -> Self {
        let flat = model.is_spherical().then(|| flatten::flatten(model, love));
        let model = flat.as_ref().unwrap_or(model);
        let water =
            if love { model.layers().iter().filter(|layer| layer.is_fluid()).count() } else { 0 };
        let slabs = model.layers()[water..].iter().map(|&layer| Slab::new(layer, love)).collect();
        Self { slabs, tops: model.tops().skip(water).collect(), love }
    }

    /// The layers, and the half-space.
    pub fn parts(&self) -> (&[Slab], &Slab) {
        let last = self.slabs.len() - 1;
        (&self.slabs[..last], &self.slabs[last])
    }

    /// The slab at a depth, or `None` in water that these waves do not move.
    pub fn slab_at(&self, depth: f64) -> Option<usize> {
        // A depth within rounding error of an interface is on it, and belongs to the lower layer.
        self.tops.partition_point(|&top| top <= depth * (1.0 + 1e-12)).checked_sub(1)
    }
}
