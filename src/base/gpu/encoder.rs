//! Records any amount of work, and submits it in short parts as it goes.

use super::device::Gpu;
use super::ledger::{MOST_DISPATCHES, SLOT};
use super::queue::Batch;
use super::work::{SUBMISSION_OPERATIONS, Slice};
use std::ops::{Deref, DerefMut};
use std::sync::{MutexGuard, PoisonError};

/// Commands for the device. It derefs to wgpu's encoder, for copies and clearing.
pub struct Encoder {
    pub(super) gpu: Gpu,
    batch: Batch,
    /// What the batch holds.
    dispatches: usize,
    operations: f64,
    /// Whether it may end with copies or clearings that no mark follows.
    needs_mark: bool,
    /// The buffers that [`Self::upload`] has lent.
    lent: Vec<wgpu::Buffer>,
}

impl Gpu {
    pub fn encoder(&self) -> Encoder {
        Encoder {
            gpu: self.clone(),
            batch: Batch::new(&self.device),
            dispatches: 0,
            operations: 0.0,
            needs_mark: false,
            lent: Vec::new(),
        }
    }

    fn spare_lists(&self) -> MutexGuard<'_, Vec<wgpu::Buffer>> {
        self.shared.spare_lists.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Encoder {
    /// A list for this encoder's dispatches alone. Later encoders reuse its buffer, which may be
    /// longer than the list.
    pub fn upload<T: bytemuck::Pod>(&mut self, items: &[T]) -> wgpu::Buffer {
        let contents: &[u8] = bytemuck::cast_slice(items);
        let size = contents.len().max(SLOT).next_power_of_two();

        let mut spares = self.gpu.spare_lists();
        let buffer = match spares.iter().position(|spare| spare.size() == size as u64) {
            Some(index) => spares.swap_remove(index),
            None => self.gpu.workspace("list", size),
        };
        drop(spares);

        self.gpu.queue.write_buffer(&buffer, 0, contents);
        self.lent.push(buffer.clone());
        buffer
    }

    /// Submits what is left, without waiting for it. Any failure shows in the next wait.
    pub fn submit(self) {
        self.submit_for_serial();
    }

    pub(super) fn submit_for_serial(self) -> u32 {
        let serial = self.gpu.submit(self.batch);
        // The queue holds back a later write to these until the work that reads them has run.
        self.gpu.spare_lists().extend(self.lent);
        serial
    }

    /// Enters a dispatch in the batch, which is first submitted if it has no room for it.
    pub(super) fn admit(&mut self, slice: &Slice) {
        let is_too_long = self.operations + slice.operations > SUBMISSION_OPERATIONS;
        if self.dispatches == MOST_DISPATCHES || (self.dispatches > 0 && is_too_long) {
            self.gpu.submit(std::mem::replace(&mut self.batch, Batch::new(&self.gpu.device)));
            self.dispatches = 0;
            self.operations = 0.0;
        } else if self.needs_mark {
            self.batch.mark(&self.gpu.shared.fixtures);
        }
        self.needs_mark = false;
        self.dispatches += 1;
        self.operations += slice.operations;

        let [columns, rows] = slice.size;
        self.batch.workgroups = self.batch.workgroups.wrapping_add(columns * rows);
    }

    /// The pass for the dispatch that was last admitted.
    pub(super) fn pass(&mut self, label: &str) -> wgpu::ComputePass<'_> {
        let descriptor = wgpu::ComputePassDescriptor { label: Some(label), timestamp_writes: None };
        self.batch.commands.begin_compute_pass(&descriptor)
    }

    /// Puts a value in the batch's next slot, and gives that slot's offset in bytes.
    pub(super) fn uniform<T: bytemuck::Pod>(&mut self, value: &T) -> usize {
        const { assert!(size_of::<T>() <= SLOT) };
        let uniforms = &mut self.batch.uniforms;
        let offset = uniforms.len();
        uniforms.extend(bytemuck::bytes_of(value));
        uniforms.resize(offset + SLOT, 0);
        offset
    }
}

impl Deref for Encoder {
    type Target = wgpu::CommandEncoder;

    fn deref(&self) -> &Self::Target {
        &self.batch.commands
    }
}

impl DerefMut for Encoder {
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.needs_mark = true;
        &mut self.batch.commands
    }
}
