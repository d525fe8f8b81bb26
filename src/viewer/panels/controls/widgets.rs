//! Headings, sliders and switches, and how they edit a key of the scene.

use crate::figure::colour::GREY;
use crate::scene::Scene;
use crate::viewer::panels::plot::colour;
use crate::viewer::session::Session;
use crate::viewer::values::{number_at, rounded, short};
use egui::{RichText, SliderClamping, Ui};
use std::ops::RangeInclusive;

/// The space above a heading, and the size of its font, in points.
const HEADING_GAP: f32 = 9.0;
const HEADING_FONT: f32 = 10.5;
/// From this fraction of its greatest value a slider is at its end, since values are rounded.
const NEARLY_ALL: f64 = 0.999;

pub fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(HEADING_GAP);
    ui.label(RichText::new(text.to_uppercase()).size(HEADING_FONT).color(colour(GREY)));
}

/// It is logarithmic if its range is positive. A value may be typed that lies outside the range.
pub struct Slider {
    label: &'static str,
    range: RangeInclusive<f64>,
    /// What the end of the range reads as, if it is no number.
    end_word: Option<&'static str>,
}

impl Slider {
    pub fn new(label: &'static str, range: RangeInclusive<f64>) -> Self {
        Self { label, range, end_word: None }
    }

    pub fn ending_in(self, word: &'static str) -> Self {
        Self { end_word: Some(word), ..self }
    }

    pub fn is_before_end(&self, value: f64) -> bool {
        value < NEARLY_ALL * self.range.end()
    }

    /// The new value, if it was changed.
    pub fn show(&self, ui: &mut Ui, mut value: f64) -> Option<f64> {
        let reading = |value: f64, _| match self.end_word {
            Some(word) if value >= *self.range.end() => word.into(),
            _ => short(value),
        };
        let slider = egui::Slider::new(&mut value, self.range.clone())
            .logarithmic(*self.range.start() > 0.0)
            .clamping(SliderClamping::Never)
            .smart_aim(false)
            .custom_formatter(reading)
            .text(self.label);
        let is_changed = ui.add(slider).changed();
        is_changed.then(|| rounded(value))
    }

    /// Edits a key. If the scene does not have it, the slider stands at `default`.
    pub fn edit(&self, ui: &mut Ui, session: &mut Session, key: &str, default: f64) {
        let current = number_at(session.document(), key).unwrap_or(default);
        if let Some(value) = self.show(ui, current) {
            session.set(key, Some(value.into()));
        }
    }

    /// Edits a key that the slider's end removes. Other values pass through `adjust`.
    pub fn edit_optional(
        &self,
        ui: &mut Ui,
        session: &mut Session,
        key: &str,
        adjust: fn(f64) -> f64,
    ) {
        let current = number_at(session.document(), key).unwrap_or(*self.range.end());
        if let Some(value) = self.show(ui, current) {
            session.set(key, self.is_before_end(value).then(|| adjust(value).into()));
        }
    }
}

/// A row of named choices. Gives the one that was clicked.
pub fn switch<T: Copy + PartialEq>(ui: &mut Ui, current: T, choices: &[(&str, T)]) -> Option<T> {
    let mut clicked = None;
    ui.horizontal_wrapped(|ui| {
        for &(name, choice) in choices {
            if ui.selectable_label(choice == current, name).clicked() {
                clicked = Some(choice);
            }
        }
    });
    clicked
}

/// The same, where a choice may have a reason against it. That one is grey, and a click on it
/// shows the reason.
pub fn guarded_switch<T: Copy + PartialEq>(
    ui: &mut Ui,
    session: &mut Session,
    current: Option<T>,
    choices: &[(&str, T)],
    why_not: impl Fn(&Scene, T) -> Option<String>,
) -> Option<T> {
    let mut clicked = None;
    ui.horizontal_wrapped(|ui| {
        for &(name, choice) in choices {
            let is_chosen = current == Some(choice);
            match why_not(session.scene(), choice) {
                None if ui.selectable_label(is_chosen, name).clicked() => clicked = Some(choice),
                None => {}
                Some(reason) => {
                    let grey = RichText::new(name).color(colour(GREY));
                    if ui.selectable_label(is_chosen, grey).on_hover_text(&reason).clicked() {
                        session.answers.notice = Some(reason);
                    }
                }
            }
        }
    });
    clicked
}
