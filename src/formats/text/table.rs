//! Tables as people and spreadsheets save them.
//!
//! The delimiter and the decimal mark are found from the rows. Whatever stands above the first
//! row of numbers is titles and, last, the headings. After it, every line must be a row.

use super::decimal_mark::find_decimal_mark;
use super::delimiter::{Delimiter, SAMPLE_LINES};
use super::heading::Heading;
use super::heading_line::{Shape, find_headings};
use super::line::{Line, numbered_lines};
use super::number::DecimalMark;
use super::quote::quote;
use super::row::Row;
use crate::base::error::{Result, refuse};

/// The most headings that a message lists.
const MOST_SHOWN: usize = 12;

/// A table with at least one row.
pub struct Table<'a> {
    /// One for each column, or none.
    pub headings: Vec<Heading>,
    /// Comments, and the lines above the first row, in the file's order.
    pub remarks: Vec<Line<'a>>,
    /// The rows, which are split only as they are read.
    lines: Vec<Line<'a>>,
    delimiter: Delimiter,
    decimal: DecimalMark,
}

impl<'a> Table<'a> {
    /// `is_heading` knows the words that name this kind of table's columns.
    pub fn parse(text: &'a str, is_heading: impl Fn(&Heading) -> bool) -> Result<Self> {
        Self::from_lines(numbered_lines(text), is_heading)
    }

    /// The same, for some of a file's lines.
    pub fn from_lines(
        lines: impl Iterator<Item = Line<'a>>,
        is_heading: impl Fn(&Heading) -> bool,
    ) -> Result<Self> {
        let filled = lines.filter(|line| !line.is_blank());
        let (comments, others) = filled.partition(|line| line.is_comment());
        let mut table = Self::without_headings(others, comments)?;

        let first_row = table.lines[0].number;
        let above = table.remarks.partition_point(|line| line.number < first_row);
        let shape = Shape { delimiter: table.delimiter, columns: table.columns() };
        table.headings = find_headings(&table.remarks[..above], shape, &is_heading)?;
        Ok(table)
    }

    /// Finds the rows among `lines`. Those before them join the `remarks`.
    fn without_headings(mut lines: Vec<Line<'a>>, mut remarks: Vec<Line<'a>>) -> Result<Self> {
        let delimiter = Delimiter::find(&lines);
        let is_row = |line: &Line<'_>| delimiter.census(line.without_remark()).is_row();
        let Some(first_row) = lines.iter().position(is_row) else {
            refuse!("there are no rows of numbers")
        };

        remarks.extend(lines.drain(..first_row));
        remarks.sort_by_key(|line| line.number);
        for line in &mut lines {
            line.text = line.without_remark();
        }

        let decimal = find_decimal_mark(&lines, delimiter)?;
        Ok(Self { headings: Vec::new(), remarks, lines, delimiter, decimal })
    }

    /// The most fields in any of the first rows.
    pub fn columns(&self) -> usize {
        self.rows().take(SAMPLE_LINES).map(|row| row.fields.len()).max().unwrap_or(0)
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'a>> + Clone + '_ {
        self.lines.iter().map(|&line| Row::new(line, self.delimiter, self.decimal))
    }

    /// The first column whose heading passes `test`.
    pub fn column(&self, test: impl Fn(&Heading) -> bool) -> Option<usize> {
        self.headings.iter().position(test)
    }

    /// The headings, for a message.
    pub fn show_headings(&self) -> String {
        let shown = self.headings.iter().take(MOST_SHOWN);
        let quoted: Vec<String> = shown.map(|heading| quote(&heading.text)).collect();
        quoted.join(", ")
    }
}
