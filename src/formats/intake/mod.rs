//! Makes a file, a pipe or a gzip stream into bytes that can be read by position.

mod flow;
mod gzip;
mod kept;
mod spool;
mod store;

pub use kept::{keep_pipes, keeping_pipes, open};
pub use store::Store;

use super::identity::input_metadata;
use crate::base::name::is_dash;
use std::path::Path;

/// Whether there is something of this name to read: a file or a pipe, but not a folder.
pub fn exists(path: &Path) -> bool {
    is_dash(path) || path.metadata().is_ok_and(|metadata| !metadata.is_dir())
}

/// Whether this input gives its bytes only once.
pub fn is_pipe(path: &Path) -> bool {
    input_metadata(path).is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir())
}

/// The folder that names inside an input are relative to. For standard input or a shell's
/// `<(…)`, which lie in no folder of the user's, it is the working one.
pub fn folder_of(path: &Path) -> &Path {
    let is_descriptor = path.starts_with("/dev/fd") || path.starts_with("/proc");
    let is_nowhere = is_descriptor || path == Path::new("/dev/stdin");
    path.parent().filter(|_| !is_nowhere).unwrap_or(Path::new(""))
}
