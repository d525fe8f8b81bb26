//! Models as places in a unit cube: each layer's vs, then each one's vp/vs, then the depth of each
//! interface. A coordinate is the fraction of the way between its bounds, in logarithms.

use super::options::InversionOptions;
use crate::base::error::{Result, refuse};
use crate::base::setting::Setting;
use crate::data::layer::Layer;
use crate::data::model::Model;
use std::ops::Range;

/// Sea water, in m/s and kg/m³.
const WATER_VP: f64 = 1500.0;
const WATER_DENSITY: f64 = 1020.0;

/// By default vs lies between these multiples of the slowest and of the fastest phase velocity: a
/// mode averages over layers, so theirs reach beyond it on both sides.
const VS_OVER_SLOWEST: f64 = 0.6;
const VS_OVER_FASTEST: f64 = 2.0;
/// The default bounds are at least these, m/s, so that vp stays one that a material can have.
const LEAST_LOWER_VS: f64 = 15.0;
const LEAST_UPPER_VS: f64 = 30.0;
/// The upper one stops at a vs beyond the upper mantle's, m/s,
const MANTLE_VS: f64 = 5500.0;
/// unless that is under this multiple of the fastest phase velocity.
const LEAST_VS_OVER_FASTEST: f64 = 1.5;

/// By default interfaces lie between these fractions of the shortest and of the longest
/// wavelength: a little beyond the third and the half that the data resolve.
const DEPTH_OVER_SHORTEST: f64 = 0.25;
const DEPTH_OVER_LONGEST: f64 = 0.6;
/// Two interfaces are at least this fraction of the least depth apart, so that no layer vanishes.
const LEAST_THICKNESS: f64 = 0.02;

/// From dry sand to saturated soil.
const DEFAULT_POISSON: (f64, f64) = (0.2, 0.499);
/// vp/vs is 71 here, and grows without bound toward 0.5.
const GREATEST_POISSON: f64 = 0.4999;
/// Saturated soil has about this vp at most, m/s,
const SATURATED_VP: f64 = 2000.0;
/// and stiffer ground about this vp/vs.
const ROCK_RATIO: f64 = 2.4;
/// Under the caller's bounds on Poisson's ratio, vp stops at this, which a model accepts. m/s.
const GREATEST_VP: f64 = 4e4;

/// The default density, kg/m³, rises from a loose soil's,
const SOIL_DENSITY: f64 = 1750.0;
/// by this much for each m/s of vs,
const DENSITY_PER_VS: f64 = 0.3;
/// to the upper mantle's.
const MANTLE_DENSITY: f64 = 3400.0;

/// The prior, as standard deviations in logarithms: of a step down in vs, of a step up, and of
/// vp/vs about its usual value. Weak, it only chooses among models that fit alike.
const STEP_DOWN: f64 = 0.4;
const STEP_UP: f64 = 1.2;
const RATIO_SPREAD: f64 = 1.0;
/// The vp/vs of Poisson's ratio 1/3.
const USUAL_RATIO: f64 = 2.0;

/// A coordinate outside this range counts as lying on its bound.
const OFF_THE_BOUNDS: Range<f64> = 1e-3..0.999;

#[derive(Clone, Copy)]
struct Bounds {
    low: f64,
    high: f64,
}

impl Bounds {
    fn new((low, high): (f64, f64)) -> Self {
        Self { low, high }
    }

    fn are_valid(self) -> bool {
        self.low > 0.0 && self.low <= self.high && self.high.is_finite()
    }

    fn at(self, fraction: f64) -> f64 {
        self.low * (self.high / self.low).powf(fraction)
    }
}

/// The models that an inversion may choose from.
pub struct Space {
    options: InversionOptions,
    /// m/s.
    vs: Bounds,
    /// m.
    depths: Bounds,
    /// vp/vs.
    ratios: Bounds,
}

fn default_vs((slowest, fastest): (f64, f64)) -> Bounds {
    let ceiling = (LEAST_VS_OVER_FASTEST * fastest).max(MANTLE_VS);
    Bounds {
        low: (VS_OVER_SLOWEST * slowest).max(LEAST_LOWER_VS),
        high: (VS_OVER_FASTEST * fastest).clamp(LEAST_UPPER_VS, ceiling),
    }
}

fn default_depths((shortest, longest): (f64, f64)) -> Bounds {
    Bounds { low: DEPTH_OVER_SHORTEST * shortest, high: DEPTH_OVER_LONGEST * longest }
}

/// (vp/vs)² = (1 − ν) / (½ − ν).
fn ratio_of_poisson(poisson: f64) -> f64 {
    ((1.0 - poisson) / (0.5 - poisson)).sqrt()
}

impl Space {
    /// From the range of the curve's phase velocities and of its wavelengths.
    ///
    /// # Errors
    /// If the bounds are no ranges, or allow a material that cannot exist.
    pub fn new(
        options: &InversionOptions,
        velocities: (f64, f64),
        wavelengths: (f64, f64),
    ) -> Result<Self> {
        let (least_poisson, greatest_poisson) = options.poisson.unwrap_or(DEFAULT_POISSON);
        let vs = options.vs.map_or(default_vs(velocities), Bounds::new);
        let depths = options.depths.map_or(default_depths(wavelengths), Bounds::new);
        let ratios = Bounds {
            low: ratio_of_poisson(least_poisson),
            high: ratio_of_poisson(greatest_poisson),
        };

        if ![vs, depths, ratios].into_iter().all(Bounds::are_valid)
            || least_poisson < 0.0
            || greatest_poisson > GREATEST_POISSON
            || options.water_depth < 0.0
        {
            refuse!(
                "bounds on vs and depth must be positive and rising, those on Poisson's ratio \
                 within 0 to {GREATEST_POISSON}, and the water's depth not negative"
            );
        }

        let space = Self { options: *options, vs, depths, ratios };
        for corner in [0.0, 1.0] {
            Model::new(space.layers(&vec![corner; space.dimensions()]))
                .map_err(|error| error.at("the bounds allow an impossible model"))?;
        }
        Ok(space)
    }

    /// Three for each layer, but the half-space has no bottom.
    pub fn dimensions(&self) -> usize {
        3 * self.options.layers - 1
    }

    /// Puts the depths in order, and the velocities if they must rise. That also makes like
    /// coordinates of two places comparable.
    pub fn arrange(&self, place: &mut [f64]) {
        place[2 * self.options.layers..].sort_by(f64::total_cmp);
        if self.options.increasing {
            self.sort_velocities(place);
        }
    }

    /// Makes vs rise with depth.
    pub fn sort_velocities(&self, place: &mut [f64]) {
        place[..self.options.layers].sort_by(f64::total_cmp);
    }

    /// The layers, under any water. `place` must be arranged.
    pub fn layers(&self, place: &[f64]) -> Vec<Layer> {
        let count = self.options.layers;
        let mut layers = Vec::with_capacity(count + 1);
        if self.options.water_depth > 0.0 {
            layers.push(Layer::new(self.options.water_depth, WATER_VP, 0.0, WATER_DENSITY));
        }

        let least_thickness = LEAST_THICKNESS * self.depths.low;
        let mut top = 0.0;
        for index in 0..count {
            let vs = self.vs.at(place[index]);
            let vp = self.ratios_for(vs).at(place[count + index]) * vs;
            let bottom = match place.get(2 * count + index) {
                Some(&fraction) => self.depths.at(fraction).max(top + least_thickness),
                None => top,
            };
            layers.push(Layer::new(bottom - top, vp, vs, self.density_for(vs)));
            top = bottom;
        }
        layers
    }

    /// The bounds on vp/vs, narrowed to what ground of this vs can have.
    fn ratios_for(&self, vs: f64) -> Bounds {
        let greatest = match self.options.poisson {
            Some(_) => GREATEST_VP / vs,
            None => ROCK_RATIO.max(SATURATED_VP / vs),
        };
        let Bounds { low, high } = self.ratios;
        Bounds { low, high: high.min(greatest).max(low) }
    }

    fn density_for(&self, vs: f64) -> f64 {
        self.options.density.unwrap_or((SOIL_DENSITY + DENSITY_PER_VS * vs).min(MANTLE_DENSITY))
    }

    /// The prior's residuals, over their deviations.
    pub fn prior(&self, layers: &[Layer]) -> impl Iterator<Item = f64> {
        let solids = &layers[layers.len() - self.options.layers..];
        let of_step = |pair: &[Layer]| {
            let step = (pair[1].vs / pair[0].vs).ln();
            step / if step < 0.0 { STEP_DOWN } else { STEP_UP }
        };
        let of_ratio = |layer: &Layer| (layer.vp / (USUAL_RATIO * layer.vs)).ln() / RATIO_SPREAD;
        solids.windows(2).map(of_step).chain(solids.iter().map(of_ratio))
    }

    /// A warning if a velocity lies on its bound, unless the bounds fix it.
    pub fn pressed_bounds(&self, place: &[f64]) -> Option<String> {
        if self.vs.low == self.vs.high {
            return None;
        }
        let velocities = &place[..self.options.layers];
        let pressed = velocities.iter().position(|fraction| !OFF_THE_BOUNDS.contains(fraction))?;
        Some(format!(
            "the vs of layer {} lies on its bound, \
             so the data do not fix it or the bounds ({}) are too narrow",
            pressed + 1,
            Setting::VsBounds
        ))
    }
}
