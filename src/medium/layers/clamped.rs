//! Counts the modes of a layer whose faces are clamped. They move no face, so a stiffness cannot
//! count them (Wittrick & Williams, 1971).

use super::stiffness::{Arguments, Carries, Element, Slab};
use std::f64::consts::PI;

/// Caps one layer's count, so that the sum over all layers cannot overflow.
const MOST_HALF_WAVES: usize = 1 << 40;

/// How many standing waves of n half wavelengths across a layer lie below ω, by the parity of n.
struct HalfWaves {
    /// n = 1, 3, …
    odd: usize,
    /// n = 2, 4, …
    even: usize,
}

impl HalfWaves {
    /// Those with nπ/h under the vertical wavenumber, whose square is given.
    #[inline(always)]
    fn new(vertical_squared: f64, h: f64) -> Self {
        let count = ((vertical_squared.max(0.0).sqrt() * h / PI) as usize).min(MOST_HALF_WAVES);
        Self { odd: count.div_ceil(2), even: count / 2 }
    }
}

/// The numbers of symmetric and of antisymmetric clamped modes below ω.
#[inline(always)]
pub fn clamped_modes(slab: &Slab, arguments: Arguments, element: &Element) -> [usize; 2] {
    let Arguments { k, kp2, ks2 } = arguments;
    let h = slab.layer.thickness;
    // A solid has none until half an S wave fits across it.
    if slab.carries != Carries::Sound && (ks2 - k * k) * h * h < PI * PI {
        return [0, 0];
    }

    match slab.carries {
        // U goes as sin(nπz/h) from the top.
        Carries::Shear => {
            let s = HalfWaves::new(ks2 - k * k, h);
            [s.odd, s.even]
        }
        // The pressure goes as cos(nπz/h), from n = 0.
        Carries::Sound => {
            let p = HalfWaves::new(kp2 - k * k, h);
            [p.even + usize::from(kp2 > k * k), p.odd]
        }
        // With U held and W free, P and S part, and are simple to count; S has one with n = 0.
        // Holding W as well takes one away wherever its stiffness is negative.
        Carries::Both => {
            let p = HalfWaves::new(kp2 - k * k, h);
            let s = HalfWaves::new(ks2 - k * k, h);
            [
                (p.odd + s.odd).saturating_sub(usize::from(element.symmetric.ww < 0.0)),
                (p.even + s.even + 1).saturating_sub(usize::from(element.antisymmetric.ww < 0.0)),
            ]
        }
    }
}
