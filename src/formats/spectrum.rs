//! Reads a source's amplitude spectrum: a column of frequencies and one of amplitudes.

use super::text::{self, Heading, Row, Table};
use crate::base::error::{Result, refuse};
use crate::base::name::shown;
use std::path::Path;

const FREQUENCY: &[&str] = &["f", "freq*", "omega"];
const PERIOD: &[&str] = &["period*"];
const AMPLITUDE: &[&str] = &["a", "amp*"];

/// Rows of (Hz, amplitude), in the file's order.
pub fn read(path: &Path) -> Result<Vec<(f64, f64)>> {
    parse(&text::read(path, text::SMALL_FILE)?).map_err(|error| error.at(shown(path)))
}

fn parse(text: &str) -> Result<Vec<(f64, f64)>> {
    let names = [FREQUENCY, PERIOD, AMPLITUDE].concat();
    let table = Table::parse(text, |heading| heading.has(&names))?;
    let Layout { abscissa, amplitude } = Layout::find(&table)?;
    let heading = table.headings.get(abscissa).cloned().unwrap_or_default();

    let point = |row: Row<'_>| Ok((hertz(row.number(abscissa)?, &heading), row.number(amplitude)?));
    table.rows().map(point).collect()
}

/// Which column is which.
struct Layout {
    /// Frequency or period.
    abscissa: usize,
    amplitude: usize,
}

impl Layout {
    fn find(table: &Table<'_>) -> Result<Self> {
        let abscissa = table.column(|heading| heading.starts(FREQUENCY) || heading.starts(PERIOD));
        let amplitude = table.column(|heading| heading.starts(AMPLITUDE));
        if let (Some(abscissa), Some(amplitude)) = (abscissa, amplitude) {
            return Ok(Self { abscissa, amplitude });
        }

        let count = table.columns();
        if count != 2 {
            refuse!(
                "a spectrum has two columns, not {count}, \
                 unless two are headed frequency and amplitude"
            );
        }
        Ok(match abscissa {
            Some(1) => Self { abscissa: 1, amplitude: 0 },
            _ => Self { abscissa: 0, amplitude: 1 },
        })
    }
}

/// The frequency that a number under this heading stands for.
fn hertz(number: f64, heading: &Heading) -> f64 {
    if heading.starts(PERIOD) {
        (number * heading.time_unit()).recip()
    } else {
        number * heading.frequency_unit()
    }
}
