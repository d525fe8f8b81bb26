//! Writes tables of results, as CSV or as JSON, a row at a time.

use serde_json::Value;
use std::fmt::{self, Write};

/// A spreadsheet runs a field that starts with one of these as a formula.
const FORMULA_MARKS: [char; 4] = ['=', '+', '-', '@'];
/// A field with one of these in it must be quoted. Some spreadsheets split at semicolons.
const SPECIAL_MARKS: [char; 3] = [',', '"', ';'];

#[derive(Clone, Debug)]
pub enum Cell {
    Text(String),
    Count(usize),
    /// Empty if not finite.
    Number(f64),
}

impl Cell {
    /// Numbers keep every digit.
    fn push_to(&self, csv: &mut String) {
        match self {
            Self::Text(text) => csv.push_str(&as_text(text)),
            Self::Count(count) => write!(csv, "{count}").expect("a String takes any text"),
            Self::Number(number) if number.is_finite() => {
                csv.push_str(ryu::Buffer::new().format_finite(*number));
            }
            Self::Number(_) => {}
        }
    }

    fn into_json(self) -> Value {
        match self {
            Self::Text(text) => text.into(),
            Self::Count(count) => count.into(),
            Self::Number(number) => number.into(),
        }
    }
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        // Adding zero turns −0 into 0.
        Self::Number(number + 0.0)
    }
}

impl From<Option<f64>> for Cell {
    fn from(number: Option<f64>) -> Self {
        number.unwrap_or(f64::NAN).into()
    }
}

struct Column<'a, Row> {
    heading: String,
    cell: Box<dyn Fn(Row) -> Cell + 'a>,
}

type Rows<'a, Row> = Box<dyn Iterator<Item = Row> + 'a>;

/// A table whose cells are made only as they are written, so its length costs no memory.
/// It displays as CSV.
pub struct Columns<'a, Row> {
    rows: Box<dyn Fn() -> Rows<'a, Row> + 'a>,
    columns: Vec<Column<'a, Row>>,
}

impl<'a, Row: Copy> Columns<'a, Row> {
    /// A table of these rows, with no columns yet.
    pub fn of(rows: impl Iterator<Item = Row> + Clone + 'a) -> Self {
        Self { rows: Box::new(move || Box::new(rows.clone())), columns: Vec::new() }
    }

    /// Adds a column.
    pub fn with<C: Into<Cell>>(
        mut self,
        heading: impl Into<String>,
        cell: impl Fn(Row) -> C + 'a,
    ) -> Self {
        let cell = Box::new(move |row| cell(row).into());
        self.columns.push(Column { heading: heading.into(), cell });
        self
    }

    /// The same, if it is wanted.
    pub fn with_if<C: Into<Cell>>(
        self,
        is_wanted: bool,
        heading: impl Into<String>,
        cell: impl Fn(Row) -> C + 'a,
    ) -> Self {
        if is_wanted { self.with(heading, cell) } else { self }
    }

    /// The same, unless the column would have no number in it.
    pub fn with_any(
        self,
        heading: impl Into<String>,
        number: impl Fn(Row) -> Option<f64> + 'a,
    ) -> Self {
        let has_number = (self.rows)().filter_map(&number).any(f64::is_finite);
        self.with_if(has_number, heading, number)
    }

    /// Each row as the keys and values of a JSON object.
    pub fn objects(&self) -> impl Iterator<Item = impl Iterator<Item = (&str, Value)>> {
        (self.rows)().map(move |row| {
            let columns = self.columns.iter();
            columns.map(move |column| (column.heading.as_str(), (column.cell)(row).into_json()))
        })
    }

    /// All the objects at once, for a short table.
    pub fn to_json(&self) -> Value {
        self.objects().map(Value::from_iter).collect()
    }
}

impl<Row: Copy> fmt::Display for Columns<'_, Row> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let headings: Vec<&str> = self.columns.iter().map(|column| &*column.heading).collect();
        writeln!(out, "{}", headings.join(","))?;

        let mut line = String::new();
        for row in (self.rows)() {
            line.clear();
            for (index, column) in self.columns.iter().enumerate() {
                if index > 0 {
                    line.push(',');
                }
                (column.cell)(row).push_to(&mut line);
            }
            line.push('\n');
            out.write_str(&line)?;
        }
        Ok(())
    }
}

/// A CSV field that a spreadsheet shows as this text, and does not run as a formula.
fn as_text(text: &str) -> String {
    let guard = if text.trim_start().starts_with(FORMULA_MARKS) { "'" } else { "" };
    let text = format!("{guard}{}", text.replace(char::is_control, " "));
    if text.contains(SPECIAL_MARKS) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
