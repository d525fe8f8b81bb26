//! The keys of a scene do what docs/scenes.md says.

use crate::support::*;

#[test]
fn a_bad_scene_names_its_file_line_key_and_remedy() {
    let desk = Desk::new();
    let good = desk.run("example menke").out;
    let cases = [
        ("c_inf = 1.0", "c_infinity = 1.0", &["medium.c_infinity", "did you mean \"c_inf\""][..]),
        ("c0 = 3.0", "c0 = -3", &["medium.c0", "positive"]),
        ("c0 = 3.0", "c0 = 3000", &["medium.c0", "m or km"]),
        ("q = 30", "q = 0", &["medium.q", "positive"]),
        ("dt = 0.03", "dt = nan", &["time.dt", "positive"]),
        ("width = 2.7778", "band = [9, 4]\nwidth = 2", &["source.band", "empty"]),
        ("samples = 128", "samples = 1e12", &["time.samples", "4194304"]),
        ("earth = \"sphere\"", "earth = \"round\"", &["receivers.earth", "\"sphere\""]),
        ("earth = \"sphere\"", "component = \"z\"", &["receivers.component", "layers"]),
        ("dt = 0.03", "dt = 0,03", &["decimal mark"]),
    ];
    for (old, new, words) in cases {
        desk.write("bad.toml", good.replace(old, new));
        let line = good.lines().position(|line| line.starts_with(old)).unwrap() + 1;
        let place = format!("bad.toml, line {line}:");
        desk.refuses("render bad.toml -o out.npy", &[words, &[&place]].concat());
    }

    desk.refuses("render menk", &["did you mean \"menke\""]);
    desk.refuses("render menke -o a.jpg", &[".png"]);
    desk.refuses("render menke --set medium.c0=1", &["no dispersion", "exact"]);
    let two_mechanisms = "--set source.explosion=1 --set source.strike=3";
    desk.refuses(&format!("render hammer {two_mechanisms}"), &["strike and explosion contradict"]);
}

#[test]
fn stating_the_documented_defaults_changes_nothing() {
    let desk = Desk::new();
    desk.write(
        "bare.toml",
        "units = 'm'\n\
         medium = { kind = 'layers', layers = [[6, 400, 180, 1800], [0, 800, 380, 1860]] }\n\
         source = { wavelet = 'ricker', frequency = 12 }\n\
         receivers = { distances = { first = 10, last = 128, count = 60 } }\n\
         time = { dt = 0.002, samples = 500 }\n",
    );
    let defaults = [
        "method=auto",
        "tolerance=0.02",
        "version=1",
        "medium.modes=all",
        "source.delay=0.125",
        "source.depth=0",
        "source.force=[0, 0, 1]",
        "receivers.earth=flat",
        "receivers.component=z",
        "receivers.azimuth=0",
        "receivers.depth=0",
        "receivers.quantity=displacement",
        "time.start=0",
        "image.style=wiggle",
        "image.size=[1600, 1000]",
        "image.normalize=trace",
        "image.gain=1",
        "image.colormap=seismic",
    ];
    let stated = defaults.map(|default| format!("--set '{default}'")).join(" ");

    // One more trace turns wiggles into density.
    let denser = "--set receivers.distances.count=61";
    for (implied, stated) in
        [("", stated.clone()), (denser, format!("{stated} {denser} --set image.style=density"))]
    {
        desk.run(&format!("render bare.toml {implied} -o implied.npy -o implied.png"));
        desk.run(&format!("render bare.toml {stated} -o stated.npy -o stated.png"));
        assert!(peak(&npy(&desk.path("implied.npy")).concat()) > 0.0);
        assert!(desk.bytes("implied.npy") == desk.bytes("stated.npy"));
        assert!(desk.bytes("implied.png") == desk.bytes("stated.png"));
    }
}

#[test]
fn distance_zero_is_silent_and_a_negative_one_mirrors() {
    let desk = Desk::new();
    let distances = "--set 'receivers.distances=[0, -2, 2, 0]'";
    let report = desk.json(&format!("render menke {distances} --set method=exact -o a.npy"));
    assert_eq!(report["warnings"].as_array().unwrap().len(), 1);

    let traces = npy(&desk.path("a.npy"));
    assert_eq!(peak(&traces[0]), 0.0);
    assert_eq!(peak(&traces[3]), 0.0);
    assert!(peak(&traces[1]) > 0.0);
    assert_eq!(traces[1], traces[2]);
}

#[test]
fn a_source_is_cut_at_nyquists_frequency() {
    /// Both are one integral, so they differ by less than `exact`'s documented 2e-4.
    const SAME_INTEGRAL: Tolerance = Tolerance::both(1e-4);

    let desk = Desk::new();
    let report = desk.json("render menke --set time.dt=0.05 --set method=exact -o cut.npy");
    assert_mentions(report["warnings"][0].as_str().unwrap(), &["Nyquist"]);

    let fine = [("time.dt", "0.005"), ("time.samples", "1280"), ("source.band", "[0, 10]")];
    let fine = by(&scene("menke", &fine), "exact");
    for (cut, fine) in paired(npy(&desk.path("cut.npy")), fine.traces()) {
        let every_tenth: Vec<f32> = fine.samples.iter().copied().step_by(10).collect();
        SAME_INTEGRAL.check(&format!("{:?} m", fine.offset), &cut, &every_tenth);
    }
}

#[test]
fn a_table_source_and_a_curve_medium_reproduce_the_formulas_that_made_them() {
    /// The spectrum is joined by straight lines, and the curve is a spline through 60 points.
    const EXACT: Tolerance = Tolerance::both(1e-4);
    /// Brune's trace jumps at its front, which the spline may move past a sample. So only its
    /// misfit is small.
    const BRUNE_MISFIT: f64 = 0.02;

    let desk = Desk::new();
    let mut spectrum = String::from("frequency_hz,amplitude\n");
    for frequency in series(0.0, 0.05, 501) {
        let amplitude = (-0.5 * ((frequency - 8.3333) / 2.7778).powi(2)).exp();
        spectrum += &format!("{frequency},{amplitude}\n");
    }
    desk.write("spectrum.csv", spectrum);
    desk.run("dispersion menke --frequencies 0.1:30:60 -o curve.csv");

    let by_files_and_formulas = |method: &str| {
        let render =
            format!("render benchmark --set receivers.distances.count=3 --set method={method}");
        desk.run(&format!("{render} -o formulas.npy"));
        desk.run(&format!(
            "{render} -o files.npy --set medium.kind=curve --set medium.file=curve.csv \
             --set source.wavelet=table --set source.file=spectrum.csv"
        ));
        paired(npy(&desk.path("files.npy")), npy(&desk.path("formulas.npy")))
    };
    for (found, truth) in by_files_and_formulas("exact") {
        EXACT.check("by exact", &found, &truth);
    }
    for (found, truth) in by_files_and_formulas("brune") {
        assert_at_most("by brune", misfit(&found, &truth), BRUNE_MISFIT);
    }
}

/// The smoothed curve must have the Earth's own three extrema of group velocity, and no others.
#[test]
fn a_rounded_earth_curve_is_fitted_without_false_wiggles() {
    let file = data("gutenberg_rayleigh.csv");
    let ran = Desk::new().run(&format!(
        "dispersion earth --set medium.file={} --frequencies 0.0035:0.12:2000",
        file.display()
    ));
    let table = columns(&ran.out);
    let frequencies = &table[2];
    let curvatures = &table[6];
    assert!(peak(curvatures) > 0.0);

    let turns = (1..curvatures.len()).filter(|&row| curvatures[row - 1] * curvatures[row] < 0.0);
    let periods = turns.map(|row| 1.0 / frequencies[row]);
    for (period, range) in paired(periods, [200.0..=260.0, 45.0..=70.0, 12.0..=20.0]) {
        assert_within("an extremum's period", period, range);
    }
}
