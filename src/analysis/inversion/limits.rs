//! The bounds that hold for every model of an inversion, from its options and its data.

use super::checks::as_phase;
use super::ground;
use super::options::InversionOptions;
use crate::base::error::{Result, refuse};
use crate::base::numeric::extent;
use crate::base::setting::Setting;
use crate::data::bounds::GREATEST_POISSON;
use crate::data::curve::CurvePoint;
use crate::data::layer::Layer;
use crate::data::model::Model;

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
/// Hard rock may lie under any soil, and the soil's waves say little of how hard. m/s.
const BEDROCK_VS: f64 = 3000.0;

/// By default interfaces lie between these fractions of the shortest and of the longest
/// wavelength: a little beyond the third and the half that the data resolve.
const DEPTH_OVER_SHORTEST: f64 = 0.25;
const DEPTH_OVER_LONGEST: f64 = 0.6;
/// Under the caller's bounds on depth, two interfaces are at least this fraction of the least depth
/// apart, so that no layer vanishes.
const LEAST_THICKNESS: f64 = 0.02;
/// Otherwise, no layer of a site is thinner than this multiple of the least depth, which makes a
/// third of the shortest wavelength, or than this fraction of its own depth.
const THICKNESS_OVER_LEAST_DEPTH: f64 = 4.0 / 3.0;
const THICKNESS_OVER_DEPTH: f64 = 0.15;
/// Waves longer than this can only be in a planet, whose rocks then bound vs by depth. m.
const PLANETARY_WAVELENGTH: f64 = 1000.0;
/// Its half-space may still have this multiple of the fastest phase velocity, so as to trap that.
const HALF_SPACE_OVER_FASTEST: f64 = 1.15;
/// Its layers are at least this fraction of the least depth thick, so that none is a mere sliver.
const LEAST_PLANETARY_THICKNESS: f64 = 0.5;

/// The data resolve down to this fraction of their longest wavelength.
pub const RESOLVED_FRACTION: f64 = 0.5;
/// A curve with no shorter wave than this is of the crust, and says nothing of the top 30 m. m.
const CRUSTAL_WAVELENGTH: f64 = 1000.0;

/// From dry sand to saturated soil.
const DEFAULT_POISSON: (f64, f64) = (0.2, 0.499);
/// Under the caller's bounds on Poisson's ratio, vp stops at this, which a model accepts. m/s.
pub const GREATEST_VP: f64 = 4e4;

/// Qp over Qs, in a Poisson solid that loses energy only in shear.
pub const QP_OVER_QS: f64 = 2.25;

/// A range of positive values, measured in their logarithms.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub low: f64,
    pub high: f64,
}

impl Bounds {
    pub const fn new((low, high): (f64, f64)) -> Self {
        Self { low, high }
    }

    /// Those of vp/vs, since (vp/vs)² = (1 − ν)/(½ − ν).
    pub fn of_poisson((least, greatest): (f64, f64)) -> Self {
        let ratio = |poisson: f64| ((1.0 - poisson) / (0.5 - poisson)).sqrt();
        Self { low: ratio(least), high: ratio(greatest.min(GREATEST_POISSON)) }
    }

    fn are_valid(self) -> bool {
        self.low > 0.0 && self.low <= self.high && self.high.is_finite()
    }

    pub fn up_to(self, greatest: f64) -> Self {
        Self { high: self.high.min(greatest).max(self.low), ..self }
    }

    pub fn down_to(self, least: f64) -> Self {
        Self { low: self.low.max(least).min(self.high), ..self }
    }

    /// With each end that a user gives in the place of its own.
    pub fn overruled(self, given: Option<(f64, f64)>) -> Self {
        let (least, greatest) = given.unwrap_or((0.0, f64::INFINITY));
        let low = if least > 0.0 { least } else { self.low.min(greatest) };
        Self { low, high: if greatest.is_finite() { greatest } else { self.high.max(low) } }
    }

    pub fn at(self, fraction: f64) -> f64 {
        self.low * (self.high / self.low).powf(fraction)
    }

    /// The inverse of [`Self::at`], from 0 to 1.
    pub fn fraction(self, value: f64) -> f64 {
        let fraction = (value / self.low).ln() / (self.high / self.low).ln();
        if fraction.is_finite() { fraction.clamp(0.0, 1.0) } else { 0.5 }
    }
}

/// The least and the greatest phase velocity (m/s) and wavelength (m) of some data.
#[derive(Clone, Copy, Debug)]
pub struct Reach {
    pub velocities: (f64, f64),
    pub wavelengths: (f64, f64),
}

impl Reach {
    pub fn of(curve: &[CurvePoint]) -> Self {
        let points = curve.iter().map(as_phase);
        Self {
            velocities: extent(points.clone().map(|point| point.velocity)),
            wavelengths: extent(points.map(|point| point.velocity / point.frequency)),
        }
    }

    /// That of both.
    pub fn with(self, other: Self) -> Self {
        let both = |a: (f64, f64), b: (f64, f64)| (a.0.min(b.0), a.1.max(b.1));
        Self {
            velocities: both(self.velocities, other.velocities),
            wavelengths: both(self.wavelengths, other.wavelengths),
        }
    }

    /// How deep a curve of these waves resolves, m. It is zero if there are none.
    pub fn resolved_depth(self) -> f64 {
        let (_, longest) = self.wavelengths;
        RESOLVED_FRACTION * longest.max(0.0)
    }

    pub fn is_crustal(self) -> bool {
        let (shortest, _) = self.wavelengths;
        shortest.is_finite() && shortest > CRUSTAL_WAVELENGTH
    }
}

#[derive(Clone)]
pub struct Limits {
    pub options: InversionOptions,
    /// m/s.
    pub vs: Bounds,
    /// Of the interfaces, m.
    pub depths: Bounds,
    /// vp/vs.
    pub ratios: Bounds,
    /// Whether the waves are so long that the layers are a planet's.
    pub is_planetary: bool,
    /// If vs is bounded by depth too, the least upper bound on the half-space's. m/s.
    trapping_vs: Option<f64>,
    /// Any model with the shape and the law of Q that all have.
    body: Model,
}

impl Limits {
    /// # Errors
    /// If the bounds are no ranges.
    pub fn new(options: &InversionOptions, reach: Reach) -> Result<Self> {
        let Reach { velocities: (slowest, fastest), wavelengths: (shortest, longest) } = reach;
        let ceiling = (LEAST_VS_OVER_FASTEST * fastest).max(MANTLE_VS);
        let vs = Bounds::new(options.vs.unwrap_or((
            (VS_OVER_SLOWEST * slowest).max(LEAST_LOWER_VS),
            (VS_OVER_FASTEST * fastest).clamp(LEAST_UPPER_VS, ceiling),
        )));
        let usual_depths = (DEPTH_OVER_SHORTEST * shortest, DEPTH_OVER_LONGEST * longest);
        let depths = Bounds::new(options.depths.unwrap_or(usual_depths));
        let (least_poisson, greatest_poisson) = options.poisson.unwrap_or(DEFAULT_POISSON);
        let ratios = Bounds::of_poisson((least_poisson, greatest_poisson));

        if ![vs, depths, ratios].into_iter().all(Bounds::are_valid)
            || least_poisson < 0.0
            || greatest_poisson.is_nan()
            || greatest_poisson > GREATEST_POISSON
            || options.water_depth < 0.0
        {
            refuse!(
                "bounds on vs and depth must be positive and rising, those on Poisson's ratio \
                 within 0 to {GREATEST_POISSON}, and the water's depth not negative"
            );
        }
        if options.water_table.is_some_and(|depth| depth.is_nan() || depth < 0.0) {
            refuse!("{} must be a depth of zero or more", Setting::WaterTable);
        }

        let is_planetary = longest > PLANETARY_WAVELENGTH;
        let trapping_vs =
            (is_planetary && options.vs.is_none()).then_some(HALF_SPACE_OVER_FASTEST * fastest);
        let body = Model::trusted(Vec::new());
        Ok(Self { options: *options, vs, depths, ratios, is_planetary, trapping_vs, body })
    }

    /// The same for ground that has soil on top, however long the waves are.
    pub fn with_soil(self) -> Self {
        Self { is_planetary: false, trapping_vs: None, ..self }
    }

    /// Makes sure that these layers, of a corner of some space, make a model; and takes its shape.
    ///
    /// # Errors
    /// If they make none.
    pub fn admit(&mut self, layers: Vec<Layer>) -> Result<()> {
        let checked = self.checked(layers);
        self.body = checked.map_err(|error| error.at("the bounds allow an impossible model"))?;
        Ok(())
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

    /// The same with no checks, once some layers have been admitted.
    pub fn model(&self, layers: Vec<Layer>) -> Model {
        self.body.with_layers(layers)
    }

    pub fn water(&self) -> Option<Layer> {
        let depth = self.options.water_depth;
        (depth > 0.0).then(|| Layer::new(depth, WATER_VP, 0.0, WATER_DENSITY))
    }

    /// The thinnest layer that may lie under this depth, m.
    pub fn least_thickness(&self, top: f64) -> f64 {
        if self.options.depths.is_some() {
            LEAST_THICKNESS * self.depths.low
        } else if self.is_planetary {
            LEAST_PLANETARY_THICKNESS * self.depths.low
        } else {
            (THICKNESS_OVER_LEAST_DEPTH * self.depths.low).max(THICKNESS_OVER_DEPTH * top)
        }
    }

    /// The bounds on vs under this depth (m): narrowed to what a planet has there, or widened to
    /// bedrock if `may_be_rock`.
    pub fn vs_for(&self, top: f64, is_half_space: bool, may_be_rock: bool) -> Bounds {
        if let Some(trapping_vs) = self.trapping_vs {
            let trapping_vs = if is_half_space { trapping_vs } else { 0.0 };
            self.vs.up_to(ground::greatest_vs(top).max(trapping_vs))
        } else if may_be_rock && self.options.vs.is_none() {
            Bounds { high: self.vs.high.max(BEDROCK_VS), ..self.vs }
        } else {
            self.vs
        }
    }
}
