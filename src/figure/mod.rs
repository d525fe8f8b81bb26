//! Figures. Each is SVG once, and its PNG is drawn from that.

pub mod axis;
mod beach_ball;
pub mod canvas;
pub mod colour;
mod colour_bar;
pub mod density;
mod font;
pub mod frame;
mod lanczos;
mod legend;
pub mod level;
mod markup;
mod metrics;
pub mod output;
mod pane;
mod panel;
pub mod rect;
pub mod results;
pub mod section;
mod side_by_side;
pub mod sketch;
pub mod stations;
pub mod style;
mod synthetics;
pub mod wiggle;
