//! The row of tools over the dispersion image, and what the pointer does to its picks.

use super::plot::Plot;
use crate::analysis::masw::image::DispersionImage;
use crate::base::error::Result;
use crate::data::curve::CurvePoint;
use crate::viewer::jobs::layers::{self, News, Order};
use crate::viewer::jobs::save::{PickedCurve, serve_picks};
use crate::viewer::jobs::worker::{Wake, Worker};
use crate::viewer::picks::{Picks, Spot};
use crate::viewer::session::Session;
use egui::{Button, DragValue, PointerButton, Response, Ui};

/// No image shows more modes than this.
const HIGHEST_MODE: usize = 20;
const HINT: &str =
    "Drag to draw picks along a ridge, or with Shift anywhere. The right button erases.";

pub struct PickingTools {
    picks: Picks,
    /// Where the pointer last was, while a button is down.
    stroke: Option<Spot>,
    saver: Worker<PickedCurve, Result<String>>,
    fitter: Worker<Option<Order>, News>,
    /// The percentage of the fit that is done, while one is under way.
    fitted: Option<usize>,
}

impl PickingTools {
    pub fn new(wake: &Wake) -> Self {
        Self {
            picks: Picks::default(),
            stroke: None,
            saver: Worker::spawn(wake, serve_picks),
            fitter: Worker::spawn(wake, layers::serve),
            fitted: None,
        }
    }

    pub fn picks<'a>(&'a self, image: &'a DispersionImage) -> &'a [CurvePoint] {
        self.picks.on(image)
    }

    /// Takes whatever the workers have answered.
    pub fn collect(&mut self, session: &mut Session) {
        if let Some(saved) = self.saver.newest_answer() {
            session.answers.notice = Some(saved.unwrap_or_else(|error| error.to_string()));
        }
        // What comes after a fit was stopped is dropped.
        match self.fitter.newest_answer().filter(|_| self.fitted.is_some()) {
            Some(News::Working(percentage)) => self.fitted = Some(percentage),
            Some(News::Done(found)) => {
                self.fitted = None;
                session.take_fit(*found);
            }
            None => {}
        }
    }

    pub fn buttons(&mut self, ui: &mut Ui, image: &DispersionImage, session: &mut Session) {
        ui.horizontal_wrapped(|ui| {
            ui.add(DragValue::new(&mut self.picks.mode).range(0..=HIGHEST_MODE).prefix("mode "))
                .on_hover_text(HINT);
            if ui.button("Auto").on_hover_text("Go back to the automatic picks").clicked() {
                self.picks.reset();
            }
            if ui.button("Clear").clicked() {
                self.picks.clear();
            }
            let has_picks = !self.picks.on(image).is_empty();
            if ui.add_enabled(has_picks, Button::new("Save picks")).clicked() {
                self.save(image, session);
            }

            let label =
                self.fitted.map_or("Fit layers".into(), |done| format!("Stop the fit ({done}%)"));
            let hindrance = session.why_no_fit();
            let button = ui.add_enabled(hindrance.is_none(), Button::new(label));
            if button.on_disabled_hover_text(hindrance.unwrap_or_default()).clicked() {
                self.toggle_fit(session);
            }
        });
    }

    pub fn save(&self, image: &DispersionImage, session: &mut Session) {
        let picks = self.picks.on(image).to_vec();
        if picks.is_empty() {
            session.answers.notice =
                Some("there are no picks to save; drag on the image to draw some".into());
        } else {
            self.saver.request(PickedCurve { picks, units: session.units() });
        }
    }

    /// Starts to fit layers to the record, or says why not; or else stops.
    pub fn toggle_fit(&mut self, session: &mut Session) {
        if self.fitted.take().is_some() {
            return self.fitter.request(None);
        }
        session.answers.notice = session.why_no_fit().map(String::from);
        if let Some(record) = session.record.clone().filter(|_| session.answers.notice.is_none()) {
            let reduction_slowness = session.reduction_slowness();
            self.fitter.request(Some(Order { record, view: session.view, reduction_slowness }));
            self.fitted = Some(0);
        }
    }

    /// Draws or erases where the pointer is pressed. Velocities on the plot are in `unit` m/s.
    pub fn follow_pointer(
        &mut self,
        ui: &Ui,
        area: &Response,
        (plot, unit): (&Plot, f64),
        image: &DispersionImage,
    ) {
        let pointer = area.interact_pointer_pos().filter(|&place| plot.rect.contains(place));
        let Some((frequency, velocity)) = pointer.map(|place| plot.values(place)) else {
            self.stroke = None;
            return;
        };
        let spot = (frequency, velocity * unit);
        let stroke = [self.stroke.replace(spot).unwrap_or(spot), spot];

        let is_used = |button| {
            ui.input(|input| input.pointer.button_down(button))
                || area.clicked_by(button)
                || area.drag_stopped_by(button)
        };
        if is_used(PointerButton::Secondary) {
            self.picks.erase(image, stroke);
        } else if is_used(PointerButton::Primary) {
            self.picks.draw(image, stroke, !ui.input(|input| input.modifiers.shift));
        }
    }
}
