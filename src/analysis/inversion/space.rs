//! Models as places in a unit cube: each layer's vs, then each one's vp/vs, then the depth of each
//! interface. A coordinate is the fraction of the way between its bounds, in logarithms.

use super::ground;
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
/// Waves longer than this can only be in a planet, whose rocks then bound vs by depth. m.
const PLANETARY_WAVELENGTH: f64 = 1000.0;
/// Its half-space may still have this multiple of the fastest phase velocity, so as to trap that.
const HALF_SPACE_OVER_FASTEST: f64 = 1.15;
/// Its layers are at least this fraction of the least depth thick, so that none is a mere sliver.
const LEAST_PLANETARY_THICKNESS: f64 = 0.5;

/// From dry sand to saturated soil.
const DEFAULT_POISSON: (f64, f64) = (0.2, 0.499);
/// vp/vs is 71 here, and grows without bound toward 0.5.
const GREATEST_POISSON: f64 = 0.4999;
/// Under the caller's bounds on Poisson's ratio, vp stops at this, which a model accepts. m/s.
const GREATEST_VP: f64 = 4e4;

/// Qp over Qs, in a Poisson solid that loses energy only in shear.
const QP_OVER_QS: f64 = 2.25;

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

    fn up_to(self, greatest: f64) -> Self {
        Self { high: self.high.min(greatest).max(self.low), ..self }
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
    /// Whether the waves are so long that the layers are a planet's.
    pub is_planetary: bool,
    /// m.
    least_thickness: f64,
    /// If vs is bounded by depth too, the least upper bound on the half-space's. m/s.
    trapping_vs: Option<f64>,
    /// Any model with the shape and the law of Q that all have.
    body: Model,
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

        if options.reference_frequency.is_some() && options.q.is_none() {
            refuse!("a reference frequency changes nothing without {}", Setting::Q);
        }

        let ((_, fastest), (_, longest)) = (velocities, wavelengths);
        let is_planetary = longest > PLANETARY_WAVELENGTH;
        let trapping_vs =
            (is_planetary && options.vs.is_none()).then_some(HALF_SPACE_OVER_FASTEST * fastest);
        let is_coarse = is_planetary && options.depths.is_none();
        let least_share = if is_coarse { LEAST_PLANETARY_THICKNESS } else { LEAST_THICKNESS };
        let mut space = Self {
            options: *options,
            vs,
            depths,
            ratios,
            is_planetary,
            least_thickness: least_share * depths.low,
            trapping_vs,
            body: Model::trusted(Vec::new()),
        };
        for corner in [0.0, 1.0] {
            let layers = space.layers(&vec![corner; space.dimensions()]);
            space.body = space
                .checked(layers)
                .map_err(|error| error.at("the bounds allow an impossible model"))?;
        }
        Ok(space)
    }

    /// The model of these layers, on any sphere and with any causal Q.
    ///
    /// # Errors
    /// If there is no such model.
    pub fn checked(&self, layers: Vec<Layer>) -> Result<Model> {
        let InversionOptions { sphere, radius, reference_frequency, .. } = self.options;
        let flat = Model::new(layers)?;
        let shaped = match radius {
            Some(radius) => flat.on_planet(radius)?,
            None if sphere => flat.on_sphere()?,
            None => flat,
        };
        reference_frequency.into_iter().try_fold(shaped, Model::with_reference_frequency)
    }

    /// The model at a place, which must be arranged.
    pub fn model(&self, place: &[f64]) -> Model {
        self.body.with_layers(self.layers(place))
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

        let qs = self.options.q.unwrap_or(f64::INFINITY);
        let mut top = 0.0;
        for index in 0..count {
            let vs = self.vs_for(top, index + 1 == count).at(place[index]);
            let vp = self.ratios_for(vs).at(place[count + index]) * vs;
            let bottom = match place.get(2 * count + index) {
                Some(&fraction) => self.depths.at(fraction).max(top + self.least_thickness),
                None => top,
            };
            let density = self.options.density.unwrap_or_else(|| ground::density(vs));
            layers.push(Layer::new(bottom - top, vp, vs, density).with_q(QP_OVER_QS * qs, qs));
            top = bottom;
        }
        layers
    }

    /// The bounds on vs, narrowed to what a planet has under this depth (m).
    fn vs_for(&self, top: f64, is_half_space: bool) -> Bounds {
        let Some(trapping_vs) = self.trapping_vs else { return self.vs };
        let greatest = ground::greatest_vs(top).max(if is_half_space { trapping_vs } else { 0.0 });
        self.vs.up_to(greatest)
    }

    /// The bounds on vp/vs, narrowed to what ground of this vs can have.
    fn ratios_for(&self, vs: f64) -> Bounds {
        let greatest = match self.options.poisson {
            Some(_) => GREATEST_VP / vs,
            None => ground::habits(vs).greatest_ratio,
        };
        self.ratios.up_to(greatest)
    }

    /// The prior's residuals, over their deviations.
    pub fn prior(&self, layers: &[Layer]) -> impl Iterator<Item = f64> {
        let solids = &layers[layers.len() - self.options.layers..];
        let of_step = |pair: &[Layer]| {
            let step = (pair[1].vs / pair[0].vs).ln();
            let known = ground::habits(pair[0].vs.min(pair[1].vs));
            step / if step < 0.0 { known.step_down } else { known.step_up }
        };
        let is_bounded = self.options.poisson.is_some();
        let of_ratio = move |layer: &Layer| {
            // The caller's bounds overrule what rock is usually like.
            let known = if is_bounded { ground::SOIL } else { ground::habits(layer.vs) };
            (layer.vp / (known.usual_ratio * layer.vs)).ln() / known.ratio_spread
        };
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
