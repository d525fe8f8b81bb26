//! Reads miniSEED. Records that follow each other without a gap make one trace.

use super::record::{Body, Codes};
use super::segment::Segment;
use super::skipped::Skipped;
use super::walk::Walk;
use crate::base::error::{Error, Result};
use crate::data::header::{Epoch, Event, MICROSECOND};
use crate::formats::binary::Input;
use crate::formats::contents::{Contents, check_count};
use std::collections::HashMap;
use std::sync::Arc;

/// Times this near the start of 1970 count from a source, not from a calendar: 407 days.
const UNDATED: Epoch = (1 << 45) * MICROSECOND;

pub fn read(input: &Input) -> Result<Contents> {
    let mut walk = Walk::new(input);
    let (segments, skipped) = segments(&mut walk)?;
    let Some(earliest) = segments.iter().map(|segment| segment.start).min() else {
        return Err(no_samples(&walk, &skipped));
    };
    let epoch = if earliest.abs() > UNDATED { earliest } else { 0 };
    let time_zero = Arc::new(Event { epoch: Some(epoch), ..Event::default() });

    let mut contents = Contents::new("mseed");
    contents.warnings = warnings(&walk, &skipped, input.length);
    contents.quantity = segments.last().and_then(|segment| segment.quantity);
    for segment in segments {
        let (header, stored) = segment.finish(&time_zero);
        contents.push(header, stored);
    }
    Ok(contents)
}

/// Joins each record to the latest segment of its channel, if it can.
fn segments(walk: &mut Walk<'_>) -> Result<(Vec<Segment>, Skipped)> {
    let mut segments: Vec<Segment> = Vec::new();
    let mut latest: HashMap<Codes, usize> = HashMap::new();
    let mut skipped = Skipped::default();

    while let Some(record) = walk.next_record()? {
        let payload = match record.body {
            Body::Samples(payload) => payload,
            Body::Other(holds) => {
                skipped.add(holds, &record.codes);
                continue;
            }
            Body::Empty => continue,
        };

        let of_channel = latest.get(&record.codes).copied();
        if let Some(index) = of_channel.filter(|&index| segments[index].is_continued_by(&record)) {
            segments[index].append(&record, payload);
            continue;
        }

        check_count(segments.len() + 1)?;
        latest.insert(record.codes.clone(), segments.len());
        let mut segment = Segment::new(record, payload, &walk.volume);
        for earlier in of_channel.map(|index| &segments[index]).into_iter().chain(segments.last()) {
            segment.share_with(earlier);
        }
        segments.push(segment);
    }
    Ok((segments, skipped))
}

/// Says what the file holds instead.
fn no_samples(walk: &Walk<'_>, skipped: &Skipped) -> Error {
    Error::input(match skipped.list() {
        Some(list) => format!("the file holds no samples, only {list}"),
        None if walk.volume.has_begun() => {
            "this is a dataless SEED volume, which describes stations and holds no samples; \
             give the miniSEED files that go with it"
                .into()
        }
        None => "the file holds no samples".into(),
    })
}

fn warnings(walk: &Walk<'_>, skipped: &Skipped, length: u64) -> Vec<String> {
    let skipped = skipped.list().map(|list| format!("what is no trace is skipped: {list}"));
    let damage = walk.volume.damage.map(|position| {
        format!(
            "the control header at byte {position} is damaged, \
             so some channels may lack their direction, place and gain"
        )
    });
    let cut = walk.cut.map(|position| {
        format!(
            "the file is cut short at byte {length}, within the record that starts at byte \
             {position}; only the whole records before that are read"
        )
    });
    [skipped, damage, cut].into_iter().flatten().collect()
}
