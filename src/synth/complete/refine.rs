//! Finds a mesh that is fine enough, by measuring each rung of the ladder against the next.
//!
//! The CPU measures, so that the mesh is the same on every back end.

use super::fineness::{Fineness, LEAST_GAIN};
use super::problem::Problem;
use super::{Complete, MOST_VALUES};
use crate::base::error::Result;
use crate::base::progress::Progress;

/// A draft's table is held beside the usual one, so that must take at most this share of the limit.
const ROOM_FOR_DRAFT: f64 = 0.5;

impl Complete {
    /// Takes ever finer meshes, until one differs from the next by little enough for `tolerance` or
    /// no more can be gained. Also gives that difference, unless no receiver hears the source.
    ///
    /// # Errors
    /// As for [`Self::new`]; and if the receivers are too many, or the work is cancelled.
    pub fn measured(
        problem: &Problem,
        tolerance: f64,
        progress: &Progress,
    ) -> Result<(Self, Option<f64>)> {
        let fineness = Fineness::for_tolerance(tolerance);
        let may_draft = fineness == Fineness::USUAL && !problem.column.has_floating_plate();
        let (complete, draft) = rayon::join(
            || Self::new(problem, fineness),
            || may_draft.then(|| Self::new(problem, Fineness::DRAFT).ok()).flatten(),
        );
        let mut complete = complete?;
        complete.check_receivers()?;
        let probes = complete.probes();
        if probes.is_empty() {
            return Ok((complete, None));
        }

        let mut draft = draft.filter(|_| complete.mesh.values() <= ROOM_FOR_DRAFT * MOST_VALUES);
        let probed = |mesh: &mut Self| {
            mesh.evaluate(progress)?;
            mesh.traces(&probes, progress)
        };
        let (traces, drafted) =
            rayon::join(|| probed(&mut complete), || draft.as_mut().map(probed).transpose());
        let traces = traces?;
        if let Some((draft, drafted)) = draft.zip(drafted?) {
            let error = problem.difference(&drafted, &traces);
            if error <= Fineness::DRAFT.accepted(tolerance) {
                return Ok((draft, Some(error)));
            }
        }
        complete.refined(&probes, traces, tolerance, progress)
    }

    /// From this mesh on, whose `traces` these are, the first that is close enough to the next.
    fn refined(
        mut self,
        probes: &[f64],
        mut traces: Vec<f32>,
        tolerance: f64,
        progress: &Progress,
    ) -> Result<(Self, Option<f64>)> {
        let mut last_error = f64::INFINITY;
        loop {
            let fineness = self.fineness.finer();
            let Ok(finer) = Self::of_any_size(&self.problem, fineness) else {
                return Ok((self, None));
            };
            let truth = finer.traces(probes, progress)?;
            let error = self.problem.difference(&traces, &truth);

            let is_enough = error <= self.fineness.accepted(tolerance);
            let is_stuck = error > LEAST_GAIN * last_error || fineness > Fineness::FINEST;
            if is_enough || is_stuck || finer.check_size().is_err() {
                return Ok((self, Some(error)));
            }
            (self, traces, last_error) = (finer, truth, error);
        }
    }
}
