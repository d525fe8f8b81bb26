//! Reads the curves in a table: named or plain columns, Geopsy's text, and `gpdc`'s output.

use super::label::Label;
use super::layout::{Layout, are_slownesses};
use super::names::{Field, Role, VOCABULARY, is_heading};
use super::remarks::{Remarks, is_geopsys};
use crate::base::error::{Result, refuse};
use crate::data::curve::CurvePoint;
use crate::formats::table::{Audit, TableReader};
use crate::formats::text::{Heading, Row, Table, quote};

/// The columns of a table with no headings. The last may be left out.
const VELOCITIES: [&str; 3] = ["frequency", "velocity", "std"];
const SLOWNESSES: [&str; 3] = ["frequency", "slowness (s/m)", "std"];

/// The columns of Geopsy's text.
mod geopsy {
    pub const SLOWNESS: usize = 1;
    pub const WEIGHT: usize = 3;
    /// It has no heading. 0 marks a point that is switched off.
    pub const VALID: usize = 4;
}

pub fn parse(
    text: &str,
    reader: &TableReader,
    warnings: &mut Vec<String>,
) -> Result<Vec<CurvePoint>> {
    let mut table = Table::parse(text, is_heading)?;
    // A title such as `Love wave` may have as many words as there are columns.
    table.demote_headings_if(|line| Label::of(line).is_some());
    reader.name_columns(&mut table, &VOCABULARY, warnings)?;
    if table.headings.is_empty() {
        warnings.extend(guess_columns(&mut table, reader)?);
    }

    let mut audit = Audit::new(&table);
    let layout = Layout::find(&table, reader, &mut audit)?;
    if layout.series.len() > 1 && table.has_short_spaced_rows() {
        let warning = "some rows are short, and are taken to lack their last columns; \
                       write nan where another has no value";
        audit.warn(warning.into());
    }
    let points = read_rows(&table, &layout, &mut audit)?;
    warnings.extend(audit.finish());
    Ok(points)
}

/// Gives the table the usual headings, and says so unless its format defines them.
fn guess_columns(table: &mut Table<'_>, reader: &TableReader) -> Result<Option<String>> {
    let remedy = &reader.remedy;
    let is_slowness = are_slownesses(table, geopsy::SLOWNESS);
    let columns = table.columns();
    if columns < 2 || (columns > VELOCITIES.len() && !is_slowness) {
        refuse!(
            "a curve of {columns} columns needs headings, such as frequency_hz and \
             phase_velocity_m_s, or {remedy} to name them, as in period,velocity,std,mode"
        );
    }

    let names = if is_slowness { SLOWNESSES } else { VELOCITIES };
    table.headings = names.iter().take(columns).map(|name| Heading::new(name)).collect();
    if is_slowness && table.remarks.iter().any(is_geopsys) {
        return Ok(None);
    }

    let velocity = format!("velocity ({})", reader.units.velocity());
    let value = if is_slowness { "slowness (s/m)" } else { &velocity };
    let (and, last) = if columns > 2 { (",", " and its deviation") } else { (" and", "") };
    Ok(Some(format!(
        "it has no headings, so its columns are taken as frequency (Hz){and} {value}{last}; \
         {remedy} says otherwise, as in period,velocity{}",
        if columns > 2 { ",mode" } else { "" }
    )))
}

fn read_rows(table: &Table<'_>, layout: &Layout, audit: &mut Audit<'_>) -> Result<Vec<CurvePoint>> {
    let has_flags = accept_geopsys_columns(table, layout, audit);
    let mut unread = table.prose().peekable();
    let mut remarks = Remarks::default();
    let mut points = Vec::new();
    let mut switched_off = 0;

    for row in table.rows() {
        while let Some(remark) = unread.next_if(|remark| remark.number < row.line) {
            remarks.read(remark);
        }
        if remarks.models > 1 {
            audit.warn(
                "it holds the curves of several models, and only the first's are read".into(),
            );
            break;
        }
        if has_flags && row.optional(geopsy::VALID)? == Some(0.0) {
            switched_off += 1;
        } else {
            read_row(&row, layout, remarks.label, &mut points)?;
        }
    }

    if points.is_empty() {
        refuse!("no row gives a point of a curve");
    }
    if switched_off > 0 {
        audit.warn(format!("{switched_off} of its points are marked invalid, and are left out"));
    }
    if let Some(warning) = remarks.unheeded(&points) {
        audit.warn(warning);
    }
    Ok(points)
}

/// Accepts weights that are all 1, and tells whether a column of flags follows them.
fn accept_geopsys_columns(table: &Table<'_>, layout: &Layout, audit: &mut Audit<'_>) -> bool {
    let is_weight = table.headings.get(geopsy::WEIGHT).is_none_or(|name| name.starts(&["weight"]));
    let values = layout.series[0].values;
    if !is_weight || !values.is_slowness || values.column.index != geopsy::SLOWNESS {
        return false;
    }

    let holds_only = |index: usize, allowed: &[f64]| {
        table.rows().all(|row| row.number(index).is_ok_and(|value| allowed.contains(&value)))
    };
    if holds_only(geopsy::WEIGHT, &[1.0]) {
        audit.accept(geopsy::WEIGHT);
    }
    let has_flags = table.headings.len() <= geopsy::VALID && holds_only(geopsy::VALID, &[0.0, 1.0]);
    if has_flags {
        audit.accept(geopsy::VALID);
    }
    has_flags
}

/// Of several curves, those that have no value in the row are passed over. Programs write 0 for
/// a mode that does not exist.
fn read_row(
    row: &Row<'_>,
    layout: &Layout,
    mut said: Label,
    points: &mut Vec<CurvePoint>,
) -> Result<()> {
    for field in &layout.labels {
        said = label_in(row, field)?.or(said);
    }
    for series in &layout.series {
        let value = row.optional(series.values.column.index)?;
        let is_absent = value.is_none_or(|value| value == 0.0 && !series.may_run_backward);
        if !is_absent || layout.series.len() == 1 {
            points.push(series.point(row, said)?);
        }
    }
    Ok(())
}

fn label_in(row: &Row<'_>, field: &Field) -> Result<Label> {
    let index = field.column.index;
    let text = row.text(index);
    if field.column.role == Role::Labels {
        let fault = || format!("{} is no wave type; use rayleigh or love", quote(text));
        return Label::of(text).ok_or_else(|| row.fault(fault()));
    }

    let label = match row.number(index) {
        Ok(mode) if mode >= 0.0 && mode.fract() == 0.0 => {
            Some(Label { mode: Some(mode as usize), ..Label::default() })
        }
        Ok(_) => None,
        Err(_) => Label::of(text),
    };
    label.ok_or_else(|| row.fault("a mode is a whole number, 0 for the fundamental"))
}
