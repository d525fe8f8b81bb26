//! How a wave of velocity v varies with depth: as exp(±νz), where ν² = k² − (ω/v)².

use super::scalar::Scalar;
use crate::base::numeric::real::Real;

/// The least (ν/k)² of a decaying wave. It is below rounding error, yet keeps 1/ν finite.
pub const LEAST_DECAY_SQUARED: f64 = 1e-30;
/// Stands in for a ν² of zero, at which sinh(νd)/ν is a limit. 1/m².
const ALMOST_ZERO: f64 = 1e-200;
/// Under this |νd|², the slope of sinh(νd)/ν would lose digits, and comes from its series.
const SERIES_REACH: f64 = 1e-3;

/// The standing waves that are even and odd about a layer's middle, at a distance d from it.
///
/// Both are real for either sign of ν². They share a scale, which cancels from every stiffness:
/// exp(−νd) where ν is real, so that no thickness or frequency overflows, and else ±1.
#[derive(Clone, Copy, Debug)]
pub struct Standing<T> {
    /// C = cosh(νd).
    pub even: T,
    /// S = sinh(νd)/ν.
    pub odd: T,
}

impl<T: Scalar> Standing<T> {
    #[inline(always)]
    pub fn new(nu_squared: T, d: f64) -> Self {
        let square = nu_squared.value();
        let Standing { even, odd } = values(square, d);

        // ∂C/∂ν² = d S/2, and ∂S/∂ν² = (d C − S)/(2ν²) = S d² (1/6 − x/90 + x²/945 − …).
        // The scale counts as a constant.
        let x = square * (d * d);
        let series = (x * (1.0 / 945.0) + -1.0 / 90.0) * x + 1.0 / 6.0;
        let is_thin = x.size().is_below(x.constant(SERIES_REACH));
        let closed_form = (even * d - odd) / (square * 2.0);
        let odd_slope = Real::choose(is_thin, odd * (d * d) * series, closed_form);
        Self { even: nu_squared.lift(even, odd * (0.5 * d)), odd: nu_squared.lift(odd, odd_slope) }
    }
}

/// C and S without derivatives. Each kind of wave is computed only if some lane holds it.
#[inline(always)]
fn values<R: Real>(nu_squared: R, d: f64) -> Standing<R> {
    let nu = nu_squared.size().at_least(nu_squared.constant(ALMOST_ZERO)).root();
    let angle = nu * d;
    let oscillates = nu_squared.is_negative();

    let [mut even, mut odd] = [angle; 2];
    if R::any(!oscillates) {
        [even, odd] = (angle * 2.0).half_decays();
    }
    if R::any(oscillates) {
        let [cos, sin] = angle.unsigned_cis();
        even = R::choose(oscillates, cos, even);
        odd = R::choose(oscillates, sin, odd);
    }
    Standing { even, odd: odd / nu }
}

/// ν from ν², which rounding may have left just below zero.
#[inline(always)]
pub fn decay_rate<T: Scalar>(nu_squared: T, k: T) -> T {
    let k = k.value();
    let nu = nu_squared.value().at_least(k * LEAST_DECAY_SQUARED * k).root();
    nu_squared.lift(nu, nu.constant(0.5) / nu)
}
