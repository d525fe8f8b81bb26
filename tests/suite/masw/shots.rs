//! Synthetic shots.

use crate::support::*;
use wavetrain::{Gather, Model, Scene};

pub const DT: f64 = 0.002;
pub const SAMPLES: usize = 900;

/// A hammer shot with noise at this fraction of each trace's peak.
pub fn shot(model: &Model, offsets: &[f64], noise: f64, seed: u64) -> Gather {
    let lossy = Model::new(model.layers().iter().map(|layer| layer.with_q(60.0, 40.0))).unwrap();
    let scene = Scene::builder().layers(&lossy).ricker(20.0).distances(offsets).time(DT, SAMPLES);
    let clean = scene.build().unwrap().render().unwrap();

    let mut random = seeded(seed);
    let mut samples = Vec::new();
    for trace in clean.traces() {
        let size = noise * peak(trace.samples);
        for value in trace.samples {
            samples.push(value + (size * normal(&mut random)) as f32);
        }
    }
    Gather::new(DT, offsets, samples).unwrap()
}
