//! Where the files are.

use std::path::PathBuf;

pub fn public(name: &str) -> PathBuf {
    let folder = std::env::var("WAVETRAIN_PUBLIC_DATA");
    PathBuf::from(folder.expect("WAVETRAIN_PUBLIC_DATA names the folder")).join(name)
}

/// The path as a shell's argument.
pub fn quoted(name: &str) -> String {
    format!("'{}'", public(name).display())
}
