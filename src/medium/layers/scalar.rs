//! Numbers that may carry a derivative, by the complex step of Squire & Trapp (1998):
//! f(x + iε) = f(x) + iε f′(x) to first order. No difference is taken, so no digits are lost.

use num_complex::{Complex64, ComplexFloat};
use std::ops::Mul;

/// The ε of the complex step, relative to x. Its square is far below rounding error.
pub const COMPLEX_STEP: f64 = 1e-40;

/// `f64`, or `Complex64` with a tiny imaginary part that carries a derivative.
pub trait Scalar: ComplexFloat<Real = f64> + From<f64> + Mul<f64, Output = Self> {
    /// f(self), given f and a way to find f′ at the real part.
    fn lift(self, value: f64, slope: impl FnOnce() -> f64) -> Self;
}

impl Scalar for f64 {
    #[inline(always)]
    fn lift(self, value: f64, _: impl FnOnce() -> f64) -> Self {
        value
    }
}

impl Scalar for Complex64 {
    #[inline(always)]
    fn lift(self, value: f64, slope: impl FnOnce() -> f64) -> Self {
        Self::new(value, self.im * slope())
    }
}
