//! Reads a record from text.

use super::blocks::Blocks;
use super::sheet::Sheet;
use super::{timeseries, traces};
use crate::base::error::{Result, refuse};
use crate::formats::binary::{Input, quantity_in};
use crate::formats::contents::Contents;
use crate::formats::text::quote;

/// A text record is read through before any work starts, so its size is limited.
const MOST_MEBIBYTES: u64 = 1024;
pub const MOST_BYTES: u64 = MOST_MEBIBYTES << 20;

pub fn check_length(input: &Input) -> Result<()> {
    if input.length > MOST_BYTES {
        refuse!("a text record is at most {MOST_MEBIBYTES} MiB; use a binary format");
    }
    Ok(())
}

pub fn read(input: &Input) -> Result<Contents> {
    check_length(input)?;

    let (first, others) = Blocks::open(input)?;
    let (mut contents, units) = if timeseries::recognizes(&first) {
        timeseries::read(first, others)?
    } else {
        traces::of(Sheet::read(&first, others)?)?
    };
    add_unit(&mut contents, &units);
    Ok(contents)
}

/// Takes the quantity from the unit of every trace's samples, or warns that they differ.
fn add_unit(contents: &mut Contents, units: &[Option<String>]) {
    let mut stated = units.iter().flatten();
    let Some(first) = stated.next() else { return };

    if let Some(other) = stated.find(|unit| !unit.eq_ignore_ascii_case(first)) {
        contents.warnings.push(format!(
            "its traces are in different units, {} and {}, and are not converted; \
             give them one unit before comparing their sizes",
            quote(first),
            quote(other)
        ));
    } else if units.iter().all(Option::is_some) {
        let unit = first.to_lowercase().replace('²', "^2").replace("**", "^");
        contents.quantity = quantity_in(&unit);
    }
}
