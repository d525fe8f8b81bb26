//! Random models, and impossible ones.

use crate::support::*;
use rand::RngExt;
use wavetrain::{Layer, Model, Solver, WaveType};

pub const WAVES: [WaveType; 2] = [WaveType::Rayleigh, WaveType::Love];
pub const SOLVERS: [Solver; 2] = [Solver::Exact, Solver::Ritz];

/// No mode is faster than this.
pub fn half_space_vs(model: &Model) -> f64 {
    model.layers().last().unwrap().vs
}

fn random_solid(random: &mut impl RngExt, scale: f64, is_half_space: bool) -> Layer {
    let (slowest, fastest) = if is_half_space { (400.0, 3500.0) } else { (60.0, 1500.0) };
    let vs = log_uniform(random, slowest, fastest);
    let is_saturated = random.random_bool(0.15);
    let ratio =
        if is_saturated { log_uniform(random, 3.0, 200.0) } else { random.random_range(1.2..3.0) };
    let thickness = scale * log_uniform(random, 0.02, 1.0);
    let density = random.random_range(1100.0..3300.0);
    let qs = random.random_range(20.0..200.0);
    Layer::new(thickness, (vs * ratio).min(2e4), vs, density).with_q(200.0, qs)
}

/// A model from millimetres to mantle, with slow channels, stiff lids, water and extreme vp/vs,
/// and three frequencies at which it has from none to a dozen modes or so.
pub fn random_model(seed: u64) -> (Model, Vec<f64>) {
    let mut random = seeded(seed);
    let scale = log_uniform(&mut random, 1e-3, 3e4);
    let count: i32 = random.random_range(1..=7);
    let mut layers: Vec<Layer> =
        (1..=count).map(|row| random_solid(&mut random, scale, row == count)).collect();
    while random.random_bool(0.2) {
        let depth = scale * log_uniform(&mut random, 0.05, 2.0);
        let sound_speed = random.random_range(1400.0..1600.0);
        layers.insert(0, Layer::new(depth, sound_speed, 0.0, 1020.0));
    }

    let crossing_time =
        |layer: &Layer| layer.thickness / if layer.vs > 0.0 { layer.vs } else { layer.vp };
    let delay: f64 = layers[..layers.len() - 1].iter().map(crossing_time).sum();
    // A bare half-space has no delay.
    let period = delay.max(scale / 3e4);
    let frequencies = (0..3).map(|_| log_uniform(&mut random, 0.05, 4.0) / period).collect();
    (Model::new(layers).unwrap(), frequencies)
}

/// [`random_model`] with one to three fluids put in, the first under a solid.
pub fn random_model_with_buried_fluid(seed: u64) -> (Model, Vec<f64>) {
    let (model, frequencies) = random_model(seed);
    let mut layers = model.layers().to_vec();
    let mut random = seeded(!seed);
    // So thick, a layer adds a few modes at most.
    let scale = 500.0 / frequencies.iter().copied().fold(0.0, f64::max);

    let ground = layers.iter().position(|layer| layer.vs > 0.0).unwrap();
    if ground + 1 == layers.len() {
        layers.insert(ground, random_solid(&mut random, scale, false));
    }
    for _ in 0..random.random_range(1..=3) {
        let thickness = scale * log_uniform(&mut random, 0.01, 2.0);
        let sound_speed = random.random_range(1000.0..2500.0);
        let fluid = Layer::new(thickness, sound_speed, 0.0, random.random_range(800.0..2600.0));
        layers.insert(random.random_range(ground + 1..layers.len()), fluid);
    }
    (Model::new(layers).unwrap(), frequencies)
}

#[test]
fn impossible_layers_are_refused_with_their_row() {
    let soil = Layer::new(2.0, 300.0, 150.0, 1700.0);
    let rock = Layer::new(0.0, 2000.0, 1000.0, 2200.0);
    let cases = [
        (Layer::new(5.0, 300.0, 280.0, 1800.0), "too low for vs"),
        (Layer::new(-5.0, 400.0, 200.0, 1800.0), "negative"),
        (Layer::new(5.0, 400.0, 200.0, 1.8), "density"),
        (Layer::new(5.0, 400.0, 0.2, 1800.0), "look mixed"),
        (Layer::new(5.0, f64::NAN, 200.0, 1800.0), "must be positive"),
    ];
    for (layer, cause) in cases {
        let message = Model::new([soil, layer, rock]).unwrap_err().to_string();
        assert!(message.starts_with("row 2: "), "{message}");
        assert_mentions(&message, &[cause]);
    }
}
