//! Models as points of a unit cube: for each layer vs and vp/vs, and for each interface its depth.

use super::options::InversionOptions;
use crate::base::error::{Result, refuse};
use crate::base::setting::Setting;
use crate::data::layer::Layer;
use crate::data::model::Model;

const WATER: (f64, f64) = (1500.0, 1020.0);
/// Saturated soil has about this vp at most, m/s; stiffer ground has vp/vs up to the second number.
const SATURATED_VP: f64 = 2000.0;
const ROCK_RATIO: f64 = 2.4;
/// The prior, as standard deviations in logarithms: of a step down in vs, of a step up, and of
/// vp/vs about that of Poisson's ratio 1/3. Weak, it only chooses among models that fit alike.
const STEP_DOWN: f64 = 0.4;
const STEP_UP: f64 = 1.2;
const RATIO_SPREAD: f64 = 1.0;

pub struct Space {
    options: InversionOptions,
    vs: (f64, f64),
    depths: (f64, f64),
    ratios: (f64, f64),
}

fn between((low, high): (f64, f64), fraction: f64) -> f64 {
    low * (high / low).powf(fraction)
}

/// A layer to six digits.
pub fn rounded(layer: &Layer) -> Layer {
    let [thickness, vp, vs, density] = [layer.thickness, layer.vp, layer.vs, layer.density]
        .map(|value| format!("{value:.5e}").parse().unwrap_or(value));
    Layer::new(thickness, vp, vs, density)
}

impl Space {
    /// From the range of the curve's phase velocities and of its wavelengths.
    pub fn new(
        options: &InversionOptions,
        (slowest, fastest): (f64, f64),
        (shortest, longest): (f64, f64),
    ) -> Result<Self> {
        let poisson = options.poisson.unwrap_or((0.2, 0.499));
        let space = Self {
            options: *options,
            vs: options.vs.unwrap_or((
                (0.6 * slowest).max(15.0),
                (2.0 * fastest).clamp(30.0, (1.5 * fastest).max(5500.0)),
            )),
            depths: options.depths.unwrap_or((0.25 * shortest, 0.6 * longest)),
            ratios: <[f64; 2]>::from(poisson)
                .map(|ratio| ((1.0 - ratio) / (0.5 - ratio)).sqrt())
                .into(),
        };
        let is_range = |(low, high): (f64, f64)| low > 0.0 && low <= high && high.is_finite();
        if !is_range(space.vs)
            || !is_range(space.depths)
            || !is_range(space.ratios)
            || poisson.0 < 0.0
            || poisson.1 > 0.4999
            || options.water_depth < 0.0
        {
            refuse!(
                "bounds on vs and depth must be positive and rising, those on Poisson's ratio within 0 to 0.4999, and the water's depth not negative"
            );
        }
        for corner in [0.0, 1.0] {
            Model::new(space.layers(&vec![corner; space.dimensions()]))
                .map_err(|error| error.at("the bounds allow an impossible model"))?;
        }
        Ok(space)
    }

    pub fn dimensions(&self) -> usize {
        3 * self.options.layers - 1
    }

    /// Puts the depths in order, and the velocities if they must rise or `all` says so. Sorting
    /// leaves the model as it is, but makes like coordinates of two points comparable.
    pub fn arrange(&self, place: &mut [f64], all: bool) {
        let count = self.options.layers;
        place[2 * count..].sort_by(f64::total_cmp);
        if all || self.options.increasing {
            place[..count].sort_by(f64::total_cmp);
        }
    }

    /// The layers, under any water. `place` must be arranged.
    pub fn layers(&self, place: &[f64]) -> Vec<Layer> {
        let (count, mut top) = (self.options.layers, 0.0);
        let solid = |index: usize| {
            let vs = between(self.vs, place[index]);
            let greatest = if self.options.poisson.is_some() {
                4e4 / vs
            } else {
                ROCK_RATIO.max(SATURATED_VP / vs)
            };
            let ratio = between(
                (self.ratios.0, self.ratios.1.min(greatest).max(self.ratios.0)),
                place[count + index],
            );
            let bottom = place.get(2 * count + index).map_or(top, |&fraction| {
                between(self.depths, fraction).max(top + 0.02 * self.depths.0)
            });
            let density = self.options.density.unwrap_or((1750.0 + 0.3 * vs).min(3400.0));
            Layer::new(bottom - std::mem::replace(&mut top, bottom), ratio * vs, vs, density)
        };
        let water = (self.options.water_depth > 0.0)
            .then(|| Layer::new(self.options.water_depth, WATER.0, 0.0, WATER.1));
        water.into_iter().chain((0..count).map(solid)).collect()
    }

    /// The prior's residuals.
    pub fn prior(&self, layers: &[Layer]) -> impl Iterator<Item = f64> {
        let solids = &layers[layers.len() - self.options.layers..];
        let steps = solids
            .windows(2)
            .map(|pair| (pair[1].vs / pair[0].vs).ln())
            .map(|step| step / if step < 0.0 { STEP_DOWN } else { STEP_UP });
        steps.chain(solids.iter().map(|layer| (layer.vp / (2.0 * layer.vs)).ln() / RATIO_SPREAD))
    }

    /// A warning if a velocity lies on its bound.
    pub fn pressed_bounds(&self, place: &[f64]) -> Option<String> {
        let pressed = place[..self.options.layers]
            .iter()
            .position(|fraction| !(1e-3..0.999).contains(fraction))
            .filter(|_| self.vs.0 < self.vs.1)?;
        Some(format!(
            "the vs of layer {} lies on its bound, so the data do not fix it or the bounds ({}) are too narrow",
            pressed + 1,
            Setting::VsBounds
        ))
    }
}
