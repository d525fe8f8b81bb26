//! Which files of a folder are records, and in what order.

use crate::base::error::{Error, Result, refuse};
use std::path::{Path, PathBuf};

/// The files of a folder, in natural order, less hidden ones and those that only describe others.
pub fn files_in(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let entries = path.read_dir().and_then(|entries| {
        entries.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()
    });
    let mut files = entries.map_err(|cause| Error::reading(path, cause))?;
    let is_hidden = |file: &Path| {
        file.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
    };
    let is_aside = |file: &Path| {
        file.extension().is_some_and(|end| {
            ["json", "md", "png", "svg", "toml", "xml"]
                .iter()
                .any(|aside| end.eq_ignore_ascii_case(aside))
        })
    };
    files.retain(|file| file.is_file() && !is_hidden(file) && !is_aside(file));
    files.sort_by_cached_key(|file| {
        let name = file.as_os_str().as_encoded_bytes();
        let parts = name.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
        parts
            .map(|part| (if part[0].is_ascii_digit() { part.len() } else { 0 }, part.to_vec()))
            .collect::<Vec<_>>()
    });
    if files.is_empty() {
        refuse!("the folder {} holds no records", path.display());
    }
    Ok(files)
}
