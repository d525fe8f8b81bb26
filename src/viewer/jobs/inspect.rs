//! The job that computes, on the CPU, what the panels linked to the cursor show.

use super::roots::{Charted, Roots, Spot};
use super::worker::Desk;
use crate::base::error::Result;
use crate::base::numeric::{extent, linspace};
use crate::base::progress::Progress;
use crate::data::band::Band;
use crate::data::curve::WaveType;
use crate::data::geometry::Geometry;
use crate::data::mode::Mode;
use crate::figure::frame::SampleColumns;
use crate::figure::results::lines::{Line, across_part};
use crate::figure::wiggle::outline;
use crate::medium::dispersion::ModeSearch;
use crate::medium::layers::Layers;
use crate::medium::mode_shape::Motion;
use crate::synth::wavefield::{Wave, Wavefield};
use crate::viewer::model::profile_depth;
use crate::viewer::prepared::{LEAST_SAMPLES, Prepared};
use crate::viewer::view::{Cursor, View};
use std::f64::consts::PI;
use std::sync::Arc;

/// The columns that the trace is outlined in. Each holds two samples or more.
const TRACE_COLUMNS: usize = LEAST_SAMPLES / 2;
/// The points of the wave along distance, of a dispersion curve, and of a mode's shape.
const SNAPSHOT_POINTS: usize = 1200;
const CURVE_POINTS: usize = 160;
const SHAPE_POINTS: usize = 300;
/// Even a trace of one sample has an interval. It is this fraction of the longest that the band
/// allows.
const LONE_INTERVAL: f64 = 0.9;

/// Where the user is looking.
#[derive(Clone, Copy, PartialEq)]
pub struct Focus {
    pub view: View,
    pub cursor: Cursor,
    /// While playing, the time on show, s.
    pub instant: Option<f64>,
}

pub struct Question {
    pub prepared: Arc<Prepared>,
    /// Those that the panels show, if there are any.
    pub modes: Option<Arc<Wavefield>>,
    pub focus: Focus,
}

#[derive(Default)]
pub struct Inspection {
    /// Each wave's dispersion curve.
    pub curves: Vec<Vec<Spot>>,
    /// The trace under the cursor, against reduced time.
    pub trace: Line,
    /// The complete wavefield there, if that trace is only a part of it.
    pub whole_trace: Line,
    /// The trace's value at the cursor.
    pub amplitude: f64,
    pub roots: Roots,
    /// For layers, the mode of the strongest root at the cursor.
    pub mode: Option<ModeProfile>,
    /// While playing, the motion against distance.
    pub snapshot: Line,
    pub whole_snapshot: Line,
}

pub struct ModeProfile {
    pub mode: Mode,
    /// Depths in metres, and the motion at each.
    pub motions: Vec<(f64, Motion)>,
}

/// What is known of some modes wherever the cursor is. It takes longer to find than all the rest.
#[derive(Default)]
pub struct Inspector {
    modes: Option<Arc<Wavefield>>,
    curves: Vec<Vec<Spot>>,
    pieces: Vec<Charted>,
}

impl Inspector {
    /// A question that cannot be answered leaves the panels empty.
    pub fn serve(&mut self, question: &Question, desk: &Desk<Question, Inspection>) {
        if self.modes.as_ref().map(Arc::as_ptr) != question.modes.as_ref().map(Arc::as_ptr) {
            let waves = question.modes.iter().flat_map(|modes| &modes.waves);
            let (low, high) =
                extent(waves.clone().flat_map(|wave| [wave.band.low, wave.band.high]));
            *self = Self {
                modes: question.modes.clone(),
                curves: waves.clone().map(|wave| curve(wave, Band::new(low, high))).collect(),
                pieces: waves.flat_map(Charted::pieces_of).collect(),
            };
        }
        desk.post(inspect(question, self).unwrap_or_default());
    }
}

/// `known` is of the question's modes.
pub fn inspect(question: &Question, known: &Inspector) -> Result<Inspection> {
    let Question { prepared, modes, focus } = question;
    let Focus { view, cursor, instant } = *focus;
    // The view may have moved from under the cursor.
    let cursor = Cursor { time: view.time.nearest(cursor.time), ..cursor };

    let roots =
        modes.as_ref().map(|modes| Roots::at(prepared, (modes, &known.pieces), view, cursor));
    let roots = roots.unwrap_or_default();
    let mode = match (prepared.scene.medium.layers(), roots.spots.first()) {
        (Some(layers), Some(strongest)) => mode_at(layers, strongest),
        _ => None,
    };
    let (snapshot, whole_snapshot) = match instant {
        Some(instant) => snapshot(prepared, view, instant)?,
        None => Default::default(),
    };
    let (trace, whole_trace) = trace(prepared, view, cursor.distance)?;
    Ok(Inspection {
        curves: known.curves.clone(),
        trace,
        whole_trace,
        amplitude: amplitude(prepared, view, cursor)?,
        roots,
        mode,
        snapshot,
        whole_snapshot,
    })
}

/// `whole` is the band of all the waves.
fn curve(wave: &Wave, whole: Band) -> Vec<Spot> {
    let omegas = across_part(wave.band, whole, CURVE_POINTS);
    omegas.map(|omega| Spot::on(wave, omega)).collect()
}

/// The line of what is shown in these cells, and that of the whole, which may be empty.
fn lines(
    prepared: &Prepared,
    geometry: &Geometry,
    line: impl Fn(&[f32]) -> Line,
) -> Result<(Line, Line)> {
    let cells = prepared.evaluate(geometry, &Progress::default())?;
    Ok((line(&cells.shown), cells.whole.as_deref().map(line).unwrap_or_default()))
}

/// The trace across the view. It is empty if the view holds too many cycles to sample.
fn trace(prepared: &Prepared, view: View, distance: f64) -> Result<(Line, Line)> {
    let Some(samples) = prepared.unaliased_samples(view) else { return Ok(Default::default()) };
    let step = TRACE_COLUMNS as f64 / samples as f64;
    let columns = SampleColumns { first: 0.5 * step, step, samples };
    let point = |(column, value): (f32, f32)| {
        let time = view.time.at(f64::from(column) / TRACE_COLUMNS as f64);
        (time, f64::from(value) * prepared.scale())
    };
    lines(prepared, &prepared.geometry(view, &[distance], samples), |values| {
        outline(values, columns, TRACE_COLUMNS).into_iter().map(point).collect()
    })
}

fn amplitude(prepared: &Prepared, view: View, cursor: Cursor) -> Result<f64> {
    let cell = single_samples(prepared, view, &[cursor.distance], cursor.time);
    Ok(f64::from(prepared.evaluate(&cell, &Progress::default())?.shown[0]) * prepared.scale())
}

/// The motion along the view's distances, at one true time.
fn snapshot(prepared: &Prepared, view: View, instant: f64) -> Result<(Line, Line)> {
    let distances: Vec<f64> =
        linspace(view.distance.from, view.distance.to, SNAPSHOT_POINTS).collect();

    // Outside the view the tables may not hold, so those points go where nothing is served.
    let is_in_view = |x: f64| view.time.contains(instant - x.abs() * prepared.reduction_slowness());
    let sampled: Vec<f64> =
        distances.iter().map(|&x| if is_in_view(x) { x } else { f64::INFINITY }).collect();
    let cells =
        Geometry { reduction_slowness: 0.0, ..single_samples(prepared, view, &sampled, instant) };

    lines(prepared, &cells, |values| {
        let amplitudes = values.iter().map(|&value| f64::from(value) * prepared.scale());
        distances.iter().copied().zip(amplitudes).collect()
    })
}

/// One cell at each distance, at this reduced time.
fn single_samples(prepared: &Prepared, view: View, distances: &[f64], time: f64) -> Geometry {
    let dt = LONE_INTERVAL * PI / prepared.scene.source.band.high;
    Geometry { start: time, dt, ..prepared.geometry(view, distances, 1) }
}

/// The mode at the spot's frequency that is nearest to it in phase velocity.
fn mode_at(layers: &Layers, spot: &Spot) -> Option<ModeProfile> {
    let wave = if layers.is_love() { WaveType::Love } else { WaveType::Rayleigh };
    let search = ModeSearch::new(wave).first(layers.modes);
    let modes = layers.model.modes(&[spot.frequency], search).ok()?;
    let miss = |mode: &Mode| (mode.phase_velocity - spot.phase_velocity).abs();
    let mode = modes.into_iter().min_by(|a, b| miss(a).total_cmp(&miss(b)))?;

    let shape = layers.model.shape(&mode, search.solver).ok()?;
    let deepest = profile_depth(&layers.model).max(0.5 * shape.extent());
    let depths = linspace(0.0, deepest, SHAPE_POINTS);
    Some(ModeProfile { mode, motions: depths.map(|depth| (depth, shape.motion(depth))).collect() })
}
