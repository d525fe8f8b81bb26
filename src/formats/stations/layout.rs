//! Which column of a list of stations holds what.

use crate::base::error::{Result, refuse};
use crate::formats::text::{Delimiter, Dimension, Heading, Line, SAMPLE_LINES, lone_number};
use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Network,
    Station,
    Location,
    Channel,
    Latitude,
    Longitude,
    Elevation,
    Depth,
    Azimuth,
    Dip,
    Start,
    End,
}

type Names = &'static [&'static str];

const ELEVATION: Names = &["elev*", "altitude", "alt", "height", "stel"];
const DEPTH: Names = &["depth", "burial", "stdp"];
/// A heading has the first role that one of its words names, so `station_lat` is a latitude.
const WORDS: [(Role, Names); 12] = [
    (Role::Latitude, &["latitude", "lat", "stla"]),
    (Role::Longitude, &["longitude", "lon", "long", "lng", "stlo"]),
    (Role::Elevation, ELEVATION),
    (Role::Depth, DEPTH),
    (Role::Azimuth, &["azimuth", "cmpaz"]),
    (Role::Dip, &["dip"]),
    (Role::Start, &["start*"]),
    (Role::End, &["end", "endtime", "enddate"]),
    (Role::Network, &["network", "net", "knetwk"]),
    (Role::Location, &["location", "loc", "khole"]),
    (Role::Channel, &["channel", "cha", "chan", "kcmpnm"]),
    (Role::Station, &["station", "sta", "stn", "kstnm"]),
];
/// What names the stations where no heading says `station`, the likeliest first.
const OTHER_NAMES: [&str; 5] = ["code", "id", "name", "site", "receiver"];
/// A heading with one of these is not about the station.
const FOREIGN: Names = &["event", "source", "ev", "epicent*", "back"];
/// The other words that a heading of a height may have beside its unit.
const HEIGHT_WORDS: Names = &["station", "sta", "sensor", "local", "asl", "above", "sea", "level"];

const DELIMITERS: [Delimiter; 5] =
    [Delimiter::BAR, Delimiter::SEMICOLON, Delimiter::TAB, Delimiter::COMMA, Delimiter::Spaces];

const SPECFEM: &str = "station network latitude longitude elevation burial";
const FDSN_STATIONS: &str = "network|station|latitude|longitude|elevation|site|start|end";
const FDSN_CHANNELS: &str =
    "net|sta|loc|cha|lat|lon|elevation|depth|azimuth|dip|sensor|scale|hz|units|rate|start|end";

pub struct Column {
    role: Role,
    pub index: usize,
    /// From its numbers to metres, or to degrees north and east.
    pub factor: f64,
}

pub struct Layout<'a> {
    delimiter: Delimiter,
    columns: Vec<Column>,
    headings: &'a str,
}

impl<'a> Layout<'a> {
    /// Also gives the lines from which the rows come. Those above are titles.
    pub fn find<'b>(lines: &'b [Line<'a>]) -> Result<(Self, &'b [Line<'a>])> {
        for (place, line) in lines.iter().enumerate().take(SAMPLE_LINES) {
            let below = &lines[place + 1..];
            let first_row = below.iter().find(|line| !line.is_comment());
            for delimiter in DELIMITERS {
                let Some(layout) = Self::headed(line.text, delimiter)? else { continue };
                // A remark may speak of stations and latitudes too.
                let may_be_remark =
                    line.is_comment() && matches!(delimiter, Delimiter::Spaces | Delimiter::COMMA);
                if !may_be_remark || first_row.is_none_or(|&row| layout.suits(row)) {
                    return Ok((layout, below));
                }
            }
        }

        let bare = [
            (FDSN_CHANNELS, Delimiter::BAR),
            (FDSN_STATIONS, Delimiter::BAR),
            (SPECFEM, Delimiter::Spaces),
        ];
        for (headings, delimiter) in bare {
            let Some(layout) = Self::headed(headings, delimiter)? else { continue };
            let is_row = |&line: &Line<'_>| {
                let is_whole = delimiter != Delimiter::Spaces || is_of_specfem(line);
                !line.is_comment() && is_whole && layout.suits(line)
            };
            if let Some(first) = lines.iter().position(is_row) {
                // A title has no place in it, so any other line above is a faulty row.
                let has_place = |line: &Line<'_>| delimiter.census(line.text).numbers >= 2;
                let first = lines[..first].iter().position(has_place).unwrap_or(first);
                return Ok((layout, &lines[first..]));
            }
        }
        refuse!(
            "its columns are not known; head them station, latitude and longitude (and network, \
             if there is one), or use the FDSN's text, or SPECFEM's six columns: {SPECFEM}"
        );
    }

    /// Nothing unless the line names a station, a latitude and a longitude.
    fn headed(line: &'a str, delimiter: Delimiter) -> Result<Option<Self>> {
        let bare = line.trim_start_matches(['#', '%', '!', '/', ' ']);
        let mut fields = delimiter.split(bare);
        if delimiter == Delimiter::Spaces {
            fields = with_units_joined(fields);
        }
        let headings: Vec<Heading> = fields.iter().map(|field| Heading::new(field)).collect();
        let roles: Vec<Option<Role>> = headings.iter().map(role_of).collect();
        let place = |role: Role| match role {
            Role::Station => station_column(&headings, &roles),
            _ => roles.iter().position(|&own| own == Some(role)),
        };
        if [Role::Station, Role::Latitude, Role::Longitude].map(place).contains(&None) {
            return Ok(None);
        }

        let mut columns = Vec::new();
        for (role, _) in WORDS {
            let Some(index) = place(role) else { continue };
            columns.push(Column { role, index, factor: factor(&headings[index], role)? });
        }
        Ok(Some(Self { delimiter, columns, headings: line }))
    }

    pub fn column(&self, role: Role) -> Option<&Column> {
        self.columns.iter().find(|column| column.role == role)
    }

    pub fn is_used(&self, index: usize) -> bool {
        self.columns.iter().any(|column| column.index == index)
    }

    pub fn split<'b>(&self, line: Line<'b>) -> Vec<Cow<'b, str>> {
        // Between other delimiters, a site's name may hold the mark of a remark.
        let is_spaced = self.delimiter == Delimiter::Spaces;
        self.delimiter.split(if is_spaced { line.without_remark() } else { line.text })
    }

    pub fn is_headed_by(&self, line: Line<'_>) -> bool {
        line.text == self.headings
    }

    /// Whether the line has numbers for a place.
    fn suits(&self, line: Line<'_>) -> bool {
        let fields = self.split(line);
        let number = |role| lone_number(fields.get(self.column(role)?.index)?);
        number(Role::Latitude).and(number(Role::Longitude)).is_some()
    }
}

/// A network's code is no decimal number, as the latitude of a list with no networks would be.
fn is_of_specfem(line: Line<'_>) -> bool {
    let fields = Delimiter::Spaces.split(line.without_remark());
    fields.len() == SPECFEM.split(' ').count() && !fields[1].contains(['.', ','])
}

/// Between spaces, a unit in brackets is a part of the heading before it.
fn with_units_joined(fields: Vec<Cow<'_, str>>) -> Vec<Cow<'_, str>> {
    let mut joined: Vec<Cow<'_, str>> = Vec::new();
    for field in fields {
        match joined.last_mut() {
            Some(heading) if field.starts_with(['(', '[']) => heading.to_mut().push_str(&field),
            _ => joined.push(field),
        }
    }
    joined
}

fn role_of(heading: &Heading) -> Option<Role> {
    let (role, _) = WORDS.into_iter().find(|(_, names)| heading.has(names))?;
    (!heading.has(FOREIGN)).then_some(role)
}

/// A station's code is preferred to its name, which may be that of a town.
fn station_column(headings: &[Heading], roles: &[Option<Role>]) -> Option<usize> {
    let with = |role: Option<Role>| (0..roles.len()).filter(move |&index| roles[index] == role);
    let plainest = with(Some(Role::Station)).min_by_key(|&index| headings[index].has(&["name"]));
    plainest.or_else(|| {
        let named = |name: &str| with(None).find(|&index| headings[index].starts(&[name]));
        OTHER_NAMES.into_iter().find_map(named)
    })
}

fn factor(heading: &Heading, role: Role) -> Result<f64> {
    Ok(match role {
        Role::Latitude if heading.has(&["s", "south"]) && !heading.has(&["n", "north"]) => -1.0,
        Role::Longitude if heading.has(&["w", "west"]) && !heading.has(&["e", "east"]) => -1.0,
        Role::Elevation | Role::Depth => {
            let names = [ELEVATION, DEPTH, HEIGHT_WORDS].concat();
            heading.unit(Dimension::Length, &names)?.unwrap_or(1.0)
        }
        _ => 1.0,
    })
}
