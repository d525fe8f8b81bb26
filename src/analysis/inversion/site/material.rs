//! The vp, density and Q of a site's ground, from its vs and from what the user gave.

use crate::analysis::inversion::ground;
use crate::analysis::inversion::limits::{Bounds, GREATEST_VP, Limits, QP_OVER_QS};
use crate::data::bounds::LayerBounds;
use crate::data::layer::Layer;

/// vp/vs above the water table: Poisson's ratios of 0.1 to 0.45.
pub const DRY_RATIOS: Bounds = Bounds::new((1.5, 3.3));
/// vp below it, from peat to dense gravel, unless the frame is stiffer still. m/s.
const SATURATED_VP: Bounds = Bounds::new((1400.0, 2000.0));
/// No bound on vp takes vp/vs under this, which is a Poisson's ratio of zero.
pub const LEAST_RATIO: f64 = std::f64::consts::SQRT_2;

/// Qs of soil of this vs (m/s) is sought between these. It goes as this power of vs.
const Q_VS: f64 = 200.0;
pub const SOIL_Q: Bounds = Bounds::new((4.0, 400.0));
const Q_POWER: f64 = 0.7;

/// What decides one layer's.
pub struct Material<'a> {
    pub limits: &'a Limits,
    pub given: LayerBounds,
    /// On the density and the Q that the rules give.
    pub factors: (f64, f64),
}

impl Material<'_> {
    /// A half-space of it. `stiffness` is the coordinate of vp, `wet` the share that is saturated,
    /// and `soil_q` the Qs of soft soil, if that is sought.
    pub fn layer(&self, vs: f64, stiffness: f64, wet: f64, soil_q: Option<f64>) -> Layer {
        let options = &self.limits.options;
        let (density_factor, q_factor) = self.factors;
        let density = options.density.unwrap_or(density_factor * ground::density(vs));
        let sought_q =
            soil_q.map(|own| (q_factor * own * (vs / Q_VS).powf(Q_POWER)).max(SOIL_Q.low));
        let qs = within(options.q.or(sought_q).unwrap_or(f64::INFINITY), self.given.qs);

        let vp = self.vp(vs, stiffness, wet);
        Layer::new(0.0, vp, vs, within(density, self.given.density)).with_q(QP_OVER_QS * qs, qs)
    }

    fn vp(&self, vs: f64, stiffness: f64, wet: f64) -> f64 {
        let greatest_ratio = ground::habits(vs).greatest_ratio;
        if self.given.vp.is_some() {
            let usual = Bounds::new((DRY_RATIOS.low * vs, greatest_ratio * vs));
            return usual.overruled(self.given.vp).down_to(LEAST_RATIO * vs).at(stiffness);
        }
        let by_poisson = |ratios: Bounds| vs * ratios.up_to(GREATEST_VP / vs).at(stiffness);
        if let Some(poisson) = self.given.poisson {
            return by_poisson(Bounds::of_poisson(poisson));
        }

        let dry = match self.limits.options.poisson {
            Some(_) => by_poisson(self.limits.ratios),
            None => vs * DRY_RATIOS.up_to(greatest_ratio).at(stiffness),
        };
        // The two parts are in series, so their compliances add.
        let saturated = SATURATED_VP.at(stiffness).max(dry);
        (wet / (saturated * saturated) + (1.0 - wet) / (dry * dry)).sqrt().recip()
    }
}

fn within(value: f64, bounds: Option<(f64, f64)>) -> f64 {
    bounds.map_or(value, |(least, greatest)| value.clamp(least, greatest))
}
