//! Finds a record's shots where their numbers do not tell them apart, and numbers them.

use super::clock::is_same_origin;
use crate::base::numeric::extent;
use crate::base::setting::Setting;
use crate::data::header::Header;
use crate::data::place::Position;
use crate::data::section::MOST_COMPONENTS;
use crate::data::spread::{LEAST_SPREAD, has_shots, listed};
use std::collections::{HashMap, HashSet};
use std::ops::Range;

/// A piece is compared with this many of the latest shots of its number. It allows for a folder
/// of that many earthquakes, sorted by station.
const MOST_COMPARED: usize = 500;
/// A record in more pieces than this is not sorted by shot, and they would fill the memory.
const MOST_PIECES: usize = 1_000_000;

/// What the paths that a caller gives are to each other.
#[derive(Clone, Copy, PartialEq)]
pub enum Joining {
    /// Parts of one shot, unless their headers show otherwise.
    Parts,
    /// Different shots, unless each has only one trace.
    Shots,
}

/// Where a file came from.
pub struct Origin {
    pub traces: usize,
    /// The place of the path that led to it, among those given.
    pub argument: usize,
    pub is_in_folder: bool,
}

/// Traces that follow each other in one file, with one number and one source.
struct Piece {
    traces: Range<usize>,
    file: usize,
    /// Whether the offsets of the traces before it begin again here.
    restarts: bool,
}

struct Shot {
    first_trace: usize,
    last_file: usize,
    /// The least and the greatest offset of each piece that is a spread, with its component.
    spans: Vec<(Option<char>, (f64, f64))>,
}

/// A shot whose number is missing, or is an earlier shot's, gets the next one that is free.
/// Says what was guessed or replaced.
pub fn tell_apart(headers: &mut [Header], files: &[Origin], joining: Joining) -> Option<String> {
    if files.len() == 1 && has_shots(headers) {
        return None;
    }
    let has_spreads = files.last().is_some_and(|last| last.argument + 1 < headers.len());
    let mut sorter = Sorter {
        headers,
        files,
        parts_arguments: joining == Joining::Shots && has_spreads,
        shots: Vec::new(),
        by_number: HashMap::new(),
        is_guess: false,
    };
    let sorted = sorter.sort().filter(|_| sorter.shots.len() > 1)?;

    let stated: Vec<Option<i32>> =
        sorter.shots.iter().map(|shot| headers[shot.first_trace].shot).collect();
    let is_guess = sorter.is_guess;
    let numbers = distinct(&stated);
    for (traces, shot) in sorted {
        for header in &mut headers[traces] {
            header.shot = Some(numbers[shot]);
        }
    }

    let changed = numbers.iter().zip(&stated).filter(|&(&new, &old)| Some(new) != old);
    let new: Vec<i32> = changed.map(|(&new, _)| new).collect();
    // Programs that know of no number write 1.
    let had_numbers = stated.iter().flatten().any(|&number| number != 1);
    if is_guess {
        Some(format!(
            "its offsets begin again with no new shot number, so it is taken as shots {}; \
             if these are components, choose one with {}",
            listed(&numbers),
            Setting::Shots
        ))
    } else if had_numbers && !new.is_empty() && joining == Joining::Parts {
        Some(format!("shots whose numbers repeat or are missing become {}", listed(&new)))
    } else {
        None
    }
}

/// The first shot of each number keeps it, and the others count on from the greatest.
fn distinct(stated: &[Option<i32>]) -> Vec<i32> {
    let mut last = stated.iter().flatten().copied().max().unwrap_or(0).max(0);
    let mut taken = HashSet::new();
    let number = |own: &Option<i32>| match *own {
        Some(own) if taken.insert(own) => own,
        _ => {
            last = last.wrapping_add(1);
            last
        }
    };
    stated.iter().map(number).collect()
}

struct Sorter<'a> {
    headers: &'a [Header],
    files: &'a [Origin],
    /// Whether each path that was given has shots of its own.
    parts_arguments: bool,
    shots: Vec<Shot>,
    /// The places in `shots` of those with each number.
    by_number: HashMap<Option<i32>, Vec<usize>>,
    /// Whether a restart alone has parted two shots.
    is_guess: bool,
}

impl Sorter<'_> {
    /// Runs of traces, each with its place in `shots`. Nothing if those are no spreads.
    fn sort(&mut self) -> Option<Vec<(Range<usize>, usize)>> {
        let most = self.headers.len() / LEAST_SPREAD;
        let mut sorted = Vec::new();
        for piece in pieces(self.headers, self.files) {
            let shot = self.shot_for(&piece);
            if self.shots.len() > most || sorted.len() == MOST_PIECES {
                return None;
            }
            self.shots[shot].last_file = piece.file;
            self.shots[shot].spans.extend(span(&self.headers[piece.traces.clone()]));
            sorted.push((piece.traces, shot));
        }
        Some(sorted)
    }

    /// The latest shot that the piece can belong to, or else a new one.
    fn shot_for(&mut self, piece: &Piece) -> usize {
        let number = self.headers[piece.traces.start].shot;
        let alike = self.by_number.get(&number).map_or(&[][..], Vec::as_slice);
        // Within a file, a source that has moved on does not come back.
        let is_in_file = alike.last().is_some_and(|&last| self.shots[last].last_file == piece.file);
        let compared = alike.iter().rev().take(if is_in_file { 1 } else { MOST_COMPARED });
        let found = compared.copied().find(|&shot| self.fits(piece, &self.shots[shot]));
        match found {
            Some(shot) if !piece.restarts => return shot,
            Some(_) => self.is_guess = true,
            None => {}
        }

        self.by_number.entry(number).or_default().push(self.shots.len());
        let first_trace = piece.traces.start;
        self.shots.push(Shot { first_trace, last_file: piece.file, spans: Vec::new() });
        self.shots.len() - 1
    }

    fn fits(&self, piece: &Piece, shot: &Shot) -> bool {
        let traces = &self.headers[piece.traces.clone()];
        let first = &self.headers[shot.first_trace];
        let file = &self.files[piece.file];
        if piece.file == shot.last_file {
            return traces[0].source_place() == first.source_place();
        }
        if self.parts_arguments && file.argument != self.files[shot.last_file].argument {
            return false;
        }
        if !may_share_source(&traces[0], first) {
            return false;
        }

        // An earthquake's stations lie all round it, so their distances may overlap.
        if [&traces[0], first].into_iter().all(is_of_earthquake)
            && traces[0].station() != first.station()
        {
            return true;
        }
        if traces[0].offset.is_none() {
            let is_whole_spread = file.is_in_folder && traces.len() > MOST_COMPONENTS;
            return !(is_whole_spread && traces[0].station() == first.station());
        }
        let Some((letter, (least, most))) = span(traces) else { return true };
        let overlaps = |&(own, (from, to)): &(Option<char>, (f64, f64))| {
            own == letter && least < to && from < most
        };
        !shot.spans.iter().any(overlaps)
    }
}

fn is_of_earthquake(header: &Header) -> bool {
    let is_on_globe = matches!(header.source_place().position, Some(Position::Globe { .. }));
    is_on_globe && header.origin().is_some()
}

/// Catalogues differ on an earthquake's place, so its time decides where there is one.
fn may_share_source(a: &Header, b: &Header) -> bool {
    let same_time = a.origin().zip(b.origin()).map(|(a, b)| is_same_origin(a, b));
    let same_place = match a.source_place().position.zip(b.source_place().position) {
        Some((Position::Globe { .. }, _)) if same_time.is_some() => true,
        Some((a, b)) => a == b,
        None => true,
    };
    same_place && same_time != Some(false)
}

/// The first trace's component, and the least and the greatest offset, if those differ.
fn span(traces: &[Header]) -> Option<(Option<char>, (f64, f64))> {
    let (least, most) = extent(traces.iter().filter_map(|header| header.offset));
    (least < most).then(|| (traces[0].component(), (least, most)))
}

fn pieces<'a>(headers: &'a [Header], files: &'a [Origin]) -> impl Iterator<Item = Piece> + 'a {
    let mut first = 0;
    let mut watch = Restarts::default();
    files.iter().enumerate().flat_map(move |(file, origin)| {
        let traces = first..first + origin.traces;
        first = traces.end;
        // Files of one trace each are watched as one file.
        if origin.traces > 1 || file.checked_sub(1).is_some_and(|last| files[last].traces > 1) {
            watch = Restarts::from(traces.start);
        }
        let ahead = if origin.traces > 1 { &headers[..traces.end] } else { headers };
        cut(ahead, traces, file, &mut watch)
    })
}

/// The pieces of one file. `headers` are those that its offsets may begin again in.
fn cut(headers: &[Header], traces: Range<usize>, file: usize, watch: &mut Restarts) -> Vec<Piece> {
    let trusts_numbers = has_shots(&headers[traces.clone()]);
    let mut pieces: Vec<Piece> = Vec::new();
    for trace in traces {
        if pieces.len() > MOST_PIECES {
            break;
        }
        let header = &headers[trace];
        let restarts = !trusts_numbers && watch.is_at(headers, trace);
        let continues = |piece: &Piece| {
            let first = &headers[piece.traces.start];
            let is_moved = !trusts_numbers && first.source_place() != header.source_place();
            !restarts && !is_moved && first.shot == header.shot
        };
        match pieces.last_mut() {
            Some(piece) if continues(piece) => piece.traces.end += 1,
            _ => pieces.push(Piece { traces: trace..trace + 1, file, restarts }),
        }
    }
    pieces
}

/// Watches for the first two traces of a spread to come again.
#[derive(Default)]
struct Restarts {
    first: usize,
    /// Whether some offset since then has been another than the first.
    has_moved: bool,
}

impl Restarts {
    fn from(first: usize) -> Self {
        Self { first, has_moved: false }
    }

    /// Is asked of every trace in turn.
    fn is_at(&mut self, headers: &[Header], trace: usize) -> bool {
        let key = |trace: usize| {
            let header = headers.get(trace)?;
            Some((header.offset?, header.component(), header.shot))
        };
        let repeats = |ahead: usize| key(trace + ahead) == key(self.first + ahead);
        if self.has_moved && key(trace).is_some() && repeats(0) && repeats(1) {
            *self = Self::from(trace);
            return true;
        }
        self.has_moved |= headers[trace].offset != headers[self.first].offset;
        false
    }
}
