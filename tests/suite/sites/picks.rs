//! Picks against the modes of the true ground, and what spoils them.

use super::survey::{Case, Flaws, clean_shot, peer_cases, plain_site, random_cases, recorded};
use crate::support::*;
use wavetrain::{Component, CurvePoint, Gather, MaswOptions, Model, WaveType, masw};

/// Documented: the share of picks within 5% of their mode or twice their deviation, and that within
/// 5% whatever their deviation.
const RIGHT: f64 = 0.97;
const WITHIN_FIVE_PERCENT: f64 = 0.9;
/// Documented: the shots' picks span at least this ratio of frequencies, as a geometric mean.
const BAND: f64 = 5.0;

fn error(pick: &CurvePoint, ground: &Model) -> f64 {
    let modes =
        ground.phase_velocities(WaveType::Rayleigh, &[pick.frequency], pick.mode + 1).unwrap();
    modes[0].get(pick.mode).map_or(f64::INFINITY, |truth| pick.velocity / truth - 1.0)
}

fn assert_right_or_absent(cases: impl IntoIterator<Item = Case>) {
    let mut options = MaswOptions::default();
    options.modes = usize::MAX;
    let [mut picks, mut right, mut close] = [0.0; 3];
    let mut bands = Vec::new();
    let mut missed_channels = Vec::new();
    for Case { name, shot, ground, reversed } in cases {
        let image = masw(&[shot], &options).unwrap();
        let before = picks - right;
        for pick in &image.picks {
            let error = error(pick, &ground).abs();
            picks += 1.0;
            close += f64::from(error <= 0.05);
            right +=
                f64::from(error <= 0.05 || error * pick.velocity <= 2.0 * pick.deviation.unwrap());
        }
        let first_mode =
            || image.picks.iter().filter(|pick| pick.mode == 0).map(|pick| pick.frequency);
        bands.push(
            first_mode()
                .next_back()
                .zip(first_mode().next())
                .map_or(0.0, |(high, low)| (high / low).ln()),
        );
        println!("{name}: {} of {} wrong", picks - right - before, image.picks.len());

        let told = image.warnings.iter().find_map(|warning| warning.split_once("turned over: "));
        let told: Vec<usize> = told
            .iter()
            .flat_map(|(_, list)| list.split(", "))
            .map(|it| it.parse().unwrap())
            .collect();
        assert!(told.iter().all(|channel| reversed.contains(channel)), "{name}: {told:?}");
        missed_channels.extend((told != reversed).then_some(name));
    }

    let band = (bands.iter().sum::<f64>() / bands.len() as f64).exp();
    println!(
        "{picks} picks: {right} right, {close} close; band {band:.1}; missed {missed_channels:?}"
    );
    assert_within("the share that is right", right / picks, RIGHT..=1.0);
    assert_within("the share within 5%", close / picks, WITHIN_FIVE_PERCENT..=1.0);
    assert_within("the band", band, BAND..=f64::INFINITY);
    assert!(missed_channels.len() <= bands.len() / 20, "{missed_channels:?}");
}

#[test]
fn the_picks_of_another_programs_shots_are_right_or_absent() {
    assert_right_or_absent(peer_cases());
}

#[test]
fn the_picks_of_random_sites_are_right_or_absent() {
    assert_right_or_absent(random_cases());
}

fn picks_of(shots: &[Gather]) -> wavetrain::DispersionImage {
    masw(shots, &MaswOptions::default()).unwrap()
}

#[test]
fn picks_climb_a_bedrocks_rise_and_leave_an_air_wave() {
    let cases = peer_cases();
    let named = |name: &str| cases.iter().find(|case| case.name == name).unwrap();

    let Case { shot, ground, .. } = named("bedrock_2.sgy");
    let picks = picks_of(std::slice::from_ref(shot)).picks;
    let longest = &picks[0];
    assert!(longest.velocity > 1.5 * picks[picks.len() - 1].velocity, "{longest:?}");
    assert_at_most("the top of the rise", error(longest, ground).abs(), 0.15);

    let Case { shot, ground, .. } = named("stiff_3.sgy");
    let image = picks_of(std::slice::from_ref(shot));
    assert_mentions(&image.warnings.join("\n"), &["the sound of the blow"]);
    let short_waves = image.picks.iter().filter(|pick| pick.frequency > 25.0);
    assert_at_most(
        "beside the air wave",
        greatest(short_waves.map(|pick| error(pick, ground).abs())),
        0.02,
    );
}

#[test]
fn reversed_channels_are_named_and_mended_even_in_runs() {
    let clean = clean_shot(&plain_site(), &series(8.0, 2.0, 24), 25.0, Component::Z);
    let spoiled = |reversed: &[usize]| {
        let flaws = Flaws { noise: 0.01, reversed: reversed.into(), ..Flaws::default() };
        picks_of(&[recorded(&clean, &flaws, &mut seeded(1))])
    };
    let sound = spoiled(&[]);
    assert!(sound.warnings.is_empty(), "{:?}", sound.warnings);

    for (reversed, list) in [
        (&[1][..], ": 1"),
        (&[24], ": 24"),
        (&[7, 8, 15], ": 7, 8, 15"),
        (&[19, 20, 21, 22, 23, 24], ": 19, 20, 21"),
    ] {
        let mended = spoiled(reversed);
        assert_mentions(&mended.warnings[0], &["reversed", list]);
        assert_eq!(mended.picks, sound.picks);
    }
}

#[test]
fn a_further_shot_never_narrows_the_wavelengths() {
    let shot = |offsets: &[f64]| clean_shot(&plain_site(), offsets, 20.0, Component::Z);
    let [long, fine] = [shot(&series(5.0, 4.0, 24)), shot(&series(3.0, 1.0, 24))];
    let reach = |shots: &[Gather]| {
        let image = picks_of(shots);
        let wavelengths = || image.picks.iter().map(|pick| pick.velocity / pick.frequency);
        (image.wavelengths, greatest(wavelengths()), greatest(wavelengths().map(f64::recip)))
    };

    let (_, longest, _) = reach(std::slice::from_ref(&long));
    let (_, _, finest) = reach(std::slice::from_ref(&fine));
    let both = reach(&[long, fine]);
    assert_eq!(both.0, (1.0, 96.0));
    // The images' frequencies differ by up to a step.
    assert!(both.1 > 0.85 * longest && both.2 > 0.95 * finest, "{both:?}, {longest}, {finest}");
}
