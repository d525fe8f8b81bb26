//! Buffers on the device that pass from one picture to the next.

use crate::base::gpu::Gpu;
use std::ops::Deref;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The buffers that are kept: those of a record's picture, and of a scene's coarse and full ones.
/// Older ones are of sizes that the window no longer has.
const MOST_KEPT: usize = 12;
/// The least size of one, which holds the levels of a picture of the usual height.
const LEAST_BYTES: usize = 4096;

/// Clones share the buffers.
#[derive(Clone)]
pub struct Spares {
    pub gpu: Gpu,
    /// From the oldest.
    idle: Arc<Mutex<Vec<wgpu::Buffer>>>,
}

/// A buffer that goes back among the spares when it is dropped. The queue holds back the next
/// borrower's writes until all that has been submitted has read it.
pub struct Loan {
    buffer: wgpu::Buffer,
    spares: Spares,
}

impl Spares {
    pub fn new(gpu: &Gpu) -> Self {
        Self { gpu: gpu.clone(), idle: Arc::default() }
    }

    /// Room for at least so many floats, which holds whatever it held before.
    pub fn lend(&self, floats: usize) -> Loan {
        // So few sizes that a window being resized seldom needs a new one.
        let bytes = (floats * size_of::<f32>()).next_power_of_two().max(LEAST_BYTES);
        let mut idle = self.idle();
        let buffer = match idle.iter().rposition(|buffer| buffer.size() == bytes as u64) {
            Some(index) => idle.remove(index),
            None => self.gpu.workspace("picture", bytes),
        };
        Loan { buffer, spares: self.clone() }
    }

    fn idle(&self) -> MutexGuard<'_, Vec<wgpu::Buffer>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Deref for Loan {
    type Target = wgpu::Buffer;

    fn deref(&self) -> &wgpu::Buffer {
        &self.buffer
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
        let mut idle = self.spares.idle();
        if idle.len() == MOST_KEPT {
            idle.remove(0);
        }
        idle.push(self.buffer.clone());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_buffer_is_lent_again_only_once_it_is_back() {
        let spares = Spares::new(&Gpu::find(None).unwrap());
        let first = spares.lend(5000);
        let buffer = first.clone();
        assert_ne!(*spares.lend(5000), buffer);

        drop(first);
        assert_ne!(*spares.lend(50_000), buffer);
        assert_eq!(*spares.lend(6000), buffer);
    }
}
