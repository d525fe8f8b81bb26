//! Reads a text file in any of the encodings that editors and spreadsheets save.

use crate::base::error::{Error, Result, refuse};
use crate::base::name::shown;
use crate::formats::{foreign, intake};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::path::Path;

const MEBIBYTE: u64 = 1 << 20;
/// The largest scene, model or curve, in bytes.
pub const SMALL_FILE: u64 = 64 * MEBIBYTE;

/// The bytes from which UTF-16 is recognized.
const SAMPLE_BYTES: usize = 400;
const BYTE_ORDER_MARK: char = '\u{feff}';
/// What may follow the text: DOS's mark for the end of a file, and padding.
const END_MARKS: [char; 2] = ['\u{1a}', '\0'];

/// Reads a text file of at most `limit` bytes.
pub fn read(path: &Path, limit: u64) -> Result<String> {
    decode(&read_bytes(path, limit)?).map_err(|error| error.at(shown(path)))
}

/// The bytes of a file or a pipe, inflated if they are gzip. There may be at most `limit`.
pub fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let store = intake::open(path, limit)?;
    let first = |most| store.first(most).map_err(|cause| Error::reading(path, cause));
    if store.length <= limit {
        return first(limit);
    }

    if let Err(error) = decode(&first(foreign::LEAD as u64)?) {
        return Err(error.at(shown(path)));
    }
    let limit = limit / MEBIBYTE;
    refuse!("{} is larger than the limit of {limit} MiB for such a file", shown(path));
}

/// Decodes UTF-8, UTF-16 or Windows-1252, and ends every line with `\n`.
pub fn decode(bytes: &[u8]) -> Result<String> {
    // A byte-order mark overrides the guess.
    let (text, ..) = guess_encoding(bytes).decode(bytes);
    let text = text.trim_start_matches(BYTE_ORDER_MARK).trim_end_matches(END_MARKS);
    if text.contains(|letter: char| letter < ' ' && !letter.is_whitespace()) {
        let refusal = foreign::among_all(bytes);
        return Err(refusal.unwrap_or_else(|| Error::input("this is not a text file")));
    }
    if let Some(refusal) = foreign::among_text(bytes) {
        return Err(refusal);
    }

    if !text.contains('\r') {
        return Ok(text.into());
    }
    Ok(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"))
}

/// In UTF-16 most letters of a table have a high byte of zero, and none has a low one.
pub fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let zeros_from = |first| sample.iter().skip(first).step_by(2).filter(|&&b| b == 0).count();
    let even_zeros = zeros_from(0);
    let odd_zeros = zeros_from(1);
    let letters = sample.len() / 2;

    if odd_zeros > letters / 2 && even_zeros == 0 {
        UTF_16LE
    } else if even_zeros > letters / 2 && odd_zeros == 0 {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}
