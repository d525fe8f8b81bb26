//! The scenes that ship inside the program.

use crate::base::error::{Result, refuse};
use crate::formats::text::quote;

macro_rules! scenes {
    ($($name:literal),*) => { &[$(($name, include_str!(concat!("../../examples/scenes/", $name, ".toml")))),*] };
}

/// Each scene's name and text. Its first line is a comment that says what it shows.
pub const BUILT_IN: &[(&str, &str)] = scenes!(
    "dense",
    "menke",
    "airy",
    "earth",
    "orbits",
    "hammer",
    "regional",
    "seabed",
    "global",
    "plate",
    "interface",
    "borehole",
    "benchmark"
);

pub const DEFAULT_SCENE: &str = "dense";

pub fn built_in(name: &str) -> Result<&'static str> {
    match BUILT_IN.iter().find(|scene| scene.0.eq_ignore_ascii_case(name)) {
        Some(scene) => Ok(scene.1),
        None => refuse!(
            "there is no file or built-in scene called {}; did you mean \"{}\"? `wavetrain example` lists them",
            quote(name),
            super::parse::keys::nearest(name, BUILT_IN.iter().map(|scene| scene.0))
        ),
    }
}
