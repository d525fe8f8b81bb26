//! What is known of one trace.

use super::channel::Channel;
use super::place::{Course, Place};
use std::ops::RangeInclusive;
use std::sync::Arc;

/// The sample intervals that are believed, s: from far finer than ultrasound needs to decades.
pub const SAMPLE_INTERVALS: RangeInclusive<f64> = 1e-12..=1e9;

/// An instant, in nanoseconds since 1970.
pub type Epoch = i128;
/// The steps of an [`Epoch`] in a second.
pub const SECOND: Epoch = 1_000_000_000;
pub const MICROSECOND: Epoch = 1000;

/// A duration in seconds as steps of an [`Epoch`]. NaN counts as none.
pub fn nanoseconds(seconds: f64) -> Epoch {
    (seconds * SECOND as f64).round() as Epoch
}

/// The inverse of [`nanoseconds`].
pub fn seconds(nanoseconds: Epoch) -> f64 {
    nanoseconds as f64 / SECOND as f64
}

/// Where and when one trace is sampled, and by what.
///
/// A record holds millions of these, so what many traces have in common is shared.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Header {
    /// Signed distance from the source, m.
    pub offset: Option<f64>,
    /// s.
    pub dt: f64,
    /// The time of the first sample, s. Zero is the trigger or origin time, if that is known.
    pub start: f64,
    pub samples: usize,
    /// The number of the field record. No shot has the number 0.
    pub shot: Option<i32>,
    pub channel: Option<Arc<Channel>>,
    pub event: Option<Arc<Event>>,
    pub receiver: Option<Arc<Place>>,
}

/// What a record says of its source, and of the clock.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Event {
    /// The instant of time zero.
    pub epoch: Option<Epoch>,
    /// Whether that instant is the source's. If not, it is only where the file began to count.
    pub is_origin: bool,
    /// The time from which the file itself counts, s: SAC's reference time.
    pub reference: f64,
    pub place: Place,
}

impl Header {
    /// While a file is being read, a dt or start that it does not give is NaN.
    pub fn unknown() -> Self {
        Self { dt: f64::NAN, start: f64::NAN, ..Self::default() }
    }

    /// The letter of the sensor's direction; see [`Channel::letter`].
    pub fn component(&self) -> Option<char> {
        self.channel.as_ref()?.letter
    }

    /// Network, station, location and channel, with points between them, if it has any.
    pub fn id(&self) -> Option<String> {
        let codes = &self.channel.as_ref()?.codes;
        codes.iter().any(|code| !code.is_empty()).then(|| codes.join("."))
    }

    /// See [`Channel::station`].
    pub fn station(&self) -> Option<String> {
        self.channel.as_ref()?.station()
    }

    /// The way to the receiver, if the header states its length and both its angles.
    pub fn course(&self) -> Option<Course> {
        let channel = self.channel.as_ref()?;
        Some(Course {
            distance: self.offset?.abs(),
            azimuth: channel.station_azimuth?,
            back_azimuth: channel.back_azimuth?,
        })
    }

    /// The factor from raw values to physical ones that are positive upward.
    pub fn gain(&self) -> f64 {
        self.channel.as_ref().map_or(1.0, |channel| channel.gain())
    }

    /// The channel, to be changed for this trace alone.
    pub fn channel_mut(&mut self) -> &mut Channel {
        Arc::make_mut(self.channel.get_or_insert_default())
    }

    /// The event, to be changed for this trace alone.
    pub fn event_mut(&mut self) -> &mut Event {
        Arc::make_mut(self.event.get_or_insert_default())
    }

    /// The instant of time zero.
    pub fn epoch(&self) -> Option<Epoch> {
        self.event.as_ref()?.epoch
    }

    /// The same, unless it is the start of 1970. Formats that need a date get that for none.
    pub fn date(&self) -> Option<Epoch> {
        self.epoch().filter(|&epoch| epoch != 0)
    }

    /// The date of the first sample.
    pub fn first_instant(&self) -> Option<Epoch> {
        Some(self.date()? + nanoseconds(self.start))
    }

    /// The instant of the source.
    pub fn origin(&self) -> Option<Epoch> {
        self.date().filter(|_| self.event.as_ref().is_some_and(|event| event.is_origin))
    }

    pub fn source_place(&self) -> Place {
        self.event.as_ref().map(|event| event.place).unwrap_or_default()
    }

    pub fn receiver_place(&self) -> Place {
        self.receiver.as_deref().copied().unwrap_or_default()
    }

    /// Degrees from north, from the receiver toward the source. A map's north is unknown, so only
    /// latitudes and longitudes stand in for a stated angle.
    pub fn back_azimuth(&self) -> Option<f64> {
        let stated = self.channel.as_ref().and_then(|channel| channel.back_azimuth);
        stated.or_else(|| {
            let receiver = self.receiver_place().position?;
            Some(receiver.great_circle_to(self.source_place().position?)?.azimuth)
        })
    }

    /// The time of the last sample, s.
    pub fn end(&self) -> f64 {
        self.start + self.samples.saturating_sub(1) as f64 * self.dt
    }
}
