//! The event loop.

mod open;
mod renderer;
mod screen;
mod textures;
mod theme;

use super::jobs::worker::Wake;
use super::options::Options;
use crate::base::error::{Error, Result};
use open::{Next, OpenWindow};
use screen::unavailable;
use std::io::{self, Write};
use std::sync::{Arc, Mutex};
use std::{panic, process};
use winit::application::ApplicationHandler;
use winit::event::{StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::WindowId;

/// Runs the window until it is closed, and reports on it.
///
/// # Errors
/// If there is no display, or no adapter that can draw on it and goes on working.
pub fn run(options: Options) -> Result<serde_json::Value> {
    let events = event_loop()?;
    let wake = waker(&events);
    let mut shell = Shell { options: Some(options), wake, window: None, failure: None };
    events.run_app(&mut shell).map_err(unavailable)?;

    match shell.failure {
        Some(error) => Err(error),
        None => Ok(shell.window.map(OpenWindow::into_report).unwrap_or_default()),
    }
}

fn event_loop() -> Result<EventLoop<()>> {
    // winit panics if one of the display's libraries is missing, and a release build cannot catch
    // a panic. Nothing has been opened or written yet, so the process can end there.
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {
        let error = unavailable(
            "a library of the display is missing \
             (on Debian: libxkbcommon-x11-0, libxcursor1, libxi6)",
        );
        drop(writeln!(io::stderr(), "error: {error}"));
        process::exit(1);
    }));
    let built = EventLoop::with_user_event().build();
    panic::set_hook(hook);

    built.map_err(|cause| {
        let advice = "there is no display to open a window on (is DISPLAY or WAYLAND_DISPLAY set?)";
        unavailable(advice).caused_by(cause)
    })
}

fn waker(events: &EventLoop<()>) -> Wake {
    let proxy = Mutex::new(events.create_proxy());
    Arc::new(move || {
        if let Ok(proxy) = proxy.lock() {
            // Once the loop has ended there is nobody to wake.
            let _ = proxy.send_event(());
        }
    })
}

/// What winit calls. A window can be opened only once the loop runs.
struct Shell {
    /// Until the window opens.
    options: Option<Options>,
    wake: Wake,
    window: Option<OpenWindow>,
    /// What ended the loop, unless the user did.
    failure: Option<Error>,
}

impl Shell {
    fn fail(&mut self, events: &ActiveEventLoop, error: Error) {
        self.failure = Some(error);
        events.exit();
    }

    /// Moves the window off a device that has failed.
    fn recover(&mut self, events: &ActiveEventLoop, error: Error) {
        let Some(window) = self.window.take() else { return };
        match window.recovered(error, &self.wake) {
            Ok(window) => self.window = Some(window),
            Err(error) => self.fail(events, error),
        }
    }

    fn request_redraw(&self) {
        if let Some(window) = &self.window {
            window.request_redraw();
        }
    }
}

impl ApplicationHandler for Shell {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if let Some(options) = self.options.take() {
            match OpenWindow::new(events, options, &self.wake) {
                Ok(window) => self.window = Some(window),
                Err(error) => self.fail(events, error),
            }
        }
        self.request_redraw();
    }

    fn new_events(&mut self, events: &ActiveEventLoop, cause: StartCause) {
        if let StartCause::ResumeTimeReached { .. } = cause {
            events.set_control_flow(ControlFlow::Wait);
            self.request_redraw();
        }
    }

    /// A worker has an answer.
    fn user_event(&mut self, _: &ActiveEventLoop, (): ()) {
        self.request_redraw();
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        if events.exiting() {
            return;
        }
        let Some(window) = &mut self.window else { return };
        match window.handle(events, &event) {
            Ok(Next::StayOpen) => {}
            Ok(Next::Close) => events.exit(),
            Err(error) => self.recover(events, error),
        }
    }
}
