//! The date in a file's strings.

use super::strings::Strings;
use crate::data::header::{Epoch, nanoseconds};
use crate::formats::binary::Calendar;

const MONTHS: [&str; 12] =
    ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"];
/// The format dates from 1990, so a year of two digits below this is after 2000.
const FIRST_YEAR: i64 = 80;
/// A leap second passes.
const LONGEST_MINUTE: f64 = 61.0;

/// The instant of the first sample, as ObsPy takes it. It is in UTC if the file gives that, and
/// else by the recorder's own clock.
pub fn first_instant(strings: &Strings) -> Option<Epoch> {
    let instant = |ending: &str| {
        let day = day(strings.text(&format!("ACQUISITION_DATE{ending}")))?;
        at_time(day, strings.text(&format!("ACQUISITION_TIME{ending}")))
    };
    instant("_UTC").or_else(|| instant(""))
}

/// The standard has `09/JUN/2017`. Instruments also write `17/10/2021` and `2021-10-17`.
fn day(text: &str) -> Option<Calendar> {
    let parts: Vec<&str> = text.split(['/', '-', '.', ' ']).filter(|p| !p.is_empty()).collect();
    let [first, month, last] = parts[..] else { return None };
    let (year, day) = if first.len() == 4 { (first, last) } else { (last, first) };

    let year = match year.parse().ok()? {
        year @ 0..FIRST_YEAR => year + 2000,
        year @ FIRST_YEAR..100 => year + 1900,
        year => year,
    };
    let name = month.to_uppercase();
    let named = (1..).zip(MONTHS).find(|(_, start)| name.starts_with(start));
    let month = named.map(|(number, _)| number).or(month.parse().ok())?;
    Calendar::of_day(year, month, day.parse().ok()?)
}

/// `text` is as in `16:57:36`, perhaps with a fraction.
fn at_time(day: Calendar, text: &str) -> Option<Epoch> {
    let parts: Vec<&str> = text.split(':').map(str::trim).collect();
    let [hour, minute, second] = parts[..] else { return None };
    let second = second.parse().ok().filter(|second| (0.0..LONGEST_MINUTE).contains(second))?;
    let minute = Calendar { hour: hour.parse().ok()?, minute: minute.parse().ok()?, ..day };
    Some(minute.to_epoch()? + nanoseconds(second))
}
