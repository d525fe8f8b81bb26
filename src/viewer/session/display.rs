//! Changes to how the scene is shown: its gain, its drawing, and play.

use super::{ONLY_SECTIONS, Session};
use crate::figure::style::{Drawing, Normalize};
use crate::viewer::view::View;
use std::time::Instant;

/// Playing crosses the view in this many seconds.
const PLAY_SECONDS: f64 = 8.0;
/// A key multiplies or divides the gain by this.
const GAIN_STEP: f64 = 1.5;
/// The gain stops at these, far within the range of the shader's f32.
const LEAST_GAIN: f64 = 1e-6;
const MOST_GAIN: f64 = 1e6;

impl Session {
    pub fn set_gain(&mut self, gain: f64) {
        self.style.gain = gain.clamp(LEAST_GAIN, MOST_GAIN);
    }

    pub fn raise_gain(&mut self) {
        self.set_gain(self.style.gain * GAIN_STEP);
    }

    pub fn lower_gain(&mut self) {
        self.set_gain(self.style.gain / GAIN_STEP);
    }

    pub fn toggle_drawing(&mut self) {
        // With no drawing, an earthquake's record has a row for each station.
        self.style.drawing = match (self.earthquake.is_some(), self.style.drawing, self.drawing()) {
            (true, None, _) | (false, _, Drawing::Density) => Some(Drawing::Wiggle),
            (_, _, Drawing::Wiggle) => Some(Drawing::Density),
            (true, Some(_), Drawing::Density) => None,
        };
    }

    pub fn toggle_normalization(&mut self) {
        self.style.normalize = match self.style.normalize {
            Normalize::Trace => Normalize::Global,
            Normalize::Global => Normalize::Trace,
        };
    }

    pub fn toggle_play(&mut self) {
        if self.shows_figure() {
            self.answers.notice = Some(ONLY_SECTIONS.into());
            return;
        }
        self.instant = if self.instant.is_some() { None } else { Some(0.0) };
        self.play_began = Instant::now();
    }

    /// Moves the instant on. It runs from the earliest true time in view to the latest, and again.
    pub fn advance_play(&mut self) {
        // True time is reduced time plus |x| times the reduction slowness.
        let View { time, distance } = self.view;
        let least_lag = distance.nearest(0.0).abs() * self.reduction_slowness();
        let most_lag = distance.reach() * self.reduction_slowness();
        let duration = time.length() + most_lag - least_lag;

        let fraction = (self.play_began.elapsed().as_secs_f64() / PLAY_SECONDS).fract();
        self.instant = Some(time.from + least_lag + fraction * duration);
    }
}
