//! The one reader of text: scenes, models, curves and records all pass through it.

mod file;
mod heading;
mod quote;
mod table;

pub use file::{SMALL_FILE, decode, read};
pub use heading::Heading;
pub use quote::quote;
pub use table::{Row, Table};
