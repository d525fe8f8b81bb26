//! Operations on traces: filters, gain, grouping into stations, and rotation.

pub mod filter;
mod gather;
pub mod horizontals;
pub mod processing;
pub mod rotate;
pub mod stations;
