//! An input's bytes, in a file or in memory.

use std::fs::File;
use std::io::{self, Read};
use std::sync::Arc;

/// Bytes that threads may read side by side. Clones share them.
#[derive(Clone)]
pub struct Store {
    pub(super) place: Place,
    /// Bytes.
    pub length: u64,
    /// Whether the input ends here. If not, these are only its first bytes.
    pub is_whole: bool,
    /// Whether opening the input anew gives the same bytes at little cost.
    pub is_repeatable: bool,
}

#[derive(Clone)]
pub(super) enum Place {
    Memory(Arc<Vec<u8>>),
    /// From this byte of a file.
    File(Arc<File>, u64),
}

impl Store {
    /// Fills `buffer` from `position`.
    pub fn fill(&self, position: u64, buffer: &mut [u8]) -> io::Result<()> {
        let end = position.saturating_add(buffer.len() as u64);
        if end > self.length {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }

        match &self.place {
            Place::Memory(bytes) => buffer.copy_from_slice(&bytes[position as usize..end as usize]),
            Place::File(file, start) => read_at(file, start + position, buffer)?,
        }
        Ok(())
    }

    /// The first bytes, up to `most` of them.
    pub fn first(&self, most: u64) -> io::Result<Vec<u8>> {
        let mut bytes = vec![0; most.min(self.length) as usize];
        self.fill(0, &mut bytes)?;
        Ok(bytes)
    }

    /// Reads the bytes in order.
    pub(super) fn into_reader(self) -> impl Read {
        InOrder { store: self, position: 0 }
    }
}

struct InOrder {
    store: Store,
    position: u64,
}

impl Read for InOrder {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = (self.store.length - self.position).min(buffer.len() as u64);
        self.store.fill(self.position, &mut buffer[..count as usize])?;
        self.position += count;
        Ok(count as usize)
    }
}

#[cfg(unix)]
fn read_at(file: &File, position: u64, buffer: &mut [u8]) -> io::Result<()> {
    std::os::unix::fs::FileExt::read_exact_at(file, buffer, position)
}

#[cfg(unix)]
pub(super) fn write_at(file: &File, position: u64, bytes: &[u8]) -> io::Result<()> {
    std::os::unix::fs::FileExt::write_all_at(file, bytes, position)
}

#[cfg(not(unix))]
fn read_at(file: &File, position: u64, buffer: &mut [u8]) -> io::Result<()> {
    at_position(file, position, |mut file| file.read_exact(buffer))
}

#[cfg(not(unix))]
pub(super) fn write_at(file: &File, position: u64, bytes: &[u8]) -> io::Result<()> {
    at_position(file, position, |mut file| io::Write::write_all(&mut file, bytes))
}

/// A handle has one cursor, so threads take turns.
#[cfg(not(unix))]
fn at_position(
    mut file: &File,
    position: u64,
    transfer: impl FnOnce(&File) -> io::Result<()>,
) -> io::Result<()> {
    static TURN: std::sync::Mutex<()> = std::sync::Mutex::new(());

    let _turn = TURN.lock();
    io::Seek::seek(&mut file, io::SeekFrom::Start(position))?;
    transfer(file)
}
