//! What `dispersion` and `eigenfunctions` both take: a scene or a model, and which modes.

use super::Common;
use super::args::{self, Overrides};
use crate::base::error::{Result, refuse};
use crate::base::units::Units;
use crate::data::curve::WaveType;
use crate::formats::text;
use crate::medium::Medium;
use crate::medium::dispersion::ModeSearch;
use crate::medium::layers::{Layers, Solver};
use crate::scene::Scene;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct ModeArgs {
    /// For layers [default: rayleigh]
    #[arg(long, value_parser = args::choice(&WaveType::NAMES[..2]))]
    wave: Option<WaveType>,
    /// The most modes at each frequency [default: all, or as the scene says]
    #[arg(long, value_name = "N|all", value_parser = args::modes)]
    modes: Option<usize>,
    /// For layers: exact stiffnesses, or the slower energy method that checks them
    #[arg(long, default_value = "exact", value_parser = args::choice(&Solver::NAMES))]
    solver: Solver,
    #[command(flatten)]
    overrides: Overrides,
}

pub struct Subject {
    pub medium: Medium,
    pub scene: Option<Scene>,
    pub search: ModeSearch,
    pub units: Units,
    pub title: String,
    pub inputs: Vec<PathBuf>,
}

/// Whether a file is a scene, by its name or by a line that sets a key.
pub fn is_scene(path: &Path) -> bool {
    let sets_units = |text: String| {
        text.lines().any(|line| {
            line.split_once('=').is_some_and(|(key, _)| key.trim().eq_ignore_ascii_case("units"))
        })
    };
    crate::formats::output::extension(path) == "toml"
        || !path.is_file()
        || text::read(path, 1 << 20).is_ok_and(sets_units)
}

impl Subject {
    /// `assignments` override a scene's keys.
    pub fn load(path: &Path, assignments: &[String], common: &Common) -> Result<Self> {
        let search = ModeSearch::default();
        if is_scene(path) {
            let scene = Scene::load_with(path, assignments)?;
            let (medium, title, inputs) =
                (scene.medium.clone(), scene.title.clone(), scene.inputs.clone());
            return Ok(Self {
                medium,
                title,
                inputs,
                units: common.units.unwrap_or(scene.units),
                scene: Some(scene),
                search,
            });
        }
        if !assignments.is_empty() {
            refuse!("--set changes a scene, but {} is a model", path.display());
        }
        let units = common.units.unwrap_or_default();
        let medium = Medium::Layers(Layers::new(crate::formats::model::read_model(path, units)?));
        let title = path.file_name().unwrap_or_default().to_string_lossy().into();
        Ok(Self { medium, title, inputs: vec![path.into()], units, scene: None, search })
    }
}

impl ModeArgs {
    pub fn load(&self, path: &Path, common: &Common) -> Result<Subject> {
        let mut subject = Subject::load(path, &self.overrides.assignments, common)?;
        let own_modes = match &subject.medium {
            Medium::Layers(layers) => layers.modes,
            _ if self.solver != Solver::Exact || self.wave == Some(WaveType::Love) => {
                refuse!("--wave and --solver apply only to layers")
            }
            Medium::Guided { modes, .. } => *modes,
            _ => 1,
        };
        subject.search = ModeSearch::new(self.wave.unwrap_or_default())
            .first(self.modes.unwrap_or(own_modes))
            .by(self.solver);
        Ok(subject)
    }
}
