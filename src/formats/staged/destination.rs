//! What an output's name asks for: where the bytes go, and in which format.

use crate::base::name::{self, is_dash};
use crate::formats::identity::duplicate;
use crate::formats::sidecar;
use std::fmt;
use std::fs::{File, Metadata};
use std::io;
use std::path::{Path, PathBuf};

/// The extensions of all that is written.
pub const FORMATS: [&str; 12] =
    ["su", "sgy", "segy", "mseed", "sac", "npy", "csv", "png", "svg", "dsp", "mod", "model"];
/// Those of them that a terminal can show.
const TEXT_FORMATS: [&str; 5] = ["csv", "svg", "dsp", "mod", "model"];
/// The longest chain of links that Linux follows.
const MOST_LINKS: usize = 40;

/// An output, as in `a.su`, `a.su.gz`, `su:-` or `su.gz:fifo`.
#[derive(Clone, Debug)]
pub struct Destination {
    /// Without the prefix. It is `-` for standard output.
    pub path: PathBuf,
    /// The prefix, or else the extension, in lower case and without `.gz`.
    pub format: String,
    pub is_gzip: bool,
    /// Whether a prefix gave the format.
    pub has_prefix: bool,
}

impl Destination {
    /// A name that ends in a format's extension has no prefix, whatever colons it holds.
    pub fn of(output: &Path) -> Self {
        let plain = Self {
            path: output.into(),
            format: name::extension(output),
            is_gzip: name::is_gzip(output),
            has_prefix: false,
        };
        if plain.has_format() { plain } else { Self::prefixed(output).unwrap_or(plain) }
    }

    fn prefixed(output: &Path) -> Option<Self> {
        let (prefix, path) = output.to_str()?.split_once(':')?;
        let format = prefix.strip_suffix(".gz").unwrap_or(prefix);
        let is_gzip = format != prefix || name::is_gzip(Path::new(path));

        let found = Self { path: path.into(), format: format.into(), is_gzip, has_prefix: true };
        Some(found).filter(|found| found.has_format() && !path.is_empty())
    }

    /// The output of the same format that goes to `path`.
    pub fn renamed(&self, path: PathBuf) -> PathBuf {
        if !self.has_prefix {
            return path;
        }
        let packing = if self.is_gzip { ".gz" } else { "" };
        format!("{}{packing}:{}", self.format, path.display()).into()
    }

    /// Whether it names one of [`FORMATS`].
    pub fn has_format(&self) -> bool {
        FORMATS.contains(&self.format.as_str())
    }

    pub fn is_binary(&self) -> bool {
        self.is_gzip || !TEXT_FORMATS.contains(&self.format.as_str())
    }

    pub fn is_standard_output(&self) -> bool {
        is_dash(&self.path) || self.descriptor().is_some_and(|link| link.ends_with("1"))
    }

    /// Whether the bytes go straight to their reader, with no file to put in place.
    pub fn is_stream(&self) -> bool {
        let is_special = |metadata: Metadata| is_fifo_or_device(&metadata);
        is_dash(&self.path)
            || self.descriptor().is_some()
            || self.path.metadata().is_ok_and(is_special)
    }

    /// The name of the open descriptor that the path leads to, as `/dev/stdout` does.
    fn descriptor(&self) -> Option<PathBuf> {
        let follow = |link: &PathBuf| Some(folder_of(link).join(link.read_link().ok()?));
        let is_descriptor = |path: &PathBuf| {
            let folder = folder_of(path);
            folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd")
        };
        std::iter::successors(Some(self.path.clone()), follow).take(MOST_LINKS).find(is_descriptor)
    }

    /// Opens a stream. For a FIFO this waits for a reader.
    pub fn open_stream(&self) -> io::Result<File> {
        if self.is_standard_output() {
            return duplicate(io::stdout());
        }
        File::options().append(true).open(&self.path)
    }

    /// What the system knows of the file that is there now.
    pub fn metadata(&self) -> io::Result<Metadata> {
        if is_dash(&self.path) { duplicate(io::stdout())?.metadata() } else { self.path.metadata() }
    }

    /// The `.json` that is written with it. A stream has nothing beside it.
    pub fn sidecar(&self) -> Option<PathBuf> {
        (self.format == "npy" && !self.is_stream()).then(|| sidecar::path_beside(&self.path))
    }

    /// A nameless file for what must wait to be written, on the output's own disk if it has one.
    pub fn scratch_file(&self) -> io::Result<File> {
        if self.is_stream() {
            return tempfile::tempfile();
        }
        tempfile::tempfile_in(folder_of(&self.path))
    }
}

impl fmt::Display for Destination {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&name::shown_output(&self.path))
    }
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A device such as a terminal or `/dev/null`. A whole disk is never written to.
#[cfg(unix)]
fn is_fifo_or_device(metadata: &Metadata) -> bool {
    use std::os::unix::fs::FileTypeExt;

    metadata.file_type().is_fifo() || metadata.file_type().is_char_device()
}

#[cfg(not(unix))]
fn is_fifo_or_device(metadata: &Metadata) -> bool {
    !metadata.is_file() && !metadata.is_dir()
}
