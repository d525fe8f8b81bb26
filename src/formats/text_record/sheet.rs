//! Reads a table's cells into columns.

use super::blocks::{Block, Blocks};
use super::clock::Clock;
use super::headings::Headings;
use super::layout::{Kind, Layout};
use super::names::{CURVE, MODEL, TIME};
use super::run::Run;
use super::values::{Values, check_total};
use crate::base::error::{Result, refuse};
use crate::formats::text::{
    DecimalMark, Delimiter, Heading, Line, Row, Shape, find_decimal_mark, quote,
};

pub struct Column {
    /// Its place in the table, from 1.
    pub number: usize,
    pub heading: Heading,
    pub kind: Kind,
    /// Of a column of numbers.
    pub values: Values,
    /// Of its numbers, or of its times in seconds from the first.
    pub run: Run,
    /// Of a column of times.
    pub clock: Option<Box<Clock>>,
    /// Whether a column of text has any.
    pub is_filled: bool,
}

impl Column {
    fn new(number: usize, kind: Kind) -> Self {
        Self {
            number,
            heading: Heading::default(),
            kind,
            values: Values::default(),
            run: Run::default(),
            clock: (kind == Kind::Time).then(Box::default),
            is_filled: false,
        }
    }

    /// What a message calls it.
    pub fn name(&self) -> String {
        if self.heading.text.is_empty() {
            format!("column {}", self.number)
        } else {
            format!("column {} ({})", self.number, quote(&self.heading.text))
        }
    }

    /// `date` is the cell before its own, if that is a date.
    fn push(&mut self, row: &Row<'_>, date: &str) -> Result<()> {
        let index = self.number - 1;
        if self.kind == Kind::Number {
            let value = row.number(index)?;
            self.values.push(value);
            self.run.push(value, row.line);
        } else if let Some(clock) = &mut self.clock {
            let cell = row.text(index);
            let fault = || row.fault(format!("{} in column {} is no time", quote(cell), index + 1));
            self.run.push(clock.read(date, cell).ok_or_else(fault)?, row.line);
        } else {
            self.is_filled |= !row.text(index).is_empty();
        }
        Ok(())
    }
}

/// A table, column by column.
pub struct Sheet {
    pub columns: Vec<Column>,
    pub has_headings: bool,
    /// The start and the sample interval, s, if they stand among the headings.
    pub sampling: Option<(f64, f64)>,
    pub warnings: Vec<String>,
}

impl Sheet {
    pub fn read(first: &Block, mut others: Blocks<'_>) -> Result<Self> {
        let lines: Vec<Line<'_>> = first.lines().filter(|line| !line.is_comment()).collect();
        let layout = Layout::find(&lines)?;
        let rows = &lines[layout.first_row..];
        let mut kinds = layout.kinds(rows)?;

        let above: Vec<Line<'_>> =
            first.lines().take_while(|line| line.number < rows[0].number).collect();
        let shape = Shape { delimiter: layout.delimiter, columns: kinds.len() };
        let headings = Headings::find(&above, rows, shape)?;
        let rows = &rows[usize::from(headings.are_first_row)..];
        if headings.are_first_row {
            kinds = layout.kinds(rows)?;
        }
        let is_named = |heading: &Heading| [TIME, CURVE, MODEL].iter().any(|all| heading.has(all));
        if layout.is_wordy && !kinds.contains(&Kind::Time) && !headings.each.iter().any(is_named) {
            refuse!("there are no rows of numbers");
        }

        let mut reader = Reader::new(&kinds, headings.each.len(), layout.delimiter);
        reader.add(rows.iter().copied())?;
        while let Some(block) = others.next_block()? {
            reader.add(block.lines().filter(|line| !line.is_comment()))?;
        }
        Ok(Self::headed(reader.columns, headings))
    }

    fn headed(mut columns: Vec<Column>, headings: Headings) -> Self {
        let Headings { mut each, sampling, warning, .. } = headings;
        let has_headings = !each.is_empty();
        if each.len() + 1 == columns.len()
            && let Some(place) = place_without_heading(&columns, &each)
        {
            each.insert(place, Heading::default());
        }

        for (column, heading) in columns.iter_mut().zip(each) {
            column.heading = heading;
        }
        Self { columns, has_headings, sampling, warnings: Vec::from_iter(warning) }
    }
}

/// Where headings are one too few, the column that has none, unless it is the last. R writes none
/// over the rows' numbers, and a space may divide a date from its time.
fn place_without_heading(columns: &[Column], headings: &[Heading]) -> Option<usize> {
    if let Some(date) = columns.iter().position(|column| column.kind == Kind::Date) {
        return Some(date);
    }

    let [first, second, ..] = columns else { return None };
    let is_axis = |column: &Column| column.run.is_ordered() || column.kind == Kind::Time;
    let heads_time = headings.first()?.has(TIME);
    let ends_in_notes = columns.last()?.kind == Kind::Text;
    let lacks_heading = if heads_time { is_axis(second) } else { !ends_in_notes };
    (lacks_heading && (is_axis(first) || first.kind == Kind::Text)).then_some(0)
}

/// Takes rows, block by block.
struct Reader {
    columns: Vec<Column>,
    delimiter: Delimiter,
    /// Once a block has shown it.
    decimal: Option<DecimalMark>,
    numbers: usize,
}

impl Reader {
    /// Headings beyond the last column stand over empty ones, which may hold notes further down.
    fn new(kinds: &[Kind], headings: usize, delimiter: Delimiter) -> Self {
        let kind = |index: usize| kinds.get(index).copied().unwrap_or(Kind::Text);
        let indices = 0..kinds.len().max(headings);
        let columns = indices.map(|index| Column::new(index + 1, kind(index))).collect();
        Self { columns, delimiter, decimal: None, numbers: 0 }
    }

    fn add<'a>(&mut self, lines: impl Iterator<Item = Line<'a>>) -> Result<()> {
        let lines: Vec<Line<'_>> =
            lines.map(|line| Line { text: line.without_remark(), ..line }).collect();
        if self.decimal.is_none() && lines.iter().any(|line| self.may_have_mark(line.text)) {
            self.decimal = Some(find_decimal_mark(&lines, self.delimiter)?);
        }

        let of_numbers = self.columns.iter().filter(|column| column.kind == Kind::Number);
        self.numbers += lines.len() * of_numbers.count();
        let decimal = self.decimal.unwrap_or(DecimalMark::Point);
        for line in lines {
            self.push(&Row::new(line, self.delimiter, decimal))?;
        }
        check_total(self.numbers)
    }

    fn may_have_mark(&self, line: &str) -> bool {
        let commas_delimit = self.delimiter == Delimiter::COMMA && !line.contains('"');
        line.contains('.') || (!commas_delimit && line.contains(','))
    }

    fn push(&mut self, row: &Row<'_>) -> Result<()> {
        // Where spaces delimit, a note at the end of a row has any number of cells.
        let ends_in_notes = self.delimiter == Delimiter::Spaces
            && self.columns.last().is_some_and(|column| column.kind == Kind::Text);
        if row.fields.len() > self.columns.len() && !ends_in_notes {
            return Err(row.fault(format!(
                "there are {} values where the rows above have {}",
                row.fields.len(),
                self.columns.len()
            )));
        }

        let mut date = "";
        for (index, column) in self.columns.iter_mut().enumerate() {
            column.push(row, date)?;
            date = if column.kind == Kind::Date { row.text(index) } else { "" };
        }
        Ok(())
    }
}
