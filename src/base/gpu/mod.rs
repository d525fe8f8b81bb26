//! The device, and the little that every kernel needs of wgpu.

mod kernel;
pub mod math;

pub use kernel::{Access, Kernel};

use super::error::{Error, Result};
use crate::base::setting::Setting;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

const NO_DRIVER: &str = "install a Vulkan, Metal, DirectX 12 or OpenGL driver (on Debian, \
                         mesa-vulkan-drivers has a software one)";

/// The adapters that can run the shaders, best first.
pub fn adapters(instance: &wgpu::Instance) -> Vec<wgpu::Adapter> {
    let mut found = pollster::block_on(instance.enumerate_adapters(wgpu::Backends::all()));
    found.retain(|adapter| {
        let flags = adapter.get_downlevel_capabilities().flags;
        flags.contains(wgpu::DownlevelFlags::COMPUTE_SHADERS)
    });
    found.sort_by_key(|adapter| {
        let info = adapter.get_info();
        let rank = match info.device_type {
            wgpu::DeviceType::DiscreteGpu => 0,
            wgpu::DeviceType::IntegratedGpu => 1,
            wgpu::DeviceType::VirtualGpu | wgpu::DeviceType::Other => 2,
            wgpu::DeviceType::Cpu => 3,
        };
        (rank, info.backend == wgpu::Backend::Gl)
    });
    found
}

/// An instance with no window. `WGPU_BACKEND` narrows the graphics APIs that it tries.
pub fn instance() -> wgpu::Instance {
    instance_for(wgpu::InstanceDescriptor::new_without_display_handle())
}

pub fn instance_for(mut descriptor: wgpu::InstanceDescriptor) -> wgpu::Instance {
    descriptor.flags = wgpu::InstanceFlags::empty();
    wgpu::Instance::new(descriptor.with_env())
}

pub fn is_software(info: &wgpu::AdapterInfo) -> bool {
    info.device_type == wgpu::DeviceType::Cpu
}

/// The adapter's name and graphics API, which is what a user chooses it by.
pub fn describe(info: &wgpu::AdapterInfo) -> String {
    format!("{} on {:?}", info.name, info.backend)
}

/// The first of `adapters` whose description contains `name`, in any case.
pub fn choose(adapters: Vec<wgpu::Adapter>, name: Option<&str>) -> Result<wgpu::Adapter> {
    let names: Vec<String> = adapters.iter().map(|adapter| describe(&adapter.get_info())).collect();
    if names.is_empty() {
        return Err(Error::device(format!(
            "no GPU adapter was found; {NO_DRIVER}, or use {}",
            Setting::CpuBackend
        )));
    }
    let wanted = name.unwrap_or_default().to_lowercase();
    let mut named = adapters.into_iter().zip(&names);
    let found = named.find(|(_, name)| name.to_lowercase().contains(&wanted));
    found.map(|(adapter, _)| adapter).ok_or_else(|| {
        Error::input(format!("no adapter matches \"{wanted}\"; there are: {}", names.join("; ")))
    })
}

type Compiled = std::collections::HashMap<(&'static str, usize), Kernel>;

/// An open device. Clones share it.
#[derive(Clone, Debug)]
pub struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub info: Arc<wgpu::AdapterInfo>,
    /// The first error or loss that the device reported.
    fault: Arc<OnceLock<String>>,
    /// Compiled kernels, by entry point and variant.
    kernels: Arc<Mutex<Compiled>>,
    submitting: Arc<Mutex<()>>,
}

impl Gpu {
    /// Opens the best adapter, or the one that matches `name`.
    pub fn find(name: Option<&str>) -> Result<Self> {
        Self::open(&choose(adapters(&instance()), name)?)
    }

    /// Opens a device with exactly the default limits, so that what runs here runs anywhere.
    pub fn open(adapter: &wgpu::Adapter) -> Result<Self> {
        let info = adapter.get_info();
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("wavetrain"),
            required_limits: wgpu::Limits::default(),
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let (device, queue) =
            pollster::block_on(adapter.request_device(&descriptor)).map_err(|cause| {
                Error::device(format!("cannot open {}: {cause}", describe(&info))).caused_by(cause)
            })?;
        let fault = Arc::new(OnceLock::new());
        let (on_error, on_loss) = (fault.clone(), fault.clone());
        device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| {
            on_error.get_or_init(|| error.to_string());
        }));
        device.set_device_lost_callback(move |reason, message| {
            on_loss.get_or_init(|| format!("the device was lost ({reason:?}) {message}"));
        });
        Ok(Self {
            device,
            queue,
            info: Arc::new(info),
            fault,
            kernels: Arc::default(),
            submitting: Arc::default(),
        })
    }

    /// The kernel with this entry point, compiled on first use. `variant` tells its sources apart.
    pub fn kernel(
        &self,
        entry: &'static str,
        variant: usize,
        bindings: &[Access],
        source: impl FnOnce() -> String,
    ) -> Kernel {
        let mut kernels = self.kernels.lock().unwrap_or_else(PoisonError::into_inner);
        kernels
            .entry((entry, variant))
            .or_insert_with(|| Kernel::new(self, entry, &source(), bindings))
            .clone()
    }

    pub fn is_software(&self) -> bool {
        is_software(&self.info)
    }

    fn failure(&self, cause: impl ToString) -> Error {
        let cause = self.fault.get().cloned().unwrap_or_else(|| cause.to_string());
        let cause: Vec<&str> = cause.split_whitespace().collect();
        Error::device(format!("{} failed: {}", describe(&self.info), cause.join(" ")))
    }

    /// Fails if the device has reported anything wrong.
    pub fn check(&self) -> Result<()> {
        self.fault.get().map_or(Ok(()), |cause| Err(self.failure(cause)))
    }

    /// Blocks until a submission, or with `None` every one, has run.
    pub fn wait(&self, submission_index: Option<wgpu::SubmissionIndex>) -> Result<()> {
        self.check()?;
        let wait = wgpu::PollType::Wait { submission_index, timeout: None };
        self.device.poll(wait).map_err(|cause| self.failure(&cause).caused_by(cause))?;
        self.check()
    }

    pub fn buffer(&self, label: &str, bytes: usize, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        // A binding must hold one element, even of an empty list.
        let size = bytes.max(256).next_multiple_of(16) as u64;
        let descriptor =
            wgpu::BufferDescriptor { label: Some(label), size, usage, mapped_at_creation: false };
        self.device.create_buffer(&descriptor)
    }

    /// A buffer that kernels write, and that can be cleared and copied.
    pub fn workspace(&self, label: &str, bytes: usize) -> wgpu::Buffer {
        let copies = wgpu::BufferUsages::COPY_SRC | wgpu::BufferUsages::COPY_DST;
        self.buffer(label, bytes, wgpu::BufferUsages::STORAGE | copies)
    }

    /// A buffer that the host can read, once a result has been copied into it.
    pub fn staging(&self, bytes: usize) -> wgpu::Buffer {
        self.buffer("read-back", bytes, wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST)
    }

    fn filled(&self, label: &str, contents: &[u8], usage: wgpu::BufferUsages) -> wgpu::Buffer {
        // Not mapped at creation: writing to such a buffer panics once the device is lost.
        let buffer = self.buffer(label, contents.len(), usage | wgpu::BufferUsages::COPY_DST);
        self.queue.write_buffer(&buffer, 0, contents);
        buffer
    }

    /// A list that kernels read.
    pub fn upload<T: bytemuck::Pod>(&self, label: &str, items: &[T]) -> wgpu::Buffer {
        self.filled(label, bytemuck::cast_slice(items), wgpu::BufferUsages::STORAGE)
    }

    pub fn uniform<T: bytemuck::Pod>(&self, label: &str, value: &T) -> wgpu::Buffer {
        self.filled(label, bytemuck::bytes_of(value), wgpu::BufferUsages::UNIFORM)
    }

    pub fn encoder(&self, label: &str) -> wgpu::CommandEncoder {
        self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some(label) })
    }

    pub fn submit(&self, encoder: wgpu::CommandEncoder) -> wgpu::SubmissionIndex {
        self.submit_all([encoder.finish()])
    }

    pub fn submit_all(
        &self,
        commands: impl IntoIterator<Item = wgpu::CommandBuffer>,
    ) -> wgpu::SubmissionIndex {
        self.exclusively(|| self.queue.submit(commands))
    }

    /// Runs `action` while no other thread submits. Configuring a surface fails if one does.
    pub fn exclusively<T>(&self, action: impl FnOnce() -> T) -> T {
        let _turn = self.submitting.lock().unwrap_or_else(PoisonError::into_inner);
        action()
    }

    /// Submits `encoder` with a copy of the start of `source` into `staging` after it.
    pub fn start_reading(
        &self,
        mut encoder: wgpu::CommandEncoder,
        source: &wgpu::Buffer,
        staging: &wgpu::Buffer,
        bytes: usize,
    ) -> Reading {
        encoder.copy_buffer_to_buffer(source, 0, staging, 0, bytes as u64);
        let submission = self.submit(encoder);
        // A failure to map shows in `finish`, where the range is then not mapped.
        staging.map_async(wgpu::MapMode::Read, ..bytes as u64, |_| ());
        Reading { staging: staging.clone(), bytes: bytes as u64, submission }
    }
}

/// A read-back that is under way.
pub struct Reading {
    staging: wgpu::Buffer,
    bytes: u64,
    submission: wgpu::SubmissionIndex,
}

impl Reading {
    /// Waits for the values and lends them to `take`.
    pub fn finish<T>(self, gpu: &Gpu, take: impl FnOnce(&[f32]) -> Result<T>) -> Result<T> {
        gpu.wait(Some(self.submission))?;
        let view = self
            .staging
            .get_mapped_range(..self.bytes)
            .map_err(|cause| gpu.failure(&cause).caused_by(cause))?;
        let result = take(bytemuck::cast_slice(&view));
        drop(view);
        self.staging.unmap();
        result
    }
}

/// A shader, parsed and validated with no driver and no optional capability.
#[cfg(test)]
pub fn validated(source: &str) -> naga::Module {
    let module = naga::front::wgsl::parse_str(source)
        .unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)));
    let mut validator = naga::valid::Validator::new(
        naga::valid::ValidationFlags::all(),
        naga::valid::Capabilities::empty(),
    );
    validator.validate(&module).unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)));
    module
}
