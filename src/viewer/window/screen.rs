//! A device that draws in the system's window, and the choice of another when it fails.

use super::renderer::{Renderer, Shapes};
use super::textures::Textures;
use crate::base::error::{Error, Result};
use crate::base::gpu::{self, Gpu};
use std::fmt::Display;
use std::sync::Arc;
use std::time::{Duration, Instant};
use wgpu::{CurrentSurfaceTexture, TextureFormat};
use winit::event_loop::OwnedDisplayHandle;
use winit::window::Window;

/// Formats that store a colour as it is given. Ours are already in sRGB, as egui's are.
const PLAIN_FORMATS: [TextureFormat; 2] = [TextureFormat::Bgra8Unorm, TextureFormat::Rgba8Unorm];
/// An adapter is passed over once it has failed this many times in a row.
const TRIES: usize = 2;
/// A device that has lasted this long was sound, as when it is lost to the machine's sleep.
const SOUND_LIFE: Duration = Duration::from_secs(60);

/// The error for whatever keeps the window from showing.
pub fn unavailable(cause: impl Display) -> Error {
    Error::device(format!("{cause}; `wavetrain render` draws the same section into a file"))
}

fn no_adapter() -> Error {
    Error::device(
        "no GPU adapter can draw in this window \
         (on Debian, mesa-vulkan-drivers has a software one)",
    )
}

/// Opens one screen after another in a window.
pub struct Screens {
    pub window: Arc<Window>,
    pub display: OwnedDisplayHandle,
    pub adapter_name: Option<String>,
    pub present_mode: wgpu::PresentMode,
    /// An adapter's description for each of its recent failures.
    pub failures: Vec<String>,
}

impl Screens {
    /// A screen on the best adapter that works. `cause` is why the last one was closed.
    ///
    /// # Errors
    /// If no adapter has the name, or if none is left that can draw in the window.
    pub fn open(&mut self, mut cause: Option<Error>) -> Result<Screen> {
        loop {
            // A failure can spoil the instance and the surface, so each try has its own.
            let display = Box::new(self.display.clone());
            let instance =
                gpu::instance_for(wgpu::InstanceDescriptor::new_with_display_handle(display));
            let Some((surface, adapter)) = self.next_adapter(&instance)? else {
                return Err(unavailable(cause.unwrap_or_else(no_adapter)));
            };
            match Screen::new(self, &instance, surface, &adapter) {
                Ok(screen) => return Ok(screen),
                Err(error) => cause = Some(error),
            }
            self.failures.push(gpu::describe(&adapter.get_info()));
        }
    }

    /// Closes a screen that has failed.
    pub fn close(&mut self, screen: Screen) {
        if screen.opened.elapsed() > SOUND_LIFE {
            self.failures.clear();
        }
        self.failures.push(gpu::describe(&screen.gpu.info));
    }

    /// The best adapter that has tries left, with a surface for it.
    fn next_adapter(
        &self,
        instance: &wgpu::Instance,
    ) -> Result<Option<(wgpu::Surface<'static>, wgpu::Adapter)>> {
        let Ok(surface) = instance.create_surface(self.window.clone()) else { return Ok(None) };
        let mut adapters = gpu::adapters(instance);
        adapters.retain(|adapter| adapter.is_surface_supported(&surface));
        if adapters.is_empty() {
            return Ok(None);
        }

        let (best, others) = match gpu::matching(adapters, self.adapter_name.as_deref()) {
            // The name was right, but its adapter has since gone.
            Err(_) if !self.failures.is_empty() => return Ok(None),
            found => found?,
        };
        let has_tries_left = |adapter: &wgpu::Adapter| {
            let name = gpu::describe(&adapter.get_info());
            self.failures.iter().filter(|failed| **failed == name).count() < TRIES
        };
        let adapter = [best].into_iter().chain(others).find(has_tries_left);
        Ok(adapter.map(|adapter| (surface, adapter)))
    }
}

pub struct Screen {
    surface: wgpu::Surface<'static>,
    window: Arc<Window>,
    pub gpu: Gpu,
    pub configuration: wgpu::SurfaceConfiguration,
    is_configured: bool,
    renderer: Renderer,
    opened: Instant,
}

impl Screen {
    fn new(
        screens: &Screens,
        instance: &wgpu::Instance,
        surface: wgpu::Surface<'static>,
        adapter: &wgpu::Adapter,
    ) -> Result<Self> {
        let mut gpu = Gpu::open(instance, adapter)?;
        gpu.draws_a_window = true;

        // The size is set before each frame.
        let mut configuration = surface.get_default_config(adapter, 1, 1).ok_or_else(no_adapter)?;
        configuration.present_mode = screens.present_mode;
        let formats = surface.get_capabilities(adapter).formats;
        if let Some(plain) = formats.into_iter().find(|format| PLAIN_FORMATS.contains(format)) {
            configuration.format = plain;
        }

        let mut screen = Self {
            surface,
            window: screens.window.clone(),
            renderer: Renderer::new(&gpu, configuration.format),
            gpu,
            configuration,
            is_configured: false,
            opened: Instant::now(),
        };
        // wgpu panics if it is asked for a texture of a surface that has never been configured.
        screen.configure(screen.size().map(|side| side.max(1)))?;
        Ok(screen)
    }

    /// The greatest width or height of a texture, in pixels.
    pub fn longest_side(&self) -> u32 {
        self.gpu.device.limits().max_texture_dimension_2d
    }

    fn size(&self) -> [u32; 2] {
        let size = self.window.inner_size();
        [size.width, size.height].map(|side| side.min(self.longest_side()))
    }

    /// The texture to draw in, unless there is none for now.
    ///
    /// # Errors
    /// If the device or the surface is lost.
    pub fn acquire(&mut self) -> Result<Option<wgpu::SurfaceTexture>> {
        use CurrentSurfaceTexture::{
            Lost, Occluded, Outdated, Suboptimal, Success, Timeout, Validation,
        };

        let size = self.size();
        if size.contains(&0) {
            return Ok(None);
        }
        self.configure(size)?;

        let current = self.surface.get_current_texture();
        self.is_configured = matches!(current, Success(_) | Timeout | Occluded);
        match current {
            Success(texture) | Suboptimal(texture) => return Ok(Some(texture)),
            Occluded => return Ok(None),
            Lost => return Err(Error::device("the window's surface was lost")),
            Timeout | Outdated | Validation => self.window.request_redraw(),
        }
        Ok(None)
    }

    fn configure(&mut self, [width, height]: [u32; 2]) -> Result<()> {
        let fits = width == self.configuration.width && height == self.configuration.height;
        if !(self.is_configured && fits) {
            self.configuration.width = width;
            self.configuration.height = height;
            self.gpu.exclusively(|| self.surface.configure(&self.gpu.device, &self.configuration));
            self.is_configured = true;
        }
        self.gpu.check()
    }

    /// Draws a frame, and shows it.
    ///
    /// # Errors
    /// If the device has failed.
    pub fn present(
        &mut self,
        shapes: &Shapes,
        textures: &mut Textures,
        target: wgpu::SurfaceTexture,
    ) -> Result<()> {
        let texture = target.texture.clone();
        self.renderer.draw(shapes, textures, &texture);
        self.window.pre_present_notify();
        self.gpu.queue.present(target);

        // A lost device leaves the texture with the surface, which would then panic when dropped.
        // One that has been shown is gone already.
        texture.destroy();
        self.gpu.check()
    }
}
