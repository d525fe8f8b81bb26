//! One f64, or eight at once, so that a formula is written once for both.
//!
//! Code that is generic over [`Real`] must inline into a `dispatch!`, so it holds no closures.

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, mask64x8, u64x8};
use std::f64::consts::{FRAC_1_PI, LOG2_E};
use std::ops::{Add, Div, Mul, Neg, Not, Sub};

/// The f64 values in one vector.
pub const WIDTH: usize = 8;

/// Up to this x, 1 − exp(−x) would lose digits, and comes from `exp_m1`.
const SLIGHT_DECAY: f64 = 0.2;
/// Over this x, exp(−x) is below rounding error.
const FULL_DECAY: f64 = 40.0;
/// ln 2 and π in parts, each but the last so short that its multiples are exact.
const LN_2_PARTS: [f64; 2] = [0.693_147_180_369_123_8, 1.908_214_929_270_587_7e-10];
const PI_PARTS: [f64; 3] =
    [3.141_592_502_593_994, 1.509_957_883_172_319_3e-7, 1.078_060_571_631_623_8e-14];
/// Taylor's series to rounding error: of (eʳ − 1)/r in r, for |r| ≤ ½ ln 2,
const GROWTH: [f64; 13] = taylor(1, 1, 1.0);
/// and of sin(r)/r and cos r in r², for |r| ≤ π/2.
const SINE: [f64; 11] = taylor(1, 2, -1.0);
const COSINE: [f64; 11] = taylor(0, 2, -1.0);
/// The layout of an f64: the bits below its exponent, and the exponent field of 1.0.
const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
const EXPONENT_BIAS: f64 = 1023.0;
/// Adding this to a small whole number leaves it in the low bits of the sum.
const ROUNDER: f64 = 1.5 * (1u64 << FRACTION_BITS) as f64;

/// The four operations, among numbers of one kind and with constants.
pub trait Arithmetic:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + Mul<f64, Output = Self>
{
}

/// Real numbers in lanes, each of which is computed on its own.
pub trait Real: Arithmetic + Add<f64, Output = Self> + Div<f64, Output = Self> {
    /// A truth for each lane.
    type Mask: Copy + Not<Output = Self::Mask>;

    /// This value in every lane. `self` only supplies the instruction set.
    fn constant(self, value: f64) -> Self;

    fn lane(self, lane: usize) -> f64;

    fn is_below(self, other: Self) -> Self::Mask;

    fn is_zero(self) -> Self::Mask;

    fn any(mask: Self::Mask) -> bool;

    fn choose(mask: Self::Mask, yes: Self, no: Self) -> Self;

    fn size(self) -> Self;

    fn root(self) -> Self;

    /// The whole part of a number from 0 to 2⁶³.
    fn whole(self) -> Self;

    /// ½(1 + exp(−x)) and ½(1 − exp(−x)), for x ≥ 0.
    fn half_decays(self) -> [Self; 2];

    /// cos x and sin x, or both negated.
    fn unsigned_cis(self) -> [Self; 2];

    /// exp x, for |x| under 700.
    fn exponential(self) -> Self;

    /// ln x.
    fn logarithm(self) -> Self;

    #[inline(always)]
    fn is_negative(self) -> Self::Mask {
        self.is_below(self.constant(0.0))
    }

    /// A NaN becomes `least` too.
    #[inline(always)]
    fn at_least(self, least: Self) -> Self {
        Self::choose(least.is_below(self), self, least)
    }

    /// One where this is negative, and else zero.
    #[inline(always)]
    fn one_if_negative(self) -> Self {
        Self::choose(self.is_negative(), self.constant(1.0), self.constant(0.0))
    }
}

impl Arithmetic for f64 {}

impl Real for f64 {
    type Mask = bool;

    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn lane(self, _: usize) -> f64 {
        self
    }

    #[inline(always)]
    fn is_below(self, other: Self) -> bool {
        self < other
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        self == 0.0
    }

    #[inline(always)]
    fn any(mask: bool) -> bool {
        mask
    }

    #[inline(always)]
    fn choose(mask: bool, yes: Self, no: Self) -> Self {
        if mask { yes } else { no }
    }

    #[inline(always)]
    fn size(self) -> Self {
        self.abs()
    }

    #[inline(always)]
    fn root(self) -> Self {
        self.sqrt()
    }

    /// `floor` is a library call on the oldest x86-64.
    #[inline(always)]
    fn whole(self) -> Self {
        self as i64 as f64
    }

    #[inline(always)]
    fn half_decays(self) -> [Self; 2] {
        if self > SLIGHT_DECAY {
            let kept = if self > FULL_DECAY { 0.0 } else { (-self).exp() };
            [0.5 + 0.5 * kept, 0.5 - 0.5 * kept]
        } else {
            let change = (-self).exp_m1();
            [1.0 + 0.5 * change, -0.5 * change]
        }
    }

    #[inline(always)]
    fn unsigned_cis(self) -> [Self; 2] {
        let (sin, cos) = self.sin_cos();
        [cos, sin]
    }

    #[inline(always)]
    fn exponential(self) -> Self {
        self.exp()
    }

    #[inline(always)]
    fn logarithm(self) -> Self {
        self.ln()
    }
}

impl<S: Simd> Arithmetic for f64x8<S> {}

impl<S: Simd> Real for f64x8<S> {
    type Mask = mask64x8<S>;

    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        Self::splat(self.simd, value)
    }

    #[inline(always)]
    fn lane(self, lane: usize) -> f64 {
        self[lane]
    }

    #[inline(always)]
    fn is_below(self, other: Self) -> mask64x8<S> {
        self.simd_lt(other)
    }

    #[inline(always)]
    fn is_zero(self) -> mask64x8<S> {
        self.simd_eq(0.0)
    }

    #[inline(always)]
    fn any(mask: mask64x8<S>) -> bool {
        mask.any_true()
    }

    #[inline(always)]
    fn choose(mask: mask64x8<S>, yes: Self, no: Self) -> Self {
        mask.select(yes, no)
    }

    #[inline(always)]
    fn size(self) -> Self {
        self.abs()
    }

    #[inline(always)]
    fn root(self) -> Self {
        self.sqrt()
    }

    #[inline(always)]
    fn whole(self) -> Self {
        self.floor()
    }

    /// exp(−x) − 1 = 2ⁿ (eʳ − 1) + (2ⁿ − 1), which keeps its digits for a small x.
    #[inline(always)]
    fn half_decays(self) -> [Self; 2] {
        let (scale, rest) = split_exponent(-self.min(FULL_DECAY));
        let change = (scale * rest).mul_add(series(GROWTH, rest), scale - 1.0);
        [change.mul_add(0.5, 1.0), change * -0.5]
    }

    #[inline(always)]
    fn unsigned_cis(self) -> [Self; 2] {
        let rest = remainder(self, (self * FRAC_1_PI).round_ties_even(), PI_PARTS);
        [series(COSINE, rest * rest), rest * series(SINE, rest * rest)]
    }

    #[inline(always)]
    fn exponential(self) -> Self {
        let (scale, rest) = split_exponent(self);
        (scale * rest).mul_add(series(GROWTH, rest), scale)
    }

    /// Lane by lane: it is needed once for a whole stack of layers.
    #[inline(always)]
    fn logarithm(self) -> Self {
        Self::simd_from(self.simd, <[f64; WIDTH]>::from(self).map(f64::ln))
    }
}

/// 2ⁿ and r, where x = n ln 2 + r and |r| ≤ ½ ln 2.
#[inline(always)]
fn split_exponent<S: Simd>(x: f64x8<S>) -> (f64x8<S>, f64x8<S>) {
    let doublings = (x * LOG2_E).round_ties_even();
    let biased = doublings + (ROUNDER + EXPONENT_BIAS);
    let scale = (biased.bitcast::<u64x8<S>>() << FRACTION_BITS).bitcast();
    (scale, remainder(x, doublings, LN_2_PARTS))
}

/// `x` less so many times the sum of `parts`.
#[inline(always)]
fn remainder<S: Simd, const N: usize>(x: f64x8<S>, times: f64x8<S>, parts: [f64; N]) -> f64x8<S> {
    let mut rest = x;
    for part in parts {
        rest = times.mul_add(-part, rest);
    }
    rest
}

/// The polynomial with these coefficients, lowest power first.
#[inline(always)]
fn series<S: Simd, const N: usize>(coefficients: [f64; N], x: f64x8<S>) -> f64x8<S> {
    let mut sum = f64x8::splat(x.simd, coefficients[N - 1]);
    for power in (0..N - 1).rev() {
        sum = sum.mul_add(x, coefficients[power]);
    }
    sum
}

/// The terms signⁱ / (first + i · stride)!, for a `first` of 0 or 1.
const fn taylor<const N: usize>(first: usize, stride: usize, sign: f64) -> [f64; N] {
    let mut terms = [1.0; N];
    let mut term = 1.0;
    let mut steps = 1;
    while steps <= (N - 1) * stride {
        term /= (first + steps) as f64;
        if steps % stride == 0 {
            term *= sign;
            terms[steps / stride] = term;
        }
        steps += 1;
    }
    terms
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::numeric::geomspace;
    use fearless_simd::{Level, dispatch};

    #[test]
    fn lanes_agree_with_the_system_library_to_rounding_error() {
        for x in geomspace(1e-12, 1e6, 3001) {
            let [sum, difference, cos, sin] = dispatch!(Level::new(), simd => {
                let lanes = f64x8::splat(simd, x);
                let [sum, difference] = lanes.half_decays();
                let [cos, sin] = lanes.unsigned_cis();
                [sum[0], difference[0], cos[0], sin[0]]
            });
            assert!((2.0 * sum - 1.0 - (-x).exp()).abs() < 5e-16, "{x}");
            assert!((-2.0 * difference / (-x).exp_m1() - 1.0).abs() < 7e-16, "{x}");

            let back = dispatch!(Level::new(), simd => {
                f64x8::splat(simd, x).logarithm().exponential()[0]
            });
            assert!((back / x.ln().exp() - 1.0).abs() < 5e-16, "{x}");

            let sign = (cos * x.cos() + sin * x.sin()).signum();
            assert!((sign * cos - x.cos()).abs() < 7e-16, "{x}");
            assert!((sign * sin - x.sin()).abs() < 7e-16 * x.min(1.0), "{x}");
        }
    }
}
