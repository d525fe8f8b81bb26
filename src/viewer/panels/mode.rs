//! The mode under the cursor: its motion with depth, and the path of a particle at the surface.

use super::plot::{Plot, colour};
use crate::base::numeric::linspace;
use crate::figure::axis::Axis;
use crate::figure::canvas::INK;
use crate::figure::colour::{BLUE, RED};
use crate::viewer::jobs::inspect::ModeProfile;
use crate::viewer::session::Session;
use egui::{Align2, Rect, Stroke, Ui, Vec2, vec2};
use std::f64::consts::TAU;

/// The axis reaches this far each way, a little beyond the greatest motion.
const REACH: f64 = 1.15;
/// The widths of lines, in points.
const MOTION_WIDTH: f32 = 1.5;
const ORBIT_WIDTH: f32 = 1.4;

/// From the middle of the axes' bottom to that of the particle's orbit, in points.
const ORBIT_OFFSET: Vec2 = vec2(-26.0, 19.0);
/// The orbit's longer semi-axis, in points.
const ORBIT_RADIUS: f64 = 14.0;
const ORBIT_POINTS: usize = 33;
/// From there to the word for its sense, and that word's size, in points.
const SENSE_OFFSET: Vec2 = vec2(18.0, 0.0);
const SENSE_FONT: f32 = 10.0;

pub fn show(ui: &Ui, area: Rect, depths: Axis, session: &Session) {
    let plot = Plot::new(ui, area, Axis::new("", (-REACH, REACH)), depths);
    plot.blank();
    if let Some(Err(_)) = session.answers.modes {
        return plot.excuse("No modes");
    }
    plot.mark(0.0);

    let Some(ModeProfile { mode, motions }) = &session.answers.inspection.mode else { return };
    let unit = session.units().to_si();
    let horizontal = motions.iter().map(|(depth, motion)| (motion.horizontal, depth / unit));
    let vertical = motions.iter().map(|(depth, motion)| (motion.vertical, depth / unit));
    plot.line(horizontal, BLUE, MOTION_WIDTH);
    plot.line(vertical, RED, MOTION_WIDTH);

    draw_orbit(&plot, mode.ellipticity);
    plot.key(&[(&format!("mode {}", mode.number), INK), ("H", BLUE), ("V", RED)]);
}

/// An ellipse below the axes. A Love wave has no ellipticity, and moves on a level line.
fn draw_orbit(plot: &Plot, ellipticity: Option<f64>) {
    let across = ellipticity.unwrap_or(1.0);
    let up = if ellipticity.is_some() { 1.0 } else { 0.0 };
    let size = ORBIT_RADIUS / across.abs().max(up);

    let centre = plot.rect.center_bottom() + ORBIT_OFFSET;
    let point = |angle: f64| {
        centre + vec2((size * across * angle.sin()) as f32, (size * up * angle.cos()) as f32)
    };
    let orbit = linspace(0.0, TAU, ORBIT_POINTS).map(point).collect();
    plot.outside.line(orbit, Stroke::new(ORBIT_WIDTH, colour(INK)));

    let sense = match ellipticity {
        None => "transverse",
        Some(ratio) if ratio > 0.0 => "retrograde",
        Some(_) => "prograde",
    };
    plot.text(centre + SENSE_OFFSET, Align2::LEFT_CENTER, SENSE_FONT, sense);
}
