//! MASW, inversion and incidence on field data. The limits marked "documented" are those of
//! docs/masw.md and docs/incidence.md.

use super::folder::{public, quoted};
use crate::support::*;
use wavetrain::{CurvePoint, InversionOptions, ModeSearch, Scene, Units, invert, read_curve};

/// Documented: the relative difference of our picks, as RMS and at worst, from the peers' picks,
const PEERS: Tolerance = Tolerance { l2: 0.0051, worst: 0.019 };
/// from the published curves,
const PUBLISHED: Tolerance = Tolerance { l2: 0.016, worst: 0.032 };
/// and from theory on the finite-element gather.
const THEORY: Tolerance = Tolerance { l2: 0.003, worst: 0.01 };
/// Curves are compared in this many steps across a band.
const STEPS: usize = 100;
/// Picks further apart than a hertz, and rounding, leave a gap.
const WIDEST_GAP_HZ: f64 = 1.01;

/// A file's fundamental mode, by rising frequency.
fn curve(name: &str) -> Vec<CurvePoint> {
    let mut points = read_curve(public(name), Units::Metres).unwrap();
    points.retain(|point| point.mode == 0);
    points.sort_by(|a, b| a.frequency.total_cmp(&b.frequency));
    points
}

fn picks(arguments: &str) -> Vec<CurvePoint> {
    let desk = Desk::new();
    desk.run(&format!("masw {arguments} -o picks.csv"));
    read_curve(desk.path("picks.csv"), Units::Metres).unwrap()
}

/// The curve's velocity at a frequency, if its points on the two sides are within `reach` Hz.
fn velocity_at(curve: &[CurvePoint], frequency: f64, reach: f64) -> Option<f64> {
    for pair in curve.windows(2) {
        let gap = pair[1].frequency - pair[0].frequency;
        if (pair[0].frequency..=pair[1].frequency).contains(&frequency) && gap <= reach {
            let share = (frequency - pair[0].frequency) / gap;
            return Some(pair[0].velocity + share * (pair[1].velocity - pair[0].velocity));
        }
    }
    None
}

/// The picks must cover the whole band, and follow the other curve across it.
#[track_caller]
fn assert_follows(picks: &[CurvePoint], other: &str, band: [f64; 2], tolerance: Tolerance) {
    let [low, high] = band;
    let truth = curve(other);
    let mut errors = Vec::new();
    for step in 0..=STEPS {
        let frequency = low + (high - low) * step as f64 / STEPS as f64;
        let found = velocity_at(picks, frequency, WIDEST_GAP_HZ);
        let expected = velocity_at(&truth, frequency, f64::INFINITY);
        let (Some(found), Some(expected)) = (found, expected) else {
            panic!("{other} at {frequency} Hz: {found:?} beside {expected:?}");
        };
        errors.push(found / expected - 1.0);
    }
    assert_at_most(&format!("{other}, RMS"), rms(&errors), tolerance.l2);
    assert_at_most(&format!("{other}, at worst"), peak(&errors), tolerance.worst);
}

#[test]
#[ignore = "needs the public data"]
fn field_shots_give_the_peers_picks_and_the_published_curves() {
    for (site, count) in [("oysand", 2), ("wghs", 3)] {
        let folder = format!("masw/{site}");
        let shots = json(&public(&format!("{folder}/geometry.json")));
        assert_eq!(shots.as_object().unwrap().len(), count);
        for (name, geometry) in shots.as_object().unwrap() {
            let mut arguments = quoted(&format!("{folder}/{name}"));
            if site == "oysand" {
                // Text files, of 24 geophones 2 m apart.
                let near = -number(&geometry["source_x_m"]);
                arguments += &format!(" --dt 0.001 --offsets {near}:{}", near + 46.0);
            }
            let found = picks(&arguments);

            let band = numbers(&geometry["band_hz"]).try_into().unwrap();
            let peer = name.replace(".dat", ".picks.csv");
            assert_follows(&found, &format!("{folder}/{peer}"), band, PEERS);
            assert_follows(&found, &format!("{folder}/published_curve.csv"), band, PUBLISHED);
        }
    }
}

#[test]
#[ignore = "needs the public data"]
fn a_finite_element_gather_gives_the_curve_of_its_model() {
    let found = picks(&quoted("records/su/46m_2m_-10m.su"));
    assert_follows(&found, "records/su/mod1_dc.txt", [10.0, 35.0], THEORY);
}

#[test]
#[ignore = "needs the public data"]
fn a_refraction_shot_gives_an_unbroken_curve() {
    const LEAST_PICKS: usize = 20;
    /// A greater relative step between neighbours is a jump to another ridge.
    const GREATEST_STEP: f64 = 0.1;

    let found = picks(&quoted("masw/refrapy/2004.dat"));
    assert!(found.len() > LEAST_PICKS);
    let steps = found.windows(2).map(|pair| (pair[1].velocity / pair[0].velocity - 1.0).abs());
    assert_at_most("the greatest step", greatest(steps), GREATEST_STEP);
}

#[test]
#[ignore = "needs the public data"]
fn published_curves_are_fitted_within_their_uncertainty() {
    /// Documented: the worst point of each curve, in its own deviations.
    const FITS: [(&str, f64); 2] =
        [("masw/oysand/Oysand_dc.txt", 0.16), ("masw/wghs/nz_wghs_rayleigh_0.txt", 0.56)];

    for (name, limit) in FITS {
        let points = curve(name);
        let found = invert(&points, &InversionOptions::default()).unwrap();
        let errors = paired(points, found.predicted).into_iter().map(|(point, predicted)| {
            (predicted.unwrap() - point.velocity).abs() / point.deviation.unwrap()
        });
        assert_at_most(name, greatest(errors), limit);
    }
}

#[test]
#[ignore = "needs the public data"]
fn a_published_curve_renders_one_clean_train() {
    /// More extrema of group velocity than this would be wiggles of the fit.
    const MOST_EXTREMA: usize = 2;
    /// The train lies between these speeds in m/s, after the wavelet's delay in s,
    const SPEEDS: [f64; 2] = [230.0, 110.0];
    const DELAY: f64 = 0.1;
    /// give or take this many samples,
    const MARGIN: usize = 40;
    /// and leaves at most this share of the energy outside.
    const STRAY_ENERGY: f64 = 0.01;

    let published = curve("masw/wghs/published_curve.csv");
    let points: Vec<_> = published.iter().map(|point| (point.frequency, point.velocity)).collect();
    let builder = Scene::builder().curve(&points).ricker(15.0).spread(10.0, 200.0, 20);
    let scene = builder.time(0.002, 1500).build().unwrap();

    let frequencies = series(2.6, 0.1, 634);
    let modes = scene.modes(&frequencies, ModeSearch::default()).unwrap();
    let slopes: Vec<f64> =
        modes.windows(2).map(|pair| pair[1].group_velocity - pair[0].group_velocity).collect();
    assert_eq!(modes.len(), frequencies.len());
    assert!(peak(&slopes) > 0.0);
    assert!(slopes.windows(2).filter(|pair| pair[0] * pair[1] < 0.0).count() <= MOST_EXTREMA);

    for trace in scene.render().unwrap().traces() {
        let offset = trace.offset.unwrap();
        let [first, last] = SPEEDS.map(|speed| ((DELAY + offset / speed) / trace.dt) as usize);
        let all = wide(trace.samples);
        let train = &all[first - MARGIN..last + MARGIN];
        let stray = 1.0 - dot(train, train) / dot(&all, &all);
        assert_at_most(&format!("stray energy at {offset} m"), stray, STRAY_ENERGY);
    }
}

#[test]
#[ignore = "needs the public data"]
fn a_teleseismic_p_wave_gives_its_slowness() {
    /// Documented, in s/km, with half a unit of its last figure. iasp91 predicts 0.070.
    const SLOWNESS: f64 = 0.077;
    const ROUNDING: f64 = 0.0005;
    /// The reference for Flinn's angle that comes with the data, and the difference allowed.
    const APPARENT_DEGREES: f64 = 29.42;
    const APPARENT_ERROR: f64 = 2.0;

    let file = |end: &str| quoted(&format!("three_component/PB01_2011-03-06.{end}"));
    let sac = ["BHZ.sac", "BHN.sac", "BHE.sac"].map(file).join(" ");
    let mseed = format!("{} --back-azimuth 149.24", file("mseed"));
    for files in [sac, mseed] {
        let found = Desk::new().json(&format!(
            "incidence {files} --units km --vp 5.8 --vs 3.36 --band 0.1:1 --window 203.4:207.4"
        ));
        let slowness = number(&found["slowness_s_km"]);
        assert_within("the slowness", slowness, SLOWNESS - ROUNDING..=SLOWNESS + ROUNDING);
        let apparent = number(&found["apparent_angle_deg"]);
        assert_at_most("Flinn's angle", (apparent - APPARENT_DEGREES).abs(), APPARENT_ERROR);
    }
}
