//! Tells a record's format from its first bytes, and hands it to that format's reader.

use crate::base::error::{Error, Result};
use crate::base::name::{extension, shown};
use crate::data::header::{Header, SAMPLE_INTERVALS};
use crate::formats::binary::Input;
use crate::formats::contents::Contents;
use crate::formats::intake::keeping_pipes;
use crate::formats::{foreign, mseed, npy, sac, seg2, segy, text, text_record};
use std::path::Path;

/// Enough bytes for SEG-Y's two file headers and its first trace header.
const LEAD: usize = 4096;
/// A start (s) or an offset (m) this large is a header's filler, not a measurement.
const ABSURD: f64 = 1e11;

/// Reads the headers of a file, whose first bytes are given too.
type Reader = fn(&Input, &[u8]) -> Result<Contents>;

/// Why a file gave no record.
pub enum Failure {
    /// It is something else, or text that is no table of samples.
    Other(Error),
    /// It is in a format of records, or might be, and cannot be read.
    Damaged(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Damaged(error)
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        let (Failure::Other(error) | Failure::Damaged(error)) = failure;
        error
    }
}

/// Reads a file's headers. Its errors and warnings come with its name.
pub fn read(path: &Path) -> std::result::Result<Contents, Failure> {
    let mut contents = keeping_pipes(|| read_by_format(path))?;
    if contents.headers.iter().all(|header| header.samples == 0) {
        return Err(Error::input("the file holds no samples").at(shown(path)).into());
    }
    contents.headers.iter_mut().for_each(forget_absurdities);
    for warning in &mut contents.warnings {
        *warning = format!("{}: {warning}", shown(path));
    }
    Ok(contents)
}

/// A stream is taken in only when its start has shown a record, since it may have no end.
fn read_by_format(path: &Path) -> std::result::Result<Contents, Failure> {
    let start = Input::open_up_to(path, 0)?;
    let lead = start.peek(0, LEAD)?;
    let Some(reader) = reader_for(&start, &lead) else {
        return Err(Failure::Other(unknown(path, &lead).at(shown(path))));
    };

    // A SEED volume starts with text.
    let is_limited = is_text(&lead) && !mseed::recognizes(&lead);
    let most = if is_limited { text_record::MOST_BYTES } else { u64::MAX };
    let input = if start.is_whole() { start } else { Input::open_up_to(path, most)? };
    if is_limited {
        text_record::check_length(&input).map_err(|error| failure(error, path, &lead))?;
    }

    let contents = reader(&input, &lead).map_err(|error| failure(error, path, &lead))?;
    Ok(Contents { copy: input.into_copy(), ..contents })
}

/// The reader of a format whose mark no table could have.
fn reader_by_mark(lead: &[u8]) -> Option<Reader> {
    Some(if lead.starts_with(npy::MAGIC) {
        |input, _| npy::read(input)
    } else if mseed::recognizes(lead) {
        |input, _| mseed::read(input)
    } else if sac::recognizes_text(lead) {
        |input, _| sac::read_text(input)
    } else {
        return None;
    })
}

/// SEG-Y and SU come last, since they have no signature.
fn reader_for(start: &Input, lead: &[u8]) -> Option<Reader> {
    Some(if lead.is_empty() {
        return None;
    } else if let Some(reader) = reader_by_mark(lead) {
        reader
    } else if is_text(lead) {
        |input, _| text_record::read(input)
    } else if seg2::recognizes(lead) {
        |input, _| seg2::read(input)
    } else if sac::recognizes(lead) {
        sac::read
    } else if segy::recognizes(start, lead) {
        segy::read
    } else {
        return None;
    })
}

/// Decoding forgives trailing zeros, which would let a blank binary header pass for text.
fn is_text(lead: &[u8]) -> bool {
    text::decode(lead).is_ok() && lead.last_chunk() != Some(&[0; 4])
}

/// The refusal of a file that no reader takes.
fn unknown(path: &Path, lead: &[u8]) -> Error {
    if lead.is_empty() {
        return Error::input("the file is empty");
    }
    as_foreign(path, lead).unwrap_or_else(|| segy::unrecognized(lead))
}

fn as_foreign(path: &Path, lead: &[u8]) -> Option<Error> {
    foreign::among_all(lead).or_else(|| foreign::by_extension(&extension(path)))
}

/// A file in another format may pass a reader's first test by chance.
fn failure(error: Error, path: &Path, lead: &[u8]) -> Failure {
    if is_text(lead) && reader_by_mark(lead).is_none() {
        return Failure::Other(error.at(shown(path)));
    }
    match as_foreign(path, lead) {
        Some(refusal) => Failure::Other(refusal.at(shown(path))),
        None => Failure::Damaged(error.at(shown(path))),
    }
}

fn forget_absurdities(header: &mut Header) {
    if !SAMPLE_INTERVALS.contains(&header.dt) {
        header.dt = f64::NAN;
    }
    if header.start.abs() >= ABSURD {
        header.start = f64::NAN;
    }
    header.offset = header.offset.filter(|offset| offset.abs() < ABSURD);
}
