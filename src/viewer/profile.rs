//! The layers as a profile that can be dragged, with the mode under the cursor beside it.

use super::app::App;
use super::plot::{Plot, colour};
use crate::base::numeric::linspace;
use crate::data::model::Model;
use crate::figure::axis::Axis;
use crate::figure::canvas::INK;
use crate::figure::colour::{BLUE, GREY, RED};
use crate::figure::results::depth::{depth_axis, profile};
use egui::{Rect, Stroke, vec2};

/// How near a line, in points, the pointer must be to grip it.
const REACH: f32 = 7.0;

/// What is being dragged.
#[derive(Clone, Copy, Debug)]
pub enum Handle {
    Velocity(usize),
    /// The bottom of this layer.
    Interface(usize),
}

/// A drag in progress. The axes hold still until it ends.
pub struct ProfileGrip {
    handle: Handle,
    model: Model,
}

/// The depth that the profile reaches, m.
pub fn bottom(model: &Model) -> f64 {
    model.tops().last().filter(|&top| top > 0.0).map_or(10.0, |top| 1.35 * top)
}

/// The model with one handle moved to this shear velocity and depth. A layer keeps its vp/vs,
/// unless that is so high that water sets its vp.
fn moved(model: &Model, handle: Handle, (velocity, depth): (f64, f64)) -> Option<Model> {
    let (mut layers, tops): (_, Vec<f64>) = (model.layers().to_vec(), model.tops().collect());
    let round = |value: f64| format!("{value:.3e}").parse().unwrap_or(value);
    match handle {
        Handle::Velocity(index) => {
            let layer = &mut layers[index];
            let vs = round(velocity.max(0.1 * layer.vs));
            layer.vp = if layer.vp > 3.0 * layer.vs {
                layer.vp.max(1.6 * vs)
            } else {
                round(layer.vp * vs / layer.vs)
            };
            layer.vs = vs;
        }
        Handle::Interface(index) => {
            layers[index].thickness = round((depth - tops[index]).max(0.005 * bottom(model)))
        }
    }
    Model::new(layers).ok()
}

impl App {
    pub fn profile_panel(&mut self, ui: &mut egui::Ui, area: Rect) {
        let Some(model) = self.scene().medium.layers().map(|layers| layers.model.clone()) else {
            return;
        };
        let (units, framed) =
            (self.units(), self.profile_grip.as_ref().map_or(&model, |grip| &grip.model));
        let (scale, depths) = (units.to_si(), depth_axis(units, bottom(framed) / units.to_si()));
        let fastest = framed.layers().iter().map(|layer| layer.vs).fold(0.0, f64::max);
        let (left, _) = area.split_left_right_at_fraction(0.64);
        let plot = Plot::with_grid(
            ui,
            left,
            Axis::new(format!("vs ({}); drag it", units.velocity()), (0.0, 1.3 * fastest / scale)),
            depths.clone(),
        );
        let steps = profile(&model, units, depths.from, |layer| layer.vs);

        let handle_at = |point: egui::Pos2| {
            let near = |a: usize, b: usize| {
                Rect::from_two_pos(plot.place(steps[a]), plot.place(steps[b]))
                    .distance_to_pos(point)
            };
            let sides = (0..model.layers().len())
                .filter(|&i| !model.layers()[i].is_fluid())
                .map(|i| (near(2 * i, 2 * i + 1), Handle::Velocity(i)));
            let floors = (0..model.layers().len() - 1)
                .map(|i| (near(2 * i + 1, 2 * i + 2), Handle::Interface(i)));
            sides
                .chain(floors)
                .filter(|each| each.0 < REACH)
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .map(|each| each.1)
        };
        let response = ui.interact(plot.rect, egui::Id::unique("profile"), egui::Sense::drag());
        if response.drag_started() {
            let handle = ui.input(|input| input.pointer.press_origin()).and_then(handle_at);
            self.profile_grip = handle.map(|handle| ProfileGrip { handle, model: model.clone() });
        }
        let active = self
            .profile_grip
            .as_ref()
            .map(|grip| grip.handle)
            .or(response.hover_pos().and_then(handle_at));
        let dragged = self
            .profile_grip
            .as_ref()
            .zip(response.interact_pointer_pos())
            .filter(|_| response.drag_delta() != egui::Vec2::ZERO);
        if let Some(changed) = dragged.and_then(|(grip, point)| {
            moved(
                &grip.model,
                grip.handle,
                (plot.values(point).0 * scale, plot.values(point).1 * scale),
            )
        }) {
            self.set(
                "medium.layers",
                Some(crate::scene::builder::layers_value(&changed, self.scene().units)),
            );
            if model.is_spherical() {
                self.set("receivers.earth", Some("sphere".into()));
            }
        }
        self.profile_grip.take_if(|_| !response.dragged());

        plot.line(steps.iter().copied(), INK, 2.0);
        if let Some((first, icon)) = active.map(|handle| match handle {
            Handle::Velocity(index) => (2 * index, egui::CursorIcon::ResizeHorizontal),
            Handle::Interface(index) => (2 * index + 1, egui::CursorIcon::ResizeVertical),
        }) {
            plot.line(steps.iter().copied().skip(first).take(2), BLUE, 4.0);
            ui.ctx().set_cursor_icon(icon);
        }
        plot.frame();
        let right = Rect::from_min_max(
            egui::pos2(plot.rect.right() + 8.0 - super::plot::LEFT_MARGIN, area.top()),
            area.max,
        );
        self.mode_panel(Plot::new(ui, right, Axis::new("", (-1.15, 1.15)), depths), scale);
    }

    /// The motion with depth, and the path of a particle at the surface.
    fn mode_panel(&self, plot: Plot, scale: f64) {
        plot.painter.rect(
            plot.rect,
            0.0,
            egui::Color32::WHITE,
            Stroke::new(1.0, colour(GREY)),
            egui::StrokeKind::Inside,
        );
        plot.mark(0.0);
        let Some((mode, motions)) = &self.inspection.mode else { return };
        plot.line(
            motions.iter().map(|(depth, motion)| (motion.horizontal, depth / scale)),
            BLUE,
            1.5,
        );
        plot.line(motions.iter().map(|(depth, motion)| (motion.vertical, depth / scale)), RED, 1.5);
        let (centre, (across, up)) = (
            plot.rect.center_bottom() + vec2(-26.0, 19.0),
            mode.ellipticity.map_or((1.0, 0.0), |ratio| (ratio, 1.0)),
        );
        let size = 14.0 / across.abs().max(up);
        let path = linspace(0.0, std::f64::consts::TAU, 33).map(|angle| {
            centre + vec2((size * across * angle.sin()) as f32, (size * up * angle.cos()) as f32)
        });
        let outside = &plot.outside;
        outside.line(path.collect(), Stroke::new(1.4, colour(INK)));
        let sense = mode
            .ellipticity
            .map_or("transverse", |ratio| if ratio > 0.0 { "retrograde" } else { "prograde" });
        outside.text(
            centre + vec2(18.0, 0.0),
            egui::Align2::LEFT_CENTER,
            sense,
            egui::FontId::proportional(10.0),
            colour(INK),
        );
        plot.key(&[(&format!("mode {}", mode.number), INK), ("H", BLUE), ("V", RED)]);
    }
}
