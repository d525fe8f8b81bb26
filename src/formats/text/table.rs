//! Tables as people and spreadsheets save them.
//!
//! The delimiter and the decimal mark are found from the rows. Whatever stands above the first
//! row of numbers is titles and, last, the headings. After it, every line must be a row.

use super::decimal_mark::find_decimal_mark;
use super::delimiter::{Delimiter, SAMPLE_LINES};
use super::heading::Heading;
use super::heading_line::{Shape, find_heading_line};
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
    /// The number of the remark that holds the headings.
    heading_line: Option<usize>,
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
        if let Some((line, headings)) =
            find_heading_line(&table.remarks[..above], shape, &is_heading)?
        {
            table.heading_line = Some(line);
            table.headings = headings;
        }

        // R numbers the rows in quotes, and gives that column no heading.
        let lacks_one = table.heading_line.is_some() && table.headings.len() + 1 == shape.columns;
        if lacks_one && table.lines[0].text.starts_with("\"1\"") {
            table.headings.insert(0, Heading::default());
        }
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
        Ok(Self { headings: Vec::new(), remarks, heading_line: None, lines, delimiter, decimal })
    }

    /// The most fields in any of the first rows.
    pub fn columns(&self) -> usize {
        self.rows().take(SAMPLE_LINES).map(|row| row.fields.len()).max().unwrap_or(0)
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'a>> + Clone + '_ {
        self.lines.iter().map(|&line| Row::new(line, self.delimiter, self.decimal))
    }

    /// Takes the line of headings for a title after all, if its text passes the test.
    pub fn demote_headings_if(&mut self, is_title: impl Fn(&str) -> bool) {
        if self.heading_place().is_some_and(|place| is_title(self.remarks[place].text)) {
            self.heading_line = None;
            self.headings.clear();
        }
    }

    fn heading_place(&self) -> Option<usize> {
        self.remarks.iter().position(|line| Some(line.number) == self.heading_line)
    }

    /// The cells above the headings that may each span some columns, as a spreadsheet's merged
    /// cells do, each with its first column. There are at least two, or none.
    pub fn banner(&self) -> Vec<(usize, String)> {
        let above = self.heading_place().and_then(|place| place.checked_sub(1));
        let text = above.map_or("", |place| self.remarks[place].text);
        let fields = self.delimiter.split(text).into_iter().map(String::from).enumerate();
        let cells: Vec<_> = fields.filter(|(_, cell)| !cell.is_empty()).collect();
        if self.delimiter != Delimiter::Spaces && cells.len() > 1 { cells } else { Vec::new() }
    }

    /// The remarks but for the headings.
    pub fn prose(&self) -> impl Iterator<Item = Line<'a>> {
        self.remarks.iter().copied().filter(|line| Some(line.number) != self.heading_line)
    }

    /// Where spaces delimit, drops any headings beyond the last column, and gives a warning.
    pub fn drop_spare_headings(&mut self) -> Option<String> {
        let columns = self.columns();
        if self.delimiter != Delimiter::Spaces || self.headings.len() <= columns {
            return None;
        }

        self.headings.truncate(columns);
        Some(format!(
            "it has more headings than columns, which are taken as {}",
            self.show_headings()
        ))
    }

    /// Whether some row has fewer fields than another, with no marks to show which it lacks.
    pub fn has_short_spaced_rows(&self) -> bool {
        let columns = self.columns();
        self.delimiter == Delimiter::Spaces && self.rows().any(|row| row.fields.len() < columns)
    }

    /// The headings, for a message.
    pub fn show_headings(&self) -> String {
        let shown = self.headings.iter().take(MOST_SHOWN);
        let quoted: Vec<String> = shown.map(|heading| quote(&heading.text)).collect();
        quoted.join(", ")
    }
}
