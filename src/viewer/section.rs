//! The section itself, and how the pointer moves it.

use super::app::App;
use super::plot::{Plot, colour};
use super::view::{Span, View};
use crate::figure::axis::Axis;
use crate::figure::canvas::INK;
use crate::figure::colour::{BLUE, RED};
use egui::{Color32, PointerButton, Rect, Stroke};

/// One notch of the wheel scales the view by this.
const WHEEL_STEP: f64 = 0.8;
/// A smaller box, in points, is a slip of the hand.
const LEAST_BOX: f32 = 6.0;

impl App {
    pub fn time_axis(&self) -> Axis {
        let label = crate::figure::frame::time_label(
            self.units(),
            self.scene().geometry.reduction_slowness,
        );
        Axis::new(label, (self.view.time.from, self.view.time.to))
    }

    /// The axis of distance, and the metres in its unit.
    pub fn distance_axis(&self) -> (Axis, f64) {
        let (label, unit) = match self.has_distances {
            true => (format!("Distance ({})", self.units().length()), self.units().to_si()),
            false => ("Trace".into(), 1.0),
        };
        (Axis::new(label, (self.view.distance.from / unit, self.view.distance.to / unit)), unit)
    }

    pub fn section(&mut self, ui: &mut egui::Ui, area: Rect) {
        let before = Plot::new(ui, area, self.time_axis(), self.distance_axis().0);
        let selection = self.steer(ui, &before);
        let ((distances, unit), zoom) = (self.distance_axis(), ui.pixels_per_point());
        let plot = Plot::new(ui, area, self.time_axis(), distances);
        self.section_rect = plot.rect * zoom;

        let overlay = self.synthetic.as_ref().filter(|_| self.overlay);
        let base = if self.record.is_some() { self.recorded.as_ref() } else { overlay };
        if base.is_none_or(|picture| picture.rows.swing.is_some()) {
            plot.painter.rect_filled(plot.rect, 0.0, Color32::WHITE);
        }
        let layers = base.map(|picture| (picture, (INK, true))).into_iter();
        let ink = if self.drawing() == crate::figure::style::Drawing::Density { INK } else { RED };
        for (picture, pen) in layers
            .chain(overlay.filter(|_| self.record.is_some()).map(|picture| (picture, (ink, false))))
        {
            self.display.draw(ui, plot.rect, self.view, picture, &self.style, pen);
        }

        if let Some(instant) = self.instant {
            let (Span { from, to }, reduction) =
                (self.view.distance, self.scene().geometry.reduction_slowness);
            plot.line(
                [from, 0f64.clamp(from, to), to].map(|x| (instant - x.abs() * reduction, x / unit)),
                INK,
                1.5,
            );
        } else if self.hovering {
            plot.painter.hline(
                plot.rect.x_range(),
                plot.place((0.0, self.cursor.1 / unit)).y,
                Stroke::new(1.0, Color32::from_black_alpha(70)),
            );
        }
        if let Some(rect) = selection {
            plot.painter.rect(
                rect,
                0.0,
                colour(BLUE).gamma_multiply(0.15),
                Stroke::new(1.0, colour(BLUE)),
                egui::StrokeKind::Inside,
            );
        }
        plot.frame();
        plot.key(&[(&self.title(), INK)]);
    }

    /// Applies the pointer to the view, and gives the box being drawn.
    fn steer(&mut self, ui: &mut egui::Ui, plot: &Plot) -> Option<Rect> {
        let response =
            ui.interact(plot.rect, egui::Id::unique("section"), egui::Sense::click_and_drag());
        let (pointer, modifiers, origin) = ui.input(|input| {
            (input.pointer.latest_pos(), input.modifiers, input.pointer.press_origin())
        });
        let View { time, distance } = self.view;
        if response.drag_started() {
            let boxing = modifiers.shift || response.dragged_by(PointerButton::Secondary);
            self.grip = origin.map(|origin| (origin, self.view, boxing));
        }
        let mut selection = None;
        if let (Some((origin, gripped, boxing)), Some(pointer)) = (self.grip, pointer) {
            let (from, to) = (plot.fractions(origin), plot.fractions(pointer));
            let (across, up) = (from.0 - to.0, from.1 - to.1);
            selection = boxing.then(|| Rect::from_two_pos(origin, pointer));
            if !boxing {
                self.view = View {
                    time: gripped.time.part(across, 1.0 + across),
                    distance: gripped.distance.part(up, 1.0 + up),
                };
            } else if !response.dragged()
                && selection.take().is_some_and(|rect| rect.size().min_elem() > LEAST_BOX)
            {
                self.view =
                    View { time: time.part(from.0, to.0), distance: distance.part(from.1, to.1) };
            }
        }
        if !response.dragged() {
            self.grip = None;
        }
        if response.double_clicked() {
            self.reset_view();
        }

        self.hovering = response.hovered();
        if let Some((across, up)) = response.hover_pos().map(|point| plot.fractions(point)) {
            for event in ui.input(|input| input.events.clone()) {
                let egui::Event::MouseWheel { unit, delta, modifiers, .. } = event else {
                    continue;
                };
                let notches = f64::from(delta.x + delta.y)
                    / if unit == egui::MouseWheelUnit::Point { 50.0 } else { 1.0 };
                let factor = |held: bool| if held { 1.0 } else { WHEEL_STEP.powf(notches) };
                self.view.time =
                    self.view.time.zoomed(across, factor(modifiers.ctrl || modifiers.alt));
                self.view.distance = self.view.distance.zoomed(up, factor(modifiers.shift));
            }
            self.cursor = (self.view.time.at(across), self.view.distance.at(up));
        }
        selection
    }
}
