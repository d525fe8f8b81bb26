//! The parts of the window. Each shows a session, may edit it, and keeps any state of its own.

mod axes;
pub mod controls;
pub mod curves;
pub mod display;
pub mod figure;
pub mod image;
pub mod keys;
mod mode;
mod picking;
pub mod plot;
mod polyline;
pub mod profile;
pub mod section;
pub mod status;
mod steering;
pub mod trace;
pub mod verdict;
