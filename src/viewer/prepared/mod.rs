//! A scene, set up to be evaluated anywhere in and round the view.

pub mod difference;
pub mod domain;
pub mod sum;
pub mod table;

use super::view::View;
use crate::base::backend::Device;
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::data::geometry::Geometry;
use crate::data::tile::Tile;
use crate::figure::sketch::ripples::Ripples;
use crate::scene::Scene;
use crate::scene::parse::layout::MOST_SAMPLES;
use crate::synth::method::Method;
use difference::Difference;
use domain::{covering, is_reachable};
use std::f64::consts::PI;
use std::ops::Range;
use sum::Sum;
use table::Table;

/// A trace across the view is sampled at this multiple of the least rate that its band needs,
const OVERSAMPLING: f64 = 1.2;
/// and has at least this many samples, so that it draws as a smooth line.
pub const LEAST_SAMPLES: usize = 1200;

/// What the window is asked to show of a scene.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Showing {
    /// What its method gives.
    #[default]
    Section,
    /// The complete wavefield minus the sum of modes.
    Difference,
}

/// What the cells are computed from.
pub enum Field {
    Sum(Sum),
    Complete(Table),
    Difference(Difference),
}

pub struct Prepared {
    pub scene: Scene,
    pub field: Field,
    pub ripples: Ripples,
    pub warnings: Vec<String>,
}

/// Traces, end to end. Times [`Prepared::scale`], they are the scene's values.
pub struct Cells {
    pub shown: Vec<f32>,
    /// The complete wavefield, if what is shown is only a part of it.
    pub whole: Option<Vec<f32>>,
}

/// Some of them, as they are computed.
pub struct Run<'a> {
    pub traces: Range<usize>,
    pub shown: &'a [f32],
    pub whole: Option<&'a [f32]>,
}

impl Prepared {
    /// A sum of modes is set up to the end, whatever `progress` says.
    ///
    /// # Errors
    /// If the method cannot serve the scene, the view is beyond a limit, or the work is cancelled.
    pub fn new(scene: Scene, showing: Showing, view: View, progress: &Progress) -> Result<Self> {
        let mut warnings = scene.warnings.clone();
        if let [first, _, ..] = scene.components() {
            warnings.push(format!("the window shows only the first component, {}", first.letter()));
        }

        let field = if showing == Showing::Difference {
            let difference = Difference::new(&scene, view, progress)?;
            warnings.extend(difference.table.remarks(&scene));
            Field::Difference(difference)
        } else if scene.is_complete() {
            let table = Table::new(&scene, view, progress)?;
            warnings.extend(table.remarks(&scene));
            warnings.extend(scene.complete_remarks());
            Field::Complete(table)
        } else {
            let sum = Sum::new(&scene, view)?;
            warnings.extend_from_slice(&sum.remarks);
            Field::Sum(sum)
        };
        let ripples = match &field {
            Field::Sum(sum) => Ripples::of_modes(&scene.source, [&*sum.wavefield]),
            Field::Complete(table) | Field::Difference(Difference { table, .. }) => table.ripples(),
        };
        Ok(Self { scene, field, ripples, warnings })
    }

    /// The same, with the complete wavefield taken from another table of the same domain.
    pub fn with_table(&self, table: Table) -> Self {
        let field = match &self.field {
            Field::Difference(difference) => Field::Difference(difference.with_table(table)),
            _ => Field::Complete(table),
        };
        let Self { scene, ripples, warnings, .. } = self;
        Self { scene: scene.clone(), field, ripples: ripples.clone(), warnings: warnings.clone() }
    }

    pub fn sum(&self) -> Option<&Sum> {
        if let Field::Sum(sum) = &self.field { Some(sum) } else { None }
    }

    pub fn table(&self) -> Option<&Table> {
        match &self.field {
            Field::Sum(_) => None,
            Field::Complete(table) | Field::Difference(Difference { table, .. }) => Some(table),
        }
    }

    pub fn showing(&self) -> Showing {
        match self.field {
            Field::Difference(_) => Showing::Difference,
            _ => Showing::Section,
        }
    }

    /// Never `auto`.
    pub fn method(&self) -> Method {
        self.sum().map_or(Method::Complete, |sum| sum.formula.method())
    }

    /// The factor from the values of [`Cells`] to the scene's.
    pub fn scale(&self) -> f64 {
        self.sum().map_or(1.0, |sum| sum.scale)
    }

    pub fn domain(&self) -> View {
        match &self.field {
            Field::Sum(sum) => sum.domain,
            Field::Complete(table) => table.domain,
            Field::Difference(difference) => difference.domain,
        }
    }

    pub fn covers(&self, view: View) -> bool {
        self.domain().holds(view)
    }

    /// Whether it covers the view, and a new set-up would not draw it much faster.
    pub fn suits(&self, view: View) -> bool {
        let is_wasteful = |table: &Table| table.is_wasteful(&covering(&self.scene, view));
        self.covers(view) && !self.table().is_some_and(is_wasteful)
    }

    /// s/m.
    pub fn reduction_slowness(&self) -> f64 {
        self.scene.geometry.reduction_slowness
    }

    /// Cells across `view`.
    pub fn geometry(&self, view: View, distances: &[f64], columns: usize) -> Geometry {
        view.geometry(distances, columns, self.reduction_slowness())
    }

    /// False for a distance that no wave reaches, or that is beyond the tables.
    pub fn serves(&self, distance: f64) -> bool {
        is_reachable(&self.scene, distance) && self.domain().distance.contains(distance)
    }

    /// Moves the traces that are not served to the source, where a sum of modes is silent.
    pub fn served(&self, geometry: &Geometry) -> Geometry {
        let distances = (0..geometry.traces()).map(|trace| geometry.distances.get(trace));
        let distances: Vec<f64> = distances.map(|x| if self.serves(x) { x } else { 0.0 }).collect();
        geometry.with_distances(&distances)
    }

    /// The samples across a view that keep the band under Nyquist's frequency.
    pub fn needed_samples(&self, view: View) -> f64 {
        // Nyquist's limit is dt = π/ω.
        OVERSAMPLING * view.time.length() * self.scene.source.band.high / PI
    }

    /// The same but enough for a smooth line, if a trace can hold them.
    pub fn unaliased_samples(&self, view: View) -> Option<usize> {
        let needed = self.needed_samples(view);
        (needed < MOST_SAMPLES as f64).then_some((needed as usize).max(LEAST_SAMPLES))
    }

    /// Gives `take` these cells, run by run. The CPU computes any sum of modes, and `device` the
    /// complete wavefield. The trace at a distance that is not served is that at the source.
    ///
    /// # Errors
    /// If a value overflows, the work is cancelled, or `take` fails.
    pub fn stream(
        &self,
        device: &Device,
        geometry: &Geometry,
        progress: &Progress,
        take: &mut (dyn FnMut(Run<'_>) -> Result<()> + Send),
    ) -> Result<()> {
        let served = self.served(geometry);
        let emit = &mut |Tile { traces, samples }: Tile<'_>| {
            let Field::Difference(difference) = &self.field else {
                return take(Run { traces, shown: samples, whole: None });
            };
            let distances: Vec<f64> = traces.clone().map(|at| served.distances.get(at)).collect();
            let rest = difference.rest_of(samples, &served.with_distances(&distances))?;
            take(Run { traces, shown: &rest, whole: Some(samples) })
        };
        match &self.field {
            Field::Sum(sum) => sum.stream(&served, progress, emit),
            Field::Complete(table) | Field::Difference(Difference { table, .. }) => {
                table.stream(device, &served, progress, emit)
            }
        }
    }

    /// Computes these cells on the CPU. A distance that is not served gives zeros.
    ///
    /// # Errors
    /// If a value overflows, or the work is cancelled.
    pub fn evaluate(&self, geometry: &Geometry, progress: &Progress) -> Result<Cells> {
        let mut cells = Cells { shown: Vec::new(), whole: None };
        self.stream(&Device::cpu(), geometry, progress, &mut |run| {
            cells.shown.extend_from_slice(run.shown);
            if let Some(whole) = run.whole {
                cells.whole.get_or_insert_default().extend_from_slice(whole);
            }
            Ok(())
        })?;

        // Above a buried source, the complete wavefield is not silent.
        for values in [Some(&mut cells.shown), cells.whole.as_mut()].into_iter().flatten() {
            for (trace, samples) in values.chunks_mut(geometry.samples).enumerate() {
                if !self.serves(geometry.distances.get(trace)) {
                    samples.fill(0.0);
                }
            }
        }
        Ok(cells)
    }
}
