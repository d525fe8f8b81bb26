//! A source's history, and what the receivers record.

mod components;
mod refusals;
mod series;
mod step;

use crate::support::Desk;
use wavetrain::Scene;

/// Two layers with several Rayleigh and Love modes, under a slanting force that radiates
/// both. The receivers lie on both sides of it.
const SITE: &str = "
    title = 'Site'
    units = 'm'
    method = 'exact'
    source = { wavelet = 'ricker', frequency = 12, force = [3000, 1000, 2000] }
    receivers = { distances = [-60, -25, 30, 45, 70], azimuth = 65, quantity = 'velocity' }
    time = { dt = 0.002, samples = 500 }
    [medium]
    kind = 'layers'
    layers = [[6, 400, 180, 1750, 100, 50], [0, 900, 420, 1950, 100, 50]]
    reference_frequency = 20
";
/// Enough receivers for MASW.
const LINE: &str = "--set 'receivers.distances={first=10,last=56,count=24}'";

fn site(changes: &[(&str, &str)]) -> Scene {
    Scene::from_toml(SITE).unwrap().with(changes).unwrap()
}

/// A desk with the site as `site.toml`.
fn site_desk() -> Desk {
    let desk = Desk::new();
    desk.write("site.toml", SITE);
    desk
}

/// A table of time and value.
fn table(times: &[f64], value: impl Fn(f64) -> f64) -> String {
    let rows = times.iter().map(|&time| format!("{time:.6},{:e}\n", value(time) as f32));
    format!("time_s,value\n{}", rows.collect::<String>())
}
