//! Reads SEG-Y and SU in either byte order.

use super::fields::{FILE_HEADER, TRACE_HEADER};
use super::head::{Sensor, TraceHead};
use super::layout::Layout;
use super::offsets::Survey;
use crate::base::error::{Error, Result, refuse};
use crate::data::channel::Channel;
use crate::data::header::{Event, Header};
use crate::data::place::{Place, Position};
use crate::formats::binary::Input;
use crate::formats::contents::{Contents, Stored, check_count};
use crate::formats::pool::{Latest, Pool};

/// The headers of traces shorter than this many bytes are read together with the samples between
/// them, which costs less than a call for each.
const SHORT_TRACE: u64 = 2048;
/// The bytes of one such call.
const BLOCK: usize = 1 << 18;
/// How a trailer's text starts, in ASCII and in EBCDIC: with the name of a stanza.
const STANZA_MARKS: [&[u8]; 2] = [b"((", b"\x4d\x4d"];

/// Reads the file as SEG-Y, or failing that as SU. `lead` is its start.
pub fn read(input: &Input, lead: &[u8]) -> Result<Contents> {
    let as_segy = Layout::of_segy(input, lead).transpose().map(|layout| traces(input, layout?));
    if let Some(Ok(contents)) = as_segy {
        return Ok(contents);
    }

    let as_su = Layout::of_su(input, lead)?.map(|layout| traces(input, layout));
    match (as_segy, as_su) {
        (_, Some(Ok(contents))) => Ok(contents),
        (Some(failure), _) | (None, Some(failure)) => failure,
        (None, None) => Err(unrecognized(lead)),
    }
}

/// Whether a file that starts like `start` may be SEG-Y or SU, whole or damaged.
pub fn recognizes(start: &Input, lead: &[u8]) -> bool {
    let is_ruled_out = |layout: Result<Option<Layout>>| matches!(layout, Ok(None));
    !(is_ruled_out(Layout::of_segy(start, lead)) && is_ruled_out(Layout::of_su(start, lead)))
}

/// The refusal of a file in no known format. These two are tried last.
pub fn unrecognized(lead: &[u8]) -> Error {
    Error::input(format!(
        "this is not SEG-Y, SU, SEG-2, SAC, miniSEED, .npy or text; \
         or else its header, in the first {} bytes, is damaged or cut short",
        lead.len().min(FILE_HEADER)
    ))
}

/// Walks through the trace headers.
fn traces(input: &Input, layout: Layout) -> Result<Contents> {
    let mut contents = Contents::new(layout.dialect.format());
    let mut window = Window { input, start: 0, bytes: Vec::new() };
    let mut shared = Shared::new();
    let mut survey = Survey::new(layout.unit);

    let mut position = layout.first_trace;
    let mut last_length = u64::MAX;
    while position < layout.end && Some(contents.headers.len() as u64) != layout.traces {
        let number = contents.headers.len() + 1;
        check_count(number)?;
        if layout.has_uncounted_trailers && is_trailer(input, position)? {
            break;
        }
        // Of a trace's further headers, only the first is the standard's own.
        let known = layout.header_bytes.min(2 * TRACE_HEADER);
        input.require(position, known, format_args!("the header of trace {number}"))?;
        let head = TraceHead::new(window.at(position, known, last_length)?, &layout);

        let samples = head.samples();
        if samples == 0 {
            refuse!(
                "trace {number}, at byte {position}, has no samples, so the file is damaged there"
            );
        }
        let first_sample = position + head.length() as u64;
        let sample_bytes = layout.encoding.bytes_for(samples);
        input.require(first_sample, sample_bytes, format_args!("trace {number}"))?;
        last_length = (head.length() + sample_bytes) as u64;
        if number == 1 {
            contents.quantity = head.quantity();
            contents.expect(((layout.end - position) / last_length) as usize)?;
        }

        let header = shared.header(&head, &mut survey);
        contents.push(header, Stored::at(first_sample, layout.encoding, layout.order));
        position += last_length;
    }

    contents.warnings.extend(miscount(&layout, contents.headers.len(), position));
    contents.warnings.extend(survey.settle(&mut contents.headers));
    Ok(contents)
}

fn is_trailer(input: &Input, position: u64) -> Result<bool> {
    let start = input.peek(position, TRACE_HEADER)?;
    Ok(STANZA_MARKS.iter().any(|mark| start.starts_with(mark)))
}

/// What to say if the traces, which end at `position`, are not all that the file header counts.
fn miscount(layout: &Layout, found: usize, position: u64) -> Option<String> {
    let stated = layout.traces?;
    if stated > found as u64 {
        return Some(format!("its header counts {stated} traces, but it ends after {found}"));
    }
    let rest = layout.end.saturating_sub(position);
    (rest > 0 && !layout.has_uncounted_trailers).then(|| {
        format!("the {rest} bytes after the {stated} traces that its header counts are not read")
    })
}

/// The part of the file that was read last.
struct Window<'a> {
    input: &'a Input,
    start: u64,
    bytes: Vec<u8>,
}

impl Window<'_> {
    /// Bytes that the file is known to have. `stride` is how far ahead the next ones may lie.
    fn at(&mut self, position: u64, count: usize, stride: u64) -> Result<&[u8]> {
        if position + count as u64 > self.start + self.bytes.len() as u64 {
            let wanted = if stride < SHORT_TRACE { BLOCK } else { count };
            self.bytes.resize(wanted.min((self.input.length - position) as usize), 0);
            self.input.fill(position, &mut self.bytes)?;
            self.start = position;
        }
        Ok(&self.bytes[(position - self.start) as usize..][..count])
    }
}

/// What the file's traces have in common so far.
struct Shared {
    channels: Pool<Sensor, Channel>,
    receivers: Pool<[u64; 4], Place>,
    event: Latest<Event>,
}

impl Shared {
    fn new() -> Self {
        Self { channels: Pool::new(), receivers: Pool::new(), event: Latest::default() }
    }

    /// Its offset and its places stand until the survey is settled.
    fn header(&mut self, head: &TraceHead<'_>, survey: &mut Survey) -> Header {
        let source = head.source();
        let mut receiver = head.receiver();
        let offset = survey.add(head, source, &mut receiver);

        let epoch = head.epoch();
        let event = Event { epoch, is_origin: epoch.is_some(), reference: 0.0, place: source };
        Header {
            offset: Some(offset),
            dt: head.dt(),
            start: head.start(),
            samples: head.samples(),
            shot: head.shot(),
            channel: head.sensor().map(|sensor| self.channels.get(sensor, || channel(sensor))),
            event: self.event.share(event),
            receiver: receiver.known().map(|place| self.receivers.get(key(place), || place)),
        }
    }
}

fn channel(sensor: Sensor) -> Channel {
    let channel = sensor.letter.map(Channel::with_letter).unwrap_or_default();
    Channel { scale: sensor.scale(), ..channel }
}

/// Tells places apart. Angles are inverted, so as not to pass for the same lengths.
fn key(place: Place) -> [u64; 4] {
    let [first, second] = match place.position {
        Some(Position::Map { x, y }) => [x, y].map(f64::to_bits),
        Some(Position::Globe { latitude, longitude }) => {
            [!latitude.to_bits(), !longitude.to_bits()]
        }
        None => [0, 0],
    };
    let bits = |height: Option<f64>| height.map_or(0, f64::to_bits);
    [first, second, bits(place.elevation), bits(place.depth)]
}
