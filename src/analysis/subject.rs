//! What modes are sought in: a scene, or a model by itself.

use super::model_changes::ModelChanges;
use crate::base::digits::tidy;
use crate::base::error::{Result, refuse};
use crate::base::name::{shown, title};
use crate::base::numeric::{geomspace, linspace};
use crate::base::setting::Setting;
use crate::base::units::Units;
use crate::data::curve::WaveType;
use crate::data::mode::Mode;
use crate::data::model::Model;
use crate::formats::intake::keeping_pipes;
use crate::formats::table::{Loaded, TableReader};
use crate::medium::Medium;
use crate::medium::caveats;
use crate::medium::dispersion::ModeSearch;
use crate::medium::layers::{Layers, Solver};
use crate::scene::Scene;
use std::f64::consts::TAU;
use std::path::{Path, PathBuf};

/// Enough for a smooth line across a figure.
const DEFAULT_FREQUENCIES: usize = 400;
/// A model's default band, over its resonance: from waves that hardly feel the layers to those
/// that have a few modes in them.
const AROUND_RESONANCE: (f64, f64) = (0.1, 15.0);
/// A half-space has no resonance, and the same velocity at any frequency. Hz.
const HALF_SPACE_RESONANCE: f64 = 5.0;
/// A default band ends at no less than this multiple of its start: 20 s on the Earth.
const LEAST_BAND: f64 = 15.0;

/// A scene or a layered model, for [`dispersion`](crate::dispersion) and
/// [`eigenfunctions`](crate::eigenfunctions). `Subject::from` takes either.
///
/// ```
/// use wavetrain::{Layer, Model, Subject};
///
/// let rock = Subject::from(Model::new([Layer::new(0.0, 5000.0, 3000.0, 2600.0)])?);
/// let plate = Subject::load("plate", &[], None)?;
/// assert_eq!(rock.frequencies().len(), plate.frequencies().len());
/// # Ok::<(), wavetrain::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Subject {
    /// The heading of its figures.
    pub title: String,
    /// The units of its figures and tables.
    pub units: Units,
    pub(crate) medium: Medium,
    pub(crate) scene: Option<Scene>,
    /// The files that it was read from.
    pub(crate) inputs: Vec<PathBuf>,
    /// Those of reading its tables.
    pub(crate) warnings: Vec<String>,
}

impl From<Scene> for Subject {
    fn from(scene: Scene) -> Self {
        Self {
            title: scene.title.clone(),
            units: scene.units,
            medium: scene.medium.clone(),
            inputs: scene.inputs.clone(),
            warnings: scene.table_warnings.clone(),
            scene: Some(scene),
        }
    }
}

impl From<Model> for Subject {
    fn from(model: Model) -> Self {
        Self {
            title: "model".into(),
            units: Units::Metres,
            medium: Medium::Layers(Layers::new(model)),
            scene: None,
            inputs: Vec::new(),
            warnings: Vec::new(),
        }
    }
}

impl Subject {
    /// Reads a scene, a built-in scene or a model, whichever `path` is. `changes` are those of
    /// [`Scene::with`]. Any `units` are those of the outputs, and of a model that states none.
    ///
    /// A model takes only the changes `medium.reference_frequency`, `medium.radius` and
    /// `receivers.earth`.
    ///
    /// # Errors
    /// As for [`Scene::load`] or [`TableReader::model`]; and if a model is given other changes.
    pub fn load(
        path: impl AsRef<Path>,
        changes: &[(&str, &str)],
        units: Option<Units>,
    ) -> Result<Self> {
        Self::load_with_columns(path, changes, units, None)
    }

    /// [`Self::load`], with any `columns` as for [`TableReader::with_columns`]. For a scene they
    /// are those of its medium's file.
    ///
    /// ```
    /// use wavetrain::{Subject, Units};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("crust.txt");
    /// std::fs::write(&path, "30 3.5 6.1 2.75\n0 4.5 8.0 3.3\n")?;
    /// let columns = Some("thickness,vs,vp,density");
    /// let crust = Subject::load_with_columns(&path, &[], Some(Units::Kilometres), columns)?;
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Self::load`] and [`TableReader::model`].
    pub fn load_with_columns(
        path: impl AsRef<Path>,
        changes: &[(&str, &str)],
        units: Option<Units>,
        columns: Option<&str>,
    ) -> Result<Self> {
        keeping_pipes(|| Self::read(path.as_ref(), changes, units, columns))
    }

    fn read(
        path: &Path,
        changes: &[(&str, &str)],
        units: Option<Units>,
        columns: Option<&str>,
    ) -> Result<Self> {
        if Scene::is_meant_by(path) {
            let mut changes = changes.to_vec();
            changes.extend(columns.map(|names| ("medium.columns", names)));
            let subject = Self::from(Scene::load_with(path, &changes)?);
            return Ok(Self { units: units.unwrap_or(subject.units), ..subject });
        }

        let units = units.unwrap_or_default();
        let changes = ModelChanges::read(changes, units).map_err(|error| error.at(shown(path)))?;
        let reader = TableReader::new(units).with_any_columns(columns);
        let Loaded { value, warnings } =
            TableReader { radius: changes.radius, ..reader }.model(path)?;
        let model = changes.apply(value).map_err(|error| error.at(shown(path)))?;
        Ok(Self { title: title(path), units, inputs: vec![path.into()], warnings, ..model.into() })
    }

    /// The search for as many modes as a scene sums, or for all of a model's. For layers they are
    /// Rayleigh waves.
    pub fn search(&self) -> ModeSearch {
        let modes = match &self.medium {
            Medium::Layers(layers) => layers.modes,
            Medium::Guided { modes, .. } => *modes,
            Medium::Gaussian(_) | Medium::Curve { .. } => 1,
        };
        ModeSearch::default().first(modes)
    }

    /// Frequencies that show its dispersion, Hz: across a given curve, across a scene's source,
    /// or round a model's resonance. They leave out the waves that are too long for a flattened
    /// sphere, or for floating ice with no gravity.
    pub fn frequencies(&self) -> Vec<f64> {
        let least = self.model().map_or(0.0, caveats::lowest_useful_frequency);
        let Some(scene) = &self.scene else {
            let resonance = self.model().map_or(HALF_SPACE_RESONANCE, resonance);
            let (below, above) = AROUND_RESONANCE;
            let low = (below * resonance).max(least);
            let high = (above * resonance).max(LEAST_BAND * least);
            return geomspace(low, high, DEFAULT_FREQUENCIES).map(tidy).collect();
        };
        let own = self.medium.prescribed().map(|branch| branch.band());
        let band = own.filter(|band| band.high.is_finite()).unwrap_or(scene.source.band);
        let high = band.high / TAU;
        let low = if band.low > 0.0 { band.low / TAU } else { high / DEFAULT_FREQUENCIES as f64 };
        let low = if least < high { low.max(least) } else { low };
        linspace(low, high, DEFAULT_FREQUENCIES).map(tidy).collect()
    }

    pub(crate) fn model(&self) -> Option<&Model> {
        self.medium.layers().map(|layers| &layers.model)
    }

    /// The modes, with the warnings of reading, and one if some of the frequencies have no mode.
    pub(crate) fn modes(
        &self,
        frequencies: &[f64],
        search: ModeSearch,
    ) -> Result<(Vec<Mode>, Vec<String>)> {
        let needs_layers = search.solver != Solver::Exact || search.wave == WaveType::Love;
        if needs_layers && self.model().is_none() {
            refuse!("{} and {} apply only to layers", Setting::Wave, Setting::Solver);
        }
        let modes = self.medium.modes(frequencies, search)?;
        let gaps = self.medium.gaps(frequencies, &modes, search.wave);
        Ok((modes, self.warnings.iter().cloned().chain(gaps).collect()))
    }
}

/// The frequency at which the layers are a quarter of a wavelength thick, Hz.
fn resonance(model: &Model) -> f64 {
    let delay: f64 = model.layers().iter().map(|layer| layer.thickness / layer.slowest()).sum();
    if delay > 0.0 { 0.25 / delay } else { HALF_SPACE_RESONANCE }
}
