//! `wavetrain example`.

use super::Common;
use super::console::aligned;
use crate::base::error::Result;
use crate::scene::{BUILT_IN, built_in};
use serde_json::json;

pub fn run(name: Option<&str>, common: &Common) -> Result<()> {
    if let Some(name) = name {
        let text = built_in(name)?;
        return common.console.result(|| json!({ "name": name, "scene": text }), || text.into());
    }
    let summary =
        |text: &str| text.lines().next().unwrap_or_default().trim_start_matches("# ").to_owned();
    let rows: Vec<_> =
        BUILT_IN.iter().map(|(name, text)| vec![name.to_string(), summary(text)]).collect();
    let json = || json!({ "scenes": rows.iter().map(|row| json!({ "name": row[0], "description": row[1] })).collect::<Vec<_>>() });
    common.console.result(json, || aligned(&rows))
}
