//! `view --benchmark`: a fixed pan, zoom and slider sweep.
//!
//! A frame is timed from the change of view or scene until its final picture is on the screen,
//! with the GPU idle. In ordinary use the window does not wait so long, but stretches the last picture.

use super::app::App;
use super::view::View;
use std::f64::consts::TAU;
use std::time::Instant;

/// Untimed frames that pass through the sweep first, so that every shader has been compiled.
const WARM_UP: usize = 12;

pub struct Benchmark {
    frames: usize,
    played: usize,
    began: Instant,
    /// Milliseconds, and whether the frame moved a slider.
    times: Vec<(f64, bool)>,
}

impl Benchmark {
    pub fn new(frames: usize) -> Self {
        Self { frames, played: 0, began: Instant::now(), times: Vec::new() }
    }

    /// How far through the sweep this frame is, from 0 to 3.
    fn progress(&self) -> f64 {
        let (step, steps) = self
            .played
            .checked_sub(WARM_UP)
            .map_or((self.played, WARM_UP), |step| (step, self.frames));
        3.0 * (step as f64 + 0.5) / steps as f64
    }

    pub fn begin_frame(&mut self, app: &mut App) {
        self.began = Instant::now();
        let (home, turn) = (app.home(), TAU * self.progress().fract());
        let (shift, zoom) = (0.2 * turn.sin(), 1.3 * 0.15f64.powf(0.5 - 0.5 * turn.cos()));
        app.view = match self.progress() as usize {
            0 => View {
                time: home.time.part(shift, 1.0 + shift),
                distance: home.distance.part(0.5 * shift, 1.0 + 0.5 * shift),
            },
            1 => View {
                time: home.time.zoomed(0.6, zoom),
                distance: home.distance.zoomed(0.7, zoom),
            },
            _ => home,
        };
        if self.progress() >= 2.0 {
            let opened = |key| {
                app.opened
                    .document
                    .get(key)
                    .and_then(super::controls::number)
                    .map(|value| (key, value))
            };
            let (key, value) = ["medium.c0", "source.frequency"]
                .into_iter()
                .find_map(opened)
                .unwrap_or(("tolerance", 0.02));
            app.set(key, Some((value * (1.0 + shift)).into()));
        }
        app.wait_for_picture();
    }

    /// Whether that was the last frame.
    pub fn end_frame(&mut self) -> bool {
        if self.played >= WARM_UP {
            self.times.push((1e3 * self.began.elapsed().as_secs_f64(), self.progress() >= 2.0));
        }
        self.played += 1;
        self.times.len() == self.frames
    }

    pub fn report(&self, report: &mut serde_json::Value) {
        let quantile = |keep: &dyn Fn(bool) -> bool, fraction: f64| {
            let mut times: Vec<f64> =
                self.times.iter().filter(|time| keep(time.1)).map(|time| time.0).collect();
            times.sort_by(f64::total_cmp);
            times.get((fraction * times.len() as f64) as usize).copied()
        };
        report["median_frame_ms"] = quantile(&|_| true, 0.5).into();
        report["p99_frame_ms"] = quantile(&|_| true, 0.99).into();
        report["median_pan_zoom_ms"] = quantile(&|slider| !slider, 0.5).into();
        report["median_slider_ms"] = quantile(&|slider| slider, 0.5).into();
    }
}
