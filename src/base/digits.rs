//! Numbers with as many digits as a reader needs.

use std::ops::Range;

/// Enough to recognize a value in a message or a label.
const BRIEF_DIGITS: usize = 5;
/// Two fewer than the 16 of an f64, which drops the rounding errors of a few operations.
const TIDY_DIGITS: usize = 14;
/// Sizes that are written in full. Beyond them an exponent is easier to read than the zeros.
const PLAIN: Range<f64> = 1e-4..1e7;

/// A number to about five significant digits, for messages and labels.
pub(crate) fn brief(value: f64) -> String {
    let rounded = to_digits(value, BRIEF_DIGITS);
    if rounded == 0.0 || PLAIN.contains(&rounded.abs()) {
        format!("{rounded}")
    } else {
        format!("{rounded:e}")
    }
}

/// A number at the precision that it was meant with, such as 0.3 for 0.1 + 0.2.
pub fn tidy(value: f64) -> f64 {
    to_digits(value, TIDY_DIGITS)
}

/// A number to this many significant digits, and never −0.
pub fn to_digits(value: f64, digits: usize) -> f64 {
    let decimals = digits - 1;
    // −0 + 0 is 0.
    format!("{value:.decimals$e}").parse().unwrap_or(value) + 0.0
}

/// A misfit in per cent, if it was measured. Only zero is shown as zero.
pub fn percent(share: Option<f64>) -> String {
    /// A smaller share would round to zero.
    const LEAST_SHOWN: f64 = 1e-4;
    match share {
        None => "not measured".into(),
        Some(share) if share > 0.0 && share < LEAST_SHOWN => {
            format!("under {:.2}%", 100.0 * LEAST_SHOWN)
        }
        Some(share) => format!("{:.2}%", 100.0 * share),
    }
}
