//! Reads a source's amplitude spectrum: a column of frequencies and one of amplitudes.

use super::text::{self, Table};
use crate::base::error::{Result, refuse};
use std::path::Path;

const FREQUENCY: &[&str] = &["f", "freq*", "omega"];
const PERIOD: &[&str] = &["period*"];
const AMPLITUDE: &[&str] = &["a", "amp*"];

/// Rows of (Hz, amplitude), in the file's order.
pub fn read(path: &Path) -> Result<Vec<(f64, f64)>> {
    parse(&text::read(path, text::SMALL_FILE)?).map_err(|error| error.at(path.display()))
}

fn parse(text: &str) -> Result<Vec<(f64, f64)>> {
    let names = [FREQUENCY, PERIOD, AMPLITUDE].concat();
    let table = Table::parse(text, |heading| heading.has(&names))?;
    let named = [&[FREQUENCY, PERIOD].concat(), AMPLITUDE]
        .map(|names| table.column(|heading| heading.starts(names)));
    let (column, amplitude) = match (named, table.columns()) {
        ([Some(column), Some(amplitude)], _) => (column, amplitude),
        ([Some(1), None], 2) => (1, 0),
        (_, 2) => (0, 1),
        (_, count) => refuse!(
            "a spectrum has two columns, not {count}, unless two are headed frequency and amplitude"
        ),
    };
    let heading = table.headings.get(column).cloned().unwrap_or_default();
    let hertz = |x: f64| match heading.starts(PERIOD) {
        true => (x * heading.time_unit()).recip(),
        false => x * heading.frequency_unit(),
    };
    table.rows().map(|row| Ok((hertz(row.number(column)?), row.number(amplitude)?))).collect()
}
