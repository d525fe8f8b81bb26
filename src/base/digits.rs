//! Numbers with as many digits as a reader needs.

/// A number to about five significant digits, for messages and labels.
pub(crate) fn brief(value: f64) -> String {
    let rounded: f64 = format!("{value:.4e}").parse().unwrap_or(value);
    if rounded != 0.0 && !(1e-4..1e7).contains(&rounded.abs()) {
        format!("{rounded:e}")
    } else {
        format!("{}", rounded + 0.0)
    }
}

/// A number at the precision that it was meant with, such as 0.3 for 0.1 + 0.2.
pub fn tidy(value: f64) -> f64 {
    format!("{value:.13e}").parse().map_or(value, |rounded: f64| rounded + 0.0)
}
