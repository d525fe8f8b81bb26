//! A file that is read by position, and never beyond its end.

use crate::base::error::{Error, Result, refuse};
use crate::formats::intake::{self, Store};
use std::fmt::Display;
use std::path::{Path, PathBuf};

/// A file to read. Nothing is allocated for it until it is known to be that long.
pub struct Input {
    pub path: PathBuf,
    /// Bytes.
    pub length: u64,
    store: Store,
}

/// A file whose headers have been read, and whose samples will be.
#[derive(Clone)]
pub struct InputFile {
    pub path: PathBuf,
    /// Its bytes, if it cannot simply be opened again.
    pub copy: Option<Store>,
}

impl InputFile {
    pub fn open(&self) -> Result<Input> {
        match &self.copy {
            Some(copy) => Ok(Input::new(&self.path, copy.clone())),
            None => Input::open_up_to(&self.path, u64::MAX),
        }
    }
}

impl Input {
    /// Opens a file, a pipe or gzip. Of a stream with more than `most` bytes, the rest may be left
    /// unread; see [`Self::is_whole`].
    pub fn open_up_to(path: &Path, most: u64) -> Result<Self> {
        Ok(Self::new(path, intake::open(path, most)?))
    }

    fn new(path: &Path, store: Store) -> Self {
        Self { path: path.into(), length: store.length, store }
    }

    /// Whether the input ends at `length`.
    pub fn is_whole(&self) -> bool {
        self.store.is_whole
    }

    /// The bytes, if the input cannot simply be opened again.
    pub fn into_copy(self) -> Option<Store> {
        Some(self.store).filter(|store| !store.is_repeatable)
    }

    /// Refuses a file that ends before `what`, which is this many bytes from `position`.
    pub fn require(&self, position: u64, bytes: usize, what: impl Display) -> Result<()> {
        if position.saturating_add(bytes as u64) > self.length {
            refuse!(
                "the file is cut short or damaged: {what} needs {bytes} bytes \
                 from byte {position}, but the file ends at byte {}",
                self.length
            );
        }
        Ok(())
    }

    /// Exactly `bytes` from `position`. `what` names them if they are missing.
    pub fn read(&self, position: u64, bytes: usize, what: impl Display) -> Result<Vec<u8>> {
        self.require(position, bytes, what)?;
        let mut buffer = vec![0; bytes];
        self.fill(position, &mut buffer)?;
        Ok(buffer)
    }

    /// Up to `bytes` from `position`.
    pub fn peek(&self, position: u64, bytes: usize) -> Result<Vec<u8>> {
        let position = position.min(self.length);
        let left = (self.length - position) as usize;
        self.read(position, bytes.min(left), "")
    }

    /// Fills `buffer` from `position`. Threads may do this side by side.
    pub fn fill(&self, position: u64, buffer: &mut [u8]) -> Result<()> {
        self.store.fill(position, buffer).map_err(|cause| {
            Error::input(format!("cannot read at byte {position}: {cause}")).caused_by(cause)
        })
    }
}
