//! An open device, and its buffers.

use super::adapter::{adapters, describe, instance, is_software, limits, matching};
use super::fault::Fault;
use super::ledger::{Fixtures, Ledger};
use crate::base::error::{Error, Result};
use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

/// The bytes of the smallest buffer: a binding must hold one element, even of an empty list.
const LEAST_BUFFER: usize = 256;
/// Sizes are whole numbers of WGSL's widest vector, in bytes.
const BUFFER_ALIGNMENT: usize = 16;

/// A compute pipeline, with the layout of its own bind group.
#[derive(Clone, Debug)]
pub(super) struct Compiled {
    pub layout: wgpu::BindGroupLayout,
    pub pipeline: wgpu::ComputePipeline,
}

/// An open device. Clones share it.
#[derive(Clone, Debug)]
pub struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub info: Arc<wgpu::AdapterInfo>,
    /// Whether a wait must leave another thread free to present frames.
    pub draws_a_window: bool,
    pub(super) fault: Fault,
    pub(super) shared: Arc<Shared>,
}

/// What the clones of a [`Gpu`] have in common, besides wgpu's handles.
#[derive(Debug)]
pub(super) struct Shared {
    pub instance: wgpu::Instance,
    pub fixtures: Fixtures,
    pub ledger: Mutex<Ledger>,
    /// Held by the thread that is submitting.
    pub submitting: Mutex<()>,
    /// Buffers that encoders have finished with.
    pub spare_lists: Mutex<Vec<wgpu::Buffer>>,
    /// Compiled kernels, by entry point and variant.
    kernels: Mutex<HashMap<(&'static str, usize), Compiled>>,
}

impl Gpu {
    /// Opens the best adapter that will open, among those that match `name`.
    ///
    /// # Errors
    /// If none matches, or none of them opens.
    pub fn find(name: Option<&str>) -> Result<Self> {
        let instance = instance();
        Self::open_first(&instance, matching(adapters(&instance), name)?)
    }

    /// Opens the best of some adapters, or else the first of the others that will open.
    ///
    /// # Errors
    /// The best one's, if none opens.
    pub fn open_first(
        instance: &wgpu::Instance,
        (best, others): (wgpu::Adapter, Vec<wgpu::Adapter>),
    ) -> Result<Self> {
        let open = |adapter: &wgpu::Adapter| Self::open(instance, adapter);
        open(&best).or_else(|error| others.iter().find_map(|other| open(other).ok()).ok_or(error))
    }

    /// Opens one of the adapters of `instance`, which should have no other device at work: a wait
    /// is for all of them.
    ///
    /// # Errors
    /// If the adapter refuses, or is too small for the shaders.
    pub fn open(instance: &wgpu::Instance, adapter: &wgpu::Adapter) -> Result<Self> {
        let info = adapter.get_info();
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("wavetrain"),
            required_limits: limits(&adapter.limits()),
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let opened = pollster::block_on(adapter.request_device(&descriptor));
        let (device, queue) = opened.map_err(|cause| {
            Error::device(format!("cannot open {}: {cause}", describe(&info))).caused_by(cause)
        })?;

        let fault = Fault::watching(&device, &info);
        let shared = Arc::new(Shared {
            instance: instance.clone(),
            fixtures: Fixtures::new(&device),
            ledger: Mutex::default(),
            submitting: Mutex::default(),
            spare_lists: Mutex::default(),
            kernels: Mutex::default(),
        });
        Ok(Self { device, queue, info: Arc::new(info), draws_a_window: false, fault, shared })
    }

    /// The pipeline of this entry point and variant, from `compile` on first use.
    pub(super) fn compiled(
        &self,
        entry: &'static str,
        variant: usize,
        compile: impl FnOnce() -> Compiled,
    ) -> Compiled {
        let mut kernels = self.shared.kernels.lock().unwrap_or_else(PoisonError::into_inner);
        kernels.entry((entry, variant)).or_insert_with(compile).clone()
    }

    pub fn is_software(&self) -> bool {
        is_software(&self.info)
    }

    /// Looks for a fault, without waiting.
    ///
    /// # Errors
    /// If the device has reported anything wrong.
    pub fn check(&self) -> Result<()> {
        self.fault.check()
    }

    pub fn buffer(&self, label: &str, bytes: usize, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        let size = bytes.max(LEAST_BUFFER).next_multiple_of(BUFFER_ALIGNMENT) as u64;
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

    /// A list that kernels read, in a buffer of its own. A tile's lists go through its encoder.
    pub fn upload<T: bytemuck::Pod>(&self, label: &str, items: &[T]) -> wgpu::Buffer {
        self.filled(label, bytemuck::cast_slice(items), wgpu::BufferUsages::STORAGE)
    }

    /// The parameters of a drawing.
    #[cfg(feature = "viewer")]
    pub fn uniform<T: bytemuck::Pod>(&self, label: &str, value: &T) -> wgpu::Buffer {
        self.filled(label, bytemuck::bytes_of(value), wgpu::BufferUsages::UNIFORM)
    }
}
