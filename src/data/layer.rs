//! One uniform layer, and the materials that can exist.

use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::units::Units;
use std::ops::RangeInclusive;

/// kg/m³: from fresh snow to beyond any metal.
const DENSITIES: RangeInclusive<f64> = 50.0..=30_000.0;
/// m/s. Gassy mud is the slowest.
const LEAST_VP: f64 = 20.0;
/// The softest sea-bed mud stays under this; one velocity in km/s beside one in m/s does not.
const GREATEST_VP_OVER_VS: f64 = 300.0;

/// Something for each of [`Layer::parameters`].
pub type Sensitivities<T> = [T; PARAMETERS];
pub const PARAMETERS: usize = 6;

/// A uniform layer, in SI units.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Layer {
    /// m. The last layer of a model is a half-space, and its thickness is 0.
    pub thickness: f64,
    /// The P velocity, m/s.
    pub vp: f64,
    /// The S velocity, m/s. Zero makes a fluid.
    pub vs: f64,
    /// kg/m³.
    pub density: f64,
    /// The quality factor of P waves; infinite for no attenuation.
    pub qp: f64,
    /// The quality factor of S waves; infinite for no attenuation.
    pub qs: f64,
}

impl Layer {
    /// An elastic layer, in m, m/s, m/s and kg/m³.
    pub fn new(thickness: f64, vp: f64, vs: f64, density: f64) -> Self {
        Self { thickness, vp, vs, density, qp: f64::INFINITY, qs: f64::INFINITY }
    }

    /// The same layer with attenuation.
    pub fn with_q(self, qp: f64, qs: f64) -> Self {
        Self { qp, qs, ..self }
    }

    /// From `[thickness, vp, vs, density]` or the same with `qp, qs`, where 0 means no attenuation.
    pub(crate) fn from_row(row: &[f64], units: Units) -> Self {
        let si = |column: usize| row[column] * units.to_si();
        let q = |column: usize| match row.get(column) {
            Some(&q) if q != 0.0 => q,
            _ => f64::INFINITY,
        };
        Self::new(si(0), si(1), si(2), si(3)).with_q(q(4), q(5))
    }

    /// The inverse of [`Self::from_row`].
    pub(crate) fn to_row(self, units: Units, with_q: bool) -> Vec<f64> {
        let material = [self.thickness, self.vp, self.vs, self.density];
        let mut row = material.map(|value| value / units.to_si()).to_vec();
        if with_q {
            row.extend([self.qp, self.qs].map(|q| if q.is_finite() { q } else { 0.0 }));
        }
        row
    }

    /// What waves depend on: the thickness, vp, vs, density, 1/Qp and 1/Qs.
    pub(crate) fn parameters(&self) -> Sensitivities<f64> {
        [self.thickness, self.vp, self.vs, self.density, self.qp.recip(), self.qs.recip()]
    }

    pub(crate) fn is_fluid(&self) -> bool {
        self.vs == 0.0
    }

    pub(crate) fn is_lossy(&self) -> bool {
        self.qp.is_finite() || self.qs.is_finite()
    }

    /// μ, Pa.
    pub(crate) fn rigidity(&self) -> f64 {
        self.density * self.vs * self.vs
    }

    /// λ + 2μ, Pa.
    pub(crate) fn modulus(&self) -> f64 {
        self.density * self.vp * self.vp
    }

    /// The S velocity, or in a fluid that of sound.
    pub(crate) fn slowest(&self) -> f64 {
        if self.is_fluid() { self.vp } else { self.vs }
    }

    /// Refuses a material that cannot exist. Messages show values in `units`.
    pub(crate) fn check_material(&self, units: Units) -> Result<()> {
        let vp = units.show_velocity(self.vp);
        let vs = units.show_velocity(self.vs);
        let density = format!("{} {}", brief(self.density / units.to_si()), units.density());
        let mixed = match units {
            Units::Metres => "the units are m, m/s and kg/m³; for km, km/s and g/cm³ use units km",
            Units::Kilometres => {
                "the units are km, km/s and g/cm³; for m, m/s and kg/m³ use units m"
            }
        };

        if !(self.vp > 0.0 && self.vs >= 0.0 && self.density > 0.0) {
            refuse!(
                "vp ({vp}) and density ({density}) must be positive, \
                 and vs ({vs}) positive or 0 for a fluid"
            );
        }
        if Units::Metres.checked_velocity(self.vp).is_err() || self.vp < LEAST_VP {
            refuse!("no material has vp = {vp}: {mixed}");
        }
        if !DENSITIES.contains(&self.density) {
            refuse!("no rock or soil has a density of {density}: {mixed}");
        }
        // The bulk modulus, ρ (vp² − 4/3 vs²), must be positive.
        if 3.0 * self.vp * self.vp <= 4.0 * self.vs * self.vs {
            refuse!(
                "vp ({vp}) is too low for vs ({vs}): it must exceed 1.155 vs; \
                 check the order of the columns"
            );
        }
        if !self.is_fluid() && self.vp > GREATEST_VP_OVER_VS * self.vs {
            refuse!(
                "vp ({vp}) is over {GREATEST_VP_OVER_VS} times vs ({vs}), \
                 so the units look mixed; for a fluid, give vs = 0"
            );
        }
        if !(self.qp >= 1.0 && self.qs >= 1.0) {
            refuse!("qp and qs must be at least 1, or 0 for no attenuation; give Q, not 1/Q");
        }
        Ok(())
    }
}
