//! Reads a list of stations: SPECFEM's STATIONS, the FDSN's text, or a table with headings.

mod layout;
mod merge;
mod row;

use super::table::Loaded;
use super::text::{self, Line, numbered_lines, quote};
use crate::base::error::{Result, refuse};
use crate::data::header::Epoch;
use crate::data::station::Station;
use layout::Layout;
use std::path::Path;

/// The stations in the file's order. Of those that have moved, it takes the places at `instant`.
///
/// # Errors
/// If the file cannot be read, its columns are unknown, or a row is faulty or contradicts another.
pub fn read(path: &Path, instant: Epoch) -> Result<Loaded<Vec<Station>>> {
    let text = text::read(path, text::SMALL_FILE)?;
    Loaded::from_file(path, |warnings| {
        let stations = parse(&text, instant)?;
        warnings.extend(foreign_code(&stations));
        Ok(stations)
    })
}

/// A warning if a code has letters that no record's can have.
fn foreign_code(stations: &[Station]) -> Option<String> {
    let code = stations.iter().flat_map(|station| &station.codes).find(|code| !code.is_ascii())?;
    Some(format!(
        "the code {} is not ASCII, so SAC and miniSEED cannot hold it, and no record will match it",
        quote(code)
    ))
}

fn parse(text: &str, instant: Epoch) -> Result<Vec<Station>> {
    let lines: Vec<Line<'_>> = numbered_lines(text).filter(|line| !line.is_blank()).collect();
    let (layout, below) = Layout::find(&lines)?;

    let mut rows = Vec::new();
    // Lists that were joined repeat their headings.
    for &line in below.iter().filter(|line| !line.is_comment() && !layout.is_headed_by(**line)) {
        let row = row::read(line, &layout);
        rows.push(row.map_err(|error| error.at(format_args!("line {}", line.number)))?);
    }
    if rows.is_empty() {
        refuse!("it lists no station");
    }
    merge::stations(rows, instant)
}
