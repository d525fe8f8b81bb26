//! CMTSOLUTION files, and the keys that go with them.

use super::*;

/// Two scenes that differ only by the rounding of their numbers.
const ROUNDING: Tolerance = Tolerance::both(1e-5);
/// A sum of modes is enough to tell sources apart, and is quick.
const QUICK: [(&str, &str); 4] = [
    ("method", "exact"),
    ("medium.modes", "1"),
    ("receivers.distances", "[100]"),
    ("receivers.azimuth", "25"),
];

fn samples(desk: &Desk, name: &str, changes: &[(&str, &str)]) -> Vec<f32> {
    load(desk, name, &[&QUICK, changes].concat()).render().unwrap().samples().to_vec()
}

#[test]
fn an_event_is_its_keys_and_keys_beside_it_override_it() {
    let desk = quake_desk();
    // √(M : M / 2) is √97.5 e15 N m, and magnitude 5 is 10^16.6.
    let size = 97.5f64.sqrt() * 1e15;
    let resized = [-7e15, 5e15, 3e15, -6e15, 2e15, 4e15].map(|part| part * 10f64.powf(16.6) / size);
    let (size, resized) = (size.to_string(), format!("{resized:?}"));
    let fault = [("source.strike", "20"), ("source.dip", "50"), ("source.rake", "-70")];
    let ricker = [("source.wavelet", "ricker"), ("source.frequency", "0.08")];
    let later = [("source.depth", "15"), ("source.duration", "12"), ("source.delay", "9")];

    type Changes<'a> = &'a [(&'a str, &'a str)];
    let cases: [(Changes<'_>, Changes<'_>); 5] = [
        (&[], &[]),
        (&later, &later),
        (&ricker, &ricker),
        (&[("source.magnitude", "5")], &[("source.moment_tensor", &resized)]),
        (&fault, &[&fault[..], &[("source.moment", &size)]].concat()),
    ];
    for (of_event, of_keys) in cases {
        let found = samples(&desk, "quake.toml", of_event);
        ROUNDING.check(&format!("{of_event:?}"), &found, &samples(&desk, "line.toml", of_keys));
    }
}

#[test]
fn an_event_that_is_set_later_replaces_the_files_own_source() {
    let desk = quake_desk();
    let old = "wavelet = 'ricker', frequency = 0.1, delay = 30, depth = 2, explosion = 1e15";
    desk.write("old.toml", scene_text(old, "distances = [100], component = 'zrt'"));
    let found = samples(&desk, "old.toml", &[("source.event", "CMTSOLUTION")]);
    ROUNDING.check("as set", &found, &samples(&desk, "line.toml", &[]));
}

#[test]
fn a_magnitude_stands_for_a_moment() {
    let few = ("receivers.distances", "[300]");
    let by = |key, value| scene("regional", &[few, (key, value)]).render().unwrap();
    // 10^(1.5 · 6.6 + 9.1).
    let truth = by("source.moment", "1e19");
    ROUNDING.check("Mw 6.6", by("source.magnitude", "6.6").samples(), truth.samples());

    let desk = Desk::new();
    let both = "--set source.moment=1e17 --set source.magnitude=5";
    desk.refuses(&format!("render regional {both}"), &["either moment or magnitude"]);
    desk.refuses("render regional --set source.magnitude=1e17", &["source.magnitude", "to 11"]);
    desk.refuses("render regional --set source.moment=", &["moment", "magnitude"]);
}

#[test]
fn a_half_duration_of_zero_is_a_step_that_the_sampling_only_filters() {
    let desk = quake_desk();
    desk.write("CMTSOLUTION", EVENT.replace("duration:   4.0", "duration:   0.0"));
    let velocity = ("receivers.quantity", "velocity");
    let filtered = |name: &str, changes: &[(&str, &str)]| {
        let gather =
            load(&desk, name, &[&QUICK[..], &[velocity], changes].concat()).render().unwrap();
        assert!(!gather.warnings().concat().contains("Nyquist"), "{:?}", gather.warnings());
        gather.band_pass(0.03, 0.12).unwrap()
    };
    let coarse = filtered("quake.toml", &[]);
    let sharp = [("source.duration", "0.6"), ("time.dt", "0.1"), ("time.samples", "1280")];
    let fine = filtered("line.toml", &sharp);

    // A Gaussian as sharp as this sampling allows would be 18% short at 0.1 Hz.
    let truth: Vec<f32> = fine.samples().iter().copied().step_by(10).collect();
    Tolerance::both(0.01).check("in the band", coarse.samples(), &truth);
}

#[test]
fn the_first_line_is_read_as_catalogues_write_it() {
    let desk = quake_desk();
    let (_, rest) = EVENT.split_once('\n').unwrap();
    let firsts = [
        "PDEW2021  3  4  5  6  7.25  35.0500 -120.0400  11.0 4.6 4.6 OFF COAST, NOWHERE",
        " MLI 2021 03 04 05 06 07.25 35.05 -120.04 11.0 0.0 4.6",
        "SWEQ2021  3  4  5  6  7.25  35.0500-120.0400  11.0 4.6 4.6 NOWHERE",
        "# Global CMT\n\n2021 3 4 5 6 7.25",
    ];
    for first in firsts {
        desk.write("CMTSOLUTION", format!("{first}\n{}", rest.replace("e+22", "D+22")));
        desk.run("render quake.toml --set method=exact --set receivers.distances=[50] -o a.mseed");
        let trace = &desk.json("info a.mseed")["traces"][0];
        assert_eq!(trace["origin_time"], "2021-063T05:06:07.250000Z", "{first}");
        assert_eq!(trace["source"]["depth_m"], 8000.0);
    }
}

#[test]
fn a_faulty_event_is_refused_by_its_line() {
    let desk = quake_desk();
    let cases: [(String, &[&str]); 7] = [
        (EVENT.repeat(3), &["3 events"]),
        (EVENT.replace("Mrp:      -4.000000e+22\n", ""), &["Mrp", "missing"]),
        (EVENT.replace("8.0000", "8000"), &["line 7", "depth", "km"]),
        (EVENT.replace("35.0000", "north"), &["line 5", "latitude"]),
        (EVENT.replace("2021  3", "2021 13"), &["line 1", "origin time"]),
        (EVENT.replace("e+22", "e-400"), &["tensor is zero"]),
        (STATIONS.into(), &["no CMTSOLUTION"]),
    ];
    for (text, words) in cases {
        desk.write("CMTSOLUTION", text);
        desk.refuses("render quake.toml", &[&["source.event"], words].concat());
    }

    desk.write("CMTSOLUTION", EVENT);
    desk.refuses("render menke --set source.event=CMTSOLUTION", &["layers"]);
    desk.refuses("render line.toml --set receivers.stations=STATIONS", &["source.event"]);
    desk.refuses("render quake.toml --set receivers.azimuth=10", &["its own distance and azimuth"]);
    desk.refuses("render quake.toml --set source.frequency=1", &["source.wavelet"]);
}

#[test]
fn receivers_with_no_depth_under_water_are_said_to_float() {
    let is_said = |depth: &str| {
        let changes = [("receivers.distances", "[50]"), ("receivers.depth", depth)];
        let gather = scene("seabed", &changes).render().unwrap();
        gather.warnings().iter().any(|each| each.contains("receivers.depth = 30 puts them on"))
    };
    assert_eq!(["", "0", "30"].map(is_said), [true, false, false]);
}
