//! Reads the header that describes an array.

use super::dictionary::{self, Description};
use super::fields::{DESCRIPTION, DESCRIPTION_LENGTH, LATER_DESCRIPTION, VERSION};
use crate::base::error::{Error, Result, refuse};
use crate::formats::binary::{Bytes, Input, Order};

/// The most bytes before the array. NumPy needs 128 for a plain one.
const LONGEST_HEADER: usize = 1024;
/// How the type of an array of records starts: it is a list of pairs, one for each field.
const LIST_OF_FIELDS: &str = "[(";

/// The description, and the byte at which the array starts.
pub fn read(input: &Input) -> Result<(Description, usize)> {
    let damaged = || Error::input(format!("the header at byte {DESCRIPTION} is damaged"));

    let lead = input.read(0, LATER_DESCRIPTION, "the header")?;
    let lead = Bytes::new(&lead, Order::Little);
    let (offset, length) = match [lead.u8(VERSION), lead.u8(VERSION + 1)] {
        [1, 0] => (DESCRIPTION, usize::from(lead.u16(DESCRIPTION_LENGTH))),
        [2 | 3, 0] => (LATER_DESCRIPTION, lead.u32(DESCRIPTION_LENGTH) as usize),
        _ => return Err(damaged()),
    };
    let start = offset.saturating_add(length);

    let header = input.read(0, start.min(LONGEST_HEADER), "the header")?;
    let text = String::from_utf8_lossy(&header[offset..]);
    if start > LONGEST_HEADER || text.contains(LIST_OF_FIELDS) {
        refuse!("the header at byte {DESCRIPTION} does not describe a plain array of numbers");
    }

    let description = dictionary::parse(&text).ok_or_else(damaged)?;
    Ok((description, start))
}
