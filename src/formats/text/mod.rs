//! The one reader of text: scenes, models, curves and records all pass through it.

mod decimal_mark;
mod delimiter;
mod file;
#[allow(dead_code)]
mod heading;
mod heading_line;
mod line;
mod number;
mod quote;
mod row;
mod table;
#[allow(dead_code)]
mod unit;
mod unit_names;
mod word;

pub use file::{SMALL_FILE, decode, read};
pub use heading::Heading;
pub use line::{Line, numbered_lines};
pub use quote::quote;
pub use row::{Row, ScaledColumn};
pub use table::Table;
#[allow(unused_imports)]
pub use unit::Dimension;
