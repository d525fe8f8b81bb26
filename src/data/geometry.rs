//! Where and when a synthetic section is sampled.

use crate::base::numeric::{extent, spaced};
use std::cmp::Ordering;
use std::sync::Arc;

/// A distance under this fraction of an even spread's length is zero but for rounding.
const AT_THE_SOURCE: f64 = 1e-13;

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
                if distance.abs() < AT_THE_SOURCE * (first - last).abs() { 0.0 } else { distance }
            }
            Self::Listed(ref list) => list[trace],
        }
    }

    /// The least and the greatest distance from the source, on either side of it.
    pub fn nearest_and_farthest(&self) -> (f64, f64) {
        extent(self.extremes().into_iter().map(f64::abs))
    }

    /// Distances that include the nearest and the farthest on each side, and any at the source.
    pub fn extremes(&self) -> Vec<f64> {
        match *self {
            Self::Even { first, last, count } => {
                // The trace nearest to where the spread, or its extension, meets the source.
                let crossing = (first / (first - last) * (count - 1) as f64).round() as usize;
                let near = [crossing.saturating_sub(1), crossing, crossing.saturating_add(1)];
                let traces = near.into_iter().chain([0, count - 1]);
                traces.map(|trace| self.get(trace.min(count - 1))).collect()
            }
            Self::Listed(ref list) => {
                let mut extremes = Vec::new();
                for side in [Ordering::Greater, Ordering::Less, Ordering::Equal] {
                    let on_side =
                        list.iter().copied().filter(|x| x.partial_cmp(&0.0) == Some(side));
                    let (least, greatest) = extent(on_side);
                    extremes.extend([least, greatest]);
                }
                // A side with no receivers gives infinities.
                extremes.retain(|distance| distance.is_finite());
                extremes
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

    /// The cells of receivers that each have several traces, end to end as one row.
    pub fn with_sensors(&self, sensors: usize) -> Self {
        Self { samples: sensors * self.samples, ..self.clone() }
    }

    /// The same time axis at other distances.
    pub fn with_distances(&self, distances: &[f64]) -> Self {
        Self { distances: Distances::Listed(distances.into()), ..self.clone() }
    }
}
