//! Records: files of traces, recognized by content. Headers are read at once and samples as they
//! are needed, so a file may be far larger than memory.

mod folder;
mod recognize;

use super::binary::{Encoding, Input};
use super::contents::{Contents, Stored, check_count};
use super::mseed;
use crate::base::digits::brief;
use crate::base::error::{Result, refuse};
use crate::base::numeric::extent;
use crate::base::units::Units;
use crate::data::gather::Gather;
use crate::data::header::Header;
use crate::data::section::Section;
use crate::data::tile::{Emit, TILE_CELLS, pipeline};
use fearless_simd::{Level, dispatch};
use folder::files_in;
use rayon::prelude::*;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
/// No wave crosses a spread faster. m/s.
const FASTEST: f64 = 5e4;
/// Threads share a tile in parts of about this many cells, which stay in cache.
const PART_CELLS: usize = 1 << 16;

/// The traces of one or more files, in order.
pub struct Record {
    pub formats: Vec<&'static str>,
    /// As the files give them; see [`Header::unknown`].
    pub headers: Vec<Header>,
    pub inputs: Vec<PathBuf>,
    pub units: Option<Units>,
    /// Each file, and the first of its traces.
    files: Vec<(PathBuf, usize)>,
    stored: Vec<Stored>,
    /// The section, but for its traces.
    template: Section,
    warnings: Vec<String>,
    /// Whether decoding has met a value that f32 rounds, and one that is not finite.
    rounded: AtomicBool,
    damaged: AtomicBool,
}

/// Reads a record into memory: SEG-Y, SU, SEG-2, SAC, miniSEED, `.npy` or text columns, recognized
/// by content, or a folder of them.
///
/// The file must give its sample interval. A sample that is not finite becomes zero.
pub fn read_record(path: impl AsRef<Path>) -> Result<Gather> {
    Record::open(&[path.as_ref().into()])?.gather()
}

impl Record {
    pub fn open(paths: &[PathBuf]) -> Result<Self> {
        let files: Vec<PathBuf> =
            paths.iter().map(|path| files_in(path)).collect::<Result<Vec<_>>>()?.concat();
        let mut all: Vec<Contents> =
            files.iter().map(|file| Contents::read(file)).collect::<Result<_>>()?;
        check_count(all.iter().map(|contents| contents.headers.len()).sum())?;
        share_time_zero(&mut all);
        let name = paths[0].file_name().unwrap_or(paths[0].as_os_str()).to_string_lossy();
        let title = if paths.len() > 1 {
            format!("{name} and {} more", paths.len() - 1)
        } else {
            name.into()
        };
        fn agreed<T: PartialEq>(all: &[Contents], value: fn(&Contents) -> Option<T>) -> Option<T> {
            value(&all[0])
                .filter(|first| all.iter().all(|each| value(each).as_ref() == Some(first)))
        }
        let template = Section {
            quantity: agreed(&all, |each| each.quantity).unwrap_or_default(),
            component: agreed(&all, |each| each.component),
            reduction_slowness: agreed(&all, |each| each.reduction_slowness).unwrap_or(0.0),
            ..Section::listed(Vec::new(), title)
        };
        let mut record = Self {
            formats: Vec::new(),
            headers: Vec::new(),
            inputs: files.clone(),
            units: agreed(&all, |each| each.units),
            files: Vec::new(),
            stored: Vec::new(),
            template,
            warnings: Vec::new(),
            rounded: false.into(),
            damaged: false.into(),
        };
        for (file, contents) in files.into_iter().zip(all) {
            record.files.push((file, record.headers.len()));
            record
                .formats
                .extend(Some(contents.format).filter(|format| !record.formats.contains(format)));
            record.headers.extend(contents.headers);
            record.stored.extend(contents.stored);
            record.warnings.extend(contents.warnings);
            record.inputs.extend(contents.companion);
        }
        Ok(record)
    }

    pub fn title(&self) -> &str {
        &self.template.title
    }

    /// The file that holds a trace.
    pub fn file_of(&self, trace: usize) -> &Path {
        &self.files[self.files.partition_point(|file| file.1 <= trace) - 1].0
    }

    /// The traces with their geometry, for which dt must be known.
    pub fn section(&self) -> Result<Section> {
        if let Some(trace) = self.headers.iter().position(|header| header.dt.is_nan()) {
            refuse!(
                "{} does not give its sample interval; supply it in seconds with --dt",
                self.file_of(trace).display()
            );
        }
        let known = |header: &Header| Header {
            start: if header.start.is_nan() { 0.0 } else { header.start },
            ..header.clone()
        };
        let traces = crate::data::section::Traces::Listed(self.headers.iter().map(known).collect());
        Ok(Section { traces, units: self.units.unwrap_or_default(), ..self.template.clone() })
    }

    /// What is wrong with the offsets, if they cannot be those of a record section.
    pub fn offset_fault(&self) -> Option<String> {
        let (least, most) = extent(self.headers.iter().filter_map(|header| header.offset));
        let (first, last) = extent(self.headers.iter().flat_map(|header| {
            [0.0, header.start, header.end(), header.samples as f64 * header.dt]
        }));
        let fault = match () {
            () if self.headers.iter().any(|header| header.offset.is_none()) => {
                "does not give its offsets".into()
            }
            () if least == most && self.headers.len() > 1 => {
                format!("gives every trace the offset {} m", brief(least))
            }
            () if last > first && most - least > FASTEST * (last - first) => {
                format!(
                    "gives offsets from {} to {} m, which no wave crosses in its {} s",
                    brief(least),
                    brief(most),
                    brief(last - first)
                )
            }
            () => return None,
        };
        Some(format!("{} {fault}; supply them with --offsets FIRST:LAST", self.title()))
    }

    /// The readers' warnings, and those about the samples read so far.
    pub fn warnings(&self) -> Vec<String> {
        let rounded = "some samples have more digits than float32, in which they are handled, and are rounded to it (by at most 6e-8)";
        let found = [
            (&self.rounded, rounded),
            (
                &self.damaged,
                "some samples are NaN, infinite or beyond float32, and are taken as zero",
            ),
        ];
        let found = found
            .into_iter()
            .filter(|each| each.0.load(Relaxed))
            .map(|each| format!("{}: {}", self.title(), each.1));
        self.warnings.iter().cloned().chain(found).collect()
    }

    /// Cuts `traces` into runs of about `cells`, each within one file, and gives their cells.
    fn runs(
        &self,
        traces: Range<usize>,
        cells: usize,
    ) -> impl Iterator<Item = (Range<usize>, usize)> {
        let mut first = traces.start;
        std::iter::from_fn(move || {
            let stop = self
                .files
                .get(self.files.partition_point(|file| file.1 <= first))
                .map_or(traces.end, |file| file.1.min(traces.end));
            let (mut end, mut total) = (first, 0);
            while end < stop
                && (end == first || total + self.headers[end].samples + 64 * (end - first) <= cells)
            {
                (end, total) = (end + 1, total + self.headers[end].samples);
            }
            (end > first).then(|| (std::mem::replace(&mut first, end)..end, total))
        })
    }

    pub fn stream(&self, emit: &mut Emit<'_>) -> Result<()> {
        let fill = |traces: Range<usize>, mut cells: &mut [f32]| {
            let input = Input::open(self.file_of(traces.start))?;
            let share = |(run, count)| (run, cells.split_off_mut(..count).unwrap_or_default());
            let parts: Vec<(Range<usize>, &mut [f32])> =
                self.runs(traces, PART_CELLS).map(share).collect();
            let decoded =
                parts.into_par_iter().try_for_each_init(Vec::new, |bytes, (run, cells)| {
                    self.decode(&input, run, cells, bytes)
                });
            decoded.map_err(|error| error.at(input.path.display()))
        };
        // Copying is the whole of the work, and it gains from tiles that stay in cache.
        pipeline(self.runs(0..self.headers.len(), TILE_CELLS / 4), fill, emit)
    }

    pub fn gather(&self) -> Result<Gather> {
        Ok(Gather::collect(self.section()?, |emit| self.stream(emit))?.0)
    }

    fn decode(
        &self,
        input: &Input,
        traces: Range<usize>,
        mut cells: &mut [f32],
        bytes: &mut Vec<u8>,
    ) -> Result<()> {
        let span = |trace: usize| match self.stored[trace] {
            Stored::InFile { position, encoding, .. } => {
                position..position + encoding.bytes_for(self.headers[trace].samples) as u64
            }
            _ => 0..0,
        };
        let mut loaded = 0..0;
        for trace in traces.clone() {
            let out = cells.split_off_mut(..self.headers[trace].samples).unwrap_or_default();
            let own = span(trace);
            if own.start < loaded.start || own.end > loaded.end {
                // One read serves all the traces that follow closely.
                let close = (trace + 1..traces.end)
                    .take_while(|&next| span(next).start.wrapping_sub(span(next - 1).end) < 4096);
                loaded = own.start..span(close.last().unwrap_or(trace)).end;
                bytes.resize(bytes.len().max((loaded.end - loaded.start) as usize), 0);
                input.fill(loaded.start, &mut bytes[..(loaded.end - loaded.start) as usize])?;
            }
            let exact = match &self.stored[trace] {
                Stored::InFile { encoding, order, .. } => {
                    let own = &bytes[(own.start - loaded.start) as usize..];
                    dispatch!(Level::new(), _simd => encoding.decode(*order, own, out))
                }
                Stored::Held(held, encoding, order) => encoding.decode(*order, held, out),
                Stored::Records(payloads) => mseed::decode(input, payloads, out)?,
            };
            if !crate::base::numeric::simd::all_finite(out) {
                out.iter_mut().filter(|value| !value.is_finite()).for_each(|value| *value = 0.0);
                self.damaged.store(true, Relaxed);
            } else if !exact
                && !matches!(self.stored[trace], Stored::InFile { encoding: Encoding::Ibm, .. })
            {
                // IBM floats lose only what is under 1e-38.
                self.rounded.store(true, Relaxed);
            }
        }
        Ok(())
    }
}

/// Puts files that count time from different instants on one axis. Its zero is the origin time
/// if they agree on one, and else the earliest of their own.
fn share_time_zero(all: &mut [Contents]) {
    let epoch = |header: &Header| header.channel.as_ref()?.epoch;
    let epochs: Option<Vec<i64>> =
        all.iter().flat_map(|contents| &contents.headers).map(epoch).collect();
    let Some(earliest) = epochs
        .as_ref()
        .filter(|all| all.iter().any(|each| *each != all[0]))
        .and_then(|all| all.iter().min())
    else {
        return;
    };
    let origin = all[0].origin.filter(|origin| {
        all.iter().all(|each| each.origin.is_some_and(|own| own.abs_diff(*origin) < 1_000_000))
    });
    let zero = origin.unwrap_or(*earliest);
    for header in all.iter_mut().flat_map(|contents| &mut contents.headers) {
        header.start += (epoch(header).unwrap_or(zero) - zero) as f64 / 1e6;
        header
            .channel
            .iter_mut()
            .for_each(|channel| std::sync::Arc::make_mut(channel).epoch = Some(zero));
    }
}
