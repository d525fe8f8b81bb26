//! What the readers of a scene share.

use crate::base::units::Units;
use std::path::PathBuf;

/// The scene's units, and what reading it gathers on the side.
pub struct Context {
    pub units: Units,
    /// The files that the scene names.
    pub inputs: Vec<PathBuf>,
    pub warnings: Vec<String>,
}
