//! The few receivers on which an error is measured.

use super::mesh::Mesh;
use crate::base::numeric::{extent, geomspace};
use crate::data::geometry::{Distances, Geometry};

/// The probes on each side of the source: its nearest receiver, its farthest, and two between.
const SIDE_PROBES: usize = 4;
/// The halvings that find the farthest distance that a wave reaches in time.
const HALVINGS: usize = 20;

/// The distances of the probes, m. Each can hear the source grow loud before its trace ends.
pub fn distances(mesh: &Mesh, geometry: &Geometry) -> Vec<f64> {
    let line = &mesh.line;
    let is_live = |distance: &f64| {
        let has_foot = line.feet(geometry, *distance).iter().any(|foot| foot.weight != 0.0);
        has_foot && line.hears(geometry, *distance, mesh.history.loud)
    };

    let extremes = geometry.distances.extremes();
    let mut probes = Vec::from_iter(extremes.contains(&0.0).then_some(0.0));
    for side in [1.0, -1.0] {
        let sizes = extremes.iter().map(|distance| distance * side).filter(|&size| size > 0.0);
        let (nearest, farthest) = extent(sizes);
        if nearest <= farthest {
            let reached = |size: f64| line.hears(geometry, size, mesh.history.loud);
            let sizes = geomspace(nearest, last_where(nearest, farthest, reached), SIDE_PROBES);
            probes.extend(sizes.map(|size| receiver_within(&geometry.distances, size * side)));
        }
    }
    probes.sort_by(f64::total_cmp);
    probes.dedup();
    probes.retain(is_live);
    probes
}

/// About the greatest value from `low` to `high` at which a condition has not yet ceased to hold.
fn last_where(mut low: f64, mut high: f64, holds: impl Fn(f64) -> bool) -> f64 {
    if holds(high) {
        return high;
    }
    for _ in 0..HALVINGS {
        let middle = (low * high).sqrt();
        *(if holds(middle) { &mut low } else { &mut high }) = middle;
    }
    low
}

/// The farthest listed receiver on one side that is no farther than `distance`. In an even spread,
/// any distance stands for the receivers round it.
fn receiver_within(distances: &Distances, distance: f64) -> f64 {
    /// Allows for the rounding in a probe that is meant to be on a receiver.
    const SLACK: f64 = 1.0 + 1e-9;
    let Distances::Listed(list) = distances else { return distance };
    let shares = list.iter().map(|&each| (each / distance, each));
    let within = shares.filter(|&(share, _)| share > 0.0 && share <= SLACK);
    within.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(distance, |(_, each)| each)
}
