//! The codes under which traces are written. Version 2 has little room for them.

use super::fields::fixed;
use crate::data::channel::{Channel, computed_code};
use crate::data::header::Header;
use crate::data::numbering::Numbering;
use crate::data::section::Section;
use std::collections::{HashMap, HashSet};

/// A station code holds the last five digits of a number.
const STATIONS: usize = 100_000;
/// A location code holds two more.
pub const MOST_TRACES: usize = 100 * STATIONS - 1;
/// The network of traces that have no station of their own.
const NO_NETWORK: &str = "XX";

/// Network, station and location.
type Site = [String; 3];

pub struct Names {
    numbering: Numbering,
    /// The sites whose codes are too long, each with its own short ones.
    shortened: HashMap<Site, Site>,
    /// The first codes that had to be changed, and what they became.
    pub example: Option<(String, String)>,
}

impl Names {
    pub fn new(section: &Section) -> Self {
        let channels = section.listed_headers().iter().filter_map(|own| own.channel.as_deref());
        let mut taken = HashSet::new();
        let mut long = Vec::new();
        for site in channels.filter(|channel| channel.station().is_some()).map(site_of) {
            if taken.insert(site.clone()) && shorten(&site) != site {
                long.push(site);
            }
        }

        let mut shortened = HashMap::new();
        let mut numbers = (1..).map(numbered);
        for site in long {
            let mut candidates = [shorten(&site)].into_iter().chain(&mut numbers);
            shortened.extend(
                candidates.find(|short| taken.insert(short.clone())).map(|short| (site, short)),
            );
        }
        Self { numbering: Numbering::default(), shortened, example: None }
    }

    /// The next trace's own codes, as far as they fit. Those that it lacks are made up.
    pub fn next(&mut self, section: &Section, header: &Header) -> [String; 4] {
        let letter = section.component_of(header);
        let number = self.numbering.next(letter);
        let made_up = computed_code(header.dt, letter.unwrap_or('Z'));
        let Some(channel) = header.channel.as_ref().filter(|own| own.station().is_some()) else {
            let [network, station, location] = numbered(number);
            return [network, station, location, made_up];
        };

        let site = site_of(channel);
        let [network, station, location] = self.shortened.get(&site).cloned().unwrap_or(site);
        let [.., room] = fixed::CODES;
        let code = if channel.code().len() <= room.len() { channel.code().into() } else { made_up };
        let codes = [network, station, location, code];
        if codes != channel.codes && self.example.is_none() {
            self.example = Some((channel.codes.join("."), codes.join(".")));
        }
        codes
    }
}

fn site_of(channel: &Channel) -> Site {
    std::array::from_fn(|index| channel.codes[index].clone())
}

/// Each code keeps its start and its end, where a station's number is: NODE001 becomes NO001.
fn shorten(site: &Site) -> Site {
    std::array::from_fn(|index| {
        let room = fixed::CODES[index].len();
        let mut letters: Vec<char> = site[index].chars().collect();
        let excess = letters.len().saturating_sub(room);
        if excess > 0 {
            letters.drain(room / 2..room / 2 + excess);
        }
        letters.into_iter().collect()
    })
}

fn numbered(number: usize) -> Site {
    let station = format!("{:05}", number % STATIONS);
    let location =
        if number < STATIONS { String::new() } else { format!("{:02}", number / STATIONS) };
    [NO_NETWORK.into(), station, location]
}
