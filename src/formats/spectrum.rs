//! Reads a source's amplitude spectrum: a column of frequencies and one of amplitudes.

use super::table::{
    Audit, Column, Loaded, Meaning, Names, TableReader, Vocabulary, best, in_english,
};
use super::text::{self, Dimension, Heading, Row, Table};
use crate::base::error::{Result, refuse};
use std::f64::consts::TAU;
use std::path::Path;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Frequency,
    AngularFrequency,
    Period,
    Amplitude,
    Decibels,
    Power,
}

const FREQUENCY: Names = &["frequency", "f"];
const AMPLITUDE: Names = &["amplitude", "a", "magnitude", "spectrum"];
const POWER: Names = &["power", "psd", "energy"];
const MEANINGS: &[Meaning<Role>] = &[
    Meaning::new(Role::Frequency, Dimension::Frequency, &[FREQUENCY]),
    Meaning::new(Role::AngularFrequency, Dimension::Frequency, &[&["angular"], FREQUENCY]),
    Meaning::new(Role::Period, Dimension::Time, &[&["period", "t"]]),
    Meaning::unitless(Role::Decibels, &[&["db"]]).with(&["amplitude", "power", "level", "gain"]),
    Meaning::unitless(Role::Power, &[POWER]).with(&["spectrum", "density"]),
    Meaning::unitless(Role::Amplitude, &[AMPLITUDE]),
    Meaning::new(Role::Frequency, Dimension::Frequency, &[]).with_unit(),
];
/// Words that any heading may have. An amplitude is in the unit of the source, whichever that is.
const NEUTRAL: Names = &["source", "spectral", "relative", "normalized", "n", "m", "s", "hz"];
const VOCABULARY: Vocabulary = Vocabulary {
    kind: "a spectrum",
    names: "frequency, period, amplitude, power, db",
    is_plain: |heading| interpret(0, heading).is_some_and(|column| column.is_plain()),
};
/// The columns of a table with no headings.
const USUAL: [&str; 2] = ["frequency", "amplitude"];
/// Decibels to a tenfold amplitude.
const DECIBELS: f64 = 20.0;

/// Rows of (Hz, amplitude), in the file's order.
pub fn read(path: &Path, reader: &TableReader) -> Result<Loaded<Vec<(f64, f64)>>> {
    let text = text::read(path, text::SMALL_FILE)?;
    Loaded::from_file(path, |warnings| parse(&text, reader, warnings))
}

fn parse(text: &str, reader: &TableReader, warnings: &mut Vec<String>) -> Result<Vec<(f64, f64)>> {
    let is_heading = |heading: &Heading| !heading.is_unit() && interpret(0, heading).is_some();
    let mut table = Table::parse(text, is_heading)?;
    reader.name_columns(&mut table, &VOCABULARY, warnings)?;
    if layout(&table).is_none() {
        warnings.push(guess_columns(&mut table, reader)?);
    }
    let Some([abscissa, ordinate]) = layout(&table) else {
        refuse!("the headings ({}) must name a frequency and an amplitude", table.show_headings());
    };

    let mut audit = Audit::new(&table);
    let unit = audit.take(&abscissa, "a frequency or a period")?.unwrap_or(1.0);
    audit.take(&ordinate, "an amplitude")?;
    warnings.extend(audit.finish());

    let is_in_radians = table.headings[abscissa.index].has(&["rad*"]);
    let point = |row: Row<'_>| {
        let given = row.number(abscissa.index)? * unit;
        let hertz = match abscissa.role {
            Role::Period => given.recip(),
            Role::AngularFrequency if !is_in_radians => given / TAU,
            _ => given,
        };
        Ok((hertz, amplitude(&row, &ordinate)?))
    };
    table.rows().map(point).collect()
}

fn interpret(index: usize, heading: &Heading) -> Option<Column<Role>> {
    Column::interpret(index, &in_english(heading), MEANINGS, NEUTRAL)
}

/// The abscissa and the ordinate.
fn layout(table: &Table<'_>) -> Option<[Column<Role>; 2]> {
    let headings = table.headings.iter().enumerate();
    let columns: Vec<_> = headings.filter_map(|(index, name)| interpret(index, name)).collect();
    let plainest = |roles: [Role; 3]| {
        let found = roles.into_iter().filter_map(|role| best(&columns, role));
        found.min_by_key(|column| column.doubt()).cloned()
    };
    Some([
        plainest([Role::Frequency, Role::AngularFrequency, Role::Period])?,
        plainest([Role::Amplitude, Role::Decibels, Role::Power])?,
    ])
}

/// Names the columns that are not understood, and says so.
fn guess_columns(table: &mut Table<'_>, reader: &TableReader) -> Result<String> {
    let remedy = &reader.remedy;
    let count = table.columns();
    if count != USUAL.len() {
        refuse!(
            "a spectrum has two columns, not {count}, \
             unless two are headed frequency and amplitude, or {remedy} names them"
        );
    }

    table.headings.resize(count, Heading::default());
    let is_abscissa = |index: usize| {
        interpret(index, &table.headings[index]).map(|column| column.dimension.is_some())
    };
    let mut names = USUAL;
    let known = [is_abscissa(0), is_abscissa(1)];
    if known[0] == Some(false) || known[1] == Some(true) {
        names.reverse();
    }
    for index in (0..count).filter(|&index| known[index].is_none()) {
        table.headings[index] = table.headings[index].renamed(&Heading::new(names[index]));
    }

    let [first, second] = names;
    Ok(format!(
        "no headings name both its columns, so they are taken as {first} and {second}; \
         {remedy} says otherwise, as in period,amplitude"
    ))
}

fn amplitude(row: &Row<'_>, column: &Column<Role>) -> Result<f64> {
    let value = row.number(column.index)?;
    match column.role {
        Role::Decibels => Ok(10f64.powf(value / DECIBELS)),
        Role::Power if value < 0.0 => Err(row.fault("a power cannot be negative; is it in dB?")),
        Role::Power => Ok(value.sqrt()),
        _ => Ok(value),
    }
}
