//! The method `exact`: the Fourier integral.
//!
//! [`quadrature`] places its nodes, and [`grid`] sizes the transform that sums them, for
//! [`cpu`] and [`gpu`]. [`reference`] uses neither, so that it can find their faults.

pub mod cpu;
pub mod gpu;
pub mod grid;
pub mod quadrature;
pub mod reference;
mod scale;
pub mod smoothness;
