//! SAC's formats, binary and text: one trace in a file.

mod alphanumeric;
mod describe;
mod fields;
mod head;
mod meaning;
mod names;
mod read;
mod write;

pub use alphanumeric::{read_text, recognizes_text};
pub use meaning::stated_quantity;
pub use names::is_numbered_like;
pub use read::{read, recognizes};
pub use write::Writer;
