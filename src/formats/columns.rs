//! Writes tables of results, as CSV or as JSON.

use serde_json::Value;
use std::fmt::Write;
use std::ops::Range;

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

    fn to_json(&self) -> Value {
        match self {
            Self::Text(text) => text.as_str().into(),
            Self::Count(count) => (*count).into(),
            Self::Number(number) => (*number).into(),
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

#[derive(Clone, Debug)]
struct Column {
    heading: String,
    cells: Vec<Cell>,
}

/// A table that is built column by column. All have the same length.
#[derive(Clone, Debug, Default)]
pub struct Columns {
    columns: Vec<Column>,
}

impl Columns {
    /// Adds a column.
    pub fn with<C: Into<Cell>>(
        mut self,
        heading: impl Into<String>,
        cells: impl IntoIterator<Item = C>,
    ) -> Self {
        let cells = cells.into_iter().map(Into::into).collect();
        self.columns.push(Column { heading: heading.into(), cells });
        self
    }

    /// The same, unless the column would have no number in it.
    pub fn with_any(
        self,
        heading: impl Into<String>,
        numbers: impl Iterator<Item = Option<f64>> + Clone,
    ) -> Self {
        let has_number = numbers.clone().flatten().any(f64::is_finite);
        if has_number { self.with(heading, numbers) } else { self }
    }

    fn rows(&self) -> Range<usize> {
        0..self.columns.first().map_or(0, |column| column.cells.len())
    }

    pub fn to_csv(&self) -> String {
        let headings: Vec<&str> = self.columns.iter().map(|column| &*column.heading).collect();
        let mut csv = headings.join(",") + "\n";
        for row in self.rows() {
            for (index, column) in self.columns.iter().enumerate() {
                if index > 0 {
                    csv.push(',');
                }
                column.cells[row].push_to(&mut csv);
            }
            csv.push('\n');
        }
        csv
    }

    /// An object for each row.
    pub fn to_json(&self) -> Value {
        self.rows().map(|row| self.object(row)).collect()
    }

    fn object(&self, row: usize) -> Value {
        let entry = |column: &Column| (column.heading.clone(), column.cells[row].to_json());
        self.columns.iter().map(entry).collect()
    }
}

/// A CSV field that a spreadsheet shows as this text, and does not run as a formula.
fn as_text(text: &str) -> String {
    let guard = if text.trim_start().starts_with(FORMULA_MARKS) { "'" } else { "" };
    let text = format!("{guard}{}", text.replace(char::is_control, " "));
    if text.contains(SPECIAL_MARKS) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
