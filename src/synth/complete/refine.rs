//! Finds a mesh that is fine enough, by measuring one rung of the ladder against another.
//!
//! The CPU measures, so that the mesh is the same on every back end.

use super::fineness::{Fineness, goal};
use super::problem::Problem;
use super::{Complete, MOST_CROSSINGS, MOST_VALUES};
use crate::base::error::Result;
use crate::base::progress::Progress;

/// A finer mesh that keeps more than this share of the error has reached the rounding of f32.
const LEAST_GAIN: f64 = 0.8;
/// A rung that is checked by a coarser one must come within this share of the goal, since the two
/// may have some of their error in common.
const COARSER_CHECK: f64 = 0.5;
/// The usual mesh is at most this many times the size of the draft.
const USUAL_OVER_DRAFT: f64 = 4.0;

/// A mesh with its table, and its traces at the probes.
struct Probed {
    complete: Complete,
    probes: Vec<f64>,
    traces: Vec<f32>,
}

impl Probed {
    fn new(mut complete: Complete, probes: Vec<f64>, progress: &Progress) -> Result<Self> {
        complete.evaluate(progress)?;
        let traces = complete.traces(&probes, progress)?;
        Ok(Self { complete, probes, traces })
    }

    /// The greatest relative L2 difference of a coarser mesh's traces from these.
    fn difference_of(&self, coarser: &[f32]) -> f64 {
        self.complete.problem.difference(coarser, &self.traces)
    }
}

impl Complete {
    /// Takes ever finer meshes, until one differs from its neighbour by little enough for
    /// `tolerance` or no more can be gained. Also gives that difference, unless no receiver hears
    /// the source.
    ///
    /// # Errors
    /// As for [`Self::new`]; and if the receivers are too many, or the work is cancelled.
    pub fn measured(
        problem: &Problem,
        tolerance: f64,
        progress: &Progress,
    ) -> Result<(Self, Option<f64>)> {
        let fineness = Fineness::for_tolerance(tolerance);
        let is_close = |error: f64| error <= COARSER_CHECK * goal(tolerance);
        let mut draft = None;
        if fineness == Fineness::USUAL && !problem.column.has_floating_plate() {
            draft = drafted(problem, progress)?;
        }
        // The draft's table is dropped here, before the next is made.
        let draft = match draft {
            Some((draft, error)) if is_close(error) => return Ok((draft.complete, Some(error))),
            other => other.map(|(draft, _)| (draft.probes, draft.traces)),
        };

        let complete = Self::servable(problem, fineness)?;
        let (probes, drafted) = draft.unzip();
        let probes = probes.unwrap_or_else(|| complete.probes());
        if probes.is_empty() {
            return Ok((complete, None));
        }
        let usual = Probed::new(complete, probes, progress)?;
        match drafted.map(|traces| usual.difference_of(&traces)) {
            Some(error) if is_close(error) => Ok((usual.complete, Some(error))),
            _ => refined(usual, tolerance, progress),
        }
    }

    /// A mesh that is within every limit, that on receivers included.
    fn servable(problem: &Problem, fineness: Fineness) -> Result<Self> {
        let complete = Self::new(problem, fineness)?;
        complete.check_receivers()?;
        Ok(complete)
    }
}

/// The draft, and its difference from the sketch. `None` if it has no probe, or is beyond a limit.
fn drafted(problem: &Problem, progress: &Progress) -> Result<Option<(Probed, f64)>> {
    let (Ok(draft), Ok(sketch)) = rayon::join(
        || Complete::servable(problem, Fineness::DRAFT),
        || Complete::new(problem, Fineness::SKETCH),
    ) else {
        return Ok(None);
    };
    // A job must not be refused after minutes of work, so the usual mesh has to fit too.
    let share_of_limit =
        (draft.mesh.values() / MOST_VALUES).max(draft.mesh.crossings() / MOST_CROSSINGS);
    if USUAL_OVER_DRAFT * share_of_limit > 1.0 {
        Complete::new(problem, Fineness::USUAL)?;
    }
    let probes = draft.probes();
    if probes.is_empty() {
        return Ok(None);
    }

    let (draft, sketched) = rayon::join(
        || Probed::new(draft, probes.clone(), progress),
        || sketch.traces(&probes, progress),
    );
    let draft = draft?;
    let error = draft.difference_of(&sketched?);
    Ok(Some((draft, error)))
}

/// From this rung on, the first that is close enough to the next.
fn refined(first: Probed, tolerance: f64, progress: &Progress) -> Result<(Complete, Option<f64>)> {
    let Probed { mut complete, probes, mut traces } = first;
    let mut last_error = f64::INFINITY;
    loop {
        let fineness = complete.fineness.finer();
        let Ok(finer) = Complete::of_any_size(&complete.problem, fineness) else {
            return Ok((complete, None));
        };
        let truth = finer.traces(&probes, progress)?;
        let error = complete.problem.difference(&traces, &truth);

        let is_stuck = error > LEAST_GAIN * last_error || fineness > Fineness::FINEST;
        if error <= goal(tolerance) || is_stuck || finer.check_size().is_err() {
            return Ok((complete, Some(error)));
        }
        (complete, traces, last_error) = (finer, truth, error);
    }
}
