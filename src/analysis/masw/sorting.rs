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

/// Sorting a trace and readying it take less than this many bytes, besides two copies of its
/// samples: one as it is, and one damped.
const BYTES_PER_TRACE: usize = 512;
const BYTES_PER_SAMPLE: usize = 2 * size_of::<f32>();

/// One component of one shot.
pub struct Part<'a> {
    pub record: &'a Gather,
    /// Its traces' places in the record.
    pub traces: Vec<usize>,
    /// Their headers, and what messages call them.
    pub section: Section,
}

impl Part<'_> {
    /// The sum of the squares of its samples.
    pub fn energy(&self) -> f64 {
        let samples = self.traces.iter().flat_map(|&trace| self.record.trace(trace).samples);
        samples.map(|&sample| f64::from(sample).powi(2)).sum()
    }

    pub fn shot_number(&self) -> Option<i32> {
        self.traces.first().and_then(|&trace| self.record.trace(trace).shot)
    }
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
        record.check_room(BYTES_PER_TRACE, BYTES_PER_SAMPLE)?;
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

/// Every component of every shot of a record, each with its letter if that is known.
pub fn every_component(record: &Gather) -> Result<Vec<(Option<char>, Part<'_>)>> {
    record.check_room(BYTES_PER_TRACE, BYTES_PER_SAMPLE)?;
    let section = &record.section;
    let letter_of = |&trace: &usize| section.component_of(&section.header(trace));
    let mut traces: Vec<usize> = (0..section.count()).collect();
    // Z comes first, since a figure shows the first shot.
    traces.sort_by_cached_key(|trace| (letter_of(trace) != Some('Z'), letter_of(trace)));

    let components: Vec<&[usize]> = traces.chunk_by(|a, b| letter_of(a) == letter_of(b)).collect();
    let is_one_of_several = components.len() > 1;
    let mut parts = Vec::new();
    for chosen in components {
        let letter = letter_of(&chosen[0]);
        for mut part in shots_of(record, chosen.to_vec()) {
            if let Some(letter) = letter.filter(|_| is_one_of_several) {
                part.section.title += &format!(", component {letter}");
            }
            parts.push((letter, part));
        }
    }
    Ok(parts)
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
    Ok(shots_of(record, chosen))
}

/// Parts these traces of a record by their shots.
fn shots_of(record: &Gather, chosen: Vec<usize>) -> Vec<Part<'_>> {
    let section = &record.section;
    let headers: Vec<Header> = chosen.iter().map(|&trace| section.header(trace)).collect();
    let spreads = shots_in(headers);
    let part = |traces: Vec<usize>, title: String| Part {
        record,
        section: Section { title, ..section.part(&traces) },
        traces,
    };
    let files = &record.history.files;
    let file_of = |trace: usize| files.partition_point(|&(_, first)| first <= trace).checked_sub(1);
    // The name of the one file that holds these traces, if there are several files.
    let name_of = |traces: &[usize]| {
        let file = file_of(*traces.first()?).filter(|_| files.len() > 1)?;
        traces.iter().all(|&trace| file_of(trace) == Some(file)).then(|| files[file].0.clone())
    };
    if spreads.is_empty() {
        let title = name_of(&chosen).unwrap_or_else(|| record.title().into());
        return vec![part(chosen, title)];
    }

    let places = |spread: &Spread| Vec::from_iter(spread.traces.iter().map(|&index| chosen[index]));
    let names: Vec<Option<String>> =
        spreads.iter().map(|spread| name_of(&places(spread))).collect();
    let shot = |(spread, name): (&Spread, &Option<String>)| {
        let title = match name {
            Some(own) if names.iter().filter(|&other| other == name).count() == 1 => own.clone(),
            _ => format!("{}, {}", name.as_deref().unwrap_or(record.title()), spread.key.label()),
        };
        part(places(spread), title)
    };
    spreads.iter().zip(&names).map(shot).collect()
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
