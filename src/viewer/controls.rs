//! The sliders and switches. Each edits a key of the scene, so a saved scene holds them all.

use super::app::App;
use super::plot::colour;
use crate::data::motion::{Direction, Quantity};
use crate::figure::colour::{ColourMap, GREY};
use crate::figure::style::{Drawing, Normalize};
use crate::medium::Medium;
use crate::scene::builtin::{EXAMPLES, Example};
use crate::synth::method::Method;
use egui::{RichText, Ui};
use std::ops::RangeInclusive;
use toml_edit::Value;

/// Keys whose sliders span this factor each way from the value that the scene opened with.
const SCALED: [(&str, &str, f64); 7] = [
    ("medium.c0", "c₀", 3.0),
    ("medium.c_inf", "c∞", 3.0),
    ("medium.omega_scale", "ω scale", 5.0),
    ("medium.thickness", "thickness", 5.0),
    ("medium.radius", "radius", 5.0),
    ("source.frequency", "f (Hz)", 5.0),
    ("source.width", "width (Hz)", 5.0),
];
/// Lists of material constants, with the place of the velocity that has a slider.
const MATERIALS: [(&str, &str, usize); 5] = [
    ("medium.solid", "vs", 1),
    ("medium.upper", "upper vp", 0),
    ("medium.lower", "lower vs", 1),
    ("medium.fluid", "fluid vp", 0),
    ("medium.formation", "rock vs", 1),
];
/// A slider at this Q means no attenuation.
const LOSSLESS: f64 = 1e4;
const ALL_MODES: f64 = 12.0;

pub fn number(value: &Value) -> Option<f64> {
    value.as_float().or(value.as_integer().map(|whole| whole as f64))
}

fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(9.0);
    ui.label(RichText::new(text.to_uppercase()).size(10.5).color(colour(GREY)));
}

/// The new value, if it was changed. At the end of its range, it may read as `word`.
fn slider(
    ui: &mut Ui,
    label: &str,
    mut value: f64,
    range: RangeInclusive<f64>,
    word: Option<&str>,
) -> Option<f64> {
    let (logarithmic, end) = (*range.start() > 0.0, *range.end());
    let shown = move |value: f64, _| {
        word.filter(|_| value >= end).map_or_else(|| super::panels::short(value), String::from)
    };
    let slider = egui::Slider::new(&mut value, range)
        .logarithmic(logarithmic)
        .clamping(egui::SliderClamping::Never)
        .smart_aim(false);
    let changed = ui.add(slider.custom_formatter(shown).text(label)).changed();
    changed.then(|| format!("{value:.3e}").parse().unwrap_or(value))
}

/// The new choice, if one was made.
fn switch<T: Copy + PartialEq>(
    ui: &mut Ui,
    current: T,
    choices: &[(&'static str, T)],
) -> Option<(&'static str, T)> {
    let row = |ui: &mut Ui| {
        choices
            .iter()
            .copied()
            .filter(|&(name, choice)| ui.selectable_label(choice == current, name).clicked())
            .last()
    };
    ui.horizontal_wrapped(row).inner
}

impl App {
    fn value(&self, key: &str) -> Option<f64> {
        self.document.get(key).and_then(number)
    }

    fn key_slider(
        &mut self,
        ui: &mut Ui,
        key: &str,
        label: &str,
        default: f64,
        range: RangeInclusive<f64>,
    ) {
        if let Some(value) = slider(ui, label, self.value(key).unwrap_or(default), range, None) {
            self.set(key, Some(value.into()));
        }
    }

    /// A slider whose last position removes the key.
    fn optional_slider(
        &mut self,
        ui: &mut Ui,
        (key, label, word): (&str, &str, &str),
        range: RangeInclusive<f64>,
        tidy: fn(f64) -> f64,
    ) {
        let end = *range.end();
        if let Some(value) = slider(ui, label, self.value(key).unwrap_or(end), range, Some(word)) {
            self.set(key, (value < 0.999 * end).then(|| tidy(value).into()));
        }
    }

    fn key_switch<T: Copy + PartialEq>(
        &mut self,
        ui: &mut Ui,
        key: &str,
        current: T,
        choices: &[(&'static str, T)],
    ) {
        if let Some((name, _)) = switch(ui, current, choices) {
            self.set(key, Some(name.into()));
        }
    }

    fn scaled_sliders(&mut self, ui: &mut Ui, table: &str) {
        for (key, label, factor) in SCALED.into_iter().filter(|each| each.0.starts_with(table)) {
            if let Some(opened) =
                self.opened.document.get(key).and_then(number).filter(|&value| value > 0.0)
            {
                self.key_slider(ui, key, label, opened, opened / factor..=opened * factor);
            }
        }
    }

    fn material_sliders(&mut self, ui: &mut Ui) {
        let list = |document: &crate::scene::parse::document::Document, key| {
            document.get(key)?.as_array()?.iter().map(number).collect::<Option<Vec<f64>>>()
        };
        for (key, label, place) in MATERIALS {
            let Some((opened, mut now)) =
                list(&self.opened.document, key).zip(list(&self.document, key))
            else {
                continue;
            };
            if let Some(value) =
                slider(ui, label, now[place], 0.4 * opened[place]..=1.4 * opened[place], None)
            {
                now[place] = value;
                self.set(key, Some(now.into_iter().collect()));
            }
        }
    }

    fn layer_controls(&mut self, ui: &mut Ui, layers: &crate::medium::layers::Layers) {
        let deepest = super::profile::bottom(&layers.model) / self.scene().units.to_si();
        self.key_slider(ui, "source.depth", "depth", 0.0, 0.0..=deepest);
        heading(ui, "Receivers");
        self.key_switch(ui, "receivers.component", layers.survey.direction, &Direction::NAMES);
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            self.key_switch(ui, "receivers.quantity", layers.survey.quantity, &Quantity::NAMES);
        });
        self.key_slider(ui, "receivers.azimuth", "azimuth", 0.0, 0.0..=360.0);
        self.key_slider(ui, "receivers.depth", "depth", 0.0, 0.0..=deepest);
    }

    pub fn controls(&mut self, ui: &mut Ui) {
        ui.spacing_mut().slider_width = 104.0;
        ui.add_space(6.0);
        egui::ComboBox::from_id_salt("scenes")
            .selected_text("Built-in scenes")
            .width(ui.available_width() - 8.0)
            .height(400.0)
            .show_ui(ui, |ui| {
                for Example { name, text } in EXAMPLES {
                    if ui
                        .selectable_label(false, *name)
                        .on_hover_text(
                            text.lines().next().unwrap_or_default().trim_start_matches("# "),
                        )
                        .clicked()
                    {
                        self.switch_to(name);
                    }
                }
            });
        if self.record.is_some() {
            ui.add_enabled(
                self.has_distances,
                egui::Checkbox::new(&mut self.overlay, "Synthetic over the record"),
            );
        }

        heading(ui, "Medium");
        let medium = self.scene().medium.clone();
        self.scaled_sliders(ui, "medium");
        self.material_sliders(ui);
        match &medium {
            Medium::Layers(layers) => {
                let ground = layers
                    .model
                    .layers()
                    .iter()
                    .find(|layer| !layer.is_fluid())
                    .map_or(LOSSLESS, |layer| layer.qs.min(LOSSLESS));
                if let Some(q) = slider(ui, "Q (top)", ground, 3.0..=LOSSLESS, Some("none")) {
                    let factor = if q < 0.999 * LOSSLESS { q / ground } else { f64::INFINITY };
                    let scaled = |layer: &crate::Layer| {
                        layer.with_q(
                            (layer.qp.min(LOSSLESS) * factor).max(1.0),
                            (layer.qs.min(LOSSLESS) * factor).max(1.0),
                        )
                    };
                    let model =
                        crate::Model::trusted(layers.model.layers().iter().map(scaled).collect());
                    self.set(
                        "medium.layers",
                        Some(crate::scene::builder::layers_value(&model, self.scene().units)),
                    );
                }
            }
            _ => self.optional_slider(
                ui,
                ("medium.q", "Q", "none"),
                3.0..=LOSSLESS,
                std::convert::identity,
            ),
        }
        if matches!(
            medium,
            Medium::Layers(_) | Medium::Guided { body: crate::medium::body::Body::Plate(_), .. }
        ) {
            self.optional_slider(ui, ("medium.modes", "modes", "all"), 1.0..=ALL_MODES, f64::round);
        }

        heading(ui, "Source");
        self.scaled_sliders(ui, "source");
        if let Some(layers) = medium.layers() {
            self.layer_controls(ui, layers);
        }

        heading(ui, "Method");
        self.key_switch(ui, "method", self.scene().method, &Method::NAMES);
        let typical = self.typical_velocity / self.scene().units.to_si();
        self.optional_slider(
            ui,
            ("time.reduction_velocity", "reduction", "off"),
            0.3 * typical..=8.0 * typical,
            std::convert::identity,
        );
        self.picture_controls(ui);
    }

    fn picture_controls(&mut self, ui: &mut Ui) {
        heading(ui, "Picture");
        self.style.gain = slider(ui, "gain", self.style.gain, 0.1..=30.0, None)
            .map_or(self.style.gain, |gain| gain.clamp(1e-6, 1e6));
        self.style.drawing = switch(ui, self.drawing(), &Drawing::NAMES)
            .map(|choice| choice.1)
            .or(self.style.drawing);
        self.style.normalize = switch(ui, self.style.normalize, &Normalize::NAMES)
            .map_or(self.style.normalize, |choice| choice.1);
        self.style.colours = switch(ui, self.style.colours, &ColourMap::NAMES)
            .map_or(self.style.colours, |choice| choice.1);
        ui.add_space(10.0);
        ui.horizontal_wrapped(|ui| {
            let play = if self.instant.is_some() { "Stop" } else { "Play" };
            for (label, key) in
                [(play, " "), ("Reset view", "r"), ("Save", "s"), ("Dispersion image", "d")]
            {
                if ui.button(label).clicked() {
                    self.press(key);
                }
            }
        });
    }
}
