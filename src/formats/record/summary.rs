//! What a record holds, trace by trace.

use crate::base::units::Units;
use crate::data::header::{Header, nanoseconds};
use crate::data::motion::Component;
use crate::data::place::Place;
use crate::data::spread::{letters, shots};
use crate::data::tile::Tile;
use crate::formats::binary::Calendar;

/// Running sums kept side by side, so that they vectorize.
const SUMS: usize = 8;

/// What [`Record::summary`](crate::Record::summary) finds.
#[derive(Clone, Debug)]
pub struct RecordSummary<'a> {
    /// The files' format, or their formats joined by `+`.
    pub format: String,
    /// The units that the files state, or that the record was given.
    pub units: Units,
    /// The record's warnings, and any geometry that it lacks.
    pub warnings: Vec<String>,
    /// The numbers of the shots, rising.
    pub shots: Vec<i32>,
    /// The letters of the components. Besides Z, R, T, N and E they may be others of SEED's, such
    /// as 1 and 2.
    pub components: Vec<char>,
    headers: &'a [Header],
    sums: Vec<f64>,
}

/// One trace of a [`RecordSummary`]. What the file does not say is `None`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TraceSummary {
    /// How many there are.
    pub samples: usize,
    /// The sample interval, s.
    pub dt: Option<f64>,
    /// The time of the first sample from the trigger or origin time, s.
    pub start: Option<f64>,
    /// The signed distance from the source, m.
    pub offset: Option<f64>,
    /// The sum of the samples' sizes, to compare with what another program reads.
    pub sum_abs: f64,
    /// The network, station, location and channel codes, joined by dots.
    pub id: Option<String>,
    /// The instant of the first sample, as an ordinal date of ISO 8601.
    pub time: Option<String>,
    /// The number of the field record.
    pub shot: Option<i32>,
    /// The direction of the motion, by the sensor's name.
    pub component: Option<Component>,
    /// The sensor's axis, in degrees from north.
    pub azimuth: Option<f64>,
    /// The sensor's axis, in degrees from the upward vertical.
    pub inclination: Option<f64>,
    /// From the receiver toward the source, in degrees from north.
    pub back_azimuth: Option<f64>,
    /// The factor from the samples to physical values.
    pub gain: Option<f64>,
    /// The instant of the source, in the form of `time`.
    pub origin: Option<String>,
    /// Where the source is.
    pub source: Place,
    /// Where the receiver is.
    pub receiver: Place,
}

impl<'a> RecordSummary<'a> {
    pub(super) fn new(headers: &'a [Header], formats: &[&str], units: Units) -> Self {
        Self {
            format: formats.join("+"),
            units,
            warnings: Vec::new(),
            shots: shots(headers),
            components: letters(headers),
            headers,
            sums: Vec::with_capacity(headers.len()),
        }
    }

    pub(super) fn add(&mut self, tile: &Tile<'_>) {
        let mut rest = tile.samples;
        for header in &self.headers[tile.traces.clone()] {
            self.sums.push(sum_abs(rest.split_off(..header.samples).unwrap_or_default()));
        }
    }

    /// The traces, in order.
    pub fn traces(&self) -> impl ExactSizeIterator<Item = TraceSummary> + DoubleEndedIterator {
        self.headers.iter().zip(&self.sums).map(|(header, &sum_abs)| summary(header, sum_abs))
    }
}

fn summary(header: &Header, sum_abs: f64) -> TraceSummary {
    let known = |value: f64| (!value.is_nan()).then_some(value);
    let channel = header.channel.as_deref();
    TraceSummary {
        samples: header.samples,
        dt: known(header.dt),
        start: known(header.start),
        offset: header.offset,
        sum_abs,
        id: header.id(),
        time: date(header),
        shot: header.shot,
        component: header.component().and_then(Component::from_letter),
        azimuth: channel.and_then(|channel| channel.azimuth),
        inclination: channel.and_then(|channel| channel.inclination),
        back_azimuth: header.back_azimuth(),
        gain: channel.and_then(|channel| channel.scale),
        origin: header.origin().map(|origin| Calendar::from_epoch(origin).ordinal()),
        source: header.source_place(),
        receiver: header.receiver_place(),
    }
}

fn date(header: &Header) -> Option<String> {
    Some(Calendar::from_epoch(header.epoch()? + nanoseconds(header.start)).ordinal())
}

fn sum_abs(samples: &[f32]) -> f64 {
    let size = |value: &f32| f64::from(value.abs());
    let (chunks, rest) = samples.as_chunks::<SUMS>();
    let mut sums = [0.0; SUMS];
    for chunk in chunks {
        sums = std::array::from_fn(|lane| sums[lane] + size(&chunk[lane]));
    }
    sums.into_iter().chain(rest.iter().map(size)).sum()
}
