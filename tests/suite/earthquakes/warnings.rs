//! A poor overlay names its likely cause.

use super::overlay::{COMPARISON, LATE_AND_STRONG};
use super::*;

/// SAC's header, and in it the bytes of `idep` and of our own label for the unit.
const HEADER: usize = 632;
const IDEP: usize = 344;
const UNIT: std::ops::Range<usize> = 584..592;

/// Writes the records again with this `idep`, no unit, and every sample changed.
fn rewrite(desk: &Desk, idep: i32, change: fn(f32) -> f32) {
    for name in desk.files().iter().filter(|name| name.starts_with("a_")) {
        let mut bytes = desk.bytes(name);
        bytes[UNIT].copy_from_slice(b"-12345  ");
        bytes[IDEP..][..4].copy_from_slice(&idep.to_le_bytes());
        for sample in bytes[HEADER..].as_chunks_mut().0 {
            *sample = change(f32::from_le_bytes(*sample)).to_le_bytes();
        }
        desk.write(&name.replace("a_", "b_"), bytes);
    }
}

fn said(desk: &Desk, arguments: &str) -> String {
    desk.run(&format!("plot {arguments} {COMPARISON} -q -o a.svg")).err
}

#[test]
fn another_quantity_or_unit_is_pointed_out() {
    const UNSET: i32 = -12345;
    const VELOCITY: i32 = 7;
    let desk = quake_desk();
    desk.run(&format!("{LATE_AND_STRONG} --set receivers.quantity=velocity -o a.sac"));
    let of_velocity = "b_*.sac --overlay quake.toml --set receivers.quantity=velocity";

    let stated = ["record is velocity, by its headers", "receivers.quantity = \"velocity\""];
    assert_mentions(&said(&desk, "a_*.sac --overlay quake.toml"), &stated);
    rewrite(&desk, VELOCITY, |value| value);
    assert_mentions(&said(&desk, "b_*.sac --overlay quake.toml"), &stated);
    assert_eq!(said(&desk, of_velocity), "");

    rewrite(&desk, UNSET, |value| value);
    assert_mentions(&said(&desk, "b_*.sac --overlay quake.toml"), &["looks like velocity"]);
    rewrite(&desk, UNSET, |value| -value);
    assert_mentions(&said(&desk, of_velocity), &["upside down"]);
    rewrite(&desk, UNSET, |value| 1e2 * value);
    assert_mentions(&said(&desk, of_velocity), &["150 times the synthetic", "nm or cm"]);
    rewrite(&desk, UNSET, |value| (6e8 * value).round());
    assert_mentions(&said(&desk, of_velocity), &["in counts", "response"]);
    assert_mentions(&desk.text("a.svg"), &["synthetic, shifted, ×9e8"]);
}

#[test]
fn a_pulse_modes_alone_and_a_wrong_source_do_not_pass_in_silence() {
    let desk = quake_desk();
    desk.run(&format!("{LATE_AND_STRONG} -o a.mseed"));
    let with = |changes: &str| said(&desk, &format!("a.mseed --overlay quake.toml {changes}"));

    let pulse = with("--set source.wavelet=ricker --set source.frequency=0.06");
    assert_mentions(&pulse, &["a pulse", "source.wavelet = \"step\""]);
    for method in ["auto", "exact"] {
        let modes = with(&format!("--set method={method}"));
        assert_eq!(modes.matches("has no P waves").count(), 1, "{modes}");
    }
    assert_mentions(&with("--set source.delay=50"), &["median correlation is only", "time zero"]);
}

#[test]
fn a_record_with_no_azimuths_says_so() {
    let desk = quake_desk();
    desk.run("render line.toml --set receivers.distances=[80,120] -o a.npy");
    assert_mentions(&said(&desk, "a.npy --overlay line.toml"), &["receivers.azimuth"]);
    assert_eq!(said(&desk, "a.npy --overlay line.toml --set receivers.azimuth=0"), "");
}

#[test]
fn a_band_beyond_the_layers_of_a_sphere_is_pointed_out() {
    let desk = quake_desk();
    desk.run("render quake.toml -o a.mseed");
    let said = |band: &str| {
        let overlay = "--overlay quake.toml --set receivers.earth=sphere";
        desk.run(&format!("plot a.mseed {overlay} --band {band} -q -o a.svg")).err
    };
    assert_mentions(
        &said("0.005:0.01"),
        &["a quarter of the band lies beyond 160 s", "half-space"],
    );
    assert!(!said("0.05:0.1").contains("of the band"));
}

#[test]
fn a_dead_horizontal_is_not_turned_into_two_live_ones() {
    let desk = quake_desk();
    desk.run(&format!("{LATE_AND_STRONG} --set receivers.component=zne -o a.sac"));
    // The second station's second trace.
    let files = desk.files();
    let north = files.iter().filter(|name| name.starts_with("a_")).nth(4).unwrap();
    let mut bytes = desk.bytes(north);
    bytes[HEADER..].fill(0);
    desk.write(north, bytes);

    let report = desk.json(&format!("plot a_*.sac --overlay quake.toml {COMPARISON}"));
    assert_mentions(&report["warnings"].to_string(), &["one of the two is dead: XX.BBB"]);
    let fit = |id: &str| report["fits"].as_array().unwrap().iter().find(|fit| fit["id"] == id);
    assert!(fit("XX.BBB..LXN").unwrap()["correlation"].is_null());
    assert_close(number(&fit("XX.BBB..LXE").unwrap()["amplitude_ratio"]), 1.5, 3e-3);
}

#[test]
fn flags_in_metres_beside_a_scene_in_kilometres_are_pointed_out() {
    let desk = quake_desk();
    desk.run(&format!("{LATE_AND_STRONG} -o a.mseed"));
    let plot = "a.mseed --overlay quake.toml --offset-range 90:140";
    desk.refuses(&format!("plot {plot}"), &["taken in metres", "--units km"]);
    assert_eq!(said(&desk, &format!("{plot} --units km")), "");
}

#[test]
fn far_stations_need_a_sphere_and_a_spherical_model_gives_one() {
    let desk = quake_desk();
    desk.write("STATIONS", "FAR XX -20 100 0 0\n");
    let render = |changes: &str| {
        let scene = "quake.toml --set method=exact --set medium.modes=1 --set time.samples=6000";
        let said = desk.run(&format!("render {scene} {changes} -o a.npy")).err;
        (said.contains("the ground is flat"), npy(&desk.path("a.npy")))
    };
    assert!(render("").0);

    let rows = [[25e3, 6e3, 3500.0, 2700.0], [0.0, 8e3, 4500.0, 3300.0]];
    model(&rows).on_sphere().unwrap().save(desk.path("earth.mod")).unwrap();
    let by_key = render("--set receivers.earth=sphere");
    assert!(!by_key.0);
    assert_eq!(render("--set medium.file=earth.mod"), by_key);
}

#[test]
fn a_source_in_the_core_is_pointed_out() {
    let render = "render global --set source.depth=4000 --set receivers.distances.count=2 -o a.npy";
    assert_mentions(&Desk::new().run(render).err, &["wholly wrong"]);
}
