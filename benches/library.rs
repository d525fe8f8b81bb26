//! The library's hot paths. `benches/peers/modes.py` reads the group `modes`.

use criterion::{Criterion, Throughput};
use std::iter::repeat_n;
use std::time::Duration;
use wavetrain::{Backend, Layer, MaswOptions, Method, Model, Renderer, Result, Scene, WaveType};

/// Table 1 of Xia, Miller & Park (1999): thickness, vp, vs and density.
const XIA: [[f64; 4]; 6] = [
    [2.0, 650.0, 194.0, 1820.0],
    [2.3, 750.0, 270.0, 1860.0],
    [2.5, 1400.0, 367.0, 1910.0],
    [2.8, 1800.0, 485.0, 1960.0],
    [3.2, 2150.0, 603.0, 2020.0],
    [0.0, 2800.0, 740.0, 2090.0],
];
/// The traces times the samples of the scene `benchmark`.
const CELLS: u64 = 4096 * 4096;

/// Shorter than criterion's defaults, so that all of the cases can be run often.
const WARM_UP: Duration = Duration::from_millis(500);
const MEASUREMENT: Duration = Duration::from_millis(1500);
/// The fewest that criterion allows, since a render is long.
const RENDER_SAMPLES: usize = 10;

/// The same ground, with each layer over the half-space cut into `parts`.
fn xia(parts: usize) -> Result<Model> {
    let mut layers = Vec::new();
    for [thickness, vp, vs, density] in XIA {
        let copies = if thickness > 0.0 { parts } else { 1 };
        layers.extend(repeat_n(Layer::new(thickness / parts as f64, vp, vs, density), copies));
    }
    Model::new(layers)
}

/// Rayleigh modes at 60 frequencies, in geometric steps from 5 to 100 Hz.
fn modes(criterion: &mut Criterion) -> Result<()> {
    let frequencies: Vec<f64> =
        (0..60).map(|step| 5.0 * 20f64.powf(f64::from(step) / 59.0)).collect();

    let mut group = criterion.benchmark_group("modes");
    for (parts, count) in [(1, 1), (1, 5), (10, 1), (100, 1)] {
        let model = xia(parts)?;
        let solve = || model.phase_velocities(WaveType::Rayleigh, &frequencies, count);
        group.bench_function(format!("{count}_of_{}_layers", model.layers().len()), |bencher| {
            bencher.iter(|| solve().expect("the model is sound"));
        });
    }
    Ok(())
}

/// Whole renders into new memory, tables and probes included.
fn renders(criterion: &mut Criterion) -> Result<()> {
    let mut group = criterion.benchmark_group("render");
    group.throughput(Throughput::Elements(CELLS)).sample_size(RENDER_SAMPLES);

    for method in [Method::Brune, Method::Airy, Method::Exact, Method::Auto] {
        let scene = Scene::built_in("benchmark")?.with(&[("method", method.name())])?;
        let render = || Renderer::new(Backend::Cpu).render(&scene);
        group.bench_function(method.name(), |bencher| {
            bencher.iter(|| render().expect("the scene is sound"));
        });
    }
    Ok(())
}

/// The image and the picks of a 24-channel shot, on the default axes.
fn masw(criterion: &mut Criterion) -> Result<()> {
    let scene = Scene::builder().layers(&xia(1)?).ricker(25.0).spread(10.0, 56.0, 24);
    let shots = [scene.time(0.001, 1500).build()?.render()?];

    let image = || wavetrain::masw(&shots, &MaswOptions::default());
    criterion.bench_function("masw", |bencher| {
        bencher.iter(|| image().expect("the shot is sound"));
    });
    Ok(())
}

fn main() -> Result<()> {
    let mut criterion = Criterion::default()
        .warm_up_time(WARM_UP)
        .measurement_time(MEASUREMENT)
        .configure_from_args();

    modes(&mut criterion)?;
    renders(&mut criterion)?;
    masw(&mut criterion)
}
