//! Nameless temporary files, in which pipes and inflated gzip wait to be read.

use super::store::write_at;
use crate::base::error::{Error, Result};
use std::fs::File;
use std::io::{self, Read};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

/// A file takes another input while it is shorter than this many bytes. Sharing saves
/// descriptors, but the space is freed only with the last of its inputs.
const FULL: u64 = 1 << 28;
/// Bytes in each write: enough to hide the cost of a call, and few enough to stay in cache.
const BLOCK: usize = 1 << 18;
/// The blocks that may wait to be written, which evens out the pace of the two threads.
const WAITING_BLOCKS: usize = 8;

/// A file that has room, and that no input is being added to.
static SPARE: Mutex<Weak<File>> = Mutex::new(Weak::new());

fn spare() -> MutexGuard<'static, Weak<File>> {
    SPARE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The end of a temporary file, which one input has to itself until this is dropped.
pub struct Spool {
    pub file: Arc<File>,
    /// The input's first byte.
    pub start: u64,
    /// Its bytes so far.
    pub length: u64,
}

/// Why copying stopped before its end.
pub enum Fault {
    Reading(io::Error),
    Spooling(io::Error),
    Cancelled(Error),
}

impl Spool {
    pub fn starting_with(bytes: &[u8]) -> io::Result<Self> {
        let shared = std::mem::take(&mut *spare()).upgrade();
        let file = shared.map_or_else(|| tempfile::tempfile().map(Arc::new), Ok)?;
        let start = file.metadata()?.len();

        write_at(&file, start, bytes)?;
        Ok(Self { file, start, length: bytes.len() as u64 })
    }

    /// Adds from `input` until it ends or there are more than `most` bytes. One thread writes
    /// while this one reads. `report` is told the length so far.
    pub fn extend(
        &mut self,
        input: &mut dyn Read,
        most: u64,
        report: impl Fn(u64) -> Result<()>,
    ) -> std::result::Result<(), Fault> {
        let (sender, blocks) = sync_channel(WAITING_BLOCKS);
        let file = Arc::clone(&self.file);
        let end = self.start + self.length;

        std::thread::scope(|scope| {
            let write = move || write_blocks(&file, end, blocks);
            let writer = std::thread::Builder::new().spawn_scoped(scope, write);
            let writer = writer.map_err(Fault::Spooling)?;

            let read = self.send_blocks(input, most, sender, report);
            let written = writer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            written.map_err(Fault::Spooling).and(read)
        })
    }

    fn send_blocks(
        &mut self,
        input: &mut dyn Read,
        most: u64,
        sender: SyncSender<Vec<u8>>,
        report: impl Fn(u64) -> Result<()>,
    ) -> std::result::Result<(), Fault> {
        while self.length <= most {
            let mut block = Vec::with_capacity(BLOCK);
            let count = input.take(BLOCK as u64).read_to_end(&mut block).map_err(Fault::Reading)?;
            self.length += count as u64;

            // Sending fails only when the writer has, and it tells why.
            if count == 0 || sender.send(block).is_err() {
                break;
            }
            report(self.length).map_err(Fault::Cancelled)?;
        }
        Ok(())
    }
}

impl Drop for Spool {
    fn drop(&mut self) {
        if self.start + self.length < FULL {
            *spare() = Arc::downgrade(&self.file);
        }
    }
}

fn write_blocks(file: &File, mut position: u64, blocks: Receiver<Vec<u8>>) -> io::Result<()> {
    for block in blocks {
        write_at(file, position, &block)?;
        position += block.len() as u64;
    }
    Ok(())
}
