//! Output files that appear under their names only when they are whole, and pipes, which cannot.

mod destination;
mod outlet;
mod replace;

pub use destination::{Destination, FORMATS, folder_of};
pub use replace::{replaceable, resolve};

use crate::base::error::{Error, Result, refuse};
use outlet::Outlet;
use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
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
    // The list stays locked to the end, so that no other thread makes a new file.
    let list = unfinished();
    for path in list.iter() {
        // The process is ending: there is nothing more to do about a file that will not go.
        let _ = fs::remove_file(path);
    }
    std::process::exit(status)
}

/// A complete output. A file still has its temporary name, and dropping it removes it.
pub struct Finished {
    /// The name that the user gave.
    pub name: PathBuf,
    /// None for a stream.
    hidden: Option<Hidden>,
}

impl Finished {
    /// Whether putting it in place leaves a file's bytes as they are.
    pub fn changes_nothing(&self) -> bool {
        let Some(Hidden { temporary, target, .. }) = &self.hidden else { return true };
        matches!((fs::read(temporary), fs::read(target)), (Ok(new), Ok(old)) if new == old)
    }
}

/// A temporary file beside its target.
struct Hidden {
    temporary: TempPath,
    /// The file that the user's name leads to.
    target: PathBuf,
    /// Whether it can be renamed to the target. If not, it is copied into it.
    can_replace: bool,
}

impl Hidden {
    fn create(name: &Path) -> Result<(File, Self)> {
        let existing = replaceable(name)?;
        let target = resolve(name);

        let mut builder = tempfile::Builder::new();
        builder.prefix(".wavetrain-").suffix(".part");
        #[cfg(unix)]
        if existing.is_none() {
            /// Reading and writing for all, from which the umask takes away.
            const NEW_FILE: u32 = 0o666;
            builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(NEW_FILE));
        }

        // The list is locked before the file exists, so that a signal cannot miss it.
        let mut list = unfinished();
        let created = builder.tempfile_in(folder_of(&target));
        let created = created.map_err(|cause| replace::folder_fault(name, cause))?;
        let (file, temporary) = created.into_parts();
        list.push(temporary.to_path_buf());

        let can_replace = existing.is_none_or(|old| replace::inherit(&file, &old));
        Ok((file, Self { temporary, target, can_replace }))
    }

    fn put_in_place(self) -> io::Result<()> {
        if self.can_replace {
            return self.temporary.persist(self.target).map_err(|failure| failure.error);
        }
        replace::copy_into(&self.temporary, &self.target)
    }
}

/// An output that is being written: a hidden file beside its target, or a stream.
pub struct StagedFile {
    outlet: Outlet,
    destination: Destination,
    hidden: Option<Hidden>,
}

impl StagedFile {
    pub fn create(output: &Path) -> Result<Self> {
        let destination = Destination::of(output);
        let (file, hidden) = if destination.is_stream() {
            (open_stream(&destination)?, None)
        } else {
            let (file, hidden) = Hidden::create(&destination.path)?;
            (file, Some(hidden))
        };
        Ok(Self { outlet: Outlet::new(file, destination.is_gzip), destination, hidden })
    }

    /// Fails if [`Self::create`] would. A FIFO is not tried, since closing it ends its reader.
    pub fn probe(output: &Path) -> Result<()> {
        let destination = Destination::of(output);
        if destination.is_stream() && !destination.is_standard_output() {
            return Ok(());
        }
        Self::create(output).map(drop)
    }

    pub fn name(&self) -> &Path {
        &self.destination.path
    }

    /// The extension of its format.
    pub fn format(&self) -> &str {
        &self.destination.format
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.outlet.write_all(bytes).map_err(|cause| Error::writing(self.name(), cause))
    }

    /// Writes text as it is made.
    pub fn print(&mut self, text: impl Display) -> Result<()> {
        write!(self.outlet, "{text}").map_err(|cause| Error::writing(self.name(), cause))
    }

    pub fn finish(self) -> Result<Finished> {
        self.finish_after(Ok(()))
    }

    /// Completes a file unless its `writing` has failed. It is no failure if a pipe's reader does
    /// not want the rest.
    pub fn finish_after(self, writing: Result<()>) -> Result<Finished> {
        let name = self.destination.path;
        let complete = |()| self.outlet.finish().map_err(|cause| Error::writing(&name, cause));
        match writing.and_then(complete) {
            Err(error) if !error.is_closed_pipe() => Err(error),
            _ => Ok(Finished { name, hidden: self.hidden }),
        }
    }
}

fn open_stream(destination: &Destination) -> Result<File> {
    let stream = destination.open_stream();
    let stream = stream.map_err(|cause| Error::writing(&destination.path, cause))?;
    if stream.is_terminal() && destination.is_binary() {
        refuse!("{destination} is a terminal, and the format is binary; send it to a pipe or file");
    }
    Ok(stream)
}

/// Gives the files their names, once every one of them is whole.
pub fn put_in_place(files: Vec<Finished>) -> Result<Vec<PathBuf>> {
    // Holding the list keeps a signal from parting a file from its companions.
    let mut list = unfinished();
    let mut names = Vec::new();
    for Finished { name, hidden } in files {
        let placed = hidden.map_or(Ok(()), Hidden::put_in_place);
        placed.map_err(|cause| Error::writing(&name, cause))?;
        names.push(name);
    }
    list.retain(|path| path.exists());
    Ok(names)
}
