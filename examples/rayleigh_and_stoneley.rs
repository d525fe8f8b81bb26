//! The Rayleigh wave's speed against Poisson's ratio, and where Stoneley waves exist.

mod chart;

use chart::{Outcome, Panel, Points};
use wavetrain::{Layer, ModeSearch, Model, Scene, WaveType};

fn rayleigh_over_vs(poisson: f64) -> Outcome<f64> {
    let vp = 1000.0 * ((2.0 - 2.0 * poisson) / (1.0 - 2.0 * poisson)).sqrt();
    let half_space = Model::new([Layer::new(0.0, vp, 1000.0, 2000.0)])?;
    Ok(half_space.phase_velocities(WaveType::Rayleigh, &[1.0], 1)?[0][0] / 1000.0)
}

/// Between two Poisson solids, for these ratios of the upper one's properties to the lower one's.
fn has_stoneley_wave(density: f64, vs: f64) -> Outcome<bool> {
    let solid = |vs: f64, density: f64| format!("[{}, {vs}, {density}]", 3f64.sqrt() * vs);
    let (upper, lower) = (solid(2000.0 * vs, 8000.0 * density), solid(2000.0, 8000.0));
    let scene = Scene::built_in("interface")?
        .with(&[("medium.upper", &upper), ("medium.lower", &lower)])?;
    Ok(!scene.modes(&[30.0], ModeSearch::default())?.is_empty())
}

/// Equal shear speeds always carry the wave, so each border lies between that and `outside`.
fn border(outside: f64) -> Outcome<Points> {
    let point = |density: f64| {
        let (mut inside, mut outside) = (1.0, outside);
        for _ in 0..16 {
            let middle = 0.5 * (inside + outside);
            *if has_stoneley_wave(density, middle)? { &mut inside } else { &mut outside } = middle;
        }
        Ok((density, inside))
    };
    (6..50).map(|step| point(f64::from(step) / 50.0)).collect()
}

fn main() -> Outcome {
    let speeds = (0..100)
        .map(|step| f64::from(step) / 200.0)
        .map(|poisson| Ok((poisson, rayleigh_over_vs(poisson)?)));
    let panels = [
        Panel {
            title: "The Rayleigh wave of a half-space".into(),
            x: ("Poisson's ratio", 0.0..0.5),
            y: ("Rayleigh speed / vs", 0.86..0.96),
            curves: vec![("", speeds.collect::<Outcome<_>>()?)],
        },
        Panel {
            title: "Stoneley waves exist between the curves".into(),
            x: ("Density of the lighter solid / the denser's", 0.1..1.0),
            y: ("vs of the lighter solid / the denser's", 0.9..1.5),
            curves: vec![("", border(0.5)?), ("", border(3.0)?)],
        },
    ];
    chart::draw("rayleigh_and_stoneley.svg", 2, (1100, 460), &panels)
}
