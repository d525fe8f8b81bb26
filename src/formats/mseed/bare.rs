//! Finds the layout of a record that has no blockette 1000, and no volume to describe it.

use super::fields::{POWERS, code, fixed};
use super::record::Layout;
use super::steim;
use super::version2::Head;
use crate::base::error::{Result, refuse};
use crate::formats::binary::{Bytes, Input};
use crate::formats::contents::Steim;

/// The encodings that prove themselves, since their records state the last sample.
const CANDIDATES: [(u8, Steim); 2] =
    [(code::STEIM_1, Steim::First), (code::STEIM_2, Steim::Second)];

/// The layout under which the samples of the record at `position` decode.
pub fn find_layout(input: &Input, head: &Head<'_>, position: u64) -> Result<Layout> {
    let order = head.fields.order;
    let samples = usize::from(head.fields.u16(fixed::SAMPLES));
    let data = usize::from(head.fields.u16(fixed::DATA));

    if let Some(power) = power_of_length(input, position)? {
        let record = input.peek(position, 1 << power)?;
        let frames = Bytes::new(record.get(data..).unwrap_or_default(), order);

        // Plain samples that are mostly zero can pass for frames of nothing but zeros.
        let is_proof = |decoded: Vec<i32>| decoded.iter().any(|&sample| sample != 0);
        let decodes =
            |kind| samples == 0 || steim::decode(frames, kind, samples).is_some_and(is_proof);
        if let Some(&(encoding, _)) = CANDIDATES.iter().find(|&&(_, kind)| decodes(kind)) {
            return Ok(Layout { encoding, order, power });
        }
    }
    refuse!(
        "the record at byte {position} is damaged, or does not say how its samples are encoded: \
         it has no blockette 1000; if it came from a full SEED volume, give the whole volume"
    )
}

/// The record reaches to the next header, or to the end of the file.
fn power_of_length(input: &Input, position: u64) -> Result<Option<u8>> {
    for power in POWERS {
        let next = input.peek(position + (1 << power), fixed::LENGTH)?;
        if next.len() < fixed::LENGTH || Head::of(&next).is_some() {
            return Ok(Some(power));
        }
    }
    Ok(None)
}
