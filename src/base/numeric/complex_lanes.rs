//! Sixteen complex numbers at once. The twin of `shaders/complex.wgsl`.
//!
//! Everything here must inline into a `dispatch!`.

use super::simd::{LANES, polynomial, power_of_two, sin_half_turns};
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16};
use num_complex::{Complex32, Complex64};
use std::f32::consts::{LOG2_E, TAU};
use std::ops::{Add, Mul, Neg, Sub};

/// (2ʳ − 1)/r in powers of r for |r| ≤ ½, to 2e-8.
pub const EXP2_LESS_ONE: [f32; 6] = [
    std::f32::consts::LN_2,
    0.240_226_5,
    0.055_503_57,
    9.618_057e-3,
    1.339_086_7e-3,
    1.546_144_8e-4,
];
/// cos(πr) in powers of r² for |r| ≤ ½, to 5e-8.
pub const HALF_COSINE: [f32; 6] =
    [1.0, -4.934_802, 4.058_711_5, -1.335_24, 0.235_074_56, -0.024_627_51];
/// A decay stops at two to this power: far below rounding error, and far above the subnormal
/// numbers, which are slow.
pub const DEEPEST_DECAY: f32 = -30.0;

/// Sixteen complex numbers in memory, on cache lines of their own.
#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
pub struct Packed {
    pub re: [f32; LANES],
    pub im: [f32; LANES],
}

impl Packed {
    pub fn from_fn(value: impl FnMut(usize) -> Complex64) -> Self {
        let values: [Complex64; LANES] = std::array::from_fn(value);
        Self { re: values.map(|value| value.re as f32), im: values.map(|value| value.im as f32) }
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> Lanes<S> {
        Lanes { re: f32x16::simd_from(simd, self.re), im: f32x16::simd_from(simd, self.im) }
    }
}

/// Sixteen complex numbers in registers.
#[derive(Clone, Copy)]
pub struct Lanes<S: Simd> {
    pub re: f32x16<S>,
    pub im: f32x16<S>,
}

/// exp(−z), and 1 − exp(−z). Each is accurate where it is small.
#[derive(Clone, Copy)]
pub struct Decay<S: Simd> {
    pub kept: Lanes<S>,
    pub lost: Lanes<S>,
}

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    pub fn real(simd: S, value: f32) -> Self {
        Self { re: f32x16::splat(simd, value), im: f32x16::splat(simd, 0.0) }
    }

    #[inline(always)]
    pub fn splat(simd: S, value: Complex32) -> Self {
        Self { re: f32x16::splat(simd, value.re), im: f32x16::splat(simd, value.im) }
    }

    #[inline(always)]
    pub fn pack(self) -> Packed {
        Packed { re: *self.re, im: *self.im }
    }

    #[inline(always)]
    pub fn select(mask: mask32x16<S>, yes: Self, no: Self) -> Self {
        Self { re: mask.select(yes.re, no.re), im: mask.select(yes.im, no.im) }
    }

    /// self · factor + addend.
    #[inline(always)]
    pub fn mul_add(self, factor: Self, addend: Self) -> Self {
        Self {
            re: self.re.mul_add(factor.re, (-self.im).mul_add(factor.im, addend.re)),
            im: self.re.mul_add(factor.im, self.im.mul_add(factor.re, addend.im)),
        }
    }

    /// self · factor + addend, for a real factor.
    #[inline(always)]
    pub fn scale_add(self, factor: f32, addend: Self) -> Self {
        Self { re: self.re.mul_add(factor, addend.re), im: self.im.mul_add(factor, addend.im) }
    }

    #[inline(always)]
    fn norm_sqr(self) -> f32x16<S> {
        self.re.mul_add(self.re, self.im * self.im)
    }

    #[inline(always)]
    pub fn recip(self) -> Self {
        let scale = self.norm_sqr().recip();
        Self { re: self.re * scale, im: -self.im * scale }
    }

    /// The root with a positive real part, of a number that is not zero.
    #[inline(always)]
    pub fn sqrt(self) -> Self {
        let larger = ((self.norm_sqr().sqrt() + self.re.abs()) * 0.5).sqrt();
        let smaller = self.im.abs() * 0.5 / larger;
        let is_right = self.re.simd_ge(0.0);
        Self {
            re: is_right.select(larger, smaller),
            im: is_right.select(smaller, larger).copysign(self.im),
        }
    }

    /// The decay over this exponent, whose real part is not negative.
    #[inline(always)]
    pub fn decay(self) -> Decay<S> {
        let level = (self.re * -LOG2_E).max(DEEPEST_DECAY);
        let whole = level.round_ties_even();
        let scale = power_of_two(whole);
        let rest = level - whole;
        let growth = rest * polynomial(EXP2_LESS_ONE, rest);
        let size = scale.mul_add(growth, scale);
        let size_less_one = scale.mul_add(growth, scale - 1.0);

        let turns = self.im * (1.0 / TAU);
        let turns = turns - turns.round_ties_even();
        let half_sine = sin_half_turns(turns);
        let half_cosine = polynomial(HALF_COSINE, turns * turns);
        let chord = (size + size) * half_sine;

        Decay {
            kept: Self { re: (-chord).mul_add(half_sine, size), im: -(chord * half_cosine) },
            lost: Self { re: chord.mul_sub(half_sine, size_less_one), im: chord * half_cosine },
        }
    }
}

impl<S: Simd> Add for Lanes<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl<S: Simd> Add<f32> for Lanes<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: f32) -> Self {
        Self { re: self.re + other, im: self.im }
    }
}

impl<S: Simd> Sub for Lanes<S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl<S: Simd> Neg for Lanes<S> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { re: -self.re, im: -self.im }
    }
}

impl<S: Simd> Mul for Lanes<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self {
            re: self.re.mul_sub(other.re, self.im * other.im),
            im: self.re.mul_add(other.im, self.im * other.re),
        }
    }
}

impl<S: Simd> Mul<f32> for Lanes<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f32) -> Self {
        Self { re: self.re * factor, im: self.im * factor }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::numeric::{geomspace, linspace};
    use fearless_simd::{Level, dispatch};

    fn first<S: Simd>(lanes: Lanes<S>) -> Complex64 {
        Complex64::new(lanes.re[0].into(), lanes.im[0].into())
    }

    #[test]
    fn roots_and_decays_keep_their_relative_accuracy() {
        for size in geomspace(1e-9, 3.0, 60) {
            for angle in linspace(0.0, 1.57, 13) {
                let packed = Packed::from_fn(|_| Complex64::from_polar(size, angle));
                let [z, root, kept, lost] = dispatch!(Level::new(), simd => {
                    let z = packed.load(simd);
                    [first(z), first((z * z).sqrt()), first(z.decay().kept), first(z.decay().lost)]
                });

                let true_loss = 2.0 * (-z / 2.0).exp() * (z / 2.0).sinh();
                assert!((root / z - 1.0).norm() < 3e-7, "{z}");
                assert!((kept * z.exp() - 1.0).norm() < 7e-7, "{z}");
                assert!((lost / true_loss - 1.0).norm() < 5e-7, "{z}");
            }
        }
    }
}
