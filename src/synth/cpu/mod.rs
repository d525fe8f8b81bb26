//! The tuned CPU path: SIMD within a trace, threads across traces.

mod envelope;
mod exact;
mod roots;

pub use exact::Exact;

use super::host::TraceKernel;
use crate::geometry::Geometry;
use crate::tables::arrivals::{Arrivals, Tables};
use fearless_simd::{Level, dispatch};
use std::ops::Range;
use std::sync::Arc;

/// `brune` or `airy`, whichever the tables were made for.
pub struct Asymptotic {
    pub tables: Arc<Tables>,
    pub level: Level,
}

impl TraceKernel for Asymptotic {
    fn fill(&self, geometry: &Geometry, traces: Range<usize>, cells: &mut [f32]) {
        let (tables, mut arrivals, mut spare) = (&*self.tables, Arrivals::default(), Vec::new());
        for (trace, samples) in traces.zip(cells.chunks_exact_mut(geometry.samples)) {
            tables.find_arrivals(geometry, geometry.distances.get(trace), &mut arrivals);
            dispatch!(self.level, simd => roots::write(simd, tables, &arrivals.roots, samples, &mut spare));
            for arrival in &arrivals.zones {
                envelope::add_zone(self.level, &tables.zones[arrival.zone], arrival, samples);
            }
            for arrival in &arrivals.edges {
                envelope::add_edge(self.level, &tables.edges[arrival.edge], arrival, samples);
            }
        }
    }
}
