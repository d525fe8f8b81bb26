//! One row of a list of stations.

use super::layout::{Layout, Role};
use crate::base::error::{Result, refuse};
use crate::data::channel::HORIZONTAL;
use crate::data::header::Epoch;
use crate::data::place::{Place, Position};
use crate::data::station::{Sensor, Station};
use crate::formats::text::{Line, is_missing, lone_number, number_like, quote};
use jiff::civil::DateTime;
use jiff::tz::Offset;
use std::borrow::Cow;

/// SEED's location codes have two letters. A longer one is the description of a site.
const LONGEST_LOCATION: usize = 2;
/// What data centres write for an empty one.
const NO_LOCATION: &str = "--";

pub struct Row {
    pub line: usize,
    /// It has at most one sensor.
    pub station: Station,
    /// When the row began to hold, and ceased to.
    pub start: Option<Epoch>,
    pub end: Option<Epoch>,
}

struct Fields<'a> {
    layout: &'a Layout<'a>,
    fields: Vec<Cow<'a, str>>,
}

pub fn read(line: Line<'_>, layout: &Layout<'_>) -> Result<Row> {
    let fields = Fields { layout, fields: layout.split(line) };
    let codes = fields.codes()?;
    let place = Place {
        position: Some(fields.position()?),
        elevation: fields.number(Role::Elevation, "elevation")?,
        depth: fields.number(Role::Depth, "depth")?,
    };

    // Beside no channel, an azimuth is that of the station from some source.
    let mut sensors = Vec::new();
    let channel = fields.text(Role::Channel);
    if !channel.is_empty() {
        let [.., location] = &codes;
        sensors.push(Sensor {
            codes: [location.clone(), channel.into()],
            azimuth: fields.number(Role::Azimuth, "azimuth")?,
            // A dip counts down from the horizontal.
            inclination: fields.number(Role::Dip, "dip")?.map(|dip| HORIZONTAL + dip),
        });
    }
    Ok(Row {
        line: line.number,
        station: Station { codes, place, sensors },
        start: fields.date(Role::Start),
        end: fields.date(Role::End),
    })
}

impl Fields<'_> {
    /// Empty if there is no such column.
    fn text(&self, role: Role) -> &str {
        let field = self.layout.column(role).and_then(|column| self.fields.get(column.index));
        field.map_or("", |field| field)
    }

    /// Where no column has the network, a name may hold it, as in BK.CMB and BK.CMB.00.
    fn codes(&self) -> Result<[String; 3]> {
        let name = self.text(Role::Station);
        let location = Some(self.text(Role::Location))
            .filter(|&code| code.len() <= LONGEST_LOCATION && code != NO_LOCATION);
        let location = location.unwrap_or_default();

        let parts: Vec<&str> = name.split('.').collect();
        let codes = match (self.text(Role::Network).trim_matches('.'), &parts[..]) {
            ("", &[network, name]) => [network, name, location],
            ("", &[network, name, location]) => [network, name, location],
            (network, _) => [network, name, location],
        };
        if codes[1].is_empty() {
            refuse!("the station has no name; give it one");
        }
        Ok(codes.map(String::from))
    }

    fn position(&self) -> Result<Position> {
        let latitude = self.angle(Role::Latitude, "latitude", ['N', 'S'])?;
        let longitude = self.angle(Role::Longitude, "longitude", ['E', 'W'])?;
        let Some(position) = Position::on_globe(latitude, longitude) else {
            refuse!(
                "latitude {latitude} and longitude {longitude} are not on the globe; \
                 give degrees, and check that the two have not changed places"
            );
        };
        Ok(position)
    }

    /// Degrees, which the letter of a hemisphere may follow, in their field or in the next.
    fn angle(&self, role: Role, what: &str, [positive, negative]: [char; 2]) -> Result<f64> {
        let field = self.text(role);
        let digits = field.trim_end_matches([positive, negative, '°', ' ']);
        let Some(degrees) = lone_number(digits) else {
            refuse!("the {what} must be a number of degrees, as 37.82, not {}", quote(field));
        };
        let own_letter = field.chars().last().filter(|last| last.is_alphabetic());
        Ok(match own_letter.or_else(|| self.letter_after(role)) {
            Some(last) if last == negative => -degrees.abs(),
            Some(last) if last == positive => degrees,
            _ => degrees * self.factor(role),
        })
    }

    /// The one letter in the field after this one, unless that has a role of its own.
    fn letter_after(&self, role: Role) -> Option<char> {
        let next = self.layout.column(role)?.index + 1;
        let field = self.fields.get(next).filter(|_| !self.layout.is_used(next))?;
        field.to_uppercase().parse().ok()
    }

    fn number(&self, role: Role, what: &str) -> Result<Option<f64>> {
        let field = self.text(role);
        if let Some(metres) = field.strip_suffix('m').and_then(|own| self.parse(own.trim_end())) {
            return Ok(Some(metres));
        }
        match self.parse(field) {
            Some(number) => Ok(Some(number * self.factor(role))),
            None if is_missing(field) => Ok(None),
            None => refuse!("the {what} must be a number, not {}", quote(field)),
        }
    }

    /// An elevation may have thousands, and the latitude shows which mark is not theirs.
    fn parse(&self, field: &str) -> Option<f64> {
        number_like(field, self.text(Role::Latitude))
    }

    fn factor(&self, role: Role) -> f64 {
        self.layout.column(role).map_or(1.0, |column| column.factor)
    }

    /// One that is not ISO 8601 is unknown. If it mattered, its station is refused as given twice.
    fn date(&self, role: Role) -> Option<Epoch> {
        let time: DateTime = self.text(role).trim_end_matches('Z').parse().ok()?;
        Some(Offset::UTC.to_timestamp(time).ok()?.as_nanosecond())
    }
}
