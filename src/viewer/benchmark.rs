//! `view --benchmark`: a fixed pan and zoom, and the sweep of a slider or a layer.
//!
//! A frame is timed from the change of view or scene until its final picture is on the screen,
//! with the GPU idle. In ordinary use the window does not wait so long, but stretches the last
//! picture.

use super::model::Handle;
use super::session::Session;
use super::values::number_at;
use super::view::View;
use crate::data::model::Model;
use std::f64::consts::TAU;
use std::time::Instant;

/// Untimed frames that pass through the sweep first, so that every shader has been compiled.
const WARM_UP: usize = 12;
/// The pan moves time, and the slider its value, by this fraction each way.
const SWING: f64 = 0.2;
/// The zoom starts from this multiple of the whole view, and closes in by this factor,
const WIDEST: f64 = 1.3;
const CLOSING: f64 = 0.15;
/// about the point that is this far across and up.
const ZOOM_ACROSS: f64 = 0.6;
const ZOOM_UP: f64 = 0.7;
/// The first of these keys that a scene has is swept.
const SWEPT_KEYS: [&str; 2] = ["medium.c0", "source.frequency"];
/// If it has none, `tolerance` is, about this value. Any change makes a new set-up.
const SWEPT_TOLERANCE: f64 = 0.02;

/// A third of the sweep. Each goes out and back once.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Pan,
    Zoom,
    Slider,
}

struct FrameTime {
    stage: Stage,
    milliseconds: f64,
}

pub struct Script {
    frames: usize,
    played: usize,
    began: Instant,
    timings: Vec<FrameTime>,
}

impl Script {
    pub fn new(frames: usize) -> Self {
        Self { frames, played: 0, began: Instant::now(), timings: Vec::new() }
    }

    /// How far through the sweep this frame is, in stages: from 0 to 3.
    fn progress(&self) -> f64 {
        let through = |step: usize, steps: usize| 3.0 * (step as f64 + 0.5) / steps as f64;
        match self.played.checked_sub(WARM_UP) {
            Some(timed) => through(timed, self.frames),
            None => through(self.played, WARM_UP),
        }
    }

    fn stage(&self) -> Stage {
        match self.progress() as usize {
            0 => Stage::Pan,
            1 => Stage::Zoom,
            _ => Stage::Slider,
        }
    }

    /// Starts the clock, and makes this frame's change.
    pub fn begin_frame(&mut self, session: &mut Session) {
        self.began = Instant::now();
        let home = session.home();
        let angle = TAU * self.progress().fract();
        let shift = SWING * angle.sin();

        match self.stage() {
            Stage::Pan => {
                let time = home.time.shifted(shift);
                let distance = home.distance.shifted(0.5 * shift);
                session.view = View { time, distance };
            }
            Stage::Zoom => {
                let factor = WIDEST * CLOSING.powf(0.5 - 0.5 * angle.cos());
                let time = home.time.zoomed(ZOOM_ACROSS, factor);
                let distance = home.distance.zoomed(ZOOM_UP, factor);
                session.view = View { time, distance };
            }
            Stage::Slider => {
                session.view = home;
                slide(session, 1.0 + shift);
            }
        }
    }

    pub fn end_frame(&mut self) {
        if self.played >= WARM_UP {
            let milliseconds = 1e3 * self.began.elapsed().as_secs_f64();
            self.timings.push(FrameTime { stage: self.stage(), milliseconds });
        }
        self.played += 1;
    }

    pub fn is_finished(&self) -> bool {
        self.timings.len() == self.frames
    }

    pub fn add_to(&self, report: &mut serde_json::Value) {
        let all = [Stage::Pan, Stage::Zoom, Stage::Slider];
        report["median_frame_ms"] = self.quantile(&all, 0.5).into();
        report["p99_frame_ms"] = self.quantile(&all, 0.99).into();
        report["median_pan_zoom_ms"] = self.quantile(&[Stage::Pan, Stage::Zoom], 0.5).into();
        report["median_slider_ms"] = self.quantile(&[Stage::Slider], 0.5).into();
    }

    /// The time that this fraction of the frames of these stages beat, ms.
    fn quantile(&self, stages: &[Stage], fraction: f64) -> Option<f64> {
        let timings = self.timings.iter().filter(|timing| stages.contains(&timing.stage));
        let mut times: Vec<f64> = timings.map(|timing| timing.milliseconds).collect();
        times.sort_by(f64::total_cmp);
        times.get((fraction * times.len() as f64) as usize).copied()
    }
}

/// Multiplies a value of the scene as it was opened: for layers the uppermost vs, by dragging it.
fn slide(session: &mut Session, factor: f64) {
    let model = session.opened.medium.layers().map(|layers| layers.model.clone());
    let solid = |model: &Model| model.layers().iter().position(|layer| !layer.is_fluid());
    if let Some(model) = model
        && let Some(index) = solid(&model)
    {
        let velocity = factor * model.layers()[index].vs;
        return session.drag_layer(&model, Handle::Velocity(index), velocity, 0.0);
    }
    let (key, opened) = swept_key(session);
    session.set(key, Some((opened * factor).into()));
}

/// The key that the last stage sweeps in any other medium, and the value that it swings about.
fn swept_key(session: &Session) -> (&'static str, f64) {
    for key in SWEPT_KEYS {
        if let Some(value) = number_at(&session.opened.document, key) {
            return (key, value);
        }
    }
    ("tolerance", SWEPT_TOLERANCE)
}
