//! Counts the modes of a layer whose faces are clamped. They move no face, so a stiffness cannot
//! count them (Wittrick & Williams, 1971).

use super::slab::{Carries, Slab};
use super::stiffness::{Arguments, Element};
use crate::base::numeric::real::Real;
use std::f64::consts::PI;

/// Caps one layer's count, so that the sum over all layers cannot overflow.
const MOST_HALF_WAVES: f64 = (1u64 << 40) as f64;

/// How many standing waves of n half wavelengths across a layer lie below ω, by the parity of n.
struct HalfWaves<R> {
    /// n = 1, 3, …
    odd: R,
    /// n = 2, 4, …
    even: R,
}

impl<R: Real> HalfWaves<R> {
    /// Those with nπ/h under the vertical wavenumber, whose square is given.
    #[inline(always)]
    fn new(vertical_squared: R, h: f64) -> Self {
        let most = vertical_squared.constant(MOST_HALF_WAVES);
        let fitting = vertical_squared.at_least(most.constant(0.0)).root() * (h / PI);
        let count = R::choose(fitting.is_below(most), fitting, most).whole();
        let even = (count * 0.5).whole();
        Self { odd: count - even, even }
    }
}

/// The numbers of symmetric and of antisymmetric clamped modes below ω.
#[inline(always)]
pub fn clamped_modes<R: Real>(
    slab: &Slab,
    Arguments { k, kp2, ks2, .. }: Arguments<R>,
    element: &Element<R>,
) -> [R; 2] {
    let h = slab.layer.thickness;
    let none = k.constant(0.0);
    // A solid has none until half an S wave fits across it.
    let is_thin = ((ks2 - k * k) * h * h).is_below(k.constant(PI * PI));
    if slab.carries != Carries::Sound && !R::any(!is_thin) {
        return [none; 2];
    }

    match slab.carries {
        Carries::Nothing => [none; 2],
        // U goes as sin(nπz/h) from the top.
        Carries::Shear => {
            let s = HalfWaves::new(ks2 - k * k, h);
            [s.odd, s.even]
        }
        // The pressure goes as cos(nπz/h), from n = 0.
        Carries::Sound => {
            let p = HalfWaves::new(kp2 - k * k, h);
            [p.even + (k * k - kp2).one_if_negative(), p.odd]
        }
        // With U held and W free, P and S part, and are simple to count; S has one with n = 0.
        // Holding W as well takes one away wherever its stiffness is negative.
        Carries::Both => {
            let p = HalfWaves::new(kp2 - k * k, h);
            let s = HalfWaves::new(ks2 - k * k, h);
            let symmetric = p.odd + s.odd - element.symmetric.ww.one_if_negative();
            let antisymmetric = p.even + s.even + 1.0 - element.antisymmetric.ww.one_if_negative();
            [
                R::choose(is_thin, none, symmetric.at_least(none)),
                R::choose(is_thin, none, antisymmetric),
            ]
        }
    }
}
