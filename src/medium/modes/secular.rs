//! A waveguide's secular function, and its count of modes.

use crate::base::numeric::real::Real;

/// A mantissa is rescaled on leaving this range, far short of overflow and underflow,
const LEAST_MANTISSA: f64 = 1e-100;
const GREATEST_MANTISSA: f64 = 1e100;
/// by this power of two, which changes no digit.
const RESCALING: i32 = 256;
/// Values are compared across at most this power of two, so that they stay within an f64.
const GREATEST_SHIFT: i32 = 600;

/// A waveguide's response at one point of the (ω, k) plane.
#[derive(Clone, Copy, Debug)]
pub struct Secular {
    /// The modes at this wavenumber whose frequencies are lower.
    pub count: usize,
    /// The size of a function that vanishes on each mode and is smooth near it, as
    /// `mantissa` · 2^`exponent`.
    mantissa: f64,
    pub(super) exponent: i32,
}

impl Secular {
    /// A function of one factor.
    #[inline]
    pub fn new(factor: f64, count: usize) -> Self {
        let mut product = Product::empty(factor);
        product.include(factor, count as f64);
        product.lane(0)
    }

    /// The function, which changes sign with the count, over 2^`exponent`.
    pub(super) fn value(&self, exponent: i32) -> f64 {
        let shift = (self.exponent - exponent).clamp(-GREATEST_SHIFT, GREATEST_SHIFT);
        let scale = if shift == 0 { 1.0 } else { 2f64.powi(shift) };
        self.mantissa * if self.count.is_multiple_of(2) { scale } else { -scale }
    }
}

/// A [`Secular`] in each lane, built factor by factor.
pub struct Product<R> {
    count: R,
    mantissa: R,
    exponent: R,
}

impl<R: Real> Product<R> {
    /// One, in as many lanes as `like` has.
    #[inline(always)]
    pub fn empty(like: R) -> Self {
        let zero = like.constant(0.0);
        Self { count: zero, mantissa: like.constant(1.0), exponent: zero }
    }

    /// Multiplies in a factor of the function, and adds to the count.
    #[inline(always)]
    pub fn include(&mut self, factor: R, count: R) {
        self.count = self.count + count;
        self.mantissa = self.mantissa * factor.size();
        self.rescale(factor.constant(GREATEST_MANTISSA).is_below(self.mantissa), RESCALING);
        self.rescale(self.mantissa.is_below(factor.constant(LEAST_MANTISSA)), -RESCALING);
    }

    #[inline(always)]
    fn rescale(&mut self, lanes: R::Mask, shift: i32) {
        if R::any(lanes) {
            self.mantissa = R::choose(lanes, self.mantissa * 2f64.powi(-shift), self.mantissa);
            self.exponent = R::choose(lanes, self.exponent + f64::from(shift), self.exponent);
        }
    }

    /// A negative count becomes zero.
    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Secular {
        Secular {
            count: self.count.lane(lane) as usize,
            mantissa: self.mantissa.lane(lane),
            exponent: self.exponent.lane(lane) as i32,
        }
    }
}
