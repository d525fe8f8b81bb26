//! One trace through an Airy phase, by each method.

mod chart;

use chart::{Outcome, Panel, Points};
use wavetrain::Scene;

fn trace(method: &str) -> Outcome<Points> {
    let changes = [
        ("method", method),
        ("receivers.distances", "[4]"),
        ("time.dt", "0.002"),
        ("time.samples", "2500"),
    ];
    let gather = Scene::built_in("airy")?.with(&changes)?.render()?;
    let trace = gather.trace(0);
    let point =
        |(index, &value): (usize, &f32)| (trace.start + trace.dt * index as f64, f64::from(value));
    Ok(trace.samples.iter().enumerate().map(point).collect())
}

fn main() -> Outcome {
    let exact = trace("exact")?;
    let peak = exact.iter().fold(0.0, |peak, point| point.1.abs().max(peak));
    let scaled = |points: &Points| points.iter().map(|&(t, u)| (t, u / peak)).collect();
    let mut panels = Vec::new();
    for method in ["brune", "airy"] {
        panels.push(Panel {
            title: format!("{method} and exact, at 4 km"),
            x: ("Time (s)", 5.0..6.4),
            y: ("Amplitude / peak of exact", -1.5..1.5),
            curves: vec![("exact", scaled(&exact)), (method, scaled(&trace(method)?))],
        });
    }
    chart::draw("three_methods.svg", 1, (1100, 640), &panels)
}
