//! The real-time window.
//!
//! From the top down: [`window`] runs the event loop, [`app`] lays out the [`panels`], and they
//! show and edit a [`session`]. The event thread does no more than that. Whatever takes time is
//! one of the [`jobs`], which [`workers`] runs in the background, so input is never blocked.

mod app;
mod benchmark;
mod choices;
mod command;
mod jobs;
mod model;
mod options;
mod panels;
mod picks;
mod picture;
mod prepared;
mod recorded;
mod rows;
mod session;
mod spares;
#[cfg(test)]
mod tests;
mod values;
mod view;
mod window;
mod workers;

pub use options::{Fitting, Options, SceneSource};
pub use recorded::Recorded;
pub use window::run;
