//! Writes tables of results, as CSV or as JSON.

use serde_json::Value;
use std::fmt::Write;

#[derive(Clone, Debug)]
pub enum Cell {
    Text(String),
    Count(usize),
    /// Empty if not finite.
    Number(f64),
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        Self::Number(number + 0.0)
    }
}

impl From<Option<f64>> for Cell {
    fn from(number: Option<f64>) -> Self {
        number.unwrap_or(f64::NAN).into()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Columns {
    columns: Vec<(String, Vec<Cell>)>,
}

impl Columns {
    pub fn with<C: Into<Cell>>(
        mut self,
        heading: impl Into<String>,
        cells: impl IntoIterator<Item = C>,
    ) -> Self {
        self.columns.push((heading.into(), cells.into_iter().map(Into::into).collect()));
        self
    }

    /// The same, unless the column would have no number in it.
    pub fn with_any(
        self,
        heading: impl Into<String>,
        numbers: impl Iterator<Item = Option<f64>> + Clone,
    ) -> Self {
        if numbers.clone().flatten().any(f64::is_finite) {
            self.with(heading, numbers)
        } else {
            self
        }
    }

    fn rows(&self) -> std::ops::Range<usize> {
        0..self.columns.first().map_or(0, |column| column.1.len())
    }

    /// Numbers keep every digit.
    pub fn to_csv(&self) -> String {
        let headings: Vec<&str> = self.columns.iter().map(|column| column.0.as_str()).collect();
        let (mut csv, mut digits) = (headings.join(",") + "\n", ryu::Buffer::new());
        for row in self.rows() {
            for (_, cells) in &self.columns {
                match &cells[row] {
                    Cell::Text(text) => csv += &as_text(text),
                    Cell::Count(count) => write!(csv, "{count}").expect("a String takes any text"),
                    Cell::Number(number) if number.is_finite() => {
                        csv += digits.format_finite(*number)
                    }
                    Cell::Number(_) => {}
                }
                csv.push(',');
            }
            csv.replace_range(csv.len() - 1.., "\n");
        }
        csv
    }

    /// An object for each row.
    pub fn to_json(&self) -> Value {
        let value = |cell: &Cell| match cell {
            Cell::Text(text) => Value::from(text.as_str()),
            Cell::Count(count) => Value::from(*count),
            Cell::Number(number) => Value::from(*number),
        };
        let object = |row: usize| {
            self.columns
                .iter()
                .map(|(heading, cells)| (heading.clone(), value(&cells[row])))
                .collect::<Value>()
        };
        self.rows().map(object).collect()
    }
}

/// A CSV field that a spreadsheet shows as this text, and does not run as a formula.
pub fn as_text(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    let text = format!("{guard}{}", text.replace(char::is_control, " "));
    if text.contains([',', '"', ';']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
