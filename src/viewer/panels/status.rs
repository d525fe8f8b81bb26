//! The status line, and the message over the section.

use super::plot::{AMBER, colour};
use super::verdict::Verdict;
use crate::base::digits::brief;
use crate::figure::colour::{BLUE, GREY, RED, Rgb};
use crate::viewer::options::Wording;
use crate::viewer::session::Session;
use crate::viewer::values::short;
use egui::{Align, Area, Frame, Id, Label, Layout, RichText, Ui, Vec2};

/// Stands for a value that there is not.
const DASH: &str = "–";

/// A figure has at most so many warnings under it.
const MOST_WARNINGS: usize = 5;

/// Between the misfit and the hint, in points.
const HINT_GAP: f32 = 12.0;
/// From the section's corner to a message's, in points.
const MESSAGE_INSET: Vec2 = Vec2::splat(8.0);
/// A message's text is this much narrower than the section, to leave room for its frame.
const MESSAGE_MARGINS: f32 = 32.0;

pub fn show(ui: &mut Ui, session: &Session, wording: Wording) {
    // Over a figure they would hide its first rows.
    let plotted = session.answers.plotted.as_ref().filter(|_| session.shows_figure());
    for warning in plotted.iter().flat_map(|plotted| &plotted.warnings).take(MOST_WARNINGS) {
        ui.add(Label::new(RichText::new(wording(warning)).color(colour(AMBER))).wrap());
    }
    ui.horizontal(|ui| {
        if !session.shows_figure() {
            ui.label(readout(session));
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.label(RichText::new("? for keys").color(colour(GREY)));
            ui.add_space(HINT_GAP);
            let Verdict { text, ink, advice } = Verdict::of(session);
            let text = RichText::new(wording(&text)).color(colour(ink));
            let label = ui.add(Label::new(text).truncate());
            if let Some(advice) = advice {
                label.on_hover_text(advice);
            }
        });
    });
    if let Some((message, ink)) = most_urgent_message(session) {
        show_message(ui, session, RichText::new(wording(message)).color(colour(ink)));
    }
}

/// The values at the cursor.
fn readout(session: &Session) -> String {
    let found = &session.answers.inspection;
    let scene = session.scene();
    let units = scene.units;

    let distance = session.cursor.distance;
    let time = session.cursor.time + distance.abs() * session.reduction_slowness();
    let speed = distance.abs() / (time - scene.source.delay) / units.to_si();
    let speed = if speed.is_finite() && speed > 0.0 { short(speed) } else { DASH.into() };
    let frequency = found.roots.spots.first().map_or(DASH.into(), |spot| short(spot.frequency));
    format!(
        "x {}    t {} s    x/t {speed} {}    f {frequency} Hz    amplitude {} {}",
        units.show_length(distance),
        brief(time),
        units.velocity(),
        short(found.amplitude),
        scene.section().quantity.unit().unwrap_or_default(),
    )
}

/// A fault, or else a notice, or else the scene's first warning, with its colour.
fn most_urgent_message(session: &Session) -> Option<(&String, Rgb)> {
    if let Some(fault) = session.fault() {
        return Some((fault, RED));
    }
    if let Some(notice) = &session.answers.notice {
        return Some((notice, BLUE));
    }
    let warning = session.answers.prepared.as_ref()?.warnings.first()?;
    Some((warning, AMBER))
}

/// Over the section, so that a message does not resize it.
fn show_message(ui: &Ui, session: &Session, text: RichText) {
    let corner = session.section_rect.min / ui.pixels_per_point() + MESSAGE_INSET;
    let area = Area::new(Id::unique("message")).interactable(false);
    area.fixed_pos(corner).show(ui.ctx(), |ui| {
        ui.set_max_width(session.section_rect.width() / ui.pixels_per_point() - MESSAGE_MARGINS);
        Frame::popup(ui.style()).show(ui, |ui| ui.add(Label::new(text).wrap()));
    });
}
