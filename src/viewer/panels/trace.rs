//! The trace under the cursor with ω₀(t) or, while playing, the wave along distance.

use super::axes::{DIFFERENCE_LABEL, distance_axis, distance_unit, time_axis};
use super::plot::{AMBER, Plot};
use crate::figure::axis::Axis;
use crate::figure::canvas::INK;
use crate::figure::colour::{BLUE, GREY, RED, Rgb};
use crate::figure::results::lines::Line;
use crate::viewer::jobs::inspect::Inspection;
use crate::viewer::session::Session;
use crate::viewer::values::short;
use egui::{Rect, Ui};
use std::f64::consts::TAU;

/// The axis of amplitude reaches this multiple of the peak.
const HEADROOM: f64 = 1.08;
/// The widths of lines, in points.
const TRACE_WIDTH: f32 = 1.1;
const SNAPSHOT_WIDTH: f32 = 1.4;

const DIFFERENCE_KEY: [(&str, Rgb); 2] = [("complete", GREY), (DIFFERENCE_LABEL, RED)];

pub fn show(ui: &Ui, area: Rect, session: &Session) {
    match session.instant {
        Some(instant) => show_snapshot(ui, area, session, instant),
        None => show_trace(ui, area, session),
    }
}

fn show_snapshot(ui: &Ui, area: Rect, session: &Session, instant: f64) {
    let Inspection { snapshot, whole_snapshot, .. } = &session.answers.inspection;
    let label = format!("{} at t = {} s", quantity_label(session), short(instant));
    let amplitudes = amplitude_axis(label, [snapshot, whole_snapshot]);
    let plot = Plot::with_grid(ui, area, distance_axis(session), amplitudes);

    let unit = distance_unit(session);
    let point = |&(x, value): &(f64, f64)| (x / unit, value);
    let ink = if whole_snapshot.is_empty() { BLUE } else { RED };
    plot.line(whole_snapshot.iter().map(point), GREY, TRACE_WIDTH);
    plot.line(snapshot.iter().map(point), ink, SNAPSHOT_WIDTH);
    plot.frame();
    if !whole_snapshot.is_empty() {
        plot.key(&DIFFERENCE_KEY);
    }
}

fn show_trace(ui: &Ui, area: Rect, session: &Session) {
    let found = &session.answers.inspection;
    let units = session.units();
    let distance = short(session.cursor.distance / units.to_si());
    let label = format!("{} at {distance} {}", quantity_label(session), units.length());
    let amplitudes = amplitude_axis(label, [&found.trace, &found.whole_trace]);
    let plot = Plot::with_grid(ui, area, time_axis(session), amplitudes);

    // The roots are the modes' own, and say nothing of what those leave out.
    if !found.whole_trace.is_empty() {
        plot.line(found.whole_trace.iter().copied(), GREY, TRACE_WIDTH);
        plot.line(found.trace.iter().copied(), RED, TRACE_WIDTH);
        plot.mark(session.cursor.time);
        plot.frame();
        return plot.key(&DIFFERENCE_KEY);
    }

    // A second vertical axis in the same place, which only the key describes.
    let highest = session.scene().source.band.high / TAU;
    let frequencies = Plot::new(ui, area, time_axis(session), Axis::new("", (0.0, highest)));
    for line in &found.roots.lines {
        frequencies.line(line.iter().copied(), AMBER, TRACE_WIDTH);
    }

    plot.line(found.trace.iter().copied(), INK, TRACE_WIDTH);
    plot.mark(session.cursor.time);
    for spot in &found.roots.spots {
        frequencies.dot((session.cursor.time, spot.frequency), AMBER);
    }
    plot.frame();
    if !matches!(session.answers.modes, Some(Err(_))) {
        plot.key(&[(&format!("ω₀(t)/2π, 0 to {} Hz", short(highest)), AMBER)]);
    }
}

fn quantity_label(session: &Session) -> String {
    let quantity = session.scene().section().quantity;
    match quantity.unit() {
        Some(unit) => format!("{} ({unit})", quantity.words()),
        None => quantity.name().into(),
    }
}

/// An axis about zero that holds the lines' values.
fn amplitude_axis(label: String, lines: [&Line; 2]) -> Axis {
    let peak = lines.into_iter().flatten().map(|(_, value)| value.abs()).fold(0.0, f64::max);
    let reach = HEADROOM * peak;
    Axis::new(label, (-reach, reach))
}
