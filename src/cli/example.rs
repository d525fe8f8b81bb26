//! `wavetrain example`.

use super::common::Common;
use super::console::aligned;
use crate::{Example, Result, Scene};
use serde_json::{Value, json};

pub fn run(name: Option<&str>, common: &Common) -> Result<()> {
    if let Some(name) = name {
        let text = Scene::example(name)?.text;
        return common.console.result(|| json!({ "name": name, "scene": text }), || text);
    }
    let examples = Scene::examples();
    let object = |each: &Example| json!({ "name": each.name, "description": each.description() });
    let row = |each: &Example| vec![each.name.into(), each.description().into()];
    let json = || json!({ "scenes": examples.iter().map(object).collect::<Value>() });
    common.console.result(json, || aligned(&examples.iter().map(row).collect::<Vec<_>>()))
}
