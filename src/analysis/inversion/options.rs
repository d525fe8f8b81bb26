//! The settings of an inversion.

use crate::base::progress::Progress;
use crate::data::bounds::LayerBounds;
use crate::data::curve::WaveType;

/// The settings of [`invert`](crate::invert). Bounds that are `None` come from the curve.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct InversionOptions {
    /// Solid layers, the half-space included. The default is 5.
    pub layers: usize,
    /// One seed gives one result, on any number of threads.
    pub seed: u64,
    /// Bounds on every layer's S velocity, m/s.
    pub vs: Option<(f64, f64)>,
    /// Bounds on the depth of every interface below the ground or sea bed, m.
    pub depths: Option<(f64, f64)>,
    /// Bounds on Poisson's ratio. The default runs from 0.2 to 0.499 in soil, which may be
    /// saturated, and to 0.31 in rock.
    pub poisson: Option<(f64, f64)>,
    /// The density of every layer, kg/m³. The default rises with vs, from 1750.
    pub density: Option<f64>,
    /// The depth of water on top, m; 0 for none.
    pub water_depth: f64,
    /// The depth below which the ground is saturated, m. The default is to seek it.
    pub water_table: Option<f64>,
    /// Forbids low-velocity layers.
    pub increasing: bool,
    /// Whether the layers are shells of a sphere: the Earth, unless `radius` is given.
    pub sphere: bool,
    /// That of the planet, m. It implies `sphere`.
    pub radius: Option<f64>,
    /// Qs of every solid layer; Qp is 2.25 times as much. The default is no attenuation.
    pub q: Option<f64>,
    /// The frequency at which the model's velocities are to hold, Hz. The curve is then taken to
    /// include the slowing that `q` brings.
    pub reference_frequency: Option<f64>,
}

impl Default for InversionOptions {
    fn default() -> Self {
        Self {
            layers: 5,
            seed: 0,
            vs: None,
            depths: None,
            poisson: None,
            density: None,
            water_depth: 0.0,
            water_table: None,
            increasing: false,
            sphere: false,
            radius: None,
            q: None,
            reference_frequency: None,
        }
    }
}

/// The settings of [`invert_site`](crate::invert_site).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SiteOptions {
    /// As for a curve, but that `layers` may be 0, as it is by default. Shots or `bounds` then
    /// decide their number. With shots, Q is sought unless it is given, and the velocities hold in
    /// the middle of the band unless `reference_frequency` is given.
    pub search: InversionOptions,
    /// One for each solid layer, the half-space last; or none. They overrule those of `search`.
    pub bounds: Vec<LayerBounds>,
    /// Bounds on the shots' frequencies, Hz. The default is wherever they have signal.
    pub band: Option<(f64, f64)>,
    /// The shots' times to use, s. The default is from the trigger on.
    pub window: Option<(f64, f64)>,
    /// What a record shows if it names no component. The default is Rayleigh waves, on Z.
    pub wave: WaveType,
    /// Is told the parts of the search that are done, and can cancel it.
    pub progress: Progress,
}

impl Default for SiteOptions {
    fn default() -> Self {
        Self {
            search: InversionOptions { layers: 0, ..InversionOptions::default() },
            bounds: Vec::new(),
            band: None,
            window: None,
            wave: WaveType::default(),
            progress: Progress::default(),
        }
    }
}
