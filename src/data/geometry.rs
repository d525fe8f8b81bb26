//! Where and when a synthetic section is sampled.

use crate::base::numeric::{extent, spaced};
use std::sync::Arc;

/// Receiver distances in metres. Negative ones lie on the other side of the source.
#[derive(Clone, Debug, PartialEq)]
pub enum Distances {
    Even { first: f64, last: f64, count: usize },
    Listed(Arc<[f64]>),
}

impl Distances {
    pub fn count(&self) -> usize {
        match self {
            Self::Even { count, .. } => *count,
            Self::Listed(list) => list.len(),
        }
    }

    pub fn get(&self, trace: usize) -> f64 {
        match *self {
            Self::Even { first, last, count } => {
                // A split spread's middle receiver is at the source, whatever rounding says.
                let distance = spaced(first, last, count, trace);
                if distance.abs() < 1e-13 * (first - last).abs() { 0.0 } else { distance }
            }
            Self::Listed(ref list) => list[trace],
        }
    }

    /// Traces that include the nearest and the farthest on each side, and any at the source.
    pub fn extremes(&self) -> Vec<f64> {
        match *self {
            Self::Even { first, last, count } => {
                let crossing = (first / (first - last) * (count - 1) as f64).round() as usize;
                let near = [crossing.saturating_sub(1), crossing, crossing.saturating_add(1)];
                let traces = near.into_iter().chain([0, count - 1]);
                traces.map(|trace| self.get(trace.min(count - 1))).collect()
            }
            Self::Listed(ref list) => {
                let side = |keep: fn(&f64) -> bool| extent(list.iter().copied().filter(keep));
                let sides = [side(|x| *x > 0.0), side(|x| *x < 0.0), side(|x| *x == 0.0)];
                sides.into_iter().flat_map(<[f64; 2]>::from).filter(|x| x.is_finite()).collect()
            }
        }
    }
}

/// The grid of cells.
#[derive(Clone, Debug, PartialEq)]
pub struct Geometry {
    pub distances: Distances,
    /// s.
    pub dt: f64,
    pub samples: usize,
    /// The reduced time of each trace's first sample, s.
    pub start: f64,
    /// One over the reduction velocity, or zero. s/m.
    pub reduction_slowness: f64,
}

impl Geometry {
    pub fn traces(&self) -> usize {
        self.distances.count()
    }

    pub fn cells(&self) -> f64 {
        self.traces() as f64 * self.samples as f64
    }

    /// The time of the first sample at this distance, s.
    pub fn start_at(&self, distance: f64) -> f64 {
        self.start + distance.abs() * self.reduction_slowness
    }

    /// From the first sample to the last, s.
    pub fn duration(&self) -> f64 {
        (self.samples - 1) as f64 * self.dt
    }

    /// The same time axis at other distances.
    pub fn with_distances(&self, distances: &[f64]) -> Self {
        Self { distances: Distances::Listed(distances.into()), ..self.clone() }
    }
}
