//! Flattened layers against the closed forms of a uniform sphere (Lamb, 1882).

use crate::support::*;
use std::f64::consts::TAU;
use wavetrain::{Mode, ModeSearch, Model, Solver, WaveType};

const VP: f64 = 8000.0;
const VS: f64 = 4500.0;
/// The Earth's and the Moon's, m.
const RADII: [f64; 2] = [1e3 * RADIUS_KM, 1737e3];
/// The relative step of central differences.
const STEP: f64 = 1e-4;

fn uniform(radius: f64) -> Model {
    model(&[[0.8 * radius, VP, VS, 3300.0], [0.0, VP, VS, 3300.0]]).on_planet(radius).unwrap()
}

/// The spherical Bessel function, as j₀ times the ratios of successive orders.
fn bessel(degree: u32, x: f64) -> f64 {
    let mut ratio = 0.0;
    let mut value = x.sin() / x;
    // A continued fraction, from an order far above x.
    for order in (1..400).rev() {
        ratio = x / (f64::from(2 * order + 1) - x * ratio);
        if order <= degree {
            value *= ratio;
        }
    }
    value
}

fn slope(f: impl Fn(f64) -> f64, x: f64) -> f64 {
    (f(x * (1.0 + STEP)) - f(x * (1.0 - STEP))) / (2.0 * STEP * x)
}

/// The fundamental mode at x = ωR/vs.
fn flattened(radius: f64, wave: WaveType, x: f64) -> Mode {
    uniform(radius).modes(&[x * VS / (TAU * radius)], ModeSearch::new(wave).first(1)).unwrap()[0]
}

/// The ωR/vs of the fundamental toroidal mode, at which (l − 1) jₗ = x jₗ₊₁.
fn toroidal(degree: u32) -> f64 {
    let l = f64::from(degree);
    let traction = |x: f64| (l - 1.0) * bessel(degree, x) - x * bessel(degree + 1, x);
    zeros(traction, l, l + 7.0, 70)[0]
}

#[test]
fn flattening_gives_the_love_waves_of_a_uniform_sphere() {
    /// Documented. The transformation is exact, but its smooth gradient is cut into layers.
    const FLATTENING_ERROR: f64 = 2e-4;
    const MOTION_ERROR: f64 = 2e-3;

    for (radius, degree) in RADII.into_iter().flat_map(|radius| [(radius, 8), (radius, 120)]) {
        let x = toroidal(degree);
        let mode = flattened(radius, WaveType::Love, x);
        assert_close(mode.phase_velocity, x * VS / (f64::from(degree) + 0.5), FLATTENING_ERROR);
        let group = 0.5 * (toroidal(degree + 1) - toroidal(degree - 1)) * VS;
        assert_close(mode.group_velocity, group, 10.0 * FLATTENING_ERROR);

        let shape = uniform(radius).shape(&mode, Solver::Exact).unwrap();
        let depths = series(0.0, 0.01, 50);
        let motion =
            |depth: &f64| shape.motion(depth * radius).horizontal / shape.motion(0.0).horizontal;
        let truth = |depth: &f64| bessel(degree, x * (1.0 - depth)) / bessel(degree, x);
        let [found, truth]: [Vec<f64>; 2] =
            [depths.iter().map(motion).collect(), depths.iter().map(truth).collect()];
        assert_at_most("the motion", worst_error(&found, &truth), MOTION_ERROR);
    }
}

/// A standing P or S wave of one degree in a sphere of unit radius, at x = ωR/vs.
#[derive(Clone, Copy)]
struct Standing {
    degree: u32,
    x: f64,
    is_p: bool,
}

impl Standing {
    /// l (l + 1).
    fn laplacian(self) -> f64 {
        f64::from(self.degree * (self.degree + 1))
    }

    /// U and V of the motion U Y r̂ + V ∇Y, at a radius.
    fn motion(self, r: f64) -> [f64; 2] {
        let argument = r * self.x * if self.is_p { VS / VP } else { 1.0 };
        let over = bessel(self.degree, argument) / argument;
        let derivative = slope(|x| bessel(self.degree, x), argument);
        if self.is_p { [derivative, over] } else { [self.laplacian() * over, over + derivative] }
    }

    /// The normal and the shear traction at the surface, over μ.
    fn traction(self) -> [f64; 2] {
        let [u, v] = self.motion(1.0);
        let [u_slope, v_slope] = [0, 1].map(|part| slope(|r| self.motion(r)[part], 1.0));
        let modulus = (VP / VS).powi(2);
        [modulus * u_slope + (modulus - 2.0) * (2.0 * u - self.laplacian() * v), v_slope + u - v]
    }
}

#[test]
fn flattening_gives_the_rayleigh_waves_of_a_uniform_sphere() {
    /// Documented, from degree 25 on: the phase velocity, and the motion to a sixth of the radius.
    const VELOCITY_ERROR: f64 = 1e-3;
    const MOTION_ERROR: f64 = 0.006;

    for (radius, degree) in RADII.into_iter().flat_map(|radius| [(radius, 25), (radius, 80)]) {
        let l = f64::from(degree);
        let waves = |x: f64| [true, false].map(|is_p| Standing { degree, x, is_p });
        let determinant = |x: f64| {
            let [[p_normal, p_shear], [s_normal, s_shear]] = waves(x).map(Standing::traction);
            p_normal * s_shear - s_normal * p_shear
        };
        let x = zeros(determinant, 0.85 * l, 1.1 * l, 50)[0];
        let mode = flattened(radius, WaveType::Rayleigh, x);
        assert_close(mode.phase_velocity, x * VS / (l + 0.5), VELOCITY_ERROR);

        // The two waves' shear tractions cancel.
        let [p, s] = waves(x);
        let share_of_s = -p.traction()[1] / s.traction()[1];
        let motion = |r: f64, part: usize| p.motion(r)[part] + share_of_s * s.motion(r)[part];
        let shape = uniform(radius).shape(&mode, Solver::Exact).unwrap();
        let (mut found, mut truth) = (Vec::new(), Vec::new());
        for depth in series(0.0, 0.01, 17) {
            let ours = shape.motion(depth * radius);
            found
                .extend([ours.vertical, ours.horizontal].map(|it| it / shape.motion(0.0).vertical));
            let lambs = [motion(1.0 - depth, 0), -p.laplacian().sqrt() * motion(1.0 - depth, 1)];
            truth.extend(lambs.map(|it| it / motion(1.0, 0)));
        }
        assert_at_most("the motion", worst_error(&found, &truth), MOTION_ERROR);
        assert_at_most("H/V", (mode.ellipticity.unwrap() - truth[1]).abs(), MOTION_ERROR);
    }
}
