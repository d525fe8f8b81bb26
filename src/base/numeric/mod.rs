//! Small numerical tools with no seismology in them.

pub mod banded;
pub mod bessel;
pub mod complex_lanes;
pub mod gauss;
mod polynomial;
mod random;
mod range;
pub mod real;
mod root;
pub mod simd;
pub mod special;
pub mod spline;
pub mod tensor;

pub use polynomial::{horner, interpolating_polynomial};
pub use random::normal;
pub use range::{
    around, extent, first_where, geomspace, linspace, median, peak, smoothstep, spaced,
};
pub use root::find_root;
