//! Reads a model with a row for each layer, which gives its thickness or the depth of its top.

use super::named::{Named, is_heading};
use super::rows::{Located, Part, checked, positional};
use crate::base::error::{Result, refuse};
use crate::base::units::Units;
use crate::data::layer::Layer;
use crate::data::model::Model;
use crate::formats::text::{Row, Table};

pub fn parse(table: &Table<'_>, units: Units) -> Result<Model> {
    if table.headings.iter().any(is_heading) {
        with_headings(table, units)
    } else {
        without_headings(table, units)
    }
}

fn with_headings(table: &Table<'_>, units: Units) -> Result<Model> {
    let named = Named::find(table, units)?;
    let mut layers = read_rows(table, |row, part| named.layer(row, part))?;
    if named.gives_depths {
        if !rise_from_zero(&layers) {
            refuse!("depths are those of the layers' tops, so they must start at 0 and rise");
        }
        depths_to_thicknesses(&mut layers);
    }
    checked(&layers, named.units)
}

/// No first layer is 0 thick, so a first column that rises from 0 is depths.
fn without_headings(table: &Table<'_>, units: Units) -> Result<Model> {
    let mut layers = read_rows(table, |row, part| positional(row, units, part))?;
    if rise_from_zero(&layers) {
        depths_to_thicknesses(&mut layers);
    }
    checked(&layers, units)
}

fn read_rows(
    table: &Table<'_>,
    read: impl Fn(&Row<'_>, Part) -> Result<Layer>,
) -> Result<Vec<Located>> {
    let last = table.rows().len() - 1;
    let mut layers = Vec::new();
    for (index, row) in table.rows().enumerate() {
        let part = if index == last { Part::HalfSpace } else { Part::Layer };
        layers.push(Located { line: row.line, layer: read(&row, part)? });
    }
    Ok(layers)
}

/// Whether what was read as thicknesses could be depths.
fn rise_from_zero(layers: &[Located]) -> bool {
    layers[0].layer.thickness == 0.0
        && layers.is_sorted_by(|upper, lower| upper.layer.thickness < lower.layer.thickness)
}

fn depths_to_thicknesses(layers: &mut [Located]) {
    for index in 1..layers.len() {
        let bottom = layers[index].layer.thickness;
        let above = &mut layers[index - 1].layer;
        above.thickness = bottom - above.thickness;
    }
}
