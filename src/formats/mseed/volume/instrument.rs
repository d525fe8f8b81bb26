//! A channel's sensor, as a volume describes it for some span of time.

use crate::data::channel::HORIZONTAL;
use crate::data::header::Header;
use crate::data::place::Place;
use crate::formats::text::Dimension;
use std::sync::Arc;

pub struct Instrument {
    pub place: Place,
    /// Degrees: clockwise from north, and down from the horizontal.
    pub azimuth: Option<f64>,
    pub dip: Option<f64>,
    /// Counts for each `unit`.
    pub sensitivity: Option<f64>,
    /// As in `M/S` or `NM/S**2`.
    pub unit: String,
}

impl Instrument {
    /// Adds what is known of it to a trace's header.
    pub fn describe(&self, header: &mut Header) {
        header.receiver = self.place.known().map(Arc::new);

        let length = self.unit.split('/').next().unwrap_or_default();
        let to_si = Dimension::Length.size_of(length).unwrap_or(1.0);
        let channel = header.channel_mut();
        channel.scale = self.sensitivity.map(|counts| to_si / counts);
        channel.azimuth = self.azimuth;
        channel.inclination = self.dip.map(|dip| HORIZONTAL + dip);
    }
}
