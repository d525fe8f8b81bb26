//! `wavetrain bench`.

use super::Common;
use super::args::SceneArgs;
use super::console::aligned;
use crate::base::error::Result;
use crate::data::geometry::Distances;
use crate::scene::Scene;
use crate::scene::benchmark::{memory_fill_rate, time_backends};
use crate::scene::render::Job;
use serde_json::json;

/// The traces, and the samples, of each step of a sweep.
const SWEEP: [usize; 4] = [128, 512, 2048, 8192];

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    scene: SceneArgs,
    /// Time a range of sizes over the scene's span of distances, from 16 thousand to 67 million cells
    #[arg(long)]
    sweep: bool,
}

/// The scene with `side` traces, and as many samples if that does not undersample it.
fn resized(scene: &Scene, side: usize) -> Scene {
    let mut scene = scene.clone();
    let geometry = &mut scene.geometry;
    let (first, last) = crate::base::numeric::extent(geometry.distances.extremes());
    let samples = side
        .max((geometry.duration() * scene.source.band.high / std::f64::consts::PI) as usize + 1);
    geometry.distances = Distances::Even { first, last, count: (side * side / samples).max(1) };
    geometry.dt *= geometry.samples as f64 / samples as f64;
    geometry.dt = geometry.dt.min(std::f64::consts::PI / scene.source.band.high);
    geometry.samples = samples;
    scene
}

pub fn run(args: Args, common: &Common) -> Result<()> {
    let scene = args.scene.load()?;
    let scenes = if args.sweep {
        SWEEP.iter().map(|&side| resized(&scene, side)).collect()
    } else {
        vec![scene]
    };
    let (mut results, mut warnings, mut fill_rate) = (Vec::new(), Vec::new(), 0.0);
    let mut rows = vec![
        ["size", "backend", "method", "Mcells/s", "read back", "max error", "device"]
            .map(String::from)
            .to_vec(),
    ];
    let mega = |rate: f64| format!("{:.1}", rate / 1e6);
    for scene in &scenes {
        let (traces, samples) = (scene.geometry.traces(), scene.geometry.samples);
        let size = format!("{traces}×{samples}");
        for timing in time_backends(
            &Job::new(scene)?,
            common.backend,
            common.adapter.as_deref(),
            &mut warnings,
        )? {
            let mut result = json!({
                "backend": timing.backend.name(),
                "device": timing.device,
                "method": timing.method,
                "traces": traces,
                "samples": samples,
                "cells_per_second": timing.cells_per_second,
                "max_error": timing.max_error,
            });
            if let Some(rate) = timing.readback_cells_per_second {
                result["readback_cells_per_second"] = rate.into();
            }
            results.push(result);
            let read_back = timing.readback_cells_per_second.map(mega).unwrap_or_default();
            let (rate, error) =
                (mega(timing.cells_per_second), format!("{:.1e}", timing.max_error));
            rows.push(vec![
                size.clone(),
                timing.backend.name().into(),
                timing.method,
                rate,
                read_back,
                error,
                timing.device,
            ]);
        }
        fill_rate = memory_fill_rate(scene.geometry.cells())?;
        rows.push(vec![size, "(limit)".into(), "memory fill".into(), mega(fill_rate)]);
    }
    warnings.dedup();
    common.console.warn(&warnings);
    let json = || json!({ "results": results, "memory_fill_cells_per_second": fill_rate, "warnings": warnings });
    common.console.result(json, || aligned(&rows))
}
