//! The dispersion image of what is in view, with its picks and the medium's curves over it.

use super::axes::DIFFERENCE_LABEL;
use super::picking::PickingTools;
use super::plot::{Plot, WHOLE_TEXTURE, colour};
use crate::analysis::masw::image::DispersionImage;
use crate::base::error::Result;
use crate::base::numeric::extent;
use crate::figure::axis::Axis;
use crate::figure::canvas::INK;
use crate::figure::colour::{RED, WHITE, series};
use crate::figure::results::image::pixels;
use crate::figure::results::lines::Abscissa;
use crate::viewer::jobs::image::{ImageRequest, serve};
use crate::viewer::jobs::worker::{Wake, Worker};
use crate::viewer::options::Wording;
use crate::viewer::session::Session;
use egui::{Color32, ColorImage, Sense, TextureHandle, TextureOptions, Ui, Vec2, Window, vec2};

/// The width and height of the texture, which is stretched to fit.
const PIXELS: [usize; 2] = [480, 320];

/// Where the panel opens, from the section's corner, and its sizes. In points.
const INSET: Vec2 = Vec2::splat(10.0);
const FIRST_SIZE: Vec2 = vec2(470.0, 360.0);
const LEAST_SIZE: Vec2 = vec2(300.0, 220.0);
/// A curve lies on a wider white one, so that it shows on any colour. In points.
const CURVE_WIDTH: f32 = 1.4;
const HALO_WIDTH: f32 = 2.8;
/// In points: small, so that a row of picks leaves its ridge in view.
const PICK_RADIUS: f32 = 2.0;

pub struct ImagePanel {
    pub is_open: bool,
    worker: Worker<ImageRequest, Result<DispersionImage>>,
    /// What the worker was last asked for.
    asked: Option<ImageRequest>,
    /// Its newest answer.
    shown: Option<Result<Shown>>,
    tools: PickingTools,
}

struct Shown {
    image: DispersionImage,
    texture: TextureHandle,
}

impl ImagePanel {
    pub fn new(wake: &Wake) -> Self {
        let worker = Worker::spawn(wake, serve);
        Self { is_open: false, worker, asked: None, shown: None, tools: PickingTools::new(wake) }
    }

    /// The panel opens too, since its button shows how far the fit has come.
    pub fn toggle_fit(&mut self, session: &mut Session) {
        self.is_open |= session.why_no_fit().is_none();
        self.tools.toggle_fit(session);
    }

    pub fn save_picks(&self, session: &mut Session) {
        match &self.shown {
            Some(Ok(shown)) if self.is_open => self.tools.save(&shown.image, session),
            _ => session.answers.notice = Some("picks are on the dispersion image; press d".into()),
        }
    }

    pub fn show(&mut self, ui: &Ui, session: &mut Session, wording: Wording) {
        self.tools.collect(session);
        if !self.is_open {
            return;
        }
        let Some(prepared) = session.prepared_for_view().cloned() else { return };
        self.request(ImageRequest { prepared, record: session.record.clone(), view: session.view });
        if let Some(answer) = self.worker.newest_answer() {
            self.shown = Some(answer.and_then(|image| Shown::upload(ui, image)));
        }

        let corner = session.section_rect.min / ui.pixels_per_point() + INSET;
        let window = Window::new("Dispersion image").collapsible(false).open(&mut self.is_open);
        window.default_pos(corner).default_size(FIRST_SIZE).show(ui.ctx(), |ui| {
            match &self.shown {
                None => _ = ui.label("…"),
                Some(Err(error)) => _ = ui.label(wording(error)),
                Some(Ok(shown)) => {
                    self.tools.buttons(ui, &shown.image, session);
                    shown.draw(ui, session, &mut self.tools);
                }
            }
        });
    }

    fn request(&mut self, showing: ImageRequest) {
        if !self.asked.as_ref().is_some_and(|asked| asked.is_like(&showing)) {
            self.worker.request(showing.clone());
            self.asked = Some(showing);
        }
    }
}

impl Shown {
    fn upload(ui: &Ui, image: DispersionImage) -> Result<Self> {
        let colours = pixels(&image.grid()?, Abscissa::Frequency, PIXELS);
        let picture = ColorImage::from_rgb(PIXELS, bytemuck::cast_slice(&colours));
        let texture = ui.ctx().load_texture("dispersion image", picture, TextureOptions::LINEAR);
        Ok(Self { image, texture })
    }

    fn draw(&self, ui: &mut Ui, session: &Session, tools: &mut PickingTools) {
        let units = session.units();
        let unit = units.to_si();
        let frequencies = extent(self.image.frequencies.iter().copied());
        let velocities = extent(self.image.velocities.iter().map(|velocity| velocity / unit));
        let across = Axis::new("Frequency (Hz)", frequencies);
        let up = Axis::new(format!("Phase velocity ({})", units.velocity()), velocities);

        let size = ui.available_size().max(LEAST_SIZE);
        let (area, response) = ui.allocate_exact_size(size, Sense::click_and_drag());
        let plot = Plot::new(ui, area, across, up);
        tools.follow_pointer(ui, &response, (&plot, unit), &self.image);
        plot.painter.image(self.texture.id(), plot.rect, WHOLE_TEXTURE, Color32::WHITE);
        for curve in &session.answers.inspection.curves {
            let points = curve.iter().map(|spot| (spot.frequency, spot.phase_velocity / unit));
            plot.line(points.clone(), WHITE, HALO_WIDTH);
            plot.line(points, RED, CURVE_WIDTH);
        }
        for pick in tools.picks(&self.image) {
            let ink = pick.mode.checked_sub(1).map_or(INK, series);
            plot.painter.circle_filled(
                plot.place((pick.frequency, pick.velocity / unit)),
                PICK_RADIUS,
                colour(ink),
            );
        }

        plot.frame();
        let showing = match session.record {
            Some(_) => "record",
            None if session.shows_difference() => DIFFERENCE_LABEL,
            None => "scene",
        };
        let has_modes = !matches!(session.answers.modes, Some(Err(_)));
        plot.key(&[(showing, INK), (if has_modes { "medium's modes" } else { "no modes" }, RED)]);
    }
}
