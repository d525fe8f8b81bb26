//! Against solutions in closed form.

use super::*;
use std::f64::consts::{PI, TAU};

/// A Poisson solid.
const VS: f64 = 1000.0;
const VP: f64 = VS * 1.732_050_807_568_877_2;
const DENSITY: f64 = 2000.0;
const RIGIDITY: f64 = DENSITY * VS * VS;
const POISSON: f64 = 0.25;

/// docs/complete.md.
const CLOSED_FORM: Tolerance = Tolerance::both(0.001);

fn half_space() -> String {
    format!("[[0, {VP}, {VS}, {DENSITY}]]")
}

fn gaussian(deviation: f64, time: f64) -> f64 {
    (-0.5 * (time / deviation).powi(2)).exp() / (deviation * TAU.sqrt())
}

/// The midpoint rule.
fn integral(from: f64, to: f64, integrand: impl Fn(f64) -> f64) -> f64 {
    const STEPS: usize = 3000;
    let step = (to - from) / STEPS as f64;
    series(from + 0.5 * step, step, STEPS).into_iter().map(integrand).sum::<f64>() * step
}

/// The downward motion of a Poisson solid's surface under a step of 1 N (Pekeris, 1955), over its
/// final value, smoothed by a Gaussian. Times are in units of the S wave's.
fn lamb(deviation: f64, time: f64) -> f64 {
    let root = 3f64.sqrt();
    let p_wave = root.recip();
    let rayleigh = (3.0 + root).sqrt() / 2.0;
    let smooth = |tau: f64| gaussian(deviation, time - tau);

    let body = |tau: f64| {
        let first = root / (tau * tau - 0.25).sqrt();
        let second = (3.0 * root - 5.0).sqrt() / (tau * tau + root / 4.0 - 0.75).sqrt();
        0.5 + (second - first) / 12.0
    };
    // The Rayleigh term goes as 1/√(γ² − τ²), which τ = γ sin θ makes regular.
    let pole = |from: f64, to: f64| {
        let angle = |tau: f64| (tau / rayleigh).asin();
        let sum = integral(angle(from), angle(to), |angle| smooth(rayleigh * angle.sin()));
        (3.0 * root + 5.0).sqrt() * sum
    };

    let before_s = integral(p_wave, 1.0, |tau| body(tau) * smooth(tau)) - pole(p_wave, 1.0) / 12.0;
    let after_s =
        integral(1.0, time.max(1.0) + 8.0 * deviation, smooth) - pole(1.0, rayleigh) / 6.0;
    before_s + after_s
}

#[test]
fn lambs_problem() {
    let (duration, dt, samples) = (0.012, 0.0005, 300);
    let distances = [20.0, 100.0];
    let scene = complete(
        &half_space(),
        &format!("wavelet = 'step', duration = {duration}, delay = {duration}"),
        &format!("distances = {distances:?}"),
        &format!("dt = {dt}, samples = {samples}"),
    );

    let trace = |distance: f64| {
        let settled = -(1.0 - POISSON) / (TAU * RIGIDITY * distance);
        let unit = distance / VS;
        let at = |time: f64| settled * lamb(duration / 6.0 / unit, time / unit);
        series(-duration, dt, samples).into_iter().map(at).collect()
    };
    assert_traces("Lamb", &scene, &distances.map(trace), CLOSED_FORM);
}

/// The last sample of each trace of a slow step, on each back end, over the first one's truth.
#[track_caller]
fn assert_static(what: &str, source: &str, receivers: &str, truth: &[f64]) {
    let source = format!("wavelet = 'step', duration = 0.5, {source}");
    let scene = complete(&half_space(), &source, receivers, "dt = 0.02, samples = 100");
    for backend in BACKENDS {
        let last: Vec<f64> = rows(&on(&scene, backend)).iter().map(|row| row[99]).collect();
        for (found, truth) in paired(last.chunks(2), truth.chunks(2)) {
            CLOSED_FORM.check(&format!("{what}, {backend:?}"), found, truth);
        }
    }
}

/// Boussinesq (1885), at the surface and below it, right under the load too.
#[test]
fn a_static_load() {
    for (depth, distances) in [(0.0, [0.3, 2.0, 10.0]), (3.0, [0.0, 2.0, -10.0])] {
        let motion = |distance: f64| {
            let (r, z) = (distance.abs(), depth);
            let range = r.hypot(z);
            let scale = 1.0 / (4.0 * PI * RIGIDITY * range);
            let down = 2.0 * (1.0 - POISSON) + (z / range).powi(2);
            let outward = r * z / (range * range) - (1.0 - 2.0 * POISSON) * r / (range + z);
            [-scale * down, scale * outward]
        };
        let receivers = format!("distances = {distances:?}, depth = {depth}, component = 'zr'");
        assert_static(
            "Boussinesq",
            "force = [0, 0, 1]",
            &receivers,
            distances.map(motion).as_flattened(),
        );
    }
}

/// Mogi (1958): the offset that a buried explosion leaves.
#[test]
fn a_static_explosion() {
    let depth = 4.0f64;
    let distances = [0.0, 3.0, 12.0];
    let volume = 1.0 / (DENSITY * VP * VP);
    let motion = |r: f64| {
        [depth, r].map(|part| (1.0 - POISSON) * volume / PI * part / r.hypot(depth).powi(3))
    };
    let source = format!("explosion = 1, depth = {depth}");
    let receivers = format!("distances = {distances:?}, component = 'zr'");
    assert_static("Mogi", &source, &receivers, distances.map(motion).as_flattened());
}

/// The second derivative of a Ricker wavelet.
fn ricker_curvature(frequency: f64, time: f64) -> f64 {
    let rate = (PI * frequency).powi(2);
    let a = rate * time * time;
    rate * (-6.0 + 24.0 * a - 8.0 * a * a) * (-a).exp()
}

#[test]
fn an_explosion_in_deep_water_has_its_ghost() {
    let (speed, frequency, source_depth, dt, samples) = (1500.0, 40.0, 12.0, 0.001, 250);
    for (depth, distances) in
        [(30.0, [0.0, 40.0, 200.0]), (12.0, [1.0, 30.0, 150.0]), (5.0, [0.0, -9.0, 90.0])]
    {
        let scene = complete(
            "[[3000, 1500, 0, 1000], [0, 3000, 1500, 2200]]",
            &format!(
                "wavelet = 'ricker', frequency = {frequency}, explosion = 1, depth = {source_depth}"
            ),
            &format!("distances = {distances:?}, depth = {depth}, quantity = 'pressure'"),
            &format!("dt = {dt}, samples = {samples}"),
        );

        // A moment M gives the pressure M″/(4πc²R).
        let direct = |range: f64, time: f64| {
            ricker_curvature(frequency, time - range / speed) / (4.0 * PI * speed * speed * range)
        };
        let trace = |x: f64| {
            let at = |t| {
                direct(x.hypot(depth - source_depth), t) - direct(x.hypot(depth + source_depth), t)
            };
            series(-1.5 / frequency, dt, samples).into_iter().map(at).collect()
        };
        assert_traces("ghost", &scene, &distances.map(trace), CLOSED_FORM);
    }
}

/// Stokes's solution, Aki & Richards (2002) 4.23, before anything returns from the surface.
#[test]
fn a_slanted_force_in_a_whole_space_has_its_near_field() {
    let (frequency, dt, samples) = (20.0, 0.002, 130);
    let force = [0.5, -0.8, 0.3];
    let (sin, cos) = 35f64.to_radians().sin_cos();
    for below in [0.0, 15.0, -15.0] {
        let distances = [-30.0, 4.0, 100.0];
        let scene = complete(
            &half_space(),
            &format!(
                "wavelet = 'ricker', frequency = {frequency}, force = {force:?}, depth = 2000"
            ),
            &format!(
                "distances = {distances:?}, azimuth = 35, depth = {}, component = 'nez'",
                2000.0 + below
            ),
            &format!("dt = {dt}, samples = {samples}"),
        );

        let traces = |x: f64| {
            let range = x.hypot(below);
            let ray = [x * cos / range, x * sin / range, below / range];
            let along = dot(&ray, &force);
            [(0, 1.0), (1, 1.0), (2, -1.0)].map(|(axis, sense): (usize, f64)| {
                let (radial, own) = (ray[axis] * along, force[axis]);
                let at = |t: f64| {
                    let near =
                        integral(range / VP, range / VS, |tau| tau * ricker(frequency, t - tau));
                    let p = radial * ricker(frequency, t - range / VP) / (VP * VP);
                    let s = (own - radial) * ricker(frequency, t - range / VS) / (VS * VS);
                    sense * ((3.0 * radial - own) * near / (range * range) + p + s)
                        / (4.0 * PI * DENSITY * range)
                };
                series(-1.5 / frequency, dt, samples).into_iter().map(at).collect::<Vec<f64>>()
            })
        };
        assert_traces("Stokes", &scene, distances.map(traces).as_flattened(), CLOSED_FORM);
    }
}
