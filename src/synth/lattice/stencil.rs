//! Lagrange's polynomial through twelve evenly spaced knots, between the middle two.

/// The knots that one trace is made of.
pub const TAPS: usize = 12;
/// Those before the interval that they serve.
pub const BEFORE: usize = TAPS / 2 - 1;
/// A place keeps this far from a knot, where the barycentric form would divide by zero.
pub const CLEARANCE: f32 = 1e-7;

/// The eleventh difference, scaled to be the error in predicting a middle knot from all the others.
/// For a wave that the knots resolve, that is 20 times the error between them or more.
/// These are also the barycentric weights.
pub const RESIDUAL: [f32; TAPS] = {
    let mut binomials = [1.0; TAPS];
    let mut tap = 1;
    while tap < TAPS {
        binomials[tap] = -binomials[tap - 1] * (TAPS - tap) as f32 / tap as f32;
        tap += 1;
    }
    let middle = binomials[BEFORE];
    tap = 0;
    while tap < TAPS {
        binomials[tap] /= middle;
        tap += 1;
    }
    binomials
};

/// A receiver's place among the knots.
#[derive(Clone, Copy, Debug, Default)]
pub struct Place {
    /// The first of its knots, which also names its interval.
    pub knot: usize,
    /// How far it is across the interval.
    pub share: f32,
}

impl Place {
    /// The weight of each knot. The twin of `interpolated` in `shaders/interpolate.wgsl`.
    #[inline(always)]
    pub fn weights(self) -> [f32; TAPS] {
        let mut weights = RESIDUAL;
        for (tap, weight) in weights.iter_mut().enumerate() {
            *weight /= self.share - (tap as f32 - BEFORE as f32);
        }
        let scale = weights.iter().sum::<f32>().recip();
        weights.map(|weight| weight * scale)
    }
}

/// The residual of a wave that turns by θ from knot to knot is at most this times θ¹¹.
pub fn residual_factor() -> f64 {
    f64::from(RESIDUAL[0].abs())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::numeric::linspace;
    use num_complex::Complex64;

    fn weighted(weights: [f32; TAPS], turn: f64) -> Complex64 {
        let knot = |tap: usize| Complex64::cis(turn * (tap as f64 - BEFORE as f64));
        (0..TAPS).map(|tap| knot(tap) * f64::from(weights[tap])).sum()
    }

    #[test]
    fn the_residual_bounds_the_error_of_any_wave_that_does_not_alias() {
        const ROUNDING: f64 = 5e-7;
        for turn in linspace(0.0, std::f64::consts::PI, 200) {
            let residual = weighted(RESIDUAL, turn).norm();
            assert!(residual <= residual_factor() * turn.powi(11) + ROUNDING, "{turn}");

            let margin = if turn < 1.5 { 20.0 } else { 4.0 };
            for share in [CLEARANCE, 0.1, 0.5, 0.7, 1.0 - CLEARANCE] {
                let found = weighted(Place { knot: 0, share }.weights(), turn);
                let error = (found - Complex64::cis(turn * f64::from(share))).norm();
                assert!(error <= residual / margin + ROUNDING, "{turn} {share}: {error:e}");
            }
        }
    }
}
