//! Reads binary SAC in either byte order.

use super::fields::{FLOATS, FOOTER, HEADER, UNDEFINED, WORD, code, integer};
use super::head::Head;
use super::meaning;
use crate::base::error::Result;
use crate::formats::binary::{Bytes, Encoding, Input, Order};
use crate::formats::contents::{Contents, Stored};

const NO_FOOTER: &str = "its header says version 7, but the footer after the samples is missing, \
                         so its times have only 32 bits";

pub fn recognizes(lead: &[u8]) -> bool {
    Bytes::in_both_orders(lead).any(is_header)
}

fn is_header(bytes: Bytes<'_>) -> bool {
    let integer = |place: usize| bytes.i32((FLOATS + place) * WORD);
    let kind = integer(integer::IFTYPE);
    let is_unset = kind == UNDEFINED || kind == 0;
    matches!(integer(integer::NVHDR), code::PLAIN_VERSION | code::FOOTER_VERSION)
        && (is_unset || kind == code::TIME_SERIES || code::OTHER_DATA.contains(&kind))
}

/// `lead` is the start of the file, which [`recognizes`] has passed.
pub fn read(input: &Input, lead: &[u8]) -> Result<Contents> {
    input.require(0, HEADER, "the header")?;
    let bytes = Bytes::in_both_orders(lead).find(|&bytes| is_header(bytes));
    let bytes = bytes.unwrap_or(Bytes::new(lead, Order::Little));
    let mut head = Head::decode(bytes);
    let samples = meaning::sample_count(&head)?;
    let sample_bytes = Encoding::F32.bytes_for(samples);
    input.require(HEADER as u64, sample_bytes, "the trace")?;

    let mut warnings = Vec::new();
    if head.has_footer() {
        let footer = input.peek((HEADER + sample_bytes) as u64, FOOTER)?;
        if footer.len() == FOOTER {
            head.refine(Bytes::new(&footer, bytes.order));
        } else {
            warnings.push(NO_FOOTER.into());
        }
    }

    let stored = Stored::at(HEADER as u64, Encoding::F32, bytes.order);
    Ok(Contents { warnings, ..meaning::contents(&head, samples, stored) })
}
