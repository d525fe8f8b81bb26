//! Reads a record's samples from its files, tile by tile and on all threads.

use crate::base::error::Result;
use crate::base::name::{shown, title};
use crate::base::numeric::simd::all_finite;
use crate::data::header::Header;
use crate::data::tile::{Emit, TILE_CELLS, pipeline};
use crate::formats::binary::{Encoding, Input, InputFile};
use crate::formats::contents::{Stored, Term};
use crate::formats::mseed;
use crate::signal::processing::narrow;
use fearless_simd::{Level, dispatch};
use rayon::prelude::*;
use std::ops::Range;
use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

/// Copying is the whole of the work, and it gains from tiles that stay in cache.
const READ_TILE_CELLS: usize = TILE_CELLS / 4;
/// Threads share a tile in parts of about this many cells.
const PART_CELLS: usize = 1 << 16;
/// A trace's header counts as this many cells, which bounds a run of very short traces.
const HEADER_CELLS: usize = 64;
/// Traces less than a page apart are read in one call. Bytes.
const CLOSE: u64 = 4096;

const ROUNDED: &str = "some samples have more digits than float32, in which they are handled, \
                       and are rounded to it (by at most 6e-8)";
const DAMAGED: &str = "some samples are NaN, infinite or beyond float32, and are taken as zero";

/// Where a record's samples are, and what decoding has met in them.
pub struct Samples {
    /// Each file, and the first of its traces. A file may have none left.
    files: Vec<(InputFile, usize)>,
    stored: Vec<Stored>,
    /// What each trace is multiplied by. It is empty if none is.
    gains: Vec<f64>,
    rounded: AtomicBool,
    damaged: AtomicBool,
}

impl Samples {
    pub fn new(files: Vec<(InputFile, usize)>, stored: Vec<Stored>) -> Self {
        Self { files, stored, gains: Vec::new(), rounded: false.into(), damaged: false.into() }
    }

    /// The place in `files` of the one after that which holds a trace.
    fn next_file(&self, trace: usize) -> usize {
        self.files.partition_point(|&(_, first)| first <= trace)
    }

    pub fn file_of(&self, trace: usize) -> &Path {
        &self.files[self.next_file(trace) - 1].0.path
    }

    /// Each file's name without its folder, and the first of its traces.
    pub fn file_names(&self) -> Vec<(String, usize)> {
        let ends = self.files.iter().skip(1).map(|&(_, next)| next).chain([self.stored.len()]);
        let used = self.files.iter().zip(ends).filter(|&(&(_, first), end)| first < end);
        used.map(|((file, first), _)| (title(&file.path), *first)).collect()
    }

    /// Drops the traces for which `keep` is false.
    pub fn retain(&mut self, keep: &[bool]) {
        let mut counted = 0;
        let mut kept = 0;
        for (_, first) in &mut self.files {
            kept += keep[counted..*first].iter().filter(|&&is_kept| is_kept).count();
            counted = std::mem::replace(first, kept);
        }
        retain(&mut self.stored, keep);
        retain(&mut self.gains, keep);
    }

    /// Multiplies each trace by a factor from now on.
    pub fn scale(&mut self, factors: impl Iterator<Item = f64>) {
        self.gains.resize(self.stored.len(), 1.0);
        for (gain, factor) in self.gains.iter_mut().zip(factors) {
            *gain *= factor;
        }
    }

    /// A trace of so many samples, as a part of another.
    pub fn term(&self, trace: usize, samples: usize, skipped: usize, weight: f64) -> Term {
        Term {
            file: self.next_file(trace) - 1,
            stored: self.stored[trace].clone(),
            samples,
            skipped,
            weight: weight * self.gains.get(trace).unwrap_or(&1.0),
        }
    }

    /// Puts the sum of two terms in a trace's place.
    pub fn mix(&mut self, trace: usize, terms: [Term; 2]) {
        self.stored[trace] = Stored::Mixed(terms.into());
        if let Some(gain) = self.gains.get_mut(trace) {
            *gain = 1.0;
        }
    }

    /// What was wrong with the samples read so far.
    pub fn faults(&self) -> impl Iterator<Item = &'static str> {
        let rounded = self.rounded.load(Relaxed).then_some(ROUNDED);
        let damaged = self.damaged.load(Relaxed).then_some(DAMAGED);
        rounded.into_iter().chain(damaged)
    }

    pub fn stream(&self, headers: &[Header], emit: &mut Emit<'_>) -> Result<()> {
        let fill = |traces: Range<usize>, mut cells: &mut [f32]| {
            let input = self.files[self.next_file(traces.start) - 1].0.open()?;
            let share = |(run, count)| (run, cells.split_off_mut(..count).unwrap_or_default());
            let parts: Vec<(Range<usize>, &mut [f32])> =
                self.runs(headers, traces, PART_CELLS).map(share).collect();
            let decode = |bytes: &mut Vec<u8>, (run, cells): (Range<usize>, &mut [f32])| {
                self.decode(&input, headers, run, cells, bytes)
            };
            let decoded = parts.into_par_iter().try_for_each_init(Vec::new, decode);
            decoded.map_err(|error| error.at(shown(&input.path)))
        };
        pipeline(self.runs(headers, 0..headers.len(), READ_TILE_CELLS), fill, emit)
    }

    /// Cuts `traces` into runs of about `most_cells`, each within one file, and gives their cells.
    fn runs(
        &self,
        headers: &[Header],
        mut traces: Range<usize>,
        most_cells: usize,
    ) -> impl Iterator<Item = (Range<usize>, usize)> {
        std::iter::from_fn(move || {
            let first = traces.next()?;
            let file_end = self.files.get(self.next_file(first)).map(|&(_, first)| first);
            let stop = traces.end.min(file_end.unwrap_or(usize::MAX));

            let mut cells = headers[first].samples;
            while traces.start < stop {
                let with_next = cells + headers[traces.start].samples;
                if with_next + HEADER_CELLS * (traces.start - first) > most_cells {
                    break;
                }
                cells = with_next;
                traces.start += 1;
            }
            Some((first..traces.start, cells))
        })
    }

    /// `bytes` is scratch space.
    fn decode(
        &self,
        input: &Input,
        headers: &[Header],
        traces: Range<usize>,
        mut cells: &mut [f32],
        bytes: &mut Vec<u8>,
    ) -> Result<()> {
        let span = |trace: usize| match self.stored[trace] {
            Stored::InFile { position, encoding, .. } => {
                position..position + encoding.bytes_for(headers[trace].samples) as u64
            }
            _ => 0..0,
        };
        let follows_closely =
            |&trace: &usize| span(trace).start.wrapping_sub(span(trace - 1).end) < CLOSE;

        let mut loaded = 0..0;
        for trace in traces.clone() {
            let own = span(trace);
            if own.start < loaded.start || own.end > loaded.end {
                let last = (trace + 1..traces.end).take_while(follows_closely).last();
                loaded = own.start..span(last.unwrap_or(trace)).end;
                let length = (loaded.end - loaded.start) as usize;
                bytes.resize(bytes.len().max(length), 0);
                input.fill(loaded.start, &mut bytes[..length])?;
            }

            let out = cells.split_off_mut(..headers[trace].samples).unwrap_or_default();
            let own = &bytes[own.start.saturating_sub(loaded.start) as usize..];
            self.decode_trace(input, &self.stored[trace], own, out)?;
            if let Some(&gain) = self.gains.get(trace) {
                for value in out {
                    *value = narrow(gain * f64::from(*value));
                }
            }
        }
        Ok(())
    }

    /// `bytes` start with the trace's own, if it lies in the file in one piece.
    fn decode_trace(
        &self,
        input: &Input,
        stored: &Stored,
        bytes: &[u8],
        out: &mut [f32],
    ) -> Result<()> {
        let is_exact = match stored {
            Stored::InFile { encoding, order, .. } => {
                let fits = dispatch!(Level::new(), _simd => encoding.decode(*order, bytes, out));
                // IBM floats lose only what is under 1e-38.
                fits || matches!(encoding, Encoding::Ibm)
            }
            Stored::Held(held, encoding, order) => encoding.decode(*order, held, out),
            Stored::Records(payloads) => mseed::decode(input, payloads, out)?,
            Stored::Mixed(terms) => {
                let [first, second] = [self.read_term(&terms[0])?, self.read_term(&terms[1])?];
                for (value, (first, second)) in out.iter_mut().zip(first.zip(second)) {
                    *value = narrow(first + second);
                }
                true
            }
        };
        self.mend(out, is_exact);
        Ok(())
    }

    /// What the term adds to each sample.
    fn read_term(&self, term: &Term) -> Result<impl Iterator<Item = f64>> {
        let (file, _) = &self.files[term.file];
        let input = file.open()?;
        let bytes = match term.stored {
            Stored::InFile { position, encoding, .. } => {
                input.read(position, encoding.bytes_for(term.samples), "a trace")?
            }
            _ => Vec::new(),
        };
        let mut samples = vec![0.0; term.samples];
        self.decode_trace(&input, &term.stored, &bytes, &mut samples)?;
        Ok(samples.into_iter().skip(term.skipped).map(|value| term.weight * f64::from(value)))
    }

    /// Zeroes what is not finite, and notes what should be warned of.
    fn mend(&self, samples: &mut [f32], is_exact: bool) {
        if !all_finite(samples) {
            for value in samples.iter_mut().filter(|value| !value.is_finite()) {
                *value = 0.0;
            }
            self.damaged.store(true, Relaxed);
        } else if !is_exact {
            self.rounded.store(true, Relaxed);
        }
    }
}

/// Drops the items for which `keep` is false.
pub fn retain<T>(items: &mut Vec<T>, keep: &[bool]) {
    let mut keep = keep.iter();
    items.retain(|_| keep.next() == Some(&true));
}
