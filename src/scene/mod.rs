//! Scenes: TOML in the user's units, checked and turned into SI values.

pub(crate) mod benchmark;
pub(crate) mod builder;
mod builtin;
pub(crate) mod parse;
pub(crate) mod render;

pub use builder::SceneBuilder;
pub(crate) use builtin::{BUILT_IN, DEFAULT_SCENE, built_in};

use crate::base::error::{Error, Result};
use crate::base::units::{EARTH_RADIUS, Units};
use crate::data::geometry::Geometry;
use crate::data::mode::Mode;
use crate::data::motion::Component;
use crate::data::section::{Section, Traces};
use crate::data::source::Source;
use crate::figure::style::Style;
use crate::medium::Medium;
use crate::medium::branch::Heading;
use crate::medium::dispersion::ModeSearch;
use crate::medium::modes::sampled::Demand;
use crate::synth::plan::Method;
use crate::synth::wavefield::{Earth, Wavefield};
use parse::context::Context;
use parse::document::Document;
use parse::keys::{self, Keys};
use parse::{layout, medium, source, survey};
use std::path::{Path, PathBuf};

/// The newest version of the scene format.
const VERSION: usize = 1;
const DEFAULT_TOLERANCE: f64 = 0.02;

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
    pub(crate) style: Style,
    /// The files that the scene was read from.
    pub(crate) inputs: Vec<PathBuf>,
    pub(crate) warnings: Vec<String>,
}

impl Scene {
    /// Reads a scene file or, if there is no such file, takes the built-in scene of that name.
    ///
    /// ```
    /// let scene = wavetrain::Scene::load("menke")?;
    /// assert_eq!(scene.render()?.traces().len(), 4);
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    pub fn load(file_or_name: impl AsRef<Path>) -> Result<Self> {
        Self::load_with(file_or_name.as_ref(), &[])
    }

    /// [`Self::load`], with overrides of the form `KEY=VALUE` applied before anything is checked.
    pub(crate) fn load_with(path: &Path, assignments: &[String]) -> Result<Self> {
        let is_name =
            path.extension().is_none() && path.components().count() == 1 && !path.is_file();
        let mut document = match is_name {
            true => Document::parse(
                built_in(&path.to_string_lossy())?,
                &path.to_string_lossy(),
                Path::new(""),
            )?,
            false => Document::read(path)?,
        };
        assignments.iter().try_for_each(|assignment| document.assign(assignment))?;
        let mut scene = Self::from_document(document)?;
        scene.inputs.extend((!is_name).then(|| path.into()));
        Ok(scene)
    }

    /// The built-in scene of this name, whatever files there are. `wavetrain example` lists them.
    pub fn built_in(name: &str) -> Result<Self> {
        Self::from_document(Document::parse(built_in(name)?, name, Path::new(""))?)
    }

    /// Reads a scene from TOML text. A `file` key in it is relative to the working folder.
    pub fn from_toml(text: &str) -> Result<Self> {
        Self::from_document(Document::parse(text, "scene", Path::new(""))?)
    }

    /// A copy with some keys changed, as `--set` changes them. Values are TOML, in the scene's
    /// units, and an empty one removes its key.
    ///
    /// ```
    /// let scene = wavetrain::Scene::load("menke")?.with(&[("medium.q", "100"), ("receivers.distances", "[2, 8]")])?;
    /// assert_eq!(scene.render()?.trace(1).offset, Some(8000.0));
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    pub fn with(&self, changes: &[(&str, &str)]) -> Result<Self> {
        let mut document = self.document.clone();
        changes.iter().try_for_each(|(key, value)| document.set_text(key, value))?;
        let mut scene = Self::from_document(document)?;
        scene.inputs.extend(self.inputs.iter().cloned());
        Ok(scene)
    }

    pub(crate) fn from_document(document: Document) -> Result<Self> {
        let root = Keys::root(&document);
        let version = root.get("version");
        if version.optional(|key| key.count(1..=1_000_000))? > Some(VERSION) {
            return Err(version.fault(format!(
                "this wavetrain reads scenes up to version {VERSION}; install a newer one"
            )));
        }
        root.allow(&[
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
        ])?;
        let units = root.get("units").choice(&Units::NAMES)?;
        let mut context = Context { units, inputs: Vec::new(), warnings: Vec::new() };
        let receivers = root.get("receivers").table()?;
        let mut medium = medium::read(&root.get("medium").table()?, &mut context)?;
        let (geometry, earth) = layout::read(&receivers, &root.get("time").table()?, &mut context)?;
        let mut source = source::read(&root.get("source").table()?, geometry.dt, &mut context)?;
        survey::read(&root.get("source").table()?, &receivers, earth, &mut medium, &mut context)?;
        source.derivatives =
            medium.layers().map_or(0, |layers| layers.survey.quantity.time_derivatives());
        context
            .warnings
            .extend(medium.check(&source).map_err(|error| root.get("medium").locate(error))?);
        let stem = Path::new(&document.name).file_stem().unwrap_or_default().to_string_lossy();
        Ok(Self {
            title: root.get("title").optional(keys::Key::text)?.unwrap_or(&stem).into(),
            units,
            method: root
                .get("method")
                .optional(|key| key.choice(&Method::NAMES))?
                .unwrap_or_default(),
            tolerance: root
                .get("tolerance")
                .optional(|key| key.within(1e-9..=10.0))?
                .unwrap_or(DEFAULT_TOLERANCE),
            medium,
            source,
            earth,
            geometry,
            style: layout::style(&root.get("image").table()?)?,
            inputs: context.inputs,
            warnings: context.warnings,
            document,
        })
    }

    /// Puts the scene's name, and the line of `key`, before an error's message.
    pub(crate) fn locate(&self, key: &str, error: Error) -> Error {
        self.document.locate(key, error)
    }

    /// What the scene's traces are, whatever computes them.
    pub(crate) fn section(&self) -> Section {
        let survey = self.medium.layers().map(|layers| layers.survey);
        Section {
            traces: Traces::Grid(self.geometry.clone(), 0..self.geometry.traces()),
            units: self.units,
            quantity: survey.map(|survey| survey.quantity).unwrap_or_default(),
            component: survey.map(|survey| survey.component),
            reduction_slowness: self.geometry.reduction_slowness,
            title: self.title.clone(),
            notes: Vec::new(),
        }
    }

    /// What the cells of `geometry` ask of the medium.
    pub(crate) fn demand(&self, geometry: &Geometry) -> Demand {
        let (nearest, farthest) = crate::base::numeric::extent(geometry.distances.extremes());
        let laps = (self.earth.orbits() / 2) as f64 * std::f64::consts::TAU * EARTH_RADIUS;
        let one_sided = nearest >= 0.0 && laps == 0.0;
        let headings: &[Heading] =
            if one_sided { &[Heading::Ahead] } else { &[Heading::Ahead, Heading::Behind] };
        Demand { band: self.source.band, longest: laps + farthest.max(-nearest), headings }
    }

    /// The medium's branches under the source, fit for the cells of `geometry`, and if they are
    /// silent, the reason.
    pub(crate) fn wavefield(&self, geometry: &Geometry) -> Result<(Wavefield, Option<String>)> {
        let branches = self
            .medium
            .branches(self.demand(geometry))
            .map_err(|error| self.locate("medium", error))?;
        let mut wavefield = Wavefield::new(&branches, &self.source, self.earth);
        wavefield.horizontal =
            self.medium.layers().is_some_and(|layers| layers.survey.component != Component::Z);
        let trapped =
            branches.iter().any(|branch| branch.band().overlap(self.source.band).is_some());
        let silence = wavefield
            .waves
            .is_empty()
            .then(|| format!("the section is all zeros: {}", self.medium.why_silent(trapped)));
        Ok((wavefield, silence))
    }
}

impl Scene {
    /// The modes of the scene's medium at these frequencies (Hz), family by family and mode by mode.
    /// Those of layers are elastic, whatever `reference_frequency` says.
    pub fn modes(&self, frequencies: &[f64], search: ModeSearch) -> Result<Vec<Mode>> {
        self.medium.modes(frequencies, search)
    }
}
