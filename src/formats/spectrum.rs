//! Reads a source's amplitude spectrum: a column of frequencies and one of amplitudes.

use super::text::{self, Table};
use crate::error::{Result, refuse};
use std::path::Path;

const FREQUENCY: &[&str] = &["f", "freq*", "omega"];
const PERIOD: &[&str] = &["period*"];

/// Rows of (Hz, amplitude), in the file's order.
pub fn read(path: &Path) -> Result<Vec<(f64, f64)>> {
    parse(&text::read(path, text::SMALL_FILE)?).map_err(|error| error.at(path.display()))
}

fn parse(text: &str) -> Result<Vec<(f64, f64)>> {
    let names = [FREQUENCY, PERIOD, &["a", "amp*"]].concat();
    let table = Table::parse(text, |heading| heading.has(&names))?;
    if table.columns() != 2 {
        refuse!("a spectrum has two columns, frequency and amplitude, not {}", table.columns());
    }
    let column = table.column(|heading| heading.starts(&[FREQUENCY, PERIOD].concat())).unwrap_or(0);
    let heading = table.headings.get(column).cloned().unwrap_or_default();
    let hertz = |x: f64| match heading.starts(PERIOD) {
        true => (x * heading.time_unit()).recip(),
        false => x * heading.frequency_unit(),
    };
    table.rows().map(|row| Ok((hertz(row.number(column)?), row.number(1 - column)?))).collect()
}
