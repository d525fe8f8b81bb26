//! Brings results back, once it is certain that the work behind them has run.

use super::device::Gpu;
use super::encoder::Encoder;
use super::ledger::{Signal, map};
use super::queue::DROPPED;
use crate::base::error::Result;

/// What the last word of a read-back holds until the copy has reached it: a NaN that no arithmetic
/// gives.
const UNWRITTEN: u32 = 0x7fa5_c3e1;

/// A read-back that is under way.
pub struct Reading {
    gpu: Gpu,
    staging: wgpu::Buffer,
    bytes: usize,
    serial: u32,
    mapped: Signal,
}

impl Encoder {
    /// Submits what is left, then a copy of the first `bytes` of `source` into `staging`. They must
    /// be at least one word.
    pub fn read(mut self, source: &wgpu::Buffer, staging: &wgpu::Buffer, bytes: usize) -> Reading {
        let gpu = self.gpu.clone();
        let last_word = (bytes - size_of::<u32>()) as u64;
        gpu.queue.write_buffer(staging, last_word, &UNWRITTEN.to_ne_bytes());
        self.copy_buffer_to_buffer(source, 0, staging, 0, bytes as u64);

        let serial = self.submit_for_serial();
        Reading { gpu, staging: staging.clone(), bytes, serial, mapped: map(staging, bytes) }
    }
}

impl Reading {
    /// Waits for the values and lends them to `take`.
    ///
    /// # Errors
    /// If the device has failed or has dropped any work so far, or if `take` fails.
    pub fn finish<T>(self, take: impl FnOnce(&[f32]) -> Result<T>) -> Result<T> {
        let gpu = &self.gpu;
        gpu.wait_for_serial(self.serial)?;
        gpu.wait_for(&self.mapped)?;

        let mapped = self.staging.get_mapped_range(..self.bytes as u64);
        let view = mapped.map_err(|cause| gpu.fault.raise(cause))?;
        if view.ends_with(&UNWRITTEN.to_ne_bytes()) {
            return Err(gpu.fault.raise(DROPPED));
        }
        take(bytemuck::cast_slice(&view))
    }
}

impl Drop for Reading {
    /// Frees the staging buffer for the next reading, even if this one was abandoned.
    fn drop(&mut self) {
        self.staging.unmap();
    }
}
