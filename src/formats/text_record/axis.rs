//! A first column that is no trace, but holds the samples' times or their numbers.

use crate::base::digits::{brief, tidy};
use crate::base::error::{Result, refuse};
use crate::formats::text::Heading;

pub const TIME: &[&str] = &["time*", "t", "sec*", "zeit", "temps"];
pub const INDEX: &[&str] = &["sample*", "index", "no"];

/// Even values may be off by this fraction of a step. It allows for coarse rounding, and stays
/// under the half step beyond which a value is nearer to its neighbour's place.
const STEP_TOLERANCE: f64 = 0.45;
/// Any two values are even, so it takes this many to show that a column with no heading is.
const CONVINCING_ROWS: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Axis {
    Time,
    /// The samples' numbers, which say nothing of their times.
    Index,
    /// Even values with no heading, which are taken as seconds.
    Unnamed,
}

impl Axis {
    /// Nothing if the column is a trace.
    pub fn of(heading: &Heading, values: &[f64]) -> Option<Self> {
        let is_even = even_step(values).is_ok();
        // A lone "t" beside "z" and "r" is the transverse component, unless it runs evenly.
        let may_be_component = heading.text.eq_ignore_ascii_case("t");

        if heading.starts(TIME) && (is_even || !may_be_component) {
            Some(Self::Time)
        } else if is_even && heading.starts(INDEX) {
            Some(Self::Index)
        } else if is_even && heading.text.is_empty() && values.len() >= CONVINCING_ROWS {
            Some(Self::Unnamed)
        } else {
            None
        }
    }
}

/// Seconds, or NaN where the file does not say.
#[derive(Clone, Copy)]
pub struct Sampling {
    pub dt: f64,
    pub start: f64,
}

impl Sampling {
    pub const UNKNOWN: Self = Self { dt: f64::NAN, start: f64::NAN };

    /// From rising `times` under a heading. `lines` has the line of each.
    pub fn of(heading: &Heading, times: &[f64], lines: &[usize]) -> Result<Self> {
        let unit = heading.time_unit();
        let start = times[0] * unit;
        match even_step(times) {
            Ok(step) => Ok(Self { dt: tidy(step * unit), start }),
            Err(_) if times.len() == 1 => Ok(Self { start, ..Self::UNKNOWN }),
            Err(row) => refuse!(
                "line {}: the time {} breaks the even sampling; \
                 a row is missing, repeated or out of order",
                lines[row],
                brief(times[row])
            ),
        }
    }
}

/// The step of values that are evenly spaced but for rounding, or the row where they are not.
fn even_step(values: &[f64]) -> std::result::Result<f64, usize> {
    let last = values.len() - 1;
    let step = (values[last] - values[0]) / last as f64;
    if !step.is_normal() {
        return Err(last);
    }

    // A jump is looked for first, since it shows the very row at fault.
    let tolerance = STEP_TOLERANCE * step.abs();
    let jumps = |&row: &usize| (values[row] - values[row - 1] - step).abs() > tolerance;
    let drifts = |&row: &usize| (values[row] - values[0] - step * row as f64).abs() > tolerance;
    match (1..=last).find(jumps).or_else(|| (1..=last).find(drifts)) {
        Some(row) => Err(row),
        None => Ok(step),
    }
}
