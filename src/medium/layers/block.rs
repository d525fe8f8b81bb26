//! Symmetric 2 × 2 matrices, which act on a face's horizontal and vertical motion (U, W).

use super::scalar::Scalar;
use std::ops::{Add, Mul, Sub};

/// Stands in for the size of a singular matrix whose off-diagonal is zero too. Any tiny number
/// would do that leaves the inverse finite.
const LEAST_SIZE_SQUARED: f64 = 1e-200;

/// A symmetric matrix on (U, W).
#[derive(Clone, Copy, Debug, Default)]
pub struct Block<T = f64> {
    pub uu: T,
    pub uw: T,
    pub ww: T,
}

/// An eigenvalue of a [`Block`], with its unit eigenvector.
#[derive(Clone, Copy, Debug, Default)]
pub struct Eigenpair {
    pub value: f64,
    pub vector: [f64; 2],
}

impl<T: Scalar> Block<T> {
    #[inline]
    pub fn diagonal(uu: T, ww: T) -> Self {
        Self { uu, uw: T::zero(), ww }
    }

    /// The quadratic form of a motion.
    #[inline]
    pub fn energy(&self, [u, w]: [f64; 2]) -> T {
        self.uu * (u * u) + self.uw * (2.0 * u * w) + self.ww * (w * w)
    }

    /// The same for a face that looks the other way.
    #[inline]
    pub fn mirrored(self) -> Self {
        Self { uw: -self.uw, ..self }
    }
}

impl Block {
    #[inline]
    pub fn determinant(&self) -> f64 {
        self.uu * self.ww - self.uw * self.uw
    }

    /// The number of negative eigenvalues.
    #[inline]
    pub fn negatives(&self) -> usize {
        if self.determinant() < 0.0 { 1 } else { 2 * usize::from(self.uu < 0.0) }
    }

    #[inline]
    pub fn times(&self, [u, w]: [f64; 2]) -> [f64; 2] {
        [self.uu * u + self.uw * w, self.uw * u + self.ww * w]
    }

    #[inline]
    pub fn inverse(&self) -> Self {
        let mut determinant = self.determinant();
        if determinant == 0.0 {
            // Exactly singular only by an accident of rounding, which a nudge of that size undoes.
            determinant = f64::EPSILON * self.uw.mul_add(self.uw, LEAST_SIZE_SQUARED);
        }
        Self { uu: self.ww, uw: -self.uw, ww: self.uu } * determinant.recip()
    }

    /// self · middle · self.
    #[inline]
    pub fn around(&self, middle: &Self) -> Self {
        let [uu, uw] = self.times(middle.times([self.uu, self.uw]));
        let [_, ww] = self.times(middle.times([self.uw, self.ww]));
        Self { uu, uw, ww }
    }

    /// The eigenvalue nearer zero, and its eigenvector.
    pub fn softest(&self) -> Eigenpair {
        // The eigenvalues are mean ± half_gap. The smaller would cancel, so it is found as the
        // determinant over the larger.
        let mean = 0.5 * (self.uu + self.ww);
        let half_gap = (0.5 * (self.uu - self.ww)).hypot(self.uw);
        let value = self.determinant() / (mean + half_gap.copysign(mean));

        // The eigenvector is normal to both rows of (self − value); the longer is more accurate.
        let uu = self.uu - value;
        let ww = self.ww - value;
        let [u, w] = if ww.abs() > uu.abs() { [ww, -self.uw] } else { [-self.uw, uu] };
        let length = u.hypot(w);
        Eigenpair { value, vector: [u / length, w / length] }
    }
}

impl Add for Block {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self { uu: self.uu + other.uu, uw: self.uw + other.uw, ww: self.ww + other.ww }
    }
}

impl Sub for Block {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl Mul<f64> for Block {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self { uu: self.uu * factor, uw: self.uw * factor, ww: self.ww * factor }
    }
}
