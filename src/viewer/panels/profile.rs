//! The layers as a profile that can be dragged, with the mode under the cursor beside it.

use super::mode;
use super::plot::{LEFT_MARGIN, Plot, colour};
use crate::base::units::Units;
use crate::data::model::Model;
use crate::figure::axis::Axis;
use crate::figure::canvas::INK;
use crate::figure::colour::BLUE;
use crate::figure::results::depth::{depth_axis, profile};
use crate::figure::results::lines::Line;
use crate::viewer::model::{Handle, handles, profile_depth};
use crate::viewer::session::Session;
use egui::{CursorIcon, Id, Pos2, Rect, Sense, Ui, Vec2, pos2};

/// The profile's share of the width. The mode has the rest.
const PROFILE_SHARE: f32 = 0.64;
/// Between the profile's axes and the mode's, in points.
const GAP: f32 = 8.0;
/// The axis reaches this multiple of the greatest vs, so that there is room to drag it.
const VELOCITY_ROOM: f64 = 1.3;

/// How near a line, in points, the pointer must be to grip it.
const REACH: f32 = 7.0;
/// The widths of the profile and of the part of it that is gripped, in points.
const LINE_WIDTH: f32 = 2.0;
const HANDLE_WIDTH: f32 = 4.0;

/// Of the band that marks a fluid, whose vs lies on the axis.
const FLUID_OPACITY: f32 = 0.15;

/// A drag in progress.
struct Grip {
    handle: Handle,
    /// As it was when the drag began. The axes fit it, and so hold still until the drag ends.
    model: Model,
}

#[derive(Default)]
pub struct ProfilePanel {
    grip: Option<Grip>,
}

/// A model's vs against depth, on its axes.
struct Profile {
    plot: Plot,
    model: Model,
    /// Two points for each layer: at its top and at its bottom.
    corners: Line,
}

impl ProfilePanel {
    /// Shows nothing unless the medium is layers.
    pub fn show(&mut self, ui: &Ui, area: Rect, session: &mut Session) {
        let Some(layers) = session.scene().medium.layers() else { return };
        let model = layers.model.clone();
        let units = session.units();

        let framed = self.grip.as_ref().map_or(&model, |grip| &grip.model);
        let depths = depth_axis(units, profile_depth(framed) / units.to_si());
        let has_mode = !session.shows_figure();
        let (left, _) =
            area.split_left_right_at_fraction(if has_mode { PROFILE_SHARE } else { 1.0 });
        let plot = Plot::with_grid(ui, left, velocity_axis(framed, units), depths.clone());
        let corners = profile(&model, units, depths.from, |layer| layer.vs);
        let profile = Profile { plot, model, corners };

        let active = self.drag(ui, &profile, session);
        profile.draw(ui, active);

        // The mode shares the profile's depths, and needs no margin for labels of its own.
        let corner = pos2(profile.plot.rect.right() + GAP - LEFT_MARGIN, area.top());
        if has_mode {
            mode::show(ui, Rect::from_min_max(corner, area.max), depths, session);
        }
    }

    /// Applies this frame's input to the layers. Gives the handle that is gripped or pointed at.
    fn drag(&mut self, ui: &Ui, profile: &Profile, session: &mut Session) -> Option<Handle> {
        let response = ui.interact(profile.plot.rect, Id::unique("profile"), Sense::drag());
        if response.drag_started() {
            let origin = ui.input(|input| input.pointer.press_origin());
            let handle = origin.and_then(|point| profile.handle_at(point));
            self.grip = handle.map(|handle| Grip { handle, model: profile.model.clone() });
        }
        let Some(grip) = &self.grip else { return profile.handle_at(response.hover_pos()?) };
        let handle = grip.handle;

        if response.drag_delta() != Vec2::ZERO
            && let Some(pointer) = response.interact_pointer_pos()
        {
            let (velocity, depth) = profile.plot.values(pointer);
            let unit = session.units().to_si();
            session.drag_layer(&grip.model, handle, velocity * unit, depth * unit);
        }
        if !response.dragged() {
            self.grip = None;
        }
        Some(handle)
    }
}

impl Profile {
    /// The nearest handle, if one is within reach.
    fn handle_at(&self, point: Pos2) -> Option<Handle> {
        let distance = |handle: Handle| {
            let first = first_corner(handle);
            let from = self.plot.place(self.corners[first]);
            let to = self.plot.place(self.corners[first + 1]);
            Rect::from_two_pos(from, to).distance_to_pos(point)
        };
        let within_reach = handles(&self.model).filter(|&handle| distance(handle) < REACH);
        within_reach.min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
    }

    fn draw(&self, ui: &Ui, active: Option<Handle>) {
        for (layer, ends) in self.model.layers().iter().zip(self.corners.chunks(2)) {
            if layer.is_fluid() {
                let depths = self.plot.place(ends[0]).y..=self.plot.place(ends[1]).y;
                let band = Rect::from_x_y_ranges(self.plot.rect.x_range(), depths);
                self.plot.painter.rect_filled(
                    band,
                    0.0,
                    colour(BLUE).gamma_multiply(FLUID_OPACITY),
                );
            }
        }
        self.plot.line(self.corners.iter().copied(), INK, LINE_WIDTH);
        if let Some(handle) = active {
            let ends = self.corners.iter().copied().skip(first_corner(handle)).take(2);
            self.plot.line(ends, BLUE, HANDLE_WIDTH);
            ui.ctx().set_cursor_icon(match handle {
                Handle::Velocity(_) => CursorIcon::ResizeHorizontal,
                Handle::Interface(_) => CursorIcon::ResizeVertical,
            });
        }
        self.plot.frame();
    }
}

/// A handle is the line from this corner of the profile to the next.
fn first_corner(handle: Handle) -> usize {
    match handle {
        Handle::Velocity(layer) => 2 * layer,
        Handle::Interface(layer) => 2 * layer + 1,
    }
}

fn velocity_axis(model: &Model, units: Units) -> Axis {
    let fastest = model.layers().iter().map(|layer| layer.vs).fold(0.0, f64::max);
    let label = format!("vs ({}); drag it", units.velocity());
    Axis::new(label, (0.0, VELOCITY_ROOM * fastest / units.to_si()))
}
