//! A file that is read by position, and never beyond its end.

use crate::base::error::{Error, Result, refuse};
use std::fmt::Display;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

/// A file to read. Nothing is allocated for it until it is known to be that long.
pub struct Input {
    pub path: PathBuf,
    /// Bytes.
    pub length: u64,
    file: File,
}

impl Input {
    pub fn open(path: &Path) -> Result<Self> {
        let failed = |cause| Error::reading(path, cause);
        let metadata = path.metadata().map_err(failed)?;
        if !metadata.is_file() {
            refuse!("cannot read {}: it is not a regular file", path.display());
        }

        let file = File::open(path).map_err(failed)?;
        Ok(Self { path: path.into(), length: metadata.len(), file })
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
        self.read_exact_at(position, buffer).map_err(|cause| {
            Error::input(format!("cannot read at byte {position}: {cause}")).caused_by(cause)
        })
    }

    #[cfg(unix)]
    fn read_exact_at(&self, position: u64, buffer: &mut [u8]) -> io::Result<()> {
        use std::os::unix::fs::FileExt;

        self.file.read_exact_at(buffer, position)
    }

    /// A handle has one cursor, so each call opens its own.
    #[cfg(not(unix))]
    fn read_exact_at(&self, position: u64, buffer: &mut [u8]) -> io::Result<()> {
        use std::io::{Read, Seek, SeekFrom};

        let mut file = File::open(&self.path)?;
        file.seek(SeekFrom::Start(position))?;
        file.read_exact(buffer)
    }
}
