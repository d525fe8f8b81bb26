//! What a volume's blockettes say of its stations and channels.

use super::blockette::Fields;
use super::format::{self, Format};
use super::instrument::Instrument;
use crate::data::header::Epoch;
use crate::data::place::{Place, Position};
use crate::formats::binary::Order;
use crate::formats::mseed::record::Codes;
use std::collections::HashMap;
use std::ops::RangeInclusive;

/// The kinds of blockette that are read.
mod kind {
    pub const FORMAT: u16 = 30;
    pub const UNIT: u16 = 34;
    pub const STATION: u16 = 50;
    pub const CHANNEL: u16 = 52;
    pub const SENSITIVITY: u16 = 58;
}

/// The widths of their fields.
mod width {
    pub const NETWORK: usize = 2;
    pub const STATION: usize = 5;
    pub const LOCATION: usize = 2;
    pub const CHANNEL: usize = 3;
    pub const SUBCHANNEL: usize = 4;
    /// A reference to the dictionary.
    pub const KEY: usize = 3;
    pub const LATITUDE: usize = 10;
    pub const LONGITUDE: usize = 11;
    pub const ELEVATION: usize = 7;
    pub const DEPTH: usize = 5;
    pub const ANGLE: usize = 5;
    /// A station's counts of channels and of comments.
    pub const COUNTS: usize = 4 + 3;
    /// The order of bytes in a word of 32 bits, and in one of 16.
    pub const LONG_ORDER: usize = 4;
    pub const SHORT_ORDER: usize = 2;
    pub const UPDATE_FLAG: usize = 1;
    pub const POWER: usize = 2;
    /// A channel's sample rate, clock drift and count of comments.
    pub const CLOCK_AND_COUNT: usize = 10 + 10 + 4;
    pub const STAGE: usize = 2;
    pub const SENSITIVITY: usize = 12;
}

/// A station's order of bytes, if they are little-endian.
const LITTLE_ENDIAN: &str = "0123";
/// The stage that stands for all of a channel's stages together.
const OVERALL: u8 = 0;

/// What holds for a channel over some span of time.
pub struct Description {
    /// Empty in volumes before version 2.3.
    network: String,
    span: RangeInclusive<Epoch>,
    pub instrument: Instrument,
    pub format: Option<Format>,
    pub order: Order,
    /// Its records' length is two to this power.
    pub power: Option<u8>,
}

/// The station, location and channel codes.
type Name = [String; 3];

struct Station {
    network: String,
    code: String,
    order: Order,
}

#[derive(Default)]
pub struct Inventory {
    formats: HashMap<u16, Format>,
    units: HashMap<u16, String>,
    channels: HashMap<Name, Vec<Description>>,
    /// The station and the channel to which the next blockettes belong.
    station: Option<Station>,
    channel: Option<Name>,
}

impl Inventory {
    /// Takes in the next blockette.
    pub fn add(&mut self, kind: u16, mut fields: Fields<'_>) {
        match kind {
            kind::FORMAT => self.formats.extend(Format::parse(fields)),
            kind::UNIT => {
                self.units.extend(fields.number(width::KEY).map(|key| (key, fields.phrase())));
            }
            kind::STATION => {
                self.station = Some(Station::parse(fields));
                self.channel = None;
            }
            kind::CHANNEL => self.add_channel(fields),
            kind::SENSITIVITY => self.add_sensitivity(fields),
            _ => {}
        }
    }

    /// After blockettes have been lost, the next ones may be of another station.
    pub fn lose_place(&mut self) {
        self.station = None;
        self.channel = None;
    }

    /// The last description of a channel that holds at `time`.
    pub fn find(&self, [network, name @ ..]: &Codes, time: Epoch) -> Option<&Description> {
        let applies = |each: &&Description| {
            each.span.contains(&time)
                && (each.network == *network || each.network.is_empty() || network.is_empty())
        };
        self.channels.get(name)?.iter().rfind(applies)
    }

    fn add_channel(&mut self, mut fields: Fields<'_>) {
        let Some(station) = &self.station else { return };
        let location = fields.text(width::LOCATION);
        let name = [station.code.clone(), location, fields.text(width::CHANNEL)];

        let instrument = self.instrument(&mut fields);
        let format = fields.number(format::KEY_WIDTH).and_then(|key| self.formats.get(&key));
        let power = fields.number(width::POWER);
        fields.skip(width::CLOCK_AND_COUNT);
        let _flags = fields.phrase();
        let first = fields.time().unwrap_or(Epoch::MIN);
        let last = fields.time().unwrap_or(Epoch::MAX);

        let description = Description {
            network: station.network.clone(),
            span: first..=last,
            instrument,
            format: format.cloned(),
            order: station.order,
            power,
        };
        self.channels.entry(name.clone()).or_default().push(description);
        self.channel = Some(name);
    }

    /// Reads a channel's fields from the one after its code to its dip.
    fn instrument(&self, fields: &mut Fields<'_>) -> Instrument {
        fields.skip(width::SUBCHANNEL + width::KEY);
        let _comment = fields.phrase();
        let unit = fields.number(width::KEY).and_then(|key| self.units.get(&key));
        fields.skip(width::KEY);

        let position = fields.finite(width::LATITUDE).zip(fields.finite(width::LONGITUDE));
        let place = Place {
            position: position.and_then(|(north, east)| Position::on_globe(north, east)),
            elevation: fields.finite(width::ELEVATION),
            depth: fields.finite(width::DEPTH),
        };
        Instrument {
            place,
            azimuth: fields.finite(width::ANGLE),
            dip: fields.finite(width::ANGLE),
            sensitivity: None,
            unit: unit.cloned().unwrap_or_default(),
        }
    }

    fn add_sensitivity(&mut self, mut fields: Fields<'_>) {
        let descriptions = self.channel.as_ref().and_then(|name| self.channels.get_mut(name));
        if let Some(description) = descriptions.and_then(|all| all.last_mut())
            && fields.number(width::STAGE) == Some(OVERALL)
        {
            let sensitivity = fields.finite(width::SENSITIVITY);
            description.instrument.sensitivity = sensitivity.filter(|size| size.is_normal());
        }
    }
}

impl Station {
    fn parse(mut fields: Fields<'_>) -> Self {
        let code = fields.text(width::STATION);
        fields.skip(width::LATITUDE + width::LONGITUDE + width::ELEVATION + width::COUNTS);
        let _site = fields.phrase();
        fields.skip(width::KEY);

        let is_little = fields.text(width::LONG_ORDER) == LITTLE_ENDIAN;
        let order = if is_little { Order::Little } else { Order::Big };
        fields.skip(width::SHORT_ORDER);
        let _dates = [fields.phrase(), fields.phrase()];
        fields.skip(width::UPDATE_FLAG);
        Self { network: fields.text(width::NETWORK), code, order }
    }
}
