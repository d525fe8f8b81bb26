//! The event loop, the surface, and egui on top of them.

use super::app::App;
use super::benchmark::Benchmark;
use super::worker::Wake;
use super::{Options, unavailable};
use crate::base::error::Result;
use crate::base::gpu::{self, Gpu};
use std::sync::Arc;
use std::time::{Duration, Instant};
use wgpu::CurrentSurfaceTexture;
use winit::event::{StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::{Window, WindowId};

const BACKGROUND: [u8; 3] = [0xf4, 0xf5, 0xf7];

pub fn run(events: EventLoop<()>, options: Options) -> Result<serde_json::Value> {
    let proxy = std::sync::Mutex::new(events.create_proxy());
    // Once the loop has ended there is nobody to wake.
    let wake: Wake = Arc::new(move || drop(proxy.lock().map(|proxy| proxy.send_event(()))));
    let mut shell = Shell { options: Some(options), wake, open: None, outcome: Ok(()) };
    events.run_app(&mut shell).map_err(unavailable)?;
    shell.outcome?;
    Ok(shell.open.map(|open| open.report()).unwrap_or_default())
}

struct Shell {
    /// Until the window opens.
    options: Option<Options>,
    wake: Wake,
    open: Option<Open>,
    outcome: Result<()>,
}

impl Shell {
    fn close_if(&mut self, events: &ActiveEventLoop, closing: Result<bool>) {
        if closing.as_ref().map_or(true, |&closing| closing) {
            self.outcome = closing.map(drop);
            events.exit();
        }
    }

    fn redraw(&self) {
        self.open.iter().for_each(|open| open.window.request_redraw());
    }
}

impl winit::application::ApplicationHandler for Shell {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if let Some(options) = self.options.take() {
            let opened = Open::new(events, options, &self.wake).map(|open| self.open = Some(open));
            self.close_if(events, opened.map(|()| false));
        }
        self.redraw();
    }

    fn new_events(&mut self, events: &ActiveEventLoop, cause: StartCause) {
        if let StartCause::ResumeTimeReached { .. } = cause {
            events.set_control_flow(ControlFlow::Wait);
            self.redraw();
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, (): ()) {
        self.redraw();
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(open) = self.open.as_mut().filter(|_| !events.exiting()) else { return };
        let closing = match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => Ok(true),
            WindowEvent::RedrawRequested => open.frame(events),
            event => {
                if open.input.on_window_event(&open.window, &event).repaint {
                    open.window.request_redraw();
                }
                Ok(false)
            }
        };
        self.close_if(events, closing);
    }
}

struct Open {
    // The surface must go before its window.
    surface: wgpu::Surface<'static>,
    window: Arc<Window>,
    instance: wgpu::Instance,
    gpu: Gpu,
    configuration: wgpu::SurfaceConfiguration,
    is_configured: bool,
    input: egui_winit::State,
    renderer: egui_wgpu::Renderer,
    app: App,
    benchmark: Option<Benchmark>,
    frames: usize,
}

fn styled_context() -> egui::Context {
    let (context, mut fonts) = (egui::Context::default(), egui::FontDefinitions::empty());
    fonts
        .font_data
        .insert("sans".into(), egui::FontData::from_static(dejavu::sans::regular()).into());
    for family in [egui::FontFamily::Proportional, egui::FontFamily::Monospace] {
        fonts.families.insert(family, vec!["sans".into()]);
    }
    context.set_fonts(fonts);
    context.set_theme(egui::Theme::Light);
    context.all_styles_mut(|style| {
        style
            .text_styles
            .values_mut()
            .for_each(|font| font.size = if font.size > 15.0 { 15.0 } else { 12.0 });
        style.visuals.override_text_color = Some(super::plot::colour(crate::figure::canvas::INK));
        style.visuals.selection.bg_fill = egui::Color32::from_rgb(0xb9, 0xd5, 0xf2);
        style.visuals.widgets.inactive.bg_fill = egui::Color32::from_rgb(0xd8, 0xdc, 0xe2);
        style.visuals.slider_trailing_fill = true;
        style.spacing.item_spacing.y = 4.0;
        style.animation_time = 0.0;
    });
    context
}

impl Open {
    fn new(events: &ActiveEventLoop, options: Options, wake: &Wake) -> Result<Self> {
        let attributes = Window::default_attributes()
            .with_title("wavetrain")
            .with_inner_size(winit::dpi::LogicalSize::new(1280, 720))
            .with_min_inner_size(winit::dpi::LogicalSize::new(640, 400));
        let window = Arc::new(events.create_window(attributes).map_err(unavailable)?);
        let instance = gpu::instance_for(wgpu::InstanceDescriptor::new_with_display_handle(
            Box::new(events.owned_display_handle()),
        ));
        let no_adapter = || {
            unavailable(
                "no GPU adapter can draw in this window (on Debian, mesa-vulkan-drivers has a software one)",
            )
        };
        let surface = instance.create_surface(window.clone()).map_err(|_| no_adapter())?;
        let adapters: Vec<_> = gpu::adapters(&instance)
            .into_iter()
            .filter(|adapter| adapter.is_surface_supported(&surface))
            .collect();
        if adapters.is_empty() {
            return Err(no_adapter());
        }
        let adapter = gpu::choose(adapters, options.adapter.as_deref())?;
        let gpu = Gpu::open(&adapter).map_err(unavailable)?;

        let mut configuration =
            surface.get_default_config(&adapter, 1, 1).ok_or_else(no_adapter)?;
        // Colours are already in sRGB, as egui's are.
        let plain = [wgpu::TextureFormat::Bgra8Unorm, wgpu::TextureFormat::Rgba8Unorm];
        configuration.format = surface
            .get_capabilities(&adapter)
            .formats
            .into_iter()
            .find(|format| plain.contains(format))
            .unwrap_or(configuration.format);
        configuration.present_mode = if options.benchmark.is_some() {
            wgpu::PresentMode::AutoNoVsync
        } else {
            wgpu::PresentMode::AutoVsync
        };
        let renderer_options =
            egui_wgpu::RendererOptions { dithering: false, ..Default::default() };
        let side = gpu.device.limits().max_texture_dimension_2d as usize;
        Ok(Self {
            input: egui_winit::State::new(
                styled_context(),
                egui::ViewportId::ROOT,
                &*window,
                Some(window.scale_factor() as f32),
                None,
                Some(side),
            ),
            renderer: egui_wgpu::Renderer::new(&gpu.device, configuration.format, renderer_options),
            benchmark: options.benchmark.map(Benchmark::new),
            app: App::new(&gpu, configuration.format, options, wake),
            surface,
            window,
            instance,
            gpu,
            configuration,
            is_configured: false,
            frames: 0,
        })
    }

    /// The texture to draw in, unless there is none for now.
    fn acquire(&mut self) -> Result<Option<wgpu::SurfaceTexture>> {
        let (size, most) =
            (self.window.inner_size(), self.gpu.device.limits().max_texture_dimension_2d);
        let size = (size.width.min(most), size.height.min(most));
        if size.0 == 0 || size.1 == 0 {
            return Ok(None);
        }
        if !self.is_configured || size != (self.configuration.width, self.configuration.height) {
            (self.configuration.width, self.configuration.height) = size;
            self.gpu.exclusively(|| self.surface.configure(&self.gpu.device, &self.configuration));
        }
        let current = self.surface.get_current_texture();
        self.is_configured = matches!(
            current,
            CurrentSurfaceTexture::Success(_)
                | CurrentSurfaceTexture::Timeout
                | CurrentSurfaceTexture::Occluded
        );
        match current {
            CurrentSurfaceTexture::Success(texture)
            | CurrentSurfaceTexture::Suboptimal(texture) => return Ok(Some(texture)),
            CurrentSurfaceTexture::Occluded => return Ok(None),
            CurrentSurfaceTexture::Lost => {
                self.surface =
                    self.instance.create_surface(self.window.clone()).map_err(unavailable)?
            }
            CurrentSurfaceTexture::Timeout
            | CurrentSurfaceTexture::Outdated
            | CurrentSurfaceTexture::Validation => {}
        }
        self.window.request_redraw();
        Ok(None)
    }

    /// Draws a frame, and says whether the window should close.
    fn frame(&mut self, events: &ActiveEventLoop) -> Result<bool> {
        self.gpu.check().map_err(unavailable)?;
        if let Some(benchmark) = self.benchmark.as_mut().filter(|_| self.frames > 0) {
            benchmark.begin_frame(&mut self.app);
        }
        let Some(texture) = self.acquire()? else { return Ok(false) };
        let (context, title) = (self.input.egui_ctx().clone(), self.app.title());
        let mut output =
            context.run_ui(self.input.take_egui_input(&self.window), |ui| self.app.show(ui));
        self.input
            .handle_platform_output(&self.window, std::mem::take(&mut output.platform_output));
        if self.frames == 0 || title != self.app.title() {
            self.window.set_title(&format!("wavetrain: {}", self.app.title()));
        }
        match output
            .viewport_output
            .get(&egui::ViewportId::ROOT)
            .map_or(Duration::MAX, |viewport| viewport.repaint_delay)
        {
            Duration::ZERO => self.window.request_redraw(),
            delay => events.set_control_flow(
                Instant::now().checked_add(delay).map_or(ControlFlow::Wait, ControlFlow::WaitUntil),
            ),
        }
        self.draw(&context, output, &texture.texture);
        self.window.pre_present_notify();
        self.gpu.queue.present(texture);

        self.frames += 1;
        if let Some(benchmark) = &mut self.benchmark {
            self.gpu.wait(None)?;
            self.window.request_redraw();
            return Ok(self.frames > 1 && benchmark.end_frame());
        }
        Ok(self.app.quitting)
    }

    fn draw(
        &mut self,
        context: &egui::Context,
        mut output: egui::FullOutput,
        target: &wgpu::Texture,
    ) {
        let Gpu { device, queue, .. } = &self.gpu;
        let jobs = context.tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point);
        let screen = egui_wgpu::ScreenDescriptor {
            size_in_pixels: [target.width(), target.height()],
            pixels_per_point: output.pixels_per_point,
        };
        for (id, changes) in output.textures_delta.set.drain() {
            changes
                .iter()
                .for_each(|change| self.renderer.update_texture(device, queue, id, change));
        }
        let mut encoder = self.gpu.encoder("frame");
        let uploads = self.renderer.update_buffers(device, queue, &mut encoder, &jobs, &screen);
        let [r, g, b] = BACKGROUND.map(|part| f64::from(part) / 255.0);
        let attachment = wgpu::RenderPassColorAttachment {
            view: &target.create_view(&Default::default()),
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations {
                load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a: 1.0 }),
                store: wgpu::StoreOp::Store,
            },
        };
        let descriptor = wgpu::RenderPassDescriptor {
            label: Some("frame"),
            color_attachments: &[Some(attachment)],
            ..Default::default()
        };
        self.renderer.render(
            &mut encoder.begin_render_pass(&descriptor).forget_lifetime(),
            &jobs,
            &screen,
        );
        self.gpu.submit_all(uploads.into_iter().chain([encoder.finish()]));
        output.textures_delta.free.drain().for_each(|id| self.renderer.free_texture(&id));
    }

    fn report(self) -> serde_json::Value {
        let (view, rect) = (self.app.view, self.app.section_rect);
        let mut report = serde_json::json!({
            "device": gpu::describe(&self.gpu.info),
            "method": self.app.prepared.as_ref().map(|prepared| prepared.formula.method().name()),
            "frames": self.frames,
            "window_pixels": [self.configuration.width, self.configuration.height],
            "section_pixels": [rect.left(), rect.top(), rect.width(), rect.height()],
            "time_s": [view.time.from, view.time.to],
            "distance_m": [view.distance.from, view.distance.to],
            "error": self.app.file_fault.as_ref().or(self.app.fault.as_ref()),
        });
        self.benchmark.iter().for_each(|benchmark| benchmark.report(&mut report));
        // Workers may still be using the device, and the process is about to end.
        std::mem::forget(self);
        report
    }
}
