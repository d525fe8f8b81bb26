//! Scenes: TOML in the user's units, checked and turned into SI values, and rendered.

pub(crate) mod benchmark;
pub(crate) mod builder;
pub(crate) mod builtin;
pub(crate) mod complete;
mod components;
mod describe;
mod harmonics;
pub(crate) mod job;
pub(crate) mod modal;
pub(crate) mod parse;
pub(crate) mod render;
mod sketch;
mod waves;

use crate::base::error::{Error, Result};
use crate::base::name;
use crate::base::units::Units;
use crate::data::earthquake::Earthquake;
use crate::data::geometry::{Distances, Geometry};
use crate::data::mode::Mode;
use crate::data::place::Course;
use crate::data::section::{Section, Traces};
use crate::data::source::Source;
use crate::data::station::Station;
use crate::figure::style::Style;
use crate::formats::{intake, text};
use crate::medium::Medium;
use crate::medium::caveats;
use crate::medium::dispersion::ModeSearch;
use crate::synth::method::Method;
use crate::synth::wavefield::Earth;
use builtin::Example;
use parse::context::Context;
use parse::document::Document;
use parse::keys::{Key, Keys};
use parse::{event, layout, medium, source, survey};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The newest version of the scene format.
const VERSION: usize = 1;
/// What passes for a version number at all.
const VERSIONS: RangeInclusive<usize> = 1..=1_000_000;
/// The misfit that `auto` allows: too little to see between two wiggle traces.
const DEFAULT_TOLERANCE: f64 = 0.02;
/// From "always the integral" to "the cheaper method, whatever its error".
const TOLERANCES: RangeInclusive<f64> = 1e-9..=10.0;
/// A file with no telling extension is searched for a scene's keys only up to this size. Bytes.
const LARGEST_SNIFFED: u64 = 1 << 20;

const ROOT_KEYS: &[&str] = &[
    "version",
    "title",
    "units",
    "method",
    "tolerance",
    "medium",
    "source",
    "receivers",
    "time",
    "image",
];

/// A medium, a source, receivers and a time axis: everything that defines a record section.
///
/// A `Scene` is always valid. `docs/scenes.md` lists its keys.
#[derive(Clone, Debug)]
pub struct Scene {
    pub(crate) document: Document,
    pub(crate) title: String,
    pub(crate) units: Units,
    pub(crate) method: Method,
    pub(crate) tolerance: f64,
    pub(crate) medium: Medium,
    pub(crate) source: Source,
    pub(crate) earth: Earth,
    pub(crate) geometry: Geometry,
    /// The source's place and time, and what the keys of `[source]` default to.
    pub(crate) event: Option<Earthquake>,
    /// One for each receiver, or none.
    pub(crate) stations: Arc<[Station]>,
    /// One for each receiver, or none if they all lie along the survey's azimuth.
    pub(crate) courses: Arc<[Course]>,
    /// If only some traces will be computed: as many distances, by which `auto` weighs its methods.
    pub(crate) computed: Option<Distances>,
    pub(crate) style: Style,
    /// The files that the scene was read from.
    pub(crate) inputs: Vec<PathBuf>,
    pub(crate) warnings: Vec<String>,
    /// Those of them that are about the tables that it names.
    pub(crate) table_warnings: Vec<String>,
}

impl Scene {
    /// Reads a scene file or, if there is no such file, takes the built-in scene of that name.
    ///
    /// ```
    /// let scene = wavetrain::Scene::load("menke")?;
    /// assert_eq!(scene.render()?.traces().len(), 4);
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such scene, it or a file that it names cannot be read, or a key is missing,
    /// unknown or out of range. The message names the line and the key.
    pub fn load(file_or_name: impl AsRef<Path>) -> Result<Self> {
        Self::load_with(file_or_name, &[])
    }

    /// [`Self::load`], with the changes of [`Self::with`] made before anything is checked.
    ///
    /// # Errors
    /// As for [`Self::load`].
    pub fn load_with(file_or_name: impl AsRef<Path>, changes: &[(&str, &str)]) -> Result<Self> {
        let path = file_or_name.as_ref();
        let is_bare = path.extension().is_none() && path.components().count() == 1;
        if is_bare && !intake::exists(path) {
            return Self::changed(built_in_document(&path.to_string_lossy())?, changes);
        }
        let mut scene = Self::changed(Document::read(path)?, changes)?;
        scene.inputs.push(path.into());
        Ok(scene)
    }

    /// The built-in scene of this name, whatever files there are.
    ///
    /// # Errors
    /// If it is none of [`Self::examples`].
    pub fn built_in(name: &str) -> Result<Self> {
        Self::from_document(built_in_document(name)?)
    }

    /// The built-in scenes.
    ///
    /// ```
    /// for example in wavetrain::Scene::examples() {
    ///     println!("{}: {}", example.name, example.description());
    /// }
    /// ```
    pub fn examples() -> &'static [Example] {
        builtin::EXAMPLES
    }

    /// The built-in scene of this name, as text to start from.
    ///
    /// # Errors
    /// If it is none of [`Self::examples`].
    pub fn example(name: &str) -> Result<Example> {
        builtin::find(name)
    }

    /// Reads a scene from TOML text. A `file` key in it is relative to the working folder.
    ///
    /// ```
    /// use wavetrain::Scene;
    ///
    /// let scene = Scene::from_toml(Scene::example("menke")?.text)?;
    /// assert_eq!(scene.render()?.traces().len(), 4);
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Self::load`].
    pub fn from_toml(text: &str) -> Result<Self> {
        Self::from_document(Document::parse(text, "scene", Path::new(""))?)
    }

    /// A copy with some dotted keys changed. Values are TOML, in the scene's units, and an empty
    /// one removes its key.
    ///
    /// ```
    /// let changes = [("medium.q", "100"), ("receivers.distances", "[2, 8]")];
    /// let scene = wavetrain::Scene::load("menke")?.with(&changes)?;
    /// assert_eq!(scene.render()?.trace(1).offset, Some(8000.0));
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the changed scene is not valid, as for [`Self::load`].
    pub fn with(&self, changes: &[(&str, &str)]) -> Result<Self> {
        let mut scene = Self::changed(self.document.clone(), changes)?;
        scene.inputs.extend(self.inputs.iter().cloned());
        Ok(scene)
    }

    /// The modes of the scene's medium at these frequencies (Hz), family by family and mode by
    /// mode. With `reference_frequency`, those of layers include the slowing that Q brings.
    /// [`dispersion`](crate::dispersion) also says where there are none, and draws them.
    ///
    /// ```
    /// use wavetrain::{ModeSearch, Scene};
    ///
    /// let modes = Scene::load("hammer")?.modes(&[10.0, 40.0], ModeSearch::default().first(1))?;
    /// assert!(modes[0].phase_velocity > modes[1].phase_velocity);
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Model::modes`](crate::Model::modes).
    pub fn modes(&self, frequencies: &[f64], search: ModeSearch) -> Result<Vec<Mode>> {
        self.medium.modes(frequencies, search)
    }

    /// Whether a path means a scene: by its extension, by being no file, or by its keys.
    pub(crate) fn is_meant_by(path: &Path) -> bool {
        let sets_units = |line: &str| {
            line.split_once('=').is_some_and(|(key, _)| key.trim().eq_ignore_ascii_case("units"))
        };
        let is_of_scene = |line: &str| sets_units(line) || line.trim() == "[medium]";

        // A pipe has no extension to speak for a long scene.
        let limit = if intake::is_pipe(path) { text::SMALL_FILE } else { LARGEST_SNIFFED };
        name::extension(path) == "toml"
            || !intake::exists(path)
            || text::read(path, limit).is_ok_and(|text| text.lines().any(is_of_scene))
    }

    fn changed(mut document: Document, changes: &[(&str, &str)]) -> Result<Self> {
        for (key, value) in changes {
            document.set_text(key, value)?;
        }
        Self::from_document(document)
    }

    pub(crate) fn from_document(document: Document) -> Result<Self> {
        let root = Keys::root(&document);
        check_version(&root.get("version"))?;
        root.allow(ROOT_KEYS)?;
        let units = root.get("units").choice(&Units::NAMES)?;
        let mut context = Context::new(units);

        let receivers = root.get("receivers").table()?;
        let mut medium = medium::read(&root.get("medium").table()?, &mut context)?;
        let source_keys = root.get("source").table()?;
        let placed = event::read(&source_keys, &receivers, &medium, &mut context)?;
        let (stations, courses): (Vec<Station>, Vec<Course>) = placed.into_iter().unzip();
        let time = root.get("time").table()?;
        let (geometry, earth) = layout::read(&receivers, &time, &courses, &medium, &context)?;
        let mut source = source::read(&source_keys, geometry.dt, &mut context)?;
        survey::read(&source_keys, &receivers, earth, &mut medium, &mut context)?;
        let per_receiver = medium.layers().map_or(1, |layers| layers.components.len());
        layout::check_size(&receivers, &geometry, per_receiver)?;
        if let Some(layers) = medium.layers() {
            source.derivatives += layers.survey.quantity.time_derivatives();
            context.warnings.extend(caveats::of_section(layers, &source));
        } else if source.wavelet.is_step() {
            return Err(source_keys.get("wavelet").fault(
                "a step needs medium.kind = \"layers\", since other media have no force or \
                 moment to raise; use another wavelet",
            ));
        }
        let coverage = medium.check(&source).map_err(|error| root.get("medium").locate(error))?;
        context.warnings.extend(coverage);
        context.warnings.extend(event::burial_warning(&stations, &medium, &source, units));

        let file = name::unzipped(Path::new(&document.name));
        let stem = file.file_stem().unwrap_or_default().to_string_lossy();
        let title = root.get("title").optional(Key::text)?.unwrap_or(&stem).into();
        let method = root.get("method").optional(|key| key.choice(&Method::NAMES))?;
        let tolerance = root.get("tolerance").optional(|key| key.within(TOLERANCES))?;
        Ok(Self {
            title,
            units,
            method: method.unwrap_or_default(),
            tolerance: tolerance.unwrap_or(DEFAULT_TOLERANCE),
            medium,
            source,
            earth,
            geometry,
            event: context.event,
            stations: stations.into(),
            courses: courses.into(),
            computed: None,
            style: layout::style(&root.get("image").table()?)?,
            inputs: context.inputs,
            warnings: context.warnings,
            table_warnings: context.table_warnings,
            document,
        })
    }

    /// Puts the scene's name, and the line of `key`, before an error's message.
    pub(crate) fn locate(&self, key: &str, error: Error) -> Error {
        self.document.locate(key, error)
    }

    /// What a sum of modes must say of a receiver at the source, if there is one.
    pub(crate) fn silence_at_source(&self) -> Option<String> {
        let warning =
            "the trace at distance 0 is zero, since surface waves have no far field at the source";
        self.geometry.distances.extremes().contains(&0.0).then(|| warning.into())
    }

    /// What the traces of the scene's first component are, whatever computes them.
    pub(crate) fn section(&self) -> Section {
        let survey = self.medium.layers().map(|layers| layers.survey);
        Section {
            traces: Traces::grid(self.geometry.clone(), 0..self.geometry.traces(), &[]),
            stated_units: Some(self.units),
            quantity: survey.map(|survey| survey.quantity).unwrap_or_default(),
            component: self.components().first().copied(),
            reduction_slowness: self.geometry.reduction_slowness,
            title: self.title.clone(),
            notes: Vec::new(),
            event: self.header_event().map(Arc::new),
        }
    }
}

fn built_in_document(name: &str) -> Result<Document> {
    Document::parse(builtin::find(name)?.text, name, Path::new(""))
}

fn check_version(key: &Key<'_>) -> Result<()> {
    if key.optional(|key| key.count(VERSIONS))? > Some(VERSION) {
        let message =
            format!("this wavetrain reads scenes up to version {VERSION}; install a newer one");
        return Err(key.fault(message));
    }
    Ok(())
}
