//! Finds a record's headings, which may be numbers.

use super::label::Label;
use super::names::{COUNTER, CURVE, MAYBE_TIME, MODEL, TIME};
use super::run::Run;
use crate::base::error::Result;
use crate::formats::text::{
    Delimiter, Dimension, Heading, Line, SAMPLE_LINES, Shape, find_headings, looks_numeric, quote,
};

/// A first row of `0 1 2` or longer numbers the columns. `0 1` could well be samples.
const FEWEST_NUMBERED: usize = 3;
const BRACKETS: [char; 4] = ['(', ')', '[', ']'];

/// What stands over a table's columns.
#[derive(Default)]
pub struct Headings {
    /// About one for each column, or none.
    pub each: Vec<Heading>,
    /// Whether they are the first row of numbers.
    pub are_first_row: bool,
    /// The start and the sample interval, s, if they stand among the headings.
    pub sampling: Option<(f64, f64)>,
    /// What was guessed.
    pub warning: Option<String>,
}

impl Headings {
    /// `above` is the lines before the first of `rows`, with the comments.
    pub fn find(above: &[Line<'_>], rows: &[Line<'_>], shape: Shape) -> Result<Self> {
        if let Some(headings) = with_increment(above, shape) {
            return Ok(headings);
        }

        let each = match around_time(above, shape) {
            Some(each) => each,
            None => find_headings(above, shape, &is_known)?,
        };
        let each = if each.is_empty() { after_row_names(above, shape) } else { Some(each) };
        Ok(match each {
            Some(each) => Self { each, ..Self::default() },
            None => in_first_row(rows, shape).unwrap_or_default(),
        })
    }
}

/// Whether a heading is one of a record, or of a table that is to be told from one.
fn is_known(heading: &Heading) -> bool {
    let Heading { text, .. } = heading;
    if !text.contains(char::is_alphabetic) || looks_numeric(text) || is_time_unit(text) {
        return false;
    }

    let label = Label::of(heading);
    let is_unit = label.unit.as_deref() == Some(text.trim_matches(BRACKETS));
    let has_name = [TIME, MAYBE_TIME, COUNTER, CURVE, MODEL].iter().any(|all| heading.starts(all));
    has_name || (label.is_understood() && !is_unit)
}

fn is_time_unit(cell: &str) -> bool {
    Dimension::Time.size_of(cell).is_some()
}

fn cells(line: Line<'_>, delimiter: Delimiter) -> Vec<String> {
    delimiter.split(line.text).into_iter().map(String::from).collect()
}

/// A line that starts with a name for time or for the rows is the headings, whatever the others
/// are. A line of units may stand under it.
fn around_time(above: &[Line<'_>], shape: Shape) -> Option<Vec<Heading>> {
    let mut upward = above.iter().rev().map(|&line| names_in(line, shape));
    let last = upward.next()?;
    let are_units = is_time_unit(last.first()?) || last[0].starts_with(BRACKETS);
    let (names, units) = if are_units { (upward.next()?, last) } else { (last, Vec::new()) };

    let first = Heading::new(names.first()?);
    let is_axis = first.has(TIME) || first.has(MAYBE_TIME) || first.starts(COUNTER);
    // The title `time in ms` has as many words as a table may have columns.
    let is_title = names[1..].iter().any(|name| is_time_unit(name));
    if !is_axis || is_title || names.len() != shape.columns {
        return None;
    }

    let heading = |(column, name): (usize, &String)| match units.get(column) {
        Some(unit) if unit.contains(char::is_alphabetic) => {
            Heading::new(&format!("{name} ({})", unit.trim_matches(BRACKETS)))
        }
        _ => Heading::new(name),
    };
    Some(names.iter().enumerate().map(heading).collect())
}

/// A line's cells. Where spaces delimit, those within `x = 10 m` or `time (ms)` do not.
fn names_in(line: Line<'_>, shape: Shape) -> Vec<String> {
    let line = Line { text: line.comment().unwrap_or(line.text), ..line };
    let cells = cells(line, shape.delimiter);
    let are_units = cells.first().is_some_and(|first| first.starts_with(BRACKETS));
    if shape.delimiter != Delimiter::Spaces || are_units {
        return cells;
    }

    let mut names: Vec<String> = Vec::new();
    for cell in cells {
        match names.last_mut() {
            Some(name) if continues(name, &cell) => *name += &format!(" {cell}"),
            _ => names.push(cell),
        }
    }
    names
}

fn continues(name: &str, cell: &str) -> bool {
    let is_unit = name.ends_with(char::is_numeric) && Dimension::Length.size_of(cell).is_some();
    is_unit || name.ends_with('=') || cell.starts_with('=') || cell.starts_with(BRACKETS)
}

/// R quotes its headings, and writes none over the names of the rows.
fn after_row_names(above: &[Line<'_>], shape: Shape) -> Option<Vec<Heading>> {
    let line = above.last().filter(|line| line.text.starts_with('"') && !line.is_comment())?;
    let names = cells(*line, shape.delimiter);
    let are_quoted = line.text.matches('"').count() == 2 * names.len();
    let headings = names.iter().map(|name| Heading::new(name));
    (are_quoted && names.len() > 1 && names.len() + 1 == shape.columns).then(|| headings.collect())
}

/// Rigol's oscilloscopes write `X,CH1,Start,Increment`, and the last two's values under them.
fn with_increment(above: &[Line<'_>], shape: Shape) -> Option<Headings> {
    let &[names, values] = above.last_chunk()?;
    let names = cells(names, shape.delimiter);
    let values = cells(values, shape.delimiter);
    let value = |column: usize, name: &str| {
        let number: f64 = values.get(column)?.parse().ok()?;
        (names.get(column)?.eq_ignore_ascii_case(name) && number.is_finite()).then_some(number)
    };

    let sampling = (value(shape.columns, "start")?, value(shape.columns + 1, "increment")?);
    let each = names[..shape.columns].iter().map(|name| Heading::new(name)).collect();
    Some(Headings { each, sampling: Some(sampling), ..Headings::default() })
}

/// Headings that are all numbers: `0,1,2` as pandas writes, or any after an empty corner.
fn in_first_row(rows: &[Line<'_>], shape: Shape) -> Option<Headings> {
    let (&first, others) = rows.split_first().filter(|(_, others)| !others.is_empty())?;
    let names = cells(first, shape.delimiter);
    let below: Vec<_> = others.iter().take(SAMPLE_LINES).map(|row| row.text).collect();
    let below = || below.iter().map(|row| shape.delimiter.split(row));
    let first_column = || below().filter_map(|row| Some(row.first()?.to_string()));

    let has_corner = names.first()?.is_empty() || names.len() + 1 == shape.columns;
    let numbers = &names[usize::from(names[0].is_empty())..];
    let counts = counts_from(0, numbers) || counts_from(1, numbers);
    let has_fractions = below().flatten().all(|cell| cell.contains(['.', ',', 'e', 'E']));
    let is_long = names.len() >= FEWEST_NUMBERED;

    let may_be_headings = if has_corner {
        let run = run_of(numbers.iter().cloned());
        run_of(first_column()).is_even() && (counts || run.is_even() || run.is_ordered())
    } else {
        let run = run_of([names[0].clone()].into_iter().chain(first_column()));
        let starts_times = run.is_ordered() && run.is_even();
        counts && !starts_times && (is_long || has_fractions)
    };
    if !may_be_headings {
        return None;
    }

    let shown = format!("line {}: {}", first.number, quote(first.text));
    if shape.columns == 1 {
        let warning = format!("{shown} is taken as a sample; if it is a heading, delete it");
        return Some(Headings { warning: Some(warning), ..Headings::default() });
    }
    let is_plain = counts && (has_corner || (has_fractions && is_long));
    let warning = format!("{shown} is taken as headings; if it is samples, put headings above it");
    Some(Headings {
        each: names.iter().map(|name| Heading::new(name)).collect(),
        are_first_row: true,
        sampling: None,
        warning: (!is_plain).then_some(warning),
    })
}

fn counts_from(start: usize, names: &[String]) -> bool {
    names.iter().zip(start..).all(|(name, number)| *name == number.to_string())
}

fn run_of(cells: impl Iterator<Item = String>) -> Run {
    let mut run = Run::default();
    for number in cells.filter_map(|cell| cell.replace(',', ".").parse().ok()) {
        run.push(number, 0);
    }
    run
}
