//! Output files that appear under their names only when they are whole.

use crate::base::error::{Error, Result, refuse};
use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use tempfile::TempPath;

/// Small writes, such as a trace's header, are gathered into calls of this many bytes.
const BUFFER: usize = 1 << 18;

/// The temporary files that exist now, for a signal handler to remove.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes every unfinished output and ends the process.
pub fn abandon_outputs_and_exit(status: i32) -> ! {
    // The list stays locked to the end, so that no other thread makes a new file.
    let list = unfinished();
    for path in list.iter() {
        // The process is ending: there is nothing more to do about a file that will not go.
        let _ = fs::remove_file(path);
    }
    std::process::exit(status)
}

/// The file that writing to `path` would replace: links are followed, as other programs do.
pub fn resolve(path: &Path) -> PathBuf {
    if let Ok(existing) = path.canonicalize() {
        return existing;
    }
    match (folder_of(path).canonicalize(), path.file_name()) {
        (Ok(folder), Some(name)) => folder.join(name),
        _ => path.into(),
    }
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A complete file that still has its temporary name. Dropping it removes it.
pub struct Finished {
    temporary: TempPath,
    /// The name that the user gave.
    name: PathBuf,
    /// The file that it leads to.
    target: PathBuf,
}

/// A hidden file beside its target, being written.
pub struct StagedFile {
    writer: BufWriter<File>,
    finished: Finished,
}

impl StagedFile {
    pub fn create(name: &Path) -> Result<Self> {
        let target = resolve(name);
        let existing = target.metadata().ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            refuse!("{} exists and is not a regular file; choose another name", name.display());
        }

        let mut builder = tempfile::Builder::new();
        builder.prefix(".wavetrain-").suffix(".part");
        #[cfg(unix)]
        builder.permissions(permissions(existing));

        // The list is locked before the file exists, so that a signal cannot miss it.
        let mut list = unfinished();
        let created = builder.tempfile_in(folder_of(&target));
        let (file, temporary) = created.map_err(|cause| folder_fault(name, cause))?.into_parts();
        list.push(temporary.to_path_buf());

        let finished = Finished { temporary, name: name.into(), target };
        Ok(Self { writer: BufWriter::with_capacity(BUFFER, file), finished })
    }

    pub fn name(&self) -> &Path {
        &self.finished.name
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.writer.write_all(bytes).map_err(|cause| Error::writing(&self.finished.name, cause))
    }

    /// Writes text as it is made.
    pub fn print(&mut self, text: impl Display) -> Result<()> {
        write!(self.writer, "{text}").map_err(|cause| Error::writing(&self.finished.name, cause))
    }

    pub fn finish(mut self) -> Result<Finished> {
        self.writer.flush().map_err(|cause| Error::writing(&self.finished.name, cause))?;
        Ok(self.finished)
    }
}

/// Those of the file that is replaced, or else those of any new file.
#[cfg(unix)]
fn permissions(replaced: Option<fs::Metadata>) -> fs::Permissions {
    use std::os::unix::fs::PermissionsExt;

    /// Reading and writing for all, from which the umask takes away.
    const NEW_FILE: u32 = 0o666;
    replaced.map_or(fs::Permissions::from_mode(NEW_FILE), |metadata| metadata.permissions())
}

fn folder_fault(name: &Path, cause: io::Error) -> Error {
    let folder = folder_of(name).display();
    let fault = match cause.kind() {
        io::ErrorKind::NotFound => {
            format!("the folder {folder} does not exist, or takes no files")
        }
        kind => format!("no file can be made in {folder} ({kind})"),
    };
    Error::output(format!("cannot write {}: {fault}", name.display())).caused_by(cause)
}

/// Gives the files their names, once every one of them is whole.
pub fn put_in_place(files: Vec<Finished>) -> Result<Vec<PathBuf>> {
    // Holding the list keeps a signal from parting a file from its companions.
    let mut list = unfinished();
    let mut names = Vec::new();
    for Finished { temporary, name, target } in files {
        temporary.persist(target).map_err(|cause| Error::writing(&name, cause.error))?;
        names.push(name);
    }
    list.retain(|path| path.exists());
    Ok(names)
}
