//! The wave that a hard end of the band radiates.
//!
//! It has the edge's frequency and falls off as 1/τ, where τ is the time from the edge's group
//! arrival. There it jumps by just the amount that cancels the sudden end of the root.

use super::caustic::{Caustic, front_tail};
use super::pieces::{Knot, Piece};
use crate::base::numeric::interpolating_polynomial;
use crate::base::numeric::special::fresnel_tail;
use num_complex::Complex64;
use std::f64::consts::PI;
use std::sync::LazyLock;

/// [`FRESNEL_FIT`] is a polynomial in FRESNEL_SHIFT / (c + FRESNEL_SHIFT).
pub const FRESNEL_SHIFT: f64 = 2.5;

/// W(c) / v as a polynomial in v, good to 5e-4 of the height W(0).
pub static FRESNEL_FIT: LazyLock<[Complex64; 8]> = LazyLock::new(|| {
    // Chebyshev's points, with the last one at c = 0 so that the jump is exact.
    let points = std::array::from_fn(|i| (PI * (i as f64 + 0.5) / 15.0).sin().powi(2));
    let values = points.map(|v| fresnel_tail(FRESNEL_SHIFT / v - FRESNEL_SHIFT) / v);
    interpolating_polynomial(&points, values)
});

#[derive(Clone, Copy, Debug)]
pub enum Spreading {
    /// The transition is Fresnel's, and k″ has this value, capped and signed. s²/m.
    Fresnel { curvature: f64 },
    /// The edge is the front at ω = 0, whose zone has this stretch.
    Front { stretch: f64 },
}

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    /// rad/s, s/m, rad/m and 1/m.
    pub omega: f64,
    pub slowness: f64,
    pub wavenumber: f64,
    pub decay: f64,
    /// The spectrum just inside the band, negated at the upper edge.
    pub step: Complex64,
    pub spreading: Spreading,
}

impl Edge {
    /// The edge at the lower (0) or upper (1) end of a piece.
    pub fn new(piece: &Piece, side: usize, front: Option<&Caustic>) -> Self {
        let end = piece.ends[side];
        let (omega, slowness) = (end.omega, end.slowness);
        let spreading = match front {
            Some(front) => Spreading::Front { stretch: front.at_caustic.stretch },
            None => {
                let curvature = piece.sign() * piece.capped_curvature(Knot { omega, slowness });
                Spreading::Fresnel { curvature }
            }
        };
        Self {
            omega,
            slowness,
            wavenumber: piece.wave.branch.wavenumber(omega).k,
            decay: piece.wave.branch.decay(omega),
            step: piece.wave.spectrum(omega) * if side == 0 { 1.0 } else { -1.0 },
            spreading,
        }
    }

    /// One over the duration of the transition on a path of `length`, 1/s.
    pub fn rate(&self, length: f64) -> f64 {
        match self.spreading {
            Spreading::Fresnel { curvature } => (length * curvature.abs()).sqrt().recip(),
            Spreading::Front { stretch } => stretch / length.cbrt(),
        }
    }

    /// The wave over its carrier, `step`, rate and attenuation, at `distance` = rate · |τ|
    /// before or `after` the edge's arrival.
    pub fn profile(&self, distance: f64, after: bool) -> Complex64 {
        let late = match self.spreading {
            Spreading::Fresnel { curvature } if curvature > 0.0 => -fresnel_tail(distance),
            Spreading::Fresnel { .. } => fresnel_tail(distance).conj(),
            Spreading::Front { .. } => front_tail(distance),
        };
        if after { late } else { -late }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fit_follows_the_integral() {
        for c in crate::base::numeric::geomspace(1e-3, 1e4, 300) {
            let v = FRESNEL_SHIFT / (c + FRESNEL_SHIFT);
            let error = (crate::base::numeric::horner(&*FRESNEL_FIT, v) * v - fresnel_tail(c))
                .norm()
                / fresnel_tail(0.0).norm();
            assert!(error < 5e-4, "{c}: {error}");
        }
    }
}
