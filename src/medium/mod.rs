//! Media. Each yields branches, and knows nothing of how they are summed.

pub mod curve;
pub mod gaussian;

use crate::branch::Branch;
use crate::curve::WaveType;
use crate::error::{Result, brief, refuse};
use crate::source::Source;
use std::f64::consts::TAU;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub enum Medium {
    Gaussian(gaussian::Gaussian),
    Curve {
        curve: curve::Curve,
        label: (WaveType, usize),
        /// What the curve was fitted to: Hz and m/s.
        points: Vec<(f64, f64)>,
    },
}

impl Medium {
    /// The branch of a medium that is a prescribed curve.
    pub fn prescribed(&self) -> Arc<dyn Branch> {
        match self {
            Self::Gaussian(gaussian) => Arc::new(*gaussian),
            Self::Curve { curve, .. } => Arc::new(curve.clone()),
        }
    }

    /// Refuses a source that this medium cannot carry, or warns of one that it carries in part.
    pub fn check(&self, source: &Source) -> Result<Option<String>> {
        let branch = self.prescribed();
        if branch.band().overlap(source.band).is_none() {
            refuse!(
                "the curve ({}) and the source ({}) share no frequency; move the source, or check whether the curve gives periods",
                branch.band().show(),
                source.band.show()
            );
        }
        let mut scan =
            branch.scan_frequencies().into_iter().filter(|&omega| source.band.contains(omega));
        if let Some(omega) = scan.find(|&omega| branch.wavenumber(omega).slowness <= 0.0) {
            refuse!(
                "near {} Hz the phase velocity rises so fast with frequency that the group velocity is infinite or negative; \
                 make the curve gentler, smooth it more, or end source.band below there",
                brief(omega / TAU)
            );
        }
        Ok(match self {
            Self::Curve { curve, .. } => curve.coverage_warning(source),
            _ => None,
        })
    }

    pub fn branches(&self) -> Result<Vec<Arc<dyn Branch>>> {
        Ok(vec![self.prescribed()])
    }
}
