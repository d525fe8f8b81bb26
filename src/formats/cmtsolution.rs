//! Reads an earthquake in the CMTSOLUTION format of the Global CMT project and of SPECFEM.
//!
//! A line with the hypocentre's catalogue and time is followed by lines of `name: value`.

use super::binary::Calendar;
use super::text::{self, Line, lone_number, numbered_lines, quote};
use crate::base::digits::brief;
use crate::base::error::{Error, Result, refuse};
use crate::base::name::shown;
use crate::data::earthquake::Earthquake;
use crate::data::header::{Epoch, nanoseconds};
use crate::data::mechanism::Mechanism;
use crate::data::place::Position;
use std::ops::RangeInclusive;
use std::path::Path;

/// N m.
const DYNE_CENTIMETRE: f64 = 1e-7;
/// Dyne cm: a thousand times the greatest earthquake.
const MOMENTS: RangeInclusive<f64> = -1e33..=1e33;
/// km: down to the Earth's centre. A greater depth is in metres.
const DEPTHS: RangeInclusive<f64> = 0.0..=6371.0;
/// s: a day is far longer than any rupture.
const LONGEST: f64 = 86_400.0;
/// The seconds of a time, which may be a leap second or have been rounded up.
const SECONDS: RangeInclusive<f64> = 0.0..=61.0;
const YEAR_DIGITS: usize = 4;

const NAME: &str = "event name";
/// The lines after the first, in their usual order.
const KEYS: [&str; 12] = [
    NAME,
    "time shift",
    "half duration",
    "latitude",
    "longitude",
    "depth",
    "Mrr",
    "Mtt",
    "Mpp",
    "Mrt",
    "Mrp",
    "Mtp",
];
/// SPECFEM3D Cartesian's names for two of them.
const ALIASES: [(&str, &str); 2] = [("latorUTM", "latitude"), ("longorUTM", "longitude")];
/// What a spreadsheet leaves round a value.
const PADDING: [char; 4] = [',', ';', '"', '\t'];

/// # Errors
/// If the file cannot be read, holds several events, or lacks a line or has one out of range.
pub fn read(path: &Path) -> Result<Earthquake> {
    let text = text::read(path, text::SMALL_FILE)?;
    parse(&text).map_err(|error| error.at(shown(path)))
}

fn parse(text: &str) -> Result<Earthquake> {
    let lines = numbered_lines(text).filter(|line| !line.is_blank() && !line.is_comment());
    let lines: Vec<Line<'_>> = lines.collect();
    let Some(first_entry) = lines.iter().position(|&line| Entry::of(line).is_some()) else {
        refuse!(
            "this is no CMTSOLUTION, which has lines such as \"time shift:\" and \"Mrr:\"; \
             ObsPy writes one from QuakeML or NDK, with format=\"CMTSOLUTION\""
        );
    };
    let entries = Entries(lines.iter().copied().filter_map(Entry::of).collect());
    entries.check_single()?;

    let latitude = entries.number("latitude", -90.0..=90.0, "degrees")?;
    let longitude = entries.number("longitude", -360.0..=360.0, "degrees")?;
    let name = entries.find(NAME).map_or("", |entry| entry.value);
    Ok(Earthquake {
        name: name.into(),
        origin: origin(&lines[..first_entry])?,
        time_shift: entries.number("time shift", -LONGEST..=LONGEST, "s")?,
        half_duration: entries.number("half duration", 0.0..=LONGEST, "s")?,
        position: Position::Globe { latitude, longitude },
        depth: 1e3 * entries.number("depth", DEPTHS, "km")?,
        mechanism: entries.tensor()?,
    })
}

/// A line of `name: value`.
struct Entry<'a> {
    line: usize,
    /// One of [`KEYS`].
    key: &'static str,
    value: &'a str,
}

impl<'a> Entry<'a> {
    fn of(line: Line<'a>) -> Option<Self> {
        let (name, value) = line.without_remark().split_once(':')?;
        let letters = |text: &str| text.replace(|sign: char| !sign.is_alphanumeric(), "");
        let name = letters(name);
        let mut spellings = KEYS.into_iter().map(|key| (key, key)).chain(ALIASES);
        let (_, key) = spellings.find(|(each, _)| letters(each).eq_ignore_ascii_case(&name))?;

        let value =
            value.trim_matches(|sign: char| sign.is_whitespace() || PADDING.contains(&sign));
        Some(Self { line: line.number, key, value })
    }
}

struct Entries<'a>(Vec<Entry<'a>>);

impl Entries<'_> {
    fn find(&self, key: &str) -> Option<&Entry<'_>> {
        self.0.iter().find(|entry| entry.key == key)
    }

    fn check_single(&self) -> Result<()> {
        let count = |key: &str| self.0.iter().filter(|entry| entry.key == key).count();
        let events = count("Mrr").min(count("latitude"));
        if events > 1 {
            refuse!(
                "it holds {events} events, and a scene has one point source; \
                 keep the 13 lines of one of them"
            );
        }
        match KEYS.into_iter().find(|key| count(key) > 1) {
            Some(key) => refuse!("the line \"{key}:\" is given twice; keep those of one event"),
            None => Ok(()),
        }
    }

    fn number(&self, key: &str, range: RangeInclusive<f64>, unit: &str) -> Result<f64> {
        let Some(entry) = self.find(key) else {
            refuse!("the line \"{key}:\" is missing; a CMTSOLUTION has {}", KEYS.join(", "));
        };
        let number = lone_number(entry.value).filter(|number| range.contains(number));
        number.ok_or_else(|| {
            let [least, most] = [*range.start(), *range.end()].map(brief);
            Error::input(format!(
                "line {}: {key} must be a number from {least} to {most} {unit}, not {}",
                entry.line,
                quote(entry.value)
            ))
        })
    }

    /// The file's axes r, t and p are up, south and east.
    fn tensor(&self) -> Result<Mechanism> {
        let part =
            |key: &str| Ok::<_, Error>(DYNE_CENTIMETRE * self.number(key, MOMENTS, "dyne cm")?);
        let [nn, ee, dd] = [part("Mtt")?, part("Mpp")?, part("Mrr")?];
        let [ne, nd, ed] = [-part("Mtp")?, part("Mrt")?, -part("Mrp")?];

        let mechanism = Mechanism::MomentTensor([nn, ee, dd, ne, nd, ed]);
        if mechanism.scalar_moment() == 0.0 {
            refuse!("the moment tensor is zero; give Mrr to Mtp in dyne cm");
        }
        Ok(mechanism)
    }
}

/// The time on the last of these lines that has one. The others are titles.
fn origin(lines: &[Line<'_>]) -> Result<Epoch> {
    const FORM: &str = "a catalogue, year, month, day, hour, minute and second, \
                        as in \"PDE 2019 7 16 20 11 1.47\"";
    if let Some(origin) = lines.iter().rev().find_map(|line| time_in(line.text)) {
        return Ok(origin);
    }
    match lines.last() {
        Some(line) => {
            let text = quote(line.text.trim());
            refuse!("line {}: {text} gives no origin time; it must begin with {FORM}", line.number)
        }
        None => refuse!("the first line is missing; it gives the origin time, by {FORM}"),
    }
}

fn time_in(line: &str) -> Option<Epoch> {
    // The catalogue has up to four letters, and the fourth touches the year.
    let numbers = line.trim_start_matches(|sign: char| !sign.is_ascii_digit());
    let is_gap = |sign: char| sign.is_whitespace() || "/:-T".contains(sign);
    let fields: Vec<&str> = numbers.split(is_gap).filter(|field| !field.is_empty()).collect();
    let &[year, month, day, hour, minute, second] = fields.first_chunk()?;
    if year.len() != YEAR_DIGITS {
        return None;
    }

    let whole = |field: &str| field.parse::<i64>().ok();
    let midnight = Calendar::of_day(whole(year)?, whole(month)?, whole(day)?)?;
    let minute = Calendar { hour: whole(hour)?, minute: whole(minute)?, ..midnight }.to_epoch()?;
    let second = lone_number(second).filter(|second| SECONDS.contains(second))?;
    Some(minute + nanoseconds(second))
}
