//! The column at the left: a menu of scenes, the sliders and switches, and a row of buttons.

mod fit;
mod scene;
mod widgets;

use crate::figure::colour::ColourMap;
use crate::figure::style::{Drawing, Normalize};
use crate::scene::builtin::EXAMPLES;
use crate::viewer::command::Command;
use crate::viewer::options::Wording;
use crate::viewer::session::Session;
use egui::{Checkbox, ComboBox, Ui};
use std::ops::RangeInclusive;
use widgets::{Slider, heading, switch};

/// The space above the menu and at its right, and the greatest height of its list, in points.
const MENU_GAP: f32 = 6.0;
const MENU_MARGIN: f32 = 8.0;
const MENU_HEIGHT: f32 = 400.0;
/// The length of a slider's rail, and the space above the buttons, in points.
const SLIDER_WIDTH: f32 = 104.0;
const BUTTONS_GAP: f32 = 10.0;
/// The slider's range. Keys and typing reach beyond it.
const GAIN_RANGE: RangeInclusive<f64> = 0.1..=30.0;

/// Gives the command to open the scene that was chosen.
pub fn scene_menu(ui: &mut Ui) -> Option<Command> {
    ui.add_space(MENU_GAP);
    let menu = ComboBox::from_id_salt("scenes")
        .selected_text("Built-in scenes")
        .width(ui.available_width() - MENU_MARGIN)
        .height(MENU_HEIGHT);

    let mut chosen = None;
    menu.show_ui(ui, |ui| {
        for example in EXAMPLES {
            let entry = ui.selectable_label(false, example.name);
            if entry.on_hover_text(example.description()).clicked() {
                chosen = Some(Command::SwitchTo(example.name));
            }
        }
    });
    chosen
}

/// The sliders and switches, which edit the session themselves.
pub fn show(ui: &mut Ui, session: &mut Session, wording: Wording) {
    ui.spacing_mut().slider_width = SLIDER_WIDTH;
    if session.record.is_some() && !session.shows_figure() {
        let overlay = Checkbox::new(&mut session.overlay, "Synthetic over the record");
        ui.add_enabled(session.has_distances, overlay);
    }
    fit::show(ui, session, wording);
    scene::show(ui, session);
    picture_controls(ui, session);
}

fn picture_controls(ui: &mut Ui, session: &mut Session) {
    heading(ui, "Picture");
    if let Some(gain) = Slider::new("gain", GAIN_RANGE).show(ui, session.style.gain) {
        session.set_gain(gain);
    }
    if session.shows_figure() && session.record.is_some() {
        let [wiggle, density] = Drawing::NAMES.map(|(name, drawing)| (name, Some(drawing)));
        if let Some(drawing) = switch(ui, session.style.drawing, &[("rows", None), wiggle, density])
        {
            session.style.drawing = drawing;
        }
    } else if let Some(drawing) = switch(ui, session.drawing(), &Drawing::NAMES) {
        session.style.drawing = Some(drawing);
    }
    if let Some(normalize) = switch(ui, session.style.normalize, &Normalize::NAMES) {
        session.style.normalize = normalize;
    }
    if let Some(colours) = switch(ui, session.style.colours, &ColourMap::NAMES) {
        session.style.colours = colours;
    }
}

/// Gives the command of the button that was clicked.
pub fn buttons(ui: &mut Ui, session: &Session) -> Option<Command> {
    let buttons = [
        (if session.instant.is_some() { "Stop" } else { "Play" }, Command::TogglePlay),
        ("Reset view", Command::ResetView),
        ("Save", Command::Save),
        (if session.shows_figure() { "Layers" } else { "Dispersion image" }, Command::ToggleImage),
    ];

    ui.add_space(BUTTONS_GAP);
    let mut clicked = None;
    ui.horizontal_wrapped(|ui| {
        // A figure does not play.
        for (label, command) in buttons.into_iter().skip(session.shows_figure().into()) {
            if ui.button(label).clicked() {
                clicked = Some(command);
            }
        }
    });
    clicked
}
