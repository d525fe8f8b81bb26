//! The methods against answers that the library did not make.

use crate::support::*;
use rand::Rng;
use std::f64::consts::{FRAC_PI_4, PI, TAU};
use wavetrain::{Backend, Scene};

const RADIUS_KM: f64 = 111.12 * 180.0 / PI;

/// Menke's medium: the wavenumber in rad/km, and the group slowness by differences.
fn menke(omega: f64) -> (f64, f64) {
    let k = |omega: f64| omega / (1.0 + 2.0 * (-(omega / 70.0).powi(2)).exp());
    (k(omega), (k(omega + 1e-4) - k(omega - 1e-4)) / 2e-4)
}

/// The defining integral on a flat earth by the midpoint rule, for a Gaussian source.
fn quadrature(
    x: f64,
    times: &[f64],
    (centre, width): (f64, f64),
    band: (f64, f64),
    q: f64,
    steps: usize,
) -> Vec<f64> {
    let step = TAU * (band.1 - band.0) / steps as f64;
    let node = |index: usize| {
        let omega = TAU * band.0 + (index as f64 + 0.5) * step;
        let (k, slowness) = menke(omega);
        let size = (-0.5 * ((omega / TAU - centre) / width).powi(2)
            - omega * x * slowness / (2.0 * q))
            .exp();
        (omega, k, size * step / TAU * (RADIUS_KM / x).sqrt())
    };
    let nodes: Vec<_> = (0..steps).map(node).collect();
    times
        .iter()
        .map(|t| {
            nodes.iter().map(|(omega, k, size)| size * (omega * t - k * x + FRAC_PI_4).cos()).sum()
        })
        .collect()
}

#[test]
fn menke_matches_the_script_of_the_note() {
    let expected = columns(&std::fs::read_to_string(data("menke_script.csv")).unwrap());
    for backend in BACKENDS {
        let (gather, report) = render(&scene("menke", &[]), backend);
        assert_eq!((report.backend, report.method.as_str()), (backend, "brune"));
        for (trace, expected) in gather.traces().zip(&expected[1..5]) {
            assert!(
                correlation(trace.samples, expected) > 0.998,
                "{}",
                correlation(trace.samples, expected)
            );
            assert!((peak(trace.samples) / peak(expected) - 1.0).abs() < 0.06);
        }
    }
}

#[test]
fn exact_matches_direct_quadrature() {
    // Distance, start, dt, samples, band, Q. The trains outlast the second and third windows.
    let cases = [
        (3.0, 0.0, 0.004, 1300, (0.0, 22.0), 30.0),
        (40.0, 25.0, 0.01, 77, (0.5, 16.0), 3000.0),
        (1500.0, 900.0, 0.03, 200, (0.0, 1.0 / 0.06), 1e9),
        (2.0, -7.0, 0.02, 1024, (5.0, 12.0), 100.0),
        (0.001, -0.3, 0.0002, 3001, (0.0, 22.0), 30.0),
        (9.0, 0.0, 0.01, 1500, (0.0, 22.0), 2.0),
    ];
    for (x, start, dt, samples, band, q) in cases {
        let scene = Scene::from_toml(&format!(
            "units = 'km'\nmethod = 'exact'\n\
             medium = {{ kind = 'gaussian', c0 = 3, c_inf = 1, omega_scale = 70, q = {q} }}\n\
             source = {{ wavelet = 'gaussian', frequency = 8, width = 3, band = [{}, {}], delay = 0.25 }}\n\
             receivers = {{ distances = [{x}] }}\n\
             time = {{ dt = {dt}, samples = {samples}, start = {}, reduction_velocity = 2 }}",
            band.0, band.1, start - x / 2.0
        ))
        .unwrap();
        let times: Vec<f64> = (0..samples).map(|i| start + f64::from(i) * dt - 0.25).collect();
        let truth =
            quadrature(x, &times, (8.0, 3.0), band, q, if x > 100.0 { 400_000 } else { 30_000 });
        for backend in BACKENDS {
            let gather = render(&scene, backend).0;
            let worst = peak(&difference(gather.samples(), &truth)) / peak(&truth);
            let error = misfit(gather.samples(), &truth);
            assert!(
                error < 2e-4 && worst < 2e-4,
                "{x} km on {backend:?}: {error:.1e} RMS, {worst:.1e} at worst"
            );
        }
    }
}

#[test]
fn exact_holds_for_a_million_samples() {
    let changes = [
        ("method", "exact"),
        ("receivers.distances", "[4]"),
        ("time.samples", "1048579"),
        ("time.dt", "0.02"),
        ("time.start", "-20000"),
    ];
    let scene = scene("benchmark", &changes);
    let times: Vec<f64> = (0..400).map(|i| f64::from(i) * 0.02).collect();
    let truth = quadrature(4.0, &times, (8.3333, 2.7778), (0.5, 16.0), 30.0, 30_000);
    for backend in BACKENDS {
        let gather = render(&scene, backend).0;
        assert!(misfit(&gather.samples()[1_000_000..1_000_400], &truth) < 1e-3, "{backend:?}");
        assert!(
            peak(&gather.samples()[..900_000]) < 1e-3 * peak(&truth),
            "{backend:?} wraps round"
        );
    }
}

#[test]
fn a_ricker_pulse_crosses_a_medium_with_no_dispersion() {
    let flat = [("medium.c_inf", "3"), ("medium.q", ""), ("receivers.distances", "[1.5]")];
    let (gather, report) = render(&scene("dense", &flat), Backend::Cpu);
    assert_eq!(report.method, "exact");
    // The part that is even about the arrival is the wavelet times G cos(π/4) / 2.
    let (trace, arrival) = (gather.trace(0), 0.5 + 1.5 / 11.0);
    let shifted = scene("dense", &flat)
        .with(&[("time.start", &(arrival - 0.2).to_string()), ("time.samples", "201")])
        .unwrap();
    let around = by(&shifted, "exact");
    let even: Vec<f32> = around
        .samples()
        .iter()
        .zip(around.samples().iter().rev())
        .map(|(a, b)| (a + b) / 2.0)
        .collect();
    let ricker = |i: i32| {
        let a = (PI * 11.0 * f64::from(i) * trace.dt).powi(2);
        (1.0 - 2.0 * a) * (-a).exp() * (RADIUS_KM / 1.5 / 8.0).sqrt()
    };
    assert!(misfit(&even, &(-100..=100).map(ricker).collect::<Vec<_>>()) < 1e-4);
    for method in ["brune", "airy"] {
        let error =
            scene("dense", &flat).with(&[("method", method)]).unwrap().render().unwrap_err();
        assert!(error.to_string().contains("no dispersion"), "{error}");
    }
}

#[test]
fn airy_is_accurate_across_the_airy_phase_and_brune_says_that_it_is_not() {
    for (distance, limit) in [(4, 0.02), (16, 0.005)] {
        let whole =
            [("time.reduction_velocity", ""), ("time.start", "0"), ("time.samples", "7000")];
        let scene = scene("airy", &whole)
            .with(&[("receivers.distances", &format!("[{distance}]"))])
            .unwrap();
        let exact = by(&scene, "exact");
        for backend in BACKENDS {
            let (airy, report) = render(&scene, backend);
            let error = misfit(airy.samples(), exact.samples());
            println!("airy at {distance} km on {backend:?}: {error:.4}");
            assert!(error < limit && report.warnings.is_empty(), "{distance} km: {error}");
            assert!((report.misfit.unwrap() - error).abs() < 3e-4);
        }
        let (brune, report) = render(&scene.with(&[("method", "brune")]).unwrap(), Backend::Cpu);
        assert!((report.misfit.unwrap() - misfit(brune.samples(), exact.samples())).abs() < 1e-4);
        assert!(report.warnings[0].contains("use method = \"auto\""), "{:?}", report.warnings);
    }
}

#[test]
fn airy_converges_at_band_edges_at_the_front_and_between_extrema() {
    let long = [
        ("time.reduction_velocity", ""),
        ("time.start", "0"),
        ("time.dt", "0.015"),
        ("medium.q", ""),
    ];
    let menke = |changes: &[(&str, &str)]| scene("airy", &long).with(changes).unwrap();
    let far = [("receivers.distances", "[100]"), ("time.samples", "11000")];
    let low = [far[0], far[1], ("source.frequency", "0"), ("source.width", "5")];
    let cases = [
        ("edges", menke(&[far[0], far[1], ("source.band", "[9, 14]")]), 0.02),
        ("edges with k″ < 0", menke(&[far[0], far[1], ("source.band", "[20, 24]")]), 0.02),
        ("front", menke(&low), 0.01),
        ("anomalous front", menke(&low).with(&[("medium.c0", "0.7")]).unwrap(), 0.03),
        (
            "extrema",
            scene(
                "earth",
                &[
                    ("medium.q", ""),
                    ("receivers.earth", "flat"),
                    ("receivers.distances", "[200000]"),
                    ("time.samples", "30000"),
                ],
            ),
            0.05,
        ),
    ];
    for (name, scene, limit) in cases {
        let exact = by(&scene, "exact");
        let [airy, brune] =
            ["airy", "brune"].map(|method| misfit(by(&scene, method).samples(), exact.samples()));
        println!("{name}: airy {airy:.4}, brune {brune:.4}");
        assert!(airy < limit && airy < 0.5 * brune, "{name}: airy {airy}, brune {brune}");
    }
}

#[test]
fn auto_keeps_every_trace_within_its_tolerance() {
    let mut random = seeded(3);
    let (mut with_airy, mut worst) = (0, 0.0f64);
    for case in 0..40 {
        let (c0, scale) = (random.random_range(0.8..4.0), log_uniform(&mut random, 30.0, 150.0));
        let (frequency, tolerance) =
            (scale / TAU * random.random_range(0.4..2.0), log_uniform(&mut random, 0.005, 0.05));
        let (last, dt) = (log_uniform(&mut random, 10.0, 600.0), 0.1 / frequency);
        let source = match case % 3 {
            0 => format!("wavelet = 'ricker', frequency = {}", frequency / 2.0),
            1 => format!(
                "wavelet = 'gaussian', frequency = {frequency}, width = {}",
                frequency / 5.0
            ),
            _ => format!(
                "wavelet = 'gaussian', frequency = {frequency}, width = {frequency}, band = [{}, {}]",
                0.5 * frequency,
                1.3 * frequency
            ),
        };
        let scene = Scene::from_toml(&format!(
            "units = 'km'\ntolerance = {tolerance}\nsource = {{ {source} }}\n\
             medium = {{ kind = 'gaussian', c0 = {c0}, c_inf = 1, omega_scale = {scale}, q = {} }}\n\
             receivers = {{ distances = {{ first = {}, last = {last}, count = 1500 }} }}\n\
             time = {{ dt = {dt}, samples = 4000, start = {}, reduction_velocity = {} }}",
            log_uniform(&mut random, 1e3, 1e6),
            last * random.random_range(-0.3..0.9),
            -2000.0 * dt * random.random_range(0.0..1.0),
            random.random_range(0.9..1.0) * f64::sqrt(c0),
        ))
        .unwrap();
        let ((auto, report), exact) = (render(&scene, Backend::Cpu), by(&scene, "exact"));
        with_airy += usize::from(report.method.contains("airy"));
        for (found, truth) in
            auto.traces().zip(exact.traces()).filter(|pair| pair.0.samples != pair.1.samples)
        {
            let ratio = misfit(found.samples, truth.samples) / tolerance;
            assert!(ratio < 1.5, "case {case} at {:?} m: {ratio} of the tolerance", found.offset);
            worst = worst.max(ratio);
        }
    }
    println!("{with_airy} scenes used airy; the worst trace is at {worst:.2} of its tolerance");
    assert!(with_airy >= 8, "only {with_airy} scenes used airy");
}

/// A point source on a sphere rings its modes: v = Σ a_l P_l(cos θ) cos(ω_l t), with
/// l + ½ = k(ω_l) R. In the far field that sum is the train of orbits.
#[test]
fn orbits_match_a_sum_of_legendre_modes() {
    let scene = Scene::from_toml(
        "units = 'km'\nmedium = { kind = 'gaussian', c0 = 5, c_inf = 4, omega_scale = 0.15 }\n\
         source = { wavelet = 'gaussian', frequency = 0.012, width = 0.002 }\n\
         receivers = { distances = [7000, 20001.6], earth = 'sphere', orbits = 4 }\n\
         time = { dt = 5, samples = 3700 }",
    )
    .unwrap();
    let k = |omega: f64| omega / (4.0 + (-(omega / 0.15f64).powi(2)).exp());
    let modes = |distance: f64| {
        let (x, mut trace, mut omega) = ((distance / RADIUS_KM).cos(), vec![0.0; 3700], 0.0);
        let (mut before, mut legendre) = (0.0, 1.0);
        for degree in (0..260).map(f64::from) {
            let slope = |omega: f64| (k(omega + 1e-7) - k(omega - 1e-7)) / 2e-7;
            (0..9).for_each(|_| omega -= (k(omega) - (degree + 0.5) / RADIUS_KM) / slope(omega));
            let spectrum = (-0.5 * ((omega / TAU - 0.012) / 0.002).powi(2)).exp();
            let size = spectrum / (TAU * RADIUS_KM * slope(omega))
                * (TAU * (degree + 0.5)).sqrt()
                * legendre;
            trace
                .iter_mut()
                .enumerate()
                .for_each(|(i, sum)| *sum += size * (omega * 5.0 * i as f64).cos());
            (before, legendre) = (
                legendre,
                ((2.0 * degree + 1.0) * x * legendre - degree * before) / (degree + 1.0),
            );
        }
        trace
    };
    let (midway, antipode) = (modes(7000.0), modes(20001.6));
    for backend in BACKENDS {
        let gather = render(&scene, backend).0;
        for (orbit, window) in [0..900, 1100..1900, 1900..2700, 2800..3300].into_iter().enumerate()
        {
            let error = misfit(&gather.trace(0).samples[window.clone()], &midway[window]);
            assert!(error < 0.01, "R{} on {backend:?}: {error}", orbit + 1);
        }
        assert!(misfit(gather.trace(1).samples, &antipode) < 0.1, "the antipode on {backend:?}");
    }
    let (brune, exact) = (by(&scene, "brune"), by(&scene, "exact"));
    for window in [1900..2700, 2800..3300] {
        assert!(
            correlation(&brune.trace(0).samples[window.clone()], &exact.trace(0).samples[window])
                > 0.8
        );
    }
}
