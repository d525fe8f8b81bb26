//! Submitting, and waiting without a panic.

use super::device::Gpu;
use super::ledger::{Fixtures, Ledger, RECEIPT_BYTES, SLOT, Signal, map};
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
    marks: usize,
}

impl Batch {
    pub fn new(device: &wgpu::Device) -> Self {
        let commands = device.create_command_encoder(&Default::default());
        Self { commands, uniforms: vec![0; SLOT], workgroups: 0, marks: 0 }
    }

    /// Copies the serial number into the receipt. Copies count no workgroups, so this is what shows
    /// that the device got through those since the last dispatch.
    pub fn mark(&mut self, Fixtures { uniforms, receipt, .. }: &Fixtures) {
        let place = Stamp::place_of_mark(self.marks) as u64;
        self.commands.copy_buffer_to_buffer(uniforms, 0, receipt, place, size_of::<u32>() as u64);
        self.marks += 1;
    }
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
    pub(super) fn submit(&self, mut batch: Batch) -> u32 {
        let fixtures = &self.shared.fixtures;
        let Fixtures { counters, receipt, .. } = fixtures;
        batch.commands.copy_buffer_to_buffer(counters, 0, receipt, 0, COUNTER_BYTES as u64);
        batch.mark(fixtures);
        let Batch { commands, mut uniforms, workgroups, marks } = batch;
        let commands = commands.finish();

        let mut ledger = self.ledger();
        if self.settle(&mut ledger).is_ok() {
            let stamp = &mut ledger.expected;
            stamp.workgroups = stamp.workgroups.wrapping_add(workgroups);
            stamp.serial = stamp.serial.wrapping_add(1);
            stamp.marks = marks;
            uniforms[..size_of::<u32>()].copy_from_slice(&stamp.serial.to_ne_bytes());

            // This is the last of the uploads, so the others have arrived if it has.
            self.queue.write_buffer(&fixtures.uniforms, 0, &uniforms);
            self.exclusively(|| self.queue.submit([commands]));
            ledger.unchecked = Some(map(receipt, RECEIPT_BYTES));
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
        let is_stamped = ledger.expected.is_on(bytemuck::cast_slice(&mapped));
        drop(mapped);
        receipt.unmap();

        if is_stamped { self.check() } else { Err(self.fault.raise(DROPPED)) }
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
