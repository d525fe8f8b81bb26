//! The flags and the JSON of `view`, in a window under Xvfb.

use super::helpers::{Folder, Running, items, json_of, number};
use super::json::Type::{Count, Null, Number, Text};
use super::json::assert_keys;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

/// A display server, and the value of `DISPLAY` that reaches it.
fn display() -> (Running, String) {
    let mut command = Command::new("Xvfb");
    command.args("-displayfd 1 -nolisten tcp -noreset -screen 0 1400x900x24".split(' '));
    let child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
    let mut server = Running(child.expect("Xvfb is needed, and tests/run installs it"));
    let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    (server, format!(":{number}"))
}

#[test]
fn every_flag_opens_a_window_that_reports() {
    let folder = Folder::new();
    let (_server, display) = display();
    let view = |arguments: &str| {
        let mut command = folder.command(&format!("view {arguments} --benchmark 3"));
        json_of(command.env("DISPLAY", &display).env_remove("WAYLAND_DISPLAY"))
    };

    let report = view("--set method=brune --adapter vulkan");
    let keys = [
        (Text, "device method"),
        (Count, "frames window_pixels[]"),
        (Number, "section_pixels[] time_s[] distance_m[]"),
        (Number, "median_frame_ms p99_frame_ms median_pan_zoom_ms median_slider_ms"),
        (Null, "error"),
    ];
    assert_keys(&report, &keys);
    assert_eq!(report["method"], "brune");

    let report = view("shot.su --overlay site.toml --dt 0.002 --start -0.1 --offsets 100:120");
    assert_keys(&report, &keys);
    assert!(items(&report["distance_m"]).iter().all(|distance| number(distance) > 50.0));
    assert_keys(&view("shot.su site.toml"), &keys);
}

#[test]
fn with_no_display_the_status_is_1() {
    let folder = Folder::new();
    let mut command = folder.command("view menke");
    let output = command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").output().unwrap();
    assert_eq!(output.status.code(), Some(1));
}
