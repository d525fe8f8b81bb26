//! How a record section is drawn.

/// How a record section is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Style {
    /// By the number of traces, if not given.
    pub drawing: Option<Drawing>,
    /// Pixels.
    pub size: [usize; 2],
    pub normalize: Normalize,
    /// The factor on amplitudes after normalizing.
    pub gain: f64,
    pub colours: super::colour::ColourMap,
}

impl Style {
    /// The range of a picture's width and height, in pixels.
    pub const SIDES: std::ops::RangeInclusive<usize> = 64..=8192;
    /// More traces than this are drawn as density, unless wiggles are asked for.
    pub const MOST_WIGGLES: usize = 60;

    pub fn drawing_for(&self, traces: usize) -> Drawing {
        self.drawing.unwrap_or(if traces <= Self::MOST_WIGGLES {
            Drawing::Wiggle
        } else {
            Drawing::Density
        })
    }
}

impl Default for Style {
    fn default() -> Self {
        Self {
            drawing: None,
            size: [1600, 1000],
            normalize: Normalize::Trace,
            gain: 1.0,
            colours: Default::default(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Drawing {
    Wiggle,
    Density,
}

impl Drawing {
    pub const NAMES: [(&str, Self); 2] = [("wiggle", Self::Wiggle), ("density", Self::Density)];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Normalize {
    Trace,
    Global,
}

impl Normalize {
    pub const NAMES: [(&str, Self); 2] = [("trace", Self::Trace), ("global", Self::Global)];
}
