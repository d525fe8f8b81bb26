//! What a file's name says, and what messages and titles call the file.

use std::borrow::Cow;
use std::path::Path;

/// Whether this is `-`, which stands for standard input or output. `./-` is a file.
pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Whether the name ends in `.gz`.
pub fn is_gzip(path: &Path) -> bool {
    path.extension().is_some_and(|end| end.eq_ignore_ascii_case("gz"))
}

/// The name without any `.gz`.
pub fn unzipped(path: &Path) -> Cow<'_, Path> {
    if is_gzip(path) { path.with_extension("").into() } else { path.into() }
}

/// The extension before any `.gz`, in lower case.
pub fn extension(path: &Path) -> String {
    unzipped(path).extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// What a message calls an input.
pub fn shown(input: &Path) -> Cow<'_, str> {
    if is_dash(input) { "standard input".into() } else { input.to_string_lossy() }
}

/// What a message calls an output.
pub fn shown_output(output: &Path) -> Cow<'_, str> {
    if is_dash(output) { "standard output".into() } else { output.to_string_lossy() }
}

/// What a title calls an input: its name without the folder or any `.gz`.
pub fn title(input: &Path) -> String {
    let plain = unzipped(input);
    shown(plain.file_name().map_or(&plain, Path::new)).into()
}
