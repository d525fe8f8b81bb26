//! Finds by trial whether a file is SU, and in which byte order, since SU has no mark.

use super::fields::{TRACE_HEADER, trace};
use crate::base::error::Result;
use crate::base::name::extension;
use crate::formats::binary::{Bytes, Encoding, Input, Order};
use std::ops::Range;

/// The samples by which SU's byte order is judged. They lie within the file's first 4 KiB.
const JUDGED_SAMPLES: usize = 900;
/// The sizes of believable samples. Swapped bytes scatter them over the whole range of float32.
const PLAUSIBLE_SAMPLES: Range<f32> = 1e-25..1e15;
/// The points for a trace of believable samples. It outweighs the three trace numbers.
const POINTS_FOR_SAMPLES: usize = 8;
/// A believable number for a first trace is below this. With its bytes swapped, 1 is 2²⁴.
const LARGE_TRACE_NUMBER: u32 = 1 << 20;

/// The byte order under which the file makes most sense as SU, if any does. `lead` is its start.
pub fn su_order(input: &Input, lead: &[u8]) -> Result<Option<Order>> {
    let big = Evidence::for_su(input, Bytes::new(lead, Order::Big))?;
    let little = Evidence::for_su(input, Bytes::new(lead, Order::Little))?;
    let order = if big > little { Order::Big } else { Order::Little };
    Ok((big.is_some() || little.is_some()).then_some(order))
}

/// The count of samples in the trace header at `position`, or 0 if the file ends first.
pub fn samples_at(input: &Input, position: u64, order: Order) -> Result<usize> {
    let header = input.peek(position, TRACE_HEADER)?;
    Ok(Bytes::new(&header, order).u16(trace::SAMPLES).into())
}

/// What speaks for a file being SU in one byte order. Each field outranks those below it.
#[derive(PartialEq, PartialOrd)]
struct Evidence {
    /// The first trace ends the file, or is followed by one of the same length.
    repeats: bool,
    /// The file is a whole number of such traces.
    divides_file: bool,
    /// For believable values in the first trace.
    points: usize,
}

impl Evidence {
    /// Nothing if the file cannot be SU in the order of `head`, which is its start.
    fn for_su(input: &Input, head: Bytes<'_>) -> Result<Option<Self>> {
        let samples = usize::from(head.u16(trace::SAMPLES));
        let length = (TRACE_HEADER + Encoding::F32.bytes_for(samples)) as u64;
        let repeats = length == input.length || samples_at(input, length, head.order)? == samples;
        let is_named = extension(&input.path) == "su";
        if samples == 0 || !(repeats || is_named) {
            return Ok(None);
        }

        let divides_file = input.length.is_multiple_of(length);
        Ok(Some(Self { repeats, divides_file, points: plausibility(head, samples) }))
    }
}

/// Points for a trace's believable samples, and one for each of its believable numbers.
fn plausibility(head: Bytes<'_>, samples: usize) -> usize {
    let judged = samples.min(JUDGED_SAMPLES);
    let is_plausible = |&sample: &usize| {
        let value = head.f32(TRACE_HEADER + Encoding::F32.bytes_for(sample));
        value == 0.0 || PLAUSIBLE_SAMPLES.contains(&value.abs())
    };
    let for_samples = (0..judged).filter(is_plausible).count() * POINTS_FOR_SAMPLES / judged;

    let for_numbers = trace::NUMBERS.into_iter().filter(|&at| head.u32(at) < LARGE_TRACE_NUMBER);
    for_samples + for_numbers.count()
}
