//! The one reader of text: scenes, models, curves and records all pass through it.

mod decimal_mark;
mod delimiter;
mod file;
mod heading;
mod heading_line;
mod line;
mod number;
mod quote;
mod row;
mod table;
mod unit;
mod unit_names;
mod word;

pub use decimal_mark::find_decimal_mark;
pub use delimiter::{Delimiter, SAMPLE_LINES};
pub use file::{SMALL_FILE, decode, guess_encoding, read, read_bytes};
pub use heading::{Heading, Reading};
pub use heading_line::{Shape, find_headings};
pub use line::{Line, numbered_lines};
pub use number::{DecimalMark, is_missing, lone_number, looks_numeric, number_like};
pub use quote::quote;
pub use row::{Row, ScaledColumn};
pub use table::Table;
pub use unit::Dimension;
pub use word::Word;
