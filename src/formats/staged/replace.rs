//! Which existing files may be replaced, and how one keeps its mode, its owner and its links.

use super::destination::folder_of;
use crate::base::error::{Error, Result, refuse};
use std::fs::{File, Metadata};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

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

/// Refuses a name whose file must not be replaced. Gives what is known of any other that exists.
pub fn replaceable(path: &Path) -> Result<Option<Metadata>> {
    let name = path.display();
    let Ok(existing) = path.metadata() else {
        if path.is_symlink() {
            refuse!("{name} is a link that leads to no file; remove it, or choose another name");
        }
        return Ok(None);
    };
    if !existing.is_file() {
        refuse!("{name} exists and is not a regular file; choose another name");
    }

    // Renaming asks only for the folder's permission, and root may open any file.
    let is_denied = |fault: io::Error| fault.kind() == io::ErrorKind::PermissionDenied;
    if existing.permissions().readonly() || open_to_write(path).is_err_and(is_denied) {
        refuse!(
            "{name} is read-only, and will not be replaced; \
             make it writable, or choose another name"
        );
    }
    Ok(Some(existing))
}

fn open_to_write(path: &Path) -> io::Result<File> {
    File::options().write(true).open(path)
}

/// Gives a new file the owner, group and mode of an old one, and says whether it can then take its
/// place. It cannot if that fails, or if the old one has other names.
#[cfg(unix)]
pub fn inherit(new: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};

    // A change of owner clears some bits of the mode, so it comes first.
    old.nlink() == 1
        && fchown(new, Some(old.uid()), Some(old.gid())).is_ok()
        && new.set_permissions(old.permissions()).is_ok()
}

#[cfg(not(unix))]
pub fn inherit(_: &File, _: &Metadata) -> bool {
    true
}

/// Copies a whole file into an existing one, as `cp` does.
pub fn copy_into(whole: &Path, target: &Path) -> io::Result<()> {
    let mut new = File::open(whole)?;
    let mut old = open_to_write(target)?;
    let new_length = new.metadata()?.len();
    let old_length = old.metadata()?.len();

    // What needs more room goes first, so that a full disk leaves the old contents.
    if let Err(fault) = copy_part(&mut new, &mut old, old_length, new_length) {
        old.set_len(old_length)?;
        return Err(fault);
    }
    copy_part(&mut new, &mut old, 0, old_length)?;
    old.set_len(new_length)
}

fn copy_part(from: &mut File, to: &mut File, start: u64, end: u64) -> io::Result<()> {
    from.seek(SeekFrom::Start(start))?;
    to.seek(SeekFrom::Start(start))?;
    io::copy(&mut from.take(end.saturating_sub(start)), to).map(drop)
}

/// The failure to make a file in the folder of `path`.
pub fn folder_fault(path: &Path, cause: io::Error) -> Error {
    let folder = folder_of(path).display();
    let fault = match cause.kind() {
        io::ErrorKind::NotFound => {
            format!("the folder {folder} does not exist, or takes no files")
        }
        kind => format!("no file can be made in {folder} ({kind})"),
    };
    Error::output(format!("cannot write {}: {fault}", path.display())).caused_by(cause)
}
