//! Output files that appear under their names only when they are whole.

use crate::base::error::{Error, Result, refuse};
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use tempfile::TempPath;

/// The temporary files that exist now, for a signal handler to remove.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes every unfinished output and ends the process.
pub fn abandon_outputs_and_exit(status: i32) -> ! {
    let list = unfinished();
    // The process is ending: there is nothing more to do about a file that will not go.
    list.iter().for_each(|path| drop(std::fs::remove_file(path)));
    std::process::exit(status)
}

/// The file that writing to `path` would replace: links are followed, as other programs do.
pub fn resolve(path: &Path) -> PathBuf {
    let in_real_folder = || Some(folder_of(path).canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_real_folder).unwrap_or_else(|| path.into())
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A complete file that still has its temporary name. Dropping it removes it.
pub struct Finished {
    temporary: TempPath,
    /// The name that the user gave, and the file that it leads to.
    name: PathBuf,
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
        builder.permissions(
            existing
                .map_or(std::os::unix::fs::PermissionsExt::from_mode(0o666), |m| m.permissions()),
        );
        let mut list = unfinished();
        let created = builder.tempfile_in(folder_of(&target));
        let (file, temporary) = created.map_err(|cause| folder_fault(name, cause))?.into_parts();
        list.push(temporary.to_path_buf());
        let finished = Finished { temporary, name: name.into(), target };
        Ok(Self { writer: BufWriter::with_capacity(1 << 18, file), finished })
    }

    /// A whole file from bytes in memory.
    pub fn with_contents(name: &Path, contents: &[u8]) -> Result<Finished> {
        let mut file = Self::create(name)?;
        file.write(contents)?;
        file.finish()
    }

    pub fn name(&self) -> &Path {
        &self.finished.name
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.writer.write_all(bytes).map_err(|cause| Error::writing(&self.finished.name, cause))
    }

    pub fn finish(mut self) -> Result<Finished> {
        self.writer.flush().map_err(|cause| Error::writing(&self.finished.name, cause))?;
        Ok(self.finished)
    }
}

fn folder_fault(name: &Path, cause: std::io::Error) -> Error {
    let folder = folder_of(name).display();
    let fault = match cause.kind() {
        std::io::ErrorKind::NotFound => {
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
