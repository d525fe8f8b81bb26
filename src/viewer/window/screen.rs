//! The system's window, its surface, and the drawing of egui's shapes on it.

use super::theme::BACKGROUND;
use crate::base::error::{Error, Result};
use crate::base::gpu::{self, Gpu};
use egui_wgpu::{Renderer, RendererOptions, ScreenDescriptor};
use std::fmt::Display;
use std::sync::Arc;
use wgpu::{CurrentSurfaceTexture, TextureFormat};
use winit::dpi::LogicalSize;
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

/// The window's sizes, in points.
const FIRST_SIZE: LogicalSize<u32> = LogicalSize::new(1280, 720);
const LEAST_SIZE: LogicalSize<u32> = LogicalSize::new(640, 400);
/// Formats that store a colour as it is given. Ours are already in sRGB, as egui's are.
const PLAIN_FORMATS: [TextureFormat; 2] = [TextureFormat::Bgra8Unorm, TextureFormat::Rgba8Unorm];

/// The error for whatever keeps the window from showing.
pub fn unavailable(cause: impl Display) -> Error {
    Error::device(format!("{cause}; `wavetrain render` draws the same section into a file"))
}

fn no_adapter() -> Error {
    unavailable(
        "no GPU adapter can draw in this window \
         (on Debian, mesa-vulkan-drivers has a software one)",
    )
}

pub struct Screen {
    // The surface must be dropped before its window.
    surface: wgpu::Surface<'static>,
    pub window: Arc<Window>,
    instance: wgpu::Instance,
    pub gpu: Gpu,
    pub configuration: wgpu::SurfaceConfiguration,
    is_configured: bool,
    renderer: Renderer,
}

impl Screen {
    /// # Errors
    /// If there can be no window, or if no adapter (of that name) can draw in it.
    pub fn open(
        events: &ActiveEventLoop,
        adapter_name: Option<&str>,
        present_mode: wgpu::PresentMode,
    ) -> Result<Self> {
        let attributes = Window::default_attributes()
            .with_title("wavetrain")
            .with_inner_size(FIRST_SIZE)
            .with_min_inner_size(LEAST_SIZE);
        let window = Arc::new(events.create_window(attributes).map_err(unavailable)?);

        let display = Box::new(events.owned_display_handle());
        let instance =
            gpu::instance_for(wgpu::InstanceDescriptor::new_with_display_handle(display));
        let surface = instance.create_surface(window.clone()).map_err(|_| no_adapter())?;

        let mut adapters = gpu::adapters(&instance);
        adapters.retain(|adapter| adapter.is_surface_supported(&surface));
        if adapters.is_empty() {
            return Err(no_adapter());
        }
        let (adapter, _) = gpu::matching(adapters, adapter_name)?;
        let mut gpu = Gpu::open(&instance, &adapter).map_err(unavailable)?;
        gpu.draws_a_window = true;

        // The size is set before each frame.
        let mut configuration =
            surface.get_default_config(&adapter, 1, 1).ok_or_else(no_adapter)?;
        configuration.present_mode = present_mode;
        let formats = surface.get_capabilities(&adapter).formats;
        if let Some(plain) = formats.into_iter().find(|format| PLAIN_FORMATS.contains(format)) {
            configuration.format = plain;
        }

        let options = RendererOptions { dithering: false, ..Default::default() };
        let renderer = Renderer::new(&gpu.device, configuration.format, options);
        Ok(Self { surface, window, instance, gpu, configuration, is_configured: false, renderer })
    }

    /// The greatest width or height of a texture, in pixels.
    pub fn longest_side(&self) -> u32 {
        self.gpu.device.limits().max_texture_dimension_2d
    }

    /// The texture to draw in, unless there is none for now.
    ///
    /// # Errors
    /// If the surface is lost, and no other can be made.
    pub fn acquire(&mut self) -> Result<Option<wgpu::SurfaceTexture>> {
        use CurrentSurfaceTexture::{
            Lost, Occluded, Outdated, Suboptimal, Success, Timeout, Validation,
        };

        let size = self.window.inner_size();
        let width = size.width.min(self.longest_side());
        let height = size.height.min(self.longest_side());
        if width == 0 || height == 0 {
            return Ok(None);
        }
        self.configure(width, height);

        let current = self.surface.get_current_texture();
        self.is_configured = matches!(current, Success(_) | Timeout | Occluded);
        match current {
            Success(texture) | Suboptimal(texture) => return Ok(Some(texture)),
            Occluded => return Ok(None),
            Lost => {
                let surface = self.instance.create_surface(self.window.clone());
                self.surface = surface.map_err(unavailable)?;
            }
            Timeout | Outdated | Validation => {}
        }
        self.window.request_redraw();
        Ok(None)
    }

    fn configure(&mut self, width: u32, height: u32) {
        let fits = width == self.configuration.width && height == self.configuration.height;
        if !(self.is_configured && fits) {
            self.configuration.width = width;
            self.configuration.height = height;
            self.gpu.exclusively(|| self.surface.configure(&self.gpu.device, &self.configuration));
        }
    }

    /// Draws what egui has laid out, and shows it.
    pub fn present(
        &mut self,
        context: &egui::Context,
        mut output: egui::FullOutput,
        target: wgpu::SurfaceTexture,
    ) {
        let pixels_per_point = output.pixels_per_point;
        let meshes = context.tessellate(std::mem::take(&mut output.shapes), pixels_per_point);
        for (id, changes) in output.textures_delta.set.drain() {
            for change in &changes {
                self.renderer.update_texture(&self.gpu.device, &self.gpu.queue, id, change);
            }
        }
        self.draw(&meshes, pixels_per_point, &target.texture);
        for id in output.textures_delta.free.drain() {
            self.renderer.free_texture(&id);
        }

        self.window.pre_present_notify();
        self.gpu.queue.present(target);
    }

    fn draw(
        &mut self,
        meshes: &[egui::ClippedPrimitive],
        pixels_per_point: f32,
        target: &wgpu::Texture,
    ) {
        let Gpu { device, queue, .. } = &self.gpu;
        let size_in_pixels = [target.width(), target.height()];
        let screen = ScreenDescriptor { size_in_pixels, pixels_per_point };
        let mut encoder = device.create_command_encoder(&Default::default());
        let uploads = self.renderer.update_buffers(device, queue, &mut encoder, meshes, &screen);

        let [r, g, b, a] = BACKGROUND.to_array().map(|part| f64::from(part) / f64::from(u8::MAX));
        let attachment = wgpu::RenderPassColorAttachment {
            view: &target.create_view(&Default::default()),
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations {
                load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a }),
                store: wgpu::StoreOp::Store,
            },
        };
        let descriptor = wgpu::RenderPassDescriptor {
            label: Some("frame"),
            color_attachments: &[Some(attachment)],
            ..Default::default()
        };
        let mut pass = encoder.begin_render_pass(&descriptor).forget_lifetime();
        self.renderer.render(&mut pass, meshes, &screen);
        // The encoder cannot finish while its pass lives.
        drop(pass);

        self.gpu.exclusively(|| queue.submit(uploads.into_iter().chain([encoder.finish()])));
    }
}
