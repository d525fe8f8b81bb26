//! Reads a text file in any of the encodings that editors and spreadsheets save.

use crate::base::error::{Error, Result, refuse};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::io::Read;
use std::path::Path;

/// The largest scene, model or curve, in bytes.
pub const SMALL_FILE: u64 = 64 << 20;

/// Reads a text file of at most `limit` bytes.
pub fn read(path: &Path, limit: u64) -> Result<String> {
    let failed = |cause| Error::reading(path, cause);
    let file = std::fs::File::open(path).map_err(failed)?;
    let mut bytes = Vec::new();
    let too_large = file.metadata().map_err(failed)?.len() > limit
        || file.take(limit + 1).read_to_end(&mut bytes).map_err(failed)? as u64 > limit;
    if too_large {
        refuse!(
            "{} is larger than the limit of {} MiB for such a file",
            path.display(),
            limit >> 20
        );
    }
    decode(&bytes).map_err(|error| error.at(path.display()))
}

/// Decodes UTF-8, UTF-16 or Windows-1252, and ends every line with `\n`.
pub fn decode(bytes: &[u8]) -> Result<String> {
    let zeros =
        |parity: usize| bytes.iter().skip(parity).step_by(2).take(200).filter(|&&b| b == 0).count();
    let half = bytes.len().min(400) / 4;
    let guess = match () {
        () if zeros(1) > half && zeros(0) == 0 => UTF_16LE,
        () if zeros(0) > half && zeros(1) == 0 => UTF_16BE,
        () if std::str::from_utf8(bytes).is_ok() => UTF_8,
        () => WINDOWS_1252,
    };
    // A byte-order mark overrides the guess.
    let text = guess.decode(bytes).0;
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    if text.contains(|c: char| c < ' ' && !c.is_whitespace()) {
        refuse!("this is not a text file; if it is a spreadsheet, save it as CSV");
    }
    Ok(match text.contains('\r') {
        true => text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"),
        false => text.into(),
    })
}
