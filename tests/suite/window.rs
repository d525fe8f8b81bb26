//! Drives the real window under Xvfb with xdotool.

use crate::support::*;
use std::io::BufRead;
use std::process::{Child, Stdio};

/// The section's place in a window of 1280 × 720: left, top, width and height.
const SECTION: [u32; 4] = [308, 24, 649, 464];

struct Stopped(Child);

impl Drop for Stopped {
    fn drop(&mut self) {
        // It may have ended already.
        drop((self.0.kill(), self.0.wait()));
    }
}

struct Session {
    window: Stopped,
    _server: Stopped,
    display: String,
    desk: Desk,
}

impl Session {
    fn open(desk: Desk, environment: &str, arguments: &str) -> Self {
        let mut server = Stopped(
            desk.shell("exec Xvfb -displayfd 1 -nolisten tcp -screen 0 1400x900x24 -fbdir .")
                .stdout(Stdio::piped())
                .stderr(Stdio::null())
                .spawn()
                .unwrap(),
        );
        let number = std::io::BufReader::new(server.0.stdout.take().unwrap())
            .lines()
            .next()
            .expect("Xvfb is needed, and tests/run installs it")
            .unwrap();
        let display = format!("export DISPLAY=:{number} {environment}; unset WAYLAND_DISPLAY;");
        let window = Stopped(
            desk.shell(&format!("{display} exec wavetrain view {arguments} --json > report.json"))
                .spawn()
                .unwrap(),
        );
        Self { window, _server: server, display, desk }
    }

    /// Opens the window, and waits for its section.
    fn ready(desk: Desk, environment: &str, arguments: &str) -> Self {
        let session = Self::open(desk, environment, arguments);
        wait_until("the section is drawn", || {
            session.section().iter().filter(|value| value.abs() > 30.0).count() > 2000
        });
        session.send("search --name '^wavetrain' windowfocus");
        session.settle();
        session
    }

    fn send(&self, commands: &str) {
        let ran = self.desk.script(&format!("{} xdotool {commands}", self.display));
        assert_eq!(ran.status, Some(0), "{commands}: {}", ran.err);
    }

    fn drag(&self, from: (u32, u32), to: (u32, u32), button: u32) {
        let middle = ((from.0 + to.0) / 2, (from.1 + to.1) / 2);
        self.send(&format!(
            "mousemove {} {} sleep 0.4 mousedown {button} sleep 0.4 mousemove {} {} sleep 0.4 mousemove {} {} sleep 0.4 mouseup {button} sleep 0.3 mousemove 120 680",
            from.0, from.1, middle.0, middle.1, to.0, to.1
        ));
    }

    /// Red less blue in a part of the screen, from the server's frame buffer.
    fn colours(&self, [left, top, width, height]: [u32; 4]) -> Vec<f64> {
        let bytes = self.desk.bytes("Xvfb_screen0");
        let pixels = &bytes[bytes.len() - 1400 * 900 * 4..];
        let pixel = |x: u32, y: u32| &pixels[(4 * (1400 * y + x)) as usize..];
        (top..top + height)
            .flat_map(|y| {
                (left..left + width)
                    .map(move |x| f64::from(pixel(x, y)[2]) - f64::from(pixel(x, y)[0]))
            })
            .collect()
    }

    fn section(&self) -> Vec<f64> {
        self.colours(SECTION)
    }

    /// The section, once it has stopped changing.
    fn settle(&self) -> Vec<f64> {
        let (mut last, mut still) = (self.section(), 0);
        wait_until("the picture is still", || {
            let now = self.section();
            still = if now == std::mem::replace(&mut last, now.clone()) { still + 1 } else { 0 };
            still >= 20
        });
        last
    }

    /// Does something, and gives the section once that has changed it.
    fn after(&self, action: impl FnOnce()) -> Vec<f64> {
        let before = self.section();
        action();
        wait_until("the picture changes", || correlation(&self.section(), &before) < 0.9);
        self.settle()
    }

    /// Saves the view, and compares it with what `render` makes of the saved scene.
    fn assert_matches_render(&self, number: u32) {
        let shown = self.settle();
        self.send("key s");
        wait_until("the view is saved", || self.desk.path(&format!("view-{number}.png")).exists());
        self.send("key Escape");
        self.desk.run(&format!("render view-{number}.toml -o again.png"));
        assert!(self.desk.bytes("again.png") == self.desk.bytes(&format!("view-{number}.png")));
        let frame = image::imageops::crop_imm(&self.desk.picture("again.png"), 104, 58, 1346, 866)
            .to_image();
        let scaled = image::imageops::resize(
            &frame,
            SECTION[2],
            SECTION[3],
            image::imageops::FilterType::Lanczos3,
        );
        let rendered: Vec<f64> =
            scaled.pixels().map(|pixel| f64::from(pixel[0]) - f64::from(pixel[2])).collect();
        println!(
            "view {number}: correlation {:.4}, misfit {:.3}",
            correlation(&shown, &rendered),
            misfit(&shown, &rendered)
        );
        assert!(correlation(&shown, &rendered) > 0.98 && misfit(&shown, &rendered) < 0.2);
        self.settle();
    }

    fn report(mut self) -> serde_json::Value {
        wait_until("the window closes", || self.window.0.try_wait().unwrap().is_some());
        assert!(self.window.0.wait().unwrap().success());
        json(&self.desk.path("report.json"))
    }

    fn quit(self) -> serde_json::Value {
        self.send("keydown q");
        self.report()
    }
}

#[test]
fn zoom_pan_sliders_and_methods_show_what_render_draws() {
    let session = Session::ready(Desk::new(), "", "dense --set source.frequency=6");
    let home = session.section();
    session.assert_matches_render(1);
    session.after(|| {
        session.send(
            "mousemove 560 140 sleep 0.3 click --repeat 5 --delay 60 4 sleep 0.3 mousemove 120 680",
        )
    });
    session.after(|| session.drag((600, 200), (680, 240), 1));
    session.send("key 1");
    session.assert_matches_render(2);
    session.after(|| session.drag((60, 69), (80, 69), 1));
    session.send("key 2");
    session.assert_matches_render(3);
    let saved = session.desk.text("view-3.toml");
    assert!(saved.contains("method = \"airy\"") && !saved.contains("c0 = 3.0"), "{saved}");

    session.after(|| session.send("key r"));
    assert!(correlation(&session.section(), &home) < 0.9);
    session.after(|| session.drag((470, 24), (632, 256), 3));
    let report = session.quit();
    assert_eq!(numbers(&report["section_pixels"]), SECTION.map(f64::from));
    let (time, distance) = (numbers(&report["time_s"]), numbers(&report["distance_m"]));
    assert!(
        (time[0] - 1.0).abs() < 0.02
            && (time[1] - 2.0).abs() < 0.02
            && distance[0].abs() < 20.0
            && (distance[1] - 2500.0).abs() < 20.0,
        "{report}"
    );
}

#[test]
fn an_edited_file_reloads_and_a_broken_one_leaves_the_picture() {
    let desk = Desk::new();
    let text = desk.run("example dense").out;
    desk.write("scene.toml", &text);
    let session = Session::ready(desk, "WGPU_BACKEND=gl", "scene.toml");
    let edited = session
        .after(|| drop(session.desk.write("scene.toml", text.replace("c0 = 3.0", "c0 = 2.2"))));
    session.desk.write("scene.toml", text.replace("c0 = 3.0", "c0 = -1"));
    wait_until("the error shows", || session.section() != edited);
    assert!(session.settle()[100 * 649..] == edited[100 * 649..]);
    assert!(session.quit()["error"].as_str().unwrap().contains("medium.c0"));
}

#[test]
fn dragging_a_layer_moves_the_section_and_every_panel_opens() {
    let session =
        Session::ready(Desk::new(), "", "hammer --set medium.modes=2 --set source.frequency=15");
    session.after(|| session.drag((1056, 415), (1048, 415), 1));
    session.assert_matches_render(1);
    assert!(!session.desk.text("view-1.toml").contains(" 180.0, "));
    for key in ["question", "d", "w", "space"] {
        let whole = [0, 0, 1280, 720];
        let before = session.colours(whole);
        session.send(&format!("key {key}"));
        wait_until(key, || session.colours(whole) != before);
        session.send(&format!("sleep 0.5 key {key}"));
        session.settle();
    }
    session.quit();
}

#[test]
fn the_window_survives_resizing_and_hiding_and_draws_nothing_when_idle() {
    let desk = Desk::new();
    desk.run("render hammer --set receivers.distances.count=96 -o shot.sgy");
    let session = Session::ready(desk, "WINIT_X11_SCALE_FACTOR=1.25", "shot.sgy hammer");
    for change in ["windowsize 200 120", "windowunmap", "windowmap", "windowsize 1000 800"] {
        session.send(&format!("search --name '^wavetrain' {change} sleep 0.4"));
    }
    session.settle();
    session.send("search --name '^wavetrain' windowfocus sleep 4");
    let report = session.quit();
    // Drawing all the while would have made hundreds.
    assert!(
        report["frames"].as_u64().unwrap() < 60
            && report["window_pixels"] == serde_json::json!([1000, 800]),
        "{report}"
    );
}

#[test]
fn the_benchmark_plays_on_a_trillion_cells() {
    let huge = "--set method=airy --set receivers.distances.count=1e6 --set time.samples=1e6 --set time.dt=4e-6";
    let report = Session::open(Desk::new(), "", &format!("{huge} --benchmark 9")).report();
    assert!(
        report["median_frame_ms"].as_f64().unwrap() <= report["p99_frame_ms"].as_f64().unwrap()
            && report["error"].is_null()
    );
}

#[test]
fn with_no_display_or_no_adapter_one_line_points_to_render() {
    let ran = Desk::new().script("unset DISPLAY WAYLAND_DISPLAY; wavetrain view");
    assert!(
        ran.status == Some(1)
            && ran.err.lines().count() == 1
            && ran.err.contains("no display")
            && ran.err.contains("wavetrain render"),
        "{}",
        ran.err
    );
    let mut session = Session::open(
        Desk::new(),
        "WGPU_BACKEND=vulkan VK_ICD_FILENAMES=/none VK_DRIVER_FILES=/none",
        "2> errors",
    );
    assert_eq!(session.window.0.wait().unwrap().code(), Some(1));
    assert!(
        session.desk.text("errors").contains("no GPU adapter")
            && session.desk.text("errors").lines().count() == 1
    );
}
