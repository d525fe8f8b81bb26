//! Finds shots that only their dates tell apart, as in miniSEED from a triggered recorder.

use crate::data::header::{Epoch, Event, Header, nanoseconds};
use crate::data::section::MOST_COMPONENTS;
use crate::formats::pool::Latest;
use std::collections::{BTreeMap, HashSet};

/// Records that are less than this many samples apart are parts of a continuous one.
const LEAST_PAUSE: usize = 2;

/// If one spread was recorded for the same time again and again, with pauses between, each time
/// becomes a shot that counts from its first sample. Says so.
pub fn part_by_date(headers: &mut [Header]) -> Option<String> {
    let first = headers.first()?;
    let is_alike = |header: &Header| {
        let is_unnumbered = header.shot.is_none() && header.origin().is_none();
        is_unnumbered && header.samples == first.samples && header.dt == first.dt
    };
    if !headers.iter().all(is_alike) {
        return None;
    }

    let mut counts: BTreeMap<Epoch, usize> = BTreeMap::new();
    for header in headers.iter() {
        *counts.entry(header.first_instant()?).or_default() += 1;
    }
    let instants: Vec<Epoch> = counts.keys().copied().collect();
    let least_step = nanoseconds((first.samples + LEAST_PAUSE) as f64 * first.dt);
    let has_pauses = instants.windows(2).all(|pair| pair[1] - pair[0] >= least_step);
    if instants.len() < 2 || !has_pauses {
        return None;
    }

    let codes = headers.iter().filter_map(|header| Some(&header.channel.as_ref()?.codes));
    let channels = codes.collect::<HashSet<_>>().len();
    if channels <= MOST_COMPONENTS || counts.values().any(|&count| count != channels) {
        return None;
    }

    number(headers, &instants);
    Some(format!(
        "its {channels} channels were recorded {} times, which are taken as shots from 1, each \
         with its first sample at time zero",
        instants.len()
    ))
}

/// `instants` are those of the shots' first samples, rising.
fn number(headers: &mut [Header], instants: &[Epoch]) {
    let mut events = Latest::default();
    for header in headers {
        let epoch = header.first_instant();
        let earlier = instants.partition_point(|&instant| Some(instant) < epoch);
        let event = header.event.as_deref().cloned().unwrap_or_default();

        header.shot = Some(earlier as i32 + 1);
        header.start = 0.0;
        header.event = events.share(Event { epoch, ..event });
    }
}
