//! Symmetric 2 × 2 matrices, which act on a face's horizontal and vertical motion (U, W).

use super::scalar::Scalar;
use crate::base::numeric::real::Real;
use std::ops::{Add, Mul, Sub};

/// Stands in for the size of a singular matrix whose off-diagonal is zero too. Any tiny number
/// would do that leaves the inverse finite.
const LEAST_SIZE_SQUARED: f64 = 1e-200;

/// A symmetric matrix on (U, W).
#[derive(Clone, Copy, Debug)]
pub struct Block<T = f64> {
    pub uu: T,
    pub uw: T,
    pub ww: T,
}

/// An eigenvalue of a [`Block`], with its unit eigenvector.
#[derive(Clone, Copy, Debug)]
pub struct Eigenpair<R = f64> {
    pub value: R,
    pub vector: [R; 2],
}

impl<T: Scalar> Block<T> {
    #[inline(always)]
    pub fn diagonal(uu: T, ww: T) -> Self {
        Self { uu, uw: uu.like(0.0), ww }
    }

    /// The quadratic form of a motion, which is held while the matrix varies.
    #[inline(always)]
    pub fn energy(&self, [u, w]: [T::Value; 2]) -> T {
        let Self { uu, uw, ww } = *self;
        uu.times(u * u) + uw.times(u * w * 2.0) + ww.times(w * w)
    }

    /// The same for a face that looks the other way.
    #[inline(always)]
    pub fn mirrored(self) -> Self {
        Self { uw: -self.uw, ..self }
    }
}

impl<R: Real> Block<R> {
    #[inline(always)]
    pub fn determinant(&self) -> R {
        self.uu * self.ww - self.uw * self.uw
    }

    /// The number of negative eigenvalues.
    #[inline(always)]
    pub fn negatives(&self) -> R {
        let one = self.uu.constant(1.0);
        R::choose(self.determinant().is_negative(), one, self.uu.one_if_negative() * 2.0)
    }

    #[inline(always)]
    pub fn times(&self, [u, w]: [R; 2]) -> [R; 2] {
        [self.uu * u + self.uw * w, self.uw * u + self.ww * w]
    }

    #[inline(always)]
    pub fn inverse(&self) -> Self {
        let mut determinant = self.determinant();
        if R::any(determinant.is_zero()) {
            // Exactly singular only by an accident of rounding, which a nudge of that size undoes.
            let nudge = (self.uw * self.uw + LEAST_SIZE_SQUARED) * f64::EPSILON;
            determinant = R::choose(determinant.is_zero(), nudge, determinant);
        }
        let scale = determinant.constant(1.0) / determinant;
        Self { uu: self.ww * scale, uw: -self.uw * scale, ww: self.uu * scale }
    }

    /// self · middle · self.
    #[inline(always)]
    pub fn around(&self, middle: &Self) -> Self {
        let [uu, uw] = self.times(middle.times([self.uu, self.uw]));
        let [_, ww] = self.times(middle.times([self.uw, self.ww]));
        Self { uu, uw, ww }
    }

    /// The eigenvalue nearer zero, and its eigenvector.
    #[inline(always)]
    pub fn softest(&self) -> Eigenpair<R> {
        // The eigenvalues are mean ± half_gap. The smaller would cancel, so it is found as the
        // determinant over the larger.
        let mean = (self.uu + self.ww) * 0.5;
        let half_gap = length((self.uu - self.ww) * 0.5, self.uw);
        let larger = mean + R::choose(mean.is_negative(), -half_gap, half_gap);
        let value = self.determinant() / larger;

        // The eigenvector is normal to both rows of (self − value); the longer is more accurate.
        let uu = self.uu - value;
        let ww = self.ww - value;
        let is_second = uu.size().is_below(ww.size());
        let u = R::choose(is_second, ww, -self.uw);
        let w = R::choose(is_second, -self.uw, uu);
        let scale = u.constant(1.0) / length(u, w);
        Eigenpair { value, vector: [u * scale, w * scale] }
    }
}

/// A determinant holds the same squares, so `hypot` would guard against nothing.
#[inline(always)]
fn length<R: Real>(a: R, b: R) -> R {
    (a * a + b * b).root()
}

impl<R: Real> Add for Block<R> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { uu: self.uu + other.uu, uw: self.uw + other.uw, ww: self.ww + other.ww }
    }
}

impl<R: Real> Sub for Block<R> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { uu: self.uu - other.uu, uw: self.uw - other.uw, ww: self.ww - other.ww }
    }
}

impl<R: Real> Mul<f64> for Block<R> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        Self { uu: self.uu * factor, uw: self.uw * factor, ww: self.ww * factor }
    }
}
