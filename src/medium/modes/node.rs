//! A sample of a mode.

use super::{Point, Waveguide};
use num_complex::Complex64;

/// What a mode is like at one point.
#[derive(Clone, Copy, Debug)]
pub struct Properties {
    /// dω/dk, m/s.
    pub group_velocity: f64,
    /// One over the temporal quality factor.
    pub inverse_q: f64,
    /// The amplitude times |dω/dk| for a wavevector that points ahead, and behind.
    /// `None` gives the branch unit amplitude.
    pub excitation: Option<[Complex64; 2]>,
}

#[derive(Clone, Copy)]
pub struct Node {
    pub point: Point,
    pub properties: Properties,
}

impl Node {
    /// The same on the body's surface, for one that was found in `guide`.
    pub fn unflattened(mut self, guide: &dyn Waveguide) -> Self {
        let (k, slope) = guide.true_wavenumber(self.point.k);
        self.point.k = k;
        self.properties.group_velocity /= slope;
        self
    }
}
