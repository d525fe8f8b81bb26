//! `wavetrain view`.

use super::Common;
use super::args::Overrides;
use crate::error::Result;
use std::path::PathBuf;

#[derive(clap::Args)]
#[cfg_attr(not(feature = "viewer"), allow(dead_code, reason = "the command only refuses"))]
pub struct Args {
    /// A scene, a built-in scene's name, records, or records and a scene to draw over them
    #[arg(value_name = "SCENE or RECORD")]
    subjects: Vec<PathBuf>,
    #[command(flatten)]
    overrides: Overrides,
    /// Play a fixed pan, zoom and slider sweep of this many frames, and report their times
    #[arg(long, value_name = "FRAMES", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    benchmark: Option<u32>,
}

#[cfg(not(feature = "viewer"))]
pub fn run(_: Args, _: &Common) -> Result<()> {
    Err(crate::Error::device(
        "this wavetrain was built without its window; install it with the default features, or use `wavetrain render`",
    ))
}

#[cfg(feature = "viewer")]
pub fn run(args: Args, common: &Common) -> Result<()> {
    let path = args.subjects.first().cloned().unwrap_or(crate::scene::DEFAULT_SCENE.into());
    let scene = crate::Scene::load_with(&path, &args.overrides.assignments)?;
    let report = crate::viewer::run(crate::viewer::Options {
        scene,
        source: (path, args.overrides.assignments),
        record: None,
        overlay: true,
        adapter: common.adapter.clone(),
        benchmark: args.benchmark.map(|frames| frames as usize),
    })?;
    let text = || {
        let times = ["median_frame_ms", "p99_frame_ms", "median_pan_zoom_ms", "median_slider_ms"];
        let row =
            |key: &str| Some(vec![key.replace('_', " "), format!("{:.2}", report[key].as_f64()?)]);
        super::console::aligned(&times.into_iter().filter_map(row).collect::<Vec<_>>())
    };
    common.console.result(|| report.clone(), text)
}
