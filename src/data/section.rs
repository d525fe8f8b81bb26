//! The description of a set of traces, without their samples.

use super::channel::Channel;
use super::geometry::Geometry;
use super::header::{Event, Header};
use super::motion::{Component, Quantity};
use super::spread::letters;
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::numeric::extent;
use crate::base::setting::Setting;
use crate::base::units::{FASTEST_VELOCITY, Units};
use std::ops::Range;
use std::sync::Arc;

/// A record that reaches farther than this is drawn in kilometres, unless its units are known. m.
const FARTHEST_IN_METRES: f64 = 2e4;
/// So few traces are more likely one station's components than a spread, and need no offsets.
pub const MOST_COMPONENTS: usize = 3;

#[derive(Clone, Debug)]
pub enum Traces {
    /// A run of a synthetic section's receivers, which may be too many to list. Each has a trace
    /// for each of the channels, or just one if there are none.
    Grid(Geometry, Range<usize>, Vec<Arc<Channel>>),
    /// A record shares these with its section, and so a start may be NaN for unknown.
    Listed(Arc<Vec<Header>>),
}

impl Traces {
    /// Synthetic traces whose headers name these components in turn.
    pub fn grid(geometry: Geometry, receivers: Range<usize>, components: &[Component]) -> Self {
        let channel = |component: &Component| Channel::with_letter(component.letter()).into();
        Self::Grid(geometry, receivers, components.iter().map(channel).collect())
    }
}

/// Everything about a set of traces but their samples.
#[derive(Clone, Debug)]
pub struct Section {
    pub traces: Traces,
    /// The units to show lengths in, if a scene, a file or the caller gave any.
    pub stated_units: Option<Units>,
    pub quantity: Quantity,
    /// Of every trace, if they have one in common.
    pub component: Option<Component>,
    /// Figures plot time less distance times this. s/m.
    pub reduction_slowness: f64,
    pub title: String,
    /// How the samples were made, for formats with room to say it.
    pub notes: Vec<(&'static str, String)>,
    /// That of a grid's traces, if their source is an earthquake with a place and a time.
    pub event: Option<Arc<Event>>,
}

impl Section {
    /// Recorded traces, with nothing known but their headers.
    pub fn listed(headers: Vec<Header>, title: String) -> Self {
        Self {
            traces: Traces::Listed(headers.into()),
            stated_units: None,
            quantity: Quantity::Amplitude,
            component: None,
            reduction_slowness: 0.0,
            title,
            notes: Vec::new(),
            event: None,
        }
    }

    /// The same description, for other traces.
    pub fn with_headers(&self, headers: impl IntoIterator<Item = Header>) -> Self {
        Self { traces: Traces::Listed(Arc::new(headers.into_iter().collect())), ..self.clone() }
    }

    /// The units of lengths in files and messages.
    pub fn units(&self) -> Units {
        self.stated_units.unwrap_or_default()
    }

    /// The units of a figure's distances.
    pub fn figure_units(&self) -> Units {
        let is_far = |header: Header| header.offset.is_some_and(|x| x.abs() > FARTHEST_IN_METRES);
        match self.stated_units {
            Some(units) => units,
            None if self.headers().any(is_far) => Units::Kilometres,
            None => Units::Metres,
        }
    }

    /// The letter of a trace's component.
    pub fn component_of(&self, header: &Header) -> Option<char> {
        header.component().or(self.component.map(Component::letter))
    }

    /// The letters of the components that the headers name, in the order of their first traces.
    pub fn letters(&self) -> Vec<char> {
        match &self.traces {
            Traces::Grid(.., channels) => channels.iter().filter_map(|own| own.letter).collect(),
            Traces::Listed(headers) => letters(headers),
        }
    }

    /// Each component as a section of its own, in their order, if a synthetic one has several.
    pub fn grid_components(&self) -> Vec<Self> {
        let Traces::Grid(geometry, range, channels) = &self.traces else { return Vec::new() };
        let alone = |channel: &Arc<Channel>| Self {
            traces: Traces::Grid(geometry.clone(), range.clone(), vec![Arc::clone(channel)]),
            ..self.clone()
        };
        if channels.len() > 1 { channels.iter().map(alone).collect() } else { Vec::new() }
    }

    pub fn count(&self) -> usize {
        match &self.traces {
            Traces::Grid(_, range, channels) => range.len() * channels.len().max(1),
            Traces::Listed(headers) => headers.len(),
        }
    }

    /// An unknown start is zero.
    pub fn header(&self, trace: usize) -> Header {
        match &self.traces {
            Traces::Grid(geometry, range, channels) => {
                let per_receiver = channels.len().max(1);
                let distance = geometry.distances.get(range.start + trace / per_receiver);
                Header {
                    offset: Some(distance),
                    dt: geometry.dt,
                    start: geometry.start_at(distance),
                    samples: geometry.samples,
                    channel: channels.get(trace % per_receiver).cloned(),
                    event: self.event.clone(),
                    ..Header::default()
                }
            }
            Traces::Listed(headers) => {
                let header = &headers[trace];
                let start = if header.start.is_nan() { 0.0 } else { header.start };
                Header { start, ..header.clone() }
            }
        }
    }

    pub fn headers(&self) -> impl Iterator<Item = Header> + Clone {
        (0..self.count()).map(|trace| self.header(trace))
    }

    /// The headers of recorded traces. A synthetic section has none, and no shots or places.
    pub fn listed_headers(&self) -> &[Header] {
        match &self.traces {
            Traces::Grid(..) => &[],
            Traces::Listed(headers) => headers,
        }
    }

    /// The same description, for some of the traces.
    pub fn part(&self, traces: &[usize]) -> Self {
        self.with_headers(traces.iter().map(|&trace| self.header(trace)))
    }

    pub fn cells(&self) -> f64 {
        match &self.traces {
            Traces::Grid(geometry, ..) => self.count() as f64 * geometry.samples as f64,
            Traces::Listed(headers) => headers.iter().map(|header| header.samples as f64).sum(),
        }
    }

    /// The time of a trace's first sample on the figure's axis, s.
    pub fn reduced_start(&self, header: &Header) -> f64 {
        header.start - header.offset.map_or(0.0, f64::abs) * self.reduction_slowness
    }

    /// The first and the last time of any trace on that axis, s.
    pub fn reduced_times(&self) -> (f64, f64) {
        let ends = |header: Header| {
            let start = self.reduced_start(&header);
            [start, start + (header.end() - header.start)]
        };
        extent(self.headers().flat_map(ends))
    }

    /// The lowest Nyquist frequency of any trace, Hz.
    pub fn nyquist(&self) -> f64 {
        let (_, longest_dt) = extent(self.headers().map(|header| header.dt));
        0.5 / longest_dt
    }

    /// The sample interval and count that all traces share, for formats that hold a rectangle.
    pub fn common_sampling(&self) -> Result<(f64, usize)> {
        let first = self.header(0);
        let differs = |header: Header| header.samples != first.samples || header.dt != first.dt;
        if let Some(trace) = self.headers().position(differs) {
            refuse!(
                "trace {} differs from the first in length or rate, and this format holds only \
                 equal traces; use .mseed or .sac",
                trace + 1
            );
        }
        Ok((first.dt, first.samples))
    }

    /// What is wrong with the offsets, if they cannot be those of a record section.
    pub fn offset_fault(&self) -> Option<String> {
        match &self.traces {
            Traces::Grid(..) => None,
            Traces::Listed(headers) => offset_fault(headers, &self.title),
        }
    }
}

/// [`Section::offset_fault`], for headers whose times may be unknown.
pub fn offset_fault(headers: &[Header], title: &str) -> Option<String> {
    let (least, most) = extent(headers.iter().filter_map(|header| header.offset));
    let times =
        |header: &Header| [0.0, header.start, header.end(), header.samples as f64 * header.dt];
    let (first, last) = extent(headers.iter().flat_map(times));
    let duration = last - first;

    let fault = if headers.iter().any(|header| header.offset.is_none()) {
        "does not give its offsets".into()
    } else if least == most && headers.len() > 1 {
        format!("gives every trace the offset {} m", brief(least))
    } else if duration > 0.0 && most - least > FASTEST_VELOCITY * duration {
        let [least, most, duration] = [least, most, duration].map(brief);
        format!("gives offsets from {least} to {most} m, which no wave crosses in its {duration} s")
    } else {
        return None;
    };
    let title = if title.is_empty() { "the gather" } else { title };
    Some(format!("{title} {fault}; supply them with {}", Setting::OffsetSpan))
}

/// Times count from the origin, but a user may know a SAC file's by its reference time. A window
/// that misses the traces one way and not the other is taken the other way, with this warning.
pub fn window_from_reference<'a>(
    headers: impl Iterator<Item = &'a Header> + Clone,
    (from, to): (f64, f64),
) -> Option<((f64, f64), String)> {
    let shift = headers.clone().next()?.event.as_ref().filter(|event| event.is_origin)?.reference;
    let (first, last) = extent(headers.flat_map(|header| [header.start, header.end()]));
    let meets = |shift: f64| from + shift < last && to + shift > first;
    (!meets(0.0) && meets(shift)).then(|| {
        let warning = format!(
            "times count from the origin time, and {} misses the record; it is counted from \
             SAC's reference time instead, which makes it {} to {} s",
            Setting::Window,
            brief(from + shift),
            brief(to + shift)
        );
        ((from + shift, to + shift), warning)
    })
}
