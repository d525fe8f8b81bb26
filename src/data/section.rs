//! The description of a set of traces, without their samples.

use super::geometry::Geometry;
use super::header::Header;
use super::motion::{Component, Quantity};
use crate::base::error::{Result, refuse};
use crate::base::units::Units;
use std::ops::Range;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub(crate) enum Traces {
    /// A run of a synthetic section's traces, which may be too many to list.
    Grid(Geometry, Range<usize>),
    Listed(Arc<[Header]>),
}

/// Everything about a set of traces but their samples.
#[derive(Clone, Debug)]
pub(crate) struct Section {
    pub traces: Traces,
    /// The units to show lengths in.
    pub units: Units,
    pub quantity: Quantity,
    /// Of every trace, if they have one in common.
    pub component: Option<Component>,
    /// Figures plot time less distance times this. s/m.
    pub reduction_slowness: f64,
    pub title: String,
    /// How the samples were made, for formats with room to say it.
    pub notes: Vec<(&'static str, String)>,
}

impl Section {
    /// Recorded traces, with nothing known but their headers.
    pub fn listed(headers: Vec<Header>, title: String) -> Self {
        let traces = Traces::Listed(headers.into());
        Self {
            traces,
            units: Units::Metres,
            quantity: Quantity::Amplitude,
            component: None,
            reduction_slowness: 0.0,
            title,
            notes: Vec::new(),
        }
    }

    /// The letter of a trace's component.
    pub fn component_of(&self, header: &Header) -> Option<char> {
        header.component().or(self.component.map(Component::letter))
    }

    pub fn count(&self) -> usize {
        match &self.traces {
            Traces::Grid(_, range) => range.len(),
            Traces::Listed(headers) => headers.len(),
        }
    }

    pub fn header(&self, trace: usize) -> Header {
        match &self.traces {
            Traces::Grid(geometry, range) => {
                let distance = geometry.distances.get(range.start + trace);
                let (dt, samples) = (geometry.dt, geometry.samples);
                Header {
                    offset: Some(distance),
                    dt,
                    start: geometry.start_at(distance),
                    samples,
                    channel: None,
                }
            }
            Traces::Listed(headers) => headers[trace].clone(),
        }
    }

    pub fn headers(&self) -> impl Iterator<Item = Header> + Clone {
        (0..self.count()).map(|trace| self.header(trace))
    }

    pub fn cells(&self) -> f64 {
        match &self.traces {
            Traces::Grid(geometry, range) => range.len() as f64 * geometry.samples as f64,
            Traces::Listed(headers) => headers.iter().map(|header| header.samples as f64).sum(),
        }
    }

    /// The time of a trace's first sample on the figure's axis, s.
    pub fn reduced_start(&self, header: &Header) -> f64 {
        header.start - header.offset.map_or(0.0, f64::abs) * self.reduction_slowness
    }

    /// The sample interval and count that all traces share, for formats that hold a rectangle.
    pub fn common_sampling(&self) -> Result<(f64, usize)> {
        let first = self.header(0);
        let differs = |header: &Header| header.samples != first.samples || header.dt != first.dt;
        if let Some(trace) = self.headers().position(|header| differs(&header)) {
            refuse!(
                "trace {} differs from the first in length or rate, and this format holds only \
                 equal traces; use .mseed or .sac",
                trace + 1
            );
        }
        Ok((first.dt, first.samples))
    }
}
