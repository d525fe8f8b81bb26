//! Dates as a year and a day of the year, in the Gregorian calendar.

/// Microseconds.
const SECOND: i64 = 1_000_000;
/// Microseconds.
const DAY: i64 = 86_400 * SECOND;
/// The year from whose start an epoch counts.
const FIRST_YEAR: i64 = 1970;
/// Days: 97 years in 400 are leap years.
const MEAN_YEAR: f64 = 365.2425;

/// A UTC instant as seismic headers give it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Calendar {
    pub year: i64,
    /// From 1.
    pub day: i64,
    pub hour: i64,
    pub minute: i64,
    pub second: i64,
    pub microsecond: i64,
}

impl Calendar {
    /// Microseconds since 1970, if the fields make a date.
    pub fn to_epoch(self) -> Option<i64> {
        if !self.is_date() {
            return None;
        }
        let days = days_before(self.year) + self.day - 1;
        let seconds = (self.hour * 60 + self.minute) * 60 + self.second;
        Some(days * DAY + seconds * SECOND + self.microsecond)
    }

    /// A leap second passes, and so does a fraction that was rounded up to a whole second.
    fn is_date(self) -> bool {
        (1..=9999).contains(&self.year)
            && (1..=366).contains(&self.day)
            && (0..=23).contains(&self.hour)
            && (0..=59).contains(&self.minute)
            && (0..=60).contains(&self.second)
            && (0..=SECOND).contains(&self.microsecond)
    }

    /// From microseconds since 1970.
    pub fn from_epoch(epoch: i64) -> Self {
        let days = epoch.div_euclid(DAY);
        let guess = FIRST_YEAR + (days as f64 / MEAN_YEAR).floor() as i64;
        let has_begun = |&year: &i64| days_before(year) <= days;
        let year = (guess - 1..=guess + 1).rfind(has_begun).unwrap_or(guess);

        let since_midnight = epoch.rem_euclid(DAY);
        let seconds = since_midnight / SECOND;
        Self {
            year,
            day: days - days_before(year) + 1,
            hour: seconds / 3600,
            minute: seconds / 60 % 60,
            second: seconds % 60,
            microsecond: since_midnight % SECOND,
        }
    }
}

/// The days from the start of 1970 to that of `year`.
fn days_before(year: i64) -> i64 {
    365 * (year - FIRST_YEAR) + leap_years_before(year) - leap_years_before(FIRST_YEAR)
}

/// Every fourth year, but of the centuries only every fourth.
fn leap_years_before(year: i64) -> i64 {
    let past = year - 1;
    past.div_euclid(4) - past.div_euclid(100) + past.div_euclid(400)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn calendars_agree_with_unix_time() {
        let leap_day =
            Calendar { year: 2000, day: 60, hour: 1, minute: 2, second: 3, microsecond: 4 };
        assert_eq!(leap_day.to_epoch(), Some(951_786_123_000_004));
        assert_eq!(Calendar::from_epoch(951_786_123_000_004), leap_day);

        let end_of_1969 = Calendar {
            year: 1969,
            day: 365,
            hour: 23,
            minute: 59,
            second: 59,
            microsecond: 999_999,
        };
        assert_eq!(Calendar::from_epoch(-1), end_of_1969);
    }
}
