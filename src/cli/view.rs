//! `wavetrain view`.

use super::args::{self, Overrides};
use super::common::Common;
use super::records::GeometryArgs;
use crate::Result;
use std::path::PathBuf;

/// Some hours of frames.
const MOST_FRAMES: i64 = 1_000_000;

#[derive(clap::Args)]
#[cfg_attr(not(feature = "viewer"), allow(dead_code, reason = "the command only refuses"))]
pub struct Args {
    /// A scene, a built-in scene's name, records, or records and a scene to draw over them
    #[arg(value_name = "SCENE or RECORD")]
    subjects: Vec<PathBuf>,
    /// A scene to draw over the records
    #[arg(long, value_name = "SCENE")]
    overlay: Option<PathBuf>,
    /// Measure the fit in this band, and filter an earthquake's traces by it, Hz
    #[arg(long, value_name = "A:B", value_parser = args::band)]
    band: Option<(f64, f64)>,
    /// Start with these (reduced) times in view, s; the fit is that of the times in view
    #[arg(long, value_name = "A:B", allow_hyphen_values = true, value_parser = args::range)]
    window: Option<(f64, f64)>,
    /// Let each trace's synthetic move this far in time, either way, to fit best, s
    #[arg(long, value_name = "SECONDS", default_value_t = 0.0, allow_hyphen_values = true)]
    #[arg(value_parser = args::not_negative)]
    max_shift: f64,
    #[command(flatten)]
    geometry: GeometryArgs,
    #[command(flatten)]
    overrides: Overrides,
    /// Play a fixed pan, zoom and slider sweep of this many frames, and report their times
    #[arg(long, value_name = "FRAMES")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=MOST_FRAMES))]
    benchmark: Option<u32>,
}

#[cfg(not(feature = "viewer"))]
pub fn run(_: Args, _: &Common) -> Result<()> {
    Err(crate::Error::device(
        "this wavetrain was built without its window; \
         install it with the default features, or use `wavetrain render`",
    ))
}

#[cfg(feature = "viewer")]
pub fn run(args: Args, common: &Common) -> Result<()> {
    use super::args::DEFAULT_SCENE;
    use super::console::aligned;
    use super::wording::with_flags;
    use crate::base::error::refuse;
    use crate::{Scene, viewer};

    /// A record with no scene gets the controls of a soil site, and no synthetic until asked.
    const SCENE_FOR_RECORDS: &str = "hammer";
    const TIMES: [&str; 4] =
        ["median_frame_ms", "p99_frame_ms", "median_pan_zoom_ms", "median_slider_ms"];

    let is_scene = |path: &PathBuf| !path.is_dir() && Scene::is_meant_by(path);
    let (mut scenes, records): (Vec<PathBuf>, _) = args.subjects.into_iter().partition(is_scene);
    scenes.extend(args.overlay);
    if scenes.len() > 1 {
        refuse!("the window shows one scene at a time");
    }
    let overlay = !scenes.is_empty();
    let fallback = if records.is_empty() { DEFAULT_SCENE } else { SCENE_FOR_RECORDS };
    let path = scenes.pop().unwrap_or(fallback.into());
    let scene = Scene::load_with(&path, &args.overrides.changes())?;

    let mut record = None;
    if !records.is_empty() {
        let opened = args.geometry.open(&records, common)?;
        let recorded = viewer::Recorded::read(opened, overlay.then_some(&scene))?;
        common.console.warn(recorded.gather.warnings());
        record = Some(recorded);
    }

    let options = viewer::Options {
        scene,
        source: viewer::SceneSource { path, assignments: args.overrides.assignments },
        record,
        overlay,
        fitting: viewer::Fitting { band: args.band, max_shift: args.max_shift },
        window: args.window,
        adapter: common.adapter.clone(),
        benchmark: args.benchmark.map(|frames| frames as usize),
        wording: with_flags,
    };
    // From here on the window shows what is being done.
    super::activity::stop();
    let report = viewer::run(options)?;

    let row = |key: &str| {
        let milliseconds = report[key].as_f64()?;
        Some(vec![key.replace('_', " "), format!("{milliseconds:.2}")])
    };
    let text = || aligned(&TIMES.into_iter().filter_map(row).collect::<Vec<_>>());
    common.console.result(|| report.clone(), text)
}
