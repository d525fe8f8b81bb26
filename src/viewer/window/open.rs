//! The window while it is open: its input, its frames, and the report at its end.

use super::renderer::Shapes;
use super::screen::{Screen, Screens, unavailable};
use super::textures::Textures;
use super::theme::styled_context;
use crate::base::error::{Error, Result};
use crate::base::gpu;
use crate::data::fit::Fit;
use crate::viewer::app::App;
use crate::viewer::benchmark::Script;
use crate::viewer::jobs::worker::Wake;
use crate::viewer::options::Options;
use crate::viewer::panels::verdict::Verdict;
use crate::viewer::view::View;
use egui::{FullOutput, ViewportId};
use std::sync::Arc;
use std::time::{Duration, Instant};
use wgpu::PresentMode;
use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow};
use winit::window::Window;

/// The window's sizes, in points.
const FIRST_SIZE: LogicalSize<u32> = LogicalSize::new(1280, 720);
const LEAST_SIZE: LogicalSize<u32> = LogicalSize::new(640, 400);

/// What the window does after an event.
pub enum Next {
    StayOpen,
    Close,
}

pub struct OpenWindow {
    screen: Screen,
    screens: Screens,
    textures: Textures,
    input: egui_winit::State,
    app: App,
    benchmark: Option<Script>,
    /// How many have been drawn.
    frames: usize,
}

impl OpenWindow {
    /// # Errors
    /// If there can be no window, or as [`Screens::open`].
    pub fn new(events: &ActiveEventLoop, options: Options, wake: &Wake) -> Result<Self> {
        let benchmark = options.benchmark.map(Script::new);
        let present_mode =
            if benchmark.is_some() { PresentMode::AutoNoVsync } else { PresentMode::AutoVsync };
        let attributes = Window::default_attributes()
            .with_title("wavetrain")
            .with_inner_size(FIRST_SIZE)
            .with_min_inner_size(LEAST_SIZE);
        let mut screens = Screens {
            window: Arc::new(events.create_window(attributes).map_err(unavailable)?),
            display: events.owned_display_handle(),
            adapter_name: options.adapter.clone(),
            present_mode,
            failures: Vec::new(),
        };
        let screen = screens.open(None)?;

        let input = egui_winit::State::new(
            styled_context(),
            ViewportId::ROOT,
            &*screens.window,
            Some(screens.window.scale_factor() as f32),
            None,
            Some(screen.longest_side() as usize),
        );
        let app = App::new(&screen.gpu, screen.configuration.format, options, wake);
        let textures = Textures::default();
        Ok(Self { screen, screens, textures, input, app, benchmark, frames: 0 })
    }

    /// The same window and session on a new device, after this `error` of the last one.
    ///
    /// # Errors
    /// If no adapter is left to try.
    pub fn recovered(mut self, error: Error, wake: &Wake) -> Result<Self> {
        self.app.leave_device();
        self.textures.leave_device();
        self.screens.close(self.screen);

        let cause = error.to_string();
        self.screen = self.screens.open(Some(error))?;
        let Screen { gpu, configuration, .. } = &self.screen;
        self.input.set_max_texture_side(self.screen.longest_side() as usize);
        self.app.move_to(gpu, configuration.format, wake);

        let notice = format!("{cause}; the window goes on with {}", gpu::describe(&gpu.info));
        self.app.session.answers.notice = Some(notice);
        self.request_redraw();
        Ok(self)
    }

    pub fn request_redraw(&self) {
        self.screens.window.request_redraw();
    }

    /// # Errors
    /// If the device has failed, or the surface is lost.
    pub fn handle(&mut self, events: &ActiveEventLoop, event: &WindowEvent) -> Result<Next> {
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => Ok(Next::Close),
            WindowEvent::RedrawRequested => self.frame(events),
            _ => {
                if self.input.on_window_event(&self.screens.window, event).repaint {
                    self.request_redraw();
                }
                Ok(Next::StayOpen)
            }
        }
    }

    fn frame(&mut self, events: &ActiveEventLoop) -> Result<Next> {
        self.screen.gpu.check()?;
        // The first frame finds the section's size, so the benchmark starts with the second.
        let is_first = self.frames == 0;
        if !is_first && let Some(benchmark) = &mut self.benchmark {
            benchmark.begin_frame(&mut self.app.session);
            self.app.wait_for_picture();
        }

        let Some(target) = self.screen.acquire()? else { return Ok(Next::StayOpen) };
        let mut output = self.lay_out();
        self.schedule_redraw(events, &output);
        self.textures.update(&mut output.textures_delta);
        let pixels_per_point = output.pixels_per_point;
        let primitives = self.input.egui_ctx().tessellate(output.shapes, pixels_per_point);
        let shapes = Shapes { primitives, pixels_per_point };
        self.screen.present(&shapes, &mut self.textures, target)?;
        self.frames += 1;

        let mut is_over = self.app.is_quitting;
        if let Some(benchmark) = &mut self.benchmark {
            self.screen.gpu.wait_for_frames()?;
            self.screens.window.request_redraw();
            if !is_first {
                benchmark.end_frame();
            }
            is_over = benchmark.is_finished();
        }
        Ok(if is_over { Next::Close } else { Next::StayOpen })
    }

    /// Runs the app on the input since the last frame.
    fn lay_out(&mut self) -> FullOutput {
        let window = &self.screens.window;
        let old_title = self.app.session.title();

        let input = self.input.take_egui_input(window);
        let mut output = self.input.egui_ctx().run_ui(input, |ui| self.app.show(ui));
        self.input.handle_platform_output(window, std::mem::take(&mut output.platform_output));

        let title = self.app.session.title();
        if self.frames == 0 || title != old_title {
            window.set_title(&format!("wavetrain: {title}"));
        }
        output
    }

    /// Draws again when egui wants to. If it does not, the loop sleeps until something happens.
    fn schedule_redraw(&self, events: &ActiveEventLoop, output: &FullOutput) {
        let viewport = output.viewport_output.get(&ViewportId::ROOT);
        let delay = viewport.map_or(Duration::MAX, |viewport| viewport.repaint_delay);
        if delay.is_zero() {
            self.request_redraw();
        } else {
            let due = Instant::now().checked_add(delay);
            events.set_control_flow(due.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
        }
    }

    pub fn into_report(self) -> serde_json::Value {
        let session = &self.app.session;
        let View { time, distance } = session.view;
        let section = session.section_rect;
        let surface = &self.screen.configuration;
        let fit = session.answers.plotted.as_ref().and_then(|own| Fit::medians(&own.fits));
        let mut report = serde_json::json!({
            "device": gpu::describe(&self.screen.gpu.info),
            "method": session.method_name(),
            "shows_difference": session.shows_difference(),
            "status": Verdict::of(session).text,
            "median_correlation": fit.map(|fit| fit.correlation),
            "frames": self.frames,
            "window_pixels": [surface.width, surface.height],
            "section_pixels": [section.left(), section.top(), section.width(), section.height()],
            "time_s": [time.from, time.to],
            "distance_m": [distance.from, distance.to],
            "error": session.fault(),
        });
        if let Some(benchmark) = &self.benchmark {
            benchmark.add_to(&mut report);
        }

        // Workers may still be using the device, and the process is about to end.
        std::mem::forget(self);
        report
    }
}
