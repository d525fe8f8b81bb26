//! What the readers of models share: rows of `thickness vp vs density [qp qs]`, and their lines.

use crate::base::error::Result;
use crate::base::units::Units;
use crate::data::layer::Layer;
use crate::data::model::Model;
use crate::formats::text::Row;

/// The columns of a row that has no headings.
pub mod column {
    pub const THICKNESS: usize = 0;
    /// Some models have this in its place.
    pub const DEPTH: usize = THICKNESS;
    pub const VP: usize = 1;
    pub const VS: usize = 2;
    pub const DENSITY: usize = 3;
    pub const QP: usize = 4;
    pub const QS: usize = 5;
}

/// A layer, and the line of the file that gave it.
#[derive(Clone, Copy)]
pub struct Located {
    pub line: usize,
    pub layer: Layer,
}

/// What a row describes.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Layer,
    HalfSpace,
}

/// The half-space's thickness may be written as anything, such as `inf`.
pub fn half_space_thickness(row: &Row<'_>, column: usize) -> f64 {
    row.number(column).unwrap_or(0.0)
}

/// The layer in a row that has no headings.
pub fn positional(row: &Row<'_>, units: Units, part: Part) -> Result<Layer> {
    let count = row.fields.len();
    if count != column::DENSITY + 1 && count != column::QS + 1 {
        return Err(row.fault(format!(
            "a layer is thickness, vp, vs and density, then perhaps qp and qs: \
             4 or 6 columns, not {count}"
        )));
    }

    let thickness = match part {
        Part::Layer => row.number(column::THICKNESS)?,
        Part::HalfSpace => half_space_thickness(row, column::THICKNESS),
    };
    let mut values = vec![thickness];
    for column in column::VP..count {
        values.push(row.number(column)?);
    }
    Ok(Layer::from_row(&values, units))
}

/// The model, whose errors name lines and show values in `units`.
pub fn checked(layers: &[Located], units: Units) -> Result<Model> {
    let place = |row: usize| format!("line {} (row {})", layers[row].line, row + 1);
    Model::checked(layers.iter().map(|located| located.layer).collect(), units, place)
}
