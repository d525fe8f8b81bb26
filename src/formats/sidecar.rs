//! Where the `.json` beside a `.npy` lies, and whether it is one of ours.

use super::intake;
use crate::base::name::{extension, is_dash, unzipped};
use std::path::{Path, PathBuf};

/// The value of `format`, which is the first key, beside a gather.
pub const GATHER: &str = "wavetrain gather";
/// The same beside a dispersion image.
pub const IMAGE: &str = "wavetrain dispersion image";
/// Bytes: enough for the first key and its value, however they are indented.
const LEAD: u64 = 256;

/// The name under which an array's sidecar is written.
pub fn path_beside(array: &Path) -> PathBuf {
    unzipped(array).with_extension("json")
}

/// An array's sidecar, which may have been compressed along with it.
pub fn found_beside(array: &Path) -> Option<PathBuf> {
    if is_dash(array) {
        return None;
    }
    let plain = path_beside(array);
    let packed = plain.with_added_extension("gz");
    [plain, packed].into_iter().find(|path| intake::exists(path))
}

/// Whether a file is the array of a dispersion image.
pub fn is_beside_image(array: &Path) -> bool {
    extension(array) == "npy" && found_beside(array).is_some_and(|path| has_format(&path, IMAGE))
}

/// Whether a file starts as we start the sidecars of this format.
pub fn has_format(path: &Path, format: &str) -> bool {
    let unspaced = |text: &[u8]| -> Vec<u8> {
        text.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).collect()
    };
    let start = unspaced(format!("{{\"format\":\"{format}\"").as_bytes());

    let store = path.is_file().then(|| intake::open(path, LEAD).ok()).flatten();
    let lead = store.and_then(|store| store.first(LEAD).ok());
    lead.is_some_and(|lead| unspaced(&lead).starts_with(&start))
}
