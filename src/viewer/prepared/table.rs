//! The table of the complete wavefield, which serves any cells of its domain.

use super::domain::{covering, first_component};
use crate::base::backend::Device;
use crate::base::cost::{CARD, NANOSECOND};
use crate::base::error::{Result, refuse};
use crate::base::progress::Progress;
use crate::data::geometry::Geometry;
use crate::data::tile::{Emit, runs};
use crate::figure::sketch::ripples::Ripples;
use crate::scene::Scene;
use crate::synth::Synthesizer;
use crate::synth::complete::Complete;
use crate::synth::complete::fineness::Fineness;
use crate::synth::complete::problem::Problem;
use crate::viewer::view::{Span, View};

/// A table reaches this fraction beyond each side of the view, so that a short pan needs no new
/// one. Its cost goes as the square of its last time, so this adds a third.
const MARGIN: f64 = 0.15;
/// A table of more crossings than this takes one core over 50 ms, and makes every trace slow.
const HEAVY_CROSSINGS: f64 = 2e7;
/// Such a table is dropped once the view needs less than this share of its cycles.
const LEAST_USED: f64 = 0.5;
/// The largest table, in MB. The one on show, the next and a finer one may all live at once.
const MOST_MEGABYTES: f64 = 400.0;
/// The traces that are computed between two chances to cancel: of a light table, and a heavy one.
const LIGHT_RUN: usize = 512;
const HEAVY_RUN: usize = 64;

#[derive(Clone)]
pub struct Table {
    complete: Complete,
    pub domain: View,
}

impl Table {
    /// On the coarsest mesh.
    ///
    /// # Errors
    /// If the medium is not layers, the view is beyond a limit, or the work is cancelled.
    pub fn new(scene: &Scene, view: View, progress: &Progress) -> Result<Self> {
        let alone = first_component(scene);
        let meshed = |domain: View| -> Result<Self> {
            let problem = alone.problem(&covering(scene, domain))?;
            Ok(Self { complete: mesh_of(&problem, Fineness::USUAL)?, domain })
        };
        // The margin alone must not take a view beyond a limit.
        let mut table = meshed(Self::domain_round(view)).or_else(|_| meshed(view))?;
        table.complete.evaluate(progress)?;
        Ok(table)
    }

    /// Whether a table that was begun for one view will serve a newer one well.
    pub fn is_worth_finishing(begun: View, newer: View) -> bool {
        let is_as_late = newer.time.reach() > LEAST_USED * begun.time.reach();
        is_as_late && Self::domain_round(begun).holds(newer)
    }

    /// What a table for this view holds. Earlier times and nearer distances cost next to nothing.
    fn domain_round(view: View) -> View {
        let origin = Span { from: 0.0, to: 0.0 };
        let widened = view.widened(MARGIN);
        let time = Span { from: widened.time.from.min(-view.time.reach()), ..widened.time };
        View { time, distance: widened.distance.hull(origin) }
    }

    /// The same domain on the next finer mesh.
    ///
    /// # Errors
    /// If that is beyond a limit, or the work is cancelled.
    pub fn finer(&self, progress: &Progress) -> Result<Self> {
        let mut complete = mesh_of(&self.complete.problem, self.fineness().finer())?;
        complete.evaluate(progress)?;
        Ok(Self { complete, domain: self.domain })
    }

    pub fn fineness(&self) -> Fineness {
        self.complete.fineness
    }

    pub fn is_heavy(&self) -> bool {
        self.complete.crossings() > HEAVY_CROSSINGS
    }

    /// Whether a new table for these cells would be much quicker to draw from.
    pub fn is_wasteful(&self, geometry: &Geometry) -> bool {
        let own = &self.complete.problem;
        let mut needed = own.clone();
        needed.geometry = geometry.clone();
        self.is_heavy() && needed.cycles() < LEAST_USED * own.cycles()
    }

    /// No wave of the frequency `omega` (rad/s) is shorter than this, rad/m.
    pub fn greatest_wavenumber(&self, omega: f64) -> f64 {
        self.complete.problem.column.slowest_wavenumber(omega)
    }

    pub fn ripples(&self) -> Ripples {
        Ripples::of_complete(&self.complete.problem)
    }

    /// What a render of the scene would warn of.
    pub fn remarks(&self, scene: &Scene) -> Vec<String> {
        // The domain holds the source's own point, even if the scene has no receiver there.
        self.within(&scene.geometry).warnings()
    }

    /// Whether a card that is open would give these cells sooner than the CPU. It has to make a
    /// table of its own for them.
    pub fn is_worth_a_card(&self, geometry: &Geometry) -> bool {
        let cells = self.within(geometry).cells_cost();
        let arithmetic = (cells + self.complete.table_cost()).seconds() / CARD.cores;
        let read_back = geometry.cells() * CARD.read_back * NANOSECOND;
        arithmetic + read_back < cells.seconds() / rayon::current_num_threads() as f64
    }

    /// The same table, for these cells.
    fn within(&self, geometry: &Geometry) -> Complete {
        let mut complete = self.complete.clone();
        complete.problem.geometry = geometry.clone();
        complete
    }

    /// Emits these cells, in SI.
    ///
    /// # Errors
    /// If a value overflows, the work is cancelled, or `emit` fails.
    pub fn stream(
        &self,
        device: &Device,
        geometry: &Geometry,
        progress: &Progress,
        emit: &mut Emit<'_>,
    ) -> Result<()> {
        let complete = self.within(geometry);
        let mut synthesizer = Synthesizer::complete(device.clone(), &complete, progress)?;
        let length = if self.is_heavy() { HEAVY_RUN } else { LIGHT_RUN };
        runs(0..geometry.traces(), length).try_for_each(|run| {
            progress.check()?;
            synthesizer.stream(run, emit)
        })
    }

    /// The same on the CPU, and into memory.
    ///
    /// # Errors
    /// If a value overflows, or the work is cancelled.
    pub fn cells(&self, geometry: &Geometry, progress: &Progress) -> Result<Vec<f32>> {
        let mut cells = Vec::new();
        self.stream(&Device::cpu(), geometry, progress, &mut |tile| {
            cells.extend_from_slice(tile.samples);
            Ok(())
        })?;
        Ok(cells)
    }
}

/// Refuses a table that is too large for the window.
fn mesh_of(problem: &Problem, fineness: Fineness) -> Result<Complete> {
    let complete = Complete::new(problem, fineness)?;
    let megabytes = complete.table_bytes() / 1e6;
    if megabytes > MOST_MEGABYTES {
        refuse!(
            "the complete wavefield of this view would need a table of {megabytes:.0} MB, and the \
             window's limit is {MOST_MEGABYTES} MB; end the view sooner, or render the scene"
        );
    }
    Ok(complete)
}
