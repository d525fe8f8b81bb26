//! Other people's files, which are not in the repository. WAVETRAIN_PUBLIC_DATA names their folder.

use crate::support::*;
use std::path::PathBuf;
use wavetrain::{CurvePoint, Units, read_curve, read_model};

fn public(name: &str) -> PathBuf {
    PathBuf::from(
        std::env::var("WAVETRAIN_PUBLIC_DATA").expect("WAVETRAIN_PUBLIC_DATA names the folder"),
    )
    .join(name)
}

fn shown(name: &str) -> String {
    format!("'{}'", public(name).display())
}

#[test]
#[ignore = "needs the public data"]
fn every_record_reads_as_obspy_or_segyio_reads_it() {
    let (desk, expected) = (Desk::new(), json(&public("records/expected.json")));
    assert_eq!(expected.as_object().unwrap().len(), 59);
    for (name, expected) in expected.as_object().unwrap() {
        let file = shown(&format!("records/{name}"));
        let info = desk.json(&format!("info {file}"));
        let traces = info["traces"].as_array().unwrap();
        let each = |key: &str| {
            traces.iter().map(|trace| trace[key].as_f64().unwrap_or(0.0)).collect::<Vec<_>>()
        };
        let counts = expected["samples_per_trace"].as_f64().map_or_else(
            || numbers(&expected["samples_per_trace"]),
            |count| vec![count; traces.len()],
        );
        assert!(
            name.starts_with(info["format"].as_str().unwrap())
                && expected["trace_count"] == traces.len()
                && each("samples") == counts,
            "{name}"
        );
        assert_eq!(each("dt")[0], expected["dt_s"].as_f64().unwrap(), "{name}");
        assert_close(each("sum_abs").iter().sum(), expected["sum_abs"].as_f64().unwrap(), 1e-9);
        if let Some(start) = expected["first_sample_ms_segyio"]
            .as_f64()
            .map(|ms| ms / 1e3)
            .or(expected["b"].as_f64())
            .or(expected["delay_header_s"].as_f64().map(|delay| -delay.abs()))
        {
            assert_close(each("start")[0], start, 1e-7);
        }
        if expected["offsets"].is_array() {
            assert!(
                each("offset").starts_with(&numbers(&expected["offsets"])),
                "{name}: {:?}",
                each("offset")
            );
        }
        expected["dist_km"]
            .as_f64()
            .into_iter()
            .for_each(|km| assert_close(each("offset")[0], 1e3 * km, 1e-7));
        for (trace, time) in
            traces.iter().zip(expected["starttimes"].as_array().into_iter().flatten())
        {
            assert_eq!(
                trace["time"].as_str().unwrap().split('T').nth(1),
                time.as_str().unwrap().split('T').nth(1),
                "{name}"
            );
        }
        desk.run(&format!("convert {file} --dt 1 -o copy.mseed"));
        let first = wavetrain::read_record(desk.path("copy.mseed")).unwrap().samples().to_vec();
        assert!(
            first
                .iter()
                .zip(numbers(&expected["first5"]))
                .all(|(found, expected)| *found == expected as f32),
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs the public data"]
fn every_model_and_curve_loads_in_the_right_units() {
    // The first layer's vs, or the first point's velocity, in m/s.
    let expected = [
        ("fourcol_disba_readme.txt", 3500.0),
        ("fourcol_pygrt_mod2.txt", 3500.0),
        ("geopsy_one.model", 120.3),
        ("geopsy_two.model", 120.3),
        ("maswaves_Oysand_initial.csv", 119.0),
        ("model96_CUS_negative_h_inverse_q.mod", 2890.0),
        ("model96_SCMQ.mod", 3500.0),
        ("taup_ak135.tvel", 3460.0),
        ("taup_prem.nd", 3200.0),
        ("geopsy_target_v2.txt", 324.075),
        ("geopsy_target_v3.txt", 324.075),
        ("gpdc_rayleigh.txt", 2989.24),
        ("gpdc_tokimatsu3.txt", 315.541),
        ("maswaves_Oysand_dc.txt", 109.622),
        ("surf96_observed.d", 3500.0),
        ("surf96_theoretical.dsp", 3420.9),
        ("swprepost_target.csv", 324.075),
        ("swprepost_target_two_col.csv", 100.0),
    ];
    assert_eq!(public("models").read_dir().unwrap().count(), expected.len() + 1);
    for (index, (name, velocity)) in expected.into_iter().enumerate() {
        let (path, units) = (
            public("models").join(name),
            if name.starts_with("fourcol") { Units::Kilometres } else { Units::Metres },
        );
        let found = if index < 9 {
            read_model(path, units).unwrap().layers()[0].vs
        } else {
            read_curve(path, units).unwrap()[0].velocity
        };
        assert_close(found, velocity, 1e-5);
    }
    // PREM's fundamental spheroidal mode of degree 43 has a period of 200.9 s.
    let prem = read_model(public("models/taup_prem.nd"), Units::Metres).unwrap();
    assert_close(
        prem.phase_velocities(wavetrain::WaveType::Rayleigh, &[1.0 / 200.9], 1).unwrap()[0][0],
        40_030e3 / 43.5 / 200.9,
        0.015,
    );
}

fn curve(name: &str) -> Vec<CurvePoint> {
    let mut points = read_curve(public(name), Units::Metres).unwrap();
    points.retain(|point| point.mode == 0);
    points.sort_by(|a, b| a.frequency.total_cmp(&b.frequency));
    points
}

/// The curve's velocity at a frequency, if it has points within `reach` Hz on both sides.
fn at(curve: &[CurvePoint], frequency: f64, reach: f64) -> Option<f64> {
    let pair = curve.windows(2).find(|pair| {
        pair[0].frequency <= frequency
            && frequency <= pair[1].frequency
            && pair[1].frequency - pair[0].frequency <= reach
    })?;
    Some(
        pair[0].velocity
            + (pair[1].velocity - pair[0].velocity) * (frequency - pair[0].frequency)
                / (pair[1].frequency - pair[0].frequency),
    )
}

/// The share of a band that picks cover, and their RMS difference from a curve there.
fn compare(picks: &[CurvePoint], other: &[CurvePoint], (low, high): (f64, f64)) -> (f64, f64) {
    let band = (0..=100).map(|step| low + (high - low) * f64::from(step) / 100.0);
    let errors: Vec<f64> = band
        .filter_map(|frequency| {
            Some(at(picks, frequency, 1.01)? / at(other, frequency, f64::INFINITY)? - 1.0)
        })
        .collect();
    (errors.len() as f64 / 101.0, (dot(&errors, &errors) / errors.len() as f64).sqrt())
}

fn picks(arguments: &str) -> Vec<CurvePoint> {
    let desk = Desk::new();
    desk.run(&format!("masw {arguments} -o picks.csv"));
    read_curve(desk.path("picks.csv"), Units::Metres).unwrap()
}

#[test]
#[ignore = "needs the public data"]
fn field_shots_give_the_peers_picks_and_the_published_curves() {
    for site in ["oysand", "wghs"] {
        for (name, geometry) in
            json(&public(&format!("masw/{site}/geometry.json"))).as_object().unwrap()
        {
            let (near, band) =
                (-geometry["source_x_m"].as_f64().unwrap(), numbers(&geometry["band_hz"]));
            let flags = if site == "oysand" {
                format!("--dt 0.001 --offsets {near}:{}", near + 46.0)
            } else {
                String::new()
            };
            let found = picks(&format!("{} {flags}", shown(&format!("masw/{site}/{name}"))));
            let [(cover, peer), (_, published)] =
                [name.replace(".dat", ".picks.csv"), "published_curve.csv".into()].map(|other| {
                    compare(&found, &curve(&format!("masw/{site}/{other}")), (band[0], band[1]))
                });
            println!(
                "{name}: covers {cover:.2}; {peer:.4} from the peer and {published:.4} from the published curve"
            );
            assert!(cover >= 0.8 && peer < 0.02 && published < 0.04);
        }
    }
    let (cover, rms) = compare(
        &picks(&shown("records/su/46m_2m_-10m.su")),
        &curve("records/su/mod1_dc.txt"),
        (10.0, 35.0),
    );
    println!("finite elements: covers {cover:.2}; {rms:.4} from theory");
    assert!(cover > 0.95 && rms < 0.02);
    let refrapy = picks(&shown("masw/refrapy/2004.dat"));
    assert!(
        refrapy.len() > 20
            && refrapy
                .windows(2)
                .all(|pair| (pair[1].velocity / pair[0].velocity - 1.0).abs() < 0.1)
    );
}

#[test]
#[ignore = "needs the public data"]
fn published_curves_are_fitted_within_their_uncertainty_and_render_cleanly() {
    for name in ["masw/oysand/Oysand_dc.txt", "masw/wghs/nz_wghs_rayleigh_0.txt"] {
        let (points, found) =
            (curve(name), wavetrain::invert(&curve(name), &Default::default()).unwrap());
        let worst = points
            .iter()
            .zip(&found.predicted)
            .map(|(point, value)| {
                (value.unwrap() - point.velocity).abs() / point.deviation.unwrap()
            })
            .fold(0.0, f64::max);
        println!(
            "{name}: misfit {:.4}, {:.2} σ RMS and {worst:.2} σ at worst; Vs30 {:.0} m/s",
            found.misfit, found.normalized_misfit, found.vs30
        );
        assert!(worst < 1.0);
    }
    let points: Vec<_> = curve("masw/wghs/published_curve.csv")
        .iter()
        .map(|point| (point.frequency, point.velocity))
        .collect();
    let scene = wavetrain::Scene::builder()
        .curve(&points)
        .ricker(15.0)
        .spread(10.0, 200.0, 20)
        .time(0.002, 1500)
        .build()
        .unwrap();
    let group: Vec<f64> = scene
        .modes(
            &(26..660).map(|step| f64::from(step) / 10.0).collect::<Vec<_>>(),
            Default::default(),
        )
        .unwrap()
        .iter()
        .map(|mode| mode.group_velocity)
        .collect();
    assert!(
        group
            .windows(3)
            .filter(|three| (three[1] - three[0]) * (three[2] - three[1]) < 0.0)
            .count()
            <= 2
    );
    for trace in scene.render().unwrap().traces() {
        let [first, last] =
            [230.0, 110.0].map(|speed| ((0.1 + trace.offset.unwrap() / speed) / trace.dt) as usize);
        let (train, all) = (wide(&trace.samples[first - 40..last + 40]), wide(trace.samples));
        assert!(dot(&train, &train) > 0.99 * dot(&all, &all));
    }
}

#[test]
#[ignore = "needs the public data"]
fn a_teleseismic_p_wave_gives_its_slowness() {
    let sac = ["Z", "N", "E"]
        .map(|component| shown(&format!("three_component/PB01_2011-03-06.BH{component}.sac")))
        .join(" ");
    for files in
        [sac, format!("{} --back-azimuth 149.24", shown("three_component/PB01_2011-03-06.mseed"))]
    {
        let found = Desk::new().json(&format!(
            "incidence {files} --units km --vp 5.8 --vs 3.36 --band 0.1:1 --window 203.4:207.4"
        ));
        println!(
            "Flinn {}°, slowness {} s/km",
            found["apparent_angle_deg"], found["slowness_s_km"]
        );
        assert!((found["apparent_angle_deg"].as_f64().unwrap() - 29.42).abs() < 2.0);
        assert_close(found["slowness_s_km"].as_f64().unwrap(), 0.0699, 0.2);
    }
}
