//! Keeps account of a table's columns, so that none is dropped or doubted in silence.

use super::meaning::Column;
use super::translation::in_english;
use crate::base::error::Result;
use crate::formats::text::{Heading, Table, quote};

/// The name of a column that the user wants left out.
pub const SKIP: &[&str] = &["skip"];
/// What heads a column that numbers the rows.
const COUNTER: &[&str] = &["layer", "number", "n", "i", "id", "index", "point", "row", "unnamed"];
/// The most items that a message lists.
const MOST_LISTED: usize = 12;
/// Numbers printed to three digits may differ by this fraction, and yet say the same.
const ROUNDING: f64 = 0.01;
const PERCENT: f64 = 0.01;

pub struct Audit<'a> {
    table: &'a Table<'a>,
    is_used: Vec<bool>,
    warnings: Vec<String>,
}

impl<'a> Audit<'a> {
    pub fn new(table: &'a Table<'a>) -> Self {
        let is_skipped = |heading: &Heading| heading.starts(SKIP);
        let is_used = table.headings.iter().map(is_skipped).collect();
        Self { table, is_used, warnings: Vec::new() }
    }

    /// The column's heading, or its number, for a message.
    pub fn name(&self, index: usize) -> String {
        match self.table.headings.get(index) {
            Some(heading) if !heading.text.is_empty() => quote(&heading.text),
            _ => format!("number {}", index + 1),
        }
    }

    pub fn warn(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Notes that the column is understood.
    pub fn accept(&mut self, index: usize) {
        self.is_used.resize(self.is_used.len().max(index + 1), false);
        self.is_used[index] = true;
    }

    /// Uses the column as `what`, and gives the size of any unit that it states.
    pub fn take<R>(&mut self, column: &Column<R>, what: &str) -> Result<Option<f64>> {
        let unit = column.unit.clone()?;
        self.accept(column.index);
        let heading = &self.table.headings[column.index];
        if heading.has_caseless_megahertz() {
            let name = self.name(column.index);
            self.warn(format!("the column {name} is taken in megahertz; write mHz for millihertz"));
        }
        let Some(strange) = column.strange.last() else { return Ok(unit) };

        // Where the other headings end in units, so does this one.
        let ends_strangely = heading.words().last().is_some_and(|last| last.text == strange.text);
        if let Some(dimension) = column.dimension.filter(|dimension| dimension.needs_unit())
            && unit.is_none()
            && ends_strangely
            && !strange.is_number()
            && self.table.headings.iter().any(Heading::states_unit)
        {
            return Err(heading.unknown_unit(dimension));
        }

        self.warn(format!(
            "the column {} is taken as {what}, though its word {} is not known",
            self.name(column.index),
            quote(&strange.text)
        ));
        Ok(unit)
    }

    /// The factor that makes a fraction of a column that may be in percent. One that states no unit
    /// is in percent if it goes above the `greatest` plausible fraction.
    pub fn fraction<R>(&mut self, column: &Column<R>, what: &str, greatest: f64) -> Result<f64> {
        if let Some(unit) = self.take(column, what)? {
            return Ok(unit);
        }
        let mut values = self.table.rows().filter_map(|row| row.number(column.index).ok());
        if !values.any(|value| value > greatest) {
            return Ok(1.0);
        }

        let name = self.name(column.index);
        self.warn(format!("the column {name} states no unit, and is taken as percent"));
        Ok(PERCENT)
    }

    /// The warnings, with one that names the columns that hold something and were not used.
    pub fn finish(mut self) -> Vec<String> {
        let mut is_filled = Vec::new();
        for row in self.table.rows() {
            is_filled.resize(is_filled.len().max(row.fields.len()), false);
            for (is_filled, field) in is_filled.iter_mut().zip(&row.fields) {
                *is_filled |= !field.is_empty();
            }
        }

        let is_lost = |&index: &usize| {
            is_filled[index] && self.is_used.get(index) != Some(&true) && !self.counts_rows(index)
        };
        let lost: Vec<String> =
            (0..is_filled.len()).filter(is_lost).map(|at| self.name(at)).collect();
        match &lost[..] {
            [] => {}
            [one] => self.warn(format!("the column {one} is not used")),
            several => self.warn(format!("the columns {} are not used", listed(several))),
        }
        self.warnings
    }

    /// Whether the column only numbers the rows. The last may be called anything: `half-space`.
    fn counts_rows(&self, index: usize) -> bool {
        let Some(heading) = self.table.headings.get(index).map(in_english) else { return false };
        let may_count = heading.starts(COUNTER) || (index == 0 && heading.words().is_empty());
        let counts_from = |first: usize| {
            let rows = self.table.rows().take((self.table.rows().len() - 1).max(1));
            (first..).zip(rows).all(|(count, row)| row.number(index).ok() == Some(count as f64))
        };
        may_count && (counts_from(0) || counts_from(1))
    }
}

/// Whether a column that repeats another says the same.
pub fn agree(one: f64, other: f64) -> bool {
    one == other || (one - other).abs() <= ROUNDING * one.abs().min(other.abs())
}

/// As in `a, b and c`.
pub fn listed(items: &[String]) -> String {
    if items.len() > MOST_LISTED {
        let more = items.len() - MOST_LISTED;
        return format!("{} and {more} more", items[..MOST_LISTED].join(", "));
    }
    match items {
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}
