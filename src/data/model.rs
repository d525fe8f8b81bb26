//! Layered earth models.

use super::layer::Layer;
use crate::base::digits::brief;
use crate::base::error::{Error, Result, refuse};
use crate::base::units::{EARTH_RADIUS, Units};
use std::ops::RangeInclusive;

pub const MOST_LAYERS: usize = 5000;
/// m: from a film of a few atoms to the Earth's radius.
const THICKNESSES: RangeInclusive<f64> = 1e-9..=6.4e6;
/// The greatest depth in a sphere, over its radius. Flattening stretches depth without bound toward
/// the centre.
pub const DEEPEST_SHARE: f64 = 0.9;
/// That depth in the Earth, m.
pub const DEEPEST: f64 = DEEPEST_SHARE * EARTH_RADIUS;
/// m: from a ball in a laboratory to beyond any planet.
const RADII: RangeInclusive<f64> = 1e-3..=1e9;
/// A depth this near a fluid's boundary, relative, is on it: a sum of thicknesses is rounded.
const ON_BOUNDARY: f64 = 1e-12;

/// Flat or spherical layers over a half-space, some perhaps fluid. A `Model` is always valid.
///
/// ```
/// use wavetrain::{Layer, Model, WaveType};
///
/// let soil = Layer::new(5.0, 400.0, 200.0, 1800.0);
/// let rock = Layer::new(0.0, 1200.0, 600.0, 2000.0);
/// let model = Model::new([soil, rock])?;
/// let velocities = model.phase_velocities(WaveType::Rayleigh, &[10.0, 80.0], 1)?;
/// // Short waves feel the top layer alone, whose Rayleigh speed is 0.9325 of its vs.
/// assert!(velocities[0][0] > 400.0 && (velocities[1][0] - 186.5).abs() < 0.1);
/// # Ok::<(), wavetrain::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    layers: Vec<Layer>,
    /// Of the sphere whose shells they are, m.
    radius: Option<f64>,
    /// Where the velocities hold, if Q is causal. Hz.
    reference_frequency: Option<f64>,
}

impl Model {
    /// A flat model from the top down. The last layer is the half-space, whatever its thickness.
    ///
    /// # Errors
    /// If there are no layers or over 5,000, a material or a thickness is impossible, or the
    /// half-space is a fluid. The message names the row.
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
        for (row, layer) in layers.iter().enumerate() {
            let locate = |error: Error| error.at(place(row));
            layer.check_material(units).map_err(locate)?;
            check_position(&layers, row, units).map_err(locate)?;
        }
        let last = layers.len() - 1;
        layers[last].thickness = 0.0;
        Ok(Self::trusted(layers))
    }

    /// For layers that are valid by construction.
    pub(crate) fn trusted(layers: Vec<Layer>) -> Self {
        Self { layers, radius: None, reference_frequency: None }
    }

    /// Other layers, valid by construction, in a body of the same shape and law of Q.
    pub(crate) fn with_layers(&self, layers: Vec<Layer>) -> Self {
        Self { layers, ..*self }
    }

    /// The same layers as shells of a sphere: the Earth, unless they have a radius already. Modes
    /// are then found by the earth-flattening transformation (Biswas, 1972).
    ///
    /// # Errors
    /// If the layers reach below nine tenths of the radius.
    pub fn on_sphere(self) -> Result<Self> {
        let radius = self.radius.unwrap_or(EARTH_RADIUS);
        self.on_planet(radius)
    }

    /// [`Self::on_sphere`], for a body of this radius in metres.
    ///
    /// ```
    /// use wavetrain::{Layer, Model, WaveType};
    ///
    /// let mantle = [Layer::new(900e3, 7900.0, 4500.0, 3400.0); 2];
    /// let moon = Model::new(mantle)?.on_planet(1737e3)?;
    /// // Curvature alone traps Love waves.
    /// assert!(moon.phase_velocities(WaveType::Love, &[0.02], 1)?[0][0] > 4500.0);
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// If that is no radius, or the layers reach below nine tenths of it.
    pub fn on_planet(self, radius: f64) -> Result<Self> {
        check_radius(radius)?;
        if self.half_space_depth() > DEEPEST_SHARE * radius {
            refuse!(
                "the layers reach almost to the centre of a sphere whose radius is {}; \
                 end the model in the mantle, or check the units",
                Units::Kilometres.show_length(radius)
            );
        }
        Ok(Self { radius: Some(radius), ..self })
    }

    /// Whether the layers are shells of a sphere.
    pub fn is_spherical(&self) -> bool {
        self.radius.is_some()
    }

    /// The sphere's radius, m; `None` if the layers are flat.
    pub fn radius(&self) -> Option<f64> {
        self.radius
    }

    /// The radius, unless it is the one that a sphere has by default. m.
    pub(crate) fn other_radius(&self) -> Option<f64> {
        self.radius.filter(|&radius| radius != EARTH_RADIUS)
    }

    /// The same layers with causal Q: their velocities hold at this frequency (Hz), and at any
    /// other they are v (f/f₀)^γ, with γ = 1/(πQ + 1). Without it they hold at all.
    ///
    /// ```
    /// use wavetrain::{Layer, Model, WaveType};
    ///
    /// let rock = Model::new([Layer::new(0.0, 8000.0, 4500.0, 3300.0).with_q(200.0, 80.0)])?;
    /// let at_100_s = |model: &Model| model.phase_velocities(WaveType::Rayleigh, &[0.01], 1);
    /// let elastic = at_100_s(&rock)?[0][0];
    /// let causal = at_100_s(&rock.with_reference_frequency(1.0)?)?[0][0];
    /// assert!((causal / elastic - 0.983).abs() < 1e-3);
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the frequency is not positive and finite.
    pub fn with_reference_frequency(self, frequency: f64) -> Result<Self> {
        if !(frequency > 0.0 && frequency.is_finite()) {
            refuse!("the reference frequency must be positive, not {} Hz", brief(frequency));
        }
        Ok(Self { reference_frequency: Some(frequency), ..self })
    }

    /// Where the velocities hold, if Q is causal. Hz.
    pub fn reference_frequency(&self) -> Option<f64> {
        self.reference_frequency
    }

    /// The layers, from the top down.
    pub fn layers(&self) -> &[Layer] {
        &self.layers
    }

    /// The time-averaged S velocity (m/s) from the ground or sea bed down to `depth` metres below
    /// it: the depth over the time that a vertical S wave takes to cross it. No S wave crosses a
    /// fluid, so the ground begins under the deepest one: ice on a lake does not count.
    pub fn average_vs(&self, depth: f64) -> f64 {
        let mut left = depth;
        let mut time = 0.0;
        let ground = self.layers.iter().rposition(Layer::is_fluid).map_or(0, |fluid| fluid + 1);
        for layer in &self.layers[ground..] {
            let part = if layer.thickness > 0.0 { layer.thickness.min(left) } else { left };
            left -= part;
            time += part / layer.vs;
        }
        depth / time
    }

    pub(crate) fn half_space(&self) -> &Layer {
        &self.layers[self.layers.len() - 1]
    }

    /// m.
    pub(crate) fn half_space_depth(&self) -> f64 {
        self.layers.iter().map(|layer| layer.thickness).sum()
    }

    /// The layer that holds a depth (m). An interface belongs to the layer below it.
    pub(crate) fn layer_at(&self, depth: f64) -> &Layer {
        let above = self.tops().filter(|&top| top <= depth).count();
        &self.layers[above.max(1) - 1]
    }

    pub(crate) fn is_lossy(&self) -> bool {
        self.layers.iter().any(Layer::is_lossy)
    }

    /// The depth of the ground, m: zero unless water lies on it.
    pub(crate) fn water_depth(&self) -> f64 {
        self.layers[..self.fluids_on_top()].iter().map(|layer| layer.thickness).sum()
    }

    /// How many fluid layers lie above the first solid.
    pub(crate) fn fluids_on_top(&self) -> usize {
        self.layers.iter().take_while(|layer| layer.is_fluid()).count()
    }

    /// Whether a fluid lies under a solid, as water does under ice.
    pub(crate) fn has_buried_fluid(&self) -> bool {
        self.layers[self.fluids_on_top()..].iter().any(Layer::is_fluid)
    }

    /// The depths of the top and the bottom of each fluid layer, m.
    pub(crate) fn fluids(&self) -> impl Iterator<Item = (f64, f64)> {
        let fluids = self.layers.iter().zip(self.tops()).filter(|(layer, _)| layer.is_fluid());
        fluids.map(|(layer, top)| (top, top + layer.thickness))
    }

    /// Whether a depth (m) is in a fluid layer or on its boundary.
    pub(crate) fn touches_fluid(&self, depth: f64) -> bool {
        let slack = ON_BOUNDARY * depth;
        self.fluids().any(|(top, bottom)| top - slack <= depth && depth <= bottom + slack)
    }

    /// The depth of the top of each layer, m.
    pub(crate) fn tops(&self) -> impl Iterator<Item = f64> + Clone {
        self.layers.iter().scan(0.0, |depth, layer| {
            let top = *depth;
            *depth += layer.thickness;
            Some(top)
        })
    }
}

/// Refuses a radius, in metres, that no body has.
pub fn check_radius(radius: f64) -> Result<()> {
    if !RADII.contains(&radius) {
        refuse!("no body has a radius of {} m; check whether the units are m or km", brief(radius));
    }
    Ok(())
}

/// Refuses a layer that cannot stand in this row.
fn check_position(layers: &[Layer], row: usize, units: Units) -> Result<()> {
    let layer = &layers[row];
    let is_half_space = row + 1 == layers.len();
    let thickness = || units.show_length(layer.thickness);
    if layer.thickness < 0.0 {
        refuse!("the thickness ({}) is negative", thickness());
    }
    if !is_half_space && layer.thickness == 0.0 {
        refuse!("only the last row, the half-space, may have no thickness");
    }
    if !is_half_space && !THICKNESSES.contains(&layer.thickness) {
        refuse!("no layer is {} thick; check whether the units are m or km", thickness());
    }
    if layer.is_fluid() && is_half_space {
        refuse!("the half-space must be solid, with vs above 0");
    }
    Ok(())
}
