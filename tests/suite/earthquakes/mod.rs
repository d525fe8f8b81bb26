//! Scenes from an event and its stations, and their synthetics over records.

mod events;
mod figure;
mod headers;
mod lists;
mod overlay;
mod stations;
mod warnings;

use crate::support::*;
use wavetrain::Scene;

/// 2021-03-04 05:06:07.25 at 35° N, 120° W. No part of its tensor is zero, nor its trace.
pub const EVENT: &str = "\
 PDE 2021  3  4  5  6  7.25  35.0500 -120.0400  11.0 4.6 4.6 NOWHERE
event name:     202103040506A
time shift:      4.0000
half duration:   4.0000
latitude:       35.0000
longitude:    -120.0000
depth:           8.0000
Mrr:       3.000000e+22
Mtt:      -7.000000e+22
Mpp:       5.000000e+22
Mrt:       2.000000e+22
Mrp:      -4.000000e+22
Mtp:       6.000000e+22
";
/// The same source in a scene's own keys.
const KEYS: &str = "wavelet = 'step', duration = 8, delay = 4, depth = 8, \
                    moment_tensor = [-7e15, 5e15, 3e15, -6e15, 2e15, 4e15]";

const STATIONS: &str = "\
AAA XX 35.6 -119.2 120.0 0.0
BBB XX 36.9 -121.4  15.5 0.0
CCC YY 34.5 -120.9 -20.0 0.0
DDD YY 35.1 -118.5 900.0 0.0
";
/// Their distances (m), azimuths and back-azimuths, by ObsPy's `gps2dist_azimuth`.
const COURSES: [[f64; 3]; 4] = [
    [98_618.226, 47.315_424, 227.777_722],
    [245_754.162, 329.481_553, 148.659_502],
    [99_336.307, 236.313_176, 55.800_167],
    [137_296.536, 84.934_777, 265.796_247],
];

fn scene_text(source: &str, receivers: &str) -> String {
    format!(
        "units = 'km'\nmethod = 'complete'\n\
         medium = {{ kind = 'layers', layers = [[25, 6, 3.5, 2.7], [0, 8, 4.5, 3.3]] }}\n\
         source = {{ {source} }}\n\
         receivers = {{ {receivers} }}\n\
         time = {{ dt = 1, samples = 128, start = -12 }}\n"
    )
}

/// With the event and its stations in `quake.toml`, and the same source by keys in `line.toml`.
pub fn quake_desk() -> Desk {
    let desk = Desk::new();
    desk.write("CMTSOLUTION", EVENT);
    desk.write("STATIONS", STATIONS);
    let receivers = "stations = 'STATIONS', component = 'zrt'";
    desk.write("quake.toml", scene_text("event = 'CMTSOLUTION'", receivers));
    desk.write("line.toml", scene_text(KEYS, "distances = [100], component = 'zrt'"));
    desk
}

fn load(desk: &Desk, name: &str, changes: &[(&str, &str)]) -> Scene {
    Scene::load_with(desk.path(name), changes).unwrap()
}
