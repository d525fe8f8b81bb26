//! `auto` promises that the misfit of every trace is within `tolerance`.

use crate::support::*;
use rand::RngExt;
use std::f64::consts::TAU;
use wavetrain::{Backend, Report, Scene};

/// The `tolerance` of a scene that states none (docs/scenes.md, and the README's 2%).
const DEFAULT_TOLERANCE: f64 = 0.02;
/// Documented: the worst sample of any trace, over that trace's peak, in units of `tolerance`.
/// It is measured on these scenes, and is no promise.
const WORST_SAMPLE: f64 = 3.5;

/// Renders by `auto`, and holds every trace to `exact`.
#[track_caller]
fn assert_within_tolerance(name: &str, scene: &Scene, tolerance: f64) -> Report {
    let (auto, report) = render(scene, Backend::Cpu);
    let exact = by(scene, "exact");
    assert!(peak(exact.samples()) > 0.0, "{name} is silent");

    let mut misfits = Vec::new();
    let mut worst_samples = Vec::new();
    for (found, truth) in paired(auto.traces(), exact.traces()) {
        // A trace that misses the waves may be zero in both, and then has no relative error.
        let is_same = found.samples == truth.samples;
        misfits.push(if is_same { 0.0 } else { misfit(found.samples, truth.samples) });
        worst_samples.push(if is_same { 0.0 } else { worst_error(found.samples, truth.samples) });
    }

    let what = |measure: &str| format!("{name} by {}, {measure} over tolerance", report.method);
    assert_at_most(&what("misfit"), greatest(misfits) / tolerance, 1.0);
    assert_at_most(&what("reported misfit"), report.misfit.unwrap() / tolerance, 1.0);
    assert_at_most(&what("worst sample"), greatest(worst_samples) / tolerance, WORST_SAMPLE);
    report
}

/// A dense section in a medium like Menke's, and its tolerance. The case picks the kind of source.
fn random_scene(random: &mut impl RngExt, case: usize) -> (Scene, f64) {
    let c0: f64 = random.random_range(0.8..4.0);
    let scale = log_uniform(random, 30.0, 150.0);
    let frequency = scale / TAU * random.random_range(0.4..2.0);
    let tolerance = log_uniform(random, 0.005, 0.05);
    let last = log_uniform(random, 10.0, 600.0);
    let q = log_uniform(random, 1e3, 1e6);
    let first = last * random.random_range(-0.3..0.9);
    let dt = 0.1 / frequency;
    let start = -2000.0 * dt * random.random_range(0.0..1.0);
    let reduction = random.random_range(0.9..1.0) * c0.sqrt();

    let gaussian = format!("wavelet = 'gaussian', frequency = {frequency}");
    let band = [0.5 * frequency, 1.3 * frequency];
    let source = match case % 3 {
        0 => format!("wavelet = 'ricker', frequency = {}", frequency / 2.0),
        1 => format!("{gaussian}, width = {}", frequency / 5.0),
        _ => format!("{gaussian}, width = {frequency}, band = {band:?}"),
    };
    let text = format!(
        "units = 'km'\ntolerance = {tolerance}\nsource = {{ {source} }}\n\
         medium = {{ kind = 'gaussian', c0 = {c0}, c_inf = 1, omega_scale = {scale}, q = {q} }}\n\
         receivers = {{ distances = {{ first = {first}, last = {last}, count = 1500 }} }}\n\
         time = {{ dt = {dt}, samples = 4000, start = {start}, reduction_velocity = {reduction} }}"
    );
    (Scene::from_toml(&text).unwrap(), tolerance)
}

#[test]
fn auto_keeps_every_trace_within_its_tolerance() {
    const SCENES: usize = 40;
    /// `exact` is trivially within tolerance, so a fair share of the scenes must use `airy`.
    const LEAST_WITH_AIRY: usize = SCENES / 5;

    let mut random = seeded(3);
    let mut with_airy = 0;
    for case in 0..SCENES {
        let (scene, tolerance) = random_scene(&mut random, case);
        let report = assert_within_tolerance(&format!("case {case}"), &scene, tolerance);
        with_airy += usize::from(report.method.contains("airy"));
    }
    assert!(with_airy >= LEAST_WITH_AIRY, "only {with_airy} scenes used airy");
}

#[test]
fn auto_stays_honest_with_many_modes() {
    let elastic = "[[4, 400, 180, 1750], [8, 700, 280, 1850], [3, 420, 190, 1800], \
                   [14, 1500, 420, 1950], [0, 2000, 700, 2100]]";
    let far = [
        ("medium.layers", elastic),
        // Denser receivers would be interpolated, which is cheaper than `airy`.
        ("receivers.distances", "{ first = 30000, last = 39000, count = 6000 }"),
        ("time.reduction_velocity", "230"),
        ("time.start", "-1"),
        ("time.dt", "0.004"),
        ("time.samples", "1000"),
    ];
    let loose = scene("hammer", &far);
    let report = assert_within_tolerance("the default", &loose, DEFAULT_TOLERANCE);
    assert_mentions(&report.method, &["airy"]);

    let strict = loose.with(&[("tolerance", "0.002")]).unwrap();
    assert_within_tolerance("a tenth of it", &strict, 0.002);
}

#[test]
fn by_default_the_method_is_auto_and_the_tolerance_two_percent() {
    // `airy` is 2% off part of the way along this spread, and worse nearer the source.
    let changes = [
        ("method", ""),
        ("medium.q", ""),
        ("source.band", "[9, 14]"),
        ("receivers.distances", "{ first = 7, last = 300, count = 1500 }"),
        ("time.dt", "0.01"),
        ("time.samples", "4000"),
        ("time.start", "-20"),
        ("time.reduction_velocity", "1.3"),
    ];
    let report =
        assert_within_tolerance("the default", &scene("airy", &changes), DEFAULT_TOLERANCE);
    assert_eq!(report.method, "airy+exact");
    assert!(report.misfit.unwrap() > 0.9 * DEFAULT_TOLERANCE, "the default is stricter");
}

#[test]
fn where_the_integral_is_too_large_the_misfit_is_said_to_be_unmeasured() {
    let remote = [
        ("medium.q", ""),
        ("receivers.distances", "[1e6]"),
        ("time.start", "0"),
        ("time.reduction_velocity", "1.5"),
    ];
    for (asked, used) in [("brune", "brune"), ("airy", "airy"), ("auto", "airy")] {
        let scene = scene("airy", &remote).with(&[("method", asked)]).unwrap();
        let (_, report) = render(&scene, Backend::Cpu);
        assert_eq!(report.method, used);
        assert_eq!(report.misfit, None);
        assert_mentions(&report.warnings[0], &["not measured", "too large"]);
    }
}
