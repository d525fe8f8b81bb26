//! The job that turns the scene, the record and the view into pictures.

use super::accuracy::Refinement;
use super::easel::{Easel, Way};
use super::raster::Draft;
use super::record;
use super::worker::Desk;
use crate::base::error::{ErrorKind, Result};
use crate::data::gather::Gather;
use crate::figure::style::Drawing;
use crate::scene::Scene;
use crate::scene::parse::document::Document;
use crate::synth::method::Method;
use crate::viewer::picture::Picture;
use crate::viewer::prepared::table::Table;
use crate::viewer::prepared::{Prepared, Showing};
use crate::viewer::rows::{Rows, Wiggles};
use crate::viewer::view::Framing;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// A slow picture is first painted with one row in this many, so that something shows soon.
const COARSE: usize = 4;
/// That is left out if it would need more than this share of the full picture's cells.
const COARSE_SHARE: f64 = 0.5;
/// A picture is slow if the last one took longer than this.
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
}

/// All that the record's picture depends on.
#[derive(Clone, Copy, PartialEq)]
struct RecordFraming {
    framing: Framing,
    reduction_slowness: f64,
}

pub struct Engine {
    easel: Easel,
    record: Option<Arc<Gather>>,
    /// How the record was last drawn.
    record_framing: Option<RecordFraming>,
    /// The last scene that could be set up.
    ready: Option<Ready>,
    /// Whether the last full picture came quickly enough to follow a drag.
    is_live: bool,
}

impl Engine {
    pub fn new(easel: Easel, record: Option<Arc<Gather>>) -> Self {
        Self { easel, record, record_framing: None, ready: None, is_live: false }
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
        self.easel.forget();
        self.ready = Some(Ready { revision, prepared });
        Ok(())
    }

    fn paint_record(&mut self, framing: Framing, desk: &Desk<Request, Answer>) {
        let Some(record) = &self.record else { return };
        let reduction_slowness =
            self.ready.as_ref().map_or(0.0, |ready| ready.prepared.reduction_slowness());
        let wanted = Some(RecordFraming { framing, reduction_slowness });
        if self.record_framing != wanted {
            let picture = record::paint(&self.easel.spares, record, &framing, reduction_slowness);
            desk.post(Answer::Record(picture));
            self.record_framing = wanted;
        }
    }

    fn paint_scene(&mut self, framing: &Framing, desk: &Desk<Request, Answer>) -> Result<()> {
        let Some(Ready { prepared, .. }) = &self.ready else { return Ok(()) };
        if !framing.overlay || !prepared.covers(framing.view) {
            return Ok(());
        }
        let prepared = &*prepared.clone();
        let drafted = |rows: Rows| {
            let draft = Draft::new(prepared, framing.view, &rows, framing.width);
            (rows, draft)
        };
        let (rows, draft) = drafted(self.rows(prepared, framing));
        let way = self.easel.way(prepared, &draft);

        let is_slow = !self.is_live || prepared.table().is_some_and(Table::is_heavy);
        let coarse = (is_slow && !rows.are_wiggles())
            .then(|| drafted(Rows::dense(framing.view, framing.height.div_ceil(COARSE))));
        let coarse = coarse.filter(|(_, coarse)| match way {
            Way::Pixels(sum) => sum.formula.method() == Method::Exact,
            Way::Cells(_) => coarse.geometry.cells() <= COARSE_SHARE * draft.geometry.cells(),
        });

        self.is_live = false;
        let mut took = Duration::MAX;
        for (pass, (rows, draft)) in coarse.into_iter().chain([(rows, draft)]).enumerate() {
            // The first pass has time to finish, so that a drag keeps showing something.
            let abandon = || pass > 0 && desk.is_superseded(Duration::ZERO);
            if abandon() {
                return Ok(());
            }
            let began = Instant::now();
            let picture = match &way {
                Way::Pixels(sum) => {
                    self.easel.paint_pixels((prepared, sum), framing, rows, &abandon)?
                }
                Way::Cells(device) => {
                    let grace = if pass == 0 { GRACE } else { Duration::ZERO };
                    let paint = |progress: &_| draft.paint(prepared, device, progress);
                    let raster = desk.cancellable(grace, |_| true, paint)?;
                    Some(self.easel.upload(prepared, framing, rows, &raster))
                }
            };
            let Some(picture) = picture else { return Ok(()) };
            took = began.elapsed();
            desk.post(Answer::Synthetic(picture));
        }
        self.is_live = took < LIVE;
        Ok(())
    }

    /// Those of the scene's final picture.
    fn rows(&self, prepared: &Prepared, framing: &Framing) -> Rows {
        match (&self.record, framing.drawing) {
            (Some(record), _) => Wiggles::of(&record.section, framing).rows,
            (None, Drawing::Wiggle) => Wiggles::of(&prepared.scene.section(), framing).rows,
            (None, Drawing::Density) => Rows::dense(framing.view, framing.height),
        }
    }
}
