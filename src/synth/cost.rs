//! What a sum of modes costs by each formula, in the tasks of the cost model.

use super::asymptotic::tables::Tables;
use super::asymptotic::tables::arrivals::Arrivals;
use super::asymptotic::tables::fit::TABLE_SPAN;
use super::exact::grid::Grid;
use super::exact::quadrature::Node;
use super::exact::{cpu, smoothness};
use super::lattice::layout::mean_cost;
use super::wavefield::Wavefield;
use crate::base::cost::{Cost, Task};
use crate::data::geometry::Geometry;

/// About the most points at which a zone's envelope is evaluated, and an edge's.
const ZONE_POINTS: usize = 250;
const EDGE_POINTS: usize = 5;

/// A trace by `exact`, on average over the section.
pub fn of_exact(wavefield: &Wavefield, geometry: &Geometry, nodes: &[Node]) -> Cost {
    let highest = nodes.last().map_or(0.0, |node| node.frequency);
    let grid = Grid::new(geometry, highest, cpu::Exact::fft_length);
    let node = Task::NodeOnPath.times(wavefield.orbits() as f64) + Task::NodeSpread.times(1.0);
    let direct = node * nodes.len() as f64
        + Cost::of_fft(grid.length)
        + Task::Cell.times(geometry.samples as f64);
    mean_cost(direct, smoothness::lattice(wavefield, geometry, nodes), geometry)
}

/// The trace at one distance by `brune` or `airy`.
pub fn of_asymptotic(tables: &Tables, geometry: &Geometry, distance: f64) -> Cost {
    let mut arrivals = Arrivals::default();
    tables.find_arrivals(geometry, distance, &mut arrivals);

    let roots = arrivals.roots.iter().map(|arrival| {
        let cells = arrival.samples.len() as f64;
        let share = cells * arrival.step / f64::from(TABLE_SPAN);
        let intervals = share * tables.roots[arrival.table].intervals.len() as f64;
        Task::ArrivalCell.times(cells) + Task::RootInterval.times(intervals.min(cells))
    });
    let envelope = |cells: usize, points: usize| {
        Task::ArrivalCell.times(cells as f64) + Task::EnvelopePoint.times(cells.min(points) as f64)
    };
    let zones = arrivals.zones.iter().map(|arrival| envelope(arrival.samples.len(), ZONE_POINTS));
    let edges = arrivals.edges.iter().map(|arrival| envelope(arrival.samples.len(), EDGE_POINTS));
    Task::Cell.times(geometry.samples as f64) + roots.chain(zones).chain(edges).sum()
}
