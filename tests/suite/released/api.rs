//! Every exported function, method and field, with its types written out.
//!
//! Every struct with public fields is `non_exhaustive`, so no user builds one by a literal.

use super::helpers::{Folder, assert_close, png_size, released, released_samples};
use num_complex::Complex64;
use std::borrow::Cow;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use wavetrain::{
    Backend, BodyWave, CurvePoint, DispersionImage, Error, ErrorKind, FreeSurface, Gather,
    Incidence, Inversion, InversionOptions, Layer, MaswOptions, Mode, ModeSearch, ModeShape, Model,
    Motion, ParticleMotion, Renderer, Report, Result, Scene, SceneBuilder, Sensitivity, Solver,
    Trace, Transform, Units, VelocityKind, WaveType, invert, masw, read_curve, read_model,
    read_record,
};

/// The Rayleigh speed of a Poisson solid over its vs, √(2 − 2/√3).
const POISSON_RAYLEIGH: f64 = 0.919_401_686_761_966;
/// For closed forms, which a root finder meets only to its own precision.
const TIGHT: f64 = 1e-6;
/// For what is picked from an image or found by a random search.
const LOOSE: f64 = 0.05;

const _: fn() -> std::process::ExitCode = wavetrain::run_program;
const _: fn(Result<u8>) -> std::result::Result<u8, Error> = |result| result;

/// Evaluates `$body` with `$name` as each kind of value that `impl AsRef<Path>` takes.
macro_rules! for_each_kind_of_path {
    ($path:expr, |$name:ident| $body:expr) => {{
        let path: PathBuf = $path;
        let text: String = path.to_str().unwrap().into();
        for_each_kind_of_path!(@ $name, $body, path.as_path(), &path, path.clone(),
            text.as_str(), &text, text.clone(), OsStr::new(&text), Cow::from(&path));
    }};
    (@ $name:ident, $body:expr, $($kind:expr),+) => {
        $({
            let $name = $kind;
            $body;
        })+
    };
}

/// The elastic layers of `stored/site.toml`.
fn soil() -> Model {
    let top = Layer::new(5.0, 400.0, 200.0, 1800.0);
    let half_space = Layer::new(0.0, 800.0, 400.0, 2000.0);
    Model::new([top, half_space]).unwrap()
}

fn poisson_solid() -> Model {
    Model::new([Layer::new(0.0, 1000.0 * 3f64.sqrt(), 1000.0, 2000.0)]).unwrap()
}

fn fundamental(model: &Model, frequency: f64) -> f64 {
    model.phase_velocities(WaveType::Rayleigh, &[frequency], 1).unwrap()[0][0]
}

fn offsets(gather: &Gather) -> Vec<f64> {
    gather.traces().map(|trace| trace.offset.unwrap()).collect()
}

#[test]
fn layers_and_models() -> Result<()> {
    let elastic: Layer = Layer::new(5f64, 400f64, 200f64, 1800f64);
    let lossy: Layer = elastic.with_q(60f64, 30f64);
    let Layer { thickness, vp, vs, density, qp, qs, .. } = lossy;
    let fields: [f64; 6] = [thickness, vp, vs, density, qp, qs];
    assert_eq!(fields, [5.0, 400.0, 200.0, 1800.0, 60.0, 30.0]);
    assert_eq!([elastic.qp, elastic.qs], [f64::INFINITY; 2]);

    let model: Model = soil();
    let layers: &[Layer] = model.layers();
    assert_eq!(layers[0], elastic);
    assert_eq!(Model::new(layers.to_vec())?, model);
    assert_eq!(Model::new(layers.iter().copied())?, model);
    assert_eq!(Model::new(std::iter::once(layers[0]).chain(Some(layers[1])))?, model);
    let average: f64 = model.average_vs(30f64);
    assert_close(average, 30.0 / (5.0 / 200.0 + 25.0 / 400.0), TIGHT);

    let sphere: Result<Model> = model.clone().on_sphere();
    let spherical: [bool; 2] = [model.is_spherical(), sphere?.is_spherical()];
    assert_eq!(spherical, [false, true]);
    Ok(())
}

#[test]
fn modes_of_a_model() -> Result<()> {
    let search: ModeSearch = ModeSearch::new(WaveType::Love).first(2usize).by(Solver::Ritz);
    let ModeSearch { wave, modes, solver, .. } = search;
    let fields: (WaveType, usize, Solver) = (wave, modes, solver);
    assert_eq!(fields, (WaveType::Love, 2, Solver::Ritz));
    assert_eq!(ModeSearch::default().modes, usize::MAX);
    assert_eq!(ModeSearch::default().solver, Solver::Exact);

    let frequencies: Vec<f64> = vec![60.0];
    let love: Vec<Mode> = soil().modes(&frequencies, search)?;
    let velocities: Vec<Vec<f64>> =
        soil().phase_velocities(WaveType::Love, &frequencies, 2usize)?;
    assert_eq!([love.len(), velocities[0].len()], [2, 2]);
    assert_close(love[1].phase_velocity, velocities[0][1], 1e-3);
    assert_close(love[1].cutoff, 200.0 / (2.0 * 5.0 * 0.75f64.sqrt()), 1e-2);

    let mode: Mode = poisson_solid().modes(&[5.0], ModeSearch::default())?[0];
    let label: (WaveType, usize) = (mode.wave, mode.number);
    assert_eq!(label, (WaveType::Rayleigh, 0));
    let exact: [f64; 3] = [mode.frequency, mode.q, mode.cutoff];
    assert_eq!(exact, [5.0, f64::INFINITY, 0.0]);
    assert_close(mode.phase_velocity, 1000.0 * POISSON_RAYLEIGH, TIGHT);
    assert_close(mode.group_velocity, 1000.0 * POISSON_RAYLEIGH, TIGHT);
    let optional: [Option<f64>; 2] = [mode.ellipticity, mode.skin_depth];
    assert_close(optional[0].unwrap(), 0.68125, 1e-4);
    assert_close(optional[1].unwrap(), 74.406, 1e-4);
    Ok(())
}

#[test]
fn shapes_and_kernels() -> Result<()> {
    let model = soil();
    let mode = model.modes(&[20.0], ModeSearch::default())?[0];
    let shape: ModeShape = model.shape(&mode, Solver::Exact)?;
    let surface: Motion = shape.motion(0f64);
    assert_close(surface.horizontal / surface.vertical, mode.ellipticity.unwrap(), TIGHT);

    // What the release gave.
    let Motion { horizontal, vertical, shear_stress, normal_stress, .. } = shape.motion(2.0);
    let depth: f64 = shape.penetration_depth();
    let kernels: Vec<Sensitivity> = shape.kernels();
    let Sensitivity { thickness, vp, vs, density, .. } = kernels[0];
    let found: [f64; 9] =
        [horizontal, vertical, shear_stress, normal_stress, depth, thickness, vp, vs, density];
    let expected =
        [-0.19611, 0.85871, -2.1103e7, 3.9293e7, 4.0087, -31.668, 0.14867, 1.3930, -0.0099333];
    for (found, expected) in found.into_iter().zip(expected) {
        assert_close(found, expected, 1e-3);
    }
    assert_eq!(kernels.len(), 2);
    Ok(())
}

#[test]
fn scenes_load_and_change() -> Result<()> {
    let name = String::from("menke");
    let text = std::fs::read_to_string(released("built_in/menke.toml"))?;
    let scenes: [Scene; 5] = [
        Scene::load("menke")?,
        Scene::built_in("menke")?,
        Scene::built_in(&name)?,
        Scene::from_toml(text.as_str())?,
        Scene::from_toml(&text)?,
    ];
    for scene in &scenes {
        let gather: Gather = scene.render()?;
        assert_eq!(offsets(&gather), [1000.0, 2000.0, 3000.0, 4000.0]);
    }
    for_each_kind_of_path!(released("built_in/menke.toml"), |path| {
        assert_eq!(Scene::load(path)?.render()?.samples().len(), 4 * 128)
    });

    let key = String::from("receivers.distances");
    let value = String::from("[2, 8]");
    let changes: Vec<(&str, &str)> = vec![(&key, &value), ("medium.q", "")];
    let changed: Scene = scenes[0].with(&changes)?;
    assert_eq!(offsets(&changed.render()?), [2000.0, 8000.0]);
    assert_eq!(offsets(&changed.with(&[])?.render()?), [2000.0, 8000.0]);
    assert_eq!(offsets(&changed.with(&[(&key, "[3]")])?.render()?), [3000.0]);

    let modes: Vec<Mode> = changed.modes(&[70.0 / std::f64::consts::TAU], ModeSearch::default())?;
    assert_close(modes[0].phase_velocity, 1000.0 + 2000.0 / std::f64::consts::E, TIGHT);
    assert_eq!(modes[0].q, f64::INFINITY);
    Ok(())
}

#[test]
fn scenes_are_built() -> Result<()> {
    let start: SceneBuilder = Scene::builder().ricker(20f64).time(0.002f64, 200usize);
    let layered: SceneBuilder = start.clone().layers(&soil()).spread(10f64, 30f64, 3usize);
    let key = String::from("receivers.component");
    let value = String::from("r");
    let built: Scene = layered.set("method", "exact").set(&key, &value).build()?;
    let written = Scene::from_toml(
        "units = 'm'
        method = 'exact'
        medium = { kind = 'layers', layers = [[5, 400, 200, 1800], [0, 800, 400, 2000]] }
        source = { wavelet = 'ricker', frequency = 20 }
        receivers = { distances = [10, 20, 30], component = 'r' }
        time = { dt = 0.002, samples = 200 }",
    )?;
    assert_eq!(built.render()?.samples(), written.render()?.samples());

    let point = |step: u8| (5.0 * f64::from(step), 400.0 - 10.0 * f64::from(step));
    let points: Vec<(f64, f64)> = (1..=12).map(point).collect();
    let curved: Scene = start.curve(&points).distances(&[15.0, 25.0]).build()?;
    assert_eq!(offsets(&curved.render()?), [15.0, 25.0]);
    assert_close(curved.modes(&[30.0], ModeSearch::default())?[0].phase_velocity, 340.0, 1e-2);
    Ok(())
}

#[test]
fn renderers_report() -> Result<()> {
    let scene = Scene::built_in("menke")?;
    let renderer: Renderer = Renderer::new(Backend::Cpu);
    let (whole, report): (Gather, Report) = renderer.render(&scene)?;
    let Report { backend, device, method, misfit, traces, samples, .. } = report;
    let Report { seconds, warnings, files, .. } = report;
    let counts: (Backend, usize, usize) = (backend, traces, samples);
    assert_eq!(counts, (Backend::Cpu, 4, 128));
    let names: [String; 2] = [device, method];
    assert!(!names[0].is_empty() && names[1] == "brune");
    let measures: (Option<f64>, f64) = (misfit, seconds);
    assert!(measures.0.unwrap() > 0.0 && measures.1 > 0.0);
    let lists: (Vec<String>, Vec<PathBuf>) = (warnings, files);
    assert!(lists.0.iter().all(|warning| !warning.is_empty()) && lists.1.is_empty());

    let shard: Renderer = renderer.clone().shard(1usize, 2usize);
    assert_eq!(shard.render(&scene)?.0.samples(), &whole.samples()[2 * 128..]);
    assert_eq!(Renderer::default().render(&scene)?.1.backend, Backend::Cpu);
    for backend in [Backend::Gpu, Backend::Reference] {
        assert_eq!(Renderer::new(backend).render(&scene)?.1.backend, backend);
    }

    let folder = Folder::new();
    for_each_kind_of_path!(folder.path("out.su"), |path| {
        let report: Report = renderer.write(&scene, &[path])?;
        assert_eq!(report.files, [folder.path("out.su")]);
    });
    let paths: Vec<PathBuf> = vec![folder.path("out.npy"), folder.path("out.sgy")];
    renderer.write(&scene, &paths)?;
    for path in paths {
        assert_eq!(read_record(path)?.samples(), whole.samples());
    }
    Ok(())
}

#[test]
fn errors_have_kinds_and_messages() -> Result<()> {
    let error: Error = Scene::built_in("absent").unwrap_err();
    let kind: ErrorKind = error.kind();
    assert_eq!(kind, ErrorKind::Input);
    let boxed: Box<dyn std::error::Error + Send + Sync> = error.into();
    assert!(boxed.to_string().contains("absent"));

    let error = Error::from(std::io::Error::other("the disk is full"));
    assert_eq!(error.kind(), ErrorKind::Output);
    assert!(error.to_string().contains("the disk is full"));

    let name = String::from("no such adapter");
    let gpu = || Renderer::new(Backend::Gpu);
    let renderers: [Renderer; 5] = [
        gpu().adapter(name.as_str()),
        gpu().adapter(&name),
        gpu().adapter(name.clone()),
        gpu().adapter(Cow::from(&name)),
        gpu().adapter(Box::<str>::from(name.as_str())),
    ];
    let scene = Scene::built_in("menke")?;
    for renderer in renderers {
        assert_eq!(renderer.render(&scene).unwrap_err().kind(), ErrorKind::Input);
    }
    Ok(())
}

#[test]
fn gathers_hold_traces() -> Result<()> {
    fn count<'a>(
        traces: impl ExactSizeIterator<Item = Trace<'a>> + Clone + Send + Sync + Unpin,
    ) -> usize {
        traces.len()
    }

    let values: Vec<f32> = vec![0.0, 1.0, 0.0, 0.0, -2.0, 1.0];
    let gather: Gather = Gather::new(0.001f64, &[2f64, 4f64], values.clone())?;
    let all: &[f32] = gather.samples();
    assert_eq!(all, values);
    assert_eq!(count(gather.traces()), 2);
    let Trace { offset, start, dt, samples, .. } = gather.trace(1usize);
    let fields: (Option<f64>, f64, f64, &[f32]) = (offset, start, dt, samples);
    assert_eq!(fields, (Some(4.0), 0.0, 0.001, &values[3..]));
    // Callers leave the type of the samples to inference.
    assert_eq!(Gather::new(0.001, &[2.0], (0..3u8).map(f32::from).collect())?.samples()[2], 2.0);

    let folder = Folder::new();
    for extension in ["npy", "csv", "sgy", "su", "mseed"] {
        let path = folder.path("out").with_extension(extension);
        gather.save(&path)?;
        assert_eq!(read_record(&path)?.samples(), values);
    }
    gather.save(folder.path("out.png"))?;
    assert_eq!(png_size(&folder.bytes("out.png")), [1600, 1000]);
    Ok(())
}

#[test]
fn files_are_named_by_any_kind_of_path() -> Result<()> {
    let folder = Folder::new();
    let gather = Gather::new(0.001, &[2.0], vec![1.0, 2.0])?;
    for_each_kind_of_path!(folder.path("out.npy"), |path| {
        let saved: Result<()> = gather.save(path);
        saved?;
        std::fs::remove_file(folder.path("out.npy"))?
    });
    for_each_kind_of_path!(folder.path("out.mod"), |path| {
        let saved: Result<()> = soil().save(path);
        saved?;
        assert_eq!(read_model(folder.path("out.mod"), Units::Metres)?, soil());
        std::fs::remove_file(folder.path("out.mod"))?
    });
    for_each_kind_of_path!(folder.path("shot.npy"), |path| {
        let gather: Gather = read_record(path)?;
        assert_eq!(gather.samples(), released_samples("stored/shot.npy"))
    });
    for_each_kind_of_path!(folder.path("lossy.mod"), |path| {
        let model: Model = read_model(path, Units::Metres)?;
        assert_eq!(model.layers()[1].vs, 110.0)
    });
    for_each_kind_of_path!(folder.path("modes_m.csv"), |path| {
        let curve: Vec<CurvePoint> = read_curve(path, Units::Metres)?;
        assert_eq!(curve[0].frequency, 10.0)
    });
    Ok(())
}

#[test]
fn units_apply_to_files_that_state_none() -> Result<()> {
    let folder = Folder::new();
    let path: &Path = &folder.path("bare.txt");
    std::fs::write(path, "0.005 0.4 0.2 1.8\n0 0.8 0.4 2\n")?;
    assert_eq!(read_model(path, Units::Kilometres)?, soil());
    std::fs::write(path, "10 0.5\n20 0.25\n")?;
    let expected = [CurvePoint::new(10.0, 500.0), CurvePoint::new(20.0, 250.0)];
    assert_eq!(read_curve(path, Units::Kilometres)?, expected);
    Ok(())
}

#[test]
fn masw_images_and_picks() -> Result<()> {
    let mut options = MaswOptions::default();
    let choices: (Transform, usize, WaveType, Backend) =
        (options.transform, options.modes, options.wave, options.backend);
    assert_eq!(choices, (Transform::PhaseShift, 1, WaveType::Rayleigh, Backend::Auto));
    let axes: [&Option<Vec<f64>>; 2] = [&options.frequencies, &options.velocities];
    assert_eq!(axes, [&None; 2]);
    let ranges: [Option<(f64, f64)>; 2] = [options.band, options.window];
    assert_eq!(ranges, [None; 2]);
    let others: (Option<(usize, usize)>, &Option<String>) = (options.pair, &options.adapter);
    assert_eq!(others, (None, &None));

    let shots: Vec<Gather> = vec![read_record(released("stored/spread.npy"))?];
    options.frequencies = Some((20..=40).map(f64::from).collect());
    options.velocities = Some((100..=400).map(f64::from).collect());
    options.window = Some((0.0, 0.5));
    options.backend = Backend::Cpu;
    let image: DispersionImage = masw(&shots, &options)?;
    let axes: [Vec<f64>; 2] = [image.frequencies, image.velocities];
    assert_eq!(axes.map(Some), [options.frequencies.clone(), options.velocities.clone()]);
    let coherence: Vec<f32> = image.coherence;
    assert_eq!(coherence.len(), 21 * 301);
    let at_30_hz = &coherence[10 * 301..11 * 301];
    assert!(at_30_hz[fundamental(&soil(), 30.0) as usize - 100] > 0.9);
    let (shortest, longest): (f64, f64) = image.wavelengths;
    assert!(0.0 < shortest && shortest < longest);
    let rest: (Vec<String>, Backend, f64) = (image.warnings, image.backend, image.seconds);
    assert!(rest.0.is_empty() && rest.1 == Backend::Cpu && rest.2 > 0.0, "{rest:?}");

    for transform in [Transform::PhaseShift, Transform::Fk, Transform::Sasw] {
        options.transform = transform;
        options.pair = (transform == Transform::Sasw).then_some((2, 5));
        let picks: Vec<CurvePoint> = masw(&shots, &options)?.picks;
        assert!(!picks.is_empty(), "{transform:?}");
        for pick in picks {
            assert_close(pick.velocity, fundamental(&soil(), pick.frequency), LOOSE);
        }
    }
    Ok(())
}

#[test]
fn curves_invert() -> Result<()> {
    let point: CurvePoint = CurvePoint::new(10f64, 300f64);
    let CurvePoint { wave, mode, frequency, velocity, kind, deviation, .. } = point;
    let label: (WaveType, usize, VelocityKind) = (wave, mode, kind);
    assert_eq!(label, (WaveType::Rayleigh, 0, VelocityKind::Phase));
    let values: (f64, f64, Option<f64>) = (frequency, velocity, deviation);
    assert_eq!(values, (10.0, 300.0, None));

    let mut options = InversionOptions::default();
    let plain: (usize, u64, f64, bool) =
        (options.layers, options.seed, options.water_depth, options.increasing);
    assert_eq!(plain, (5, 0, 0.0, false));
    let bounds: [Option<(f64, f64)>; 3] = [options.vs, options.depths, options.poisson];
    assert_eq!(bounds, [None; 3]);
    assert_eq!(options.density, None::<f64>);
    options.layers = 2;
    options.seed = 7;
    options.vs = Some((100.0, 600.0));
    options.depths = Some((2.0, 10.0));
    options.poisson = Some((0.3, 0.36));
    options.density = Some(1900.0);
    options.increasing = true;

    let frequencies = (2..12).map(|step| 5.0 * f64::from(step));
    let curve: Vec<CurvePoint> =
        frequencies.map(|hertz| CurvePoint::new(hertz, fundamental(&soil(), hertz))).collect();
    let found: Inversion = invert(&curve, &options)?;
    let model: Model = found.model;
    assert_close(model.layers()[0].thickness, 5.0, LOOSE);
    assert_eq!(model.layers()[0].density, 1900.0);
    let ensemble: Vec<Model> = found.ensemble;
    assert_eq!(ensemble[0].layers().len(), 2);
    let predicted: Vec<Option<f64>> = found.predicted;
    assert_eq!(predicted.len(), curve.len());
    assert_close(predicted[0].unwrap(), curve[0].velocity, LOOSE);
    let misfits: [f64; 2] = [found.misfit, found.normalized_misfit];
    assert!(misfits[0] < 0.01 && misfits[1] < 1.0);
    assert_close(found.resolved_depth, 0.5 * curve[0].velocity / curve[0].frequency, LOOSE);
    assert_close(found.vs30, soil().average_vs(30.0), LOOSE);
    let (least, greatest): (f64, f64) = found.vs30_range;
    assert!((least..=greatest).contains(&found.vs30));
    let evaluated: usize = found.models_evaluated;
    assert!(evaluated >= ensemble.len());
    let warnings: Vec<String> = found.warnings;
    assert!(!warnings.is_empty(), "the curve does not reach 30 m");
    Ok(())
}

#[test]
fn the_free_surface_is_applied_and_removed() -> Result<()> {
    const ANGLE: f64 = 30.0;
    let ground: FreeSurface = FreeSurface::new(600f64, 300f64)?;
    assert_close(ground.critical_angle(), 30.0, TIGHT);
    assert_close(ground.slowness(BodyWave::P, ANGLE), 0.5 / 600.0, TIGHT);
    assert_close(ground.slowness(BodyWave::Sv, ANGLE), 0.5 / 300.0, TIGHT);
    let upright: [Complex64; 2] = ground.response(BodyWave::Sv, 0f64);
    assert_eq!(upright, [Complex64::new(0.0, 0.0), Complex64::new(2.0, 0.0)]);
    let weights: [f64; 2] = ground.inverse_filter(BodyWave::P, 0f64);
    assert_eq!(weights, [0.5, 0.0]);

    let pulse: Vec<f64> = (-50..50).map(f64::from).map(|t| t * (-0.02 * t * t).exp()).collect();
    let recorded = |gain: Complex64| pulse.iter().map(|value| gain.re * value).collect();
    let [z, r]: [Vec<f64>; 2] = ground.response(BodyWave::P, ANGLE).map(recorded);
    let mut motion: ParticleMotion<'_> = ParticleMotion::new(0.001f64, &z, &r);
    let fields: (f64, [&[f64]; 3]) = (motion.dt, [motion.z, motion.r, motion.t]);
    assert_eq!(fields, (0.001, [&z[..], &r[..], &[]]));
    let still = vec![0.0; z.len()];
    motion.t = &still;

    let (apparent, rectilinearity): (f64, f64) = motion.flinn();
    assert_close(rectilinearity, 1.0, TIGHT);
    let corrected: Option<f64> = ground.true_p_angle(apparent);
    assert_close(corrected.unwrap(), ANGLE, TIGHT);
    assert_eq!(ground.true_p_angle(89.0), None);

    let Incidence { angles, misfits, band, .. } = ground.incidence(BodyWave::P, &motion)?;
    let lists: [Vec<f64>; 2] = [angles, misfits];
    assert_close(lists[0][0], ANGLE, 1e-4);
    assert!(lists[1][0] < 1e-3);
    let (low, high): (f64, f64) = band;
    assert!((low..high).contains(&32.0), "the pulse peaks at 32 Hz");
    let incident: Vec<f64> = ground.incident_wave(BodyWave::P, ANGLE, &motion);
    assert_eq!(incident.len(), pulse.len());
    assert!(incident.iter().zip(&pulse).all(|(found, sent)| (found - sent).abs() < TIGHT));
    Ok(())
}
