//! Drives the real window under Xvfb with xdotool.

mod controls;
mod lifetime;
mod session;
