//! The real-time window.
//!
//! The event thread only lays out panels and draws the newest [`picture::Picture`]. Everything
//! that takes time runs on a [`worker`], so input is never blocked: [`engine`] rebuilds tables and
//! computes pictures, and [`inspect`] what the panels show.

mod app;
mod benchmark;
mod controls;
mod display;
mod engine;
mod image;
mod inspect;
mod panels;
mod picture;
mod plot;
mod profile;
mod save;
mod section;
mod view;
mod window;
mod worker;

use crate::base::error::{Error, Result};
use crate::data::gather::Gather;
use crate::scene::Scene;
use std::path::PathBuf;
use std::sync::Arc;

/// What the window opens with.
pub struct Options {
    pub scene: Scene,
    /// The scene's file and the overrides on it, for reloading.
    pub source: (PathBuf, Vec<(String, String)>),
    /// Recorded data, over which the scene is drawn.
    pub record: Option<Arc<Gather>>,
    /// Whether the scene is drawn over the record from the start.
    pub overlay: bool,
    pub adapter: Option<String>,
    /// Play this many frames of a fixed sweep, and close.
    pub benchmark: Option<usize>,
    /// Puts the library's messages in the words of whoever opened the window.
    pub wording: fn(&dyn std::fmt::Display) -> String,
}

/// Runs the window until it is closed, and reports on it.
pub fn run(options: Options) -> Result<serde_json::Value> {
    // winit panics if one of the display's libraries is missing.
    let hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| ()));
    let opened =
        std::panic::catch_unwind(|| winit::event_loop::EventLoop::with_user_event().build());
    std::panic::set_hook(hook);
    match opened {
        Ok(Ok(events)) => window::run(events, options),
        Ok(Err(_)) => Err(unavailable(
            "there is no display to open a window on (is DISPLAY or WAYLAND_DISPLAY set?)",
        )),
        Err(_) => Err(unavailable(
            "a library of the display is missing (on Debian: libxkbcommon-x11-0, libxcursor1, libxi6)",
        )),
    }
}

fn unavailable(cause: impl std::fmt::Display) -> Error {
    Error::device(format!("{cause}; `wavetrain render` draws the same section into a file"))
}
