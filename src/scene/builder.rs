//! Scenes from values in memory. They pass the same checks as a file's.

use super::Scene;
use super::parse::document::Document;
use crate::base::error::Result;
use crate::base::units::Units;
use crate::data::model::Model;
use toml_edit::{InlineTable, Value};

/// Builds a [`Scene`] in SI units. Every scene needs a medium, a wavelet, distances and a time axis.
///
/// ```
/// use wavetrain::{Layer, Model, Scene};
///
/// let soil = Model::new([Layer::new(5.0, 400.0, 200.0, 1800.0), Layer::new(0.0, 1200.0, 600.0, 2000.0)])?;
/// let scene = Scene::builder().layers(&soil).ricker(20.0).spread(10.0, 100.0, 46).time(0.001, 1000).build()?;
/// let gather = scene.render()?;
/// assert_eq!(gather.trace(1).offset, Some(12.0));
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

/// A model as the value of `medium.layers`.
pub(crate) fn layers_value(model: &Model, units: Units) -> Value {
    let row = |layer: &crate::data::layer::Layer| {
        let material =
            [layer.thickness, layer.vp, layer.vs, layer.density].map(|value| value / units.to_si());
        let q = [layer.qp, layer.qs].map(|q| if q.is_finite() { q } else { 0.0 });
        material
            .into_iter()
            .chain(q.into_iter().filter(|_| q != [0.0; 2]))
            .collect::<Value>()
            .decorated("\n    ", "")
    };
    let mut rows = toml_edit::Array::new();
    model.layers().iter().for_each(|layer| rows.push_formatted(row(layer)));
    rows.set_trailing_comma(true);
    rows.set_trailing("\n");
    rows.into()
}

impl SceneBuilder {
    fn put(self, key: &str, value: impl Into<Value>) -> Self {
        Self {
            document: self
                .document
                .and_then(|mut document| document.set(key, Some(value.into())).map(|()| document)),
        }
    }

    /// Makes the medium this model. By default 1 N presses down on its surface, and the section
    /// is vertical displacement there, in metres.
    pub fn layers(self, model: &Model) -> Self {
        let scene = self
            .put("medium.kind", "layers")
            .put("medium.layers", layers_value(model, Units::Metres));
        if model.is_spherical() { scene.put("receivers.earth", "sphere") } else { scene }
    }

    /// Makes the medium a smooth curve through points of frequency (Hz) and phase velocity (m/s).
    pub fn curve(self, points: &[(f64, f64)]) -> Self {
        let rows: Value = points
            .iter()
            .map(|&(frequency, velocity)| Value::from_iter([frequency, velocity]))
            .collect();
        self.put("medium.kind", "curve").put("medium.points", rows)
    }

    /// Makes the source a Ricker wavelet with this peak frequency, Hz.
    pub fn ricker(self, frequency: f64) -> Self {
        self.put("source.wavelet", "ricker").put("source.frequency", frequency)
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

    /// Takes `samples` samples, `dt` seconds apart.
    pub fn time(self, dt: f64, samples: usize) -> Self {
        self.put("time.dt", dt).put("time.samples", samples as f64)
    }

    /// Sets any key of a scene file to a value in TOML, as in `set("receivers.component", "r")`.
    pub fn set(self, key: &str, value: &str) -> Self {
        Self {
            document: self
                .document
                .and_then(|mut document| document.set_text(key, value).map(|()| document)),
        }
    }

    /// Checks the scene.
    pub fn build(self) -> Result<Scene> {
        Scene::from_document(self.document?)
    }
}
