//! The type sizes, line widths and margins that figures share, so that they look alike.
//!
//! All are in a canvas's unit, which is one pixel in a figure of the default size.

/// Type: a figure's heading.
pub const TITLE_SIZE: f64 = 21.0;
/// Type: the name of an axis.
pub const LABEL_SIZE: f64 = 18.0;
/// Type: the value at a tick.
pub const TICK_SIZE: f64 = 16.0;
/// Type: a name inside a panel, as in its legend.
pub const LEGEND_SIZE: f64 = 15.0;
/// Type: a remark under a panel.
pub const NOTE_SIZE: f64 = 14.0;

/// Line width: outlines, ticks, error bars, and lines that come by the dozen.
pub const THIN_LINE: f64 = 1.2;
/// Line width: a dashed line that marks one value.
pub const GUIDE_LINE: f64 = 1.4;
/// Line width: what should give way to a curve beside it.
pub const LIGHT_LINE: f64 = 1.6;
/// Line width: lines with much detail, such as records and spectra.
pub const MEDIUM_LINE: f64 = 1.8;
/// Line width: the curve that a panel is about.
pub const CURVE_LINE: f64 = 2.2;

/// The radius of a data point.
pub const DOT_RADIUS: f64 = 4.0;

/// From a panel's bottom to the middle of its ticks' values.
pub const TICK_DROP: f64 = 19.0;
/// From a panel's bottom to the middle of its axis's name.
pub const LABEL_DROP: f64 = 48.0;
/// The nearest that the middle of an upright name comes to the canvas's edge, so that it is whole.
pub const EDGE_CLEARANCE: f64 = 12.0;

/// The space on each side of a panel.
#[derive(Clone, Copy, Debug)]
pub struct Margins {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

/// Round a figure's only panel: room for the title and both axes. A colour bar needs more.
pub const SOLE_MARGINS: Margins = Margins { left: 104.0, top: 58.0, right: 36.0, bottom: 76.0 };
/// Round each panel of a grid: room for its axes.
pub const GRID_MARGINS: Margins = Margins { left: 110.0, top: 16.0, right: 22.0, bottom: 72.0 };
