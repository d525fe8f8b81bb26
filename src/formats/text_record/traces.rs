//! Makes traces of a table's columns, and names those that are not understood.

use super::axis::Sampling;
use super::label::Label;
use super::layout::Kind;
use super::names::{CURVE, MODEL, TIME};
use super::sheet::{Column, Sheet};
use crate::base::error::{Result, refuse};
use crate::base::setting::Setting;
use crate::data::header::{Event, Header};
use crate::formats::contents::Contents;
use std::sync::Arc;

/// How the warning begins for columns that may not be traces.
pub const STRANGE_HEADINGS: &str =
    "these are taken as traces, though their headings are not understood";

/// The most columns that a message names.
const MOST_NAMED: usize = 6;

/// The traces, and the unit that each one's heading gives its samples.
pub fn of(mut sheet: Sheet) -> Result<(Contents, Vec<Option<String>>)> {
    check_is_record(&sheet)?;
    let width = sheet.columns.len();
    let sampling = Sampling::take(&mut sheet)?;

    let Sheet { columns, has_headings, mut warnings, .. } = sheet;
    let (columns, notes): (Vec<Column>, Vec<Column>) =
        columns.into_iter().partition(|column| column.kind == Kind::Number);
    let labels: Vec<Label> = columns.iter().map(|column| Label::of(&column.heading)).collect();
    warnings.extend(of_notes(&notes));
    if has_headings {
        warnings.extend(of_labels(&columns, &labels));
    } else if columns.len() == width {
        warnings.extend(of_bare_columns(&columns));
    }

    let mut contents = Contents { warnings, ..Contents::new("text") };
    let mut units = Vec::new();
    let event =
        sampling.epoch.map(|epoch| Arc::new(Event { epoch: Some(epoch), ..Event::default() }));
    for (Column { mut values, .. }, label) in columns.into_iter().zip(labels) {
        if sampling.is_reversed {
            values.reverse();
        }
        let header = Header {
            offset: label.offset,
            dt: sampling.dt,
            start: sampling.start + label.lag,
            samples: values.count(),
            shot: label.shot,
            channel: label.channel.map(Arc::new),
            event: event.clone(),
            ..Header::default()
        };
        contents.push(header, values.stored());
        units.push(label.unit);
    }
    Ok((contents, units))
}

/// Refuses a table that has no times, and has a heading of another kind of table.
fn check_is_record(sheet: &Sheet) -> Result<()> {
    let has_times = |column: &Column| column.kind == Kind::Time || column.heading.has(TIME);
    if sheet.columns.iter().any(has_times) {
        return Ok(());
    }

    // With a number it tells one trace from another, as in `depth 10 m`.
    let is_numbered = |column: &Column| column.heading.text.contains(char::is_numeric);
    for (names, table) in [(CURVE, "a dispersion curve or a spectrum"), (MODEL, "a model")] {
        let is_named = |column: &&Column| column.heading.starts(names) && !is_numbered(column);
        if let Some(column) = sheet.columns.iter().find(is_named) {
            refuse!(
                "{} shows that this is {table}, not a record; \
                 give a file with a column of samples for each trace",
                column.name()
            );
        }
    }
    Ok(())
}

fn of_notes(notes: &[Column]) -> Option<String> {
    let are_seen = |column: &&Column| column.is_filled || !column.heading.text.is_empty();
    let names = listed(notes.iter().filter(are_seen))?;
    Some(format!("what holds no samples is left out: {names}"))
}

fn of_labels(columns: &[Column], labels: &[Label]) -> Vec<String> {
    let those = |test: fn(&Column, &Label) -> bool| {
        let pairs = columns.iter().zip(labels);
        listed(pairs.filter(|(column, label)| test(column, label)).map(|(column, _)| column))
    };

    let mut warnings = Vec::new();
    if let Some(names) = those(|_, label| label.lacks_unit) {
        warnings.push(format!(
            "no offset is read where the heading has no known unit of length: {names}; \
             write it as \"x=10m\", or give the offsets with {}",
            Setting::Offsets
        ));
    }
    let is_strange = |column: &Column, label: &Label| {
        (label.is_strange && !label.lacks_unit) || column.heading.text.is_empty()
    };
    if let Some(names) = those(is_strange).filter(|_| !are_numbered_alike(columns)) {
        warnings.push(format!(
            "{STRANGE_HEADINGS}: {names}; \
             head a trace as \"x=10m\", \"z\" or \"trace 1\", and delete other columns"
        ));
    }
    warnings
}

/// Whether the headings are one word, with a number after it, as in `P1`, `P2` and `P3`.
fn are_numbered_alike(columns: &[Column]) -> bool {
    fn stem(column: &Column) -> Option<&str> {
        let text = &column.heading.text;
        let stem = text.trim_end_matches(char::is_numeric);
        (stem.len() < text.len() && !stem.contains('=')).then_some(stem)
    }

    let [first, others @ ..] = columns else { return false };
    !others.is_empty() && stem(first).is_some() && others.iter().all(|it| stem(it) == stem(first))
}

/// States what is guessed of a table with no headings, all of whose columns are traces.
fn of_bare_columns(columns: &[Column]) -> Option<String> {
    let [first, _, ..] = columns else { return None };
    let doubt = if first.run.is_ordered() {
        ", though the first is in order, as uneven times or a curve's frequencies are"
    } else {
        ""
    };
    Some(format!(
        "it has no headings, so each of its {} columns is taken as a trace{doubt}; \
         a first line such as \"time_s x=10m x=12m\" says what they are",
        columns.len()
    ))
}

/// The first few columns' names, if there are any.
fn listed<'a>(mut columns: impl Iterator<Item = &'a Column>) -> Option<String> {
    let names: Vec<String> = columns.by_ref().take(MOST_NAMED).map(Column::name).collect();
    match columns.count() {
        _ if names.is_empty() => None,
        0 => Some(names.join(", ")),
        more => Some(format!("{} and {more} more", names.join(", "))),
    }
}
