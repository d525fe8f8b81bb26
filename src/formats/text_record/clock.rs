//! Times that are not bare numbers: `2020-01-01T12:00:00.25Z`, `12:00:00.25`, pandas's
//! `0 days 00:00:00.25` and MATLAB's `0.25 sec`.

use crate::data::header::{Epoch, SECOND, nanoseconds, seconds};
use crate::formats::binary::Calendar;
use crate::formats::text::Dimension;

const MINUTE: Epoch = 60 * SECOND;
const HOUR: Epoch = 60 * MINUTE;
const DAY: Epoch = 24 * HOUR;
/// The digits of a year, by which a date that starts with it is told from one that ends with it.
const YEAR_DIGITS: usize = 4;
/// No date or duration is written in more bytes.
const LONGEST_CELL: usize = 64;
/// A duration of this many seconds is a slip. Below it, sums of nanoseconds cannot overflow.
const ABSURD: f64 = 1e15;

/// What stands before a time of day.
#[derive(Clone, Copy, PartialEq)]
pub enum Day {
    /// The instant of its midnight.
    Dated(Epoch),
    /// A count of days, in nanoseconds.
    Elapsed(Epoch),
    /// A date in a form such as 01/02/2020, which countries read differently.
    Unread,
    Missing,
}

impl Day {
    fn of(text: &str) -> Option<Self> {
        if text.is_empty() {
            return Some(Self::Missing);
        }
        if let Some(days) = text.strip_suffix(" days") {
            return Some(Self::Elapsed(Epoch::from(days.parse::<i32>().ok()?) * DAY));
        }

        let parts: Vec<&str> = text.split(['-', '/', '.']).collect();
        let number = |part: &str| part.parse().ok();
        let date = match parts[..] {
            [year, month, day] if year.len() == YEAR_DIGITS => {
                Calendar::of_day(number(year)?, number(month)?, number(day)?)?
            }
            [year, day] if year.len() == YEAR_DIGITS && day.len() == "001".len() => {
                Calendar { day: number(day)?, ..Calendar::of_day(number(year)?, 1, 1)? }
            }
            [day, _, year] => return number(day).and(number(year)).map(|_| Self::Unread),
            _ => return None,
        };
        date.to_epoch().map(Self::Dated)
    }
}

/// Reads a column's times, one after another.
#[derive(Default)]
pub struct Clock {
    /// The first time, in nanoseconds from 1970, from midnight or from zero, as its day says.
    pub first: Option<(Day, Epoch)>,
    last: Epoch,
    /// The last date and unit that were read, which seldom change and are slow to read.
    date: Option<(String, Day)>,
    unit: Option<(String, f64)>,
}

impl Clock {
    pub fn is_time(cell: &str) -> bool {
        Self::default().read("", cell).is_some()
    }

    pub fn is_date(cell: &str) -> bool {
        matches!(Day::of(cell), Some(Day::Dated(_) | Day::Unread))
    }

    /// The seconds since the first time. `date` is the cell of a column of dates, or empty.
    pub fn read(&mut self, date: &str, cell: &str) -> Option<f64> {
        if cell.len() > LONGEST_CELL {
            return None;
        }
        let (day, mut time) = match cell.find(':') {
            Some(colon) => self.instant(date, cell, colon)?,
            None => (Day::Elapsed(0), self.duration(cell)?),
        };

        // With no date to say so, a time of day that falls by half a day has passed midnight.
        if self.first.is_some() && matches!(day, Day::Unread | Day::Missing) {
            time += (self.last - time + DAY / 2).div_euclid(DAY).max(0) * DAY;
        }
        self.last = time;
        let &mut (_, first) = self.first.get_or_insert((day, time));
        Some(seconds(time - first))
    }

    fn instant(&mut self, date: &str, cell: &str, colon: usize) -> Option<(Day, Epoch)> {
        let before_hour = cell[..colon].trim_end_matches(|letter: char| letter.is_ascii_digit());
        let own_date = before_hour.trim_end_matches([' ', 'T', 't']);
        let day = self.day(if own_date.is_empty() { date } else { own_date })?;

        let time = time_of_day(&cell[before_hour.len()..])?;
        match day {
            Day::Dated(midnight) | Day::Elapsed(midnight) => Some((day, midnight + time)),
            Day::Unread | Day::Missing => Some((day, time)),
        }
    }

    fn day(&mut self, text: &str) -> Option<Day> {
        if self.date.as_ref().is_none_or(|(last, _)| last != text) {
            self.date = Some((text.into(), Day::of(text)?));
        }
        self.date.as_ref().map(|&(_, day)| day)
    }

    fn duration(&mut self, cell: &str) -> Option<Epoch> {
        let (number, unit) = cell.split_once(' ')?;
        let number: f64 = number.parse().ok()?;
        if self.unit.as_ref().is_none_or(|(last, _)| last != unit) {
            self.unit = Some((unit.into(), Dimension::Time.size_of(unit)?));
        }

        let duration = number * self.unit.as_ref()?.1;
        (duration.abs() < ABSURD).then(|| nanoseconds(duration))
    }
}

/// Nanoseconds from midnight, in UTC if a zone follows the time.
fn time_of_day(text: &str) -> Option<Epoch> {
    let text = text.trim_end_matches("UTC").trim_end_matches(['Z', 'z', ' ']);
    let (time, zone) = text.split_at(text.find(['+', '-']).unwrap_or(text.len()));

    let mut parts = time.trim_end().rsplitn(3, ':');
    let second: f64 = parts.next()?.replace(',', ".").parse().ok()?;
    let minute = whole(parts.next()?)?;
    // A spreadsheet shows fractions of a second as `59:58.5`. Without one that would be 59 hours.
    let hour = match parts.next() {
        Some(hour) => whole(hour)?,
        None if time.contains(['.', ',']) => 0,
        None => return None,
    };

    let is_second = (0.0..=seconds(MINUTE + SECOND)).contains(&second);
    let local = is_second.then(|| hour * HOUR + minute * MINUTE + nanoseconds(second))?;
    Some(local - zone_offset(zone)?)
}

/// Nanoseconds ahead of UTC, from `+02:00`, `-0530`, `+02` or nothing.
fn zone_offset(zone: &str) -> Option<Epoch> {
    let Some((sign, digits)) = zone.split_at_checked(1) else { return Some(0) };
    let (hours, minutes) = digits.split_at_checked(2)?;
    let minutes = if minutes.is_empty() { 0 } else { whole(minutes.trim_start_matches(':'))? };

    let size = whole(hours)? * HOUR + minutes * MINUTE;
    Some(if sign == "-" { -size } else { size })
}

fn whole(digits: &str) -> Option<Epoch> {
    digits.parse::<u16>().ok().map(Epoch::from)
}
