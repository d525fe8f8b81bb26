//! Drives the real window under Xvfb with xdotool.

mod complete;
mod controls;
mod devices;
mod earthquake;
mod lifetime;
mod losses;
mod picks;
mod session;
