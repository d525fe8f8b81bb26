//! Operations on traces: filters, gain and rotation.

pub mod filter;
pub mod rotate;
