//! What everything else stands on: errors, units, numerics and the device.

pub mod backend;
pub mod cost;
pub mod devices;
pub mod digits;
pub mod error;
pub mod gpu;
pub mod memory;
pub mod name;
pub mod numeric;
pub mod progress;
pub mod setting;
pub mod units;
