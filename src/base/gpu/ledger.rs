//! The buffers that all submissions share, and what the last one owes.

use super::stamp::{COUNTER_BYTES, Stamp};
use std::sync::{Arc, OnceLock};
use wgpu::BufferUsages as Usage;

/// The dispatches of one submission. Each takes two of the 4,096 command buffers that Metal allows.
pub const MOST_DISPATCHES: usize = 64;
/// The room for one uniform, in bytes: the default alignment of a binding.
pub const SLOT: usize = 256;
/// The serial number has the first slot. A dispatch has one for its origin and one for its uniform.
const UNIFORM_BYTES: usize = (1 + 2 * MOST_DISPATCHES) * SLOT;
/// A mark may precede each dispatch, and one ends the submission.
pub const RECEIPT_BYTES: usize = Stamp::place_of_mark(MOST_DISPATCHES + 1);

/// Set, to whether all went well, once the device has reached some point in its queue.
pub type Signal = Arc<OnceLock<bool>>;

/// Starts to map the first `bytes` of a buffer for the host to read.
pub fn map(buffer: &wgpu::Buffer, bytes: usize) -> Signal {
    let signal = Signal::default();
    let sender = signal.clone();
    buffer.map_async(wgpu::MapMode::Read, ..bytes as u64, move |outcome| {
        sender.get_or_init(|| outcome.is_ok());
    });
    signal
}

/// One set serves every submission, since the queue runs them in order.
#[derive(Debug)]
pub struct Fixtures {
    pub uniforms: wgpu::Buffer,
    pub counters: wgpu::Buffer,
    /// Where the host reads a submission's [`Stamp`].
    pub receipt: wgpu::Buffer,
    /// Group 1 of `shaders/stamp.wgsl`.
    pub layout: wgpu::BindGroupLayout,
    pub bindings: wgpu::BindGroup,
}

impl Fixtures {
    pub fn new(device: &wgpu::Device) -> Self {
        let label = Some("stamps");
        let buffer = |bytes: usize, usage: Usage| {
            let size = bytes as u64;
            let mapped_at_creation = false;
            device.create_buffer(&wgpu::BufferDescriptor { label, size, usage, mapped_at_creation })
        };
        let uniforms = buffer(UNIFORM_BYTES, Usage::UNIFORM | Usage::COPY_SRC | Usage::COPY_DST);
        let counters = buffer(COUNTER_BYTES, Usage::STORAGE | Usage::COPY_SRC);
        let receipt = buffer(RECEIPT_BYTES, Usage::MAP_READ | Usage::COPY_DST);

        let entry = |binding, ty, has_dynamic_offset| wgpu::BindGroupLayoutEntry {
            binding,
            visibility: wgpu::ShaderStages::COMPUTE,
            ty: wgpu::BindingType::Buffer { ty, has_dynamic_offset, min_binding_size: None },
            count: None,
        };
        let entries = &[
            entry(0, wgpu::BufferBindingType::Uniform, true),
            entry(1, wgpu::BufferBindingType::Storage { read_only: false }, false),
        ];
        let layout =
            device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label, entries });

        let entries = &[
            wgpu::BindGroupEntry { binding: 0, resource: slot(&uniforms, 0) },
            wgpu::BindGroupEntry { binding: 1, resource: counters.as_entire_binding() },
        ];
        let descriptor = wgpu::BindGroupDescriptor { label, layout: &layout, entries };
        let bindings = device.create_bind_group(&descriptor);
        Self { uniforms, counters, receipt, layout, bindings }
    }
}

/// The slot of `buffer` that starts at `offset` bytes.
pub fn slot(buffer: &wgpu::Buffer, offset: usize) -> wgpu::BindingResource<'_> {
    let size = wgpu::BufferSize::new(SLOT as u64);
    wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer, offset: offset as u64, size })
}

/// One submission runs at a time, and its stamp is checked before the next starts.
#[derive(Debug, Default)]
pub struct Ledger {
    /// That of the last submission.
    pub expected: Stamp,
    /// The mapping of its receipt, until that has been checked.
    pub unchecked: Option<Signal>,
}
