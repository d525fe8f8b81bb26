//! Figures. Each is SVG once, and its PNG is drawn from that.

pub mod axis;
pub mod canvas;
pub mod colour;
pub mod density;
pub mod frame;
pub mod level;
pub mod output;
pub mod panel;
pub mod results;
pub mod section;
pub mod style;
pub mod wiggle;
