//! Reads the header that describes an array.

use super::fields::{DESCRIPTION, DESCRIPTION_LENGTH, LATER_DESCRIPTION, VERSION};
use crate::base::error::{Error, Result, refuse};
use crate::formats::binary::{Bytes, Input, Order};
use std::io;

/// The most bytes before the array. NumPy needs 128 for a plain one.
const LONGEST_HEADER: usize = 1024;
/// The most opening brackets in them. A plain array has two, and the parser's time grows steeply
/// with nesting.
const MOST_BRACKETS: usize = 4;

pub struct Description {
    /// The type of an element as Python would write it, quotes included: `'<f4'`.
    pub dtype: String,
    /// Whether the first index varies fastest.
    pub fortran_order: bool,
    pub shape: Vec<u64>,
}

/// The byte at which the array starts.
pub fn array_start(input: &Input) -> Result<usize> {
    let lead = input.read(0, LATER_DESCRIPTION, "the header")?;
    let lead = Bytes::new(&lead, Order::Little);
    Ok(match lead.u8(VERSION) {
        1 => DESCRIPTION + usize::from(lead.u16(DESCRIPTION_LENGTH)),
        _ => LATER_DESCRIPTION + lead.u32(DESCRIPTION_LENGTH) as usize,
    })
}

impl Description {
    /// Of the array that starts at byte `start`.
    pub fn read(input: &Input, start: usize) -> Result<Self> {
        let header = input.read(0, start.min(LONGEST_HEADER), "the header")?;
        let brackets = header.iter().filter(|byte| b"([{".contains(byte)).count();
        if start > LONGEST_HEADER || brackets > MOST_BRACKETS {
            refuse!("the header at byte {DESCRIPTION} does not describe a plain array of numbers");
        }

        Self::parse(&header).map_err(|cause| {
            Error::input(format!("the header at byte {DESCRIPTION} is damaged")).caused_by(cause)
        })
    }

    /// `header` is all the bytes before the array.
    fn parse(header: &[u8]) -> io::Result<Self> {
        let header = npyz::NpyHeader::from_reader(header)?;
        Ok(Self {
            dtype: header.dtype().descr(),
            fortran_order: header.order() == npyz::Order::Fortran,
            shape: header.shape().to_vec(),
        })
    }
}
