//! Ranges of frequency.

use crate::base::digits::brief;
use std::f64::consts::TAU;

/// A range of angular frequency, rad/s.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Band {
    pub low: f64,
    pub high: f64,
}

impl Band {
    pub fn new(low: f64, high: f64) -> Self {
        Self { low, high }
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }

    pub fn contains(self, omega: f64) -> bool {
        (self.low..=self.high).contains(&omega)
    }

    /// The common part, if it has any width.
    pub fn overlap(self, other: Self) -> Option<Self> {
        let common = Self::new(self.low.max(other.low), self.high.min(other.high));
        (common.low < common.high).then_some(common)
    }

    /// The band in hertz, for messages.
    pub fn show(self) -> String {
        format!("{} to {} Hz", brief(self.low / TAU), brief(self.high / TAU))
    }
}
