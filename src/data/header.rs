//! What is known of one trace.

use std::sync::Arc;

/// Where and when one trace is sampled.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Header {
    /// Signed distance from the source, m.
    pub offset: Option<f64>,
    /// s.
    pub dt: f64,
    /// The time of the first sample, s. Zero is the trigger or origin time.
    pub start: f64,
    pub samples: usize,
    pub channel: Option<Arc<Channel>>,
}

/// What a record says of the instrument behind a trace.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Channel {
    /// SEED's network, station, location and channel codes.
    pub codes: [String; 4],
    /// The instant of time zero, in microseconds since 1970.
    pub epoch: Option<i64>,
    /// Degrees from north: of the sensor's axis, and from the station to the source.
    pub azimuth: Option<f64>,
    pub back_azimuth: Option<f64>,
    /// Whether a vertical sensor counts down as positive.
    pub inverted: bool,
    /// The factor from raw values to physical ones.
    pub scale: Option<f64>,
}

impl Header {
    /// The last letter of the channel's code, in upper case.
    pub fn component(&self) -> Option<char> {
        self.channel.as_ref()?.codes[3].chars().last().map(|letter| letter.to_ascii_uppercase())
    }

    /// The time of the last sample, s.
    pub fn end(&self) -> f64 {
        self.start + self.samples.saturating_sub(1) as f64 * self.dt
    }
}
