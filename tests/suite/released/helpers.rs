//! The released files, a folder to run the program in, and comparisons that fail on NaN.

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

/// The length of the header of every `.npy` that the release wrote.
const NPY_HEADER: usize = 128;

pub fn released(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/released/6a4d1b5").join(name)
}

pub fn read_json(path: &Path) -> Value {
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

/// The samples of a released `.npy`, trace after trace, read without the library.
pub fn released_samples(name: &str) -> Vec<f32> {
    let bytes = std::fs::read(released(name)).unwrap();
    let (words, rest) = bytes[NPY_HEADER..].as_chunks();
    assert!(!words.is_empty() && rest.is_empty(), "{name} is damaged");
    words.iter().copied().map(f32::from_le_bytes).collect()
}

#[track_caller]
pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

/// The items of a list, which must have some.
#[track_caller]
pub fn items(list: &Value) -> &[Value] {
    let items = list.as_array().filter(|items| !items.is_empty());
    items.unwrap_or_else(|| panic!("{list} is not a list with items"))
}

/// The number under `key` in each row.
#[track_caller]
pub fn column(rows: &Value, key: &str) -> Vec<f64> {
    items(rows).iter().map(|row| number(&row[key])).collect()
}

pub fn is_close(found: f64, expected: f64, relative: f64) -> bool {
    found == expected || ((found - expected) / expected).abs() <= relative
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, relative: f64) {
    assert!(is_close(found, expected, relative), "{found} is not {expected} to {relative:e}");
}

/// A temporary folder that starts with a copy of the released `stored/`.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for entry in released("stored").read_dir().unwrap() {
            let entry = entry.unwrap();
            std::fs::copy(entry.path(), folder.0.path().join(entry.file_name())).unwrap();
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    #[track_caller]
    pub fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    #[track_caller]
    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    /// The program, with `arguments` split at white space.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_wavetrain"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        // Without it, the Wayland library complains each time that an adapter is sought.
        command.env("XDG_RUNTIME_DIR", self.0.path());
        command
    }

    /// The standard output of a call that must succeed.
    #[track_caller]
    pub fn run(&self, arguments: &str) -> String {
        String::from_utf8(succeed(&mut self.command(arguments)).stdout).unwrap()
    }

    #[track_caller]
    pub fn json(&self, arguments: &str) -> Value {
        json_of(&mut self.command(arguments))
    }
}

#[track_caller]
pub fn succeed(command: &mut Command) -> Output {
    let output = command.output().unwrap();
    let messages = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(0), "{command:?}: {messages}");
    output
}

#[track_caller]
pub fn json_of(command: &mut Command) -> Value {
    serde_json::from_slice(&succeed(command.arg("--json")).stdout).unwrap()
}

/// Ends a child process when dropped, so that a failed test leaves none behind.
#[cfg(unix)]
pub struct Running(pub std::process::Child);

#[cfg(unix)]
impl Drop for Running {
    fn drop(&mut self) {
        // It may have ended already.
        drop(self.0.kill());
        drop(self.0.wait());
    }
}

/// The width and height that the header of a PNG file states.
#[track_caller]
pub fn png_size(bytes: &[u8]) -> [u32; 2] {
    assert!(bytes.starts_with(b"\x89PNG"));
    [16, 20].map(|at| u32::from_be_bytes(bytes[at..at + 4].try_into().unwrap()))
}
