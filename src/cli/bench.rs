//! `wavetrain bench`.

use super::args::{DEFAULT_SCENE, Overrides};
use super::common::Common;
use super::console::aligned;
use crate::base::digits::brief;
use crate::{Backend, Benchmark, Coefficient, Result, Scene, Timing, devices};
use serde_json::{Value, json};
use std::path::PathBuf;

const HEADINGS: [&str; 9] = [
    "scene",
    "size",
    "backend",
    "method",
    "Mcells/s",
    "of fill",
    "read back",
    "max error",
    "device",
];
/// The receivers of a dense section of layers.
const DENSE: &[(&str, &str)] = &[("receivers.distances.count", "20000")];
/// What is timed when nothing is asked for: each kind of kernel once.
const SURVEY: [(&str, &[(&str, &str)]); 4] =
    [(DEFAULT_SCENE, &[]), ("benchmark", &[]), ("hammer", DENSE), ("refraction", DENSE)];

#[derive(clap::Args)]
pub struct Args {
    /// A TOML file, or a built-in scene [default: dense, benchmark, hammer and refraction, with a
    /// report to share; with --set or --sweep, dense alone]
    scene: Option<PathBuf>,
    #[command(flatten)]
    overrides: Overrides,
    /// Time a range of sizes over the scene's span of distances, from 16 thousand to 67 million
    /// cells
    #[arg(long)]
    sweep: bool,
    /// Measure the coefficients of the cost model, by which auto chooses methods and devices
    #[arg(long, conflicts_with_all = ["scene", "assignments", "sweep"])]
    costs: bool,
}

/// A section's times, with the name of its scene.
type Named = (String, Benchmark);

pub fn run(args: Args, common: &Common) -> Result<()> {
    let renderer = common.renderer();
    if args.costs {
        return print_costs(&renderer.benchmark_costs()?, common);
    }

    let changes = args.overrides.changes();
    let mut sections: Vec<Named> = Vec::new();
    if args.scene.is_none() && changes.is_empty() && !args.sweep {
        for (name, changes) in SURVEY {
            sections.push((name.into(), renderer.benchmark(&Scene::load_with(name, changes)?)?));
        }
        return print(&sections, &sections[0].1, common, report);
    }

    let path = args.scene.unwrap_or(DEFAULT_SCENE.into());
    let scene = Scene::load_with(&path, &changes)?;
    let sizes = match args.sweep {
        true => renderer.benchmark_sweep(&scene)?,
        false => vec![renderer.benchmark(&scene)?],
    };
    sections.extend(sizes.into_iter().map(|size| (path.display().to_string(), size)));
    print(&sections, &sections[sections.len() - 1].1, common, table)
}

/// The fill rate at the top of the JSON is that of `chief`.
fn print(
    sections: &[Named],
    chief: &Benchmark,
    common: &Common,
    text: fn(&[Named]) -> String,
) -> Result<()> {
    let mut warnings: Vec<String> =
        sections.iter().flat_map(|(_, section)| section.warnings.clone()).collect();
    warnings.dedup();
    let warnings = common.console.warn(&warnings);
    let json = || {
        let results: Value = sections.iter().flat_map(results).collect();
        let fill = chief.memory_fill_cells_per_second;
        json!({ "results": results, "memory_fill_cells_per_second": fill, "warnings": warnings })
    };
    common.console.result(json, || text(sections))
}

fn results((scene, section): &Named) -> impl Iterator<Item = Value> {
    section.timings.iter().map(move |timing| {
        let mut result = json!({
            "scene": scene,
            "backend": timing.backend.name(),
            "device": timing.device,
            "method": timing.method,
            "traces": section.traces,
            "samples": section.samples,
            "cells_per_second": timing.cells_per_second,
            "share_of_fill": timing.cells_per_second / section.memory_fill_cells_per_second,
            "max_error": timing.max_error,
        });
        if let Some(rate) = timing.readback_cells_per_second {
            result["readback_cells_per_second"] = rate.into();
        }
        result
    })
}

fn rows(sections: &[Named]) -> Vec<Vec<String>> {
    let mega = |rate: f64| format!("{:.1}", rate / 1e6);
    let mut rows = vec![HEADINGS.map(String::from).to_vec()];
    for (scene, section) in sections {
        let cells = format!("{}×{}", section.traces, section.samples);
        let fill = section.memory_fill_cells_per_second;
        let row = |timing: &Timing| {
            vec![
                scene.clone(),
                cells.clone(),
                timing.backend.name().into(),
                timing.method.clone(),
                mega(timing.cells_per_second),
                format!("{:.1}%", 100.0 * timing.cells_per_second / fill),
                timing.readback_cells_per_second.map(mega).unwrap_or_default(),
                format!("{:.1e}", timing.max_error),
                timing.device.clone(),
            ]
        };
        rows.extend(section.timings.iter().map(row));
        rows.push(vec![scene.clone(), cells, "(limit)".into(), "memory fill".into(), mega(fill)]);
    }
    rows
}

fn table(sections: &[Named]) -> String {
    aligned(&rows(sections))
}

/// The table as Markdown, under what ran it. It names no user, host or path.
fn report(sections: &[Named]) -> String {
    use std::env::consts::{ARCH, OS};
    let machine = devices();
    let timings = sections.iter().flat_map(|(_, section)| &section.timings);
    let on_gpu = timings.filter(|timing| timing.backend == Backend::Gpu);
    let timed: Vec<&String> = on_gpu.map(|timing| &timing.device).collect();

    let mut lines = vec![
        "To share these times, paste everything below into an issue.\n\n```text".into(),
        format!("wavetrain {} on {OS} {ARCH}", env!("CARGO_PKG_VERSION")),
        format!("cpu: {}", machine.cpu),
    ];
    for adapter in &machine.adapters {
        let kind = if adapter.software { "software" } else { "hardware" };
        let role = if timed.contains(&&adapter.name) { "timed" } else { "not timed" };
        lines.push(format!("gpu: {}, {kind}, {} ({role})", adapter.name, adapter.driver));
    }

    // The lines above have named the devices.
    let mut rows = rows(sections);
    rows.iter_mut().for_each(|row| row.truncate(HEADINGS.len() - 1));
    format!("{}\n\n{}\n```", lines.join("\n"), aligned(&rows).trim_end())
}

fn print_costs(coefficients: &[Coefficient], common: &Common) -> Result<()> {
    let json = || {
        let object = |each: &Coefficient| {
            let Coefficient { name, unit, assumed, measured, .. } = each;
            json!({ "name": name, "unit": unit, "assumed": assumed, "measured": measured })
        };
        json!({ "coefficients": coefficients.iter().map(object).collect::<Value>() })
    };
    let text = || {
        let mut rows =
            vec![["coefficient", "assumed", "measured", "unit"].map(String::from).into()];
        for each in coefficients {
            let measured = each.measured.map_or("no GPU".into(), brief);
            rows.push(vec![each.name.into(), brief(each.assumed), measured, each.unit.into()]);
        }
        aligned(&rows)
    };
    common.console.result(json, text)
}
