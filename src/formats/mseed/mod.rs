//! miniSEED, of which versions 2 and 3 and full SEED volumes are read, and version 2 is written.
//! Time zero is the start of 1970, unless the traces have a date of their own.

mod bare;
mod checksum;
mod decode;
mod fields;
mod gain_ranged;
mod names;
mod note;
mod pack;
mod packing;
mod rate;
mod read;
mod record;
mod segment;
mod skipped;
mod steim;
mod version2;
mod version3;
mod volume;
mod walk;
mod write;

pub use decode::decode;
pub use read::read;
pub use walk::recognizes;
pub use write::Writer;
