//! Sixteen complex 2×2 matrices at once, which act on (U, W).

use crate::base::numeric::complex_lanes::Lanes;
use fearless_simd::prelude::*;
use std::ops::{Add, Mul, Sub};

/// The horizontal part and the vertical one.
pub type Pair<S> = [Lanes<S>; 2];

/// Each field is named by its row and its column.
#[derive(Clone, Copy)]
pub struct Matrix<S: Simd> {
    pub xx: Lanes<S>,
    pub xz: Lanes<S>,
    pub zx: Lanes<S>,
    pub zz: Lanes<S>,
}

impl<S: Simd> Matrix<S> {
    #[inline(always)]
    pub fn diagonal(xx: Lanes<S>, zz: Lanes<S>) -> Self {
        let zero = Lanes::real(xx.re.simd, 0.0);
        Self { xx, xz: zero, zx: zero, zz }
    }

    /// The same matrix with depth reversed.
    #[inline(always)]
    pub fn mirrored(self) -> Self {
        Self { xz: -self.xz, zx: -self.zx, ..self }
    }

    #[inline(always)]
    pub fn transposed(self) -> Self {
        Self { xz: self.zx, zx: self.xz, ..self }
    }

    #[inline(always)]
    pub fn scaled(self, factor: Lanes<S>) -> Self {
        let Self { xx, xz, zx, zz } = self;
        Self { xx: xx * factor, xz: xz * factor, zx: zx * factor, zz: zz * factor }
    }

    #[inline(always)]
    pub fn negated(self) -> Self {
        Self { xx: -self.xx, xz: -self.xz, zx: -self.zx, zz: -self.zz }
    }

    #[inline(always)]
    pub fn determinant(self) -> Lanes<S> {
        self.xx.mul_add(self.zz, -self.xz * self.zx)
    }

    #[inline(always)]
    pub fn inverse(self) -> Self {
        let adjugate = Self { xx: self.zz, xz: -self.xz, zx: -self.zx, zz: self.xx };
        adjugate.scaled(self.determinant().recip())
    }

    #[inline(always)]
    pub fn apply(self, [x, z]: Pair<S>) -> Pair<S> {
        [self.xx.mul_add(x, self.xz * z), self.zx.mul_add(x, self.zz * z)]
    }

    /// self · other + addend.
    #[inline(always)]
    pub fn mul_add(self, other: Self, addend: Self) -> Self {
        Self {
            xx: self.xx.mul_add(other.xx, self.xz.mul_add(other.zx, addend.xx)),
            xz: self.xx.mul_add(other.xz, self.xz.mul_add(other.zz, addend.xz)),
            zx: self.zx.mul_add(other.xx, self.zz.mul_add(other.zx, addend.zx)),
            zz: self.zx.mul_add(other.xz, self.zz.mul_add(other.zz, addend.zz)),
        }
    }
}

impl<S: Simd> Mul for Matrix<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let [xx, zx] = self.apply([other.xx, other.zx]);
        let [xz, zz] = self.apply([other.xz, other.zz]);
        Self { xx, xz, zx, zz }
    }
}

impl<S: Simd> Add for Matrix<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let Self { xx, xz, zx, zz } = self;
        Self { xx: xx + other.xx, xz: xz + other.xz, zx: zx + other.zx, zz: zz + other.zz }
    }
}

impl<S: Simd> Sub for Matrix<S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        let Self { xx, xz, zx, zz } = self;
        Self { xx: xx - other.xx, xz: xz - other.xz, zx: zx - other.zx, zz: zz - other.zz }
    }
}
