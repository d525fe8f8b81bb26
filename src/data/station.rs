//! A station as a list of them gives it.

use super::place::Place;

#[derive(Clone, Debug, PartialEq)]
pub struct Station {
    /// SEED's network, station and location codes. Only the second is never empty.
    pub codes: [String; 3],
    /// Its position is on the globe.
    pub place: Place,
    /// Its channels, if the list has a row for each.
    pub sensors: Vec<Sensor>,
}

/// One channel of a station.
#[derive(Clone, Debug, PartialEq)]
pub struct Sensor {
    /// SEED's location and channel codes.
    pub codes: [String; 2],
    /// As for [`Channel`](super::channel::Channel).
    pub azimuth: Option<f64>,
    pub inclination: Option<f64>,
}

impl Station {
    /// Whether a trace with these four codes is from here. A network that either lacks is any.
    pub fn has_recorded(&self, [network, name, ..]: &[String; 4]) -> bool {
        let [own_network, own_name, _] = &self.codes;
        let is_in_network = network.is_empty()
            || own_network.is_empty()
            || network.eq_ignore_ascii_case(own_network);
        is_in_network && name.eq_ignore_ascii_case(own_name)
    }

    /// The sensor behind a trace with these four codes.
    pub fn sensor(&self, [.., location, channel]: &[String; 4]) -> Option<&Sensor> {
        self.sensors.iter().find(|Sensor { codes: [own_location, own_channel], .. }| {
            own_location == location && own_channel.eq_ignore_ascii_case(channel)
        })
    }
}
