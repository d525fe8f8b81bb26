//! miniSEED 2. Time zero is the start of 1970, unless the traces have a date of their own.

mod decode;
mod fields;
mod note;
mod pack;
mod parse;
mod rate;
mod read;
mod steim;
mod write;

pub use decode::decode;
pub use parse::recognizes;
pub use read::read;
pub use write::Writer;
