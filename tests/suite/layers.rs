//! The modes of layers against other programs, closed forms and the second solver.

use crate::support::*;
use rand::Rng;
use rayon::prelude::*;
use std::f64::consts::{PI, TAU};
use wavetrain::{Layer, ModeSearch, Model, Solver, WaveType};

const WAVES: [WaveType; 2] = [WaveType::Rayleigh, WaveType::Love];

fn reference_models() -> Vec<(String, wavetrain::Result<Model>, serde_json::Value)> {
    let case = |case: &serde_json::Value| {
        let rows = case["layers"].as_array().unwrap().iter().map(numbers);
        let model = Model::new(rows.map(|row| Layer::new(row[0], row[1], row[2], row[3])));
        (case["name"].as_str().unwrap().to_owned(), model, case.clone())
    };
    json(&data("roots.json")).as_array().unwrap().iter().map(case).collect()
}

fn reference_model(name: &str) -> Model {
    reference_models().into_iter().find(|case| case.0 == name).unwrap().1.unwrap()
}

#[test]
fn every_reference_root_is_found_and_no_other() {
    let (mut compared, mut worst, mut failures) = (0, 0.0f64, Vec::new());
    for (name, model, case) in reference_models() {
        let Ok(model) = model else {
            assert!(model.unwrap_err().to_string().contains("a fluid under a solid"), "{name}");
            assert!(case["rayleigh"].is_null() && case["love"].is_null(), "{name} has a reference");
            continue;
        };
        let (frequencies, ceiling) =
            (numbers(&case["frequencies_hz"]), model.layers().last().unwrap().vs * (1.0 - 1e-4));
        for wave in WAVES.into_iter().filter(|wave| !case[wave.to_string()].is_null()) {
            let together = model.phase_velocities(wave, &frequencies, 5).unwrap();
            for (index, &frequency) in frequencies.iter().enumerate() {
                let trapped = |roots: &[f64]| {
                    roots.iter().copied().filter(|&c| c < ceiling).collect::<Vec<_>>()
                };
                let mut expected = trapped(&numbers(&case[wave.to_string()][index]));
                if name == "concrete_slab_on_soil" {
                    // Rounding noise in the reference lists one root three times. Ritz finds one too.
                    expected.dedup_by(|a, b| (*a / *b - 1.0).abs() < 2e-8);
                    assert_eq!(
                        model
                            .modes(&[frequency], ModeSearch::new(wave).by(Solver::Ritz))
                            .unwrap()
                            .len(),
                        together[index].len()
                    );
                }
                // Alone, a frequency has no neighbours to guess from.
                for found in [
                    trapped(&together[index]),
                    trapped(&model.phase_velocities(wave, &[frequency], 5).unwrap()[0]),
                ] {
                    let error = found
                        .iter()
                        .zip(&expected)
                        .map(|(a, b)| (a / b - 1.0).abs())
                        .fold(0.0, f64::max);
                    if found.len() != expected.len() || error > 1e-6 {
                        failures.push(format!(
                            "{name}, {wave}, {frequency} Hz: {found:?}, not {expected:?}"
                        ));
                    }
                    worst = worst.max(error);
                }
                compared += expected.len();
            }
        }
    }
    println!("{compared} roots, the worst off by {worst:.1e}");
    assert!(failures.is_empty() && compared > 3000, "{failures:#?}");
}

#[test]
fn a_backward_branch_is_found_right_up_to_its_ends() {
    let model = reference_model("soil_on_hard_rock");
    let backward = |frequency: f64| {
        model
            .modes(&[frequency], ModeSearch::default())
            .unwrap()
            .iter()
            .any(|mode| mode.group_velocity < 0.0)
    };
    assert_eq!([6.56, 6.57, 6.9, 7.25, 7.27].map(backward), [false, true, true, true, false]);
}

/// Models from millimetres to mantle, with slow channels, stiff lids, water and extreme vp/vs.
fn random_model(seed: u64) -> (Model, Vec<f64>) {
    let mut random = seeded(seed);
    let (scale, count) = (log_uniform(&mut random, 1e-3, 3e4), random.random_range(1..=7));
    let mut layers: Vec<Layer> = Vec::new();
    for index in 0..count {
        let vs = match index + 1 == count {
            true => log_uniform(&mut random, 400.0, 3500.0),
            false => log_uniform(&mut random, 60.0, 1500.0),
        };
        let ratio = if random.random_bool(0.15) {
            log_uniform(&mut random, 3.0, 200.0)
        } else {
            random.random_range(1.2..3.0)
        };
        let thickness = scale * log_uniform(&mut random, 0.02, 1.0);
        layers.push(
            Layer::new(thickness, (vs * ratio).min(2e4), vs, random.random_range(1100.0..3300.0))
                .with_q(200.0, random.random_range(20.0..200.0)),
        );
    }
    while random.random_bool(0.2) {
        layers.insert(
            0,
            Layer::new(
                scale * log_uniform(&mut random, 0.05, 2.0),
                random.random_range(1400.0..1600.0),
                0.0,
                1020.0,
            ),
        );
    }
    let delay: f64 = layers[..layers.len() - 1]
        .iter()
        .map(|l| l.thickness / if l.vs > 0.0 { l.vs } else { l.vp })
        .sum();
    let frequencies =
        (0..3).map(|_| log_uniform(&mut random, 0.05, 4.0) / delay.max(scale / 3e4)).collect();
    (Model::new(layers).unwrap(), frequencies)
}

/// Set WAVETRAIN_MODELS for a longer run.
#[test]
fn the_two_solvers_agree_on_random_models() {
    let models = std::env::var("WAVETRAIN_MODELS").map_or(60, |count| count.parse().unwrap());
    let compare = |seed: u64| {
        let (model, frequencies) = random_model(seed);
        let (mut modes, mut backward, mut worst) = (0, 0, 0.0f64);
        for wave in WAVES {
            let ceiling = model.layers().last().unwrap().vs * (1.0 - 1e-9);
            let [exact, ritz] = [Solver::Exact, Solver::Ritz].map(|solver| {
                let mut modes =
                    model.modes(&frequencies, ModeSearch::new(wave).by(solver)).unwrap();
                modes.retain(|mode| mode.phase_velocity < ceiling);
                modes
            });
            assert_eq!(exact.len(), ritz.len(), "seed {seed}, {wave}");
            for (a, b) in exact.iter().zip(&ritz) {
                let error = (a.phase_velocity / b.phase_velocity - 1.0).abs();
                let others = ((a.group_velocity - b.group_velocity) / a.phase_velocity)
                    .abs()
                    .max((a.q / b.q - 1.0).abs());
                assert!(error < 1e-6 && others < 1e-3, "seed {seed}: {a:?} but {b:?}");
                worst = worst.max(error);
            }
            modes += exact.len();
            backward += exact.iter().filter(|mode| mode.group_velocity < 0.0).count();
        }
        (modes, backward, worst)
    };
    let (modes, backward, worst) = (0..models)
        .into_par_iter()
        .map(compare)
        .reduce(|| (0, 0, 0.0), |a, b| (a.0 + b.0, a.1 + b.1, a.2.max(b.2)));
    println!(
        "{models} models, {modes} modes, {backward} of them backward; the worst differs by {worst:.1e}"
    );
    assert!(modes as u64 > 5 * models);
}

/// The derivative of each mode's phase velocity under a change of model or frequency.
fn differences(change: impl Fn(f64) -> (Model, f64), wave: WaveType) -> Vec<f64> {
    let [low, high] = [-1e-6, 1e-6].map(|step| {
        let (model, frequency) = change(1.0 + step);
        model.phase_velocities(wave, &[frequency], 4).unwrap().remove(0)
    });
    low.iter().zip(high).map(|(low, high)| (high - low) / 2e-6).collect()
}

#[test]
fn group_velocities_and_kernels_match_differences_of_roots() {
    let spherical = (
        model(&[
            [30e3, 6200.0, 3600.0, 2800.0],
            [190e3, 8000.0, 4400.0, 3300.0],
            [0.0, 9000.0, 5000.0, 3600.0],
        ])
        .on_sphere()
        .unwrap(),
        vec![0.03],
    );
    for (seed, (model, frequencies)) in (100..130).map(random_model).chain([spherical]).enumerate()
    {
        for (wave, solver) in WAVES
            .into_iter()
            .zip([Solver::Exact, Solver::Ritz])
            .chain(WAVES.into_iter().zip([Solver::Ritz, Solver::Exact]))
        {
            let modes =
                model.modes(&frequencies[..1], ModeSearch::new(wave).first(4).by(solver)).unwrap();
            let kernels: Vec<_> =
                modes.iter().map(|mode| model.shape(mode, solver).unwrap().kernels()).collect();
            let check = |found: &dyn Fn(usize) -> f64, expected: Vec<f64>| {
                for ((index, mode), expected) in modes.iter().enumerate().zip(expected) {
                    let allowed = 2e-4 * (mode.phase_velocity + expected.abs());
                    assert!(
                        (found(index) - expected).abs() < allowed,
                        "case {seed}, {solver:?}, {mode:?}: {} but {expected}",
                        found(index)
                    );
                }
            };
            let by_frequency = |index: usize| {
                modes[index].phase_velocity
                    * (1.0 - modes[index].phase_velocity / modes[index].group_velocity)
            };
            check(
                &by_frequency,
                differences(|factor| (model.clone(), frequencies[0] * factor), wave),
            );
            for (row, part) in (0..model.layers().len())
                .flat_map(|row| (usize::from(model.is_spherical())..4).map(move |part| (row, part)))
            {
                let changed = |factor: f64| {
                    let mut layers = model.layers().to_vec();
                    let layer = &mut layers[row];
                    *[&mut layer.thickness, &mut layer.vp, &mut layer.vs, &mut layer.density]
                        [part] *= factor;
                    let flat = Model::new(layers).unwrap();
                    (
                        if model.is_spherical() { flat.on_sphere().unwrap() } else { flat },
                        frequencies[0],
                    )
                };
                let (layer, kernel) = (model.layers()[row], |index: usize| kernels[index][row]);
                let found = |i: usize| {
                    [
                        kernel(i).thickness * layer.thickness,
                        kernel(i).vp * layer.vp,
                        kernel(i).vs * layer.vs,
                        kernel(i).density * layer.density,
                    ][part]
                };
                check(&found, differences(changed, wave));
            }
        }
    }
}

#[test]
fn a_poisson_half_space_has_the_textbook_mode() {
    let model = model(&[[0.0, 1000.0 * 3f64.sqrt(), 1000.0, 2000.0]]);
    for solver in [Solver::Exact, Solver::Ritz] {
        let modes = model.modes(&[7.0], ModeSearch::default().by(solver)).unwrap();
        let (mode, shape) = (modes[0], model.shape(&modes[0], solver).unwrap());
        let k = TAU * 7.0 / mode.phase_velocity;
        assert_eq!(modes.len(), 1);
        assert_close(mode.phase_velocity, 1000.0 * (2.0 - 2.0 / 3f64.sqrt()).sqrt(), 1e-8);
        assert_close(mode.group_velocity, mode.phase_velocity, 1e-7);
        assert_close(mode.ellipticity.unwrap(), 0.68125, 1e-5);
        assert_close(mode.skin_depth.unwrap() * k, 1.0 / 0.39332, 1e-5);
        let surface = shape.motion(0.0);
        for kz in [0.3, 1.0, 2.5, 6.0f64] {
            let (p, s, motion) =
                ((-0.847487 * kz).exp(), (-0.393320 * kz).exp(), shape.motion(kz / k));
            assert_close(
                motion.horizontal / surface.horizontal,
                (p - 0.577350 * s) / 0.422650,
                2e-4,
            );
            assert_close(
                motion.vertical / surface.vertical,
                (1.467890 * s - 0.847487 * p) / 0.620403,
                2e-4,
            );
            // σzz = ∂W/∂z (λ + 2μ) + λkU, with W down and λ = μ.
            let slope = (shape.motion(kz / k + 1e-3).vertical
                - shape.motion(kz / k - 1e-3).vertical)
                / 2e-3;
            assert_close(motion.normal_stress, 2e9 * (k * motion.horizontal - 3.0 * slope), 1e-4);
        }
        let reversal = zeros(|depth| shape.motion(depth).horizontal, 0.0, 300.0, 30);
        assert!(surface.horizontal * surface.vertical > 0.0 && reversal.len() == 1);
        assert_close(reversal[0] * k / TAU, 0.1925, 1e-3);
    }
    assert!(model.modes(&[7.0], ModeSearch::new(WaveType::Love)).unwrap().is_empty());
}

#[test]
fn one_layer_obeys_loves_equation_with_its_cut_offs_and_q() {
    let layers = [
        Layer::new(10.0, 400.0, 200.0, 1800.0).with_q(40.0, 25.0),
        Layer::new(0.0, 1000.0, 500.0, 2100.0).with_q(90.0, 25.0),
    ];
    let modes =
        Model::new(layers).unwrap().modes(&[73.0], ModeSearch::new(WaveType::Love)).unwrap();
    let love = |c: f64| {
        let (inside, below) =
            ((200f64.powi(-2) - c.powi(-2)).sqrt(), (c.powi(-2) - 500f64.powi(-2)).sqrt());
        let (sin, cos) = (TAU * 73.0 * 10.0 * inside).sin_cos();
        1800.0 * 4e4 * inside * sin - 2100.0 * 25e4 * below * cos
    };
    let roots = zeros(love, 200.001, 499.999, 20_000);
    assert_eq!((modes.len(), roots.len()), (7, 7));
    for (mode, root) in modes.iter().zip(roots) {
        assert_close(mode.phase_velocity, root, 1e-11);
        assert_close(
            mode.cutoff,
            mode.number as f64 / (20.0 * (200f64.powi(-2) - 500f64.powi(-2)).sqrt()),
            1e-6,
        );
        assert_close(mode.q, 25.0, 1e-9);
    }
}

#[test]
fn five_hundred_layers_of_one_material_are_one_layer() {
    let (soil, rock) = ([10.0, 400.0, 200.0, 1800.0], [0.0, 1000.0, 500.0, 2100.0]);
    let many: Vec<[f64; 4]> =
        (0..499).map(|_| [10.0 / 499.0, soil[1], soil[2], soil[3]]).chain([rock]).collect();
    for wave in WAVES {
        let [one, many] = [model(&[soil, rock]), model(&many)]
            .map(|model| model.modes(&[0.01, 60.0, 300.0], ModeSearch::new(wave)).unwrap());
        assert_eq!(one.len(), many.len());
        for (one, many) in one.iter().zip(many) {
            assert_close(many.phase_velocity, one.phase_velocity, 1e-8);
            assert_close(many.group_velocity, one.group_velocity, 1e-6);
        }
    }
}

/// A uniform sphere's toroidal modes satisfy (l − 1) jₗ(x) = x jₗ₊₁(x), with x = ωR/vs.
#[test]
fn flattening_gives_the_love_waves_of_a_uniform_sphere() {
    let (radius, degree) = (111_120.0 * 180.0 / PI, 120.0);
    let ratio =
        |x: f64| (121..400).rev().fold(0.0, |ratio, l| x / (f64::from(2 * l + 1) - x * ratio));
    let x = zeros(|x| degree - 1.0 - x * ratio(x), 120.0, 127.0, 70)[0];
    let sphere = model(&[[2500e3, 8000.0, 4500.0, 3300.0], [0.0, 8000.0, 4500.0, 3300.0]])
        .on_sphere()
        .unwrap();
    let found = sphere.phase_velocities(WaveType::Love, &[x * 4500.0 / radius / TAU], 1).unwrap();
    assert_close(found[0][0], x * 4500.0 / (degree + 0.5), 2e-4);
}

#[test]
fn impossible_layers_are_refused_with_their_row() {
    let rock = Layer::new(0.0, 2000.0, 1000.0, 2200.0);
    let cases = [
        (Layer::new(5.0, 300.0, 280.0, 1800.0), "too low for vs"),
        (Layer::new(-5.0, 400.0, 200.0, 1800.0), "negative"),
        (Layer::new(5.0, 400.0, 200.0, 1.8), "density"),
        (Layer::new(5.0, 400.0, 0.2, 1800.0), "look mixed"),
        (Layer::new(5.0, f64::NAN, 200.0, 1800.0), "must be positive"),
        (Layer::new(5.0, 1500.0, 0.0, 1000.0), "fluid under a solid"),
    ];
    for (layer, cause) in cases {
        let message = Model::new([Layer::new(2.0, 300.0, 150.0, 1700.0), layer, rock])
            .unwrap_err()
            .to_string();
        assert!(message.starts_with("row 2: ") && message.contains(cause), "{message}");
    }
}
