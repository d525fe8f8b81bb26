//! Sets of traces: their description, the tiles that they stream in, and a whole one in memory.

use super::header::Header;
use super::section::Section;
use super::tile::{Emit, Tile};
use crate::base::error::{Result, refuse};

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
