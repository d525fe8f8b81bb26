//! Stoneley and Scholte waves between two half-spaces. There is no length, so no dispersion.

use super::branch::Branch;
use super::gaussian::Gaussian;
use super::layers::slab::Slab;
use super::modes::ceiling::Ceiling;
use super::modes::search::modes_at;
use super::modes::secular::Secular;
use super::modes::{Point, Waveguide};
use crate::base::error::Result;
use crate::data::curve::WaveType;
use crate::data::layer::Layer;
use std::sync::Arc;

/// The upper and the lower material, of which at least one is solid.
#[derive(Clone, Copy, Debug)]
pub struct Interface(pub [Layer; 2]);

impl Interface {
    pub fn wave(&self) -> WaveType {
        let Self([upper, lower]) = self;
        if upper.is_fluid() || lower.is_fluid() { WaveType::Scholte } else { WaveType::Stoneley }
    }

    /// The wave's one branch, or none if it is not trapped.
    ///
    /// # Errors
    /// As for [`modes_at`].
    pub fn branches(&self, inverse_q: f64) -> Result<Vec<Arc<dyn Branch>>> {
        // Any frequency will do.
        let found = modes_at(self, &[1.0], 1)?;
        let Some(crossing) = found[0].first() else { return Ok(Vec::new()) };
        Ok(vec![Arc::new(Gaussian::uniform(crossing.point.phase_velocity(), inverse_q))])
    }
}

impl Waveguide for Interface {
    /// The determinant of the two half-spaces' stiffnesses, added.
    fn secular(&self, omega: f64, k: f64) -> Secular {
        let stiffness = |layer: Layer| {
            let slab = Slab::new(layer, false);
            slab.half_space(slab.arguments(Point { omega, k }.into()))
        };
        let Self([upper, lower]) = *self;
        let joint = stiffness(upper).mirrored() + stiffness(lower);
        Secular::new(joint.determinant(), joint.negatives() as usize)
    }

    fn ceiling(&self) -> Ceiling {
        Ceiling::just_under(self.slowest())
    }

    fn slowest(&self) -> f64 {
        let Self([upper, lower]) = self;
        upper.slowest().min(lower.slowest())
    }

    fn group_velocity(&self, point: Point) -> f64 {
        point.phase_velocity()
    }

    fn can_fold(&self) -> bool {
        false
    }
}
