//! Finds how the traces lie in a file: SEG-Y's from its file header, and SU's by trial.

use super::dialect::Dialect;
use super::fields::{FILE_HEADER, TEXT_HEADER, TRACE_HEADER, code, file, trace};
use super::su_order::{samples_at, su_order};
use crate::base::error::{Result, refuse};
use crate::base::units::FOOT;
use crate::formats::binary::{Bytes, Encoding, Input, Order};

/// A bound on the extra headers of one trace, since a damaged count may be anything.
const MOST_EXTRA_HEADERS: u32 = 255;
/// "EndText" in ASCII and in EBCDIC.
const END_MARKS: [&[u8]; 2] = [b"EndText", b"\xc5\x95\x84\xe3\x85\xa7\xa3"];

/// How the traces lie in the file.
#[derive(Clone, Copy)]
pub struct Layout {
    pub dialect: Dialect,
    pub order: Order,
    pub encoding: Encoding,
    /// The byte at which the first trace's header starts.
    pub first_trace: u64,
    /// The byte after the last trace, if the texts that follow it are counted.
    pub end: u64,
    pub has_uncounted_trailers: bool,
    /// How many traces the file header says there are.
    pub traces: Option<u64>,
    /// The most before a trace's samples.
    pub header_bytes: usize,
    /// Whether the trace headers have a field for the gain.
    pub has_gains: bool,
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
        if code::SWAPPED_PAIRS.contains(&head.u32(file::BYTE_ORDER)) {
            refuse!("its bytes are swapped in pairs; `dd conv=swab` puts them in order");
        }

        let mut layout = Self {
            dialect: Dialect::Segy,
            order: head.order,
            encoding,
            first_trace: after_text_headers(text_headers(input, head)?),
            end: input.length,
            has_uncounted_trailers: false,
            traces: None,
            header_bytes: TRACE_HEADER,
            has_gains: matches!(revision(head), 1 | 2),
            unit: if head.u16(file::LENGTH_UNIT) == code::FEET { FOOT } else { 1.0 },
            samples: Stated { value: head.u16(file::SAMPLES).into(), overrules: false },
            interval: Stated { value: head.u16(file::INTERVAL).into(), overrules: false },
        };
        if revision(head) == 2 {
            layout.add_revision_2(input, head)?;
        }
        layout.samples.overrules |= layout.first_trace_miscounts(input)?;
        Ok(Some(layout))
    }

    fn add_revision_2(&mut self, input: &Input, head: Bytes<'_>) -> Result<()> {
        self.header_bytes += extra_headers(head)? * TRACE_HEADER;
        self.traces = Some(head.u64(file::TRACES)).filter(|&traces| traces > 0);

        match head.u64(file::FIRST_TRACE) {
            0 => {}
            first if (FILE_HEADER as u64..input.length).contains(&first) => {
                self.first_trace = first
            }
            first => refuse!(
                "the file is cut short or damaged: its header puts the first trace at byte \
                 {first}, of {}",
                input.length
            ),
        }

        let trailers = u64::try_from(head.i32(file::TRAILERS)).ok();
        self.has_uncounted_trailers = trailers.is_none();
        self.end = input.length.saturating_sub(trailers.unwrap_or(0) * TEXT_HEADER as u64);

        let samples = head.u32(file::EXTENDED_SAMPLES) as usize;
        if samples > 0 {
            self.samples = Stated { value: samples, overrules: true };
        }

        let interval = head.f64(file::EXTENDED_INTERVAL);
        if interval > 0.0 {
            self.interval = Stated { value: interval, overrules: true };
        }
        Ok(())
    }

    /// Where the two headers disagree, the count of samples that fits the file's length is right.
    /// If both fit or neither does, it is the file header's.
    fn first_trace_miscounts(&self, input: &Input) -> Result<bool> {
        let stated = self.samples.value;
        let own = samples_at(input, self.first_trace, self.order)?;

        let all_traces = self.end.saturating_sub(self.first_trace);
        let fits = |samples: usize| {
            let one_trace = self.header_bytes + self.encoding.bytes_for(samples);
            all_traces.is_multiple_of(one_trace as u64)
        };
        Ok(stated > 0 && own != stated && (fits(stated) || !fits(own)))
    }

    /// The layout of SU, if the file makes sense as that.
    pub fn of_su(input: &Input, lead: &[u8]) -> Result<Option<Self>> {
        let Some(order) = su_order(input, lead)? else { return Ok(None) };
        Ok(Some(Self {
            dialect: Dialect::Su,
            order,
            encoding: Encoding::F32,
            first_trace: 0,
            end: input.length,
            has_uncounted_trailers: false,
            traces: None,
            header_bytes: TRACE_HEADER,
            has_gains: false,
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

/// The major number. A little-endian file may have swapped the revision's two bytes, as if they
/// were one number, and no minor number yet exceeds its major one.
fn revision(head: Bytes<'_>) -> u8 {
    let [first, second] = [file::REVISION, file::REVISION + 1].map(|at| head.u8(at));
    if head.order == Order::Little { first.max(second) } else { first }
}

/// The most that follow a trace's standard header. Revision 2.1 gave the field's last two bytes to
/// another use, and some files that say 2.0 follow it.
fn extra_headers(head: Bytes<'_>) -> Result<usize> {
    let is_2_0 = head.u8(file::REVISION).min(head.u8(file::REVISION + 1)) == 0;
    let wide = head.u32(file::EXTRA_TRACE_HEADERS);
    let narrow = head.u16(file::EXTRA_TRACE_HEADERS).into();
    let count = if is_2_0 && wide <= MOST_EXTRA_HEADERS { wide } else { narrow };
    if count > MOST_EXTRA_HEADERS {
        refuse!("the file header is damaged: it gives each trace {count} more headers");
    }
    Ok(count as usize)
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
