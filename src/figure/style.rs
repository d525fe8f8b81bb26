//! How a record section is drawn.

use super::colour::ColourMap;
use crate::base::error::{Result, refuse};
use std::ops::RangeInclusive;

/// How a record section is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Style {
    /// The default is wiggles for up to 60 traces, and density for more.
    pub drawing: Option<Drawing>,
    /// The width and the height, each from 64 to 8,192 pixels. The default is 1,600 by 1,000.
    pub size: [usize; 2],
    /// The default is trace by trace.
    pub normalize: Normalize,
    /// The factor on amplitudes after normalizing. The default is 1.
    pub gain: f64,
    /// For density.
    pub colours: ColourMap,
}

impl Style {
    /// Pixels: from a thumbnail to a poster, whose pixels still fit in memory.
    pub(crate) const SIDES: RangeInclusive<usize> = 64..=8192;
    /// Gains that keep a level within float32.
    const GAINS: RangeInclusive<f64> = 1e-12..=1e12;
    /// More traces than this are drawn as density, unless wiggles are asked for.
    pub(crate) const MOST_WIGGLES: usize = 60;

    pub(crate) fn drawing_for(&self, traces: usize) -> Drawing {
        match self.drawing {
            Some(drawing) => drawing,
            None if traces <= Self::MOST_WIGGLES => Drawing::Wiggle,
            None => Drawing::Density,
        }
    }

    pub(crate) fn check(&self) -> Result<()> {
        if !self.size.iter().all(|side| Self::SIDES.contains(side)) {
            let (least, most) = Self::SIDES.into_inner();
            refuse!("a picture's width and height must each be from {least} to {most} pixels");
        }
        if !Self::GAINS.contains(&self.gain) {
            let (least, most) = Self::GAINS.into_inner();
            refuse!("a picture's gain must be from {least:e} to {most:e}");
        }
        Ok(())
    }
}

impl Default for Style {
    fn default() -> Self {
        Self {
            drawing: None,
            size: [1600, 1000],
            normalize: Normalize::Trace,
            gain: 1.0,
            colours: ColourMap::default(),
        }
    }
}

/// What stands for a trace in a picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Drawing {
    /// A line, with its positive lobes filled.
    Wiggle,
    /// A strip of colour.
    Density,
}

impl Drawing {
    pub(crate) const NAMES: [(&str, Self); 2] =
        [("wiggle", Self::Wiggle), ("density", Self::Density)];
}

/// What amplitudes are drawn relative to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Normalize {
    /// Each trace's own level.
    Trace,
    /// The whole section's.
    Global,
}

impl Normalize {
    pub(crate) const NAMES: [(&str, Self); 2] = [("trace", Self::Trace), ("global", Self::Global)];
}
