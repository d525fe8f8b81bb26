//! Layered models.

mod read;
mod write;

pub use read::read_model;
pub use write::{EXTENSIONS, to_csv, to_text};
