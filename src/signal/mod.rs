//! Operations on traces: filters, gain, grouping into stations, rotation, and comparison.

pub mod compare;
pub mod filter;
mod gather;
pub mod horizontals;
pub mod processing;
pub mod rotate;
pub mod stations;
pub mod waveform;
