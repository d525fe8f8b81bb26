//! The section itself.

use super::axes::{DIFFERENCE_LABEL, distance_axis, distance_unit, time_axis};
use super::display::{Display, Pen};
use super::plot::{Plot, colour};
use super::steering::Steering;
use crate::figure::canvas::INK;
use crate::figure::colour::{BLUE, RED};
use crate::figure::style::Drawing;
use crate::viewer::picture::Picture;
use crate::viewer::session::Session;
use egui::{Color32, Rect, Stroke, StrokeKind, Ui};

/// The width of the line that crosses the section while playing, in points.
const INSTANT_WIDTH: f32 = 1.5;
/// Of the line along the cursor's trace.
const CURSOR_COLOUR: Color32 = Color32::from_black_alpha(70);
/// Of the inside of a box that is being drawn.
const BOX_OPACITY: f32 = 0.15;

pub struct SectionPanel {
    /// There is none between one device and the next.
    pub display: Option<Display>,
    steering: Steering,
}

impl SectionPanel {
    pub fn new(display: Display) -> Self {
        Self { display: Some(display), steering: Steering::default() }
    }

    pub fn show(&mut self, ui: &Ui, area: Rect, session: &mut Session) {
        // The pointer goes first, so that this frame's axes show what it did.
        let rect = Plot::rect_within(ui, area);
        let pointing = self.steering.steer(ui, rect, session);
        session.section_rect = rect * ui.pixels_per_point();

        let plot = Plot::new(ui, area, time_axis(session), distance_axis(session));
        self.draw_pictures(ui, &plot, session);
        if let Some(instant) = session.instant {
            draw_instant(&plot, session, instant);
        } else if pointing.is_hovering {
            draw_cursor(&plot, session);
        }
        if let Some(selection) = pointing.selection {
            let fill = colour(BLUE).gamma_multiply(BOX_OPACITY);
            let border = Stroke::new(1.0, colour(BLUE));
            plot.painter.rect(selection, 0.0, fill, border, StrokeKind::Inside);
        }
        plot.frame();
        if session.shows_difference() {
            let label = format!("{DIFFERENCE_LABEL}, on the scale of complete");
            plot.key(&[(&label, RED), (&session.title(), INK)]);
        } else {
            plot.key(&[(&session.title(), INK)]);
        }
    }

    /// The record with the synthetic over it, or else the synthetic alone.
    fn draw_pictures(&self, ui: &Ui, plot: &Plot, session: &Session) {
        let Some(display) = &self.display else { return };
        let has_record = session.record.is_some();
        let synthetic = session.answers.synthetic.as_ref().filter(|_| session.overlay);
        let base = if has_record { session.answers.recorded.as_ref() } else { synthetic };
        let draw = |picture: &Picture, pen: Pen| {
            display.draw(ui, plot.rect, session.view, picture, &session.style, pen);
        };

        // Density covers the whole rectangle, and needs no paper under it.
        if base.is_none_or(|picture| picture.rows.are_wiggles()) {
            plot.painter.rect_filled(plot.rect, 0.0, Color32::WHITE);
        }
        if let Some(picture) = base {
            draw(picture, Pen { ink: INK, fills_lobes: true });
        }
        if has_record && let Some(picture) = synthetic {
            let is_density = session.drawing() == Drawing::Density;
            let ink = if is_density { session.style.colours.overlay_ink() } else { RED };
            draw(picture, Pen { ink, fills_lobes: false });
        }
    }
}

/// The line of one true time. In reduced time it slopes, and bends at the source.
fn draw_instant(plot: &Plot, session: &Session, instant: f64) {
    let span = session.view.distance;
    let unit = distance_unit(session);
    let point = |x: f64| (instant - x.abs() * session.reduction_slowness(), x / unit);
    plot.line([span.from, span.nearest(0.0), span.to].map(point), INK, INSTANT_WIDTH);
}

fn draw_cursor(plot: &Plot, session: &Session) {
    let height = plot.place((0.0, session.cursor.distance / distance_unit(session))).y;
    plot.painter.hline(plot.rect.x_range(), height, Stroke::new(1.0, CURSOR_COLOUR));
}
