//! Dates as a year and a day of the year, as seismic headers give them.

use crate::data::header::{Epoch, SECOND};
use jiff::Timestamp;
use jiff::civil::{Date, DateTime};
use jiff::tz::Offset;

/// The first instant of the year 1, and the last one that every date library knows.
const EARLIEST: Epoch = -62_135_596_800 * SECOND;
const LATEST: Epoch = 253_402_128_000 * SECOND;
const SECONDS_PER_DAY: i64 = 86_400;

/// A UTC instant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Calendar {
    pub year: i64,
    /// From 1.
    pub day: i64,
    pub hour: i64,
    pub minute: i64,
    pub second: i64,
    pub nanosecond: i64,
}

impl Calendar {
    /// Midnight at the start of a day of a month, if there is such a day.
    pub fn of_day(year: i64, month: i64, day: i64) -> Option<Self> {
        let date = Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?);
        Some(Self::of(date.ok()?.into()))
    }

    fn of(time: DateTime) -> Self {
        Self {
            year: time.year().into(),
            day: time.day_of_year().into(),
            hour: time.hour().into(),
            minute: time.minute().into(),
            second: time.second().into(),
            nanosecond: time.subsec_nanosecond().into(),
        }
    }

    /// Nothing unless the fields make a date.
    pub fn to_epoch(self) -> Option<Epoch> {
        if !self.is_date() {
            return None;
        }
        let new_year = Date::new(self.year as i16, 1, 1).ok()?;
        let new_year = Offset::UTC.to_timestamp(new_year.into()).ok()?.as_second();
        let since_midnight = (self.hour * 60 + self.minute) * 60 + self.second;
        let seconds = new_year + (self.day - 1) * SECONDS_PER_DAY + since_midnight;
        Some(Epoch::from(seconds) * SECOND + Epoch::from(self.nanosecond))
    }

    /// A leap second passes, and so does a fraction that was rounded up to a whole second.
    fn is_date(self) -> bool {
        (1..=9999).contains(&self.year)
            && (1..=366).contains(&self.day)
            && (0..=23).contains(&self.hour)
            && (0..=59).contains(&self.minute)
            && (0..=60).contains(&self.second)
            && (0..=SECOND).contains(&self.nanosecond.into())
    }

    /// An instant outside the years 1 to 9999 gives the nearest one inside.
    pub fn from_epoch(epoch: Epoch) -> Self {
        let instant = Timestamp::from_nanosecond(epoch.clamp(EARLIEST, LATEST));
        Self::of(Offset::UTC.to_datetime(instant.unwrap_or_default()))
    }

    /// As an ordinal date of ISO 8601, to the microsecond where that is exact.
    pub fn ordinal(self) -> String {
        let Self { year, day, hour, minute, second, nanosecond } = self;
        let fraction = match nanosecond % 1000 {
            0 => format!("{:06}", nanosecond / 1000),
            _ => format!("{nanosecond:09}"),
        };
        format!("{year:04}-{day:03}T{hour:02}:{minute:02}:{second:02}.{fraction}Z")
    }

    /// With its month and day, and to the second, as people read it.
    pub fn civil(self) -> String {
        let Self { year, day, hour, minute, second, .. } = self;
        let new_year = Date::new(year as i16, 1, 1).unwrap_or_default();
        let date = new_year.with().day_of_year(day as i16).build().unwrap_or(new_year);
        format!("{date} {hour:02}:{minute:02}:{second:02} UTC")
    }

    /// The inverse of [`Self::ordinal`].
    pub fn from_ordinal(text: &str) -> Option<Self> {
        let (whole, fraction) = text.strip_suffix('Z')?.split_once('.')?;
        let numbers = whole.split(['-', 'T', ':']).map(|number| number.parse().ok());
        let numbers: Vec<i64> = numbers.collect::<Option<_>>()?;
        let [year, day, hour, minute, second] = numbers[..] else { return None };
        let nanosecond = format!("{fraction:0<9}").parse().ok()?;
        Some(Self { year, day, hour, minute, second, nanosecond })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn calendars_agree_with_unix_time() {
        let midnight = Calendar::of_day(2000, 2, 29).unwrap();
        let leap_day = Calendar { hour: 1, minute: 2, second: 3, nanosecond: 4, ..midnight };
        assert_eq!(leap_day.to_epoch(), Some(951_786_123_000_000_004));
        assert_eq!(Calendar::from_epoch(951_786_123_000_000_004), leap_day);

        assert_eq!(Calendar::from_epoch(-1000).ordinal(), "1969-365T23:59:59.999999Z");
        assert_eq!(Calendar::from_ordinal("2000-060T01:02:03.000000004Z"), Some(leap_day));
    }
}
