//! The records of one trace, which follow each other without a gap.

use super::record::RecordHeader;
use super::volume::Volume;
use crate::data::channel::Channel;
use crate::data::header::{Epoch, Event, Header, MICROSECOND, seconds};
use crate::data::motion::Quantity;
use crate::formats::contents::{Payload, Stored};
use std::sync::Arc;

/// The records of one trace have rates that differ by less than this fraction.
const SAME_RATE: f64 = 1e-4;
/// A note's dt is believed if the header's is within this fraction of it. Otherwise the header
/// has been changed since the note was written.
const NOTED_DT_TOLERANCE: f64 = 1e-6;

pub struct Segment {
    /// Its start is NaN unless a note gives it.
    header: Header,
    pub quantity: Option<Quantity>,
    payloads: Vec<Payload>,
    /// The instants at which the first record and the last begin.
    pub start: Epoch,
    last_start: Epoch,
    /// The seconds that the last record covers.
    last_duration: f64,
}

impl Segment {
    pub fn new(first: RecordHeader, payload: Payload, volume: &Volume) -> Self {
        let RecordHeader { codes, start, dt, note, .. } = first;
        let instrument = volume.instrument(&codes, start);
        let note = note.unwrap_or_default();
        let quantity = note.quantity;
        let noted_dt = note.dt.filter(|noted| (noted / dt - 1.0).abs() < NOTED_DT_TOLERANCE);

        // The writer rounds a noted start to a microsecond.
        let epoch = note.start.map(|noted| start - (1e6 * noted).round() as Epoch * MICROSECOND);
        let plain = Header {
            offset: note.offset,
            dt: noted_dt.unwrap_or(dt),
            start: note.start.unwrap_or(f64::NAN),
            samples: payload.samples as usize,
            channel: Some(Channel::with_codes(codes).into()),
            event: epoch.is_some().then(|| Event { epoch, ..Event::default() }.into()),
            ..Header::default()
        };

        let mut header = note.complete(plain);
        if let Some(instrument) = instrument {
            instrument.describe(&mut header);
        }
        let last_duration = f64::from(payload.samples) * dt;
        Self { header, quantity, payloads: vec![payload], start, last_start: start, last_duration }
    }

    /// Keeps no copy of what an earlier segment holds already.
    pub fn share_with(&mut self, earlier: &Self) {
        share(&mut self.header.channel, &earlier.header.channel);
        share(&mut self.header.event, &earlier.header.event);
        share(&mut self.header.receiver, &earlier.header.receiver);
    }

    /// A record with a note starts a trace, whatever its time.
    pub fn is_continued_by(&self, record: &RecordHeader) -> bool {
        let gap = seconds(record.start - self.last_start) - self.last_duration;
        record.note.is_none()
            && gap.abs() <= 0.5 * record.dt
            && (record.dt / self.header.dt - 1.0).abs() < SAME_RATE
    }

    pub fn append(&mut self, record: &RecordHeader, payload: Payload) {
        self.payloads.push(payload);
        self.header.samples += payload.samples as usize;
        self.last_start = record.start;
        self.last_duration = f64::from(payload.samples) * record.dt;
    }

    /// `time_zero` serves a trace with no note of its own start.
    pub fn finish(self, time_zero: &Arc<Event>) -> (Header, Stored) {
        let mut header = self.header;
        if header.start.is_nan() {
            header.start = seconds(self.start - time_zero.epoch.unwrap_or_default());
            header.event = Some(time_zero.clone());
        }
        (header, Stored::Records(self.payloads.into()))
    }
}

fn share<T: PartialEq>(own: &mut Option<Arc<T>>, other: &Option<Arc<T>>) {
    if own == other {
        own.clone_from(other);
    }
}
