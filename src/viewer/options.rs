//! What the window opens with.

use super::recorded::Recorded;
use crate::base::error::Result;
use crate::scene::Scene;
use std::fmt::Display;
use std::path::PathBuf;

/// Puts one of the library's messages in the words of whoever opened the window.
pub type Wording = fn(&dyn Display) -> String;

pub struct Options {
    pub scene: Scene,
    pub source: SceneSource,
    /// Recorded data, over which the scene is drawn.
    pub record: Option<Recorded>,
    /// Whether the scene is drawn over the record from the start.
    pub overlay: bool,
    pub fitting: Fitting,
    /// The reduced times that are in view at first, s. The default is all.
    pub window: Option<(f64, f64)>,
    pub adapter: Option<String>,
    /// Play this many frames of a fixed sweep, and close.
    pub benchmark: Option<usize>,
    pub wording: Wording,
}

/// How a record and its synthetic are compared, in the times that are in view.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Fitting {
    /// Hz.
    pub band: Option<(f64, f64)>,
    /// s.
    pub max_shift: f64,
}

/// Where the scene came from, so that it can be read again.
#[derive(Default)]
pub struct SceneSource {
    /// A file, or the name of a built-in scene.
    pub path: PathBuf,
    /// Dotted keys, and the values that override the file's.
    pub assignments: Vec<(String, String)>,
}

impl SceneSource {
    pub(super) fn load(&self) -> Result<Scene> {
        let changes: Vec<(&str, &str)> =
            self.assignments.iter().map(|(key, value)| (key.as_str(), value.as_str())).collect();
        Scene::load_with(&self.path, &changes)
    }
}
