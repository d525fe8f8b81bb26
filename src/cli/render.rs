//! `wavetrain render`.

use super::Common;
use super::args::SceneArgs;
use crate::base::error::Result;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    scene: SceneArgs,
    /// A file to write: .png .svg .npy .csv .sgy .su .mseed .sac; may be repeated
    #[arg(short, long, value_name = "FILE", default_value = "section.png")]
    output: Vec<PathBuf>,
    /// Render only the I-th of N runs of traces, I from 0
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<(usize, usize)>,
}

fn shard(text: &str) -> std::result::Result<(usize, usize), &'static str> {
    let parts =
        text.split_once('/').and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
    parts.ok_or("give I/N, as in 0/8")
}

pub fn run(args: Args, common: &Common) -> Result<()> {
    let (scene, console) = (args.scene.load()?, &common.console);
    let mut renderer = common.renderer();
    if let Some((index, count)) = args.shard {
        renderer = renderer.shard(index, count);
    }
    let report = renderer.write_with_progress(&scene, &args.output, &mut console.progress())?;

    let misfit =
        report.misfit.map_or("not measured".into(), |misfit| format!("{:.2}%", 100.0 * misfit));
    console.note(format_args!(
        "{} traces × {} samples by {} (misfit {misfit}) on {} ({}) in {:.3} s",
        report.traces,
        report.samples,
        report.method,
        report.backend.name(),
        report.device,
        report.seconds
    ));

    let json = || {
        serde_json::json!({
            "backend": report.backend.name(),
            "device": report.device,
            "method": report.method,
            "traces": report.traces,
            "samples": report.samples,
            "seconds": report.seconds,
            "misfit": report.misfit,

        })
    };
    console.finish(&report.warnings, &report.files, json, String::new)
}
