//! When a scene is computed as the complete wavefield, and what a sum of modes omits of it.

use super::Scene;
use super::modal::ModeSums;
use crate::base::backend::Device;
use crate::base::digits::brief;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::progress::Progress;
use crate::data::geometry::Geometry;
use crate::synth::complete::Complete;
use crate::synth::complete::fineness::Fineness;
use crate::synth::complete::problem::Problem;
use crate::synth::method::Method;
use std::f64::consts::FRAC_PI_2;

/// A sum of modes that omits more than this share of the wavefield gets a warning.
const WARNING_OMISSION: f64 = 0.25;
/// What it omits is measured only if that takes one core no longer than this, s.
const CHEAP_TABLE: f64 = 0.04;
/// A longer scene than this many cycles is never cheap, so no mesh is made to find out.
const CHEAP_CYCLES: f64 = 1500.0;
/// The reach of a flattened sphere, in radians. Farther waves have met the core, which it lacks.
const SPHERE_REACH: f64 = FRAC_PI_2;

/// The complete wavefield of a scene, ready for its cells.
pub struct Integral {
    pub complete: Complete,
    /// The greatest relative L2 difference from a finer mesh, on probe traces.
    pub error: Option<f64>,
    /// The scene's own are not among them.
    pub warnings: Vec<String>,
}

impl Scene {
    /// Whether the scene is computed as the complete wavefield.
    pub(crate) fn is_complete(&self) -> bool {
        self.method == Method::Complete || self.why_not_modes().is_some()
    }

    /// Why `auto` takes the complete wavefield, if it does.
    fn why_not_modes(&self) -> Option<String> {
        // The ground under the fluid is often slower than the lid, whose P waves then leak.
        let floats = self.medium.layers()?.model.has_buried_fluid();
        let omission = floats.then(|| "may omit much with a fluid under a solid".into());
        self.failing_of_modes().or(omission).filter(|_| self.method == Method::Auto)
    }

    /// What a sum of modes cannot do for the scene. It completes "a sum of modes …".
    pub(crate) fn failing_of_modes(&self) -> Option<String> {
        let quantity = self.medium.layers()?.survey.quantity;
        quantity.is_scalar().then(|| format!("does not give {}", quantity.words()))
    }

    /// The complete wavefield in the cells of `geometry`, as a problem.
    ///
    /// # Errors
    /// If the medium is not layers, or the receivers are beyond the reach of a flattened sphere.
    pub(crate) fn problem(&self, geometry: &Geometry) -> Result<Problem> {
        let refusal = |key: &str, message: &str| self.locate(key, Error::input(message));
        let Some(layers) = self.medium.layers() else {
            let message = "the complete wavefield needs medium.kind = \"layers\"; \
                           for other media, method = \"exact\" sums all that they have";
            return Err(refusal("method", message));
        };
        if self.earth.orbits() > 1 {
            let message = "the complete wavefield does not go round the globe; \
                           delete this key, or use method = \"auto\" for the surface waves";
            return Err(refusal("receivers.orbits", message));
        }
        let (_, farthest) = geometry.distances.nearest_and_farthest();
        let reach = layers.model.radius().map_or(f64::INFINITY, |radius| SPHERE_REACH * radius);
        if farthest > reach {
            let message = format!(
                "on a sphere the complete wavefield reaches {}, since its model has no core; \
                 bring the receivers nearer, or use method = \"auto\" for the surface waves",
                self.units.show_length(reach)
            );
            let key = if self.states("receivers.stations") {
                "receivers.stations"
            } else {
                "receivers.distances"
            };
            return Err(refusal(key, &message));
        }
        Ok(Problem::new(layers, &self.source, geometry))
    }

    /// What a user might not expect of the complete wavefield, whatever its cells.
    pub(crate) fn complete_remarks(&self) -> Vec<String> {
        let taken = |reason| format!("a sum of modes {reason}, so auto took method = \"complete\"");
        let mut remarks = Vec::from_iter(self.why_not_modes().map(taken));
        if self.medium.layers().is_some_and(|layers| layers.modes != usize::MAX) {
            remarks
                .push("the complete wavefield holds every mode, whatever medium.modes says".into());
        }
        remarks
    }
}

impl Integral {
    /// # Errors
    /// As for [`Scene::problem`] and [`Complete::measured`].
    pub fn new(scene: &Scene, progress: &Progress) -> Result<Self> {
        let problem = scene.problem(&scene.geometry)?;
        let (complete, error) = Complete::measured(&problem, scene.tolerance, progress)
            .map_err(|error| scene.locate("method", error))?;

        let mut warnings = scene.complete_remarks();
        warnings.extend(complete.warnings());
        Ok(Self { complete, error, warnings })
    }
}

impl ModeSums {
    /// The greatest relative L2 difference of these sums from the complete wavefield, on probe
    /// traces. `None` if that is not defined, or not cheap.
    ///
    /// # Errors
    /// If the work is cancelled.
    pub fn omitted(&self, scene: &Scene, progress: &Progress) -> Result<Option<f64>> {
        let Some(complete) = cheap_wavefield(scene, &scene.geometry) else { return Ok(None) };
        let mut probes = complete.probes();
        // A sum of modes has its own warning for the trace at the source.
        probes.retain(|&distance| distance != 0.0);
        if probes.is_empty() {
            return Ok(None);
        }

        let truth = complete.traces(&probes, progress)?;
        let geometry = scene.geometry.with_distances(&probes);
        match self.mixer(&Device::cpu(), &geometry)?.cells(0..probes.len(), progress) {
            Err(error) if error.kind() == ErrorKind::Cancelled => Err(error),
            // The render itself will say what is wrong.
            Err(_) => Ok(None),
            Ok(found) => Ok(Some(complete.problem.difference(&found, &truth))),
        }
    }
}

/// The complete wavefield in the cells of `geometry`, if it exists and is quick to probe.
pub fn cheap_wavefield(scene: &Scene, geometry: &Geometry) -> Option<Complete> {
    let problem =
        scene.problem(geometry).ok().filter(|problem| problem.cycles() <= CHEAP_CYCLES)?;
    let complete = Complete::new(&problem, Fineness::DRAFT).ok()?;
    (complete.table_cost().seconds() <= CHEAP_TABLE).then_some(complete)
}

/// The warning for a complete wavefield whose error is over the tolerance.
pub fn error_warning(error: f64) -> String {
    format!(
        "the complete wavefield is off by up to {}% here, which is over the tolerance; float32 \
         loses the traces that are faintest beside the source, so leave out the farthest, let the \
         window hold their strongest waves, or use the reference back end",
        percent(error)
    )
}

/// A share in whole per cent, or if it is small, in a few digits.
fn percent(share: f64) -> String {
    let percent = 100.0 * share;
    brief(if percent < 1.0 { percent } else { percent.round() })
}

/// The warning for a sum of modes that omits this share of the wavefield, if it needs one.
pub fn omission_warning(omitted: f64) -> Option<String> {
    (omitted > WARNING_OMISSION).then(|| {
        format!(
            "this sum of modes differs from the complete wavefield by up to {}%, since it has no \
             P waves, leaking modes or near field; method = \"complete\" has them all",
            percent(omitted)
        )
    })
}
