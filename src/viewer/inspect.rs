//! What the linked panels show, computed on the CPU and off the event thread.

use super::engine::Prepared;
use super::view::View;
use crate::base::backend::{Backend, Device};
use crate::base::error::Result;
use crate::base::numeric::linspace;
use crate::data::geometry::Geometry;
use crate::data::mode::Mode;
use crate::figure::frame::SampleColumns;
use crate::figure::results::lines::{GAP, Line};
use crate::medium::dispersion::ModeSearch;
use crate::medium::mode_shape::Motion;
use crate::scene::parse::layout::MOST_SAMPLES;
use crate::synth::Synthesizer;
use crate::synth::asymptotic::pieces::{Piece, pieces};
use crate::synth::plan::Plan;
use crate::synth::wavefield::Wave;
use std::f64::consts::{PI, TAU};
use std::sync::Arc;

/// The points of a curve in a panel.
const POINTS: usize = 600;
/// Roots weaker than this fraction of the strongest are not shown.
const FAINT: f64 = 0.04;

/// A point on a branch: Hz, and the phase and group velocities in m/s.
pub type Spot = [f64; 3];

fn spot(wave: &Wave, omega: f64) -> Spot {
    let at = wave.branch.wavenumber(omega.max(1e-30));
    [omega / TAU, omega.max(1e-30) / at.k.abs(), at.slowness.recip()]
}

pub struct Question {
    pub prepared: Arc<Prepared>,
    pub view: View,
    /// Reduced time and distance.
    pub cursor: (f64, f64),
    /// The time of a snapshot along distance, s.
    pub instant: Option<f64>,
}

#[derive(Default)]
pub struct Inspection {
    /// Each wave's curve.
    pub curves: Vec<Vec<Spot>>,
    /// The trace under the cursor against reduced time, and its value at the cursor.
    pub trace: Line,
    pub amplitude: f64,
    /// The frequency of each root against reduced time.
    pub roots: Vec<Line>,
    /// The roots at the cursor, strongest first.
    pub spots: Vec<Spot>,
    /// The strongest one's mode, and its motion against depth.
    pub mode: Option<(Mode, Vec<(f64, Motion)>)>,
    /// The motion against distance.
    pub snapshot: Line,
}

pub fn evaluate(prepared: &Prepared, geometry: &Geometry) -> Result<Vec<f32>> {
    let (plan, mut cells) =
        (Plan::only(prepared.formula.clone(), None), vec![0.0; geometry.cells() as usize]);
    let device = Device::open(Backend::Cpu, None, 0.0)?;
    Synthesizer::new(device, &prepared.wavefield, geometry, &plan)?
        .fill(0..geometry.traces(), &mut cells)?;
    Ok(cells)
}

/// The samples across a view that keep the band under Nyquist's frequency, if a trace can hold them.
pub fn unaliased_samples(prepared: &Prepared, view: View) -> Option<usize> {
    let needed = 1.2 * view.time.length() * prepared.scene.source.band.high / PI;
    (needed < MOST_SAMPLES as f64).then_some((needed as usize).max(2 * POINTS))
}

/// Values at single instants, one for each distance.
fn at_instant(
    prepared: &Prepared,
    view: View,
    distances: &[f64],
    time: f64,
    reduction_slowness: f64,
) -> Result<Vec<f32>> {
    let dt = 0.9 * PI / prepared.scene.source.band.high;
    evaluate(
        prepared,
        &Geometry { start: time, dt, reduction_slowness, ..prepared.geometry(view, distances, 1) },
    )
}

pub fn inspect(
    Question { prepared, view, cursor: (time, distance), instant }: Question,
) -> Result<Inspection> {
    let (scene, waves) = (&prepared.scene, &prepared.wavefield.waves);
    let reduction = scene.geometry.reduction_slowness;
    let mut found = Inspection {
        curves: waves
            .iter()
            .map(|wave| {
                linspace(wave.band.low, wave.band.high, 160)
                    .map(|omega| spot(wave, omega))
                    .collect()
            })
            .collect(),
        amplitude: f64::from(at_instant(&prepared, view, &[distance], time, reduction)?[0])
            * prepared.scale,
        ..Inspection::default()
    };
    if let Some(samples) = unaliased_samples(&prepared, view) {
        let step = POINTS as f64 / samples as f64;
        let trace = evaluate(&prepared, &prepared.geometry(view, &[distance], samples))?;
        let outline = crate::figure::wiggle::outline(
            &trace,
            SampleColumns { first: 0.5 * step, step, samples },
            POINTS,
        );
        found.trace = outline
            .into_iter()
            .map(|(column, value)| {
                (view.time.at(f64::from(column) / POINTS as f64), f64::from(value) * prepared.scale)
            })
            .collect();
    }

    let (mut roots, mut lines) = (Vec::new(), Vec::new());
    let all_pieces: Vec<Piece> = waves.iter().flat_map(pieces).collect();
    for path in prepared.wavefield.paths(&prepared.geometry(view, &[], 1), distance) {
        let lead = scene.source.delay - distance.abs() * reduction;
        for piece in all_pieces.iter().filter(|piece| piece.wave.travels(&path)) {
            let arrival = |omega| {
                let size = piece.wave.spectrum(omega).norm()
                    * (-piece.wave.branch.decay(omega) * path.length).exp();
                (
                    size,
                    (
                        lead + path.length * piece.wave.branch.wavenumber(omega).slowness,
                        omega / TAU,
                    ),
                )
            };
            lines.push(
                linspace(piece.ends[0].omega, piece.ends[1].omega, 60)
                    .map(arrival)
                    .collect::<Vec<_>>(),
            );
            let (slowness, (least, greatest)) = ((time - lead) / path.length, piece.slownesses());
            if (least..greatest).contains(&slowness) {
                let root = piece.root(slowness);
                roots.push((
                    piece.amplitude(&root).norm() * (-root.decay * path.length).exp(),
                    spot(&piece.wave, root.omega),
                ));
            }
        }
    }
    let faint = FAINT * lines.iter().flatten().map(|point| point.0).fold(0.0, f64::max);
    found.roots = lines
        .iter()
        .map(|line| {
            line.iter().map(|&(size, point)| if size > faint { point } else { GAP }).collect()
        })
        .collect();
    roots.sort_by(|a, b| b.0.total_cmp(&a.0));
    found.spots =
        roots.iter().take_while(|root| root.0 >= FAINT * roots[0].0).map(|root| root.1).collect();
    found.mode = found.spots.first().and_then(|&spot| mode_at(&prepared, spot));

    if let Some(instant) = instant {
        // Outside the view, the tables may not hold.
        let in_view = |x: f64| {
            if (0.0..=1.0).contains(&view.time.fraction(instant - x.abs() * reduction)) {
                x
            } else {
                0.0
            }
        };
        let distances: Vec<f64> =
            linspace(view.distance.from, view.distance.to, 2 * POINTS).collect();
        let values = at_instant(
            &prepared,
            view,
            &distances.iter().map(|&x| in_view(x)).collect::<Vec<_>>(),
            instant,
            0.0,
        )?;
        found.snapshot = distances
            .into_iter()
            .zip(values)
            .map(|(x, value)| (x, f64::from(value) * prepared.scale))
            .collect();
    }
    Ok(found)
}

fn mode_at(
    prepared: &Prepared,
    [frequency, velocity, _]: Spot,
) -> Option<(Mode, Vec<(f64, Motion)>)> {
    let layers = prepared.scene.medium.layers()?;
    let search = ModeSearch::new(if layers.is_love() {
        crate::WaveType::Love
    } else {
        crate::WaveType::Rayleigh
    })
    .first(layers.modes);
    let miss = |mode: &Mode| (mode.phase_velocity - velocity).abs();
    let mode = layers
        .model
        .modes(&[frequency], search)
        .ok()?
        .into_iter()
        .min_by(|a, b| miss(a).total_cmp(&miss(b)))?;
    let shape = layers.model.shape(&mode, search.solver).ok()?;
    Some((
        mode,
        linspace(0.0, super::profile::bottom(&layers.model).max(0.5 * shape.extent()), 300)
            .map(|depth| (depth, shape.motion(depth)))
            .collect(),
    ))
}

/// The greatest misfit against the exact integral on a few traces across the view.
pub fn misfit(prepared: &Prepared, view: View) -> Option<f64> {
    let method = prepared.formula.method();
    if method.asymptotic().is_none() {
        return Some(0.0);
    }
    let geometry = prepared.geometry(view, &view.rows(5), unaliased_samples(prepared, view)?);
    Plan::new(&prepared.wavefield, &geometry, method, prepared.scene.tolerance).ok()?.misfit
}
