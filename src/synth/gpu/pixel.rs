//! Cells that are pixels. The host's side of `shaders/pixels.wgsl`.

/// A wave with up to this many cycles to the pixel is drawn in full. With more it fades into its
/// envelope. Figures do the same, from the data alone.
pub const FADE_START: f64 = 0.27;
/// From this many on, safely short of the half cycle at which it would alias, it is all envelope.
pub const FADE_END: f64 = 0.4;

/// What a kernel writes. The shader knows the variants by their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "viewer"), allow(dead_code, reason = "only the window shows parts"))]
pub enum Show {
    Value,
    /// The waves that the pixels resolve.
    Resolved,
    /// The squared envelope of the others.
    Unresolved,
}

/// The part of a section that one cell stands for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pixel {
    /// Its width, s.
    pub dt: f64,
    /// Its height, m; zero for a wiggle.
    pub spacing: f64,
    /// s/m.
    pub reduction_slowness: f64,
}
