//! Sections on a sphere: their amplitudes at depth, their radius, and where they stop being right.

use crate::support::*;
use std::f64::consts::PI;
use wavetrain::{ModeSearch, Scene, Subject, WaveType, dispersion};

/// Each trace of a file's scenes: its case's name, and the relative errors of its RMS and its peak.
fn amplitude_errors(file: &str) -> Vec<(String, [f64; 2])> {
    let mut errors = Vec::new();
    for case in json(&data(file))["cases"].as_array().unwrap() {
        let name = case["name"].as_str().unwrap();
        let gather = Scene::from_toml(case["scene"].as_str().unwrap()).unwrap().render().unwrap();
        assert!(!gather.warnings().concat().contains("% off"), "{name}");
        for (trace, truth) in paired(gather.traces(), case["traces"].as_array().unwrap()) {
            let [from, to] = [0, 1].map(|end| number(&truth["window_s"][end]) / trace.dt);
            let window = wide(&trace.samples[from.ceil() as usize..=to as usize]);
            let error = |found: f64, key: &str| (found / number(&truth[key]) - 1.0).abs();
            let both = [error(rms(&window), "true_rms_m"), error(peak(&window), "true_peak_m")];
            errors.push((name.to_owned(), both));
        }
    }
    errors
}

#[test]
fn deep_sources_have_the_amplitudes_of_normal_modes() {
    /// Documented: of the RMS, and of the peak.
    const LIMITS: [f64; 2] = [0.023, 0.047];
    let errors = amplitude_errors("earth/deep_source.json");
    assert_eq!(errors.len(), 24);
    for (name, [of_rms, of_peak]) in errors {
        assert_at_most(&format!("{name}, RMS"), of_rms, LIMITS[0]);
        assert_at_most(&format!("{name}, peak"), of_peak, LIMITS[1]);
    }
}

#[test]
fn every_mechanism_has_them_on_z_and_r() {
    /// Documented: of the RMS and of the peak,
    const LIMITS: [f64; 2] = [0.016, 0.021];
    /// and where the tensor's parts nearly cancel, which magnifies the error of each.
    const CANCELLING_LIMITS: [f64; 2] = [0.082, 0.106];
    const CANCELLING: [&str; 2] = ["explosion_300km", "oblique_30km"];

    let errors = amplitude_errors("earth/mechanisms.json");
    assert_eq!(errors.len(), 12);
    for (name, [of_rms, of_peak]) in errors {
        let cancels = CANCELLING.iter().any(|start| name.starts_with(start));
        let limits = if cancels { CANCELLING_LIMITS } else { LIMITS };
        assert_at_most(&format!("{name}, RMS"), of_rms, limits[0]);
        assert_at_most(&format!("{name}, peak"), of_peak, limits[1]);
    }
}

#[test]
fn a_deep_receiver_feels_what_a_deep_source_sends() {
    let depth = "550";
    let plain = scene("global", &[("receivers.distances", "[7000]"), ("receivers.orbits", "1")]);
    for (force, component) in [("[0, 0, -1e15]", "z"), ("[1e15, 0, 0]", "r"), ("[0, 1e15, 0]", "t")]
    {
        let survey = [
            ("source.force", force),
            ("receivers.component", component),
            ("receivers.azimuth", "0"),
        ];
        let [sent, felt] = [[depth, "0"], ["0", depth]].map(|[source, receivers]| {
            let depths = [("source.depth", source), ("receivers.depth", receivers)];
            by(&plain.with(&survey).unwrap().with(&depths).unwrap(), "exact")
        });
        Tolerance::both(1e-5).check(component, felt.trace(0).samples, sent.trace(0).samples);
    }
}

/// A quarter of the way to a small sphere's centre, flattening changes a force's waves by a factor
/// of 1.2 or 0.56. The truth there is Stokes's (1849) wave in a whole space.
#[test]
fn the_complete_wavefield_is_right_deep_in_a_sphere() {
    /// Documented. Flattening is only approximate for P and SV waves.
    const ERROR: Tolerance = Tolerance::both(0.002);
    let [vp, vs, density] = [8000.0, 4500.0, 3300.0];
    let [distance, frequency, delay] = [40e3, 0.5, 3.0];

    let text = format!(
        "units = 'm'\nmethod = 'complete'\n\
         medium = {{ kind = 'layers', radius = 1000e3, \
                     layers = [[400e3, {vp}, {vs}, {density}], [0, {vp}, {vs}, {density}]] }}\n\
         source = {{ wavelet = 'ricker', frequency = {frequency}, \
                     depth = 270e3, force = [1, 0, 1] }}\n\
         receivers = {{ distances = [0], depth = 230e3, component = 'zr' }}\n\
         time = {{ dt = 0.1, samples = 170 }}"
    );
    let wave =
        |speed: f64, time: f64| ricker(frequency, time - delay - distance / speed) / speed.powi(2);
    let near_field = |time: f64| {
        let steps = 200;
        let step = distance * (1.0 / vs - 1.0 / vp) / steps as f64;
        let lags = series(distance / vp + 0.5 * step, step, steps).into_iter();
        lags.map(|lag| lag * ricker(frequency, time - delay - lag) * step).sum::<f64>()
            / distance.powi(2)
    };
    let spreading = 1.0 / (4.0 * PI * density * distance);
    let times = series(0.0, 0.1, 170);
    let up: Vec<f64> =
        times.iter().map(|&t| -spreading * (wave(vp, t) + 2.0 * near_field(t))).collect();
    let along: Vec<f64> =
        times.iter().map(|&t| spreading * (wave(vs, t) - near_field(t))).collect();

    for backend in BACKENDS {
        let gather = on(&Scene::from_toml(&text).unwrap(), backend);
        ERROR.check("Z", gather.trace(0).samples, &up);
        ERROR.check("R", gather.trace(1).samples, &along);
    }
}

/// With every length and time a quarter as long, a force moves the ground four times as far.
#[test]
fn a_smaller_planet_is_a_scale_model() {
    let planet = |size: f64, component: &str| {
        let text = format!(
            "units = 'km'\n\
             medium = {{ kind = 'layers', modes = 2, radius = {}, \
                         layers = [[{}, 6, 3.5, 2.7], [{}, 8, 4.5, 3.3], [0, 8, 4.5, 3.3]] }}\n\
             source = {{ wavelet = 'ricker', frequency = {}, depth = {}, force = [1, 1, 1] }}\n\
             receivers = {{ distances = [{}], orbits = 3, component = '{component}' }}\n\
             time = {{ dt = {}, samples = 2000 }}",
            6400.0 * size,
            40.0 * size,
            1490.0 * size,
            0.008 / size,
            200.0 * size,
            9000.0 * size,
            8.0 * size
        );
        by(&Scene::from_toml(&text).unwrap(), "exact")
    };
    for component in ["z", "t"] {
        let scaled: Vec<f32> =
            planet(1.0, component).trace(0).samples.iter().map(|it| 4.0 * it).collect();
        Tolerance::both(1e-5).check(component, planet(0.25, component).trace(0).samples, &scaled);
    }
}

#[test]
fn a_radius_that_cannot_be_is_refused() {
    let desk = Desk::new();
    desk.refuses("render global --set medium.radius=1737", &["medium.radius", "centre", "1737 km"]);
    desk.refuses(
        "render hammer --set medium.radius=1e6 --set receivers.earth=flat",
        &["no radius"],
    );
    desk.refuses("render orbits --set medium.radius=1737", &["antipode at 5456"]);
    desk.refuses(
        "render regional --set medium.radius=200 --set source.depth=190",
        &["source.depth"],
    );
}

#[test]
fn a_section_beyond_flattening_gets_a_warning() {
    let warnings = |changes: &[(&str, &str)]| {
        let one_trace = scene("global", &[("receivers.distances", "[7000]")]);
        one_trace.with(changes).unwrap().render().unwrap().warnings().concat()
    };
    assert_eq!(warnings(&[]), "");
    assert_mentions(&warnings(&[("source.frequency", "0.002")]), &["too long", "no gravity"]);
    assert_mentions(&warnings(&[("source.depth", "1200")]), &["sixth of the radius"]);
    let crust_alone = ("medium.layers", "[[35, 6.3, 3.6, 2.8], [0, 8.1, 4.5, 3.3]]");
    assert_mentions(&warnings(&[crust_alone]), &["half-space", "deeper layers"]);
}

#[test]
fn curves_keep_within_flattening_unless_asked_and_then_warn() {
    let desk = Desk::new();
    let usual = desk.json("dispersion global");
    assert_eq!(usual["warnings"].to_string(), "[]");
    let periods =
        usual["modes"].as_array().unwrap().iter().map(|row| 1.0 / number(&row["frequency_hz"]));
    assert_within("the longest period", greatest(periods), 270.0..=310.0);

    let asked = desk.json("dispersion global --periods 100,1000 --modes 1");
    assert_eq!(asked["modes"].as_array().unwrap().len(), 2);
    assert_mentions(&asked["warnings"].to_string(), &["1 of the 2 modes", "1000 s", "too long"]);
    assert_mentions(&desk.run("eigenfunctions global --period 1000").err, &["too long"]);
}

#[test]
fn a_shallow_half_space_gets_a_warning_before_it_costs_a_hundredth() {
    let [crust, mantle] = [[35e3, 6300.0, 3600.0, 2800.0], [0.0, 8100.0, 4500.0, 3350.0]];
    let [_, vp, vs, density] = mantle;
    let shallow = Subject::from(model(&[crust, mantle]).on_sphere().unwrap());
    let deep = model(&[crust, [2500e3, vp, vs, density], mantle]).on_sphere().unwrap();

    for wave in [WaveType::Rayleigh, WaveType::Love] {
        let search = ModeSearch::new(wave).first(1);
        let mut errors = [Vec::new(), Vec::new()];
        for frequency in series(10.0, 5.0, 40).into_iter().map(f64::recip) {
            let found = dispersion(&shallow, &[frequency], search).unwrap();
            let [ours, truth] = [found.modes[0], deep.modes(&[frequency], search).unwrap()[0]];
            let phase = ours.phase_velocity / truth.phase_velocity - 1.0;
            let group = ours.group_velocity / truth.group_velocity - 1.0;
            errors[usize::from(!found.warnings.is_empty())].push(peak(&[phase, group]));
        }
        let [silent, warned] = errors;
        assert_at_most(&format!("{wave}, with no warning"), peak(&silent), 0.01);
        assert_within(&format!("{wave}, at the first warning"), warned[0], 0.003..=0.015);
    }
}
