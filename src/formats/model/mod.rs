//! Layered models.

mod layers;
mod model96;
mod named;
mod nodes;
mod read;
mod rows;
mod write;

pub use read::read_model;
pub use write::{EXTENSIONS, to_csv, to_text};
