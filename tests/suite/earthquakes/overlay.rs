//! The fits of an overlay, on records whose difference from the scene is known.

use super::*;
use crate::records::interop::python;
use serde_json::Value;
use wavetrain::{Component, Gather, PlotOptions, plot};

/// Records of the event that are half as strong again, and later. They last long enough for the
/// filter to forget that they end.
pub const LATE_AND_STRONG: &str = "render quake.toml --set source.delay=5.25 \
    --set 'source.moment_tensor=[-10.5e15,7.5e15,4.5e15,-9e15,3e15,6e15]' \
    --set time.start=-150 --set time.samples=400";
/// The window ends in the midst of the farthest station's waves.
pub const COMPARISON: &str = "--band 0.04:0.1 --window 0:75 --max-shift 3";

fn fits(desk: &Desk, arguments: &str) -> Vec<Value> {
    let report = desk.json(&format!("plot {arguments} {COMPARISON}"));
    assert_eq!(report["warnings"], serde_json::json!([]), "{arguments}");
    report["fits"].as_array().unwrap().clone()
}

/// They must be those of [`LATE_AND_STRONG`], on these components of every station.
#[track_caller]
fn assert_late_and_strong(fits: &[Value], components: &str) {
    assert_eq!(fits.len(), COURSES.len() * components.len());
    for (code, [distance, azimuth, _]) in ["AAA", "BBB", "CCC", "DDD"].into_iter().zip(COURSES) {
        for letter in components.chars() {
            let end = format!(".{code}..LX{}", letter.to_ascii_uppercase());
            let fit = fits.iter().find(|fit| fit["id"].as_str().unwrap().ends_with(&end));
            let fit = fit.expect(&end);
            assert_eq!(fit["component"], letter.to_string());
            assert_close(number(&fit["distance_m"]), distance, 1e-5);
            assert_close(number(&fit["azimuth_deg"]), azimuth, 1e-5);
            assert_within("correlation", number(&fit["correlation"]), 0.9999..=1.0);
            assert_close(number(&fit["shift_s"]), 1.25, 1e-12);
            assert_close(number(&fit["amplitude_ratio"]), 1.5, 3e-3);
        }
    }
}

#[test]
fn stations_are_fitted_whatever_their_sensors_clocks_and_formats() {
    let desk = quake_desk();
    desk.succeeds("mkdir sac");
    desk.run(&format!("{LATE_AND_STRONG} -o sac/a.sac -o a.mseed"));
    python(&desk, "turn 'sac/*' 0 north");
    python(&desk, "turn 'sac/*' 130 turned");
    python(&desk, "move 'turned/*' moved");

    // With no event, the headers give the origin time and the places.
    for (records, scene) in
        [("sac", "quake"), ("a.mseed", "line"), ("north", "quake"), ("moved", "line")]
    {
        assert_late_and_strong(&fits(&desk, &format!("{records} --overlay {scene}.toml")), "zrt");
    }
    let geographic = fits(&desk, "moved --overlay quake.toml --set receivers.component=zne");
    assert_late_and_strong(&geographic, "zne");
    // A lone sensor gets the motion along its own axis.
    assert_late_and_strong(&fits(&desk, "turned/*E --overlay quake.toml"), "e");
    assert_late_and_strong(&fits(&desk, "sac --component n --overlay quake.toml"), "n");
}

#[test]
fn a_list_of_channels_places_and_turns_records_that_have_only_names_and_dates() {
    let desk = quake_desk();
    desk.run(&format!("{LATE_AND_STRONG} --set receivers.component=zne -o a.mseed"));
    let gather = wavetrain::read_record(desk.path("a.mseed")).unwrap();

    // The vertical counts down, sensor 1 points east, and sensor 2 south.
    let sensors = [("LXZ", 0, -1.0, "0,90"), ("LX1", 2, 1.0, "90,0"), ("LX2", 1, -1.0, "180,0")];
    let mut list = String::from("station,network,latitude,longitude,channel,azimuth,dip\n");
    let mut text = String::new();
    for (station, line) in STATIONS.lines().enumerate() {
        let fields: Vec<&str> = line.split_whitespace().collect();
        for (code, component, sign, angles) in sensors {
            list += &format!("{},{code},{angles}\n", fields[..4].join(","));
            text += &format!(
                "TIMESERIES {}_{}__{code}_D, 400 samples, 1 sps, 2021-03-04T05:03:37.250000, \
                 SLIST, FLOAT, \n",
                fields[1], fields[0]
            );
            let samples = gather.trace(3 * station + component).samples;
            text.extend(samples.iter().map(|value| format!("{:e}\n", sign * value)));
        }
    }
    desk.write("bare.txt", text);
    desk.write("channels.csv", list);

    let listed = "bare.txt --overlay quake.toml --set receivers.stations=channels.csv";
    assert_late_and_strong(&fits(&desk, listed), "zrt");
    let said = desk.run(&format!("plot bare.txt --overlay quake.toml {COMPARISON}")).err;
    assert_mentions(&said, &["directions are not known", "XX.AAA..LX1"]);
    desk.refuses("plot bare.txt --overlay line.toml", &["source.event", "receivers.stations"]);
}

#[test]
fn the_events_origin_time_outranks_the_headers_and_a_given_start_outranks_both() {
    let desk = quake_desk();
    desk.run(&format!("{LATE_AND_STRONG} -o a.mseed"));
    // Another catalogue has the origin 2 s sooner, and the centroid at the same instant.
    desk.write(
        "CMTSOLUTION",
        EVENT.replace("7.25", "5.25").replace("shift:      4", "shift:      6"),
    );
    assert_late_and_strong(&fits(&desk, "a.mseed --overlay quake.toml"), "zrt");

    desk.write("CMTSOLUTION", EVENT.replace("2021", "2020"));
    desk.refuses(
        "plot a.mseed --overlay quake.toml",
        &["2021-03-04 05:03:37", "2020-03-04", "--start"],
    );
    assert_late_and_strong(&fits(&desk, "a.mseed --start -150 --overlay quake.toml"), "zrt");
}

#[test]
fn a_shots_fits_are_the_sums_of_their_definition() {
    let offsets = [-20.0, 15.0, 30.0];
    let changes = [("method", "exact"), ("receivers.distances", "[-20, 15, 30]")];
    let site = scene("hammer", &changes);
    let synthetic = site.render().unwrap();
    let dt = synthetic.trace(0).dt;

    // Each trace is its synthetic 5 samples later, with an echo.
    let delayed = |samples: &[f32], lag: usize| {
        wide(&[&vec![0.0; lag], &samples[..samples.len() - lag]].concat())
    };
    let mut records = Vec::new();
    for trace in synthetic.traces() {
        let [direct, echo] = [5, 90].map(|lag| delayed(trace.samples, lag));
        records.extend(direct.iter().zip(&echo).map(|(a, b)| (2.0 * a - 0.7 * b) as f32));
    }
    let record = Gather::new(dt, &offsets, records).unwrap();

    let mut options = PlotOptions::default();
    options.overlay = Some(site);
    options.window = Some((40.0 * dt, 300.0 * dt));
    let unshifted = plot(&record, &options).unwrap();
    for (trace, fit) in unshifted.fits().iter().enumerate() {
        let [d, s] = [&record, &synthetic].map(|own| wide(&own.trace(trace).samples[40..=300]));
        let truth = dot(&d, &s) / (dot(&d, &d) * dot(&s, &s)).sqrt();
        assert_at_most("correlation", (fit.correlation.unwrap() - truth).abs(), 1e-3);
        assert_close(fit.amplitude_ratio.unwrap(), rms(&d) / rms(&s), 1e-3);
        assert_eq!((fit.distance, fit.shift, &fit.id), (offsets[trace], 0.0, &None));
    }

    options.max_shift = 60.0 * dt;
    for fit in paired(plot(&record, &options).unwrap().fits(), offsets) {
        assert_within("the shift in samples", fit.0.shift / dt, 4.5..=5.5);
    }
    options.max_shift = f64::NAN;
    assert_mentions(&plot(&record, &options).unwrap_err().to_string(), &["max_shift"]);
}

#[test]
fn a_shots_traces_get_their_own_components_and_silence_gets_no_numbers() {
    let few = ("receivers.distances", "[-10, 20]");
    let record = scene("hammer", &[few, ("receivers.component", "rt")]).render().unwrap();
    let mut options = PlotOptions::default();
    options.overlay = Some(scene("hammer", &[("receivers.component", "")]));

    let figure = plot(&record, &options).unwrap();
    for (fit, component) in paired(figure.fits(), [Component::R, Component::T].repeat(2)) {
        assert_eq!(fit.component, Some(component));
        let is_perfect = fit.correlation.map(|correlation| correlation > 0.999);
        assert_eq!(is_perfect, (component == Component::R).then_some(true));
    }
}
