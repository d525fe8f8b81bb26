//! The free surface, against the boundary condition solved directly.

use crate::support::*;
use nalgebra::{Matrix2, Vector2};
use num_complex::Complex64;
use std::f64::consts::{PI, TAU};
use wavetrain::{BodyWave, FreeSurface, ParticleMotion};

const GROUND: &str = "--vp 600 --vs 140";

fn ricker(time: f64) -> f64 {
    let a = (PI * 30.0 * (time - 0.25)).powi(2);
    (1.0 - 2.0 * a) * (-a).exp()
}

/// Z and R for a unit wave, from the two reflections that free the surface of traction.
fn solved(wave: BodyWave, angle: f64) -> [Complex64; 2] {
    let (vp, vs) = (600.0, 140.0f64);
    let p = Complex64::from(angle.to_radians().sin() / if wave == BodyWave::P { vp } else { vs });
    let [qp, qs] = [vp, vs].map(|v| (1.0 / (v * v) - p * p).sqrt().conj());
    // Each wave is its (R, Z) motion and its upward slowness.
    let [up_p, down_p] = [qp, -qp].map(|q| (p * vp, q * vp, q));
    let [up_s, down_s] = [qs, -qs].map(|q| (q * vs, -p * vs, q));
    let traction = |(r, z, q): (Complex64, Complex64, Complex64)| {
        Vector2::new(r * q + z * p, (r * p + z * q) * (vp * vp) - r * p * (2.0 * vs * vs))
    };
    let incident = if wave == BodyWave::P { up_p } else { up_s };
    let reflected =
        -Matrix2::from_columns(&[traction(down_p), traction(down_s)]).try_inverse().unwrap()
            * traction(incident);
    [
        incident.1 + reflected[0] * down_p.1 + reflected[1] * down_s.1,
        incident.0 + reflected[0] * down_p.0 + reflected[1] * down_s.0,
    ]
}

fn records(wave: BodyWave, angle: f64) -> [Vec<f64>; 2] {
    let sample = |gain: Complex64, index: i32| {
        let term = |f: f64| {
            2.0 * 2.0 / PI.sqrt() * f * f / 27_000.0
                * (-(f / 30.0).powi(2)).exp()
                * (gain * Complex64::cis(TAU * f * (f64::from(index) * 0.001 - 0.25))).re
        };
        (1..150).map(|f| term(f64::from(f))).sum()
    };
    solved(wave, angle).map(|gain| (0..512).map(|index| sample(gain, index)).collect())
}

#[test]
fn the_reference_files_give_their_angle_and_wavelet() {
    let desk = Desk::new();
    for (wave, angle, pick) in [
        ("p", 20, ""),
        ("p", 60, ""),
        ("sv", 5, "--pick smaller"),
        ("sv", 12, "--pick larger"),
        ("sv", 30, ""),
        ("sv", 60, ""),
    ] {
        let file = data(&format!("free_surface/{wave}_{angle:02}deg.csv"));
        let found = desk.json(&format!(
            "incidence {} --wave {wave} {GROUND} {pick} -o wave.csv -o wave.sac -o figure.svg",
            file.display()
        ));
        assert!((found["angle_deg"].as_f64().unwrap() - f64::from(angle)).abs() < 0.01, "{found}");
        let ambiguous = found["warnings"].to_string().contains("ambiguous");
        assert_eq!(
            (numbers(&found["candidates_deg"]).len(), ambiguous),
            if pick.is_empty() { (1, false) } else { (2, true) }
        );
        let table = columns(&desk.text("wave.csv"));
        assert!(
            peak(&difference(
                &table[1],
                &table[0].iter().map(|&time| ricker(time)).collect::<Vec<_>>()
            )) < 1e-3
        );
        assert!(
            misfit(wavetrain::read_record(desk.path("wave.sac")).unwrap().samples(), &table[1])
                < 1e-6
        );
    }
}

#[test]
fn a_sweep_of_angles_is_recovered_with_the_awkward_ones() {
    let (ground, wavelet) = (
        FreeSurface::new(600.0, 140.0).unwrap(),
        (0..512).map(|index| ricker(f64::from(index) * 0.001)).collect::<Vec<_>>(),
    );
    let mut worst = (0.0f64, 0.0f64);
    for wave in [BodyWave::P, BodyWave::Sv] {
        for angle in (0..=85).map(f64::from).chain([ground.critical_angle()]) {
            assert!(
                ground
                    .response(wave, angle)
                    .iter()
                    .zip(solved(wave, angle))
                    .all(|(a, b)| (a - b).norm() < 1e-6),
                "{wave:?} at {angle}"
            );
            let [z, r] = records(wave, angle);
            let motion = ParticleMotion::new(0.001, &z, &r);
            let angles = ground.incidence(wave, &motion).unwrap().angles;
            let nearest = angles
                .iter()
                .copied()
                .min_by(|a, b| (a - angle).abs().total_cmp(&(b - angle).abs()))
                .unwrap();
            let error = peak(&difference(&ground.incident_wave(wave, nearest, &motion), &wavelet));
            assert!(
                (nearest - angle).abs() < 0.1 && error < 0.01,
                "{wave:?} at {angle}: {angles:?}, {error}"
            );
            assert_eq!(
                angles.len(),
                1 + usize::from(wave == BodyWave::Sv && angle <= ground.critical_angle()),
                "{wave:?} at {angle}: {angles:?}"
            );
            worst = (worst.0.max((nearest - angle).abs()), worst.1.max(error));
            if wave == BodyWave::P {
                assert!((ground.true_p_angle(motion.flinn().0).unwrap() - angle).abs() < 1e-6);
            }
        }
    }
    println!(
        "the worst angle is off by {:.1e}°, and the worst wavelet by {:.1e}",
        worst.0, worst.1
    );
}

/// A P wave at 40° from a back-azimuth of 130°, as Z, N and E.
fn zne(change: impl Fn([f64; 3]) -> [f64; 3]) -> String {
    let ([z, r], (sin, cos)) = (records(BodyWave::P, 40.0), 310f64.to_radians().sin_cos());
    let row = |index: usize| {
        format!(
            "{},{}\n",
            index as f64 / 1000.0,
            change([z[index], r[index] * cos, r[index] * sin])
                .map(|value| value.to_string())
                .join(",")
        )
    };
    format!("time_s,z,n,e\n{}", (0..512).map(row).collect::<String>())
}

#[test]
fn horizontals_are_rotated_and_several_stations_give_a_table() {
    let desk = Desk::new();
    desk.write("a.csv", zne(|sample| sample));
    desk.write("b.csv", zne(|[z, n, e]| [z, 0.5 * n, 0.5 * e]));
    let table = desk
        .run(&format!(
            "incidence a.csv b.csv {GROUND} --back-azimuth 130 --band 5:90 --window 0.15:0.35"
        ))
        .out;
    assert!(table.starts_with("station,angle_deg,slowness_s_km") && table.contains("\nb.csv,"));
    assert_close(columns(&table)[1][0], 40.0, 1e-4);
    assert_close(columns(&table)[2][0], 40f64.to_radians().sin() / 0.6, 1e-4);
}

#[test]
fn what_cannot_be_analyzed_is_named() {
    let desk = Desk::new();
    desk.write("good.csv", zne(|sample| sample));
    desk.write("dead.csv", zne(|[z, n, _]| [z, n, 0.0]));
    desk.write("two.csv", zne(|sample| sample).replace(",e\n", ",other\n"));
    desk.script(
        "wavetrain convert good.csv -o a.sac; wavetrain convert a_0003.sac --dt 0.002 -o slow.sac",
    );
    for (arguments, words) in [
        ("two.csv --back-azimuth 130", "component E is missing"),
        ("dead.csv --back-azimuth 130", "component E is a dead channel"),
        ("good.csv", "--back-azimuth"),
        ("good.csv --back-azimuth 130 --window 3:4", "outside the record"),
        ("good.csv --back-azimuth 310", "no angle explains"),
        ("good.csv --back-azimuth 130 --wave sv", "no angle explains"),
        (
            "a_0001.sac a_0002.sac slow.sac --components z,n,e --back-azimuth 130",
            "sampling is unequal",
        ),
    ] {
        desk.refuses(&format!("incidence {arguments} {GROUND}"), &[words]);
    }
    desk.refuses("incidence good.csv --vp 5.8 --vs 3.36", &["units km"]);
}
