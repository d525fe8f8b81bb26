//! A history from a file.

use super::{site, site_desk, table};
use crate::support::*;
use std::f64::consts::{PI, TAU};
use std::path::Path;
use wavetrain::{Backend, Gather, Scene};

/// Between two renders that differ only in how the same source is given.
const SAME_SOURCE: Tolerance = Tolerance::both(1e-4);

fn with_series(scene: &Scene, file: &Path) -> Scene {
    let file = ("source.file", file.to_str().unwrap());
    scene.with(&[("source.wavelet", "series"), file]).unwrap()
}

/// The site's own wavelet, which peaks at 0.125 s, at a rate that is not the section's.
fn sampled_ricker() -> String {
    table(&series(-0.05, 0.003, 130), |time| ricker(12.0, time - 0.125))
}

#[test]
fn a_sampled_ricker_is_the_ricker_in_layers_and_in_other_media() {
    let desk = Desk::new();
    let file = desk.write("ricker.csv", sampled_ricker());
    let curve = Scene::from_toml(
        "units = 'm'
         medium = { kind = 'gaussian', c0 = 400, c_inf = 200, omega_scale = 100, q = 40 }
         source = { wavelet = 'ricker', frequency = 12 }
         receivers = { distances = [-50, 90] }
         time = { dt = 0.002, samples = 500 }",
    );
    for scene in [site(&[]), curve.unwrap()] {
        let truth = on(&scene, Backend::Reference);
        for backend in BACKENDS {
            let (found, report) = render(&with_series(&scene, &file), backend);
            assert_eq!((report.method.as_str(), &report.warnings[..]), ("exact", truth.warnings()));
            SAME_SOURCE.check(backend.name(), found.samples(), truth.samples());
        }
    }
}

/// The sweep is eight times as long as the window, which lies at its end, so nearly all the lags
/// that the quadrature meets are the sweep's own.
#[test]
fn a_sweep_is_the_convolution_of_the_response_to_an_impulse() {
    let (dt, length, window) = (0.004, 2000, 250);
    let sweep = |time: f64| {
        let taper = (PI * time / 8.0).sin().powi(2);
        f64::from((taper * (TAU * (5.0 * time + 2.0 * time * time)).sin()) as f32)
    };
    let desk = Desk::new();
    let times = series(0.0, dt, length);
    let sweep_file = desk.write("sweep.csv", table(&times, sweep));
    // The transform of one sample of 1 is dt at every frequency.
    let flat = desk.write("flat.csv", format!("frequency_hz,amplitude\n0,{dt}\n45,{dt}\n"));

    let common = [("source.band", "[2, 45]"), ("source.delay", "0"), ("time.dt", "0.004")];
    let scene = site(&common).with(&[("receivers.distances", "[40]")]).unwrap();
    let impulse = [
        ("source.wavelet", "table"),
        ("source.file", flat.to_str().unwrap()),
        ("time.start", "-1"),
        ("time.samples", "2249"),
    ];
    let response = on(&scene.with(&impulse).unwrap(), Backend::Reference);
    // The window starts at 6.996 s, so its first sample lags the sweep's last by −1 s.
    let convolved = |sample: usize| -> f64 {
        let lagged = response.samples()[sample..][..length].iter().rev();
        times.iter().zip(lagged).map(|(&time, &value)| sweep(time) * f64::from(value)).sum()
    };
    let truth: Vec<f64> = (0..window).map(convolved).collect();

    let late = scene.with(&[("time.start", "6.996"), ("time.samples", "250")]).unwrap();
    for backend in BACKENDS {
        let found = on(&with_series(&late, &sweep_file), backend);
        SAME_SOURCE.check(backend.name(), found.samples(), &truth);
    }
}

#[test]
fn stationary_phase_gives_way_to_the_integral() {
    let desk = Desk::new();
    let scene = with_series(&site(&[]), &desk.write("ricker.csv", sampled_ricker()));
    for method in ["brune", "airy"] {
        let found = by(&scene, method);
        assert_eq!(found.samples(), by(&scene, "exact").samples());
        assert_mentions(&found.warnings().concat(), &[method, "a series", "exact was used"]);
    }
}

#[test]
fn every_format_of_record_holds_a_series() {
    let desk = Desk::new();
    let truth = on(&with_series(&site(&[]), &desk.write("a.csv", sampled_ricker())), Backend::Cpu);
    desk.run("convert a.csv -o a.sac -o a.mseed -o a.sgy -o a.su -o a.npy -o a.csv.gz");
    for name in ["a.sac", "a.mseed", "a.sgy", "a.su", "a.npy", "a.csv.gz"] {
        let found = on(&with_series(&site(&[]), &desk.path(name)), Backend::Cpu);
        Tolerance::both(1e-5).check(name, found.samples(), truth.samples());
    }
}

#[test]
fn a_bare_column_takes_the_sections_interval_unless_it_is_given_one() {
    let desk = Desk::new();
    let column = |dt: f64| {
        let row = |time: f64| format!("{:e}\n", ricker(12.0, time - 0.125) as f32);
        desk.write("bare.txt", series(0.0, dt, 150).into_iter().map(row).collect::<String>())
    };
    let truth = on(&site(&[]), Backend::Cpu);

    let found = on(&with_series(&site(&[]), &column(0.002)), Backend::Cpu);
    SAME_SOURCE.check("time.dt", found.samples(), truth.samples());
    assert_mentions(&found.warnings().concat(), &["gives no times", "time.dt (0.002 s)"]);

    let scene = with_series(&site(&[]), &column(0.004)).with(&[("source.dt", "0.004")]).unwrap();
    let found = on(&scene, Backend::Cpu);
    SAME_SOURCE.check("source.dt", found.samples(), truth.samples());
    assert_eq!(found.warnings(), truth.warnings());
}

#[test]
fn a_jump_or_a_damaged_sample_gets_a_warning() {
    let desk = Desk::new();
    let cases = [
        ("0,1\n0.01,2\n0.02,0\n0.03,0\n", "starts abruptly"),
        ("0,0\n0.01,2\n0.02,1\n0.03,1\n", "ends abruptly"),
        ("0,0\n0.01,2\n0.02,1e60\n0.03,0\n", "taken as zero"),
    ];
    for (rows, words) in cases {
        let file = desk.write("a.csv", format!("time_s,value\n{rows}"));
        let gather = on(&with_series(&site(&[]), &file), Backend::Cpu);
        assert_mentions(&gather.warnings().concat(), &[words]);
    }
}

#[test]
fn a_force_in_newtons_needs_no_warning_and_one_in_another_unit_gets_one() {
    let desk = Desk::new();
    let said = |headings: &str| {
        let file = desk.write("a.csv", format!("{headings}0,0\n0.01,600\n0.02,900\n0.03,0\n"));
        on(&with_series(&site(&[]), &file), Backend::Cpu).warnings().concat()
    };
    assert_eq!(said("Time (s),Force (N)\n"), "");
    assert_mentions(&said("Time (s),Force (kN)\n"), &["not understood", "kN"]);
    assert_mentions(&said(""), &["taken as time in seconds", "source.dt overrides"]);
}

#[test]
fn a_file_that_is_no_series_is_refused() {
    let desk = site_desk();
    desk.write("two.csv", "time_s,a,b\n0,0,0\n0.01,1,2\n0.02,0,0\n");
    desk.write("uneven.csv", "time_s,value\n0,0\n0.01,1\n0.02,2\n0.05,1\n0.06,0\n");
    desk.write("zeros.csv", "time_s,value\n0,0\n0.01,0\n0.02,0\n");
    desk.write("good.csv", sampled_ricker());
    Gather::new(0.001, &[1.0], vec![1.0; 1_000_001]).unwrap().save(desk.path("long.npy")).unwrap();

    let render = "render site.toml --set source.wavelet=series";
    let cases = [
        ("two.csv", "holds 2 traces"),
        ("uneven.csv", "even"),
        ("zeros.csv", "no value but zero"),
        ("long.npy", "at most 1000000"),
        ("absent.csv", "absent.csv"),
        ("good.csv -o good.csv", "good.csv"),
    ];
    for (file, words) in cases {
        desk.refuses(&format!("{render} --set source.file={file}"), &[words]);
    }
    desk.refuses(render, &["source.file", "missing"]);
}
