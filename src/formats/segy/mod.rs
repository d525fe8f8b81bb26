//! SEG-Y, and Seismic Unix's format, which is its traces without its file header.

mod coordinates;
mod delays;
mod describe;
mod dialect;
mod fields;
mod head;
mod layout;
mod offsets;
mod read;
mod scalar;
mod su_order;
mod text_header;
mod write;

pub use dialect::Dialect;
pub use read::{read, recognizes, unrecognized};
pub use write::Writer;
