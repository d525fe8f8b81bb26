//! The wave that a hard end of the band radiates.
//!
//! It has the edge's frequency and falls off as 1/τ, where τ is the time from the edge's group
//! arrival. There it jumps by just the amount that cancels the sudden end of the root.

use super::caustic::{Caustic, front_tail};
use super::pieces::{LOWER, Piece};
use crate::base::numeric::interpolating_polynomial;
use crate::base::numeric::special::fresnel_tail;
use num_complex::Complex64;
use std::f64::consts::PI;
use std::sync::LazyLock;

/// [`FRESNEL_FIT`] is a polynomial in v = FRESNEL_SHIFT / (c + FRESNEL_SHIFT), which maps every
/// c ≥ 0 into (0, 1] and falls off as W does.
pub const FRESNEL_SHIFT: f64 = 2.5;
/// The coefficients in [`FRESNEL_FIT`].
pub const FRESNEL_TERMS: usize = 8;

/// W(c) / v as a polynomial in v, good to 5e-4 of the height W(0). W is [`fresnel_tail`].
pub static FRESNEL_FIT: LazyLock<[Complex64; FRESNEL_TERMS]> = LazyLock::new(|| {
    // Chebyshev's points, with the last one at c = 0 so that the jump is exact.
    let steps = (2 * FRESNEL_TERMS - 1) as f64;
    let points = std::array::from_fn(|i| (PI * (i as f64 + 0.5) / steps).sin().powi(2));
    let values = points.map(|v| fresnel_tail(FRESNEL_SHIFT / v - FRESNEL_SHIFT) / v);
    interpolating_polynomial(&points, values)
});

/// How dispersion smooths the jump.
#[derive(Clone, Copy, Debug)]
pub enum Spreading {
    /// The transition is Fresnel's, and k″ has this value, capped and signed. s²/m.
    Fresnel { curvature: f64 },
    /// The edge is the front at ω = 0, whose zone has this stretch.
    Front { stretch: f64 },
}

/// A hard end of a wave's band.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    /// rad/s.
    pub omega: f64,
    /// s/m.
    pub slowness: f64,
    /// rad/m.
    pub wavenumber: f64,
    /// 1/m.
    pub decay: f64,
    /// The spectrum just inside the band, negated at the upper edge.
    pub step: Complex64,
    pub spreading: Spreading,
}

impl Edge {
    /// The edge at the end `side` of a piece. `front` is the caustic there, if there is one.
    pub fn new(piece: &Piece, side: usize, front: Option<&Caustic>) -> Self {
        let end = piece.ends[side];
        let omega = end.omega;
        let spreading = match front {
            Some(front) => Spreading::Front { stretch: front.at_caustic.stretch },
            None => {
                let curvature = piece.sign() * piece.capped_curvature(end.knot());
                Spreading::Fresnel { curvature }
            }
        };
        Self {
            omega,
            slowness: end.slowness,
            wavenumber: piece.wave.branch.wavenumber(omega).k,
            decay: piece.wave.branch.decay(omega),
            step: piece.wave.spectrum(omega) * if side == LOWER { 1.0 } else { -1.0 },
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
    /// before or `after` the edge's arrival. The twin of `edge_envelope` in `shaders/edges.wgsl`.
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
    use crate::base::numeric::{geomspace, horner};

    #[test]
    fn the_fit_follows_the_integral() {
        let height = fresnel_tail(0.0).norm();
        for c in geomspace(1e-3, 1e4, 300) {
            let v = FRESNEL_SHIFT / (c + FRESNEL_SHIFT);
            let error = (horner(&*FRESNEL_FIT, v) * v - fresnel_tail(c)).norm() / height;
            assert!(error < 5e-4, "{c}: {error}");
        }
    }
}
