//! A file that is read by position, and never beyond its end.

use crate::base::error::{Error, Result, refuse};
use std::fs::File;
use std::path::{Path, PathBuf};

/// A file to read. Nothing is allocated for it until it is known to be that long.
pub struct Input {
    pub path: PathBuf,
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
        Ok(Self {
            path: path.into(),
            length: metadata.len(),
            file: File::open(path).map_err(failed)?,
        })
    }

    /// Refuses a file that ends before `what`, which is this many bytes from `position`.
    pub fn require(&self, position: u64, bytes: usize, what: impl std::fmt::Display) -> Result<()> {
        if position.saturating_add(bytes as u64) > self.length {
            refuse!(
                "the file is cut short or damaged: {what} needs {bytes} bytes from byte {position}, but the file ends at byte {}",
                self.length
            );
        }
        Ok(())
    }

    pub fn read(
        &self,
        position: u64,
        bytes: usize,
        what: impl std::fmt::Display,
    ) -> Result<Vec<u8>> {
        self.require(position, bytes, what)?;
        let mut buffer = vec![0; bytes];
        self.fill(position, &mut buffer).map(|()| buffer)
    }

    /// Up to `bytes` from `position`.
    pub fn peek(&self, position: u64, bytes: usize) -> Result<Vec<u8>> {
        self.read(
            position.min(self.length),
            bytes.min(self.length.saturating_sub(position) as usize),
            "",
        )
    }

    /// Threads may do this side by side.
    pub fn fill(&self, position: u64, buffer: &mut [u8]) -> Result<()> {
        #[cfg(unix)]
        let outcome = std::os::unix::fs::FileExt::read_exact_at(&self.file, buffer, position);
        #[cfg(not(unix))]
        let outcome = File::open(&self.path).and_then(|mut file| {
            std::io::Seek::seek(&mut file, std::io::SeekFrom::Start(position))?;
            std::io::Read::read_exact(&mut file, buffer)
        });
        outcome.map_err(|cause| {
            Error::input(format!("cannot read at byte {position}: {cause}")).caused_by(cause)
        })
    }
}
