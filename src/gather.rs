//! Sets of traces: their description, the tiles that they stream in, and a whole one in memory.

use crate::error::{Result, refuse};
use crate::geometry::Geometry;
use crate::units::Units;
use std::ops::Range;
use std::sync::Arc;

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
    pub channel: Option<Arc<Channel>>,
}

/// What a record says of the instrument behind a trace.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Channel {
    /// SEED's network, station, location and channel codes.
    pub codes: [String; 4],
    /// The instant of time zero, in microseconds since 1970.
    pub epoch: Option<i64>,
    /// Degrees from north: of the sensor's axis, and from the station to the source.
    pub azimuth: Option<f64>,
    pub back_azimuth: Option<f64>,
    /// Whether a vertical sensor counts down as positive.
    pub inverted: bool,
    /// The factor from raw values to physical ones.
    pub scale: Option<f64>,
}

impl Header {
    /// The last letter of the channel's code, in upper case.
    pub fn component(&self) -> Option<char> {
        self.channel.as_ref()?.codes[3].chars().last().map(|letter| letter.to_ascii_uppercase())
    }

    /// The time of the last sample, s.
    pub fn end(&self) -> f64 {
        self.start + self.samples.saturating_sub(1) as f64 * self.dt
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Traces {
    /// A run of a synthetic section's traces, which may be too many to list.
    Grid(Geometry, Range<usize>),
    Listed(Arc<[Header]>),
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

    pub fn from_letter(letter: char) -> Option<Self> {
        [Self::Z, Self::R, Self::T].into_iter().find(|component| component.letter() == letter)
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
    /// A gather of equal traces that start at time zero: `dt` in seconds, an offset in metres for
    /// each trace, and the samples trace after trace.
    ///
    /// ```
    /// let gather = wavetrain::Gather::new(0.001, &[2.0, 4.0], vec![0.0, 1.0, 0.0, 0.0, 0.0, 1.0])?;
    /// assert_eq!(gather.trace(1).samples, [0.0, 0.0, 1.0]);
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    pub fn new(dt: f64, offsets: &[f64], samples: Vec<f32>) -> Result<Self> {
        if !(1e-12..=1e9).contains(&dt)
            || offsets.iter().any(|offset| !offset.is_finite())
            || samples.iter().any(|value| !value.is_finite())
        {
            refuse!("dt must be positive, and every offset and sample finite");
        }
        if samples.is_empty() || !samples.len().is_multiple_of(offsets.len()) {
            refuse!("{} samples do not make {} equal traces", samples.len(), offsets.len());
        }
        let header = |&offset: &f64| Header {
            offset: Some(offset),
            dt,
            samples: samples.len() / offsets.len(),
            ..Header::default()
        };
        Ok(Self::from_parts(
            Section::listed(offsets.iter().map(header).collect(), String::new()),
            samples,
        ))
    }

    pub(crate) fn from_parts(section: Section, samples: Vec<f32>) -> Self {
        let ends = section.headers().scan(0, |end, header| {
            *end += header.samples;
            Some(*end)
        });
        let borders = [0].into_iter().chain(ends).collect();
        Self { section, samples, borders }
    }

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
        Ok((Self::from_parts(section, samples), outcome))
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

/// Fills one buffer after another with `fill`, and emits each while the next is being filled.
/// `tiles` gives each one's traces and cells.
pub(crate) fn pipeline(
    tiles: impl Iterator<Item = (Range<usize>, usize)>,
    fill: impl Fn(Range<usize>, &mut [f32]) -> Result<()> + Sync,
    emit: &mut Emit<'_>,
) -> Result<()> {
    let (mut ready, mut next): (Vec<f32>, Vec<f32>) = Default::default();
    let mut waiting: Option<(Range<usize>, usize)> = None;
    for tile in tiles.map(Some).chain([None]) {
        let produce = || {
            let Some((traces, cells)) = tile.clone() else { return Ok(()) };
            if next.len() < cells {
                // Fresh zeroed pages cost nothing until the threads touch them.
                next = vec![0.0; cells];
            }
            fill(traces, &mut next[..cells])
        };
        let hand_over = || {
            waiting
                .take()
                .map_or(Ok(()), |(traces, cells)| emit(Tile { traces, samples: &ready[..cells] }))
        };
        let (emitted, filled) = rayon::join(hand_over, produce);
        emitted.and(filled)?;
        waiting = tile;
        std::mem::swap(&mut ready, &mut next);
    }
    Ok(())
}
