//! A whole set of traces in memory.

use super::header::{Header, SAMPLE_INTERVALS};
use super::motion::Component;
use super::section::Section;
use super::tile::{Emit, Tile};
use crate::base::error::{Result, refuse};
use crate::base::memory::has_room;
use crate::base::setting::Setting;

/// A set of traces in memory.
///
/// One comes from [`Scene::render`](crate::Scene::render), [`read_record`](crate::read_record),
/// [`Record::gather`](crate::Record::gather) or [`Gather::new`].
#[derive(Clone, Debug)]
pub struct Gather {
    pub(crate) section: Section,
    samples: Vec<f32>,
    /// Where each trace starts in `samples`, and where the last one ends.
    borders: Vec<usize>,
    pub(crate) history: History,
}

/// What is known of how a gather came to be.
#[derive(Clone, Debug, Default)]
pub struct History {
    pub warnings: Vec<String>,
    /// The name of each file that it was read from, with the first of that file's traces.
    pub files: Vec<(String, usize)>,
    /// The traces of each station, if the caller has named them.
    pub station_size: Option<usize>,
    pub supplied: Supplied,
}

/// What a caller has put in the headers, and so outranks what dates and places imply.
#[derive(Clone, Copy, Debug, Default)]
pub struct Supplied {
    pub start: bool,
    pub offsets: bool,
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
    /// The direction of the motion, where it is known.
    pub component: Option<Component>,
    /// The number of the field record, where it is known.
    pub shot: Option<i32>,
    /// The values, never normalized.
    pub samples: &'a [f32],
}

impl Gather {
    /// A gather of equal traces that start at time zero: `dt` in seconds, an offset in metres for
    /// each trace, and the samples trace after trace.
    ///
    /// ```
    /// let samples = vec![0.0, 1.0, 0.0, 0.0, 0.0, 1.0];
    /// let gather = wavetrain::Gather::new(0.001, &[2.0, 4.0], samples)?;
    /// assert_eq!(gather.trace(1).samples, [0.0, 0.0, 1.0]);
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `dt` is not positive, a value is not finite, or the samples do not make equal traces.
    pub fn new(dt: f64, offsets: &[f64], samples: Vec<f32>) -> Result<Self> {
        if !SAMPLE_INTERVALS.contains(&dt)
            || offsets.iter().any(|offset| !offset.is_finite())
            || samples.iter().any(|value| !value.is_finite())
        {
            refuse!("dt must be positive, and every offset and sample finite");
        }
        if samples.is_empty() || !samples.len().is_multiple_of(offsets.len()) {
            refuse!("{} samples do not make {} equal traces", samples.len(), offsets.len());
        }
        let each = Header { dt, samples: samples.len() / offsets.len(), ..Header::default() };
        let headers = offsets.iter().map(|&x| Header { offset: Some(x), ..each.clone() });
        Ok(Self::from_parts(Section::listed(headers.collect(), String::new()), samples))
    }

    pub(crate) fn from_parts(section: Section, samples: Vec<f32>) -> Self {
        let ends = section.headers().scan(0, |end, header| {
            *end += header.samples;
            Some(*end)
        });
        let borders = [0].into_iter().chain(ends).collect();
        Self { section, samples, borders, history: History::default() }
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

    /// Refuses work on the gather that needs this many more bytes for each trace and for each cell,
    /// if the memory is not there.
    pub(crate) fn check_room(&self, per_trace: usize, per_cell: usize) -> Result<()> {
        let bytes = per_trace * self.section.count() + per_cell * self.samples.len();
        if !has_room(bytes) {
            refuse!(
                "{} needs another {:.1} GB of memory, which is not there; \
                 choose fewer traces with {} or {}",
                self.title(),
                bytes as f64 / 1e9,
                Setting::Shots,
                Setting::Channels
            );
        }
        Ok(())
    }

    /// A gather with the same history, of as many traces.
    pub(crate) fn changed(&self, section: Section, samples: Vec<f32>) -> Self {
        Self { history: self.history.clone(), ..Self::from_parts(section, samples) }
    }

    /// Says which component each trace is, whatever the headers say. The list repeats, and each
    /// round of it is one station.
    ///
    /// ```
    /// use wavetrain::{Component, Gather};
    ///
    /// let gather = Gather::new(0.01, &[5.0, 5.0, 9.0, 9.0], vec![0.0; 400])?;
    /// let gather = gather.with_components(&[Component::Z, Component::R])?;
    /// assert_eq!(gather.trace(3).component, Some(Component::R));
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the list is empty.
    pub fn with_components(mut self, components: &[Component]) -> Result<Self> {
        if components.is_empty() {
            refuse!("the list of components is empty; name at least one");
        }
        let name = |(mut header, component): (Header, &Component)| {
            header.channel_mut().set_component(component.letter());
            header
        };
        let headers = self.section.headers().zip(components.iter().cycle()).map(name);
        self.section = self.section.with_headers(headers);
        self.section.component = if let [only] = components { Some(*only) } else { None };
        self.history.station_size = Some(components.len());
        Ok(self)
    }

    /// What figures and messages call the gather: its scene's title, its file's or station's name.
    pub fn title(&self) -> &str {
        &self.section.title
    }

    /// What reading or rendering it gave cause to say, such as that samples were NaN.
    pub fn warnings(&self) -> &[String] {
        &self.history.warnings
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
        let header = self.section.header(index);
        let component = self.section.component_of(&header).and_then(Component::from_letter);
        let Header { offset, start, dt, shot, .. } = header;
        Trace { offset, start, dt, component, shot, samples }
    }

    /// All the samples, trace after trace.
    pub fn samples(&self) -> &[f32] {
        &self.samples
    }

    pub(crate) fn as_tile(&self) -> Tile<'_> {
        Tile { traces: 0..self.section.count(), samples: &self.samples }
    }
}
