//! The asymptotic formulas as tables, which the CPU and GPU kernels read.

pub mod arrivals;
pub mod roots;
pub mod zone;
