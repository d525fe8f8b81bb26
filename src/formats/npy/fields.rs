//! The start of a file: a mark, a version, the length of a description, and that description.
//! The array follows.

pub const MAGIC: &[u8] = b"\x93NUMPY";
/// The offset of the major version, which the minor one follows.
pub const VERSION: usize = 6;
/// The offset of the description's length: little-endian, of 16 bits in version 1 and 32 later.
pub const DESCRIPTION_LENGTH: usize = 8;
/// The offset of the description in version 1.
pub const DESCRIPTION: usize = 10;
/// Its offset in later versions.
pub const LATER_DESCRIPTION: usize = 12;
