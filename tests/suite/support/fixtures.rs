//! Scenes, models, stored answers and random numbers.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::Value;
use std::f64::consts::{PI, TAU};
use std::path::{Path, PathBuf};
use wavetrain::{Backend, Gather, Layer, Model, Renderer, Report, Scene};

pub const BACKENDS: [Backend; 3] = [Backend::Cpu, Backend::Gpu, Backend::Reference];
/// The Earth's radius, from the 111.12 km to the degree of docs/methods.md.
pub const RADIUS_KM: f64 = 111.12 * 180.0 / PI;
/// docs/methods.md: `cpu` and `gpu` against `reference` in any cell, over the trace's peak.
pub const BACK_END_ERROR: f64 = 5e-4;

pub fn data(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data").join(name)
}

pub fn scene(name: &str, changes: &[(&str, &str)]) -> Scene {
    Scene::load(name).unwrap().with(changes).unwrap()
}

/// The scene of a `case.json` in `tests/data`, with its Q or without.
pub fn peer_scene(name: &str, component: &str, is_lossy: bool) -> Scene {
    let case = json(&data(name).join("case.json"));
    let columns = if is_lossy { 6 } else { 4 };
    let rows = case["layers"].as_array().unwrap();
    let layers: Vec<_> = rows.iter().map(|row| numbers(row)[..columns].to_vec()).collect();

    let source = &case["source"];
    let mechanism = if source["type"] == "force" {
        format!("force = {}", source["force_ned"])
    } else {
        let [strike, dip, rake, moment] = ["strike", "dip", "rake", "m0"].map(|k| &source[k]);
        format!("strike = {strike}, dip = {dip}, rake = {rake}, moment = {moment}")
    };

    let text = format!(
        "units = 'm'\n\
         medium = {{ kind = 'layers', layers = {layers:?}, reference_frequency = {causal} }}\n\
         source = {{ wavelet = 'ricker', frequency = {frequency}, delay = {delay}, \
                     depth = {depth}, {mechanism} }}\n\
         receivers = {{ distances = {distances}, azimuth = {azimuth}, \
                        component = '{component}' }}\n\
         time = {{ dt = {dt}, samples = {samples} }}",
        causal = case["attenuation"]["reference_frequency"],
        frequency = case["wavelet"]["f0"],
        delay = case["wavelet"]["t0"],
        depth = source["depth"],
        distances = case["distances"],
        azimuth = case["azimuth"],
        dt = case["dt"],
        samples = case["samples"],
    );
    Scene::from_toml(&text).unwrap()
}

pub fn render(scene: &Scene, backend: Backend) -> (Gather, Report) {
    let (gather, report) = Renderer::new(backend).render(scene).unwrap();
    assert_eq!(report.backend, backend, "another back end stood in");
    (gather, report)
}

/// The section on this back end.
pub fn on(scene: &Scene, backend: Backend) -> Gather {
    let (gather, _) = render(scene, backend);
    gather
}

/// The section by this method, on the CPU.
pub fn by(scene: &Scene, method: &str) -> Gather {
    on(&scene.with(&[("method", method)]).unwrap(), Backend::Cpu)
}

/// Rows of thickness, vp, vs and density, in SI.
pub fn model(rows: &[[f64; 4]]) -> Model {
    let layer = |&[thickness, vp, vs, density]: &[f64; 4]| Layer::new(thickness, vp, vs, density);
    Model::new(rows.iter().map(layer)).unwrap()
}

/// The columns of a CSV file with one line of headings. What is not a number is NaN.
pub fn columns(text: &str) -> Vec<Vec<f64>> {
    let cell = |field: &str| field.trim().parse().unwrap_or(f64::NAN);
    let rows: Vec<Vec<f64>> =
        text.lines().skip(1).map(|line| line.split(',').map(cell).collect()).collect();
    (0..rows[0].len()).map(|column| rows.iter().map(|row| row[column]).collect()).collect()
}

pub fn json(path: &Path) -> Value {
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

#[track_caller]
pub fn number(value: &Value) -> f64 {
    value.as_f64().expect("a number")
}

pub fn numbers(list: &Value) -> Vec<f64> {
    list.as_array().unwrap().iter().map(number).collect()
}

/// The rows of a two-dimensional float32 array, read by an independent crate.
pub fn npy(path: &Path) -> Vec<Vec<f32>> {
    let file = npyz::NpyFile::new(std::fs::File::open(path).unwrap()).unwrap();
    let columns = file.shape()[1] as usize;
    file.into_vec::<f32>().unwrap().chunks(columns).map(<[f32]>::to_vec).collect()
}

/// `count` numbers, `step` apart.
pub fn series(first: f64, step: f64, count: usize) -> Vec<f64> {
    (0..count).map(|index| first + step * index as f64).collect()
}

/// The Ricker wavelet of docs/scenes.md, at a time from its centre.
pub fn ricker(frequency: f64, time: f64) -> f64 {
    let a = (PI * frequency * time).powi(2);
    (1.0 - 2.0 * a) * (-a).exp()
}

/// The Fourier transform of [`ricker`]: 2f² exp(−(f/f₀)²) / (√π f₀³).
pub fn ricker_spectrum(peak_frequency: f64, frequency: f64) -> f64 {
    let squared = (frequency / peak_frequency).powi(2);
    2.0 / (PI.sqrt() * peak_frequency) * squared * (-squared).exp()
}

/// The zeros of `f` that a scan of `steps` brackets, by bisection.
pub fn zeros(f: impl Fn(f64) -> f64, from: f64, to: f64, steps: usize) -> Vec<f64> {
    /// More than the 53 bits of an f64.
    const HALVINGS: usize = 60;

    let at = |step: usize| from + (to - from) * step as f64 / steps as f64;
    let bisect = |step: usize| {
        let mut low = at(step);
        let mut high = at(step + 1);
        for _ in 0..HALVINGS {
            let middle = 0.5 * (low + high);
            if f(middle) * f(low) > 0.0 {
                low = middle;
            } else {
                high = middle;
            }
        }
        low
    };
    (0..steps).filter(|&step| f(at(step)) * f(at(step + 1)) < 0.0).map(bisect).collect()
}

pub fn seeded(seed: u64) -> Pcg64 {
    Pcg64::seed_from_u64(seed)
}

/// A number spread evenly in its logarithm.
pub fn log_uniform(random: &mut impl RngExt, low: f64, high: f64) -> f64 {
    random.random_range(low.ln()..high.ln()).exp()
}

/// A standard normal number (Box & Muller, 1958).
pub fn normal(random: &mut impl RngExt) -> f64 {
    let radius = (-2.0 * (1.0 - random.random::<f64>()).ln()).sqrt();
    radius * (TAU * random.random::<f64>()).cos()
}
