//! Flaws of a record that must not steer its profile.

use super::survey::{DT, Flaws, clean_shot, plain_site, recorded};
use crate::support::*;
use wavetrain::{Component, Gather, Inversion, Layer, MaswOptions, Model, SiteOptions};
use wavetrain::{invert_site, masw};

/// The error of Vs30 that a flaw may leave.
const ERROR: f64 = 0.05;

/// Rows of thickness, vp and vs.
fn ground(rows: &[[f64; 3]]) -> Model {
    let layer = |&[thickness, vp, vs]: &[f64; 3]| {
        Layer::new(thickness, vp, vs, 1750.0 + 0.35 * vs).with_q(45.0, 22.0)
    };
    Model::new(rows.iter().map(layer)).unwrap().with_reference_frequency(30.0).unwrap()
}

/// Each sample is changed, given its offset and its time. The middle trace peaks at 1 before that.
fn changed(shot: &Gather, change: impl Fn(f64, f64, f64) -> f64) -> Gather {
    let offsets: Vec<f64> = shot.traces().map(|trace| trace.offset.unwrap()).collect();
    let level = peak(shot.trace(offsets.len() / 2).samples);
    let mut samples = Vec::new();
    for (trace, &offset) in shot.traces().zip(&offsets) {
        for (sample, &value) in trace.samples.iter().enumerate() {
            samples.push(change(f64::from(value) / level, offset, sample as f64 * DT) as f32);
        }
    }
    Gather::new(DT, &offsets, samples).unwrap()
}

fn quiet_shot(ground: &Model, offsets: &[f64], frequency: f64) -> Gather {
    let flaws = Flaws { noise: 0.004, ..Flaws::default() };
    recorded(&clean_shot(ground, offsets, frequency, Component::Z), &flaws, &mut seeded(5))
}

/// `size` is that at 60 m, over the middle trace's peak.
fn with_sound(shot: &Gather, size: f64) -> Gather {
    changed(shot, |value, offset, time| {
        value + size * 60.0 / offset * ricker(58.0, time - 0.04 - offset / 336.0)
    })
}

#[track_caller]
fn assert_finds(shot: Gather, ground: &Model) -> Inversion {
    let found = invert_site(&[shot], &[], &SiteOptions::default()).unwrap();
    let truth = ground.average_vs(30.0);
    assert_close(found.vs30, truth, ERROR);
    assert_within("the true Vs30", truth, found.vs30_range.0..=found.vs30_range.1);
    found
}

/// Below the soil's resonance the ground hardly moves, and the faint tail of the sound is louder.
#[test]
fn sound_below_its_ridge_does_not_pass_for_soil_under_the_rock() {
    let ground = ground(&[[1.6, 340.0, 205.0], [6.1, 1600.0, 240.0], [0.0, 2200.0, 1270.0]]);
    let shot = with_sound(&quiet_shot(&ground, &series(16.0, 4.0, 24), 32.0), 0.45);
    assert_mentions(&assert_finds(shot, &ground).warnings.concat(), &["an air wave at 33"]);
}

#[test]
fn sound_that_starts_below_the_grounds_waves_gets_no_picks() {
    let ground = ground(&[[1.4, 500.0, 300.0], [5.8, 1650.0, 590.0], [0.0, 2080.0, 970.0]]);
    let shot = with_sound(&quiet_shot(&ground, &series(10.0, 2.0, 48), 90.0), 0.2);
    let image = masw(&[shot], &MaswOptions::default()).unwrap();
    assert_mentions(&image.warnings.concat(), &["is the sound of the blow"]);
    let low = image.picks.iter().filter(|pick| pick.frequency < 60.0);
    assert!(low.clone().count() > 5 && low.clone().all(|pick| pick.velocity > 400.0));
}

/// The fundamental is known only at the lowest frequencies, where it is far faster than the soil.
#[test]
fn thin_soil_on_rock_may_be_as_slow_as_any_ridge() {
    let ground = ground(&[[2.2, 415.0, 210.0], [4.3, 1045.0, 545.0], [0.0, 1650.0, 850.0]]);
    let found = assert_finds(quiet_shot(&ground, &series(6.0, 4.0, 24), 25.0), &ground);
    assert_close(found.model.layers()[0].vs, 210.0, 0.15);
}

#[test]
fn clipped_channels_are_left_out_and_those_of_few_counts_are_not() {
    let shot = quiet_shot(&plain_site(), &series(4.0, 3.0, 24), 20.0);
    let clipped = changed(&shot, |value, _, _| value.clamp(-2.0, 2.0));
    let said = assert_finds(clipped, &plain_site()).warnings.concat();
    assert_mentions(&said, &["clipped channels are left out: 1, 2, 3"]);

    let counts = changed(&shot, |value, _, _| (12.0 * value).round());
    let said = assert_finds(counts, &plain_site()).warnings.concat();
    assert!(!said.contains("clipped"), "{said}");
}
