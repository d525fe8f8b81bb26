//! What the readers of models share: layers that know their lines.

use crate::base::error::Result;
use crate::base::units::Units;
use crate::data::layer::Layer;
use crate::data::model::Model;

/// A layer, and the line of the file that gave it.
#[derive(Clone, Copy)]
pub struct Located {
    pub line: usize,
    pub layer: Layer,
}

/// The model, whose errors name lines and show values in `units`.
pub fn checked(layers: &[Located], units: Units) -> Result<Model> {
    let place = |row: usize| format!("line {} (row {})", layers[row].line, row + 1);
    Model::checked(layers.iter().map(|located| located.layer).collect(), units, place)
}
