//! The spacing of the knots: even where the shortest wave sets it, and ever closer toward the
//! source and its antipode, where the field is singular.

use super::stencil::{TAPS, residual_factor};
use crate::base::numeric::find_root;

/// Near a singular point, each knot is farther from it than the last by this share. The steepest
/// field, which falls as the fourth power, then leaves a residual of 2e-4.
const GROWTH: f64 = 0.2;

/// One part of a section, which goes as exp(ikx) at any one reduced time.
#[derive(Clone, Copy, Debug)]
pub struct Ripple {
    /// The size of k, rad/m.
    pub wavenumber: f64,
    /// Its amplitude, in any unit that the others share.
    pub size: f64,
}

/// Turns a distance from the source into a count of knots, smoothly.
#[derive(Clone, Copy, Debug)]
pub struct Ruler {
    /// The greatest step, m.
    step: f64,
    /// The singular points, m. The second is infinite on a flat earth.
    near: f64,
    far: f64,
}

impl Ruler {
    /// One on which the ripples leave at most about this `residual`. `None` if they are silent.
    pub fn new(
        ripples: impl Iterator<Item = Ripple>,
        residual: f64,
        [near, far]: [f64; 2],
    ) -> Option<Self> {
        const ORDER: i32 = TAPS as i32 - 1;
        let mut total = 0.0;
        let mut moment = 0.0;
        for Ripple { wavenumber, size } in ripples {
            total += size;
            moment += size * wavenumber.powi(ORDER);
        }
        let step = (residual * total / (residual_factor() * moment)).powf(f64::from(ORDER).recip());
        step.is_normal().then_some(Self { step, near, far })
    }

    /// The distances at which the knots are more than `spacing` apart, if there are any. m.
    pub fn sparser_than(&self, spacing: f64) -> Option<[f64; 2]> {
        let spare_density = spacing.recip() - self.step.recip();
        let clearance = (GROWTH * spare_density).recip();
        let ends = [self.near + clearance, self.far - clearance];
        (spare_density > 0.0 && clearance > 0.0 && ends[0] < ends[1]).then_some(ends)
    }

    /// For a distance between the singular points.
    #[inline(always)]
    pub fn count(&self, distance: f64) -> f64 {
        let stretched = (distance - self.near) / (1.0 - distance / self.far);
        distance / self.step + stretched.ln() / GROWTH
    }

    /// The inverse of [`Self::count`].
    pub fn distance(&self, count: f64) -> f64 {
        // In the logarithm of the stretched distance, the count rises at least at 1/GROWTH.
        let distance_at = |log: f64| (self.near + log.exp()) / (1.0 + log.exp() / self.far);
        let excess = |log: f64| distance_at(log) / self.step + log / GROWTH - count;
        let start = self.step.ln();
        let direction = -excess(start).signum();
        let mut reach = 1.0;
        while excess(start + direction * reach) * direction < 0.0 {
            reach *= 2.0;
        }
        let point = |log: f64| (log, excess(log));
        distance_at(find_root(excess, point(start), point(start + direction * reach), 0.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::numeric::geomspace;

    #[test]
    fn a_distance_comes_back_from_its_count() {
        for (step, near, far) in [(0.3, 0.0, f64::INFINITY), (2e4, 0.0, 2e7), (1e-3, 5.0, 2e7)] {
            let ruler = Ruler { step, near, far };
            for distance in geomspace(1e-3, 1.999e7, 300).map(|beyond| near + beyond) {
                let count = ruler.count(distance);
                let error = ruler.count(ruler.distance(count)) - count;
                assert!(error.abs() < 1e-9 + 1e-13 * count.abs(), "{step} {distance}: {error:e}");
            }
        }
    }
}
