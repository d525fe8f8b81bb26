//! The scenes that ship inside the program.

use super::parse::keys::nearest;
use crate::base::error::{Result, refuse};
use crate::base::setting::Setting;
use crate::formats::text::quote;

/// A built-in scene; see [`Scene::examples`](crate::Scene::examples).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Example {
    /// What [`Scene::built_in`](crate::Scene::built_in) takes.
    pub name: &'static str,
    /// The scene as TOML, with comments.
    pub text: &'static str,
}

impl Example {
    /// What the scene shows, in a line.
    pub fn description(&self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches("# ")
    }
}

macro_rules! examples {
    ($($name:literal),*) => {
        &[$(Example {
            name: $name,
            text: include_str!(concat!("../../examples/scenes/", $name, ".toml")),
        }),*]
    };
}

/// Each one's first line is a comment that says what it shows.
pub const EXAMPLES: &[Example] = examples!(
    "dense",
    "menke",
    "airy",
    "earth",
    "orbits",
    "hammer",
    "regional",
    "seabed",
    "global",
    "refraction",
    "pavement",
    "ice",
    "local",
    "plate",
    "interface",
    "borehole",
    "benchmark"
);

pub fn find(name: &str) -> Result<Example> {
    match EXAMPLES.iter().find(|example| example.name.eq_ignore_ascii_case(name)) {
        Some(&example) => Ok(example),
        None => refuse!(
            "there is no file or built-in scene called {}; did you mean \"{}\"? {} lists them",
            quote(name),
            nearest(name, EXAMPLES.iter().map(|example| example.name)),
            Setting::Examples
        ),
    }
}
