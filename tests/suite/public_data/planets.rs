//! Standard planets against normal modes, and crusts from other people's curves. The limits are
//! those of docs/planets.md.

use super::folder::{public, quoted};
use crate::support::*;
use serde_json::Value;

/// A normal mode, beside ours at its period.
struct Row {
    number: usize,
    period: f64,
    /// The relative errors of our phase and group velocities.
    errors: [f64; 2],
    is_warned_of: bool,
}

/// The rows of one wave in a table of normal modes, which `dispersion` is given `model` for. Modes
/// that reflect from the core are not trapped without one, and have no row.
fn compared(table: &str, wave: &str, model: &str) -> Vec<Row> {
    let text = std::fs::read_to_string(public(table)).unwrap();
    let desk = Desk::new();
    let row = |line: &str| {
        let fields: Vec<f64> =
            line.split(',').skip(1).map(|field| field.parse().unwrap()).collect();
        let [order, period, phase, group, ..] = fields[..] else { panic!("{line}") };
        let count = order as usize + 1;
        let found = desk
            .json(&format!("dispersion {model} --wave {wave} --modes {count} --periods {period}"));
        let mode = found["modes"].get(count - 1);
        assert!(mode.is_some() || phase > 13.0, "{line}");
        let mode = mode?;
        let error = |key: &str, truth: f64| number(&mode[key]) / (1e3 * truth) - 1.0;
        Some(Row {
            number: count - 1,
            period,
            errors: [error("phase_velocity_m_s", phase), error("group_velocity_m_s", group)],
            is_warned_of: found["warnings"] != serde_json::json!([]),
        })
    };
    text.lines().filter(|line| line.starts_with(wave)).filter_map(row).collect()
}

#[track_caller]
fn assert_errors<'a>(what: &str, rows: impl Iterator<Item = &'a Row> + Clone, limits: [f64; 2]) {
    for (index, kind) in ["phase", "group"].into_iter().enumerate() {
        let worst = greatest(rows.clone().map(|row| row.errors[index].abs()));
        assert_at_most(&format!("{what}, {kind}"), worst, limits[index]);
    }
}

#[test]
#[ignore = "needs the public data"]
fn ak135_has_the_velocities_of_mineos_wherever_there_is_no_warning() {
    let model = format!("{} --reference-frequency 1", quoted("earth/tak135sph.mod"));
    for wave in ["rayleigh", "love"] {
        let rows = compared("earth/ak135f_mineos.csv", wave, &model);
        let fundamental = rows.iter().filter(|row| row.number == 0 && row.period < 245.0);
        assert!(fundamental.clone().all(|row| !row.is_warned_of));
        assert_errors(&format!("{wave} to 240 s"), fundamental, [0.0013, 0.005]);
        assert_errors(
            &format!("{wave}, unwarned"),
            rows.iter().filter(|row| !row.is_warned_of),
            [0.006, 0.01],
        );
    }
}

#[test]
#[ignore = "needs the public data"]
fn the_moon_has_its_love_waves() {
    let rows = compared("earth/moon_love.csv", "love", &quoted("earth/MoonKhan_JGR_2014_mod1.nd"));
    assert!(rows.iter().all(|row| !row.is_warned_of));
    assert_errors("the Moon", rows.iter(), [1e-4, 3e-4]);
}

/// The layers of an inversion, each with the depth of its top. They must be rock.
fn crust(arguments: &str) -> Vec<(f64, Value)> {
    let found = Desk::new().json(&format!("invert {arguments}"));
    let mut top = 0.0;
    let mut layers = Vec::new();
    for layer in found["model"].as_array().unwrap() {
        let vs = number(&layer["vs_m_s"]);
        assert_within("vp/vs", number(&layer["vp_m_s"]) / vs, 1.63..=2.0);
        assert_within("vs", vs, if top < 300e3 { 2500.0..=4900.0 } else { 4400.0..=6300.0 });
        layers.push((top, layer.clone()));
        top += number(&layer["thickness_m"]);
    }
    layers
}

/// The time that an S wave takes from the surface to a depth, s.
fn travel_time(layers: &[(f64, Value)], depth: f64) -> f64 {
    let bottoms = layers.iter().skip(1).map(|(top, _)| *top).chain([f64::INFINITY]);
    let time = |((top, layer), bottom): (&(f64, Value), f64)| {
        (bottom.min(depth) - top).max(0.0) / number(&layer["vs_m_s"])
    };
    layers.iter().zip(bottoms).map(time).sum()
}

#[test]
#[ignore = "needs the public data"]
fn a_synthetic_crust_comes_back() {
    let curve = quoted("more_models/st3_rdispph.dat");
    let truth = 5.0 / 2.7 + 23.0 / 3.6 + 8.0 / 3.8;
    for seed in 0..3 {
        let layers = crust(&format!("{curve} --columns period,velocity --units km --seed {seed}"));
        assert_close(travel_time(&layers, 36e3), truth, 0.05);
    }
}

#[test]
#[ignore = "needs the public data"]
fn a_continents_curves_give_a_crust_on_a_mantle() {
    for flags in ["", "--sphere --q 150 --reference-frequency 1"] {
        let layers = crust(&format!("{} {flags}", quoted("more_models/nnall.dsp")));
        let is_mantle = |(_, layer): &&(f64, Value)| number(&layer["vs_m_s"]) > 4200.0;
        let (moho, _) = layers.iter().find(is_mantle).unwrap();
        assert_within("the Moho", *moho, 25e3..=55e3);
    }
}
