//! Reads a record from a table.

use super::axis::{Axis, INDEX, Sampling, TIME};
use super::label::Label;
use crate::base::error::{Result, refuse};
use crate::base::setting::Setting;
use crate::data::header::Header;
use crate::formats::binary::{Encoding, Input, Order};
use crate::formats::contents::{Contents, Stored};
use crate::formats::text::{self, Heading, Row, Table};
use std::sync::Arc;

/// A text record is held in memory whole, so its size is limited.
const MOST_MEBIBYTES: u64 = 1024;
/// The words that head a trace.
const TRACE: &[&str] = &["x", "z", "r", "n", "e", "ch*", "trace*", "geophone*"];
/// A first row of `1 2 3` or longer numbers the channels. `1 2` could well be samples.
const FEWEST_NUMBERED: usize = 3;

pub fn read(input: &Input) -> Result<Contents> {
    if input.length > MOST_MEBIBYTES << 20 {
        refuse!("a text record is at most {MOST_MEBIBYTES} MiB; use a binary format");
    }
    let text = text::decode(&input.peek(0, input.length as usize)?)?;
    let mut sheet = Sheet::parse(&text)?;
    sheet.put_time_first();

    let axis = sheet.axis();
    let sampling = match axis {
        Some(axis) => sheet.take_axis(axis)?,
        None => Sampling::UNKNOWN,
    };

    let mut contents = Contents::new("text");
    if axis == Some(Axis::Unnamed) {
        contents.warnings.push(format!(
            "its first column has no heading but rises evenly, and is taken as time in seconds; \
             {} overrides that",
            Setting::Dt
        ));
    }
    for column in sheet.columns {
        contents.push(column.header(sampling), column.stored());
    }
    Ok(contents)
}

/// A table's numbers, column by column.
struct Sheet {
    columns: Vec<Column>,
    /// The line of each row.
    lines: Vec<usize>,
}

impl Sheet {
    fn parse(text: &str) -> Result<Self> {
        let names = [TIME, INDEX, TRACE].concat();
        let mut table = Table::parse(text, |heading| heading.starts(&names))?;
        let width = table.columns();
        if starts_with_channel_numbers(&table, width) {
            table.promote_first_row();
        }

        let empty_column = |index: usize| Column {
            heading: table.headings.get(index).cloned().unwrap_or_default(),
            values: Vec::new(),
        };
        let mut sheet = Self { columns: (0..width).map(empty_column).collect(), lines: Vec::new() };
        for row in table.rows() {
            sheet.push(&row)?;
        }
        Ok(sheet)
    }

    fn push(&mut self, row: &Row<'_>) -> Result<()> {
        if row.fields.len() > self.columns.len() {
            return Err(row.fault(format!(
                "there are {} values where the rows above have {}",
                row.fields.len(),
                self.columns.len()
            )));
        }
        for (index, column) in self.columns.iter_mut().enumerate() {
            column.values.push(row.number(index)?);
        }
        self.lines.push(row.line);
        Ok(())
    }

    /// A column that is plainly headed as time may stand anywhere.
    fn put_time_first(&mut self) {
        let is_time = |column: &Column| column.heading.starts(&["time*"]);
        if let Some(time) = self.columns.iter().position(is_time) {
            self.columns[..=time].rotate_right(1);
        }
    }

    /// What the first column is, unless it is a trace. A lone column always is.
    fn axis(&self) -> Option<Axis> {
        match &self.columns[..] {
            [first, _, ..] => Axis::of(&first.heading, &first.values),
            _ => None,
        }
    }

    /// Removes the first column, and puts the rows in its rising order.
    fn take_axis(&mut self, axis: Axis) -> Result<Sampling> {
        let values = &self.columns[0].values;
        if values.first() > values.last() {
            for column in &mut self.columns {
                column.values.reverse();
            }
            self.lines.reverse();
        }

        let Column { heading, values } = self.columns.remove(0);
        match axis {
            Axis::Index => Ok(Sampling::UNKNOWN),
            Axis::Time | Axis::Unnamed => Sampling::of(&heading, &values, &self.lines),
        }
    }
}

fn starts_with_channel_numbers(table: &Table<'_>, width: usize) -> bool {
    let counts_up =
        |row: Row<'_>| (0..width).all(|column| row.text(column) == (column + 1).to_string());
    width >= FEWEST_NUMBERED
        && table.headings.is_empty()
        && table.rows().len() > 1
        && table.rows().next().is_some_and(counts_up)
}

struct Column {
    heading: Heading,
    values: Vec<f64>,
}

impl Column {
    fn header(&self, sampling: Sampling) -> Header {
        let Label { offset, lag, channel } = Label::of(&self.heading);
        Header {
            offset,
            dt: sampling.dt,
            start: sampling.start + lag,
            samples: self.values.len(),
            channel: channel.map(Arc::new),
            ..Header::default()
        }
    }

    fn stored(&self) -> Stored {
        let bytes = self.values.iter().flat_map(|&value| (value as f32).to_be_bytes());
        Stored::Held(bytes.collect(), Encoding::F32, Order::Big)
    }
}
