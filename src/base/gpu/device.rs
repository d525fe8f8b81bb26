//! An open device: its faults, its buffers and its queue.

use super::adapter::{adapters, choose, describe, instance, is_software};
use crate::base::error::{Error, Result};
use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// The bytes of the smallest buffer: a binding must hold one element, even of an empty list.
const LEAST_BUFFER: usize = 256;
/// Sizes are whole numbers of WGSL's widest vector, in bytes.
const BUFFER_ALIGNMENT: usize = 16;

/// A compute pipeline, with the layout of its one bind group.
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
    /// The first error or loss that the device reported.
    fault: Arc<OnceLock<String>>,
    /// Compiled kernels, by entry point and variant.
    kernels: Arc<Mutex<HashMap<(&'static str, usize), Compiled>>>,
    /// Held by the thread that is submitting; see [`Self::exclusively`].
    submitting: Arc<Mutex<()>>,
}

impl Gpu {
    /// Opens the best adapter, or the one that matches `name`.
    ///
    /// # Errors
    /// If none matches, or it cannot be opened.
    pub fn find(name: Option<&str>) -> Result<Self> {
        Self::open(&choose(adapters(&instance()), name)?)
    }

    /// Opens a device with exactly the default limits, so that what runs here runs anywhere.
    ///
    /// # Errors
    /// If the adapter refuses.
    pub fn open(adapter: &wgpu::Adapter) -> Result<Self> {
        let info = adapter.get_info();
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("wavetrain"),
            required_limits: wgpu::Limits::default(),
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let opened = pollster::block_on(adapter.request_device(&descriptor));
        let (device, queue) = opened.map_err(|cause| {
            Error::device(format!("cannot open {}: {cause}", describe(&info))).caused_by(cause)
        })?;

        let fault = watch_for_faults(&device);
        Ok(Self {
            device,
            queue,
            info: Arc::new(info),
            fault,
            kernels: Arc::default(),
            submitting: Arc::default(),
        })
    }

    /// The pipeline of this entry point and variant, from `compile` on first use.
    pub(super) fn compiled(
        &self,
        entry: &'static str,
        variant: usize,
        compile: impl FnOnce() -> Compiled,
    ) -> Compiled {
        let mut kernels = self.kernels.lock().unwrap_or_else(PoisonError::into_inner);
        kernels.entry((entry, variant)).or_insert_with(compile).clone()
    }

    pub fn is_software(&self) -> bool {
        is_software(&self.info)
    }

    /// An error on one line. The first fault explains more than any `cause` that follows from it.
    fn failure(&self, cause: impl ToString) -> Error {
        let cause = self.fault.get().cloned().unwrap_or_else(|| cause.to_string());
        let words: Vec<&str> = cause.split_whitespace().collect();
        Error::device(format!("{} failed: {}", describe(&self.info), words.join(" ")))
    }

    /// Looks for a fault, without waiting.
    ///
    /// # Errors
    /// If the device has reported anything wrong.
    pub fn check(&self) -> Result<()> {
        match self.fault.get() {
            Some(cause) => Err(self.failure(cause)),
            None => Ok(()),
        }
    }

    /// Blocks until a submission, or with `None` every one, has run.
    ///
    /// # Errors
    /// If the device has failed, or fails meanwhile.
    pub fn wait(&self, submission_index: Option<wgpu::SubmissionIndex>) -> Result<()> {
        self.check()?;
        let wait = wgpu::PollType::Wait { submission_index, timeout: None };
        self.device.poll(wait).map_err(|cause| self.failure(&cause).caused_by(cause))?;
        self.check()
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

    /// A list that kernels read.
    pub fn upload<T: bytemuck::Pod>(&self, label: &str, items: &[T]) -> wgpu::Buffer {
        self.filled(label, bytemuck::cast_slice(items), wgpu::BufferUsages::STORAGE)
    }

    /// The parameters of a dispatch.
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

/// Keeps the device's first error or loss. Left to itself, wgpu would panic on an error.
fn watch_for_faults(device: &wgpu::Device) -> Arc<OnceLock<String>> {
    let fault = Arc::new(OnceLock::new());

    let on_error = fault.clone();
    device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| {
        on_error.get_or_init(|| error.to_string());
    }));

    let on_loss = fault.clone();
    device.set_device_lost_callback(move |reason, message| {
        on_loss.get_or_init(|| format!("the device was lost ({reason:?}) {message}"));
    });
    fault
}

/// A read-back that is under way.
pub struct Reading {
    staging: wgpu::Buffer,
    bytes: u64,
    submission: wgpu::SubmissionIndex,
}

impl Reading {
    /// Waits for the values and lends them to `take`.
    ///
    /// # Errors
    /// If the device fails, or `take` does.
    pub fn finish<T>(self, gpu: &Gpu, take: impl FnOnce(&[f32]) -> Result<T>) -> Result<T> {
        gpu.wait(Some(self.submission))?;
        let mapped = self.staging.get_mapped_range(..self.bytes);
        let view = mapped.map_err(|cause| gpu.failure(&cause).caused_by(cause))?;

        let result = take(bytemuck::cast_slice(&view));
        drop(view);
        self.staging.unmap();
        result
    }
}
