//! What the readers of a scene share.

use crate::base::units::Units;
use std::path::PathBuf;

/// What reading a scene gathers on the side.
pub struct Context {
    pub units: Units,
    pub inputs: Vec<PathBuf>,
    pub warnings: Vec<String>,
}
