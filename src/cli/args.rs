//! Arguments that several commands take.

use crate::error::Result;
use crate::scene::{DEFAULT_SCENE, Scene};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::path::PathBuf;

/// Parses one of these names into its value.
pub fn choice<T: Copy + Send + Sync + 'static>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    let find =
        |name: String| choices.iter().find(|choice| choice.0 == name).unwrap_or(&choices[0]).1;
    PossibleValuesParser::new(choices.iter().map(|choice| choice.0)).map(find)
}

#[derive(clap::Args)]
pub struct Overrides {
    /// Override a scene key, as in --set medium.q=100; an empty value removes the key
    #[arg(long = "set", value_name = "KEY=VALUE")]
    pub assignments: Vec<String>,
}

#[derive(clap::Args)]
pub struct SceneArgs {
    /// A TOML file, or a built-in scene (see `wavetrain example`)
    #[arg(default_value = DEFAULT_SCENE)]
    scene: PathBuf,
    #[command(flatten)]
    overrides: Overrides,
}

impl SceneArgs {
    pub fn load(&self) -> Result<Scene> {
        Scene::load_with(&self.scene, &self.overrides.assignments)
    }
}
