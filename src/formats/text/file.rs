//! Reads a text file in any of the encodings that editors and spreadsheets save.

use crate::base::error::{Error, Result, refuse};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::fs::File;
use std::io::{self, Read};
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
    let Some(bytes) = read_within(path, limit).map_err(|cause| Error::reading(path, cause))? else {
        let limit = limit / MEBIBYTE;
        refuse!("{} is larger than the limit of {limit} MiB for such a file", path.display());
    };
    decode(&bytes).map_err(|error| error.at(path.display()))
}

/// Nothing if there are more than `limit` bytes.
fn read_within(path: &Path, limit: u64) -> io::Result<Option<Vec<u8>>> {
    let file = File::open(path)?;
    if file.metadata()?.len() > limit {
        return Ok(None);
    }

    // A pipe or a device states no length.
    let mut bytes = Vec::new();
    file.take(limit + 1).read_to_end(&mut bytes)?;
    Ok((bytes.len() as u64 <= limit).then_some(bytes))
}

/// Decodes UTF-8, UTF-16 or Windows-1252, and ends every line with `\n`.
pub fn decode(bytes: &[u8]) -> Result<String> {
    // A byte-order mark overrides the guess.
    let (text, ..) = guess_encoding(bytes).decode(bytes);
    let text = text.trim_start_matches(BYTE_ORDER_MARK).trim_end_matches(END_MARKS);
    if text.contains(|letter: char| letter < ' ' && !letter.is_whitespace()) {
        refuse!("this is not a text file; if it is a spreadsheet, save it as CSV");
    }

    if !text.contains('\r') {
        return Ok(text.into());
    }
    Ok(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"))
}

/// In UTF-16 most letters of a table have a high byte of zero, and none has a low one.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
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
