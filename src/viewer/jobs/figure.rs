//! The job that does what `plot` does: it measures a record's fit, and draws an earthquake.
//!
//! The section's pictures have one azimuth and one component, so they cannot show stations.

use super::worker::Desk;
use crate::analysis::plot::{PlotOptions, plot};
use crate::base::backend::Backend;
use crate::base::error::{ErrorKind, Result};
use crate::base::progress::Progress;
use crate::data::fit::Fit;
use crate::data::gather::Gather;
use crate::figure::output::Figure;
use crate::figure::rect::Rect;
use crate::figure::style::Style;
use crate::scene::Scene;
use crate::scene::parse::document::Document;
use crate::scene::render::Renderer;
use crate::viewer::options::Fitting;
use std::sync::Arc;
use std::time::Duration;

/// A figure has this long before a newer request stops it, so that a drag keeps showing something.
const GRACE: Duration = Duration::from_millis(1500);
/// A fit alone is measured once the picture has been still this long, so as not to slow a drag.
const SETTLE: Duration = Duration::from_millis(250);

/// All that a figure depends on, but its scene and its record.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Look {
    /// Reduced times, s.
    pub window: (f64, f64),
    pub fitting: Fitting,
    pub style: Style,
}

pub struct Order {
    pub serial: u64,
    pub document: Arc<Document>,
    /// With none, the scene's own traces are drawn.
    pub record: Option<Arc<Gather>>,
    pub look: Look,
    /// False if only the fits are wanted.
    pub is_drawn: bool,
}

pub struct Plotted {
    /// That of its order.
    pub serial: u64,
    pub scene: Scene,
    pub fits: Vec<Fit>,
    pub warnings: Vec<String>,
    /// The width and the height,
    pub size: [usize; 2],
    /// and row by row the pixels, if it was drawn.
    pub pixels: Vec<[u8; 3]>,
    /// The places among them along whose width time runs.
    pub time_panels: Vec<Rect>,
}

/// A request of `None` only stops the work on the last one. An answer has its order's serial.
pub fn serve(order: Option<Order>, desk: &Desk<Option<Order>, (u64, Result<Plotted>)>) {
    let Some(order) = order.filter(|own| own.is_drawn || !desk.is_superseded(SETTLE)) else {
        return;
    };
    let grace = if order.is_drawn { GRACE } else { Duration::ZERO };
    match desk.cancellable(grace, |_| true, |progress| order.fill(progress)) {
        Err(error) if error.kind() == ErrorKind::Cancelled => {}
        outcome => desk.post((order.serial, outcome)),
    }
}

impl Order {
    fn fill(&self, progress: &Progress) -> Result<Plotted> {
        let scene = Scene::from_document(Document::clone(&self.document))?;
        let figure = self.look.plot(&scene, self.record.as_deref(), progress)?;
        let Figure { canvas, warnings, fits } = figure;
        Ok(Plotted {
            serial: self.serial,
            scene,
            fits,
            warnings,
            size: canvas.pixels(),
            pixels: if self.is_drawn { canvas.to_rgb()? } else { Vec::new() },
            time_panels: canvas.time_panels,
        })
    }
}

impl Look {
    /// The record under the scene, or else the scene's own traces.
    ///
    /// # Errors
    /// As for [`plot`].
    pub fn plot(
        self,
        scene: &Scene,
        record: Option<&Gather>,
        progress: &Progress,
    ) -> Result<Figure> {
        // The GPU is busy with the window, and may be lost.
        let renderer = Renderer::new(Backend::Cpu).progress(progress.clone());
        let slowness = scene.geometry.reduction_slowness;
        let options = PlotOptions {
            style: self.style,
            band: self.fitting.band,
            reduction_velocity: (slowness > 0.0).then(|| slowness.recip()),
            window: Some(self.window),
            overlay: record.map(|_| scene.clone()),
            max_shift: self.fitting.max_shift,
            renderer,
            ..PlotOptions::default()
        };
        match record {
            Some(record) => plot(record, &options),
            None => plot(&options.renderer.render(scene)?.0, &options),
        }
    }
}
