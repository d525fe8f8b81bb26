//! The fast back ends against the reference, on seeded random stacks.

use super::*;
use rand::RngExt;

/// `WAVETRAIN_STACKS` asks for another number.
const STACKS: u64 = 24;
const FREQUENCY: f64 = 20.0;
const DT: f64 = 0.004;
/// The depth that the layers share, m.
const DEPTH: f64 = 40.0;
/// docs/complete.md: before the first P wave, over the trace's peak.
const BEFORE_P: f64 = 0.002;

struct Stack {
    scene: Scene,
    /// No wave is faster, with the dispersion of the lowest Q. m/s.
    fastest: f64,
    /// Between the source and the receivers, m.
    separation: f64,
    sensors: usize,
}

/// Thickness, vp, vs, density, qp and qs.
fn layer(random: &mut impl RngExt, thickness: f64, may_be_odd: bool) -> [f64; 6] {
    let q = |random: &mut _| log_uniform(random, 5.0, 300.0).round();
    let qs = if random.random_bool(0.25) { 0.0 } else { q(random) };
    let qp = qs * random.random_range(1.0..2.5);
    let density = random.random_range(1300.0..2600.0);

    match random.random_range(0..10) {
        0 if may_be_odd => [thickness, random.random_range(1400.0..1550.0), 0.0, 1000.0, 0.0, 0.0],
        1 if may_be_odd => {
            let vs = random.random_range(1500.0..3000.0);
            [log_uniform(random, 0.02, 0.5), 1.7 * vs, vs, density, qp, qs]
        }
        2 => {
            let vs = log_uniform(random, 60.0, 100.0);
            [thickness, vs * random.random_range(15.0..=50.0), vs, density, qp, qs]
        }
        _ => {
            let vs = log_uniform(random, 100.0, 1200.0);
            [thickness, vs * log_uniform(random, 1.45, 4.0), vs, density, qp, qs]
        }
    }
}

fn stack(seed: u64) -> Stack {
    let random = &mut seeded(seed);
    let count = [1, 2, 3, 4, 6, 9, 15, 30, 2, 3, 5, 100][seed as usize % 12];
    let mut layers = Vec::new();
    for index in 1..=count {
        let thickness = log_uniform(random, 0.1, 3.0) * DEPTH / count as f64;
        layers.push(layer(random, thickness, index < count));
    }

    // On the surface, on the first interface, or anywhere.
    let mut depth =
        || [0.0, layers[0][0], random.random_range(0.0..15.0)][random.random_range(0..3)];
    let depths = [depth(), depth()];
    let is_afloat = layers[0][2] == 0.0;
    let [source_depth, depth] = depths.map(|depth| if is_afloat { depth.max(0.5) } else { depth });

    let parts: [f64; 6] = std::array::from_fn(|_| normal(random));
    let mechanism = match random.random_bool(0.5) {
        true => format!("force = {:?}", &parts[..3]),
        false => format!("moment_tensor = {parts:?}"),
    };
    let wavelet = match random.random_bool(0.25) {
        true => "wavelet = 'step', duration = 0.06, delay = 0.075".into(),
        false => format!("wavelet = 'ricker', frequency = {FREQUENCY}"),
    };
    let (recorded, sensors) = match random.random_range(0..5) {
        0 => ("quantity = 'strain_rate'", 1),
        1 => ("quantity = 'velocity', component = 'zne'", 3),
        _ => ("component = 'zrt'", 3),
    };
    let distances = [log_uniform(random, 0.5, 3.0), -random.random_range(5.0..15.0), 30.0];

    let scene = complete(
        &format!("{layers:?}"),
        &format!("{wavelet}, {mechanism}, depth = {source_depth}"),
        &format!("distances = {distances:?}, azimuth = 70, depth = {depth}, {recorded}"),
        &format!("dt = {DT}, samples = 130"),
    );
    let fastest = 1.4 * greatest(layers.iter().map(|layer| layer[1]));
    Stack { scene, fastest, separation: source_depth - depth, sensors }
}

#[test]
fn random_stacks_match_the_reference_and_nothing_precedes_p() {
    let count = std::env::var("WAVETRAIN_STACKS").map_or(STACKS, |count| count.parse().unwrap());
    let mut failures = Vec::new();
    for seed in 0..count {
        let Stack { scene, fastest, separation, sensors } = stack(seed);
        let truth = rows(&on(&scene, Backend::Reference));
        for backend in [Backend::Cpu, Backend::Gpu] {
            let (gather, report) = render(&scene, backend);
            let pairs = paired(gather.traces(), &truth);
            let l2 = greatest(pairs.iter().map(|(found, truth)| misfit(found.samples, truth)));
            let worst =
                greatest(pairs.iter().map(|(found, truth)| worst_error(found.samples, truth)));

            // Both wavelets are still at rest 15 ms after time zero.
            let precursor = |trace: wavetrain::Trace<'_>| {
                let first = 0.015 + trace.offset.unwrap().hypot(separation) / fastest;
                peak(&trace.samples[..=(first / DT) as usize]) / peak(trace.samples)
            };
            let early = greatest(gather.traces().map(precursor));

            let line = format!(
                "seed {seed}, {sensors} sensors, {backend:?}: L2 {l2:.1e}, worst {worst:.1e}, \
                 before P {early:.1e}, reported {:.1e}",
                report.misfit.unwrap()
            );
            println!("{line}");
            if l2 > HALF_A_PERCENT.l2 || worst > HALF_A_PERCENT.worst || early > BEFORE_P {
                failures.push(line);
            }
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}
