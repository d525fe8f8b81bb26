//! `wavetrain view`.

use super::Common;
use super::args::Overrides;
use crate::base::error::Result;
use std::path::PathBuf;

#[derive(clap::Args)]
#[cfg_attr(not(feature = "viewer"), allow(dead_code, reason = "the command only refuses"))]
pub struct Args {
    /// A scene, a built-in scene's name, records, or records and a scene to draw over them
    #[arg(value_name = "SCENE or RECORD")]
    subjects: Vec<PathBuf>,
    /// A scene to draw over the records
    #[arg(long, value_name = "SCENE")]
    overlay: Option<PathBuf>,
    #[command(flatten)]
    geometry: super::records::GeometryArgs,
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
    let (scenes, records): (Vec<PathBuf>, Vec<PathBuf>) = args
        .subjects
        .into_iter()
        .partition(|path| !path.is_dir() && super::subject::is_scene(path));
    let mut scenes = scenes.into_iter().chain(args.overlay);
    let (named, None) = (scenes.next(), scenes.next()) else {
        crate::base::error::refuse!("the window shows one scene at a time")
    };
    let record = match records.is_empty() {
        true => None,
        false => {
            let record = args.geometry.open(&records, common)?;
            let gather = record.gather()?;
            common.console.warn(&record.warnings());
            Some(std::sync::Arc::new(gather))
        }
    };
    // A record with no scene gets the controls of a soil site, and no synthetic until it is asked for.
    let path = named
        .clone()
        .unwrap_or(if record.is_some() { "hammer" } else { crate::scene::DEFAULT_SCENE }.into());
    let report = crate::viewer::run(crate::viewer::Options {
        scene: crate::Scene::load_with(&path, &args.overrides.assignments)?,
        source: (path, args.overrides.assignments),
        record,
        overlay: named.is_some(),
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
