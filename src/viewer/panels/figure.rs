//! The figure of an earthquake, which stands in the section's place.

use super::plot::WHOLE_TEXTURE;
use super::steering::Steering;
use crate::figure::rect::Rect as Pixels;
use crate::viewer::jobs::figure::Plotted;
use crate::viewer::session::Session;
use egui::emath::GuiRounding;
use egui::{Color32, ColorImage, Rect, TextureHandle, TextureOptions, Ui, vec2};

#[derive(Default)]
pub struct FigurePanel {
    /// With the serial of the figure that it holds.
    texture: Option<(u64, TextureHandle)>,
    steering: Steering,
}

impl FigurePanel {
    pub fn show(&mut self, ui: &Ui, area: Rect, session: &mut Session) {
        let area = area.round_to_pixels(ui.pixels_per_point());
        session.section_rect = area * ui.pixels_per_point();
        ui.painter().rect_filled(area, 0.0, Color32::WHITE);
        let plotted = session.answers.plotted.as_ref();
        let Some(plotted) = plotted.filter(|plotted| !plotted.pixels.is_empty()) else { return };

        if self.texture.as_ref().is_none_or(|&(serial, _)| serial != plotted.serial) {
            let image = ColorImage::from_rgb(plotted.size, plotted.pixels.as_flattened());
            let texture = ui.ctx().load_texture("figure", image, TextureOptions::LINEAR);
            self.texture = Some((plotted.serial, texture));
        }
        if let Some((_, texture)) = &self.texture {
            ui.painter().image(texture.id(), area, WHOLE_TEXTURE, Color32::WHITE);
        }

        // The pointer moves only time, as the column that it went down in shows it.
        if let Some(column) = column_in_hand(ui, area, plotted) {
            let distance = session.view.distance;
            self.steering.steer(ui, column, session);
            session.view.distance = distance;
        }
    }
}

/// The panel of a figure in `area` that is nearest to the pointer, or to where a drag began.
fn column_in_hand(ui: &Ui, area: Rect, plotted: &Plotted) -> Option<Rect> {
    let pointer = ui.input(|input| input.pointer.press_origin().or(input.pointer.latest_pos()))?;
    let [width, height] = plotted.size.map(|side| side as f64);
    let place = |x: f64, y: f64| area.lerp_inside(vec2((x / width) as f32, (y / height) as f32));
    let in_window = |own: &Pixels| {
        Rect::from_min_max(place(own.left, own.top), place(own.right(), own.bottom()))
    };
    let panels = plotted.time_panels.iter().map(in_window);
    panels.min_by(|a, b| a.distance_to_pos(pointer).total_cmp(&b.distance_to_pos(pointer)))
}
