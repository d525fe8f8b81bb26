//! The job that turns the scene, the record and the view into pictures.

use super::record;
use super::worker::Desk;
use crate::base::error::Result;
use crate::base::gpu::Gpu;
use crate::data::gather::Gather;
use crate::figure::style::Drawing;
use crate::scene::Scene;
use crate::scene::parse::document::Document;
use crate::synth::gpu::picture::Painter;
use crate::synth::plan::Formula;
use crate::viewer::picture::Picture;
use crate::viewer::prepared::Prepared;
use crate::viewer::rows::{Rows, Wiggles};
use crate::viewer::view::Framing;
use std::sync::Arc;
use std::time::Duration;

/// `exact` first paints one row in this many, so that something shows soon.
const COARSE: usize = 4;

pub struct Request {
    /// Changes whenever the document does.
    pub revision: u64,
    pub document: Arc<Document>,
    pub framing: Framing,
}

pub enum Answer {
    Prepared(Arc<Prepared>),
    Record(Picture),
    Synthetic(Picture),
    /// The request's last picture has been posted, or could not be made.
    Done(Result<()>),
}

/// A scene that is on the device.
struct Ready {
    revision: u64,
    prepared: Arc<Prepared>,
    painter: Painter,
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
}

impl Engine {
    pub fn new(gpu: &Gpu, record: Option<Arc<Gather>>) -> Self {
        Self { gpu: gpu.clone(), record, record_framing: None, ready: None }
    }

    pub fn serve(&mut self, request: &Request, desk: &Desk<Request, Answer>) {
        // After a fault here, the last good scene goes on being drawn.
        let preparing = self.prepare(request, desk);
        self.paint_record(request.framing, desk);
        let painting = self.paint_scene(&request.framing, desk);
        desk.post(Answer::Done(painting.and(preparing)));
    }

    /// Sets the scene up again if it has changed, or if the view has left its domain.
    fn prepare(&mut self, request: &Request, desk: &Desk<Request, Answer>) -> Result<()> {
        let view = request.framing.view;
        let current = self.ready.as_ref().filter(|ready| ready.revision == request.revision);
        let scene = match current {
            Some(ready) if ready.prepared.covers(view) => return Ok(()),
            Some(ready) => ready.prepared.scene.clone(),
            None => Scene::from_document(Document::clone(&request.document))?,
        };

        let prepared = Arc::new(Prepared::new(scene, view)?);
        desk.post(Answer::Prepared(prepared.clone()));
        let painter = Painter::new(&self.gpu, &prepared.wavefield, &prepared.formula);
        self.ready = Some(Ready { revision: request.revision, prepared, painter });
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

    fn paint_scene(&self, framing: &Framing, desk: &Desk<Request, Answer>) -> Result<()> {
        let Some(Ready { prepared, painter, .. }) = &self.ready else { return Ok(()) };
        let view = framing.view;
        if !framing.overlay || !prepared.covers(view) {
            return Ok(());
        }

        for (pass, rows) in self.passes(prepared, framing).into_iter().enumerate() {
            let geometry = prepared.geometry(view, &rows.distances, framing.width);
            // A wiggle stands for one distance, and a row of density for a strip of them.
            let strip_width =
                if rows.are_wiggles() { 0.0 } else { view.distance.length() / rows.count() as f64 };
            let picture = Picture::new(&self.gpu, framing, rows);

            // The first pass always finishes, so that a drag keeps showing something.
            let abandon = || pass > 0 && desk.is_superseded(Duration::ZERO);
            if painter.paint(&geometry, strip_width, &picture.planes, &abandon)? {
                picture.measure(&self.gpu);
                desk.post(Answer::Synthetic(picture));
            }
        }
        Ok(())
    }

    /// The rows of each picture of the scene that a request gets, the final one last.
    fn passes(&self, prepared: &Prepared, framing: &Framing) -> Vec<Rows> {
        if let Some(record) = &self.record {
            return vec![Wiggles::of(&record.section, framing).rows];
        }
        if framing.drawing == Drawing::Wiggle {
            return vec![Wiggles::of(&prepared.scene.section(), framing).rows];
        }

        let dense = |count: usize| Rows::dense(framing.view, count);
        match prepared.formula {
            Formula::Exact(_) => {
                vec![dense(framing.height.div_ceil(COARSE)), dense(framing.height)]
            }
            Formula::Asymptotic(..) => vec![dense(framing.height)],
        }
    }
}
