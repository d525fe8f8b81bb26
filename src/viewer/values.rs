//! Values, as a scene's keys hold them and as the window shows them.

use crate::base::digits::brief;
use crate::scene::parse::document::Document;
use toml_edit::Value;

/// Three significant digits, for a readout.
pub fn short(value: f64) -> String {
    brief(format!("{value:.2e}").parse().unwrap_or(value))
}

/// Four significant digits, so that a value set by the pointer reads well in a saved scene.
pub fn rounded(value: f64) -> f64 {
    format!("{value:.3e}").parse().unwrap_or(value)
}

pub fn number_at(document: &Document, key: &str) -> Option<f64> {
    as_number(document.get(key)?)
}

pub fn numbers_at(document: &Document, key: &str) -> Option<Vec<f64>> {
    document.get(key)?.as_array()?.iter().map(as_number).collect()
}

fn as_number(value: &Value) -> Option<f64> {
    value.as_float().or(value.as_integer().map(|whole| whole as f64))
}

/// What a scene calls one of these choices.
pub fn name_of<T: PartialEq>(choices: &[(&'static str, T)], chosen: T) -> Value {
    let found = choices.iter().find(|(_, choice)| *choice == chosen);
    found.map_or("", |(name, _)| name).into()
}
