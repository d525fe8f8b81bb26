//! What must hold between one complete wavefield and another.

use super::*;
use wavetrain::Renderer;

/// Ice, a lake, soil and rock.
const LAKE: &str = "[[2, 3600, 1800, 917, 100, 50], [6, 1450, 0, 1000, 0, 0], \
                    [8, 1700, 300, 1800, 60, 20], [0, 2500, 900, 2200, 100, 50]]";
const SOIL: &str = "[[4, 400, 180, 1750, 40, 20], [8, 700, 280, 1850, 60, 30], \
                    [0, 1500, 600, 2100, 100, 50]]";
const RICKER: &str = "wavelet = 'ricker', frequency = 20";
const TIME: &str = "dt = 0.002, samples = 251";
const CLOSE: Tolerance = Tolerance::both(0.002);

fn mixed(traces: &[(f64, &Vec<f64>)]) -> Vec<f64> {
    let at = |sample: usize| traces.iter().map(|(weight, trace)| weight * trace[sample]).sum();
    (0..traces[0].1.len()).map(at).collect()
}

/// The fast paths rest on reciprocity, so the reference, which does not, gives the other side.
#[test]
fn source_and_receiver_may_change_places() {
    let forces = ["[1, 0, 0]", "[0, 1, 0]", "[0, 0, -1]"];
    for (layers, depths) in [(SOIL, [0, 9]), (LAKE, [1, 12]), (LAKE, [5, 0])] {
        let green = |force: &str, [source, receiver]: [i32; 2], distance: i32, backend| {
            let source = format!("{RICKER}, depth = {source}, force = {force}");
            let receivers = format!(
                "distances = [{distance}], azimuth = 25, depth = {receiver}, component = 'nez'"
            );
            rows(&on(&complete(layers, &source, &receivers, TIME), backend))
        };
        let forth = forces.map(|force| green(force, depths, 22, Backend::Cpu));
        let back =
            forces.map(|force| green(force, [depths[1], depths[0]], -22, Backend::Reference));
        for force in 0..3 {
            for motion in 0..3 {
                let what = format!("depths {depths:?}, force {force}, motion {motion}");
                CLOSE.check(&what, &forth[force][motion], &back[motion][force]);
            }
        }
    }
}

/// M_nd is a northward force's derivative in depth, plus a downward one's toward the north.
#[test]
fn a_moment_is_two_couples() {
    let step = 0.1;
    for (layers, depth) in [(SOIL, 6.0), (LAKE, 5.0)] {
        let field = |source: &str, depth: f64, x: f64| {
            let source = format!("{RICKER}, depth = {depth}, {source}");
            let scene =
                complete(layers, &source, &format!("distances = [{x}], component = 'zr'"), TIME);
            rows(&on(&scene, Backend::Reference))
        };
        let [deeper, higher] = [step, -step].map(|dz| field("force = [1, 0, 0]", depth + dz, 15.0));
        let [ahead, behind] = [step, -step].map(|dx| field("force = [0, 0, 1]", depth, 15.0 - dx));
        let weight = 0.5 / step;
        let couples = [0, 1].map(|at| {
            mixed(&[
                (weight, &deeper[at]),
                (-weight, &higher[at]),
                (weight, &ahead[at]),
                (-weight, &behind[at]),
            ])
        });

        let source = format!("{RICKER}, depth = {depth}, moment_tensor = [0, 0, 0, 0, 1, 0]");
        let scene = complete(layers, &source, "distances = [15], component = 'zr'", TIME);
        assert_traces("couples", &scene, &couples, CLOSE);
    }
}

#[test]
fn strain_rate_is_the_difference_of_velocities() {
    let source = format!("{RICKER}, depth = 2, strike = 20, dip = 50, rake = 70, moment = 1e6");
    // Without a gauge, a short one stands in. The last lies across the source.
    for (middle, gauge, length) in [(18.0, 0.0, 0.05), (-18.0, 10.0, 10.0), (1.0, 8.0, 8.0)] {
        let ends = [middle + 0.5 * length, middle - 0.5 * length];
        let receivers = format!("distances = {ends:?}, component = 'n', quantity = 'velocity'");
        let velocities = rows(&on(&complete(SOIL, &source, &receivers, TIME), Backend::Reference));
        let truth = mixed(&[(1.0 / length, &velocities[0]), (-1.0 / length, &velocities[1])]);

        let receivers =
            format!("distances = [{middle}], quantity = 'strain_rate', gauge_length = {gauge}");
        assert_traces("strain rate", &complete(SOIL, &source, &receivers, TIME), &[truth], CLOSE);
    }
}

/// Without loss, so that the modes are exact. What is left are the body waves, which fade faster.
#[test]
fn far_out_it_tends_to_the_sum_of_modes() {
    let scene = complete(
        "[[10, 560, 320, 1800], [0, 800, 460, 2100]]",
        "wavelet = 'ricker', frequency = 5, force = [0, 1, 1]",
        "distances = [100, 1000, 10000], component = 'zt'",
        "dt = 0.02, samples = 2300",
    );
    let misfits: Vec<f64> = paired(rows(&by(&scene, "exact")), on_cpu(&scene))
        .iter()
        .map(|(modes, whole)| misfit(modes, whole))
        .collect();
    println!("{misfits:?}");
    assert!(misfits.windows(3).all(|three| three[2] < 0.6 * three[0]), "{misfits:?}");
    assert_at_most("Z at 10 km", misfits[4], 0.01);
    assert_at_most("T at 10 km", misfits[5], 0.01);
}

/// Below 8.4 Hz this model's first overtone leaks, but so little that it carries for kilometres.
#[test]
fn a_mode_that_barely_leaks_is_kept() {
    let scene = complete(
        "[[10, 500, 250, 1800], [0, 1200, 600, 2100]]",
        "wavelet = 'ricker', frequency = 5",
        "distances = [700]",
        "dt = 0.02, samples = 250",
    );
    let truth = rows(&on(&scene, Backend::Reference));
    CLOSE.check("with the leaking mode", &on_cpu(&scene)[0], &truth[0]);
    assert_within("without it", misfit(&rows(&by(&scene, "exact"))[0], &truth[0]), 0.4..=0.5);
}

#[test]
fn on_a_sphere_it_agrees_with_the_modes_of_the_sphere() {
    let changes = [
        ("receivers.earth", "sphere"),
        ("receivers.distances", "[3000]"),
        ("receivers.component", "zt"),
        ("source.frequency", "0.03"),
        ("time", "{ dt = 2, samples = 250, start = 620 }"),
    ];
    let scene = scene("regional", &changes);
    for (whole, modes) in paired(rows(&by(&scene, "complete")), rows(&by(&scene, "exact"))) {
        assert_at_most("surface waves at 3,000 km", misfit(&modes, &whole), 0.03);
    }
}

/// A late, short and finely sampled window, and one that starts long before the source.
#[test]
fn a_window_is_a_part_of_the_whole() {
    let receivers = "distances = [-30, 10, 60], component = 'zr'";
    let whole = on_cpu(&complete(SOIL, RICKER, receivers, "dt = 0.0005, samples = 1400"));

    let reduced = "dt = 0.0005, samples = 403, start = 0.05, reduction_velocity = 200";
    let cut = |(trace, first): (&Vec<f64>, usize)| trace[first..][..403].to_vec();
    let truth: Vec<_> = whole.iter().zip([400, 400, 200, 200, 700, 700]).map(cut).collect();
    assert_traces("reduced", &complete(SOIL, RICKER, receivers, reduced), &truth, CLOSE);

    let padded =
        |trace: &Vec<f64>| [vec![0.0; 2500], trace.iter().copied().step_by(4).collect()].concat();
    let truth: Vec<_> = whole.iter().map(padded).collect();
    let early = complete(SOIL, RICKER, receivers, "dt = 0.002, samples = 2850, start = -5");
    assert_traces("early", &early, &truth, CLOSE);
}

/// Each is the same Ricker wavelet's trace, filtered.
#[test]
fn every_kind_of_wavelet_is_served() {
    let receivers = "distances = [3, 25], quantity = 'velocity'";
    let (dt, samples) = (0.002, 251);
    let ricker_traces = on_cpu(&complete(SOIL, RICKER, receivers, TIME));

    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str, rows: Vec<String>| {
        std::fs::write(folder.path().join(name), rows.join("\n")).unwrap();
        format!("file = '{}'", folder.path().join(name).display())
    };
    let with = |source: String| {
        complete(SOIL, &source, receivers, TIME)
            .with(&[("medium.reference_frequency", "20")])
            .unwrap()
    };

    let spectrum =
        series(0.0, 0.1, 900).into_iter().map(|f| format!("{f},{}", ricker_spectrum(20.0, f)));
    let table = file("table.csv", spectrum.collect());
    assert_traces(
        "table",
        &with(format!("wavelet = 'table', delay = 0.075, {table}")),
        &ricker_traces,
        CLOSE,
    );

    // Two blows, the second reversed and 50 samples later.
    let blows = |t: f64| format!("{t},{}", ricker(20.0, t - 0.075) - 0.5 * ricker(20.0, t - 0.175));
    let rows =
        ["time,force".to_owned()].into_iter().chain(series(0.0, dt, 150).into_iter().map(blows));
    let history = file("blows.csv", rows.collect());
    let echoed = |trace: &Vec<f64>| {
        (0..samples)
            .map(|at: usize| trace[at] - at.checked_sub(50).map_or(0.0, |at| 0.5 * trace[at]))
            .collect()
    };
    let truth: Vec<Vec<f64>> = ricker_traces.iter().map(echoed).collect();
    assert_traces("series", &with(format!("wavelet = 'series', {history}")), &truth, CLOSE);

    // The two sides of a sharp cut ring far beyond the window, and add up to the whole.
    let [low, high] =
        ["[0, 24]", "[24, 80]"].map(|band| on_cpu(&with(format!("{RICKER}, band = {band}"))));
    for (at, truth) in ricker_traces.iter().enumerate() {
        HALF_A_PERCENT.check("two bands", &mixed(&[(1.0, &low[at]), (1.0, &high[at])]), truth);
    }
}

#[test]
fn a_trace_depends_on_neither_shards_nor_threads_nor_its_other_components() {
    let source = format!("{RICKER}, force = [1, 1, 1]");
    let receivers = "distances = { first = -40, last = 70, count = 167 }, component = 'zrt'";
    let scene = complete(SOIL, &source, receivers, TIME);
    for backend in [Backend::Cpu, Backend::Gpu] {
        let whole = on(&scene, backend);
        let shard = |index| Renderer::new(backend).shard(index, 7).render(&scene).unwrap().0;
        let joined: Vec<f32> = (0..7).flat_map(|index| shard(index).samples().to_vec()).collect();
        assert!(joined == whole.samples(), "{backend:?}");

        let pool = rayon::ThreadPoolBuilder::new().num_threads(5).build().unwrap();
        assert!(pool.install(|| on(&scene, backend)).samples() == whole.samples(), "{backend:?}");

        let radial = on(&scene.with(&[("receivers.component", "r")]).unwrap(), backend);
        for (alone, among) in paired(radial.traces(), whole.traces().skip(1).step_by(3)) {
            Tolerance::both(1e-4).check("R", alone.samples, among.samples);
        }
    }
}
