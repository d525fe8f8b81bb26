//! Filters, gain, grouping and rotation, against closed forms.

use crate::support::Desk;
use std::f64::consts::{SQRT_2, TAU};
use wavetrain::Component::{E, N, R, T, Z};
use wavetrain::{GainControl, Gather, Record, read_record};

const DT: f64 = 0.001;
const SAMPLES: usize = 4000;

fn sampled(wave: impl Fn(f64) -> f64) -> Vec<f32> {
    (0..SAMPLES).map(|sample| wave(sample as f64 * DT) as f32).collect()
}

#[track_caller]
fn assert_within(found: &[f32], expected: &[f32], tolerance: f32) {
    assert!(!found.is_empty() && found.len() == expected.len());
    for (sample, (found, expected)) in found.iter().zip(expected).enumerate() {
        assert!((found - expected).abs() <= tolerance, "sample {sample}: {found}, not {expected}");
    }
}

#[test]
fn a_band_pass_keeps_one_tone_of_two_unshifted() {
    let tone = |frequency: f64, t: f64| (TAU * frequency * t).sin();
    let both = Gather::new(DT, &[5.0], sampled(|t| tone(20.0, t) + tone(200.0, t))).unwrap();
    let passed = both.band_pass(10.0, 40.0).unwrap();
    // The ends ring.
    let middle = 1500..2500;
    assert_within(&passed.samples()[middle.clone()], &sampled(|t| tone(20.0, t))[middle], 1e-4);
}

#[test]
fn gain_control_gives_a_decaying_tone_a_root_mean_square_of_one() {
    let tone = |t: f64| (TAU * 50.0 * t).sin();
    let decaying = Gather::new(DT, &[5.0], sampled(|t| tone(t) * (-t).exp())).unwrap();
    let levelled = decaying.control_gain(GainControl::Window(0.2)).unwrap();
    let inner = 200..SAMPLES - 200;
    assert_within(&levelled.samples()[inner.clone()], &sampled(|t| SQRT_2 * tone(t))[inner], 0.02);
}

#[test]
fn each_station_is_rotated_by_the_back_azimuth() {
    let [vertical, radial, transverse] =
        [3.0, 5.0, 7.0].map(|frequency| move |t: f64| (TAU * frequency * t).sin());
    for back_azimuth in [0.0, 37.0, 200.0, -75.0] {
        // R points away from the source, and T a quarter turn clockwise from R.
        let (sin, cos) = f64::to_radians(back_azimuth + 180.0).sin_cos();
        let north = sampled(|t| radial(t) * cos - transverse(t) * sin);
        let east = sampled(|t| radial(t) * sin + transverse(t) * cos);
        let station = [east, north, sampled(vertical)].concat();
        let offsets = [10.0, 10.0, 10.0, 20.0, 20.0, 20.0];
        let gather = Gather::new(DT, &offsets, station.repeat(2)).unwrap();
        let rotated = gather.with_components(&[E, N, Z]).unwrap().rotate(Some(back_azimuth));

        let stations = rotated.unwrap().stations();
        assert_eq!(stations.len(), 2);
        for (station, offset) in stations.iter().zip([10.0, 20.0]) {
            let components: Vec<_> = station.traces().map(|trace| trace.component).collect();
            assert_eq!(components, [Z, R, T].map(Some));
            assert!(station.traces().all(|trace| trace.offset == Some(offset)));
            let expected = [vertical, radial, transverse].map(sampled).concat();
            assert_within(station.samples(), &expected, 1e-6);
        }
    }
}

#[test]
fn files_with_no_station_codes_are_stations_of_their_own() {
    let desk = Desk::new();
    let write = |name| desk.write(name, "time_s,z,r\n0,1,4\n0.1,2,5\n0.2,3,6\n");
    let gather = Record::open(&["a.csv", "b.csv"].map(write)).unwrap().gather().unwrap();
    let stations = gather.stations();
    assert_eq!(stations.iter().map(Gather::title).collect::<Vec<_>>(), ["a.csv", "b.csv"]);
    assert_eq!(stations[1].samples(), [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
}

#[test]
fn calibration_turns_a_downward_vertical_up_once() {
    // SAC's header is 4-byte words. An inclination of 180° is a sensor that points down.
    const INCLINATION: usize = 58;
    let desk = Desk::new();
    let raw = Gather::new(DT, &[5.0], vec![1.0, -2.0, 4.0]).unwrap().with_components(&[Z]).unwrap();
    let path = raw.write(&[desk.path("z.sac")]).unwrap().files.remove(0);
    let mut bytes = std::fs::read(&path).unwrap();
    bytes[4 * INCLINATION..][..4].copy_from_slice(&180f32.to_le_bytes());
    std::fs::write(&path, bytes).unwrap();

    let read = read_record(&path).unwrap();
    assert_eq!(read.samples(), raw.samples());
    assert_eq!(read.calibrate().samples(), [-1.0, 2.0, -4.0]);
    assert_eq!(read.calibrate().calibrate().samples(), [-1.0, 2.0, -4.0]);
}
