//! The Rayleigh wave's speed against Poisson's ratio, and where Stoneley waves exist.

mod chart;

use chart::{Axis, Outcome, Panel, Points};
use wavetrain::{Layer, ModeSearch, Model, Scene, WaveType};

/// These narrow a border to less than a pixel.
const BISECTIONS: usize = 16;

/// The Rayleigh speed over vs, against Poisson's ratio. No frequency, vs or density changes it.
fn rayleigh_speeds() -> Outcome<Points> {
    let vs = 1000.0;
    let mut points = Vec::new();
    for poisson in (0..100).map(|step| f64::from(step) / 200.0) {
        // (vp/vs)² = (2 − 2ν) / (1 − 2ν).
        let vp = vs * ((2.0 - 2.0 * poisson) / (1.0 - 2.0 * poisson)).sqrt();
        let half_space = Model::new([Layer::new(0.0, vp, vs, 2000.0)])?;
        let speed = half_space.phase_velocities(WaveType::Rayleigh, &[1.0], 1)?[0][0];
        points.push((poisson, speed / vs));
    }
    Ok(points)
}

/// Between two Poisson solids, for these ratios of the upper one's properties to the lower one's.
fn has_stoneley_wave(density_ratio: f64, vs_ratio: f64) -> Outcome<bool> {
    let solid = |vs: f64, density: f64| format!("[{}, {vs}, {density}]", 3f64.sqrt() * vs);
    let upper = solid(2000.0 * vs_ratio, 8000.0 * density_ratio);
    let lower = solid(2000.0, 8000.0);

    let changes = [("medium.upper", upper.as_str()), ("medium.lower", lower.as_str())];
    let scene = Scene::built_in("interface")?.with(&changes)?;
    Ok(!scene.modes(&[30.0], ModeSearch::default())?.is_empty())
}

/// The ratio of shear speeds at which the wave ceases, against the ratio of densities.
///
/// Equal shear speeds always carry the wave, so the border lies between 1 and `beyond`.
fn border(beyond: f64) -> Outcome<Points> {
    let mut points = Vec::new();
    for density_ratio in (6..50).map(|step| f64::from(step) / 50.0) {
        let mut inside = 1.0;
        let mut outside = beyond;
        for _ in 0..BISECTIONS {
            let middle = 0.5 * (inside + outside);
            if has_stoneley_wave(density_ratio, middle)? {
                inside = middle;
            } else {
                outside = middle;
            }
        }
        points.push((density_ratio, inside));
    }
    Ok(points)
}

fn main() -> Outcome {
    let rayleigh = Panel {
        title: "The Rayleigh wave of a half-space".into(),
        x: Axis::new("Poisson's ratio", 0.0..0.5),
        y: Axis::new("Rayleigh speed / vs", 0.86..0.96),
        curves: vec![("", rayleigh_speeds()?)],
    };
    let stoneley = Panel {
        title: "Stoneley waves exist between the curves".into(),
        x: Axis::new("Density of the lighter solid / the denser's", 0.1..1.0),
        y: Axis::new("vs of the lighter solid / the denser's", 0.9..1.5),
        curves: vec![("", border(0.5)?), ("", border(3.0)?)],
    };
    chart::draw("rayleigh_and_stoneley.svg", 2, (1100, 460), &[rayleigh, stoneley])
}
