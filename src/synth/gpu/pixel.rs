//! Cells that are pixels. The host's side of `shaders/pixels.wgsl`.

/// From the first to the second of these cycles to the pixel, a wave fades into its envelope.
/// Figures do the same, from the data alone.
pub const RESOLVED: (f64, f64) = (0.27, 0.4);

/// What a kernel writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "viewer"), allow(dead_code, reason = "only the window shows parts"))]
pub enum Show {
    Value,
    /// The waves that the pixels resolve.
    Resolved,
    /// The squared envelope of the others.
    Unresolved,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Pixel {
    /// Its width, s.
    pub dt: f64,
    /// Its height, m; zero for a wiggle.
    pub spacing: f64,
    /// s/m.
    pub reduction_slowness: f64,
}
