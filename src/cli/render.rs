//! `wavetrain render`.

use super::args::{Parsed, SceneArgs};
use super::common::Common;
use crate::base::digits::percent;
use crate::{Report, Result, Written};
use serde_json::{Value, json};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    scene: SceneArgs,
    /// A file to write: .png .svg .npy .csv .sgy .su .mseed .sac; may be repeated
    #[arg(short, long, value_name = "FILE", default_value = "section.png")]
    pub output: Vec<PathBuf>,
    /// Render only the I-th of N runs of traces, I from 0
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<(usize, usize)>,
}

fn shard(text: &str) -> Parsed<(usize, usize)> {
    let numbers = |(index, count): (&str, &str)| index.parse().ok().zip(count.parse().ok());
    text.split_once('/').and_then(numbers).ok_or("give I/N, as in 0/8".into())
}

pub fn run(args: Args, common: &Common) -> Result<()> {
    let scene = args.scene.load()?;
    let mut renderer = common.renderer().progress(common.console.progress());
    if let Some((index, count)) = args.shard {
        renderer = renderer.shard(index, count);
    }
    let report = renderer.write(&scene, &args.output)?;

    common.console.note(summary(&report));
    let written = Written { files: report.files.clone(), warnings: Vec::new() };
    common.console.finish(&report.warnings, written, || json(&report), String::new)
}

fn summary(report: &Report) -> String {
    let Report { traces, samples, method, device, seconds, .. } = report;
    let backend = report.backend.name();
    let accuracy = accuracy(report);
    format!(
        "{traces} traces × {samples} samples by {method} ({accuracy}) \
         on {backend} ({device}) in {seconds:.3} s"
    )
}

/// A sum of modes may be right by its own integral, and still far from the ground's motion.
fn accuracy(report: &Report) -> String {
    let misfit = format!("misfit {}", percent(report.misfit));
    if !report.is_sum_of_modes {
        return misfit;
    }

    let omitted = match report.omitted {
        Some(share) => {
            format!("modes only, up to {:.1}% off the complete wavefield", 100.0 * share)
        }
        None => "modes only, not compared with the complete wavefield".into(),
    };
    if report.misfit == Some(0.0) { omitted } else { format!("{omitted}; {misfit} within them") }
}

fn json(report: &Report) -> Value {
    json!({
        "backend": report.backend.name(),
        "device": report.device,
        "method": report.method,
        "traces": report.traces,
        "samples": report.samples,
        "seconds": report.seconds,
        "misfit": report.misfit,
        "omitted": report.omitted,
    })
}
