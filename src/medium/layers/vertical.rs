//! How a wave of velocity v varies with depth: as exp(±νz), where ν² = k² − (ω/v)².

use super::scalar::Scalar;

/// The least (ν/k)² of a decaying wave. It is below rounding error, yet keeps 1/ν finite.
pub const LEAST_DECAY_SQUARED: f64 = 1e-30;
/// Up to this (νd)², 1 − exp(−2νd) would lose digits, and comes from `exp_m1`.
const THIN: f64 = 0.01;
/// Over this (νd)², exp(−2νd) is below rounding error, and is not computed.
const OPAQUE: f64 = 400.0;
/// Under this |νd|², the slope of sinh(νd)/ν would lose digits, and comes from its series.
const SERIES_REACH: f64 = 1e-3;

/// The standing waves that are even and odd about a layer's middle, at a distance d from it.
///
/// Both are real for either sign of ν². Where ν is real both are scaled by exp(−νd), so that no
/// thickness or frequency overflows.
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
        let square = nu_squared.re();
        let x = square * d * d;
        let nu = square.abs().sqrt();
        let Standing { even, odd } = if x > THIN {
            let decayed = if x > OPAQUE { 0.0 } else { (-2.0 * nu * d).exp() };
            Standing { even: 0.5 + 0.5 * decayed, odd: (0.5 - 0.5 * decayed) / nu }
        } else if x > 0.0 {
            let lost = (-2.0 * nu * d).exp_m1();
            Standing { even: 1.0 + 0.5 * lost, odd: -0.5 * lost / nu }
        } else if x < 0.0 {
            let (sin, cos) = (nu * d).sin_cos();
            Standing { even: cos, odd: sin / nu }
        } else {
            Standing { even: 1.0, odd: d }
        };

        // ∂C/∂ν² = d S/2, and ∂S/∂ν² = (d C − S)/(2ν²) = S d² (1/6 − x/90 + x²/945 − …).
        // The scale counts as a constant: it cancels from every stiffness.
        let even_slope = || 0.5 * d * odd;
        let odd_slope = || {
            if x.abs() < SERIES_REACH {
                odd * d * d * (1.0 / 6.0 - x / 90.0 + x * x / 945.0)
            } else {
                (d * even - odd) / (2.0 * square)
            }
        };
        Self { even: nu_squared.lift(even, even_slope), odd: nu_squared.lift(odd, odd_slope) }
    }
}

/// ν from ν², which rounding may have left just below zero.
#[inline(always)]
pub fn decay_rate<T: Scalar>(nu_squared: T, k: f64) -> T {
    let nu = nu_squared.re().max(LEAST_DECAY_SQUARED * k * k).sqrt();
    nu_squared.lift(nu, || 0.5 / nu)
}
