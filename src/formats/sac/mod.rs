//! SAC's binary format: one trace in a file.

mod fields;
mod great_circle;
mod read;
mod write;

pub use read::{read, recognizes};
pub use write::{Writer, is_numbered_like};
