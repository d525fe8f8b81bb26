//! Where the descriptors keep their fields, and what their codes mean.

use crate::formats::binary::Encoding;

/// The bytes in the fixed part of both kinds of descriptor.
pub const FIXED_PART: usize = 32;
/// The bytes in a pointer to a trace.
pub const POINTER: usize = 4;

/// Offsets in the file's descriptor, from 0.
pub mod file {
    pub const MARK: usize = 0;
    /// The bytes set aside for the pointers, which follow the fixed part.
    pub const POINTER_ROOM: usize = 4;
    pub const TRACES: usize = 6;
}

/// Offsets in a trace's descriptor, from 0.
pub mod trace {
    pub const MARK: usize = 0;
    /// The descriptor's bytes, with its strings.
    pub const LENGTH: usize = 2;
    pub const SAMPLES: usize = 8;
    pub const FORMAT: usize = 12;
}

/// In `file::MARK`. It shows the byte order.
pub const FILE_MARK: u16 = 0x3a55;
/// In `trace::MARK`.
pub const TRACE_MARK: u16 = 0x4422;

/// What a code in `trace::FORMAT` stands for.
pub fn encoding(code: u8) -> Option<Encoding> {
    match code {
        1 => Some(Encoding::I16),
        2 => Some(Encoding::I32),
        3 => Some(Encoding::Float20),
        4 => Some(Encoding::F32),
        5 => Some(Encoding::F64),
        _ => None,
    }
}
