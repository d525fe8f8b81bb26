//! Layered earth models.

use crate::error::{Error, Result, brief, refuse};
use crate::units::Units;

pub(crate) const MOST_LAYERS: usize = 5000;
/// kg/m³: from fresh snow to beyond any metal.
const DENSITIES: std::ops::RangeInclusive<f64> = 50.0..=30_000.0;
/// m/s. Gassy mud is the slowest.
const LEAST_VP: f64 = 20.0;
const GREATEST_VP_OVER_VS: f64 = 300.0;
/// m.
const THICKNESSES: std::ops::RangeInclusive<f64> = 1e-9..=6.4e6;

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
        let [thickness, vp, vs, density] =
            std::array::from_fn(|column| row[column] * units.to_si());
        let q =
            |column: usize| row.get(column).copied().filter(|&q| q != 0.0).unwrap_or(f64::INFINITY);
        Self::new(thickness, vp, vs, density).with_q(q(4), q(5))
    }

    pub(crate) fn is_fluid(&self) -> bool {
        self.vs == 0.0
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
        let (vp, vs) = (units.show_velocity(self.vp), units.show_velocity(self.vs));
        let density = format!("{} {}", brief(self.density / units.to_si()), units.density());
        let mixed = match units {
            Units::Metres => "the units are m, m/s and kg/m³; for km, km/s and g/cm³ use units km",
            Units::Kilometres => {
                "the units are km, km/s and g/cm³; for m, m/s and kg/m³ use units m"
            }
        };
        let absurd = |velocity: f64| Units::Metres.checked_velocity(velocity).is_err();
        match () {
            () if !(self.vp > 0.0 && self.vs >= 0.0 && self.density > 0.0) => {
                refuse!(
                    "vp ({vp}) and density ({density}) must be positive, and vs ({vs}) positive or 0 for a fluid"
                )
            }
            () if absurd(self.vp) || self.vp < LEAST_VP => {
                refuse!("no material has vp = {vp}: {mixed}")
            }
            () if !DENSITIES.contains(&self.density) => {
                refuse!("no rock or soil has a density of {density}: {mixed}")
            }
            () if 3.0 * self.vp * self.vp <= 4.0 * self.vs * self.vs => {
                refuse!(
                    "vp ({vp}) is too low for vs ({vs}): it must exceed 1.155 vs; check the order of the columns"
                )
            }
            () if !self.is_fluid() && self.vp > GREATEST_VP_OVER_VS * self.vs => {
                refuse!(
                    "vp ({vp}) is over {GREATEST_VP_OVER_VS} times vs ({vs}), so the units look mixed; for a fluid, give vs = 0"
                )
            }
            () if !(self.qp >= 1.0 && self.qs >= 1.0) => {
                refuse!("qp and qs must be at least 1, or 0 for no attenuation; give Q, not 1/Q")
            }
            () => Ok(()),
        }
    }
}

/// Flat or spherical layers over a half-space, perhaps under water. A `Model` is always valid.
///
/// ```
/// use wavetrain::{Layer, Model, WaveType};
///
/// let soil = Model::new([Layer::new(5.0, 400.0, 200.0, 1800.0), Layer::new(0.0, 1200.0, 600.0, 2000.0)])?;
/// let velocities = soil.phase_velocities(WaveType::Rayleigh, &[10.0, 80.0], 1)?;
/// // Short waves feel the top layer alone, whose Rayleigh speed is 0.9325 of its vs.
/// assert!(velocities[0][0] > 400.0 && (velocities[1][0] - 186.5).abs() < 0.1);
/// # Ok::<(), wavetrain::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    layers: Vec<Layer>,
    spherical: bool,
}

impl Model {
    /// A flat model from the top down. The last layer is the half-space, whatever its thickness.
    pub fn new(layers: impl IntoIterator<Item = Layer>) -> Result<Self> {
        Self::checked(layers.into_iter().collect(), Units::Metres, |row| format!("row {}", row + 1))
    }

    /// `place` names a row, counted from 0, in messages.
    pub(crate) fn checked(
        mut layers: Vec<Layer>,
        units: Units,
        place: impl Fn(usize) -> String,
    ) -> Result<Self> {
        if !(1..=MOST_LAYERS).contains(&layers.len()) {
            refuse!("a model has from 1 to {MOST_LAYERS} layers, not {}", layers.len());
        }
        let last = layers.len() - 1;
        for (row, layer) in layers.iter().enumerate() {
            let thickness = units.show_length(layer.thickness);
            let fault = match () {
                () if layer.thickness < 0.0 => format!("the thickness ({thickness}) is negative"),
                () if row < last && layer.thickness == 0.0 => {
                    "only the last row, the half-space, may have no thickness".into()
                }
                () if row < last && !THICKNESSES.contains(&layer.thickness) => {
                    format!("no layer is {thickness} thick; check whether the units are m or km")
                }
                () if layer.is_fluid() && row == last => {
                    "the half-space must be solid, with vs above 0".into()
                }
                () if layer.is_fluid() && row > 0 && !layers[row - 1].is_fluid() => {
                    "a fluid under a solid is not supported; fluids (vs = 0) must be the top rows"
                        .into()
                }
                () => String::new(),
            };
            let fault = if fault.is_empty() { Ok(()) } else { Err(Error::input(fault)) };
            layer.check_material(units).and(fault).map_err(|error| error.at(place(row)))?;
        }
        layers[last].thickness = 0.0;
        Ok(Self { layers, spherical: false })
    }

    /// For layers that are valid by construction.
    pub(crate) fn trusted(layers: Vec<Layer>) -> Self {
        Self { layers, spherical: false }
    }

    /// The same layers as shells of a sphere the size of the Earth. Modes are then found by the
    /// earth-flattening transformation (Biswas, 1972).
    pub fn on_sphere(self) -> Result<Self> {
        if self.tops().last() > Some(0.9 * crate::wavefield::EARTH_RADIUS) {
            refuse!(
                "the layers reach almost to the Earth's centre; end the model in the mantle, or check the units"
            );
        }
        Ok(Self { spherical: true, ..self })
    }

    /// Whether the layers are shells of a sphere.
    pub fn is_spherical(&self) -> bool {
        self.spherical
    }

    /// The depth of the ground, m: zero unless water lies on it.
    pub(crate) fn water_depth(&self) -> f64 {
        self.layers.iter().filter(|layer| layer.is_fluid()).map(|layer| layer.thickness).sum()
    }

    /// The layers, from the top down.
    pub fn layers(&self) -> &[Layer] {
        &self.layers
    }

    /// The depth of the top of each layer, m.
    pub(crate) fn tops(&self) -> impl Iterator<Item = f64> + Clone {
        self.layers
            .iter()
            .scan(0.0, |depth, layer| Some(std::mem::replace(depth, *depth + layer.thickness)))
    }
}
