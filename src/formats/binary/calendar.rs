//! Dates as a year and a day of the year.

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

const DAY: i64 = 86_400_000_000;

fn days_before(year: i64) -> i64 {
    let leaps = |year: i64| {
        (year - 1).div_euclid(4) - (year - 1).div_euclid(100) + (year - 1).div_euclid(400)
    };
    365 * (year - 1970) + leaps(year) - leaps(1970)
}

impl Calendar {
    /// Microseconds since 1970, if the fields make a date.
    pub fn to_epoch(self) -> Option<i64> {
        let ranges = [
            (self.year, 1..=9999),
            (self.day, 1..=366),
            (self.hour, 0..=23),
            (self.minute, 0..=59),
            (self.second, 0..=60),
            (self.microsecond, 0..=1_000_000),
        ];
        let seconds = || (self.hour * 60 + self.minute) * 60 + self.second;
        ranges.iter().all(|(value, range)| range.contains(value)).then(|| {
            (days_before(self.year) + self.day - 1) * DAY + seconds() * 1_000_000 + self.microsecond
        })
    }

    pub fn from_epoch(epoch: i64) -> Self {
        let (days, within) = (epoch.div_euclid(DAY), epoch.rem_euclid(DAY));
        let guess = 1970 + (days as f64 / 365.2425).floor() as i64;
        let year =
            (guess - 1..=guess + 1).rfind(|&year| days_before(year) <= days).unwrap_or(guess);
        let seconds = within / 1_000_000;
        Self {
            year,
            day: days - days_before(year) + 1,
            hour: seconds / 3600,
            minute: seconds / 60 % 60,
            second: seconds % 60,
            microsecond: within % 1_000_000,
        }
    }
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
        assert_eq!(
            Calendar::from_epoch(-1),
            Calendar {
                year: 1969,
                day: 365,
                hour: 23,
                minute: 59,
                second: 59,
                microsecond: 999_999
            }
        );
    }
}
