//! The job that turns the scene, the record and the view into pictures.

use super::accuracy::Refinement;
use super::worker::Desk;
use super::{raster, record};
use crate::base::error::{ErrorKind, Result};
use crate::base::gpu::Gpu;
use crate::data::gather::Gather;
use crate::figure::style::Drawing;
use crate::scene::Scene;
use crate::scene::parse::document::Document;
use crate::synth::gpu::picture::Painter;
use crate::synth::plan::Formula;
use crate::viewer::picture::Picture;
use crate::viewer::prepared::table::Table;
use crate::viewer::prepared::{Prepared, Showing};
use crate::viewer::rows::{Rows, Wiggles};
use crate::viewer::view::Framing;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// A slow picture is first painted with one row in this many, so that something shows soon.
const COARSE: usize = 4;
/// The CPU's picture is slow if the last one took longer than this.
const LIVE: Duration = Duration::from_millis(40);
/// A table, and the first picture from it, each have this long before a newer request stops them.
/// So a drag keeps showing something, unless that is too slow to be of use.
const GRACE: Duration = Duration::from_millis(500);

pub struct Request {
    /// Counts the requests.
    pub serial: u64,
    /// Changes whenever the document does, or what is shown of it.
    pub revision: u64,
    pub document: Arc<Document>,
    pub showing: Showing,
    pub framing: Framing,
    pub refinement: Option<Refinement>,
}

pub enum Answer {
    Prepared(Arc<Prepared>),
    Record(Picture),
    Synthetic(Picture),
    /// The last picture of the request with this serial has been posted, or could not be made.
    Done(u64, Result<()>),
}

/// A scene that can be painted.
struct Ready {
    revision: u64,
    prepared: Arc<Prepared>,
    /// For a sum of modes, which is on the device.
    painter: Option<Painter>,
}

/// All that the record's picture depends on.
#[derive(Clone, Copy, PartialEq)]
struct RecordFraming {
    framing: Framing,
    reduction_slowness: f64,
}

pub struct Engine {
    gpu: Gpu,
    record: Option<Arc<Gather>>,
    /// How the record was last drawn.
    record_framing: Option<RecordFraming>,
    /// The last scene that could be set up.
    ready: Option<Ready>,
    /// Whether the CPU's last full picture came quickly enough to follow a drag.
    is_live: bool,
}

impl Engine {
    pub fn new(gpu: &Gpu, record: Option<Arc<Gather>>) -> Self {
        Self { gpu: gpu.clone(), record, record_framing: None, ready: None, is_live: false }
    }

    pub fn serve(&mut self, request: &Request, desk: &Desk<Request, Answer>) {
        let is_cancelled = |outcome: &Result<()>| {
            outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Cancelled)
        };
        // After a fault here, the last good scene goes on being drawn.
        let preparing = self.prepare(request, desk);
        self.paint_record(request.framing, desk);
        if is_cancelled(&preparing) {
            return;
        }
        let painting = self.paint_scene(&request.framing, desk);
        let painting = if is_cancelled(&painting) { Ok(()) } else { painting };
        desk.post(Answer::Done(request.serial, painting.and(preparing)));
    }

    /// Sets the scene up again if it has changed, or if the view has left its domain.
    fn prepare(&mut self, request: &Request, desk: &Desk<Request, Answer>) -> Result<()> {
        if let (Some(ready), Some(refinement)) = (&mut self.ready, &request.refinement)
            && Arc::ptr_eq(&ready.prepared, &refinement.coarse)
        {
            ready.prepared = refinement.fine.clone();
            desk.post(Answer::Prepared(ready.prepared.clone()));
        }

        let &Request { revision, showing, framing: Framing { view, .. }, .. } = request;
        let current = self.ready.as_ref().filter(|ready| ready.revision == revision);
        let scene = match current {
            Some(ready) if ready.prepared.suits(view) => return Ok(()),
            Some(ready) => ready.prepared.scene.clone(),
            None => Scene::from_document(Document::clone(&request.document))?,
        };

        // A short pan leaves the table worth finishing.
        let is_in_vain = |newer: &Request| {
            newer.revision != revision || !Table::is_worth_finishing(view, newer.framing.view)
        };
        let prepared = desk.cancellable(GRACE, is_in_vain, |progress| {
            Prepared::new(scene, showing, view, progress)
        });
        let prepared = Arc::new(prepared?);
        desk.post(Answer::Prepared(prepared.clone()));
        let painter =
            prepared.sum().map(|sum| Painter::new(&self.gpu, &sum.wavefield, &sum.formula));
        self.ready = Some(Ready { revision, prepared, painter });
        Ok(())
    }

    fn paint_record(&mut self, framing: Framing, desk: &Desk<Request, Answer>) {
        let Some(record) = &self.record else { return };
        let reduction_slowness =
            self.ready.as_ref().map_or(0.0, |ready| ready.prepared.reduction_slowness());
        let wanted = Some(RecordFraming { framing, reduction_slowness });
        if self.record_framing != wanted {
            let picture = record::paint(&self.gpu, record, &framing, reduction_slowness);
            desk.post(Answer::Record(picture));
            self.record_framing = wanted;
        }
    }

    fn paint_scene(&mut self, framing: &Framing, desk: &Desk<Request, Answer>) -> Result<()> {
        let Some(Ready { prepared, painter, .. }) = &self.ready else { return Ok(()) };
        if !framing.overlay || !prepared.covers(framing.view) {
            return Ok(());
        }
        let prepared = prepared.clone();
        if let Some(painter) = painter {
            self.paint_on_gpu(&prepared, painter, framing, desk)
        } else if let Some(table) = prepared.table() {
            self.paint_on_cpu(&prepared, table, framing, desk)
        } else {
            Ok(())
        }
    }

    fn paint_on_gpu(
        &self,
        prepared: &Prepared,
        painter: &Painter,
        framing: &Framing,
        desk: &Desk<Request, Answer>,
    ) -> Result<()> {
        let view = framing.view;
        let is_slow = prepared.sum().is_some_and(|sum| matches!(sum.formula, Formula::Exact(_)));
        for (pass, rows) in self.passes(prepared, framing, is_slow).into_iter().enumerate() {
            let geometry = prepared.geometry(view, &rows.distances, framing.width);
            // A wiggle stands for one distance, and a row of density for a strip of them.
            let strip_width =
                if rows.are_wiggles() { 0.0 } else { view.distance.length() / rows.count() as f64 };
            let picture = Picture::new(&self.gpu, framing, rows);

            // The first pass always finishes, so that a drag keeps showing something.
            let abandon = || pass > 0 && desk.is_superseded(Duration::ZERO);
            if painter.paint(&prepared.served(&geometry), strip_width, &picture.planes, &abandon)? {
                picture.measure(&self.gpu)?;
                desk.post(Answer::Synthetic(picture));
            }
        }
        Ok(())
    }

    fn paint_on_cpu(
        &mut self,
        prepared: &Prepared,
        table: &Table,
        framing: &Framing,
        desk: &Desk<Request, Answer>,
    ) -> Result<()> {
        let passes = self.passes(prepared, framing, table.is_heavy() || !self.is_live);
        self.is_live = false;
        let mut took = Duration::MAX;
        for (pass, rows) in passes.into_iter().enumerate() {
            if pass > 0 && desk.is_superseded(Duration::ZERO) {
                return Ok(());
            }
            let began = Instant::now();
            let grace = if pass == 0 { GRACE } else { Duration::ZERO };
            let paint = |progress: &_| {
                raster::paint((prepared, table), framing.view, &rows, framing.width, progress)
            };
            let raster = desk.cancellable(grace, |_| true, paint)?;
            took = began.elapsed();

            let mut picture = Picture::new(&self.gpu, framing, rows);
            picture.showing = prepared.showing();
            picture.upload_with_levels(&self.gpu, raster.pixels, &raster.levels);
            desk.post(Answer::Synthetic(picture));
        }
        self.is_live = took < LIVE;
        Ok(())
    }

    /// The rows of each picture of the scene that a request gets, the final one last.
    fn passes(&self, prepared: &Prepared, framing: &Framing, is_slow: bool) -> Vec<Rows> {
        if let Some(record) = &self.record {
            return vec![Wiggles::of(&record.section, framing).rows];
        }
        if framing.drawing == Drawing::Wiggle {
            return vec![Wiggles::of(&prepared.scene.section(), framing).rows];
        }

        let dense = |count: usize| Rows::dense(framing.view, count);
        let quick = is_slow.then(|| dense(framing.height.div_ceil(COARSE)));
        quick.into_iter().chain([dense(framing.height)]).collect()
    }
}
