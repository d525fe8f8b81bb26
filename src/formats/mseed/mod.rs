//! miniSEED 2.
//!
//! The format has no field for an offset or a unit. We write them as text in an opaque blockette
//! of each trace's first record, which other readers skip. Time zero is the start of 1970, unless
//! the traces have a date of their own.

mod fields;
mod read;
mod steim;
mod write;

pub use read::{decode, read, recognizes};
pub use write::Writer;
