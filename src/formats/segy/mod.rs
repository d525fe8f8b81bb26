//! SEG-Y, and Seismic Unix's format, which is its traces without its file header.

mod fields;
mod read;
mod write;

pub use read::read;
pub use write::Writer;
