//! Sorts traces by shot and component.

use super::header::Header;
use std::collections::HashMap;

/// Groups of fewer traces than this, on average, are no spreads. A stack, or one receiver's record
/// of many shots, has a shot for each trace; one station has a component for each.
pub const LEAST_SPREAD: usize = 2;
/// The numbers that a message lists, before it gives only the first and the last.
const MOST_LISTED: usize = 8;

/// What tells one spread from another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Key {
    pub shot: Option<i32>,
    pub letter: Option<char>,
}

/// The traces of one component of one shot.
#[derive(Clone, Debug)]
pub struct Spread {
    /// Only those parts of it that differ between the spreads.
    pub key: Key,
    pub traces: Vec<usize>,
}

impl Key {
    /// As in `shot 3, Z`. It is empty if the spread is the only one.
    pub fn label(self) -> String {
        let shot = self.shot.map(|shot| format!("shot {shot}"));
        let letter = self.letter.map(|letter| match shot {
            Some(_) => letter.into(),
            None => format!("component {letter}"),
        });
        shot.into_iter().chain(letter).collect::<Vec<_>>().join(", ")
    }
}

/// Whether the traces differ in their shots.
pub fn has_shots(headers: &[Header]) -> bool {
    headers.iter().any(|header| header.shot != headers[0].shot)
}

/// Whether the traces differ in their components.
pub fn has_components(headers: &[Header]) -> bool {
    headers.iter().any(|header| header.component() != headers[0].component())
}

/// Whether the traces are of several shots, and those of several traces.
pub fn has_whole_shots(headers: &[Header]) -> bool {
    has_shots(headers) && LEAST_SPREAD * shots(headers).len() <= headers.len()
}

/// The spreads in the order of their first traces, or none if all the traces make one.
pub fn spreads(headers: &[Header]) -> Vec<Spread> {
    let has_shots = has_shots(headers);
    let has_letters = has_components(headers);
    let ways = [(true, true), (false, true), (true, false)];
    let useful = ways
        .into_iter()
        .filter(|&(by_shot, by_letter)| (has_shots || !by_shot) && (has_letters || !by_letter));

    let mut sorted = useful.filter_map(|(by_shot, by_letter)| {
        sort(headers, |header| Key {
            shot: header.shot.filter(|_| by_shot),
            letter: header.component().filter(|_| by_letter),
        })
    });
    sorted.next().unwrap_or_default()
}

/// Nothing if the groups are too small to be spreads.
fn sort(headers: &[Header], key_of: impl Fn(&Header) -> Key) -> Option<Vec<Spread>> {
    // The keys are counted first, since millions of tiny lists would not fit in memory.
    let mut places: HashMap<Key, u32> = HashMap::new();
    let runs = || headers.chunk_by(|a, b| key_of(a) == key_of(b));
    for run in runs() {
        let next = places.len() as u32;
        places.entry(key_of(&run[0])).or_insert(next);
        if LEAST_SPREAD * places.len() > headers.len() {
            return None;
        }
    }

    let mut spreads = vec![Spread { key: Key::default(), traces: Vec::new() }; places.len()];
    let mut first = 0;
    for run in runs() {
        let key = key_of(&run[0]);
        let spread = &mut spreads[places[&key] as usize];
        spread.key = key;
        spread.traces.extend(first..first + run.len());
        first += run.len();
    }
    Some(spreads)
}

/// The numbers of the shots, rising.
pub fn shots(headers: &[Header]) -> Vec<i32> {
    let mut shots: Vec<i32> = headers.iter().filter_map(|header| header.shot).collect();
    shots.sort_unstable();
    shots.dedup();
    shots
}

/// The letters of the components, in the order of their first traces.
pub fn letters(headers: &[Header]) -> Vec<char> {
    let mut letters = Vec::new();
    for letter in headers.iter().filter_map(Header::component) {
        if !letters.contains(&letter) {
            letters.push(letter);
        }
    }
    letters
}

/// As in `1, 2, 5`, or if they are many, `1 to 240`.
pub fn listed(items: &[impl ToString]) -> String {
    match items {
        [first, .., last] if items.len() > MOST_LISTED => {
            format!("{} to {}", first.to_string(), last.to_string())
        }
        _ => items.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "),
    }
}
