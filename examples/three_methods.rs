//! One trace through an Airy phase, by each method.

mod chart;

use chart::{Axis, Outcome, Panel, Points};
use wavetrain::{Method, Scene};

/// The built-in scene's nearest trace, more finely sampled and for longer.
fn trace(method: Method) -> Outcome<Points> {
    let changes = [
        ("method", method.name()),
        ("receivers.distances", "[4]"),
        ("time.dt", "0.002"),
        ("time.samples", "2500"),
    ];
    let gather = Scene::built_in("airy")?.with(&changes)?.render()?;

    let trace = gather.trace(0);
    let times = (0..).map(|index| trace.start + trace.dt * f64::from(index));
    Ok(times.zip(trace.samples.iter().copied().map(f64::from)).collect())
}

fn main() -> Outcome {
    let exact = trace(Method::Exact)?;
    let peak = exact.iter().map(|(_, u)| u.abs()).fold(0.0, f64::max);
    let scaled = |points: &Points| points.iter().map(|&(t, u)| (t, u / peak)).collect();

    let mut panels = Vec::new();
    for method in [Method::Brune, Method::Airy] {
        let name = method.name();
        panels.push(Panel {
            title: format!("{name} and exact, at 4 km"),
            x: Axis::new("Time (s)", 5.0..6.4),
            y: Axis::new("Amplitude / peak of exact", -1.5..1.5),
            curves: vec![("exact", scaled(&exact)), (name, scaled(&trace(method)?))],
        });
    }
    chart::draw("three_methods.svg", 1, (1100, 640), &panels)
}
