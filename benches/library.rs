//! The library's hot paths. `benches/peers/modes.py` reads the group `modes`.

use criterion::{Criterion, Throughput};
use wavetrain::{Backend, Layer, MaswOptions, Model, Renderer, Result, Scene, WaveType};

/// Table 1 of Xia, Miller & Park (1999).
const XIA: [[f64; 4]; 6] = [
    [2.0, 650.0, 194.0, 1820.0],
    [2.3, 750.0, 270.0, 1860.0],
    [2.5, 1400.0, 367.0, 1910.0],
    [2.8, 1800.0, 485.0, 1960.0],
    [3.2, 2150.0, 603.0, 2020.0],
    [0.0, 2800.0, 740.0, 2090.0],
];

/// The same ground, with each layer over the half-space cut into `parts`.
fn xia(parts: usize) -> Result<Model> {
    Model::new(XIA.into_iter().flat_map(|[thickness, vp, vs, density]| {
        vec![
            Layer::new(thickness / parts as f64, vp, vs, density);
            if thickness > 0.0 { parts } else { 1 }
        ]
    }))
}

fn modes(criterion: &mut Criterion) -> Result<()> {
    let frequencies: Vec<f64> =
        (0..60).map(|step| 5.0 * 20f64.powf(f64::from(step) / 59.0)).collect();
    let mut group = criterion.benchmark_group("modes");
    for (parts, count) in [(1, 1), (1, 5), (10, 1), (100, 1)] {
        let model = xia(parts)?;
        group.bench_function(format!("{count}_of_{}_layers", model.layers().len()), |bencher| {
            bencher.iter(|| {
                model
                    .phase_velocities(WaveType::Rayleigh, &frequencies, count)
                    .expect("the model is sound")
            });
        });
    }
    Ok(())
}

/// Whole renders into new memory, tables and probes included.
fn renders(criterion: &mut Criterion) -> Result<()> {
    let mut group = criterion.benchmark_group("render");
    group.throughput(Throughput::Elements(4096 * 4096)).sample_size(10);
    for method in ["brune", "airy", "exact", "auto"] {
        let scene = Scene::built_in("benchmark")?.with(&[("method", method)])?;
        group.bench_function(method, |bencher| {
            bencher.iter(|| Renderer::new(Backend::Cpu).render(&scene).expect("the scene is sound"))
        });
    }
    Ok(())
}

fn main() -> Result<()> {
    let mut criterion = Criterion::default()
        .warm_up_time(std::time::Duration::from_millis(500))
        .measurement_time(std::time::Duration::from_millis(1500))
        .configure_from_args();
    modes(&mut criterion)?;
    renders(&mut criterion)?;
    let shot = [Scene::builder()
        .layers(&xia(1)?)
        .ricker(25.0)
        .spread(10.0, 56.0, 24)
        .time(0.001, 1500)
        .build()?
        .render()?];
    criterion.bench_function("masw", |bencher| {
        bencher.iter(|| wavetrain::masw(&shot, &MaswOptions::default()).expect("the shot is sound"))
    });
    Ok(())
}
