//! Turns branches into what the kernels read.
//!
//! [`pieces`], [`caustic`], [`edge`] and [`terms`] are the asymptotic formulas themselves, in f64.
//! [`roots`], [`zone`] and [`arrivals`] tabulate them. [`quadrature`] and [`grid`] serve the
//! exact integral.

pub mod arrivals;
pub mod caustic;
pub mod edge;
pub mod grid;
pub mod pieces;
pub mod quadrature;
pub mod roots;
pub mod terms;
pub mod zone;
