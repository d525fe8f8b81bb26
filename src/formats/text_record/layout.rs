//! Finds where a table's rows begin, what divides their cells and what each column holds.

use super::clock::Clock;
use super::names::TIME;
use crate::base::error::{Result, refuse};
use crate::formats::text::{Delimiter, Heading, Line, SAMPLE_LINES, is_missing, looks_numeric};

/// The last lines of a block are the least likely to be titles. This many are looked at, since
/// some may be damaged.
const TYPICAL_LINES: usize = 5;
/// The most columns, each of which takes about a kilobyte while the table is read.
const MOST_COLUMNS: usize = 1_000_000;

/// What a cell holds, or most cells of a column.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Number,
    /// A time that is not a bare number.
    Time,
    Date,
    Text,
    Missing,
}

impl Kind {
    pub fn of(cell: &str) -> Self {
        if is_missing(cell) {
            Self::Missing
        } else if looks_numeric(cell) {
            Self::Number
        } else if Clock::is_time(cell) {
            Self::Time
        } else if Clock::is_date(cell) {
            Self::Date
        } else {
            Self::Text
        }
    }

    pub fn is_value(self) -> bool {
        matches!(self, Self::Number | Self::Time)
    }
}

/// The kinds of a line's cells.
struct Pattern(Vec<Kind>);

impl Pattern {
    fn of(line: Line<'_>, delimiter: Delimiter) -> Self {
        Self(delimiter.split(line.without_remark()).iter().map(|cell| Kind::of(cell)).collect())
    }

    /// That with the most values among the last of `lines`.
    fn typical(lines: &[Line<'_>], delimiter: Delimiter) -> Self {
        let last = &lines[lines.len().saturating_sub(TYPICAL_LINES)..];
        let patterns = last.iter().map(|&line| Self::of(line, delimiter));
        patterns.max_by_key(Self::values).unwrap_or(Self(Vec::new()))
    }

    fn count(&self, kind: Kind) -> usize {
        self.0.iter().filter(|&&own| own == kind).count()
    }

    fn values(&self) -> usize {
        self.count(Kind::Number) + self.count(Kind::Time)
    }

    /// A time alone may be a title's.
    fn is_mostly_values(&self) -> bool {
        self.count(Kind::Number) > 0 && self.values() > self.count(Kind::Text)
    }

    /// Whether it starts as a row does, where rows have times or notes. In such a table, one slip
    /// leaves a row with too few numbers to be told from a title.
    fn starts_like(&self, typical: &Self) -> bool {
        let first = typical.0.iter().position(|kind| kind.is_value());
        let is_mixed = typical.count(Kind::Time) + typical.count(Kind::Text) > 0;
        is_mixed && first.is_some_and(|column| self.0.get(column) == typical.0.get(column))
    }

    /// Whether it has a value wherever `typical` has one.
    fn fits(&self, typical: &Self) -> bool {
        let mut needed = typical.0.iter().enumerate().filter(|(_, kind)| kind.is_value());
        needed.all(|(column, kind)| self.0.get(column) == Some(kind))
    }
}

pub struct Layout {
    pub delimiter: Delimiter,
    /// The place of the first row among the lines.
    pub first_row: usize,
    /// Whether the rows have as many words as values, as prose has.
    pub is_wordy: bool,
}

impl Layout {
    /// `lines` are the first of a file, without its comments.
    pub fn find(lines: &[Line<'_>]) -> Result<Self> {
        let delimiter = delimiter(lines);
        let typical = Pattern::typical(lines, delimiter);
        let fits =
            |line: Line<'_>| typical.values() > 1 && Pattern::of(line, delimiter).fits(&typical);
        let names_time = |line: Line<'_>| starts_with_time_name(line, delimiter);

        // An oscilloscope's settings may be mostly numbers, but they stand above the headings.
        let first_fit = lines.iter().position(|&line| fits(line));
        let before = &lines[..first_fit.unwrap_or(0)];
        let after_headings = before.last().is_some_and(|&line| names_time(line));
        let is_row = |&line: &Line<'_>| {
            fits(line) || (Pattern::of(line, delimiter).is_mostly_values() && !names_time(line))
        };
        let first_row = if after_headings { first_fit } else { lines.iter().position(is_row) };
        let Some(first_row) = first_row else { refuse!("there are no rows of numbers") };

        if names_time(lines[first_row]) && typical.0.first() == Some(&Kind::Text) {
            refuse!(
                "line {}: the times run along this row; \
                 transpose the table, so that each trace has a column",
                lines[first_row].number
            );
        }

        let is_wordy = !Pattern::of(lines[first_row], delimiter).is_mostly_values();
        let is_damaged = |line: &&Line<'_>| Pattern::of(**line, delimiter).starts_like(&typical);
        let damaged = lines[..first_row].iter().rev().take_while(is_damaged).count();
        Ok(Self { delimiter, first_row: first_row - damaged, is_wordy })
    }

    /// What each column holds, judged by the first of `rows`.
    pub fn kinds(&self, rows: &[Line<'_>]) -> Result<Vec<Kind>> {
        let sample = rows.iter().take(SAMPLE_LINES);
        let patterns: Vec<Pattern> = sample.map(|&row| Pattern::of(row, self.delimiter)).collect();
        let width = patterns.iter().map(|pattern| pattern.0.len()).max().unwrap_or(0);
        if width > MOST_COLUMNS {
            refuse!("a text record has at most {MOST_COLUMNS} columns; use a binary format");
        }

        let mut kinds: Vec<Kind> = (0..width).map(|at| kind_of_column(&patterns, at)).collect();
        // The words of a note at the end of a row are one column.
        while self.delimiter == Delimiter::Spaces && kinds.ends_with(&[Kind::Text; 2]) {
            kinds.pop();
        }
        Ok(kinds)
    }
}

/// The delimiter of any table's numbers, unless times or notes hide the rows from it.
fn delimiter(lines: &[Line<'_>]) -> Delimiter {
    let usual = Delimiter::find(&lines[lines.len().saturating_sub(SAMPLE_LINES)..]);
    if Pattern::typical(lines, usual).is_mostly_values() {
        return usual;
    }

    // The last wins a tie.
    let others = [Delimiter::Spaces, Delimiter::COMMA, Delimiter::TAB, Delimiter::SEMICOLON, usual];
    let values = |&other: &Delimiter| Pattern::typical(lines, other).values();
    others.into_iter().max_by_key(values).unwrap_or(usual)
}

/// As in `time,10,12,14`, or an oscilloscope's `x-axis,1,2`.
fn starts_with_time_name(line: Line<'_>, delimiter: Delimiter) -> bool {
    let cells = delimiter.split(line.text);
    let name = cells.first().filter(|cell| Kind::of(cell) == Kind::Text);
    let first = Heading::new(name.map_or("", |cell| cell));
    first.has(TIME) || first.starts(&["t", "sample", "index"]) || first.has(&["axis"])
}

/// A column of numbers with gaps or slips in it stays one, so that they are refused by their line.
fn kind_of_column(patterns: &[Pattern], column: usize) -> Kind {
    let count = |kind| patterns.iter().filter(|row| row.0.get(column) == Some(&kind)).count();
    let is_usual = |&kind: &Kind| 2 * count(kind) >= patterns.len();
    let has_only_numbers = count(Kind::Number) > 0 && count(Kind::Text) == 0;

    let usual = [Kind::Number, Kind::Time, Kind::Date].into_iter().find(is_usual);
    usual.unwrap_or(if has_only_numbers { Kind::Number } else { Kind::Text })
}
