//! A sum of modes or branches, in a form that either device can paint.

use super::domain::covering;
use crate::base::backend::Device;
use crate::base::error::{Error, Result};
use crate::base::progress::Progress;
use crate::data::geometry::Geometry;
use crate::data::tile::{Emit, runs};
use crate::scene::Scene;
use crate::scene::modal::all_zeros;
use crate::synth::Synthesizer;
use crate::synth::asymptotic::tables::Tables;
use crate::synth::asymptotic::terms::Asymptotic;
use crate::synth::exact::quadrature::{count_nodes, nodes};
use crate::synth::method::Method;
use crate::synth::plan::{Formula, Plan};
use crate::synth::wavefield::Wavefield;
use crate::viewer::choices::NEEDS_COMPLETE;
use crate::viewer::view::View;
use std::f64::consts::TAU;
use std::sync::Arc;

/// In the window, `auto` is `exact` up to this many nodes, and `airy` beyond.
const LIVE_NODES: f64 = 3e5;
/// Up to this many nodes, or this much phase in turns, one set-up serves the whole scene.
const SHARED_NODES: f64 = 6e3;
const SHARED_TURNS: f64 = 1e5;
/// A set-up reaches this fraction beyond each side of the whole scene, or else of the view, so
/// that a short pan needs no new one.
const WHOLE_MARGIN: f64 = 0.5;
const VIEW_MARGIN: f64 = 0.25;
/// The traces that are computed between two chances to cancel.
const RUN: usize = 512;

pub struct Sum {
    pub wavefield: Arc<Wavefield>,
    /// The factor from the wavefield's values to the scene's.
    pub scale: f64,
    pub formula: Formula,
    /// Where the formula holds.
    pub domain: View,
    pub remarks: Vec<String>,
}

impl Sum {
    /// # Errors
    /// If the first component is not one sum of modes, or if the medium's branches, or the
    /// method's tables or nodes, cannot be made.
    pub fn new(scene: &Scene, view: View) -> Result<Self> {
        if scene.components().first().is_some_and(|first| first.is_geographic()) {
            return Err(scene.locate("receivers.component", Error::input(NEEDS_COMPLETE)));
        }
        let whole = View::of(&scene.section()).hull(view).widened(WHOLE_MARGIN);
        let near = view.widened(VIEW_MARGIN);
        let cover = |domain: View| covering(scene, domain);

        let (mut wavefield, silence) =
            scene.wavefield(&scene.medium, &cover(whole), &Progress::default())?;
        let silence = silence.map(|reason| all_zeros(&reason));
        let scale = wavefield.normalize(view.distance.reach() / 2.0);

        let (method, substituted) = scene.usable_method(&wavefield);
        let asymptotic = match method {
            Method::Auto if count_nodes(&wavefield, &cover(near)) > LIVE_NODES => {
                Some(Asymptotic::Airy)
            }
            method => method.asymptotic(),
        };

        let is_small = match asymptotic {
            Some(_) => whole.time.length() * scene.source.band.high < SHARED_TURNS * TAU,
            None => count_nodes(&wavefield, &cover(whole)) < SHARED_NODES,
        };
        let domain = if is_small { whole } else { near };
        let formula = match asymptotic {
            Some(asymptotic) => {
                let tables = Tables::new(&wavefield, &cover(domain), asymptotic)?;
                Formula::Asymptotic(asymptotic, tables.into())
            }
            None => Formula::Exact(nodes(&wavefield, &cover(domain))?.into()),
        };

        let remarks = [scene.silence_at_source(), silence, substituted].into_iter().flatten();
        Ok(Self { wavefield: wavefield.into(), scale, formula, domain, remarks: remarks.collect() })
    }

    /// Emits the wavefield's values in these cells, computed on the CPU.
    ///
    /// # Errors
    /// If a value overflows, the work is cancelled, or `emit` fails.
    pub fn stream(
        &self,
        geometry: &Geometry,
        progress: &Progress,
        emit: &mut Emit<'_>,
    ) -> Result<()> {
        let plan = Plan::only(self.formula.clone(), None);
        let mut synthesizer = Synthesizer::new(Device::cpu(), &self.wavefield, geometry, &plan)?;
        runs(0..geometry.traces(), RUN).try_for_each(|run| {
            progress.check()?;
            synthesizer.stream(run, emit)
        })
    }
}
