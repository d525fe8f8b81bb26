//! Reads SEG-2 in either byte order.

use super::conventions::Conventions;
use super::fields::{FILE_MARK, FIXED_PART, POINTER, TRACE_MARK, encoding, file, trace};
use super::strings::Strings;
use crate::base::error::{Result, refuse};
use crate::base::setting::Setting;
use crate::formats::binary::{Bytes, Encoding, Input, Order};
use crate::formats::contents::{Contents, Stored};

/// The most bytes of the file's own strings that are read. Only the first pointer says where
/// they end, and it may be damaged.
const MOST_STRING_BYTES: u64 = 1 << 20;

pub fn recognizes(lead: &[u8]) -> bool {
    order_of(lead).is_some()
}

fn order_of(lead: &[u8]) -> Option<Order> {
    let marked = Bytes::in_both_orders(lead).find(|head| head.u16(file::MARK) == FILE_MARK);
    marked.map(|head| head.order)
}

pub fn read(input: &Input) -> Result<Contents> {
    let FileDescriptor { order, pointers, strings } = FileDescriptor::read(input)?;
    let mut conventions = Conventions::of(&strings);

    let mut contents = Contents::new("seg2");
    let mut claimed = 0;
    for (number, position) in (1..).zip(pointers) {
        let TraceDescriptor { length, samples, encoding } =
            TraceDescriptor::read(input, order, number, position)?;
        let first_sample = position + length as u64;
        let sample_bytes = encoding.bytes_for(samples);
        input.require(first_sample, sample_bytes, format_args!("trace {number}"))?;

        claimed += (length + sample_bytes) as u64;
        if claimed > input.length {
            refuse!(
                "trace {number}, at byte {position}, overlaps another, \
                 so the list of traces is damaged"
            );
        }

        let block = input.peek(position + FIXED_PART as u64, length - FIXED_PART)?;
        let header = conventions.header(&Strings::parse(Bytes::new(&block, order)), samples);
        contents.push(header, Stored::at(first_sample, encoding, order));
    }

    contents.warnings.extend(conventions.doubt);
    if let Some(delayed) = contents.headers.iter().find(|header| header.start > 0.0) {
        let delay = delayed.start;
        contents.warnings.push(format!(
            "its DELAY of {delay} s is taken as a wait after the trigger; \
             if this instrument means a pre-trigger, give -{delay} to {}",
            Setting::Start
        ));
    }
    Ok(contents)
}

struct FileDescriptor {
    order: Order,
    /// The byte at which each trace's descriptor starts.
    pointers: Vec<u64>,
    strings: Strings,
}

impl FileDescriptor {
    fn read(input: &Input) -> Result<Self> {
        let fixed = input.read(0, FIXED_PART, "the file's descriptor")?;
        let order = order_of(&fixed).unwrap_or(Order::Little);
        let fixed = Bytes::new(&fixed, order);
        let room = usize::from(fixed.u16(file::POINTER_ROOM));
        let traces = usize::from(fixed.u16(file::TRACES));

        let list =
            input.read(FIXED_PART as u64, room.max(POINTER * traces), "the list of traces")?;
        let list = Bytes::new(&list, order);
        let pointers: Vec<u64> =
            (0..traces).map(|trace| list.u32(POINTER * trace).into()).collect();

        let after_list = (FIXED_PART + room) as u64;
        let first_trace = pointers.iter().copied().min().unwrap_or(0);
        let string_bytes = first_trace.saturating_sub(after_list).min(MOST_STRING_BYTES);
        let block = input.peek(after_list, string_bytes as usize)?;
        Ok(Self { order, pointers, strings: Strings::parse(Bytes::new(&block, order)) })
    }
}

/// The fixed part of a trace's descriptor.
struct TraceDescriptor {
    /// Bytes, with the strings.
    length: usize,
    samples: usize,
    encoding: Encoding,
}

impl TraceDescriptor {
    fn read(input: &Input, order: Order, number: usize, position: u64) -> Result<Self> {
        let fixed =
            input.read(position, FIXED_PART, format_args!("the descriptor of trace {number}"))?;
        let fixed = Bytes::new(&fixed, order);

        let length = usize::from(fixed.u16(trace::LENGTH));
        let samples = fixed.u32(trace::SAMPLES) as usize;
        match encoding(fixed.u8(trace::FORMAT)) {
            Some(encoding) if fixed.u16(trace::MARK) == TRACE_MARK && length >= FIXED_PART => {
                Ok(Self { length, samples, encoding })
            }
            _ => refuse!("the descriptor of trace {number}, at byte {position}, is damaged"),
        }
    }
}
