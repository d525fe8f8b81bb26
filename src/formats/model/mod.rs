//! Layered models.

mod layers;
mod losses;
mod material;
mod model96;
pub(super) mod names;
mod nodes;
mod plain;
mod planet;
mod read;
mod rows;
mod write;

pub use read::{is_declared, names_model, parse, read_model};
pub use write::{EXTENSIONS, sphere_caveat, to_csv, to_text};
