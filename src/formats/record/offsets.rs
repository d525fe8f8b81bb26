//! Offsets that a caller supplies.

use crate::base::digits::tidy;
use crate::base::error::{Result, refuse};
use crate::base::numeric::linspace;
use crate::base::setting::Setting;
use crate::data::header::{Event, Header};
use crate::data::place::{Place, Position};
use crate::data::spread::{Spread, spreads};
use crate::formats::pool::Latest;
use std::collections::HashMap;
use std::sync::Arc;

/// The farthest offset that may be supplied, m: 250 times round the Earth.
const FARTHEST_OFFSET: f64 = 1e10;
/// Coordinates agree with an offset if their distance is within this many metres of it.
const SAME_DISTANCE: f64 = 1e-3;

/// The signed distances of a record's traces from the source, m.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Offsets {
    /// Evenly from the first trace's to the last one's, in each shot and component.
    Span(f64, f64),
    /// One for each trace: of the record, or of every shot and component alike.
    Each(Vec<f64>),
    /// Other offsets for each shot, in the order of their first traces.
    ByShot(Vec<Offsets>),
}

impl Offsets {
    /// Gives the headers these offsets. A map's coordinates that contradict them are dropped.
    pub(super) fn apply(&self, headers: &mut [Header], title: &str) -> Result<()> {
        let count = headers.len();
        let spreads = spreads(headers);
        let is_of_record = matches!(self, Self::Each(list) if list.len() == count);
        if is_of_record {
            for (header, offset) in headers.iter_mut().zip(self.listed(count, title)?) {
                header.offset = Some(offset);
            }
        } else if spreads.is_empty() {
            self.of_shot(0, 1)?.apply_to_spread(headers, 0..count, title)?;
        } else {
            self.apply_to_each(headers, &spreads, title)?;
        }
        drop_contradictions(headers);
        Ok(())
    }

    fn apply_to_each(&self, headers: &mut [Header], spreads: &[Spread], title: &str) -> Result<()> {
        let mut places = HashMap::new();
        for spread in spreads {
            let next = places.len();
            places.entry(spread.key.shot).or_insert(next);
        }

        for Spread { key, traces } in spreads {
            let own = self.of_shot(places[&key.shot], places.len())?;
            let name = format!("{title}, {},", key.label());
            own.apply_to_spread(headers, traces.iter().copied(), &name)?;
        }
        Ok(())
    }

    fn apply_to_spread(
        &self,
        headers: &mut [Header],
        traces: impl ExactSizeIterator<Item = usize> + Clone,
        name: &str,
    ) -> Result<()> {
        let has_one_each = matches!(self, Self::Each(list) if list.len() == traces.len());
        let receivers = if has_one_each {
            (0..traces.len()).collect()
        } else {
            receivers(traces.clone().map(|trace| &headers[trace]))
        };
        let count = receivers.iter().max().map_or(0, |last| last + 1);

        let offsets = self.listed(count, name)?;
        for (trace, receiver) in traces.zip(receivers) {
            headers[trace].offset = Some(offsets[receiver]);
        }
        Ok(())
    }

    /// Those of the shot at this place among so many.
    fn of_shot(&self, place: usize, shots: usize) -> Result<&Self> {
        match self {
            Self::ByShot(each) if each.len() == shots => each[place].of_shot(0, 1),
            Self::ByShot(each) if shots == 1 => refuse!(
                "{} is given {} times, but these files make one record",
                Setting::Offsets,
                each.len()
            ),
            Self::ByShot(each) => refuse!(
                "{} is given {} times for {shots} shots; give it once, or once for each",
                Setting::Offsets,
                each.len()
            ),
            _ => Ok(self),
        }
    }

    /// One for each of the `count` traces that `name` has.
    fn listed(&self, count: usize, name: &str) -> Result<Vec<f64>> {
        let offsets: Vec<f64> = match self {
            &Self::Span(first, last) => linspace(first, last, count).collect(),
            Self::Each(list) => list.clone(),
            Self::ByShot(_) => return self.of_shot(0, 1)?.listed(count, name),
        };
        if offsets.len() != count {
            let given = offsets.len();
            refuse!("{} gives {given} offsets, but {name} has {count} traces", Setting::Offsets);
        }
        if !offsets.iter().all(|offset| offset.abs() <= FARTHEST_OFFSET) {
            refuse!("{} must be within {FARTHEST_OFFSET:e} m; check the units", Setting::Offsets);
        }
        Ok(offsets.into_iter().map(tidy).collect())
    }
}

/// Each trace's receiver, counted from 0. The parts that gaps make of a channel have one.
fn receivers<'a>(headers: impl Iterator<Item = &'a Header>) -> Vec<usize> {
    let mut known = HashMap::new();
    let mut count = 0;
    let mut receivers = Vec::new();
    for header in headers {
        let channel = header.channel.as_ref().filter(|channel| channel.station().is_some());
        // Traces that overlap in time are no parts of one, whatever their codes.
        let first = channel.map(|own| *known.entry(&own.codes).or_insert((count, header.end())));
        let receiver = match first {
            Some((receiver, first_end)) if header.start > first_end => receiver,
            _ => count,
        };
        count = count.max(receiver + 1);
        receivers.push(receiver);
    }
    receivers
}

/// Other programs would take the old offsets from those coordinates again.
fn drop_contradictions(headers: &mut [Header]) {
    let contradicts = |header: &Header| {
        let positions = header.source_place().position.zip(header.receiver_place().position);
        let Some((Position::Map { x, y }, Position::Map { x: to_x, y: to_y })) = positions else {
            return false;
        };
        let distance = (to_x - x).hypot(to_y - y);
        header.offset.is_some_and(|offset| (offset.abs() - distance).abs() > SAME_DISTANCE)
    };
    if !headers.iter().any(contradicts) {
        return;
    }

    let mut events = Latest::default();
    for header in headers {
        let event = header.event.as_deref().cloned().unwrap_or_default();
        header.event =
            events.share(Event { place: Place { position: None, ..event.place }, ..event });
        header.receiver = Place { position: None, ..header.receiver_place() }.known().map(Arc::new);
    }
}
