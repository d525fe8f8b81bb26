//! The first thing that went wrong with a device. After it, no result is trusted.

use super::adapter::describe;
use crate::base::error::{Error, Result};
use std::sync::{Arc, OnceLock};

/// Clones share the fault.
#[derive(Clone, Debug)]
pub struct Fault {
    adapter: Arc<str>,
    cause: Arc<OnceLock<String>>,
}

impl Fault {
    /// Keeps the device's first error or loss. Left to itself, wgpu would panic on an error.
    pub fn watching(device: &wgpu::Device, info: &wgpu::AdapterInfo) -> Self {
        let fault = Self { adapter: describe(info).into(), cause: Arc::default() };

        let on_error = fault.clone();
        device.on_uncaptured_error(Arc::new(move |error| match error {
            wgpu::Error::OutOfMemory { .. } => drop(on_error.raise("it ran out of memory")),
            error => drop(on_error.raise(error)),
        }));
        let on_loss = fault.clone();
        device.set_device_lost_callback(move |_, message| {
            let is_news = !message.is_empty() && !message.contains("lost");
            let detail = if is_news { format!(" ({message})") } else { String::new() };
            on_loss.raise(format!("the device was lost{detail}"));
        });
        fault
    }

    /// An error on one line. The first fault explains more than any `cause` that follows from it.
    pub fn raise(&self, cause: impl ToString) -> Error {
        let cause = self.cause.get_or_init(|| cause.to_string());
        let words: Vec<&str> = cause.split_whitespace().collect();
        Error::device(format!("{} failed: {}", self.adapter, words.join(" ")))
    }

    /// # Errors
    /// If there has been a fault.
    pub fn check(&self) -> Result<()> {
        self.cause.get().map_or(Ok(()), |cause| Err(self.raise(cause)))
    }
}
