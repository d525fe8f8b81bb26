//! Reads miniSEED. Records that follow each other without a gap make one trace.

use super::record::{Body, Codes, RecordHeader};
use super::skipped::Skipped;
use super::walk::Walk;
use crate::base::error::{Error, Result};
use crate::data::channel::Channel;
use crate::data::header::{Epoch, Event, Header, MICROSECOND, seconds};
use crate::formats::binary::Input;
use crate::formats::contents::{Contents, Payload, Stored, check_count};
use std::collections::HashMap;

/// Times this near the start of 1970 count from a source, not from a calendar: 407 days.
const UNDATED: Epoch = (1 << 45) * MICROSECOND;
/// The records of one trace have rates that differ by less than this fraction.
const SAME_RATE: f64 = 1e-4;
/// A note's dt is believed if the header's is within this fraction of it. Otherwise the header
/// has been changed since the note was written.
const NOTED_DT_TOLERANCE: f64 = 1e-6;

pub fn read(input: &Input) -> Result<Contents> {
    let mut walk = Walk::new(input);
    let (segments, skipped) = segments(&mut walk)?;
    let Some(earliest) = segments.iter().map(|segment| segment.first.start).min() else {
        return Err(no_samples(&walk, &skipped));
    };
    let time_zero = if earliest.abs() > UNDATED { earliest } else { 0 };

    let mut contents = Contents::new("mseed");
    contents.warnings = warnings(&walk, &skipped, input.length);
    for segment in segments {
        let mut header = segment.header(time_zero);
        if let Some(instrument) = walk.volume.instrument(&segment.first.codes, segment.first.start)
        {
            instrument.describe(&mut header);
        }
        contents.quantity = segment.first.note.as_ref().and_then(|note| note.quantity);
        contents.push(header, Stored::Records(segment.payloads.into()));
    }
    Ok(contents)
}

/// Joins each record to the latest segment of its channel, if it can.
fn segments(walk: &mut Walk<'_>) -> Result<(Vec<Segment>, Skipped)> {
    let mut segments: Vec<Segment> = Vec::new();
    let mut latest: HashMap<Codes, usize> = HashMap::new();
    let mut skipped = Skipped::default();

    while let Some(record) = walk.next_record()? {
        let payload = match record.body {
            Body::Samples(payload) => payload,
            Body::Other(holds) => {
                skipped.add(holds, &record.codes);
                continue;
            }
            Body::Empty => continue,
        };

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
    Ok((segments, skipped))
}

/// Says what the file holds instead.
fn no_samples(walk: &Walk<'_>, skipped: &Skipped) -> Error {
    Error::input(match skipped.list() {
        Some(list) => format!("the file holds no samples, only {list}"),
        None if walk.volume.has_begun() => {
            "this is a dataless SEED volume, which describes stations and holds no samples; \
             give the miniSEED files that go with it"
                .into()
        }
        None => "the file holds no samples".into(),
    })
}

fn warnings(walk: &Walk<'_>, skipped: &Skipped, length: u64) -> Vec<String> {
    let skipped = skipped.list().map(|list| format!("what is no trace is skipped: {list}"));
    let damage = walk.volume.damage.map(|position| {
        format!(
            "the control header at byte {position} is damaged, \
             so some channels may lack their direction, place and gain"
        )
    });
    let cut = walk.cut.map(|position| {
        format!(
            "the file is cut short at byte {length}, within the record that starts at byte \
             {position}; only the whole records before that are read"
        )
    });
    [skipped, damage, cut].into_iter().flatten().collect()
}

/// The records of one trace.
struct Segment {
    first: RecordHeader,
    payloads: Vec<Payload>,
    samples: usize,
    /// The start of the last record.
    last_start: Epoch,
    /// The seconds that it covers.
    last_duration: f64,
}

impl Segment {
    fn new(first: RecordHeader, payload: Payload) -> Self {
        Self {
            payloads: vec![payload],
            samples: payload.samples as usize,
            last_start: first.start,
            last_duration: f64::from(payload.samples) * first.dt,
            first,
        }
    }

    /// A record with a note starts a trace, whatever its time.
    fn is_continued_by(&self, record: &RecordHeader) -> bool {
        let gap = seconds(record.start - self.last_start) - self.last_duration;
        record.note.is_none()
            && gap.abs() <= 0.5 * record.dt
            && (record.dt / self.first.dt - 1.0).abs() < SAME_RATE
    }

    fn append(&mut self, record: &RecordHeader, payload: Payload) {
        self.payloads.push(payload);
        self.samples += payload.samples as usize;
        self.last_start = record.start;
        self.last_duration = f64::from(payload.samples) * record.dt;
    }

    /// `time_zero` serves a trace with no note of its own start.
    fn header(&self, time_zero: Epoch) -> Header {
        let first = &self.first;
        let note = first.note.clone().unwrap_or_default();
        let start = note.start.unwrap_or(seconds(first.start - time_zero));
        let noted_dt = note.dt.filter(|dt| (dt / first.dt - 1.0).abs() < NOTED_DT_TOLERANCE);

        // The writer rounds a noted start to a microsecond.
        let noted_zero = |start: f64| first.start - (1e6 * start).round() as Epoch * MICROSECOND;
        let epoch = note.start.map_or(time_zero, noted_zero);
        let event = Event { epoch: Some(epoch), ..Event::default() };
        let plain = Header {
            offset: note.offset,
            dt: noted_dt.unwrap_or(first.dt),
            start,
            samples: self.samples,
            channel: Some(Channel::with_codes(first.codes.clone()).into()),
            event: Some(event.into()),
            ..Header::default()
        };
        note.complete(plain)
    }
}
