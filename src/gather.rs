//! Sets of traces: their description, the tiles that they stream in, and a whole one in memory.

use crate::error::{Result, refuse};
use crate::geometry::Geometry;
use crate::units::Units;
use std::ops::Range;

/// The cells in a tile, unless one trace has more. It bounds memory and each GPU submission.
pub(crate) const TILE_CELLS: usize = 1 << 22;

/// Where and when one trace is sampled.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Header {
    /// Signed distance from the source, m.
    pub offset: Option<f64>,
    /// s.
    pub dt: f64,
    /// The time of the first sample, s. Zero is the trigger or origin time.
    pub start: f64,
    pub samples: usize,
}

#[derive(Clone, Debug)]
pub(crate) enum Traces {
    /// A run of a synthetic section's traces, which may be too many to list.
    Grid(Geometry, Range<usize>),
}

/// What the samples measure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Quantity {
    /// Brune's v, or a record's raw values.
    #[default]
    Amplitude,
    Displacement,
    Velocity,
    Acceleration,
}

impl Quantity {
    /// The kinds of ground motion.
    pub const NAMES: [(&str, Self); 3] = [
        ("displacement", Self::Displacement),
        ("velocity", Self::Velocity),
        ("acceleration", Self::Acceleration),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMES.iter().find(|each| each.1 == self).map_or("amplitude", |each| each.0)
    }

    pub fn unit(self) -> Option<&'static str> {
        [None, Some("m"), Some("m/s"), Some("m/s²")][self as usize]
    }

    /// How often displacement is differentiated to give this.
    pub fn time_derivatives(self) -> u32 {
        (self as u32).saturating_sub(1)
    }
}

/// A direction of ground motion.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Component {
    #[default]
    Z,
    R,
    T,
}

impl Component {
    pub const NAMES: [(&str, Self); 3] = [("z", Self::Z), ("r", Self::R), ("t", Self::T)];

    pub fn letter(self) -> char {
        ['Z', 'R', 'T'][self as usize]
    }

    /// The direction that is positive.
    pub fn sense(self) -> &'static str {
        ["up", "away from the source", "clockwise round the source, seen from above"][self as usize]
    }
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
    pub fn count(&self) -> usize {
        match &self.traces {
            Traces::Grid(_, range) => range.len(),
        }
    }

    pub fn header(&self, trace: usize) -> Header {
        match &self.traces {
            Traces::Grid(geometry, range) => {
                let distance = geometry.distances.get(range.start + trace);
                let (dt, samples) = (geometry.dt, geometry.samples);
                Header { offset: Some(distance), dt, start: geometry.start_at(distance), samples }
            }
        }
    }

    pub fn headers(&self) -> impl Iterator<Item = Header> + Clone {
        (0..self.count()).map(|trace| self.header(trace))
    }

    pub fn cells(&self) -> f64 {
        match &self.traces {
            Traces::Grid(geometry, range) => range.len() as f64 * geometry.samples as f64,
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
                 equal traces; use .su, .mseed or .sac",
                trace + 1
            );
        }
        Ok((first.dt, first.samples))
    }
}

/// Consecutive whole traces of a section, end to end.
#[derive(Clone, Debug)]
pub(crate) struct Tile<'a> {
    pub traces: Range<usize>,
    pub samples: &'a [f32],
}

impl<'a> Tile<'a> {
    /// Each trace's index, header and samples.
    pub fn split(&self, section: &Section) -> impl Iterator<Item = (usize, Header, &'a [f32])> {
        let mut rest = self.samples;
        self.traces.clone().map(move |trace| {
            let header = section.header(trace);
            let samples;
            (samples, rest) = rest.split_at(header.samples);
            (trace, header, samples)
        })
    }
}

/// Receives a section's tiles, in order.
pub(crate) type Emit<'a> = dyn FnMut(Tile<'_>) -> Result<()> + Send + 'a;

/// A set of traces in memory.
#[derive(Clone, Debug)]
pub struct Gather {
    pub(crate) section: Section,
    samples: Vec<f32>,
    /// Where each trace starts in `samples`, and where the last one ends.
    borders: Vec<usize>,
}

/// One trace of a [`Gather`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Trace<'a> {
    /// The signed distance from the source in metres, where it is known.
    pub offset: Option<f64>,
    /// The time of the first sample in seconds. Zero is the origin time or trigger.
    pub start: f64,
    /// The sample interval in seconds.
    pub dt: f64,
    /// The values, never normalized.
    pub samples: &'a [f32],
}

impl Gather {
    /// Gathers the tiles that `produce` emits.
    pub(crate) fn collect<T>(
        section: Section,
        produce: impl FnOnce(&mut Emit<'_>) -> Result<T>,
    ) -> Result<(Self, T)> {
        let mut samples = Vec::new();
        if samples.try_reserve_exact(section.cells() as usize).is_err() {
            refuse!("{:.1e} cells do not fit in memory; write them to a file", section.cells());
        }
        let outcome = produce(&mut |tile| {
            samples.extend_from_slice(tile.samples);
            Ok(())
        })?;
        let ends = section.headers().scan(0, |end, header| {
            *end += header.samples;
            Some(*end)
        });
        let borders = [0].into_iter().chain(ends).collect();
        Ok((Self { section, samples, borders }, outcome))
    }

    /// The traces, in order.
    pub fn traces(&self) -> impl ExactSizeIterator<Item = Trace<'_>> + Clone {
        (0..self.section.count()).map(|index| self.trace(index))
    }

    /// One trace, counted from 0.
    ///
    /// # Panics
    /// If there is no such trace.
    pub fn trace(&self, index: usize) -> Trace<'_> {
        let samples = &self.samples[self.borders[index]..self.borders[index + 1]];
        let Header { offset, dt, start, .. } = self.section.header(index);
        Trace { offset, start, dt, samples }
    }

    /// All the samples, trace after trace.
    pub fn samples(&self) -> &[f32] {
        &self.samples
    }

    pub(crate) fn as_tile(&self) -> Tile<'_> {
        Tile { traces: 0..self.section.count(), samples: &self.samples }
    }
}

/// Cuts a run of traces into runs of at most `size`.
pub(crate) fn runs(traces: Range<usize>, size: usize) -> impl Iterator<Item = Range<usize>> {
    let size = size.max(1);
    traces.clone().step_by(size).map(move |first| first..(first + size).min(traces.end))
}
