//! The job that measures how far the picture is from the truth, once the view is still.

use super::worker::Desk;
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::data::geometry::Geometry;
use crate::scene::complete::cheap_wavefield;
use crate::synth::complete::Complete;
use crate::synth::complete::fineness::{Fineness, LEAST_GAIN, goal};
use crate::synth::plan::Plan;
use crate::viewer::prepared::domain::first_component;
use crate::viewer::prepared::sum::Sum;
use crate::viewer::prepared::table::Table;
use crate::viewer::prepared::{Field, Prepared};
use crate::viewer::view::View;
use std::sync::Arc;
use std::time::Duration;

/// Measuring begins once the view has been still this long, so as not to slow a drag.
const SETTLE: Duration = Duration::from_millis(250);
/// A formula's misfit is the greatest on this many traces across the view.
const PROBED_TRACES: usize = 5;

pub struct Probe {
    /// That of the request for the picture.
    pub serial: u64,
    pub prepared: Arc<Prepared>,
    pub view: View,
    /// Those of the picture's rows that are in view, m.
    pub distances: Vec<f64>,
}

/// Greatest relative L2 differences on probe traces. Each is `None` if it was not measured.
#[derive(Clone, Copy, Debug, Default)]
pub struct Accuracy {
    /// Of a formula from the exact integral, or of the complete wavefield from a finer mesh's.
    pub misfit: Option<f64>,
    /// Of a sum of modes in layers from the complete wavefield.
    pub omitted: Option<f64>,
}

/// A set-up, and one that should take its place.
pub struct Refinement {
    pub coarse: Arc<Prepared>,
    pub fine: Arc<Prepared>,
}

pub enum Finding {
    Accuracy(Accuracy),
    Refinement(Refinement),
}

/// A request of `None` only stops the work on the last one. A finding has its probe's serial.
pub fn serve(probe: Option<Probe>, desk: &Desk<Option<Probe>, (u64, Finding)>) {
    let Some(probe) = probe.filter(|_| !desk.is_superseded(SETTLE)) else { return };
    desk.until_superseded(|progress| {
        let accuracy = probe.accuracy(progress);
        desk.post((probe.serial, Finding::Accuracy(accuracy)));

        if let Some(fine) = accuracy.misfit.and_then(|error| probe.refined(error, progress)) {
            let refinement = Refinement { coarse: probe.prepared.clone(), fine: fine.into() };
            desk.post((probe.serial, Finding::Refinement(refinement)));
        }
    });
}

impl Probe {
    pub fn accuracy(&self, progress: &Progress) -> Accuracy {
        let misfit = match (self.prepared.sum(), self.prepared.table()) {
            (Some(sum), _) => self.misfit_of(sum),
            (_, table) => table.and_then(|table| self.error_of(table, progress)),
        };
        Accuracy { misfit, omitted: self.omitted(progress) }
    }

    /// The set-up on the next finer mesh, if the table's `error` calls for that and it helps.
    pub fn refined(&self, error: f64, progress: &Progress) -> Option<Prepared> {
        let table = self.prepared.table()?;
        if error <= goal(self.prepared.scene.tolerance) || table.fineness() >= Fineness::FINEST {
            return None;
        }
        let finer = table.finer(progress).ok()?;
        let is_useful = self.error_of(&finer, progress)? < LEAST_GAIN * error;
        is_useful.then(|| self.prepared.with_table(finer))
    }

    /// Unaliased traces across the view, unless it holds too many cycles.
    fn cells_at(&self, distances: &[f64]) -> Option<Geometry> {
        let samples = self.prepared.unaliased_samples(self.view)?;
        (!distances.is_empty()).then(|| self.prepared.geometry(self.view, distances, samples))
    }

    fn misfit_of(&self, sum: &Sum) -> Option<f64> {
        let method = sum.formula.method();
        if method.asymptotic().is_none() {
            return Some(0.0);
        }
        let geometry = self.prepared.served(&self.cells_at(&self.view.rows(PROBED_TRACES))?);
        Plan::new(&sum.wavefield, &geometry, method, self.prepared.scene.tolerance).ok()?.misfit
    }

    fn error_of(&self, table: &Table, progress: &Progress) -> Option<f64> {
        let geometry = self.cells_at(&self.distances)?;
        let problem = first_component(&self.prepared.scene).problem(&geometry).ok()?;
        let finer = Complete::new(&problem, table.fineness().finer()).ok()?;

        let probes = self.cells_at(&finer.probes())?;
        distance_from(&finer, &probes, table.cells(&probes, progress), progress)
    }

    fn omitted(&self, progress: &Progress) -> Option<f64> {
        if let Field::Complete(_) = self.prepared.field {
            return None;
        }
        let alone = first_component(&self.prepared.scene);
        let complete = cheap_wavefield(&alone, &self.cells_at(&self.distances)?)?;
        let mut distances = complete.probes();
        // A sum of modes has its own warning for the trace at the source.
        distances.retain(|&distance| distance != 0.0);

        let probes = self.cells_at(&distances)?;
        distance_from(&complete, &probes, self.sum_of_modes(&probes, progress), progress)
    }

    /// In SI: the one that is shown, or that has been taken from what is shown.
    fn sum_of_modes(&self, geometry: &Geometry, progress: &Progress) -> Result<Vec<f32>> {
        let cells = self.prepared.evaluate(geometry, progress)?;
        let in_si = |&value: &f32| (f64::from(value) * self.prepared.scale()) as f32;
        Ok(match &cells.whole {
            Some(whole) => whole.iter().zip(&cells.shown).map(|(all, rest)| all - rest).collect(),
            None => cells.shown.iter().map(in_si).collect(),
        })
    }
}

/// How far what was `found` in the cells of `probes` is from `truth`, which has their time axis.
fn distance_from(
    truth: &Complete,
    probes: &Geometry,
    found: Result<Vec<f32>>,
    progress: &Progress,
) -> Option<f64> {
    let found = found.ok()?;
    let distances: Vec<f64> = (0..probes.traces()).map(|at| probes.distances.get(at)).collect();
    Some(truth.problem.difference(&found, &truth.traces(&distances, progress).ok()?))
}
