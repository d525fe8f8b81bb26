//! Reads CPS's model96: twelve lines of header, then `H VP VS RHO QP QS …` in km.

use super::names::is_heading;
use super::planet::{Body, Shape, cut_layers};
use super::rows::{Located, checked};
use crate::base::error::{Result, refuse};
use crate::base::units::Units;
use crate::data::layer::Layer;
use crate::data::model::Model;
use crate::formats::table::{TableReader, listed};
use crate::formats::text::{Line, Row, Table, numbered_lines};
use std::ops::Range;

/// The lines that say what kind of model it is, from 0. The format's name and a title come first.
const KEYWORD_LINES: Range<usize> = 2..8;
/// The first of the spare lines, which CPS skips. We give another planet's radius there.
const RADIUS_LINE: usize = 7;
/// The line of the headings in a complete header, from 0.
const HEADING_LINE: usize = 11;

/// The places of a row's fields.
mod column {
    pub const THICKNESS: usize = 0;
    pub const VP: usize = 1;
    pub const VS: usize = 2;
    pub const DENSITY: usize = 3;
    pub const QP: usize = 4;
    pub const QS: usize = 5;
    /// The names and places of those that we do not use, each with the value that changes nothing.
    pub const UNUSED: [(&str, usize, f64); 4] =
        [("ETAP", 6, 0.0), ("ETAS", 7, 0.0), ("FREFP", 8, 1.0), ("FREFS", 9, 1.0)];
}

/// `first` is the first line of `text` that is neither blank nor a comment.
pub fn recognizes(first: &str, text: &str) -> bool {
    first.to_uppercase().starts_with("MODEL.")
        || (first.eq_ignore_ascii_case("model") && text.contains("ISOTROPIC"))
}

pub fn parse(text: &str, reader: &TableReader, warnings: &mut Vec<String>) -> Result<Model> {
    let lines: Vec<Line<'_>> =
        numbered_lines(text).skip_while(|line| !starts_with(line, "MODEL")).collect();
    let says = |keyword: &str| {
        KEYWORD_LINES.filter_map(|index| lines.get(index)).any(|line| starts_with(line, keyword))
    };
    if !says("ISOTROPIC") || !says("KGS") || says("VARIABLE") {
        refuse!(
            "a model96 file must say ISOTROPIC, KGS and CONSTANT VELOCITY in its header; \
             other kinds are not supported"
        );
    }

    let has_headings = |&index: &usize| lines[index].text.to_uppercase().contains("RHO");
    let headings = (KEYWORD_LINES.start..lines.len()).find(has_headings).unwrap_or(HEADING_LINE);
    let table = Table::from_lines(lines.iter().copied().skip(headings + 1), is_heading)?;

    let mut layers: Vec<Located> = table.rows().map(|row| layer(&row)).collect::<Result<_>>()?;
    let body = cut_layers(&mut layers);
    let model = checked(&layers, Units::Kilometres)?;
    warnings.extend(unused_columns(&table).filter(|_| model.is_lossy()));
    let shape = if says("SPHERICAL") { Shape::Sphere } else { Shape::Flat };
    let body = Body { radius: lines.get(RADIUS_LINE).map_or(Ok(None), radius)?, ..body };
    body.shaped(model, shape.or_given(reader), warnings)
}

/// That of a line such as `RADIUS 1737 KM`, m.
fn radius(line: &Line<'_>) -> Result<Option<f64>> {
    let text = line.text.to_uppercase();
    let mut words = text.split([' ', '\t', ';', '"']).map(|word| word.trim_matches(','));
    let mut next = || words.find(|word| !word.is_empty());
    if next() != Some("RADIUS") {
        return Ok(None);
    }
    match (next().and_then(|number| number.replace(',', ".").parse::<f64>().ok()), next()) {
        (Some(kilometres), Some("KM")) => Ok(Some(kilometres * Units::Kilometres.to_si())),
        _ => refuse!("line {}: a planet's radius is given as in RADIUS 1737 KM", line.number),
    }
}

/// A warning, if Q depends on frequency, or the velocities hold at another than 1 Hz.
fn unused_columns(table: &Table<'_>) -> Option<String> {
    let matters = |&(_, index, neutral): &(&str, usize, f64)| {
        table.rows().any(|row| row.number(index).is_ok_and(|value| value != neutral))
    };
    let unused = column::UNUSED.into_iter().filter(matters);
    let names: Vec<String> = unused.map(|(name, ..)| name.into()).collect();
    (!names.is_empty()).then(|| {
        format!(
            "reading leaves out {}: Q is taken as constant, and a scene gives the reference \
             frequency",
            listed(&names)
        )
    })
}

fn starts_with(line: &Line<'_>, keyword: &str) -> bool {
    line.text.trim().to_uppercase().starts_with(keyword)
}

fn layer(row: &Row<'_>) -> Result<Located> {
    let values = [
        // Layers above the datum have negative thicknesses.
        row.number(column::THICKNESS)?.abs(),
        row.number(column::VP)?,
        row.number(column::VS)?,
        row.number(column::DENSITY)?,
        quality(row, column::QP)?,
        quality(row, column::QS)?,
    ];
    Ok(Located { line: row.line, layer: Layer::from_row(&values, Units::Kilometres) })
}

/// Q, or 0 for no attenuation. A number below 1 is 1/Q.
fn quality(row: &Row<'_>, column: usize) -> Result<f64> {
    let q = row.optional(column)?.unwrap_or(0.0);
    Ok(if q > 0.0 && q < 1.0 { q.recip() } else { q })
}
