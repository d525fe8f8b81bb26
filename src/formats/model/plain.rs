//! Reads a model from a table, and guesses its columns if nothing names them.

use super::layers::{self, Dialect};
use super::names::{VOCABULARY, is_heading};
use super::nodes;
use crate::base::error::{Error, Result};
use crate::base::units::Units;
use crate::data::model::Model;
use crate::formats::table::{TableReader, listed};
use crate::formats::text::{Heading, Line, Table, numbered_lines};

/// The columns of a table with no headings, after its thicknesses or depths.
const USUAL: [&str; 5] = ["vp", "vs", "density", "qp", "qs"];
/// How many columns such a table has, without and with Q.
const WIDTHS: [usize; 2] = [4, 6];
/// TauP's columns may end after any from vs on.
const FEWEST_OF_TAUP: usize = 3;

/// `is_named_taup` is whether the file's extension is TauP's.
pub fn parse(
    text: &str,
    reader: &TableReader,
    is_named_taup: bool,
    warnings: &mut Vec<String>,
) -> Result<Model> {
    let (mut table, has_labels) = without_labels(text)?;
    let depths = first_column(&table);
    let is_taup = is_named_taup || has_labels || is_tvel(&table, &depths);
    let dialect =
        if is_taup && nodes::are_depths(&depths) { Dialect::TauP } else { Dialect::Plain };

    reader.name_columns(&mut table, &VOCABULARY, warnings)?;
    if table.headings.iter().any(is_heading) || !reader.columns.is_empty() {
        return layers::parse(&table, reader, dialect, warnings);
    }

    let guess = guess(&table);
    let remedy = format!("{} says otherwise, as in thickness,vs,vp/vs,qs", reader.remedy);
    let explained = |error: Error| Error::input(format!("{error}; {guess}; {remedy}"));
    let has_headings = !table.headings.is_empty();
    name_as_usual(&mut table, dialect).map_err(explained)?;
    let model = layers::parse(&table, reader, dialect, warnings).map_err(explained)?;
    if dialect == Dialect::Plain || has_headings || !model.is_spherical() {
        let shape = if model.is_spherical() { "" } else { " of a flat model" };
        warnings.insert(0, format!("{guess}{shape}; {remedy}"));
    }
    Ok(model)
}

/// Geopsy's rows, which are in SI unless the caller names them otherwise.
pub fn parse_geopsy(
    mut table: Table<'_>,
    reader: &TableReader,
    warnings: &mut Vec<String>,
) -> Result<Model> {
    reader.name_columns(&mut table, &VOCABULARY, warnings)?;
    if !reader.columns.is_empty() {
        return layers::parse(&table, reader, Dialect::Plain, warnings);
    }
    name_as_usual(&mut table, Dialect::Plain)?;
    let in_si = TableReader { units: Units::Metres, ..reader.clone() };
    layers::parse(&table, &in_si, Dialect::Plain, warnings)
}

/// The table, and whether it has TauP's names of boundaries, on lines of their own among nodes.
fn without_labels(text: &str) -> Result<(Table<'_>, bool)> {
    let is_row = |line: &Line<'_>| line.text.trim_start().starts_with(|it: char| it.is_numeric());
    let first_row = numbered_lines(text).find(is_row).map_or(usize::MAX, |line| line.number);
    let is_boundary = |line: &Line<'_>| line.number > first_row && is_label(line.text);

    if numbered_lines(text).any(|line| is_boundary(&line)) {
        let rest = numbered_lines(text).filter(|line| !is_boundary(line));
        let table = Table::from_lines(rest, is_heading)?;
        let depths = first_column(&table);
        if nodes::are_depths(&depths) && nodes::has_step(&depths) {
            return Ok((table, true));
        }
    }
    Ok((Table::parse(text, is_heading)?, false))
}

/// A few words, such as `outer-core` or `d410`.
fn is_label(line: &str) -> bool {
    let is_word = |word: &str| {
        word.starts_with(char::is_alphabetic)
            && word.chars().all(|letter| letter.is_alphanumeric() || "-_'.".contains(letter))
    };
    !line.trim().is_empty() && line.split_whitespace().all(is_word)
}

/// A `.tvel` has two titles, and goes to the centre of a planet.
fn is_tvel(table: &Table<'_>, depths: &[f64]) -> bool {
    matches!(&table.remarks[..], [first, second] if !first.is_comment() && !second.is_comment())
        && !table.headings.iter().any(is_heading)
        && nodes::has_step(depths)
        && depths.last().is_some_and(|&deepest| deepest > layers::PLANETARY_DEPTH)
}

/// NaN where it has no number.
fn first_column(table: &Table<'_>) -> Vec<f64> {
    table.rows().map(|row| row.number(0).unwrap_or(f64::NAN)).collect()
}

/// No first layer is 0 thick, so a first column that rises from 0 is depths.
fn usual_names(table: &Table<'_>) -> impl Iterator<Item = &'static str> + use<> {
    let first = if nodes::are_depths(&first_column(table)) { "depth" } else { "thickness" };
    [first].into_iter().chain(USUAL).take(table.columns().max(FEWEST_OF_TAUP))
}

fn name_as_usual(table: &mut Table<'_>, dialect: Dialect) -> Result<()> {
    let is_allowed = |count: usize| match dialect {
        Dialect::Plain => WIDTHS.contains(&count),
        Dialect::TauP => (FEWEST_OF_TAUP..=WIDTHS[1]).contains(&count),
    };
    if let Some(row) = table.rows().find(|row| !is_allowed(row.fields.len())) {
        return Err(row.fault(format!(
            "a layer is thickness, vp, vs and density, then perhaps qp and qs: \
             4 or 6 columns, not {}",
            row.fields.len()
        )));
    }

    // Headings that are not known may still have units that are.
    let renamed = |(index, name): (usize, &str)| {
        table.headings.get(index).cloned().unwrap_or_default().renamed(&Heading::new(name))
    };
    table.headings = usual_names(table).enumerate().map(renamed).collect();
    Ok(())
}

fn guess(table: &Table<'_>) -> String {
    let cause =
        if table.headings.is_empty() { "it has no headings" } else { "its headings are not known" };
    let names: Vec<String> = usual_names(table).map(String::from).collect();
    format!("{cause}, so its columns are taken as {}", listed(&names))
}
