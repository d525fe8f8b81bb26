//! Numbers that may carry derivatives, by the chain rule. No difference is taken, so no digits are
//! lost.

use crate::base::numeric::real::{Arithmetic, Real};
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A [`Real`], or a [`Dual`] of one.
pub trait Scalar: Arithmetic {
    type Value: Real;

    fn value(self) -> Self::Value;

    /// A number with no derivative.
    fn fixed(value: Self::Value) -> Self;

    /// f(self), given f and f′ at its value.
    fn lift(self, value: Self::Value, slope: Self::Value) -> Self;

    /// The product with a number that has no derivative.
    #[inline(always)]
    fn times(self, factor: Self::Value) -> Self {
        self.lift(self.value() * factor, factor)
    }

    /// A constant of the same kind as `self`.
    #[inline(always)]
    fn like(self, value: f64) -> Self {
        Self::fixed(self.value().constant(value))
    }
}

impl<R: Real> Scalar for R {
    type Value = R;

    #[inline(always)]
    fn value(self) -> R {
        self
    }

    #[inline(always)]
    fn fixed(value: R) -> Self {
        value
    }

    #[inline(always)]
    fn lift(self, value: R, _: R) -> Self {
        value
    }
}

/// A value, and its derivatives in three variables.
#[derive(Clone, Copy, Debug)]
pub struct Dual<R> {
    pub value: R,
    pub slopes: [R; 3],
}

impl<R: Real> Arithmetic for Dual<R> {}

impl<R: Real> Scalar for Dual<R> {
    type Value = R;

    #[inline(always)]
    fn value(self) -> R {
        self.value
    }

    #[inline(always)]
    fn fixed(value: R) -> Self {
        Self { value, slopes: [value.constant(0.0); 3] }
    }

    #[inline(always)]
    fn lift(self, value: R, slope: R) -> Self {
        Self { value, slopes: scaled(self.slopes, slope) }
    }
}

#[inline(always)]
fn scaled<R: Real>([a, b, c]: [R; 3], factor: R) -> [R; 3] {
    [a * factor, b * factor, c * factor]
}

#[inline(always)]
fn added<R: Real>(a: [R; 3], b: [R; 3]) -> [R; 3] {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

impl<R: Real> Add for Dual<R> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { value: self.value + other.value, slopes: added(self.slopes, other.slopes) }
    }
}

impl<R: Real> Neg for Dual<R> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        let [a, b, c] = self.slopes;
        Self { value: -self.value, slopes: [-a, -b, -c] }
    }
}

impl<R: Real> Sub for Dual<R> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<R: Real> Mul for Dual<R> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let slopes = added(scaled(self.slopes, other.value), scaled(other.slopes, self.value));
        Self { value: self.value * other.value, slopes }
    }
}

impl<R: Real> Mul<f64> for Dual<R> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        self.lift(self.value * factor, self.value.constant(factor))
    }
}

impl<R: Real> Div for Dual<R> {
    type Output = Self;

    #[inline(always)]
    fn div(self, other: Self) -> Self {
        let inverse = other.value.constant(1.0) / other.value;
        let value = self.value * inverse;
        Self { value, slopes: scaled(added(self.slopes, scaled(other.slopes, -value)), inverse) }
    }
}
