//! Lays out the panels round a session, and carries out what keys and buttons ask for.

use super::command::Command;
use super::jobs::worker::Wake;
use super::options::{Options, Wording};
use super::panels::display::Display;
use super::panels::figure::FigurePanel;
use super::panels::image::ImagePanel;
use super::panels::plot::strips;
use super::panels::profile::ProfilePanel;
use super::panels::section::SectionPanel;
use super::panels::{controls, curves, keys, status, trace};
use super::session::Session;
use super::workers::Workers;
use crate::base::gpu::Gpu;
use crate::scene::Scene;
use egui::{Event, Frame, Key, Margin, Panel, Rect, ScrollArea, Ui, Vec2, Window, vec2};

/// The room round the text of the status line and the controls, in points.
const TEXT_MARGIN: Margin = Margin::symmetric(8, 4);
/// The room round the section and the trace below it, in points.
const CENTRE_MARGIN: f32 = 4.0;
/// The width of the controls, in points.
const CONTROLS_WIDTH: f32 = 246.0;
/// The plots at the right take this fraction of the window's width, up to this many points.
const SIDE_FRACTION: f32 = 0.24;
const MOST_SIDE_WIDTH: f32 = 420.0;

/// The size at which the layers open over a figure, in points.
const LAYERS_SIZE: Vec2 = vec2(340.0, 330.0);

/// The relative heights of the section and the trace.
const CENTRE_SHARES: [f32; 2] = [3.2, 1.0];
/// Those of the velocities, the spectrum and, for layers, the profile.
const SIDE_SHARES: [f32; 3] = [3.0, 2.0, 0.0];
const LAYERED_SIDE_SHARES: [f32; 3] = [3.0, 1.8, 4.0];

pub struct App {
    pub session: Session,
    workers: Workers,
    wording: Wording,

    section: SectionPanel,
    figure: FigurePanel,
    profile: ProfilePanel,
    image: ImagePanel,
    /// In the last frame, points.
    status_height: f32,
    is_showing_keys: bool,
    pub is_quitting: bool,
}

impl App {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat, options: Options, wake: &Wake) -> Self {
        let mut session = Session::new(options.scene, options.record, options.overlay);
        session.fitting = options.fitting;
        if let Some(times) = options.window {
            session.set_home_times(times);
        }
        Self {
            workers: Workers::spawn(gpu, &session, options.source, wake),
            session,
            wording: options.wording,
            section: SectionPanel::new(Display::new(gpu, format)),
            figure: FigurePanel::default(),
            profile: ProfilePanel::default(),
            image: ImagePanel::new(wake),
            status_height: 0.0,
            is_showing_keys: false,
            is_quitting: false,
        }
    }

    /// Drops all that is on the device. DirectX 12 opens no new one while any of it lives.
    pub fn leave_device(&mut self) {
        self.workers.stop_engine();
        self.section.display = None;
        let answers = &mut self.session.answers;
        answers.synthetic = None;
        answers.recorded = None;
        answers.fault = None;
    }

    /// Goes on with the same session on another device.
    pub fn move_to(&mut self, gpu: &Gpu, format: wgpu::TextureFormat, wake: &Wake) {
        self.workers.restart_engine(gpu, &self.session, wake);
        self.section.display = Some(Display::new(gpu, format));
    }

    /// Blocks until the picture for the present state is final.
    pub fn wait_for_picture(&mut self) {
        self.workers.wait_for_picture(&mut self.session);
    }

    /// Lays out one frame.
    pub fn show(&mut self, ui: &mut Ui) {
        self.workers.collect_answers(&mut self.session);
        self.read_keys(ui);
        if self.session.instant.is_some() {
            self.session.advance_play();
            ui.ctx().request_repaint();
        }

        self.show_edges(ui);
        let centre = ui.available_rect_before_wrap().shrink(CENTRE_MARGIN);
        if self.session.shows_figure() {
            self.show_figure(ui, centre);
        } else {
            let [section_area, trace_area] = strips(centre, CENTRE_SHARES);
            self.section.show(ui, section_area, &mut self.session);
            trace::show(ui, trace_area, &self.session);
            self.image.show(ui, &mut self.session, self.wording);
        }
        keys::show(ui, &mut self.is_showing_keys);

        self.workers.request_picture(&mut self.session);
        self.workers.request_inspection(&self.session);
    }

    /// A figure needs the room of the plots at the right, so the layers float over it on request.
    fn show_figure(&mut self, ui: &Ui, area: Rect) {
        self.figure.show(ui, area, &mut self.session);
        let window = Window::new("Layers").collapsible(false).open(&mut self.image.is_open);
        window.default_pos(area.right_bottom() - LAYERS_SIZE).default_size(LAYERS_SIZE).show(
            ui.ctx(),
            |ui| {
                let (_, area) = ui.allocate_space(ui.available_size());
                self.profile.show(ui, area, &mut self.session);
            },
        );
    }

    /// The panels along the bottom, the left and the right.
    fn show_edges(&mut self, ui: &mut Ui) {
        // Panels have no fill of their own: the frame is cleared to that colour, which is quicker.
        let bare = Frame::NONE.inner_margin(TEXT_MARGIN);
        let bottom = Panel::bottom("status").frame(bare);
        let status = bottom.show(ui, |ui| status::show(ui, &self.session, self.wording));
        // A panel is placed by its height in the last frame, which a new warning changes.
        let height = status.response.rect.height();
        if std::mem::replace(&mut self.status_height, height) != height {
            ui.ctx().request_repaint();
        }

        let left = Panel::left("controls").frame(bare).resizable(false).exact_size(CONTROLS_WIDTH);
        left.show(ui, |ui| ScrollArea::vertical().show(ui, |ui| self.show_controls(ui)));

        if self.session.shows_figure() {
            return;
        }
        let width = (SIDE_FRACTION * ui.ctx().content_rect().width()).min(MOST_SIDE_WIDTH);
        let right = Panel::right("plots").frame(Frame::NONE).resizable(false).exact_size(width);
        right.show(ui, |ui| self.show_side_plots(ui));
    }

    fn show_controls(&mut self, ui: &mut Ui) {
        if let Some(command) = controls::scene_menu(ui) {
            self.perform(command);
        }
        controls::show(ui, &mut self.session, self.wording);
        if let Some(command) = controls::buttons(ui, &self.session) {
            self.perform(command);
        }
    }

    fn show_side_plots(&mut self, ui: &Ui) {
        let is_layered = self.session.scene().medium.layers().is_some();
        let shares = if is_layered { LAYERED_SIDE_SHARES } else { SIDE_SHARES };
        let [velocities_area, spectrum_area, profile_area] = strips(ui.max_rect(), shares);
        curves::show_velocities(ui, velocities_area, &self.session);
        curves::show_spectrum(ui, spectrum_area, &self.session);
        self.profile.show(ui, profile_area, &mut self.session);
    }

    fn read_keys(&mut self, ui: &Ui) {
        for event in ui.input(|input| input.events.clone()) {
            match event {
                Event::Text(text) if !ui.ctx().text_edit_focused() => {
                    if let Some(command) = Command::typed(&text) {
                        self.perform(command);
                    }
                }
                Event::Key { key: Key::Escape, pressed: true, .. } => {
                    self.is_showing_keys = false;
                    self.session.answers.notice = None;
                }
                _ => {}
            }
        }
    }

    fn perform(&mut self, command: Command) {
        let session = &mut self.session;
        match command {
            Command::ResetView => session.reset_view(),
            Command::TogglePlay => session.toggle_play(),
            Command::SetMethod(method) => session.choose_method(method),
            Command::ToggleDifference => session.toggle_difference(),
            Command::RaiseGain => session.raise_gain(),
            Command::LowerGain => session.lower_gain(),
            Command::ToggleDrawing => session.toggle_drawing(),
            Command::ToggleNormalization => session.toggle_normalization(),
            Command::ToggleImage => self.image.is_open = !self.image.is_open,
            Command::ToggleFit => self.image.toggle_fit(session),
            Command::SavePicks => self.image.save_picks(session),
            Command::Save => self.workers.save(session),
            Command::ToggleKeys => self.is_showing_keys = !self.is_showing_keys,
            Command::Quit => self.is_quitting = true,
            Command::SwitchTo(name) => {
                self.workers.stop_watching();
                session.switch_to(Scene::built_in(name));
            }
        }
    }
}
