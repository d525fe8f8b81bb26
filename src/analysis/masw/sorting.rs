//! Sorts records into shots of one component.

use super::options::MaswOptions;
use crate::base::error::{Result, refuse};
use crate::base::setting::Setting;
use crate::data::curve::WaveType;
use crate::data::gather::Gather;
use crate::data::header::Header;
use crate::data::motion::Component;
use crate::data::section::Section;
use crate::data::spread::{Spread, listed, spreads};
use std::ops::Range;

/// Sorting a trace and readying it take less than this many bytes, besides a copy of its samples.
const BYTES_PER_TRACE: usize = 512;

/// One component of one shot.
pub struct Part<'a> {
    pub record: &'a Gather,
    /// Its traces' places in the record.
    pub traces: Vec<usize>,
    /// Their headers, and what messages call them.
    pub section: Section,
}

/// The shots of all the records.
pub struct Sorted<'a> {
    pub parts: Vec<Part<'a>>,
    /// Their component, if it is known.
    pub letter: Option<char>,
    /// What a figure calls their image.
    pub title: String,
}

pub fn sort<'a>(records: &'a [Gather], options: &MaswOptions) -> Result<Sorted<'a>> {
    let present = letters_of(records);
    let letter = choose(&present, options.wave)?;
    let mut parts = Vec::new();
    for record in records {
        record.check_room(BYTES_PER_TRACE, size_of::<f32>())?;
        parts.extend(parts_of(record, letter, &present)?);
    }

    let first = &parts[0].section.title;
    let mut title = match parts.len() {
        1 => first.clone(),
        shots if first.starts_with(&format!("{}, shot ", records[0].title())) => {
            format!("{}, {shots} shots stacked", records[0].title())
        }
        shots => format!("{first} and {} more, stacked", shots - 1),
    };
    if let (Some(letter), [_, _, ..]) = (letter, &present[..]) {
        title += &format!(", component {letter}");
    }
    Ok(Sorted { parts, letter, title })
}

fn letters_of(records: &[Gather]) -> Vec<char> {
    let mut present = Vec::new();
    for Gather { section, .. } in records {
        let common = section.component.map(Component::letter);
        for letter in section.letters().into_iter().chain(common) {
            if !present.contains(&letter) {
                present.push(letter);
            }
        }
    }
    present
}

/// The only component, or else the one that shows the wave best.
fn choose(present: &[char], wave: WaveType) -> Result<Option<char>> {
    let best = if wave == WaveType::Love { 'T' } else { 'Z' };
    match present {
        [] | [_] => Ok(present.first().copied()),
        _ if present.contains(&best) => Ok(Some(best)),
        _ => refuse!(
            "the traces are of components {}, which must not be mixed; choose one with {}",
            listed(present),
            Setting::Component
        ),
    }
}

/// Traces of no known component are taken only from a file that names none.
fn parts_of<'a>(record: &'a Gather, letter: Option<char>, all: &[char]) -> Result<Vec<Part<'a>>> {
    let section = &record.section;
    let mut chosen = Vec::new();
    for (name, traces) in files_of(record) {
        let letter_of = |trace: usize| section.component_of(&section.header(trace));
        let is_named = traces.clone().any(|trace| letter_of(trace).is_some());
        let is_spread = traces.len() > 1 || record.history.files.len() <= 1;
        let before = chosen.len();
        chosen.extend(traces.filter(|&trace| !is_named || letter_of(trace) == letter));
        if chosen.len() == before && is_spread {
            refuse!(
                "{name} is of another component than the other shots: they are {}, which must not \
                 be mixed; choose one with {}",
                listed(all),
                Setting::Component
            );
        }
    }

    let headers: Vec<Header> = chosen.iter().map(|&trace| section.header(trace)).collect();
    let spreads = shots_in(headers);
    let part = |traces: Vec<usize>, title: String| Part {
        record,
        section: Section { title, ..section.part(&traces) },
        traces,
    };
    if spreads.is_empty() {
        return Ok(vec![part(chosen, record.title().into())]);
    }

    let files = &record.history.files;
    let has_file_each = files.len() == spreads.len();
    let shot = |(place, Spread { key, traces }): (usize, Spread)| {
        let title = match files.get(place) {
            Some((name, _)) if has_file_each => name.clone(),
            _ => format!("{}, {}", record.title(), key.label()),
        };
        part(traces.into_iter().map(|index| chosen[index]).collect(), title)
    };
    Ok(spreads.into_iter().enumerate().map(shot).collect())
}

/// The spreads by shot alone.
fn shots_in(mut headers: Vec<Header>) -> Vec<Spread> {
    for header in &mut headers {
        header.channel = None;
    }
    spreads(&headers)
}

/// The name and the traces of each file that the gather was read from, or of the gather itself.
fn files_of(record: &Gather) -> Vec<(&str, Range<usize>)> {
    let count = record.section.count();
    let files = &record.history.files;
    if files.is_empty() {
        return vec![(record.title(), 0..count)];
    }
    let ends = files.iter().skip(1).map(|&(_, next)| next).chain([count]);
    files.iter().zip(ends).map(|((name, first), end)| (name.as_str(), *first..end)).collect()
}
