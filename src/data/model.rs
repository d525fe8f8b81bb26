//! Layered earth models.

use super::layer::Layer;
use crate::base::error::{Error, Result, refuse};
use crate::base::units::Units;

pub(crate) const MOST_LAYERS: usize = 5000;
/// m.
const THICKNESSES: std::ops::RangeInclusive<f64> = 1e-9..=6.4e6;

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
        if self.tops().last() > Some(0.9 * crate::base::units::EARTH_RADIUS) {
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

impl Model {
    /// The time-averaged S velocity (m/s) from the ground or sea bed down to `depth` metres below it.
    pub fn average_vs(&self, depth: f64) -> f64 {
        let solids = self.layers().iter().filter(|layer| !layer.is_fluid());
        let times = solids.scan(depth, |left, layer| {
            let part = if layer.thickness > 0.0 { layer.thickness.min(*left) } else { *left };
            *left -= part;
            Some(part / layer.vs)
        });
        depth / times.sum::<f64>()
    }
}
