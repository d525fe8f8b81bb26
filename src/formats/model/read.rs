//! Tells a model's format: plain or named columns, CPS's model96, Geopsy's, or TauP's.

use super::names::{self, Role, is_heading};
use super::{model96, plain};
use crate::base::error::{Result, refuse};
use crate::base::name::extension;
use crate::base::units::Units;
use crate::data::model::{MOST_LAYERS, Model};
use crate::formats::table::{Loaded, TableReader, best};
use crate::formats::text::{self, Heading, Line, Table, numbered_lines};
use std::ops::RangeInclusive;
use std::path::Path;

const TAUP_EXTENSIONS: [&str; 2] = ["nd", "tvel"];
/// How many numbers each of the two lines under a Mineos deck's title has.
const MINEOS_HEADER_NUMBERS: RangeInclusive<usize> = 3..=5;
/// Its rows have at least radius, density, vpv, vsv, Qκ and Qμ.
const MINEOS_COLUMNS: usize = 6;

/// Reads a layered model.
///
/// The format is recognized by content. `units` applies to a file that states none. Of several
/// models in one file, the first is read. [`TableReader::model`] also takes the columns' names,
/// and gives the warnings.
///
/// ```
/// use wavetrain::{Units, read_model};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("crust.txt");
/// std::fs::write(&path, "30 6.1 3.5 2.75\n0 8.0 4.5 3.3\n")?;
/// assert_eq!(read_model(&path, Units::Kilometres)?.layers()[1].vs, 4500.0);
/// # Ok::<(), wavetrain::Error>(())
/// ```
///
/// # Errors
/// If the file cannot be read or its columns cannot be told; and as for [`Model::new`], with the
/// line in place of the row.
pub fn read_model(path: impl AsRef<Path>, units: Units) -> Result<Model> {
    Ok(TableReader::new(units).model(path)?.value)
}

impl TableReader {
    /// [`read_model`], with these columns and with the warnings.
    ///
    /// ```
    /// use wavetrain::{TableReader, Units};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("crust.txt");
    /// std::fs::write(&path, "30 3.5 1.75\n0 4.5 1.8\n")?;
    /// let reader = TableReader::new(Units::Kilometres).with_columns("thickness,vs,vp/vs");
    /// let crust = reader.model(&path)?;
    /// assert_eq!(crust.value.layers()[0].vp, 6125.0);
    /// assert!(crust.warnings[0].contains("no density"));
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`read_model`]; and if a column's name is not one of a model's.
    pub fn model(&self, path: impl AsRef<Path>) -> Result<Loaded<Model>> {
        let path = path.as_ref();
        let text = text::read(path, text::SMALL_FILE)?;
        Loaded::from_file(path, |warnings| parse(&text, path, self, warnings))
    }
}

pub fn parse(
    text: &str,
    path: &Path,
    reader: &TableReader,
    warnings: &mut Vec<String>,
) -> Result<Model> {
    let mut content = content(text);
    let first = content.next().map_or("", |line| line.text.trim());

    if model96::recognizes(first, text) {
        warnings.extend(reader.ignored_by("model96"));
        model96::parse(text, reader, warnings)
    } else if is_mineos(text) {
        refuse!(
            "this is a Mineos deck, which is not read; if its rows are nodes, delete its first \
             three lines, and give {} as radius,density,vp,vs,qkappa,qmu,skip,skip,skip",
            reader.remedy
        )
    } else if let Ok(count) = first.trim_end_matches([',', ';']).parse() {
        geopsy(count, content, reader, warnings)
    } else {
        let is_named_taup = TAUP_EXTENSIONS.contains(&extension(path).as_str());
        plain::parse(text, reader, is_named_taup, warnings)
    }
}

/// The lines that are neither blank nor comments.
fn content(text: &str) -> impl Iterator<Item = Line<'_>> {
    numbered_lines(text).filter(|line| !line.is_blank() && !line.text.trim().starts_with('#'))
}

/// Geopsy's models are a count of layers, then rows in SI. `rest` is the lines after the count.
fn geopsy<'a>(
    count: usize,
    mut rest: impl Iterator<Item = Line<'a>>,
    reader: &TableReader,
    warnings: &mut Vec<String>,
) -> Result<Model> {
    let table = Table::from_lines(rest.by_ref().take(count.min(MOST_LAYERS + 1)), is_heading)?;
    if table.rows().len() != count {
        refuse!("the first line promises {count} layers, but {} follow", table.rows().len());
    }
    if let Some(Line { number, .. }) = rest.next() {
        warnings.push(format!("only its first model is read, and nothing from line {number} on"));
    }
    plain::parse_geopsy(table, reader, warnings)
}

/// A title; whether it is anisotropic, a period, and whether it has nodes; their counts; and rows.
fn is_mineos(text: &str) -> bool {
    let numbers = |line: &str| line.split_whitespace().map(|word| word.parse().ok()).collect();
    let mut lines = text.lines().skip(1);
    let mut next = || -> Vec<f64> { lines.next().and_then(numbers).unwrap_or_default() };
    let [flags, counts] = [next(), next()];

    let is_flag = |value: f64| value == 0.0 || value == 1.0;
    let row = lines.next().unwrap_or_default();
    [&flags, &counts].iter().all(|line| MINEOS_HEADER_NUMBERS.contains(&line.len()))
        && is_flag(flags[0])
        && is_flag(flags[2])
        && counts[0].fract() == 0.0
        && row.split_whitespace().count() >= MINEOS_COLUMNS
}

/// Whether the first lines of a text show that it is a model.
pub fn is_declared(lead: &str) -> bool {
    let first = content(lead).next().map_or("", |line| line.text.trim());
    let has_headings = |table: Table<'_>| {
        names::columns(&table.headings).iter().filter(|column| column.is_plain()).count() > 2
            && names_model(&table.headings)
    };
    model96::recognizes(first, lead)
        || is_mineos(lead)
        || Table::parse(lead, is_heading).is_ok_and(has_headings)
}

/// Whether these are more likely a model's headings than a curve's.
pub fn names_model(headings: &[Heading]) -> bool {
    best(&names::columns(headings), Role::Vs).is_some()
}
