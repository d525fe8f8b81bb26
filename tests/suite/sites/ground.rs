//! Random sites. Their vp, density and Q follow none of the rules that the inversion assumes.

use crate::support::*;
use rand::RngExt;
use rand_pcg::Pcg64;
use wavetrain::{Layer, Model};

pub const KINDS: [&str; 10] = [
    "gradient",
    "bedrock",
    "soft layer",
    "stiff",
    "stiff top",
    "soft clay",
    "deep rock",
    "shallow rock",
    "smooth",
    "interbedded",
];

/// Each layer's thickness and vs. The last is the half-space.
fn profile(kind: &str, random: &mut Pcg64) -> Vec<(f64, f64)> {
    let mut draw = |low: f64, high: f64| random.random_range(low..high);
    let soil = draw(140.0, 260.0);
    let on_rock = |depth: f64, draw: &mut dyn FnMut(f64, f64) -> f64| {
        let rock = draw(750.0, 2000.0);
        let lower = soil * draw(1.05, 1.5);
        vec![(0.4 * depth, soil), (0.6 * depth, lower), (draw(1.0, 4.0), 0.65 * rock), (0.0, rock)]
    };
    // From a first vs, by these factors, through layers of about these thicknesses.
    let steps = |first: f64, rows: &[(f64, f64, f64)], draw: &mut dyn FnMut(f64, f64) -> f64| {
        let mut vs = first;
        let row = |&(thickness, low, high): &(f64, f64, f64)| {
            vs *= draw(low, high);
            (thickness * draw(0.7, 1.3), vs)
        };
        rows.iter().map(row).collect::<Vec<_>>()
    };
    let rising = |thickness: f64| (thickness, 1.05, 1.35);

    match kind {
        "gradient" => steps(0.8 * soil, &[2.0, 3.5, 5.0, 6.0, 7.0, 0.0].map(rising), &mut draw),
        "stiff" => steps(1.8 * soil, &[2.5, 4.0, 5.0, 7.0, 0.0].map(rising), &mut draw),
        "soft clay" => steps(0.5 * soil, &[3.0, 6.0, 9.0, 0.0].map(rising), &mut draw),
        "soft layer" => {
            let rows = [rising(2.5), rising(3.5), (5.0, 0.55, 0.75), (6.0, 1.6, 2.0), rising(0.0)];
            steps(0.9 * soil, &rows, &mut draw)
        }
        "stiff top" => {
            let rows =
                [(1.8, 1.5, 2.0), (3.0, 0.42, 0.6), rising(4.5), rising(6.0), (0.0, 1.3, 1.9)];
            steps(soil, &rows, &mut draw)
        }
        "interbedded" => {
            let beds = [2.0, 2.5, 3.0, 4.0, 5.0, 6.0].map(|thickness| (thickness, 0.8, 1.5));
            steps(soil, &[&beds[..], &[(0.0, 1.2, 1.6)]].concat(), &mut draw)
        }
        "bedrock" => on_rock(draw(6.0, 16.0), &mut draw),
        "deep rock" => on_rock(draw(16.0, 30.0), &mut draw),
        "shallow rock" => on_rock(draw(3.0, 6.0), &mut draw),
        _ => {
            let (gain, scale) = (draw(0.8, 2.5), draw(8.0, 30.0));
            let layer =
                |top: f64| (2.0, soil * (1.0 + gain * (1.0 - (-(top + 1.0) / scale).exp())));
            series(0.0, 2.0, 22).into_iter().map(layer).collect()
        }
    }
}

/// Poisson's ratio and Q are drawn anew for each layer, whatever its vs; the density follows vp;
/// and the water table cuts through a layer.
pub fn site(kind: &str, random: &mut Pcg64) -> Model {
    let rows = profile(kind, random);
    let water_table = if random.random() { random.random_range(1.0..15.0) } else { f64::INFINITY };
    let saturated_vp: f64 = random.random_range(1450.0..1850.0);

    let mut layers = Vec::new();
    let mut top = 0.0;
    for (index, &(thickness, vs)) in rows.iter().enumerate() {
        let poisson: f64 = random.random_range(0.18..if vs > 700.0 { 0.35 } else { 0.42 });
        let dry_vp = vs * ((1.0 - poisson) / (0.5 - poisson)).sqrt();
        let qs = log_uniform(random, 10.0, 60.0);
        let qp = qs * random.random_range(1.0..2.5);
        let packing = random.random_range(0.92..1.08);
        let layer = |thickness: f64, vp: f64| {
            Layer::new(thickness, vp, vs, packing * 700.0 * vp.powf(0.145)).with_q(qp, qs)
        };

        let is_last = index + 1 == rows.len();
        let dry = (water_table - top).clamp(0.0, thickness);
        let wet_vp = dry_vp.max(saturated_vp);
        if is_last {
            layers.push(layer(0.0, if water_table.is_finite() { wet_vp } else { dry_vp }));
        } else {
            let parts = [layer(dry, dry_vp), layer(thickness - dry, wet_vp)];
            layers.extend(parts.into_iter().filter(|part| part.thickness > 1e-3));
        }
        top += thickness;
    }
    Model::new(layers).unwrap().with_reference_frequency(random.random_range(15.0..40.0)).unwrap()
}
