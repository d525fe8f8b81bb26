//! `wavetrain bench`.

use super::args::SceneArgs;
use super::common::Common;
use super::console::aligned;
use crate::{Benchmark, Result, Timing};
use serde_json::{Value, json};

const HEADINGS: [&str; 7] =
    ["size", "backend", "method", "Mcells/s", "read back", "max error", "device"];

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    scene: SceneArgs,
    /// Time a range of sizes over the scene's span of distances, from 16 thousand to 67 million
    /// cells
    #[arg(long)]
    sweep: bool,
}

pub fn run(args: Args, common: &Common) -> Result<()> {
    let scene = args.scene.load()?;
    let renderer = common.renderer();
    let sizes = if args.sweep {
        renderer.benchmark_sweep(&scene)?
    } else {
        vec![renderer.benchmark(&scene)?]
    };

    let mut warnings: Vec<String> = sizes.iter().flat_map(|size| size.warnings.clone()).collect();
    warnings.dedup();
    let warnings = common.console.warn(&warnings);
    let json = || {
        let results: Value = sizes.iter().flat_map(results).collect();
        let fill = sizes.last().map(|largest| largest.memory_fill_cells_per_second);
        json!({ "results": results, "memory_fill_cells_per_second": fill, "warnings": warnings })
    };
    common.console.result(json, || table(&sizes))
}

fn results(size: &Benchmark) -> impl Iterator<Item = Value> {
    size.timings.iter().map(|timing| {
        let mut result = json!({
            "backend": timing.backend.name(),
            "device": timing.device,
            "method": timing.method,
            "traces": size.traces,
            "samples": size.samples,
            "cells_per_second": timing.cells_per_second,
            "max_error": timing.max_error,
        });
        if let Some(rate) = timing.readback_cells_per_second {
            result["readback_cells_per_second"] = rate.into();
        }
        result
    })
}

fn table(sizes: &[Benchmark]) -> String {
    let mega = |rate: f64| format!("{:.1}", rate / 1e6);
    let mut rows = vec![HEADINGS.map(String::from).to_vec()];
    for size in sizes {
        let cells = format!("{}×{}", size.traces, size.samples);
        let row = |timing: &Timing| {
            vec![
                cells.clone(),
                timing.backend.name().into(),
                timing.method.clone(),
                mega(timing.cells_per_second),
                timing.readback_cells_per_second.map(mega).unwrap_or_default(),
                format!("{:.1e}", timing.max_error),
                timing.device.clone(),
            ]
        };
        rows.extend(size.timings.iter().map(row));
        let fill = mega(size.memory_fill_cells_per_second);
        rows.push(vec![cells, "(limit)".into(), "memory fill".into(), fill]);
    }
    aligned(&rows)
}
