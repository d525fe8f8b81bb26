//! NumPy's `.npy`, with a `.json` of the same stem for the geometry.

mod description;
mod dictionary;
mod fields;
mod read;
mod sidecar;
mod write;

pub use fields::MAGIC;
pub use read::read;
pub use write::{Writer, header};
