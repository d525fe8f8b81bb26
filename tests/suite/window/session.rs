//! A window on a screen of its own.

use crate::support::*;
use image::imageops::{self, FilterType};
use serde_json::Value;
use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};

/// A rectangle of pixels.
#[derive(Clone, Copy)]
pub struct Area {
    pub left: u32,
    pub top: u32,
    pub width: u32,
    pub height: u32,
}

const SCREEN: Area = Area { left: 0, top: 0, width: 1400, height: 900 };
pub const WINDOW: Area = Area { left: 0, top: 0, width: 1280, height: 720 };
/// The section's place in the window,
pub const SECTION: Area = Area { left: 308, top: 24, width: 649, height: 464 };
/// and in a figure of the default size.
const FIGURE_FRAME: Area = Area { left: 104, top: 58, width: 1346, height: 866 };
/// Moves the pointer off the section, where it would draw a cursor.
pub const STAND_ASIDE: &str = "mousemove 120 680";

/// The section has been drawn once this many pixels are this far from grey.
const COLOURED_PIXELS: usize = 2000;
const COLOURED: f64 = 30.0;
/// The picture is final once this many polls in a row have seen no change.
const STILL_POLLS: u32 = 20;
/// Two pictures whose correlation is under this show different sections.
pub const DIFFERENT: f64 = 0.9;
/// The misfit allowed between the window's colours and a figure's. The figure is resampled to
/// half its size, so single pixels differ.
const PICTURE_MISFIT: f64 = 0.1;

/// A process that is killed when the test ends.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        let Self(child) = self;
        // It may have ended already.
        let _ = child.kill();
        let _ = child.wait();
    }
}

/// Starts an X server that keeps its screen in a file, and gives its display's number.
fn start_server(desk: &Desk) -> (Process, String) {
    let Area { width, height, .. } = SCREEN;
    let command =
        format!("exec Xvfb -displayfd 1 -nolisten tcp -screen 0 {width}x{height}x24 -fbdir .");
    let mut child =
        desk.shell(&command).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    let server = Process(child);
    (server, lines.next().expect("Xvfb is needed, and tests/run installs it").unwrap())
}

pub struct Session {
    window: Process,
    _server: Process,
    /// Shell commands that point a program at the server.
    display: String,
    pub desk: Desk,
}

impl Session {
    pub fn open(desk: Desk, environment: &str, arguments: &str) -> Self {
        let (server, number) = start_server(&desk);
        let display = format!("export DISPLAY=:{number} {environment}; unset WAYLAND_DISPLAY;");
        let command = format!("{display} exec wavetrain view {arguments} --json > report.json");
        let window = Process(desk.shell(&command).spawn().unwrap());
        Self { window, _server: server, display, desk }
    }

    /// Opens the window, and waits for its section.
    pub fn ready(desk: Desk, environment: &str, arguments: &str) -> Self {
        let session = Self::open(desk, environment, arguments);
        wait_until("the section is drawn", || {
            let section = session.section();
            section.iter().filter(|colour| colour.abs() > COLOURED).count() > COLOURED_PIXELS
        });
        session.send("search --name '^wavetrain' windowfocus");
        session.settle();
        session
    }

    pub fn send(&self, commands: &str) {
        self.desk.succeeds(&format!("{} xdotool {commands}", self.display));
    }

    pub fn drag(&self, [from_x, from_y]: [u32; 2], [to_x, to_y]: [u32; 2], button: u32) {
        let steps = [
            format!("mousemove {from_x} {from_y}"),
            format!("mousedown {button}"),
            format!("mousemove {} {}", from_x.midpoint(to_x), from_y.midpoint(to_y)),
            format!("mousemove {to_x} {to_y}"),
            format!("mouseup {button}"),
            STAND_ASIDE.to_owned(),
        ];
        // Each step needs a frame of its own.
        self.send(&steps.join(" sleep 0.4 "));
    }

    /// Red less blue in a part of the screen, row by row.
    pub fn colours(&self, area: Area) -> Vec<f64> {
        // The server's file ends with the pixels, each as blue, green, red and a spare byte.
        let bytes = self.desk.bytes("Xvfb_screen0");
        let (_, pixels) = bytes.as_rchunks::<4>();
        let screen = &pixels[pixels.len() - (SCREEN.width * SCREEN.height) as usize..];

        let mut colours = Vec::new();
        for y in area.top..area.top + area.height {
            for x in area.left..area.left + area.width {
                let [blue, _, red, _] = screen[(SCREEN.width * y + x) as usize];
                colours.push(f64::from(red) - f64::from(blue));
            }
        }
        colours
    }

    pub fn section(&self) -> Vec<f64> {
        self.colours(SECTION)
    }

    /// The section, once it has stopped changing.
    pub fn settle(&self) -> Vec<f64> {
        let mut last = self.section();
        let mut still = 0;
        wait_until("the picture is still", || {
            let now = self.section();
            still = if now == last { still + 1 } else { 0 };
            last = now;
            still >= STILL_POLLS
        });
        last
    }

    /// Does something, and gives the section once that has changed it.
    pub fn after(&self, action: impl FnOnce()) -> Vec<f64> {
        let before = self.section();
        action();
        wait_until("the picture changes", || correlation(&self.section(), &before) < DIFFERENT);
        self.settle()
    }

    /// The section that was shown must be that of a figure on the desk.
    #[track_caller]
    pub fn assert_same_section(&self, shown: &[f64], figure: &str) {
        let Area { left, top, width, height } = FIGURE_FRAME;
        let picture = self.desk.picture(figure);
        let frame = imageops::crop_imm(&picture, left, top, width, height).to_image();
        let scaled = imageops::resize(&frame, SECTION.width, SECTION.height, FilterType::Lanczos3);
        let drawn: Vec<f64> =
            scaled.pixels().map(|pixel| f64::from(pixel[0]) - f64::from(pixel[2])).collect();
        assert_at_most(figure, misfit(shown, &drawn), PICTURE_MISFIT);
    }

    /// Saves the view, and compares it with what `render` makes of the saved scene.
    #[track_caller]
    pub fn assert_matches_render(&self, number: u32) {
        let shown = self.settle();
        let saved = format!("view-{number}.png");
        self.send("key s");
        wait_until("the view is saved", || self.desk.path(&saved).exists());
        self.send("key Escape");

        self.desk.run(&format!("render view-{number}.toml -o again.png"));
        assert!(self.desk.bytes("again.png") == self.desk.bytes(&saved));
        self.assert_same_section(&shown, &saved);
        self.settle();
    }

    /// Waits for the program to end, and gives its exit status.
    pub fn status(&mut self) -> Option<i32> {
        let Process(window) = &mut self.window;
        wait_until("the window closes", || window.try_wait().unwrap().is_some());
        window.wait().unwrap().code()
    }

    pub fn report(mut self) -> Value {
        assert_eq!(self.status(), Some(0));
        json(&self.desk.path("report.json"))
    }

    pub fn quit(self) -> Value {
        self.send("keydown q");
        self.report()
    }
}
