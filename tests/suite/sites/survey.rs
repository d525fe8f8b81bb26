//! Shots as a crew would record them, and the sites that the accuracy is measured on.

use super::ground::{KINDS, site};
use crate::support::*;
use rand::RngExt;
use rand_pcg::Pcg64;
use std::f64::consts::TAU;
use wavetrain::{Backend, Component, Gather, Layer, Method, Model, Quantity, Scene, read_record};

pub const DT: f64 = 0.002;
const SAMPLES: usize = 700;
/// The geophones' natural frequency in Hz, and their damping.
const GEOPHONE: (f64, f64) = (4.5, 0.7);
/// The first site's seed. No constant of the inversion was chosen on these sites.
const FIRST_SEED: u64 = 20_000;

/// A shot, and what is true of it.
pub struct Case {
    pub name: String,
    pub shot: Gather,
    pub ground: Model,
    /// Counted from 1.
    pub reversed: Vec<usize>,
}

/// What spoils a shot. Levels are over the peak of its middle trace.
#[derive(Clone, Default)]
pub struct Flaws {
    pub noise: f64,
    pub air_wave: f64,
    /// The deviation of the logarithms of the gains.
    pub gains: f64,
    /// Channels, counted from 1.
    pub dead: Vec<usize>,
    pub reversed: Vec<usize>,
}

/// 3 m of soil, 7 m of stiffer soil, and gravel: a Vs30 of 321 m/s.
pub fn plain_site() -> Model {
    let layers = [[3.0, 340.0, 170.0], [7.0, 520.0, 260.0], [0.0, 850.0, 410.0]];
    let layer =
        |[thickness, vp, vs]: [f64; 3]| Layer::new(thickness, vp, vs, 1850.0).with_q(50.0, 25.0);
    Model::new(layers.map(layer)).unwrap().with_reference_frequency(25.0).unwrap()
}

/// The ground's velocity under a blow of this peak frequency. T is struck across the line.
pub fn clean_shot(ground: &Model, offsets: &[f64], frequency: f64, component: Component) -> Gather {
    let force = if component == Component::T { "[0, 1, 0]" } else { "[0, 0, 1]" };
    let scene = Scene::builder()
        .layers(ground)
        .method(Method::Complete)
        .ricker(frequency)
        .set("source.force", force)
        .distances(offsets)
        .component(component)
        .quantity(Quantity::Velocity)
        .time(DT, SAMPLES);
    on(&scene.build().unwrap(), Backend::Cpu)
}

/// What geophones make of it.
pub fn recorded(clean: &Gather, flaws: &Flaws, random: &mut Pcg64) -> Gather {
    let offsets: Vec<f64> = clean.traces().map(|trace| trace.offset.unwrap()).collect();
    let middle = clean.trace(offsets.len() / 2);
    let level = peak(middle.samples);
    let sound = random.random_range(328.0..350.0);
    let pitch = random.random_range(45.0..90.0);
    // The noise is white up to a corner of 8 to 30 Hz.
    let memory = (-TAU * random.random_range(8.0..30.0) * DT).exp();

    let mut samples = Vec::new();
    for (channel, trace) in (1..).zip(clean.traces()) {
        let offset = trace.offset.unwrap().abs();
        let air = flaws.air_wave * middle.offset.unwrap().abs() / offset;
        let mut noise = 0.0;
        let mut motion = Vec::new();
        for (sample, &value) in trace.samples.iter().enumerate() {
            noise = memory * noise + (1.0 - memory * memory).sqrt() * normal(random);
            let bang = air * ricker(pitch, sample as f64 * DT - 0.04 - offset / sound);
            motion.push(f64::from(value) / level + bang + flaws.noise * noise);
        }

        let sign = if flaws.reversed.contains(&channel) { -1.0 } else { 1.0 };
        let gain =
            sign * (flaws.gains * normal(random)).exp() * f64::from(!flaws.dead.contains(&channel));
        samples.extend(through_geophone(&motion).map(|value| (gain * value) as f32));
    }
    let component = clean.trace(0).component.unwrap();
    Gather::new(DT, &offsets, samples)
        .unwrap()
        .with_components(&vec![component; offsets.len()])
        .unwrap()
}

/// The coil's acceleration against the case, for this acceleration of the case.
fn through_geophone(motion: &[f64]) -> impl Iterator<Item = f64> {
    let (omega, damping) = (TAU * GEOPHONE.0, GEOPHONE.1);
    let (mut place, mut speed) = (0.0, 0.0);
    motion.iter().map(move |drive| {
        let output = drive - 2.0 * damping * omega * speed - omega * omega * place;
        speed += DT * output;
        place += DT * speed;
        output
    })
}

/// One site of each kind, or as many as WAVETRAIN_SITES says.
pub fn random_cases() -> impl Iterator<Item = Case> {
    let count = std::env::var("WAVETRAIN_SITES").map_or(KINDS.len(), |text| text.parse().unwrap());
    (FIRST_SEED..).zip(KINDS.into_iter().cycle()).take(count).map(|(seed, kind)| {
        let mut random = seeded(seed);
        let ground = site(kind, &mut random);
        let (channels, spacing) = [(24, 4.0), (48, 2.0), (36, 3.0)][random.random_range(0..3)];
        let offsets = series(random.random_range(4.0..16.0), spacing, channels);
        // Stiffer ground makes a sharper blow.
        let frequency =
            (ground.average_vs(3.0) * random.random_range(0.09..0.15)).clamp(15.0, 50.0);

        let mut some_channel =
            || Vec::from_iter(random.random_bool(0.4).then(|| random.random_range(1..=channels)));
        let (dead, mut reversed) = (some_channel(), some_channel());
        reversed.retain(|channel| !dead.contains(channel));
        let air_wave = if random.random_bool(0.45) { random.random_range(0.05..0.8) } else { 0.0 };
        let noise = log_uniform(&mut random, 0.003, 0.03);
        let flaws = Flaws { noise, air_wave, gains: 0.25, dead, reversed };

        let shot =
            recorded(&clean_shot(&ground, &offsets, frequency, Component::Z), &flaws, &mut random);
        Case { name: format!("{kind} {seed}"), shot, ground, reversed: flaws.reversed }
    })
}

/// The fifteen shots that PyGRT computed.
pub fn peer_cases() -> Vec<Case> {
    let truth = json(&data("shots/truth.json"));
    let case = |(name, site): (&String, &serde_json::Value)| {
        let layer = |row: &serde_json::Value| {
            let [thickness, vp, vs, density, qp, qs] = numbers(row)[..] else { panic!("{row}") };
            Layer::new(thickness, vp, vs, density).with_q(qp, qs)
        };
        let ground = Model::new(site["layers"].as_array().unwrap().iter().map(layer)).unwrap();
        let flaws = site["flaws"].as_array().unwrap().iter().map(|flaw| flaw.as_str().unwrap());
        let channel =
            |flaw: &str| flaw.strip_prefix("channel ")?.strip_suffix(" reversed")?.parse().ok();
        let shot = read_record(data("shots").join(name)).unwrap();
        Case { name: name.clone(), shot, ground, reversed: flaws.filter_map(channel).collect() }
    };
    truth.as_object().unwrap().iter().map(case).collect()
}
