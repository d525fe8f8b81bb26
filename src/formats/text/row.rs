//! One row of a table, whose errors name its line.

use super::delimiter::Delimiter;
use super::line::Line;
use super::number::{DecimalMark, is_missing, parse};
use super::quote::quote;
use crate::base::error::{Error, Result};
use std::borrow::Cow;

/// A column, and the factor from its numbers to SI.
#[derive(Clone, Copy)]
pub struct ScaledColumn {
    pub index: usize,
    pub factor: f64,
}

#[derive(Clone, Debug)]
pub struct Row<'a> {
    /// Counted from 1.
    pub line: usize,
    pub fields: Vec<Cow<'a, str>>,
    decimal: DecimalMark,
}

impl<'a> Row<'a> {
    pub fn new(line: Line<'a>, delimiter: Delimiter, decimal: DecimalMark) -> Self {
        Self { line: line.number, fields: delimiter.split(line.text), decimal }
    }

    /// Empty beyond the end of the row.
    pub fn text(&self, column: usize) -> &str {
        self.fields.get(column).map_or("", |field| field)
    }

    pub fn fault(&self, message: impl Into<String>) -> Error {
        self.locate(Error::input(message))
    }

    pub fn locate(&self, error: Error) -> Error {
        error.at(format_args!("line {}", self.line))
    }

    /// A finite number, or nothing if the field is empty or marks a missing value.
    pub fn optional(&self, column: usize) -> Result<Option<f64>> {
        let field = self.text(column);
        match parse(field, self.decimal) {
            Some(number) if number.is_finite() => Ok(Some(number)),
            _ if is_missing(field) => Ok(None),
            _ => {
                let field = quote(field);
                Err(self.fault(format!("{field} in column {} is not a finite number", column + 1)))
            }
        }
    }

    /// A finite number.
    pub fn number(&self, column: usize) -> Result<f64> {
        self.optional(column)?.ok_or_else(|| {
            self.fault(format!("column {} has no value; fill it in or delete the row", column + 1))
        })
    }

    /// A number in SI.
    pub fn scaled(&self, column: ScaledColumn) -> Result<f64> {
        Ok(self.number(column.index)? * column.factor)
    }
}
