//! The worker that turns the scene and the view into pictures.

use super::picture::{Picture, Rows};
use super::view::{Span, View};
use super::worker::Desk;
use crate::base::error::Result;
use crate::base::gpu::Gpu;
use crate::base::progress::Progress;
use crate::base::units::EARTH_RADIUS;
use crate::data::gather::Gather;
use crate::data::geometry::{Distances, Geometry};
use crate::data::section::{Section, Traces};
use crate::data::tile::Tile;
use crate::figure::density::Density;
use crate::figure::frame::Frame;
use crate::figure::style::{Drawing, Normalize};
use crate::scene::Scene;
use crate::scene::parse::document::Document;
use crate::synth::asymptotic::tables::Tables;
use crate::synth::asymptotic::terms::Asymptotic;
use crate::synth::exact::quadrature::{count_nodes, nodes};
use crate::synth::gpu::picture::Painter;
use crate::synth::method::Method;
use crate::synth::plan::Formula;
use crate::synth::wavefield::Wavefield;
use std::sync::Arc;
use std::time::Duration;

/// In the window, `auto` is `exact` up to this many nodes, and `airy` beyond.
const LIVE_NODES: f64 = 3e5;
/// Up to this many nodes, or this much phase in turns, one set-up serves the whole scene.
const SHARED_NODES: f64 = 6e3;
const SHARED_TURNS: f64 = 1e5;
/// `exact` first paints one row in this many.
const COARSE: usize = 4;

#[derive(Clone)]
pub struct Request {
    /// Changes whenever the document does.
    pub revision: u64,
    pub document: Arc<Document>,
    pub frame: Framing,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Framing {
    pub view: View,
    pub size: [usize; 2],
    pub drawing: Drawing,
    pub normalize: Normalize,
    /// Whether the scene is drawn, if there is a record.
    pub overlay: bool,
}

/// A scene, with what evaluates it anywhere in `domain`.
pub struct Prepared {
    pub scene: Scene,
    pub wavefield: Wavefield,
    /// The factor from the wavefield's values to the scene's.
    pub scale: f64,
    pub formula: Formula,
    pub warnings: Vec<String>,
    domain: View,
}

pub enum Answer {
    Prepared(Arc<Prepared>),
    Record(Arc<Picture>),
    Synthetic(Arc<Picture>),
    /// The request's last picture has been posted, or could not be made.
    Done(Result<()>),
}

/// The range that shows all of a section.
pub fn home(section: &Section) -> View {
    let (frame, room) = (
        Frame::new(section),
        if section.count() > crate::figure::style::Style::MOST_WIGGLES { 0.0 } else { 0.3 },
    );
    let distance =
        [frame.distance.from - room * frame.spacing, frame.distance.to + room * frame.spacing];
    View {
        time: Span::new((frame.time.from, frame.time.to)),
        distance: Span::new(distance.map(|place| place * frame.unit).into()),
    }
}

impl Prepared {
    fn new(scene: Scene, view: View) -> Result<Self> {
        let whole = home(&scene.section()).hull(view).widened(0.5);
        let cover = |domain: View| {
            let [first, last] = [domain.distance.from, domain.distance.to]
                .map(|x| reachable(&scene, x).unwrap_or(x.signum() * ANTIPODE));
            let geometry = domain.geometry(&[], 2, scene.geometry.reduction_slowness);
            Geometry {
                distances: Distances::Even { first, last, count: 1 << 26 },
                start: domain.time.from,
                dt: domain.time.length(),
                ..geometry
            }
        };
        let (mut wavefield, silence) = scene.wavefield(&cover(whole), &Progress::default())?;
        let scale = wavefield.normalize(view.distance.from.abs().max(view.distance.to.abs()) / 2.0);
        let (method, substituted) = scene.usable_method(&wavefield);
        let near = view.widened(0.25);
        let formula = match method {
            Method::Auto if count_nodes(&wavefield, &cover(near)) > LIVE_NODES => {
                Some(Asymptotic::Airy)
            }
            method => method.asymptotic(),
        };
        let is_small = match formula {
            Some(_) => {
                whole.time.length() * scene.source.band.high < SHARED_TURNS * std::f64::consts::TAU
            }
            None => count_nodes(&wavefield, &cover(whole)) < SHARED_NODES,
        };
        let domain = if is_small { whole } else { near };
        let formula = match formula {
            Some(formula) => Formula::Asymptotic(
                formula,
                Tables::new(&wavefield, &cover(domain), formula)?.into(),
            ),
            None => Formula::Exact(nodes(&wavefield, &cover(domain))?.into()),
        };
        let warnings = scene.warnings.iter().cloned().chain(silence).chain(substituted).collect();
        Ok(Self { scene, wavefield, scale, formula, warnings, domain })
    }

    pub fn covers(&self, view: View) -> bool {
        self.domain.hull(view) == self.domain
    }

    /// Cells across `view`. A distance that no wave reaches, or beyond the tables, gives zeros.
    pub fn geometry(&self, view: View, distances: &[f64], columns: usize) -> Geometry {
        let within = |&x: &f64| {
            reachable(&self.scene, x)
                .filter(|x| (0.0..=1.0).contains(&self.domain.distance.fraction(*x)))
                .unwrap_or(0.0)
        };
        view.geometry(
            &distances.iter().map(within).collect::<Vec<_>>(),
            columns,
            self.scene.geometry.reduction_slowness,
        )
    }
}

const ANTIPODE: f64 = std::f64::consts::PI * EARTH_RADIUS;

fn reachable(scene: &Scene, distance: f64) -> Option<f64> {
    (scene.earth.orbits() == 1 || distance.abs() <= ANTIPODE * (1.0 + 1e-9)).then_some(distance)
}

/// The wiggles of a section's own traces, and which traces they are.
pub fn wiggle_rows(section: &Section, framing: &Framing) -> (Rows, Vec<usize>) {
    let (frame, count) = (Frame::new(section), section.count());
    let (place, spacing) =
        (|trace: usize| frame.strip(trace)[0] * frame.unit, frame.spacing * frame.unit);
    if matches!(&section.traces, Traces::Grid(geometry, _) if matches!(geometry.distances, Distances::Even { .. }))
    {
        return Rows::wiggles(framing.view, framing.size[1], count, place, spacing);
    }
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by(|&a, &b| place(a).total_cmp(&place(b)));
    let (rows, ranks) =
        Rows::wiggles(framing.view, framing.size[1], count, |rank| place(order[rank]), spacing);
    (rows, ranks.into_iter().map(|rank| order[rank]).collect())
}

pub struct Engine {
    gpu: Gpu,
    record: Option<Arc<Gather>>,
    /// How the record was last drawn, and with what reduction.
    record_framing: Option<(Framing, f64)>,
    ready: Option<(u64, Arc<Prepared>, Painter)>,
}

impl Engine {
    pub fn new(gpu: &Gpu, record: Option<Arc<Gather>>) -> Self {
        Self { gpu: gpu.clone(), record, record_framing: None, ready: None }
    }

    pub fn serve(&mut self, request: Request, desk: &Desk<Request, Answer>) {
        let outcome = self.paint(&request, desk);
        desk.post(Answer::Done(outcome));
    }

    fn paint(&mut self, request: &Request, desk: &Desk<Request, Answer>) -> Result<()> {
        let Framing { view, size, drawing, overlay, .. } = request.frame;
        let current =
            self.ready.as_ref().filter(|ready| ready.0 == request.revision).map(|ready| &ready.1);
        let mut outcome = Ok(());
        if !current.is_some_and(|prepared| prepared.covers(view)) {
            let scene = current.map_or_else(
                || Scene::from_document((*request.document).clone()),
                |prepared| Ok(prepared.scene.clone()),
            );
            // After a fault, the last good scene goes on being drawn.
            outcome =
                scene.and_then(|scene| Prepared::new(scene, view)).map(Arc::new).map(|prepared| {
                    desk.post(Answer::Prepared(prepared.clone()));
                    let painter = Painter::new(&self.gpu, &prepared.wavefield, &prepared.formula);
                    self.ready = Some((request.revision, prepared, painter));
                });
        }
        let reduction =
            self.ready.as_ref().map_or(0.0, |ready| ready.1.scene.geometry.reduction_slowness);
        if let Some(record) =
            self.record.as_ref().filter(|_| self.record_framing != Some((request.frame, reduction)))
        {
            desk.post(Answer::Record(self.paint_record(record, &request.frame, reduction).into()));
            self.record_framing = Some((request.frame, reduction));
        }
        let Some((_, prepared, painter)) =
            self.ready.as_ref().filter(|ready| overlay && ready.1.covers(view))
        else {
            return outcome;
        };

        let passes = match (&self.record, drawing, &prepared.formula) {
            (Some(record), ..) => vec![wiggle_rows(&record.section, &request.frame).0],
            (_, Drawing::Wiggle, _) => {
                vec![wiggle_rows(&prepared.scene.section(), &request.frame).0]
            }
            (_, _, Formula::Exact(_)) => {
                vec![Rows::dense(view, size[1].div_ceil(COARSE)), Rows::dense(view, size[1])]
            }
            _ => vec![Rows::dense(view, size[1])],
        };
        for (pass, rows) in passes.into_iter().enumerate() {
            let geometry = prepared.geometry(view, &rows.distances, size[0]);
            let spacing = if rows.swing.is_some() {
                0.0
            } else {
                view.distance.length() / rows.distances.len() as f64
            };
            let picture = Picture::new(&self.gpu, view, rows, size);
            // The first pass always finishes, so that a drag keeps showing something.
            if painter.paint(&geometry, spacing, &picture.planes, &|| {
                pass > 0 && desk.is_superseded(Duration::ZERO)
            })? {
                picture.measure(&self.gpu);
                desk.post(Answer::Synthetic(picture.into()));
            }
        }
        outcome
    }

    /// Recorded data are reduced to pixels as figures are.
    fn paint_record(&self, record: &Gather, framing: &Framing, reduction_slowness: f64) -> Picture {
        let (view, section) =
            (framing.view, Section { reduction_slowness, ..record.section.clone() });
        let mut frame = Frame::new(&section);
        (frame.time.from, frame.time.to) = (view.time.from, view.time.to);
        let (rows, pixels) = if framing.drawing == Drawing::Density {
            (frame.distance.from, frame.distance.to) =
                (view.distance.from / frame.unit, view.distance.to / frame.unit);
            let mut density = Density::new(framing.size, framing.normalize);
            density.add(&frame, &section, &record.as_tile());
            (Rows::dense(view, framing.size[1]), density.resolve())
        } else {
            let (rows, traces) = wiggle_rows(&section, framing);
            let levels: Vec<f32> = traces
                .iter()
                .map(|&trace| crate::figure::level::trace_level(record.trace(trace).samples))
                .collect();
            let common = (framing.normalize == Normalize::Global)
                .then(|| crate::figure::level::section_level(levels.iter().copied()));
            let row = |(&trace, level): (&usize, &f32)| {
                [_, frame.distance.from, frame.distance.to] = frame.strip(trace);
                let mut density = Density::new([framing.size[0], 1], Normalize::Trace);
                density.add(
                    &frame,
                    &section,
                    &Tile { traces: trace..trace + 1, samples: record.trace(trace).samples },
                );
                let gain = common.map_or(1.0, |common| level / common);
                density.resolve().into_iter().map(move |pixel| pixel.map(|part| part * gain))
            };
            (rows, traces.iter().zip(&levels).flat_map(row).collect())
        };
        let picture = Picture::new(&self.gpu, view, rows, framing.size);
        picture.upload(&self.gpu, &pixels);
        picture
    }
}
