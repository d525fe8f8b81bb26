//! The control headers of a full SEED volume: text records that describe the data records.

mod blockette;
mod format;
mod headers;
mod instrument;
mod inventory;

pub use headers::{Volume, is_control_header, starts};
