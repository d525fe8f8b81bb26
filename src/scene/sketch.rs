//! Chooses the cells to compute when only a picture is wanted, and fits a job to them.

use super::Scene;
use super::job::{Basis, Job};
use crate::base::backend::Device;
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::data::geometry::{Distances, Geometry};
use crate::figure::level::trace_level;
use crate::figure::section::SectionFigure;
use crate::figure::sketch::Sketch;
use crate::figure::sketch::ripples::Ripples;
use crate::figure::style::{Normalize, Style};
use crate::synth::exact::quadrature::nodes;
use crate::synth::plan::Formula;
use std::borrow::Cow;
use std::f64::consts::TAU;
use std::ops::Range;

/// A section of up to this many cells is drawn from all of them. That takes little longer than
/// encoding the picture does.
const SMALL_SECTION: f64 = 2e7;
/// So is one whose sketch would have more than this share of them.
const MOST_SHARE: f64 = 0.5;
/// Traces are searched for a silent end if they have more samples than this to a pixel's width.
const LONG_TRACE: usize = 4;
/// A sample under this share of full scale cannot be seen: it is a quarter of a step of colour.
const INVISIBLE: f32 = 1e-3;
/// Each probe is at most this many times as far as the one before. A wave's reduced time goes as
/// the distance, so between two probes it comes at most this many times as late as on the nearer.
const PROBE_RATIO: f64 = 2.0;

/// A sketch has about this many traces for each row of its figure.
const USUAL_TRACES: usize = 2;
/// A method's error is measured on no more samples than this,
const MEASURED_SAMPLES: f64 = 32_768.0;
/// unless a cycle of the band's highest frequency would then have fewer than this.
const MEASURED_PER_CYCLE: f64 = 4.0;

impl Scene {
    /// No station can stand for its neighbours in distance, which lie in other directions.
    fn is_drawn_whole(&self, receivers: usize) -> bool {
        let traces = receivers * self.traces_per_receiver();
        traces as f64 * self.geometry.samples as f64 <= SMALL_SECTION || !self.courses.is_empty()
    }

    /// The scene to set a job up with, if only a picture of so many receivers is wanted. It spans
    /// the same times and distances, but its set-up does not grow with the cells.
    pub(super) fn outline(&self, receivers: usize) -> Cow<'_, Self> {
        if self.is_drawn_whole(receivers) {
            return Cow::Borrowed(self);
        }
        let mut outline = self.clone();
        let geometry = &self.geometry;

        let cycles = geometry.duration() * self.source.band.high / TAU;
        let steps = (MEASURED_PER_CYCLE * cycles).max(MEASURED_SAMPLES).ceil();
        if steps < (geometry.samples - 1) as f64 {
            outline.geometry.dt = geometry.duration() / steps;
            outline.geometry.samples = steps as usize + 1;
        }

        let [_, height] = self.style.size;
        let traces =
            (0..geometry.traces()).step_by(geometry.traces().div_ceil(USUAL_TRACES * height));
        let mut distances = geometry.distances.extremes();
        distances.extend(traces.map(|trace| geometry.distances.get(trace)));
        distances.sort_by(f64::total_cmp);
        distances.dedup();
        outline.computed = Some(Distances::Listed(distances.into()));
        Cow::Owned(outline)
    }
}

impl Job<'_> {
    /// The cells that draw these receivers in `figure`, unless all of theirs are few enough.
    ///
    /// # Errors
    /// If a sample overflows, or the work is cancelled.
    pub fn sketch(
        &mut self,
        figure: &SectionFigure,
        receivers: Range<usize>,
        progress: &Progress,
    ) -> Result<Option<Sketch>> {
        let scene = self.scene;
        let cells = receivers.len() as f64 * scene.geometry.samples as f64;
        if scene.is_drawn_whole(receivers.len()) {
            return Ok(None);
        }

        let pane = &figure.panes[0];
        let mut sketch = pane.sketch(&scene.geometry, receivers, &self.ripples());
        let [width, _] = pane.rect.pixels();
        if sketch.geometry.samples > LONG_TRACE * width + 1 {
            sketch.geometry.samples = self.audible_samples(&sketch.geometry, progress)?;
        }
        Ok((sketch.geometry.cells() <= MOST_SHARE * cells).then_some(sketch))
    }

    fn ripples(&self) -> Ripples {
        match &self.bases[0] {
            Basis::Modes(modes) => {
                Ripples::of_modes(&self.scene.source, modes.sums.iter().map(|sum| &sum.wavefield))
            }
            Basis::Complete(integral) => Ripples::of_complete(&integral.complete.problem),
        }
    }

    /// How many samples pass before all the traces of `geometry` have fallen silent for good.
    fn audible_samples(&mut self, geometry: &Geometry, progress: &Progress) -> Result<usize> {
        let probes = geometry.with_distances(&probe_distances(geometry));
        let cells = self.on_cpu(&probes, progress)?;
        let last = last_audible(&cells, geometry.samples, self.scene.style);

        let (_, lag) = self.scene.source.wavelet.lags();
        let sent = self.scene.source.delay.min(self.scene.source.delay + lag);
        let heard = geometry.start + last as f64 * geometry.dt;
        let end = heard.max(sent + PROBE_RATIO * (heard - sent));
        let samples = ((end - geometry.start) / geometry.dt) as usize + 2;
        Ok(samples.min(geometry.samples))
    }

    /// A few receivers' traces. The CPU computes them, so that every back end has one sketch.
    fn on_cpu(&mut self, geometry: &Geometry, progress: &Progress) -> Result<Vec<f32>> {
        match &mut self.bases[0] {
            Basis::Modes(modes) => {
                modes.mixer(&Device::cpu(), geometry)?.cells(0..geometry.traces(), progress)
            }
            Basis::Complete(integral) => {
                integral.complete.evaluate(progress)?;
                integral.complete.cells(geometry, progress)
            }
        }
    }
}

impl<'a> Job<'a> {
    /// Turns to a scene that differs only in its cells, which span no more than the present ones.
    ///
    /// # Errors
    /// If the nodes of `exact` cannot be made.
    pub fn narrow_to(&mut self, scene: &'a Scene) -> Result<()> {
        let geometry = &scene.geometry;
        let is_shorter = geometry.duration() + geometry.dt < self.scene.geometry.duration();
        self.scene = scene;
        // A scene of several harmonics is never sketched, so its cells stay as they are.
        match &mut self.bases[0] {
            Basis::Complete(integral) => integral.complete.problem.geometry = geometry.clone(),
            // Shorter traces need fewer nodes.
            Basis::Modes(modes) if is_shorter => {
                for sum in &mut modes.sums {
                    for formula in &mut sum.plan.formulas {
                        if let Formula::Exact(own) = formula {
                            *own = nodes(&sum.wavefield, geometry)?.into();
                        }
                    }
                }
            }
            Basis::Modes(_) => {}
        }
        Ok(())
    }
}

/// On each side of the source, the nearest distance, the farthest, and enough of those between.
fn probe_distances(geometry: &Geometry) -> Vec<f64> {
    let mut distances: Vec<f64> =
        (0..geometry.traces()).map(|trace| geometry.distances.get(trace)).collect();
    distances.sort_by(f64::total_cmp);
    let rung = |distance: &f64| (distance.signum(), distance.abs().log(PROBE_RATIO).floor());
    let rungs = distances.chunk_by(|a, b| rung(a) == rung(b));
    let mut probes: Vec<f64> = rungs.flat_map(|rung| [rung[0], rung[rung.len() - 1]]).collect();
    probes.dedup();
    probes
}

/// The last sample that could be seen in any of these traces, of `samples` each.
fn last_audible(cells: &[f32], samples: usize, style: Style) -> usize {
    let levels: Vec<f32> = cells.chunks(samples).map(trace_level).collect();
    let mut live: Vec<f32> = levels.iter().copied().filter(|&level| level > 0.0).collect();
    live.sort_by(f32::total_cmp);
    // Most probes are near the source, where one level for all traces shows even their faint ends.
    let greatest = match (style.normalize, live.get(live.len() / 4)) {
        (Normalize::Global, Some(&level)) => level,
        _ => f32::INFINITY,
    };

    let last = |(trace, level): (&[f32], f32)| {
        let faintest = INVISIBLE / style.gain as f32 * level.min(greatest);
        trace.iter().rposition(|value| value.abs() > faintest)
    };
    cells.chunks(samples).zip(levels).filter_map(last).max().unwrap_or(samples)
}
