//! The list of what the pointer and the keys do.

use super::plot::colour;
use crate::figure::colour::BLUE;
use egui::{Align2, Grid, RichText, Ui, Vec2, Window, vec2};

const KEYS: [(&str, &str); 18] = [
    ("wheel", "zoom about the cursor"),
    ("Shift + wheel", "zoom time only"),
    ("Ctrl + wheel", "zoom distance only"),
    ("drag", "pan"),
    ("right or Shift drag", "zoom to a box"),
    ("r, double click", "reset the view"),
    ("space", "play or stop"),
    ("1  2  3  4  5", "brune, airy, exact, auto, complete"),
    ("o", "what the modes leave out: complete − modes"),
    ("+  −", "gain"),
    ("w,  n", "wiggles or density;  normalization"),
    ("d", "dispersion image;  for an earthquake, the layers"),
    ("drag on it", "draw picks;  with the right button, erase them"),
    ("p", "save those picks"),
    ("f", "fit the layers to the record, or stop"),
    ("s", "save the view as a PNG and a scene"),
    ("?", "this list"),
    ("q", "quit"),
];
/// Between the columns and between the rows, in points.
const SPACING: Vec2 = vec2(24.0, 6.0);

pub fn show(ui: &Ui, is_open: &mut bool) {
    let window = Window::new("Keys").collapsible(false).resizable(false).open(is_open);
    window.anchor(Align2::CENTER_CENTER, Vec2::ZERO).show(ui.ctx(), |ui| {
        Grid::new("keys").spacing(SPACING).show(ui, rows);
    });
}

fn rows(ui: &mut Ui) {
    for (key, action) in KEYS {
        ui.label(RichText::new(key).color(colour(BLUE)));
        ui.label(action);
        ui.end_row();
    }
}
