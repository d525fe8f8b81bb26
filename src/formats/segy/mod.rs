//! SEG-Y, and Seismic Unix's format, which is its traces without its file header.

mod dialect;
mod fields;
mod layout;
mod offsets;
mod read;
mod scalar;
mod text_header;
mod write;

pub use dialect::Dialect;
pub use read::{read, recognizes, unrecognized};
pub use write::Writer;
