//! Media simple enough to have a formula.

use super::models::{SOLVERS, WAVES};
use crate::support::*;
use std::f64::consts::TAU;
use wavetrain::{Layer, ModeSearch, ModeShape, Model, WaveType};

/// Relative errors allowed against a constant that is quoted to five figures,
const FIVE_FIGURES: f64 = 1e-5;
/// in a phase velocity by either solver, or through hundreds of layers,
const PHASE_ERROR: f64 = 1e-8;
/// and in a quantity that comes from a second search or an integral over depth.
const DERIVED_ERROR: f64 = 1e-6;

/// In a Poisson half-space, the P and S parts of Rayleigh's wave fall with depth as exp(−kz times
/// these): √(1 − c²/vp²) and √(1 − c²/vs²).
const P_DECAY: f64 = 0.847_487;
const S_DECAY: f64 = 0.393_320;

/// The shape of Rayleigh's (1885) wave, whose wavenumber is `k`, where λ = μ = `rigidity`.
fn assert_rayleighs_shape(shape: &ModeShape, k: f64, rigidity: f64) {
    /// The formulas' terms nearly cancel, which costs their constants some figures.
    const MOTION_ERROR: f64 = 2e-4;
    const STRESS_ERROR: f64 = 1e-4;
    /// The step of a central difference, in m.
    const STEP: f64 = 1e-3;

    let surface = shape.motion(0.0);
    assert!(surface.horizontal * surface.vertical > 0.0, "the motion is retrograde");
    for depth in [0.3, 1.0, 2.5, 6.0].map(|kz| kz / k) {
        let p = (-P_DECAY * k * depth).exp();
        let s = (-S_DECAY * k * depth).exp();
        let horizontal = (p - 0.577_350 * s) / 0.422_650;
        let vertical = (1.467_890 * s - P_DECAY * p) / 0.620_403;
        let motion = shape.motion(depth);
        assert_close(motion.horizontal / surface.horizontal, horizontal, MOTION_ERROR);
        assert_close(motion.vertical / surface.vertical, vertical, MOTION_ERROR);

        // σzz = (λ + 2μ) ∂W/∂z + λkU, with W down.
        let rise = shape.motion(depth + STEP).vertical - shape.motion(depth - STEP).vertical;
        let stress = rigidity * (k * motion.horizontal - 3.0 * rise / (2.0 * STEP));
        assert_close(motion.normal_stress, stress, STRESS_ERROR);
    }

    // The horizontal motion reverses once, where p = s/√3: 0.1925 of a wavelength down.
    let reversals = zeros(|depth| shape.motion(depth).horizontal, 0.0, 300.0, 30);
    assert_eq!(reversals.len(), 1);
    assert_close(reversals[0] * k, 3f64.sqrt().ln() / (P_DECAY - S_DECAY), MOTION_ERROR);
}

#[test]
fn a_poisson_half_space_has_the_textbook_mode() {
    /// With no dispersion U = c, but U comes from integrals of the shape.
    const GROUP_ERROR: f64 = 1e-7;
    let vs = 1000.0;
    let density = 2000.0;
    let frequency = 7.0;
    let model = model(&[[0.0, vs * 3f64.sqrt(), vs, density]]);

    for solver in SOLVERS {
        let modes = model.modes(&[frequency], ModeSearch::default().by(solver)).unwrap();
        assert_eq!(modes.len(), 1);
        let mode = modes[0];
        let k = TAU * frequency / mode.phase_velocity;
        assert_close(mode.phase_velocity, vs * (2.0 - 2.0 / 3f64.sqrt()).sqrt(), PHASE_ERROR);
        assert_close(mode.group_velocity, mode.phase_velocity, GROUP_ERROR);
        assert_close(mode.ellipticity.unwrap(), 0.68125, FIVE_FIGURES);
        assert_close(mode.skin_depth.unwrap() * k, 1.0 / S_DECAY, FIVE_FIGURES);
        assert_rayleighs_shape(&model.shape(&mode, solver).unwrap(), k, density * vs * vs);
    }
    assert!(model.modes(&[frequency], ModeSearch::new(WaveType::Love)).unwrap().is_empty());
}

#[test]
fn one_layer_obeys_loves_equation_with_its_cut_offs_and_q() {
    /// Both sides are refined nearly to rounding.
    const ROOT_ERROR: f64 = 1e-11;
    const Q_ERROR: f64 = 1e-9;
    let frequency = 73.0;
    let qs = 25.0;
    let soil = Layer::new(10.0, 400.0, 200.0, 1800.0).with_q(40.0, qs);
    let rock = Layer::new(0.0, 1000.0, 500.0, 2100.0).with_q(90.0, qs);
    let model = Model::new([soil, rock]).unwrap();
    let modes = model.modes(&[frequency], ModeSearch::new(WaveType::Love)).unwrap();
    assert_eq!(modes.len(), 7);

    // Love (1911): μ₁η₁ tan(ωhη₁) = μ₂η₂, where η is the size of the vertical slowness.
    let slowness = |layer: Layer, c: f64| (layer.vs.powi(-2) - c.powi(-2)).abs().sqrt();
    let impedance = |layer: Layer, c: f64| layer.density * layer.vs.powi(2) * slowness(layer, c);
    let love = |c: f64| {
        let (sin, cos) = (TAU * frequency * soil.thickness * slowness(soil, c)).sin_cos();
        impedance(soil, c) * sin - impedance(rock, c) * cos
    };
    let first_cutoff = 1.0 / (2.0 * soil.thickness * slowness(soil, rock.vs));
    for (mode, root) in paired(modes, zeros(love, 200.001, 499.999, 20_000)) {
        assert_close(mode.phase_velocity, root, ROOT_ERROR);
        assert_close(mode.cutoff, mode.number as f64 * first_cutoff, DERIVED_ERROR);
        assert_close(mode.q, qs, Q_ERROR);
    }
}

#[test]
fn five_hundred_layers_of_one_material_are_one_layer() {
    let soil = |thickness: f64| [thickness, 400.0, 200.0, 1800.0];
    let rock = [0.0, 1000.0, 500.0, 2100.0];
    let whole = model(&[soil(10.0), rock]);
    let mut slices = vec![soil(10.0 / 499.0); 499];
    slices.push(rock);
    let sliced = model(&slices);

    for wave in WAVES {
        let modes = |model: &Model| model.modes(&[0.01, 60.0, 300.0], ModeSearch::new(wave));
        for (found, truth) in paired(modes(&sliced).unwrap(), modes(&whole).unwrap()) {
            assert_close(found.phase_velocity, truth.phase_velocity, PHASE_ERROR);
            assert_close(found.group_velocity, truth.group_velocity, DERIVED_ERROR);
        }
    }
}
