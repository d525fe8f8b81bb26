//! Tells a record's format from its first bytes, and hands it to that format's reader.

use crate::base::error::{Error, Result, refuse};
use crate::data::header::{Header, SAMPLE_INTERVALS};
use crate::formats::binary::Input;
use crate::formats::contents::Contents;
use crate::formats::{mseed, npy, sac, seg2, segy, text, text_record};
use std::path::Path;

/// Enough bytes for SEG-Y's two file headers and its first trace header.
const LEAD: usize = 4096;
/// A start (s) or an offset (m) this large is a header's filler, not a measurement.
const ABSURD: f64 = 1e11;

/// Reads a file's headers. Its errors and warnings come with its name.
pub fn read(path: &Path) -> Result<Contents> {
    let input = Input::open(path)?;
    let lead = input.peek(0, LEAD)?;
    let mut contents = read_by_format(&input, &lead).map_err(|error| error.at(path.display()))?;
    if contents.headers.iter().all(|header| header.samples == 0) {
        refuse!("{}: the file holds no samples", path.display());
    }
    contents.headers.iter_mut().for_each(forget_absurdities);
    for warning in &mut contents.warnings {
        *warning = format!("{}: {warning}", path.display());
    }
    Ok(contents)
}

/// SEG-Y and SU come last, since they have no signature.
fn read_by_format(input: &Input, lead: &[u8]) -> Result<Contents> {
    if lead.is_empty() {
        Err(Error::input("the file is empty"))
    } else if lead.starts_with(npy::MAGIC) {
        npy::read(input)
    } else if mseed::recognizes(lead) {
        mseed::read(input)
    } else if sac::recognizes_text(lead) {
        sac::read_text(input)
    } else if is_text(lead) {
        text_record::read(input)
    } else if seg2::recognizes(lead) {
        seg2::read(input)
    } else if sac::recognizes(lead) {
        sac::read(input, lead)
    } else {
        segy::read(input, lead)
    }
}

/// Decoding forgives trailing zeros, which would let a blank binary header pass for text.
fn is_text(lead: &[u8]) -> bool {
    text::decode(lead).is_ok() && lead.last_chunk() != Some(&[0; 4])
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
