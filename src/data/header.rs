//! What is known of one trace.

use std::ops::RangeInclusive;
use std::sync::Arc;

/// The sample intervals that are believed, s: from far finer than ultrasound needs to decades.
pub const SAMPLE_INTERVALS: RangeInclusive<f64> = 1e-12..=1e9;

/// The place of the channel's own code in [`Channel::codes`].
const CHANNEL_CODE: usize = 3;

/// Where and when one trace is sampled.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Header {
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
pub struct Channel {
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

impl Channel {
    /// The factor from raw values to physical ones that are positive upward.
    pub fn gain(&self) -> f64 {
        let scale = self.scale.unwrap_or(1.0);
        if self.inverted { -scale } else { scale }
    }

    /// The network, station and location, if there is a station code.
    pub fn station(&self) -> Option<String> {
        let [network, station, location, _] = &self.codes;
        let name = format!("{network}.{station}.{location}");
        (!station.is_empty()).then(|| name.trim_matches('.').into())
    }

    pub fn set_code(&mut self, code: impl Into<String>) {
        self.codes[CHANNEL_CODE] = code.into();
    }

    /// Changes the last letter of the channel's code, as from BHN to BHR.
    pub fn set_component(&mut self, letter: char) {
        self.codes[CHANNEL_CODE].pop();
        self.codes[CHANNEL_CODE].push(letter);
    }
}

impl Header {
    /// While a file is being read, a dt or start that it does not give is NaN.
    pub fn unknown() -> Self {
        Self { dt: f64::NAN, start: f64::NAN, ..Self::default() }
    }

    /// The last letter of the channel's code, in upper case.
    pub fn component(&self) -> Option<char> {
        let letter = self.channel.as_ref()?.codes[CHANNEL_CODE].chars().last()?;
        Some(letter.to_ascii_uppercase())
    }

    /// The channel, to be changed for this trace alone.
    pub fn channel_mut(&mut self) -> &mut Channel {
        Arc::make_mut(self.channel.get_or_insert_default())
    }

    /// The time of the last sample, s.
    pub fn end(&self) -> f64 {
        self.start + self.samples.saturating_sub(1) as f64 * self.dt
    }
}
