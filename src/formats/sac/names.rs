//! The names of the numbered files that one output of several traces makes.

use crate::base::name::{is_gzip, unzipped};
use std::path::{Path, PathBuf};

/// A file's number is padded to this many digits, or to those of the last, so that names sort.
const LEAST_DIGITS: usize = 4;

/// The file of one of `traces`, counted from 0. The number goes before the extensions.
pub fn numbered(output: &Path, trace: usize, traces: usize) -> PathBuf {
    if traces == 1 {
        return output.into();
    }
    let digits = traces.to_string().len().max(LEAST_DIGITS);
    let plain = unzipped(output);

    let mut name = plain.with_extension("").into_os_string();
    name.push(format!("_{:0digits$}", trace + 1));
    for extension in [plain.extension(), output.extension().filter(|_| is_gzip(output))] {
        name.extend(extension.into_iter().flat_map(|extension| [".".as_ref(), extension]));
    }
    name.into()
}

/// Whether `file` is named as `output` is, but for a number of any width and for `.gz`.
pub fn is_numbered_like(file: &Path, output: &Path) -> bool {
    let (file, output) = (unzipped(file), unzipped(output));
    let stem = |path: &Path| path.with_extension("").to_string_lossy().into_owned();
    let prefix = stem(&output) + "_";
    let is_number = |rest: &str| rest.parse::<usize>().is_ok();

    stem(&file).strip_prefix(&prefix).is_some_and(is_number)
        && file.extension() == output.extension()
}
