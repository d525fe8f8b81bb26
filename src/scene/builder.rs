//! Scenes from values in memory. They pass the same checks as a file's.

use super::Scene;
use super::parse::document::{Document, MECHANISM_KEYS};
use crate::base::error::Result;
use crate::base::units::Units;
use crate::data::layer::Layer;
use crate::data::mechanism::Mechanism;
use crate::data::model::Model;
use crate::data::motion::{Component, Quantity};
use crate::synth::method::Method;
use toml_edit::{Array, InlineTable, Value};

/// Builds a [`Scene`] in SI units. Every scene needs a medium, a wavelet, distances and a time
/// axis. Nothing is checked before [`Self::build`].
///
/// ```
/// use wavetrain::{Component, Layer, Mechanism, Method, Model, Scene};
///
/// let crust = Layer::new(30e3, 6100.0, 3500.0, 2750.0);
/// let mantle = Layer::new(0.0, 8000.0, 4500.0, 3300.0);
/// let scene = Scene::builder()
///     .layers(&Model::new([crust, mantle])?)
///     .mechanism(Mechanism::Fault { strike: 30.0, dip: 90.0, rake: 0.0, moment: 1e16 })
///     .source_depth(8e3)
///     .ricker(0.1)
///     .spread(100e3, 500e3, 5)
///     .component(Component::T)
///     .time(0.25, 1000)
///     .method(Method::Exact)
///     .build()?;
/// assert_eq!(scene.render()?.trace(1).offset, Some(200e3));
/// # Ok::<(), wavetrain::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SceneBuilder {
    document: Result<Document>,
}

impl Scene {
    /// Starts a scene with no keys but its units, which are SI.
    pub fn builder() -> SceneBuilder {
        SceneBuilder { document: Document::parse("units = \"m\"\n", "scene", "".as_ref()) }
    }
}

/// A model as the value of `medium.layers`, a row to a line.
pub(crate) fn layers_value(model: &Model, units: Units) -> Value {
    let row = |layer: &Layer| Value::from_iter(layer.to_row(units, layer.is_lossy()));
    let mut rows = Array::new();
    for layer in model.layers() {
        rows.push_formatted(row(layer).decorated("\n    ", ""));
    }
    rows.set_trailing_comma(true);
    rows.set_trailing("\n");
    rows.into()
}

impl SceneBuilder {
    /// The first failure stands, and `build` reports it.
    fn edit(self, change: impl FnOnce(&mut Document) -> Result<()>) -> Self {
        let apply = |mut document: Document| {
            change(&mut document)?;
            Ok(document)
        };
        Self { document: self.document.and_then(apply) }
    }

    fn put(self, key: &str, value: impl Into<Value>) -> Self {
        self.edit(|document| document.set(key, Some(value.into())))
    }

    /// Makes the medium this model. By default 1 N presses down on its surface, and the section
    /// is vertical displacement there, in metres.
    pub fn layers(self, model: &Model) -> Self {
        let rows = layers_value(model, Units::Metres);
        let mut scene = self.put("medium.kind", "layers").put("medium.layers", rows);
        if let Some(radius) = model.other_radius() {
            scene = scene.put("medium.radius", radius);
        }
        if let Some(frequency) = model.reference_frequency() {
            scene = scene.put("medium.reference_frequency", frequency);
        }
        if model.is_spherical() { scene.put("receivers.earth", "sphere") } else { scene }
    }

    /// Makes the medium a smooth curve through points of frequency (Hz) and phase velocity (m/s).
    pub fn curve(self, points: &[(f64, f64)]) -> Self {
        let row = |&(frequency, velocity): &(f64, f64)| Value::from_iter([frequency, velocity]);
        let rows: Value = points.iter().map(row).collect();
        self.put("medium.kind", "curve").put("medium.points", rows)
    }

    /// Makes the source a Ricker wavelet with this peak frequency, Hz.
    pub fn ricker(self, frequency: f64) -> Self {
        self.only_wavelet("ricker", "duration").put("source.frequency", frequency)
    }

    /// For layers: makes the force or moment rise to its value in `duration` seconds, and stay.
    pub fn step(self, duration: f64) -> Self {
        self.only_wavelet("step", "frequency").put("source.duration", duration)
    }

    /// Chooses a wavelet, and removes a key that an earlier choice may have left.
    fn only_wavelet(self, name: &str, left_over: &str) -> Self {
        self.set(&format!("source.{left_over}"), "").put("source.wavelet", name)
    }

    /// For layers: what the source does, in place of any earlier mechanism.
    pub fn mechanism(self, mechanism: Mechanism) -> Self {
        let remove = |scene: Self, key: &&str| scene.set(&format!("source.{key}"), "");
        let scene = MECHANISM_KEYS.iter().copied().flatten().fold(self, remove);
        match mechanism {
            Mechanism::Force(force) => scene.put("source.force", Value::from_iter(force)),
            Mechanism::Fault { strike, dip, rake, moment } => scene
                .put("source.strike", strike)
                .put("source.dip", dip)
                .put("source.rake", rake)
                .put("source.moment", moment),
            Mechanism::MomentTensor(tensor) => {
                scene.put("source.moment_tensor", Value::from_iter(tensor))
            }
            Mechanism::Explosion(moment) => scene.put("source.explosion", moment),
        }
    }

    /// For layers: the source's depth, m.
    pub fn source_depth(self, depth: f64) -> Self {
        self.put("source.depth", depth)
    }

    /// Puts receivers at these distances, m.
    pub fn distances(self, distances: &[f64]) -> Self {
        self.put("receivers.distances", distances.iter().copied().collect::<Value>())
    }

    /// Puts `count` receivers evenly from `first` to `last`, m.
    pub fn spread(self, first: f64, last: f64, count: usize) -> Self {
        let keys = [("first", first), ("last", last), ("count", count as f64)];
        self.put("receivers.distances", keys.into_iter().collect::<InlineTable>())
    }

    /// For layers: the receivers' depth, m.
    pub fn receiver_depth(self, depth: f64) -> Self {
        self.put("receivers.depth", depth)
    }

    /// For layers: the direction of the receivers from the source, in degrees from north.
    pub fn azimuth(self, degrees: f64) -> Self {
        self.put("receivers.azimuth", degrees)
    }

    /// For layers: Z or R, which record Rayleigh waves; T, which records Love waves; or N or E.
    pub fn component(self, component: Component) -> Self {
        self.components(&[component])
    }

    /// For layers: several components. The traces run by receiver, then in this order.
    pub fn components(self, components: &[Component]) -> Self {
        let letters: String = components.iter().map(|component| component.name()).collect();
        self.put("receivers.component", letters)
    }

    /// For layers: displacement, velocity, acceleration, pressure or strain rate.
    pub fn quantity(self, quantity: Quantity) -> Self {
        self.put("receivers.quantity", quantity.name())
    }

    /// Takes `samples` samples, `dt` seconds apart.
    pub fn time(self, dt: f64, samples: usize) -> Self {
        self.put("time.dt", dt).put("time.samples", samples as f64)
    }

    /// How the section is computed.
    pub fn method(self, method: Method) -> Self {
        self.put("method", method.name())
    }

    /// Sets any key of a scene file to a value in TOML, as in `set("time.start", "-0.1")`.
    pub fn set(self, key: &str, value: &str) -> Self {
        self.edit(|document| document.set_text(key, value))
    }

    /// Checks the scene.
    ///
    /// # Errors
    /// If a part is missing, unknown or out of range, or does not suit the medium. The message
    /// names its key.
    pub fn build(self) -> Result<Scene> {
        Scene::from_document(self.document?)
    }
}
