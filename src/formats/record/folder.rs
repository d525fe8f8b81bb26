//! Which files of a folder are records, and in what order.

use crate::base::error::{Error, Result, refuse};
use std::path::{Path, PathBuf};

/// The extensions of files that describe records or show them, and hold no traces.
const ASIDES: [&str; 6] = ["json", "md", "png", "svg", "toml", "xml"];

/// The files of a folder, in natural order, less hidden ones and those that only describe others.
/// A file stands for itself.
pub fn files_in(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let mut files = entries(path).map_err(|cause| Error::reading(path, cause))?;
    files.retain(|file| file.is_file() && !is_hidden(file) && !is_aside(file));
    files.sort_by_cached_key(|file| natural_key(file));
    if files.is_empty() {
        refuse!("the folder {} holds no records", path.display());
    }
    Ok(files)
}

fn entries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    folder.read_dir()?.map(|entry| Ok(entry?.path())).collect()
}

fn is_hidden(file: &Path) -> bool {
    file.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

fn is_aside(file: &Path) -> bool {
    let extension = file.extension().unwrap_or_default();
    ASIDES.iter().any(|aside| extension.eq_ignore_ascii_case(aside))
}

/// Runs of digits sort by their length first, so that `part10` follows `part9`.
fn natural_key(file: &Path) -> Vec<(usize, Vec<u8>)> {
    let name = file.as_os_str().as_encoded_bytes();
    let parts = name.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let key = |part: &[u8]| {
        let digits = if part[0].is_ascii_digit() { part.len() } else { 0 };
        (digits, part.to_vec())
    };
    parts.map(key).collect()
}
