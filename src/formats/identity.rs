//! Tells whether two names lead to one file.

use crate::base::name::is_dash;
use std::fs::{File, Metadata};
use std::io;
use std::path::Path;

/// What all the names of an existing file or pipe have in common.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Identity {
    #[cfg(unix)]
    device_and_inode: (u64, u64),
    #[cfg(not(unix))]
    full_name: std::path::PathBuf,
}

impl Identity {
    #[cfg(unix)]
    pub fn new(_: &Path, metadata: &Metadata) -> Self {
        use std::os::unix::fs::MetadataExt;

        Self { device_and_inode: (metadata.dev(), metadata.ino()) }
    }

    #[cfg(not(unix))]
    pub fn new(path: &Path, _: &Metadata) -> Self {
        Self { full_name: path.canonicalize().unwrap_or_else(|_| path.into()) }
    }
}

/// What the system knows of an input. A FIFO is not opened, since that waits for its writer.
pub fn input_metadata(path: &Path) -> io::Result<Metadata> {
    if is_dash(path) { duplicate(io::stdin())?.metadata() } else { path.metadata() }
}

/// A standard stream as a file, which has no buffer of its own.
#[cfg(unix)]
pub fn duplicate(stream: impl std::os::fd::AsFd) -> io::Result<File> {
    Ok(stream.as_fd().try_clone_to_owned()?.into())
}

#[cfg(windows)]
pub fn duplicate(stream: impl std::os::windows::io::AsHandle) -> io::Result<File> {
    Ok(stream.as_handle().try_clone_to_owned()?.into())
}
