//! Reads miniSEED. Records that follow each other without a gap make one trace.

use super::fields::fixed;
use super::parse::{RecordHeader, SHORTEST_RECORD, is_blank};
use crate::base::error::Result;
use crate::data::channel::Channel;
use crate::data::header::{Epoch, Event, Header, MICROSECOND};
use crate::formats::binary::Input;
use crate::formats::contents::{Contents, Payload, Stored, check_count};
use std::collections::HashMap;

/// The bytes of a record in which its blockettes are looked for.
const HEADER_ROOM: usize = 512;
/// Times this near the start of 1970 count from a source, not from a calendar.
/// Microseconds: 407 days.
const UNDATED: i64 = 1 << 45;
/// The records of one trace have rates that differ by less than this fraction.
const SAME_RATE: f64 = 1e-4;
/// A note's dt is believed if the header's is within this fraction of it. Otherwise the header
/// has been changed since the note was written.
const NOTED_DT_TOLERANCE: f64 = 1e-6;

pub fn read(input: &Input) -> Result<Contents> {
    let segments = segments(input)?;
    let earliest = segments.iter().map(|segment| segment.first.start).min().unwrap_or(0);
    let time_zero = if earliest.abs() > UNDATED { earliest } else { 0 };

    let mut contents = Contents::new("mseed");
    for segment in segments {
        contents.quantity = segment.first.note.and_then(|note| note.quantity);
        contents.push(segment.header(time_zero), Stored::Records(segment.payloads.into()));
    }
    Ok(contents)
}

/// Walks through the records, and joins each to the latest segment of its channel if it can.
fn segments(input: &Input) -> Result<Vec<Segment>> {
    let mut segments: Vec<Segment> = Vec::new();
    let mut latest: HashMap<[String; 4], usize> = HashMap::new();

    let mut position = 0;
    while position < input.length {
        let bytes = input.peek(position, HEADER_ROOM)?;
        if is_padding(&bytes) {
            position += SHORTEST_RECORD as u64;
            continue;
        }
        input.require(position, SHORTEST_RECORD, "a record")?;
        let record = RecordHeader::parse(&bytes, position)?;
        input.require(position, record.length, "a record")?;
        position += record.length as u64;

        let Some(payload) = record.payload else { continue };
        if let Some(&index) = latest.get(&record.codes)
            && segments[index].is_continued_by(&record)
        {
            segments[index].append(&record, payload);
        } else {
            check_count(segments.len() + 1)?;
            latest.insert(record.codes.clone(), segments.len());
            segments.push(Segment::new(record, payload));
        }
    }
    Ok(segments)
}

/// Padding is blank, but for a sequence number.
fn is_padding(bytes: &[u8]) -> bool {
    let after_number = bytes.get(fixed::SEQUENCE_NUMBER.end..SHORTEST_RECORD);
    after_number.is_some_and(|rest| rest.iter().copied().all(is_blank))
}

/// The records of one trace.
struct Segment {
    first: RecordHeader,
    payloads: Vec<Payload>,
    samples: usize,
    /// The start of the last record, in microseconds since 1970.
    last_start: i64,
    /// The seconds that it covers.
    last_duration: f64,
}

impl Segment {
    fn new(first: RecordHeader, payload: Payload) -> Self {
        Self {
            payloads: vec![payload],
            samples: payload.samples.into(),
            last_start: first.start,
            last_duration: f64::from(payload.samples) * first.dt,
            first,
        }
    }

    /// A record with a note starts a trace, whatever its time.
    fn is_continued_by(&self, record: &RecordHeader) -> bool {
        let gap = (record.start - self.last_start) as f64 / 1e6 - self.last_duration;
        record.note.is_none()
            && gap.abs() <= 0.5 * record.dt
            && (record.dt / self.first.dt - 1.0).abs() < SAME_RATE
    }

    fn append(&mut self, record: &RecordHeader, payload: Payload) {
        self.payloads.push(payload);
        self.samples += usize::from(payload.samples);
        self.last_start = record.start;
        self.last_duration = f64::from(payload.samples) * record.dt;
    }

    /// `time_zero`, in microseconds since 1970, serves a trace with no note of its own start.
    fn header(&self, time_zero: i64) -> Header {
        let first = &self.first;
        let note = first.note.unwrap_or_default();
        let start = note.start.unwrap_or((first.start - time_zero) as f64 / 1e6);
        let noted_dt = note.dt.filter(|dt| (dt / first.dt - 1.0).abs() < NOTED_DT_TOLERANCE);

        let epoch = Epoch::from(first.start - (1e6 * start).round() as i64) * MICROSECOND;
        let event = Event { epoch: Some(epoch), ..Event::default() };
        Header {
            offset: note.offset,
            dt: noted_dt.unwrap_or(first.dt),
            start,
            samples: self.samples,
            channel: Some(Channel::with_codes(first.codes.clone()).into()),
            event: Some(event.into()),
            ..Header::default()
        }
    }
}
