//! Finds how the traces lie in a file: SEG-Y's from its file header, and SU's by trial.

use super::dialect::Dialect;
use super::fields::{FILE_HEADER, TEXT_HEADER, TRACE_HEADER, code, file, trace};
use crate::base::error::Result;
use crate::base::name::extension;
use crate::base::units::FOOT;
use crate::formats::binary::{Bytes, Encoding, Input, Order};
use std::ops::Range;

/// A bound on the extra headers of one trace, since a damaged count may be anything.
const MOST_EXTRA_HEADERS: u32 = 64;
/// "EndText" in ASCII and in EBCDIC.
const END_MARKS: [&[u8]; 2] = [b"EndText", b"\xc5\x95\x84\xe3\x85\xa7\xa3"];

/// The samples by which SU's byte order is judged. They lie within the file's first 4 KiB.
const JUDGED_SAMPLES: usize = 900;
/// The sizes of believable samples. Swapped bytes scatter them over the whole range of float32.
const PLAUSIBLE_SAMPLES: Range<f32> = 1e-25..1e15;
/// The points for a trace of believable samples. It outweighs the three trace numbers.
const POINTS_FOR_SAMPLES: usize = 8;
/// A believable number for a first trace is below this. With its bytes swapped, 1 is 2²⁴.
const LARGE_TRACE_NUMBER: u32 = 1 << 20;

/// How the traces lie in the file.
#[derive(Clone, Copy)]
pub struct Layout {
    pub dialect: Dialect,
    pub order: Order,
    pub encoding: Encoding,
    /// The byte at which the first trace's header starts.
    pub first_trace: u64,
    /// Before each trace's samples.
    pub header_bytes: usize,
    /// Metres in the unit of length.
    pub unit: f64,
    samples: Stated<usize>,
    /// Microseconds.
    interval: Stated<f64>,
}

/// What the file header says of all traces. It serves those that do not say it themselves.
#[derive(Clone, Copy, Default)]
struct Stated<T> {
    value: T,
    /// Whether it serves the others too.
    overrules: bool,
}

impl<T: From<u16>> Stated<T> {
    fn for_trace(self, own: u16) -> T {
        if own > 0 && !self.overrules { own.into() } else { self.value }
    }
}

impl Layout {
    /// The layout that the file header gives, if it names an encoding in either byte order.
    pub fn of_segy(input: &Input, lead: &[u8]) -> Result<Option<Self>> {
        let with_encoding = |head| Some((head, encoding(head)?));
        let Some((head, encoding)) = Bytes::in_both_orders(lead).find_map(with_encoding) else {
            return Ok(None);
        };
        input.require(0, FILE_HEADER, "the file header")?;

        let mut layout = Self {
            dialect: Dialect::Segy,
            order: head.order,
            encoding,
            first_trace: after_text_headers(text_headers(input, head)?),
            header_bytes: TRACE_HEADER,
            unit: if head.u16(file::LENGTH_UNIT) == code::FEET { FOOT } else { 1.0 },
            samples: Stated { value: head.u16(file::SAMPLES).into(), overrules: false },
            interval: Stated { value: head.u16(file::INTERVAL).into(), overrules: false },
        };
        if is_revision_2(head) {
            layout.add_revision_2(head);
        }
        layout.samples.overrules |= layout.first_trace_miscounts(input)?;
        Ok(Some(layout))
    }

    fn add_revision_2(&mut self, head: Bytes<'_>) {
        let extra_headers = head.u32(file::EXTRA_TRACE_HEADERS).min(MOST_EXTRA_HEADERS);
        self.header_bytes += extra_headers as usize * TRACE_HEADER;

        let samples = head.u32(file::EXTENDED_SAMPLES) as usize;
        if samples > 0 {
            self.samples = Stated { value: samples, overrules: true };
        }

        let interval = head.f64(file::EXTENDED_INTERVAL);
        if interval > 0.0 {
            self.interval = Stated { value: interval, overrules: true };
        }
    }

    /// Where the two headers disagree, the count of samples that fits the file's length is right.
    /// If both fit or neither does, it is the file header's.
    fn first_trace_miscounts(&self, input: &Input) -> Result<bool> {
        let stated = self.samples.value;
        let own = samples_at(input, self.first_trace, self.order)?;

        let all_traces = input.length.saturating_sub(self.first_trace);
        let fits = |samples: usize| {
            let one_trace = self.header_bytes + self.encoding.bytes_for(samples);
            all_traces.is_multiple_of(one_trace as u64)
        };
        Ok(stated > 0 && own != stated && (fits(stated) || !fits(own)))
    }

    /// SU has no mark, so the byte order under which it makes most sense is taken, if any does.
    pub fn of_su(input: &Input, lead: &[u8]) -> Result<Option<Self>> {
        let big = Evidence::for_su(input, Bytes::new(lead, Order::Big))?;
        let little = Evidence::for_su(input, Bytes::new(lead, Order::Little))?;
        if big.is_none() && little.is_none() {
            return Ok(None);
        }

        Ok(Some(Self {
            dialect: Dialect::Su,
            order: if big > little { Order::Big } else { Order::Little },
            encoding: Encoding::F32,
            first_trace: 0,
            header_bytes: TRACE_HEADER,
            unit: 1.0,
            samples: Stated::default(),
            interval: Stated::default(),
        }))
    }

    /// The number of samples of the trace with this header.
    pub fn samples_of(&self, head: Bytes<'_>) -> usize {
        self.samples.for_trace(head.u16(trace::SAMPLES))
    }

    /// The sample interval of the trace with this header, s.
    pub fn dt_of(&self, head: Bytes<'_>) -> f64 {
        self.interval.for_trace(head.u16(trace::INTERVAL)) / 1e6
    }
}

fn encoding(head: Bytes<'_>) -> Option<Encoding> {
    let stated = head.u16(file::FORMAT);
    let known = code::ENCODINGS.into_iter().find(|&(code, _)| code == stated);
    known.map(|(_, encoding)| encoding)
}

/// A little-endian file may have swapped the revision's two bytes, as if they were one number.
fn is_revision_2(head: Bytes<'_>) -> bool {
    let [high_byte, _] = head.u16(file::REVISION).to_be_bytes();
    head.u8(file::REVISION) == code::MAJOR_REVISION_2 || high_byte == code::MAJOR_REVISION_2
}

/// The byte that follows this many extended text headers.
fn after_text_headers(count: u64) -> u64 {
    FILE_HEADER as u64 + count * TEXT_HEADER as u64
}

/// How many extended text headers there are.
fn text_headers(input: &Input, head: Bytes<'_>) -> Result<u64> {
    let stated = head.i16(file::TEXT_HEADERS);
    if stated == code::UNCOUNTED {
        return count_text_headers(input);
    }

    // Before revision 1 these bytes could hold anything.
    let count = u64::from(stated.unsigned_abs());
    let fits = (count + 1) * (TEXT_HEADER as u64) < input.length;
    Ok(if fits { count } else { 0 })
}

/// Extended text headers of no stated number end with one that says so.
fn count_text_headers(input: &Input) -> Result<u64> {
    let mut count = 0;
    loop {
        let text = input.read(after_text_headers(count), TEXT_HEADER, "an extended text header")?;
        count += 1;

        let is_in_text = |mark: &[u8]| text.windows(mark.len()).any(|word| word == mark);
        if END_MARKS.into_iter().any(is_in_text) {
            return Ok(count);
        }
    }
}

/// The count of samples in the trace header at `position`, or 0 if the file ends first.
fn samples_at(input: &Input, position: u64, order: Order) -> Result<usize> {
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
