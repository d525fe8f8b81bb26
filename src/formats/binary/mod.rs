//! What the binary formats share: bounded reading, byte orders, sample encodings, text fields and
//! dates.

mod ascii;
mod bytes;
mod calendar;
mod encoding;
mod input;

pub use ascii::{ascii_unit, fill_with_text, quantity_in, text_in};
pub use bytes::{Bytes, Order, little_endian};
pub use calendar::Calendar;
pub use encoding::Encoding;
pub use input::{Input, InputFile};
