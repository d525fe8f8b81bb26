//! Tells a model's format: plain or named columns, CPS's model96, Geopsy's, or TauP's.

use super::named::is_heading;
use super::rows::column;
use super::{layers, model96, nodes};
use crate::base::error::{Result, refuse};
use crate::base::name::shown;
use crate::base::units::Units;
use crate::data::model::{MOST_LAYERS, Model};
use crate::formats::text::{self, Line, Table, numbered_lines};
use std::path::Path;

/// TauP's `.nd` names its discontinuities on lines of their own.
const TAUP_LABELS: [&str; 7] =
    ["mantle", "moho", "outer-core", "cmb", "inner-core", "icocb", "iocb"];
/// A model that goes deeper than this reaches the Earth's core, which starts near 2890. km.
const NEAR_CORE: f64 = 2800.0;
/// Every vp is below this in km/s, and none is in m/s.
const VP_IN_KILOMETRES: f64 = 20.0;

/// Reads a layered model.
///
/// The format is recognized by content. `units` applies to a file that states none. Of several
/// models in one file, the first is read.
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
    let path = path.as_ref();
    parse(&text::read(path, text::SMALL_FILE)?, units).map_err(|error| error.at(shown(path)))
}

fn parse(text: &str, units: Units) -> Result<Model> {
    let is_content = |line: &Line<'_>| {
        let text = line.text.trim();
        !text.is_empty() && !text.starts_with('#')
    };
    let mut content = numbered_lines(text).filter(is_content);
    let first = content.next().map_or("", |line| line.text.trim());

    if model96::recognizes(first, text) {
        model96::parse(text)
    } else if let Ok(count) = first.trim_end_matches([',', ';']).parse() {
        geopsy(count, content)
    } else {
        layers_or_nodes(text, units)
    }
}

/// Geopsy's models are a count of layers, then rows in SI. `rest` is the lines after the count.
fn geopsy<'a>(count: usize, rest: impl Iterator<Item = Line<'a>>) -> Result<Model> {
    let table = Table::from_lines(rest.take(count.min(MOST_LAYERS + 1)), is_heading)?;
    if table.rows().len() != count {
        refuse!("the first line promises {count} layers, but {} follow", table.rows().len());
    }
    layers::parse(&table, Units::Metres)
}

fn layers_or_nodes(text: &str, units: Units) -> Result<Model> {
    let unlabelled = numbered_lines(text).filter(|line| !is_label(line.text));
    let table = Table::from_lines(unlabelled, is_heading)?;
    let depths: Vec<f64> = table.rows().map_while(|row| row.number(column::DEPTH).ok()).collect();
    let has_nodes = depths.len() == table.rows().len() && are_nodes(&depths);
    if !has_nodes || table.headings.iter().any(is_heading) {
        return layers::parse(&table, units);
    }

    // TauP's models are whole planets, in km.
    let is_planet = reaches_core(&table, &depths) || text.lines().any(is_label);
    if is_planet && is_in_kilometres(&table) {
        nodes::parse(&table, Units::Kilometres)?.on_sphere()
    } else {
        nodes::parse(&table, units)
    }
}

fn is_label(line: &str) -> bool {
    TAUP_LABELS.contains(&line.trim().to_lowercase().as_str())
}

/// The depths of nodes start at 0, never fall, and repeat at a discontinuity.
fn are_nodes(depths: &[f64]) -> bool {
    depths[0] == 0.0
        && depths.is_sorted()
        && depths.array_windows().any(|&[upper, lower]| upper == lower && upper > 0.0)
}

fn reaches_core(table: &Table<'_>, depths: &[f64]) -> bool {
    let has_fluid =
        table.rows().skip(1).any(|row| row.number(column::VS).is_ok_and(|vs| vs == 0.0));
    has_fluid && depths.last().is_some_and(|&deepest| deepest > NEAR_CORE)
}

fn is_in_kilometres(table: &Table<'_>) -> bool {
    table.rows().all(|row| row.number(column::VP).is_ok_and(|vp| vp < VP_IN_KILOMETRES))
}
