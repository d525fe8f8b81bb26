//! The complete wavefield.

mod closed_forms;
mod command;
mod peers;
mod random;
mod symmetry;

use crate::support::*;
use wavetrain::{Backend, Gather, Scene};

/// docs/complete.md: what the default tolerance gives, with no fitted scale, shift or sign.
const HALF_A_PERCENT: Tolerance = Tolerance::both(0.005);

/// A scene in metres from its layers and the keys of its other tables.
fn complete(layers: &str, source: &str, receivers: &str, time: &str) -> Scene {
    let text = format!(
        "units = 'm'\nmethod = 'complete'\nmedium = {{ kind = 'layers', layers = {layers} }}\n\
         source = {{ {source} }}\nreceivers = {{ {receivers} }}\ntime = {{ {time} }}"
    );
    Scene::from_toml(&text).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn on_cpu(scene: &Scene) -> Vec<Vec<f64>> {
    rows(&on(scene, Backend::Cpu))
}

fn rows(gather: &Gather) -> Vec<Vec<f64>> {
    gather.traces().map(|trace| wide(trace.samples)).collect()
}

/// Holds every trace of a scene to its truth, on every back end.
#[track_caller]
fn assert_traces(what: &str, scene: &Scene, truth: &[Vec<f64>], tolerance: Tolerance) {
    for backend in BACKENDS {
        for (index, (found, truth)) in paired(rows(&on(scene, backend)), truth).iter().enumerate() {
            tolerance.check(&format!("{what}, trace {index}, {backend:?}"), found, truth);
        }
    }
}
