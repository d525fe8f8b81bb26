//! What a trace's heading says of it, as in `x=1500km t+375s`, `12 m` or `north`.

use crate::base::digits::tidy;
use crate::base::units::FOOT;
use crate::data::channel::Channel;
use crate::formats::text::Heading;

/// The units of a distance, with their metres. `km` must be tried before `m`.
const LENGTH_UNITS: [(&str, f64); 3] = [("km", 1000.0), ("m", 1.0), ("ft", FOOT)];
/// Each component's letter, and the words that name it.
const COMPONENTS: [(char, &[&str]); 5] = [
    ('Z', &["z", "vertical", "up", "bhz", "hhz", "ehz"]),
    ('R', &["r", "radial", "bhr", "hhr"]),
    ('N', &["n", "north", "ns", "bhn", "hhn", "ehn"]),
    ('E', &["e", "east", "ew", "bhe", "hhe", "ehe"]),
    ('T', &["t", "transverse", "bht", "hht"]),
];

pub struct Label {
    /// m.
    pub offset: Option<f64>,
    /// What to add to the first column's times, s.
    pub lag: f64,
    pub channel: Option<Channel>,
}

impl Label {
    pub fn of(heading: &Heading) -> Self {
        let text = heading.text.to_lowercase().replace(',', ".");
        Self { offset: offset(&text), lag: lag(&text).unwrap_or(0.0), channel: channel(heading) }
    }
}

fn offset(text: &str) -> Option<f64> {
    let mut words = text.split_whitespace();
    let mut distance = words.next()?.trim_start_matches("x=").to_owned();
    // After a distance that has its unit, the next word may be the samples' own.
    if !distance.ends_with(char::is_alphabetic) {
        distance += words.next().unwrap_or_default();
    }

    let without_unit = |(unit, metres)| Some((distance.strip_suffix(unit)?, metres));
    let (number, metres) = LENGTH_UNITS.into_iter().find_map(without_unit)?;
    let number: f64 = number.trim().parse().ok()?;
    Some(tidy(number * metres))
}

fn lag(text: &str) -> Option<f64> {
    text.split_whitespace().find_map(|word| word.strip_prefix('t')?.strip_suffix('s')?.parse().ok())
}

fn channel(heading: &Heading) -> Option<Channel> {
    let (letter, _) = COMPONENTS.into_iter().find(|(_, names)| heading.starts(names))?;
    let mut channel = Channel::default();
    channel.set_code(letter);
    Some(channel)
}
