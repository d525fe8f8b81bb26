//! Submitting, and waiting without a panic.

use super::device::Gpu;
use super::ledger::{Ledger, Signal, map};
use super::stamp::{COUNTER_BYTES, Stamp};
use crate::base::error::Result;
use std::sync::{MutexGuard, PoisonError};
use std::time::Duration;

/// The sleep between two looks at a device that also draws a window: a small part of a frame.
const NAP: Duration = Duration::from_micros(250);
/// The fault of a device whose stamp is wrong.
pub const DROPPED: &str = "the driver dropped some of its work";

/// The commands of one submission.
pub struct Batch {
    pub commands: wgpu::CommandEncoder,
    /// The slots that its dispatches read.
    pub uniforms: Vec<u8>,
    /// It wraps, as the device's count does.
    pub workgroups: u32,
}

impl Gpu {
    /// Blocks until all that has been submitted has run.
    ///
    /// # Errors
    /// If the device has failed, or has dropped any work.
    pub fn wait(&self) -> Result<()> {
        self.settle(&mut self.ledger())
    }

    /// The same for the submission with this serial number. A later one may still be running.
    pub(super) fn wait_for_serial(&self, serial: u32) -> Result<()> {
        let mut ledger = self.ledger();
        if ledger.expected.serial == serial { self.settle(&mut ledger) } else { self.check() }
    }

    /// Submits a batch as soon as the one before it has run, and gives its serial number. A device
    /// that has failed is given nothing more, and the next wait says why.
    pub(super) fn submit(&self, batch: Batch) -> u32 {
        let Batch { mut commands, mut uniforms, workgroups } = batch;
        let fixtures = &self.shared.fixtures;
        let receipt = &fixtures.receipt;
        let counted = COUNTER_BYTES as u64;
        let (place, word) = (uniforms.len() as u64, size_of::<u32>() as u64);
        commands.copy_buffer_to_buffer(&fixtures.counters, 0, receipt, 0, counted);
        commands.copy_buffer_to_buffer(&fixtures.uniforms, place, receipt, counted, word);
        let commands = commands.finish();

        let mut ledger = self.ledger();
        if self.settle(&mut ledger).is_ok() {
            let stamp = &mut ledger.expected;
            stamp.workgroups = stamp.workgroups.wrapping_add(workgroups);
            stamp.serial = stamp.serial.wrapping_add(1);
            uniforms.extend(stamp.serial.to_ne_bytes());

            self.queue.write_buffer(&fixtures.uniforms, 0, &uniforms);
            self.exclusively(|| self.queue.submit([commands]));
            ledger.unchecked = Some(map(receipt, Stamp::RECEIPT_BYTES));
        }
        ledger.expected.serial
    }

    /// Runs `action` while no other thread submits. Configuring a surface fails if one does.
    pub fn exclusively<T>(&self, action: impl FnOnce() -> T) -> T {
        let _turn = self.shared.submitting.lock().unwrap_or_else(PoisonError::into_inner);
        action()
    }

    /// Blocks until the window's frames have been drawn too.
    ///
    /// # Errors
    /// If the device has failed.
    #[cfg(feature = "viewer")]
    pub fn wait_for_frames(&self) -> Result<()> {
        let signal = Signal::default();
        let sender = signal.clone();
        self.queue.on_submitted_work_done(move || _ = sender.set(true));
        self.wait_for(&signal)
    }

    fn ledger(&self) -> MutexGuard<'_, Ledger> {
        self.shared.ledger.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits for the last submission, and checks its stamp.
    fn settle(&self, ledger: &mut Ledger) -> Result<()> {
        let Some(signal) = ledger.unchecked.take() else { return self.check() };
        self.wait_for(&signal)?;

        let receipt = &self.shared.fixtures.receipt;
        let mapped = receipt.get_mapped_range(..).map_err(|cause| self.fault.raise(cause))?;
        let found = Stamp::from_receipt(bytemuck::cast_slice(&mapped));
        drop(mapped);
        receipt.unmap();

        if found == ledger.expected { self.check() } else { Err(self.fault.raise(DROPPED)) }
    }

    /// Blocks until `signal` is set, or the device fails.
    ///
    /// `Device::poll` panics if the device is lost. `Instance::poll_all` does the same work, and
    /// leaves the loss to the device's callback.
    pub(super) fn wait_for(&self, signal: &Signal) -> Result<()> {
        // A poll that blocks holds a lock that the presenting of a frame needs.
        let blocks = !self.draws_a_window;
        let mut is_first = true;
        while signal.get().is_none() {
            self.check()?;
            if !is_first {
                std::thread::sleep(NAP);
            }
            self.shared.instance.poll_all(blocks);
            is_first = false;
        }
        if signal.get() == Some(&false) {
            // A device that was destroyed says so only when it is next polled.
            self.shared.instance.poll_all(false);
            return Err(self.fault.raise("its results could not be read"));
        }
        self.check()
    }
}
