//! Three-component ground motion against CPS and PyGRT, and against symmetry.

use crate::support::*;
use wavetrain::{Backend, Scene};

/// A case of `tests/data`, with no fitted scale, shift or sign.
fn case(name: &str, lossy: bool) -> Scene {
    let case = json(&data(name).join("case.json"));
    let rows: Vec<Vec<f64>> = case["layers"]
        .as_array()
        .unwrap()
        .iter()
        .map(|row| numbers(row)[..if lossy { 6 } else { 4 }].to_vec())
        .collect();
    let source = &case["source"];
    let mechanism = match source["type"].as_str() {
        Some("force") => format!("force = {}", source["force_ned"]),
        _ => format!(
            "strike = {}, dip = {}, rake = {}, moment = {}",
            source["strike"], source["dip"], source["rake"], source["m0"]
        ),
    };
    Scene::from_toml(&format!(
        "units = 'm'\nmedium = {{ kind = 'layers', layers = {rows:?}, reference_frequency = {} }}\n\
         source = {{ wavelet = 'ricker', frequency = {}, delay = {}, depth = {}, {mechanism} }}\n\
         receivers = {{ distances = {}, azimuth = {} }}\ntime = {{ dt = {}, samples = {} }}",
        case["attenuation"]["reference_frequency"],
        case["wavelet"]["f0"],
        case["wavelet"]["t0"],
        source["depth"],
        case["distances"],
        case["azimuth"],
        case["dt"],
        case["samples"]
    ))
    .unwrap()
}

const LIVE: [(&str, &str); 5] =
    [("site", "z"), ("site", "r"), ("crust", "z"), ("crust", "r"), ("crust", "t")];

#[test]
fn modal_sums_match_cps() {
    let mut failures = Vec::new();
    for (name, component) in LIVE {
        for (kind, lossy, modes) in
            [("modal", true, "all"), ("fundamental", true, "1"), ("elastic_modal", false, "all")]
        {
            let scene = case(name, lossy)
                .with(&[("receivers.component", component), ("medium.modes", modes)])
                .unwrap();
            let expected = npy(&data(name).join(format!("{kind}_{component}.npy")));
            for (method, limit) in [("exact", 0.02), ("auto", 0.04)] {
                let misfits: Vec<f64> = by(&scene, method)
                    .traces()
                    .zip(&expected)
                    .map(|(found, truth)| misfit(found.samples, truth))
                    .collect();
                println!("{name} {kind} {component} {method}: {misfits:.4?}");
                failures.extend(
                    misfits
                        .iter()
                        .any(|misfit| *misfit >= limit || misfit.is_nan())
                        .then(|| format!("{name} {kind} {component} {method}")),
                );
            }
        }
    }
    assert!(failures.is_empty(), "{failures:?}");
}

#[test]
fn modal_sums_match_the_whole_wavefield_in_the_surface_wave_window() {
    for (name, component) in LIVE {
        let gather =
            by(&case(name, true).with(&[("receivers.component", component)]).unwrap(), "exact");
        let windows = json(&data(name).join("case.json"))["windows"].clone();
        for (index, full) in
            npy(&data(name).join(format!("full_{component}.npy"))).iter().enumerate()
        {
            let (trace, window) = (gather.trace(index), numbers(&windows[index]));
            let window = (window[0] / trace.dt) as usize..(window[1] / trace.dt) as usize;
            let (found, truth) = (&trace.samples[window.clone()], &full[window]);
            println!(
                "{name} {component} {index}: correlation {:.4}, misfit {:.3} in the window and {:.3} in all",
                correlation(found, truth),
                misfit(found, truth),
                misfit(trace.samples, full)
            );
            assert!(correlation(found, truth) > 0.99);
        }
    }
}

fn motion(name: &str, changes: &[(&str, &str)]) -> Vec<f32> {
    let base = scene(name, &[("receivers.distances", "[150]")]);
    by(&base.with(changes).unwrap(), "exact").samples().to_vec()
}

fn negated(samples: &[f32]) -> Vec<f32> {
    samples.iter().map(|value| -value).collect()
}

#[test]
fn source_and_receiver_can_change_places() {
    // North, east and down, as forces, and as components at a receiver to the north.
    let axes = [("[1, 0, 0]", "r", 1.0), ("[0, 1, 0]", "t", 1.0), ("[0, 0, 1]", "z", -1.0f32)];
    for (name, depths) in [("hammer", ["1.5", "9"]), ("seabed", ["12", "41"])] {
        for (i, j) in [(0, 0), (0, 2), (2, 0), (2, 2), (1, 1)]
            .into_iter()
            .filter(|pair| name == "hammer" || pair.0 != 1)
        {
            let way = |from: usize, to: usize, depths: [&str; 2], azimuth| {
                motion(
                    name,
                    &[
                        ("source.force", axes[from].0),
                        ("receivers.component", axes[to].1),
                        ("source.depth", depths[0]),
                        ("receivers.depth", depths[1]),
                        ("receivers.azimuth", azimuth),
                    ],
                )
            };
            let there: Vec<f32> = way(i, j, depths, "0").iter().map(|v| v * axes[j].2).collect();
            // To the south, R and T point against north and east, as Z does against down.
            assert!(
                misfit(&negated(&way(j, i, [depths[1], depths[0]], "180")), &there) < 1e-3,
                "{name} {i} {j}"
            );
        }
    }
}

#[test]
fn a_moment_is_the_limit_of_a_couple_of_forces() {
    let at = |depth: &str| {
        wide(&motion("hammer", &[("source.force", "[0, 0, 1]"), ("source.depth", depth)]))
    };
    let couple: Vec<f64> =
        difference(&at("6.05"), &at("5.95")).iter().map(|value| value / 0.1).collect();
    assert!(
        misfit(
            &motion(
                "hammer",
                &[("source.moment_tensor", "[0, 0, 1, 0, 0, 0]"), ("source.depth", "6")]
            ),
            &couple
        ) < 0.01
    );
}

#[test]
fn a_negative_distance_is_the_opposite_azimuth() {
    for (component, method) in [("z", "exact"), ("r", "exact"), ("t", "exact"), ("r", "airy")] {
        let split = scene(
            "regional",
            &[
                ("receivers.component", component),
                ("method", method),
                ("receivers.distances", "[-900, 900]"),
            ],
        );
        let opposite =
            split.with(&[("receivers.azimuth", "280"), ("receivers.distances", "[900]")]).unwrap();
        for backend in BACKENDS {
            let (split, opposite) = (render(&split, backend).0, render(&opposite, backend).0);
            assert!(
                misfit(split.trace(0).samples, opposite.samples()) < 2e-3,
                "{component} by {method} on {backend:?}"
            );
            assert!(misfit(split.trace(1).samples, opposite.samples()) > 0.1);
        }
    }
}

#[test]
fn radiation_patterns_have_their_nodes_and_silence_is_explained() {
    let level = |component: &str, azimuth: &str| {
        let strike_slip = [
            ("source.strike", "20"),
            ("source.dip", "90"),
            ("source.rake", "0"),
            ("receivers.component", component),
            ("receivers.azimuth", azimuth),
        ];
        peak(&motion("regional", &strike_slip))
    };
    // Rayleigh waves go as sin 2φ from the strike, and Love waves as cos 2φ.
    assert_eq!(
        [level("z", "20"), level("r", "110"), level("t", "65"), level("t", "155")],
        [0.0; 4]
    );
    assert_close(level("z", "35") / level("z", "65"), 0.5, 1e-3);
    assert_close(level("t", "50") / level("t", "20"), 0.5, 1e-3);
    for (key, value) in [("source.explosion", "1e9"), ("source.force", "[0, 0, 1]")] {
        let (gather, report) = render(
            &scene(
                "hammer",
                &[(key, value), ("receivers.component", "t"), ("receivers.azimuth", "37")],
            ),
            Backend::Cpu,
        );
        assert!(
            peak(gather.samples()) == 0.0 && report.warnings[0].contains("no Love waves"),
            "{:?}",
            report.warnings
        );
    }
}

#[test]
fn velocity_and_acceleration_are_derivatives_of_displacement() {
    let [u, v, a] = ["displacement", "velocity", "acceleration"].map(|quantity| {
        motion(
            "hammer",
            &[("receivers.quantity", quantity), ("time.dt", "0.0002"), ("time.samples", "6000")],
        )
    });
    let slope = |samples: &[f32]| {
        samples.windows(3).map(|three| (three[2] - three[0]) / 0.0004).collect::<Vec<_>>()
    };
    assert!(misfit(&slope(&u), &v[1..5999]) < 2e-3 && misfit(&slope(&v), &a[1..5999]) < 2e-3);
}

#[test]
fn auto_stays_honest_with_many_modes() {
    let far = [
        ("receivers.distances", "{ first = 30000, last = 33000, count = 6000 }"),
        ("time.reduction_velocity", "230"),
        ("time.start", "-1"),
        ("time.dt", "0.004"),
        ("time.samples", "1000"),
    ];
    let elastic = "[[4, 400, 180, 1750], [8, 700, 280, 1850], [3, 420, 190, 1800], [14, 1500, 420, 1950], [0, 2000, 700, 2100]]";
    for tolerance in [0.002, 0.02] {
        let scene = scene("hammer", &far)
            .with(&[("medium.layers", elastic), ("tolerance", &tolerance.to_string())])
            .unwrap();
        let ((auto, report), exact) = (render(&scene, Backend::Cpu), by(&scene, "exact"));
        let worst = auto
            .traces()
            .zip(exact.traces())
            .map(|(a, b)| misfit(a.samples, b.samples))
            .fold(0.0, f64::max);
        println!(
            "tolerance {tolerance}: {} with {:?}, and at worst {worst}",
            report.method, report.misfit
        );
        assert!(worst < 1.5 * tolerance && (tolerance < 0.01 || report.method.contains("airy")));
    }
}
