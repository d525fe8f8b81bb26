//! The controls of the scene. Each edits one of its keys, so a saved scene holds them all.

use super::widgets::{Slider, guarded_switch, heading};
use crate::data::model::Model;
use crate::data::motion::{Component, Quantity};
use crate::medium::Medium;
use crate::medium::body::Body;
use crate::medium::layers::Layers;
use crate::synth::method::Method;
use crate::viewer::choices::{
    why_no_difference, why_not_component, why_not_method, why_not_quantity,
};
use crate::viewer::model::{LOSSLESS, profile_depth, top_q, with_scaled_q};
use crate::viewer::prepared::Showing;
use crate::viewer::session::Session;
use crate::viewer::values::{number_at, numbers_at};
use egui::Ui;
use std::convert::identity;
use std::ops::RangeInclusive;

/// A key whose slider spans `factor` each way from the value that the scene opened with.
struct Scaled {
    key: &'static str,
    label: &'static str,
    factor: f64,
}

const MEDIUM_KEYS: [Scaled; 5] = [
    Scaled { key: "medium.c0", label: "c₀", factor: 3.0 },
    Scaled { key: "medium.c_inf", label: "c∞", factor: 3.0 },
    Scaled { key: "medium.omega_scale", label: "ω scale", factor: 5.0 },
    Scaled { key: "medium.thickness", label: "thickness", factor: 5.0 },
    Scaled { key: "medium.radius", label: "radius", factor: 5.0 },
];
const SOURCE_KEYS: [Scaled; 3] = [
    Scaled { key: "source.frequency", label: "f (Hz)", factor: 5.0 },
    Scaled { key: "source.width", label: "width (Hz)", factor: 5.0 },
    Scaled { key: "source.duration", label: "rise (s)", factor: 5.0 },
];

/// A key that lists a material's constants, of which the velocity at `place` has a slider.
struct Material {
    key: &'static str,
    label: &'static str,
    place: usize,
}

const MATERIALS: [Material; 5] = [
    Material { key: "medium.solid", label: "vs", place: 1 },
    Material { key: "medium.upper", label: "upper vp", place: 0 },
    Material { key: "medium.lower", label: "lower vs", place: 1 },
    Material { key: "medium.fluid", label: "fluid vp", place: 0 },
    Material { key: "medium.formation", label: "rock vs", place: 1 },
];

/// A material's slider spans these multiples of the velocity that the scene opened with.
const MATERIAL_SPAN: RangeInclusive<f64> = 0.4..=1.4;
/// That of the reduction velocity spans these multiples of the view's typical velocity.
const REDUCTION_SPAN: RangeInclusive<f64> = 0.3..=8.0;
/// The ends of these two mean no attenuation, and all the modes.
const Q_RANGE: RangeInclusive<f64> = 3.0..=LOSSLESS;
const MODES_RANGE: RangeInclusive<f64> = 1.0..=12.0;
/// Degrees.
const AZIMUTH_RANGE: RangeInclusive<f64> = 0.0..=360.0;

pub fn show(ui: &mut Ui, session: &mut Session) {
    let medium = session.scene().medium.clone();
    heading(ui, "Medium");
    medium_controls(ui, session, &medium);

    heading(ui, "Source");
    scaled_sliders(ui, session, &SOURCE_KEYS);
    if let Some(layers) = medium.layers() {
        survey_controls(ui, session, layers);
    }

    heading(ui, "Method");
    method_switches(ui, session);
    let typical = session.typical_velocity / session.units().to_si();
    let reduction = Slider::new("reduction", times(REDUCTION_SPAN, typical)).ending_in("off");
    reduction.edit_optional(ui, session, "time.reduction_velocity", identity);
}

fn method_switches(ui: &mut Ui, session: &mut Session) {
    let is_difference = session.showing() == Showing::Difference;
    let current = (!is_difference).then_some(session.scene().method);
    if let Some(method) = guarded_switch(ui, session, current, &Method::NAMES, why_not_method) {
        session.choose_method(method);
    }

    let why_not = |scene: &_, _| why_no_difference(scene).filter(|_| !is_difference);
    let label = [("what the modes leave out", Showing::Difference)];
    if guarded_switch(ui, session, Some(session.showing()), &label, why_not).is_some() {
        session.toggle_difference();
    }
}

fn medium_controls(ui: &mut Ui, session: &mut Session, medium: &Medium) {
    scaled_sliders(ui, session, &MEDIUM_KEYS);
    material_sliders(ui, session);

    if let Some(layers) = medium.layers() {
        layers_q_slider(ui, session, &layers.model);
    } else {
        let q = Slider::new("Q", Q_RANGE).ending_in("none");
        q.edit_optional(ui, session, "medium.q", identity);
    }
    if matches!(medium, Medium::Layers(_) | Medium::Guided { body: Body::Plate(_), .. }) {
        let modes = Slider::new("modes", MODES_RANGE).ending_in("all");
        modes.edit_optional(ui, session, "medium.modes", f64::round);
    }
}

/// A slider for each of these keys that the scene opened with.
fn scaled_sliders(ui: &mut Ui, session: &mut Session, keys: &[Scaled]) {
    for &Scaled { key, label, factor } in keys {
        if let Some(opened) = number_at(&session.opened.document, key)
            && opened > 0.0
        {
            Slider::new(label, opened / factor..=opened * factor).edit(ui, session, key, opened);
        }
    }
}

fn material_sliders(ui: &mut Ui, session: &mut Session) {
    for Material { key, label, place } in MATERIALS {
        let Some(opened) = numbers_at(&session.opened.document, key) else { continue };
        let Some(mut constants) = numbers_at(session.document(), key) else { continue };

        let slider = Slider::new(label, times(MATERIAL_SPAN, opened[place]));
        if let Some(velocity) = slider.show(ui, constants[place]) {
            constants[place] = velocity;
            session.set(key, Some(constants.into_iter().collect()));
        }
    }
}

/// Shows the Q of the uppermost solid, and scales that of every layer with it.
fn layers_q_slider(ui: &mut Ui, session: &mut Session, model: &Model) {
    let current = top_q(model);
    let slider = Slider::new("Q (top)", Q_RANGE).ending_in("none");
    if let Some(q) = slider.show(ui, current) {
        let factor = if slider.is_before_end(q) { q / current } else { f64::INFINITY };
        session.set_layers(&with_scaled_q(model, factor));
    }
}

/// The source's depth, and the receivers: only layers have them.
fn survey_controls(ui: &mut Ui, session: &mut Session, layers: &Layers) {
    let deepest = profile_depth(&layers.model) / session.units().to_si();
    let depth = Slider::new("depth", 0.0..=deepest);
    let of_event = session.scene().event.as_ref().map_or(0.0, |event| event.depth);
    depth.edit(ui, session, "source.depth", of_event / session.units().to_si());

    heading(ui, "Receivers");
    // An earthquake's record gives each trace its own component, and its stations their azimuths.
    let is_of_record = session.shows_figure() && session.record.is_some();
    let shown = session.scene().components().first().copied();
    if !is_of_record
        && let Some(new) = guarded_switch(ui, session, shown, &Component::NAMES, why_not_component)
    {
        session.set("receivers.component", Some(new.name().into()));
    }
    ui.scope(|ui| {
        // The names are long, so they get no gaps between them.
        ui.spacing_mut().item_spacing.x = 0.0;
        let shown = Some(layers.survey.quantity);
        if let Some(new) = guarded_switch(ui, session, shown, &Quantity::NAMES, why_not_quantity) {
            session.set("receivers.quantity", Some(new.name().into()));
        }
    });
    if !session.shows_figure() {
        Slider::new("azimuth", AZIMUTH_RANGE).edit(ui, session, "receivers.azimuth", 0.0);
    }
    depth.edit(ui, session, "receivers.depth", 0.0);
}

fn times(multiples: RangeInclusive<f64>, value: f64) -> RangeInclusive<f64> {
    multiples.start() * value..=multiples.end() * value
}
