//! Records: files of traces, recognized by content. Headers are read at once and samples as they
//! are needed, so a file may be far larger than memory.

mod clock;
mod files;
mod folder;
mod recognize;
mod samples;
mod summary;

pub use summary::{RecordSummary, TraceSummary};

use super::intake::keeping_pipes;
use super::output::{self, Extensions, GATHERS, Outputs, Written};
use crate::base::digits::tidy;
use crate::base::error::{Result, refuse};
use crate::base::name::shown;
use crate::base::numeric::linspace;
use crate::base::progress::Progress;
use crate::base::setting::Setting;
use crate::base::units::Units;
use crate::data::gather::{Gather, History};
use crate::data::header::{Header, SAMPLE_INTERVALS};
use crate::data::section::{MOST_COMPONENTS, Section, offset_fault};
use crate::data::tile::Emit;
use files::Files;
use samples::Samples;
use std::fmt;
use std::path::{Path, PathBuf};

/// The latest start that may be supplied, s: thirty years.
const LATEST_START: f64 = 1e9;
/// The farthest offset that may be supplied, m: 250 times round the Earth.
const FARTHEST_OFFSET: f64 = 1e10;

/// The signed distances of a record's traces from the source, m.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Offsets {
    /// Evenly from the first trace's to the last one's.
    Span(f64, f64),
    /// One for each trace.
    Each(Vec<f64>),
}

/// Reads a record into memory: SEG-Y, SU, SEG-2, SAC, miniSEED, `.npy` or text columns, recognized
/// by content, or a folder of them.
///
/// A sample that is not a finite float32 becomes zero, and [`Gather::warnings`] says so.
/// [`Record`] supplies what a file does not say, and handles files that are larger than memory.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("shot.csv");
/// std::fs::write(&path, "time_s,x=5m\n0,1\n0.01,1e60\n0.02,3\n")?;
/// let gather = wavetrain::read_record(&path)?;
/// assert_eq!(gather.samples(), [1.0, 0.0, 3.0]);
/// assert!(gather.warnings()[0].contains("taken as zero"));
/// # Ok::<(), wavetrain::Error>(())
/// ```
///
/// # Errors
/// As for [`Record::open`] and [`Record::gather`].
pub fn read_record(path: impl AsRef<Path>) -> Result<Gather> {
    Record::open(&[path])?.gather()
}

/// The traces of one or more files, in order, with their samples still on the disk.
///
/// ```
/// use wavetrain::{Offsets, Record};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("bare.txt");
/// std::fs::write(&path, "3 1 4\n1 5 9\n2 6 5\n3 5 8\n")?;
/// let record = Record::open(&[path])?.with_dt(0.002)?.with_offsets(Offsets::Span(10.0, 14.0))?;
/// assert_eq!(record.gather()?.trace(1).offset, Some(12.0));
/// record.write(&[folder.path().join("shot.sgy")])?;
/// # Ok::<(), wavetrain::Error>(())
/// ```
pub struct Record {
    /// As the files give them; see [`Header::unknown`].
    headers: Vec<Header>,
    samples: Samples,
    /// The section, but for its traces.
    template: Section,
    formats: Vec<&'static str>,
    pub(crate) inputs: Vec<PathBuf>,
    warnings: Vec<String>,
    progress: Progress,
}

impl Record {
    pub(crate) const EXTENSIONS: Extensions = &[GATHERS];

    /// Reads the headers of these files, and of the files in these folders, as one record.
    ///
    /// # Errors
    /// If there is no path, or a file cannot be read, is in no known format or is damaged.
    pub fn open(paths: &[impl AsRef<Path>]) -> Result<Self> {
        let files = Files::read(&output::owned(paths))?;
        Ok(Self {
            headers: files.headers,
            samples: Samples::new(files.starts, files.stored),
            template: files.template,
            formats: files.formats,
            inputs: files.inputs,
            warnings: files.warnings,
            progress: Progress::default(),
        })
    }

    /// Each file or folder as a shot of its own. If each holds one trace, they make one shot.
    ///
    /// # Errors
    /// As for [`Self::open`].
    pub fn open_shots(paths: &[impl AsRef<Path>]) -> Result<Vec<Self>> {
        keeping_pipes(|| Self::open_as_shots(paths))
    }

    fn open_as_shots(paths: &[impl AsRef<Path>]) -> Result<Vec<Self>> {
        let shots: Vec<Self> =
            paths.iter().map(|path| Self::open(&[path])).collect::<Result<_>>()?;
        if shots.iter().all(|shot| shot.headers.len() == 1) {
            return Ok(vec![Self::open(paths)?]);
        }
        Ok(shots)
    }

    /// Supplies or overrides the sample interval, s.
    ///
    /// # Errors
    /// If it is not from 1e-12 to 1e9 s.
    pub fn with_dt(mut self, dt: f64) -> Result<Self> {
        if !SAMPLE_INTERVALS.contains(&dt) {
            let (least, most) = SAMPLE_INTERVALS.into_inner();
            refuse!("{} takes a time from {least:e} to {most:e} s, not {dt}", Setting::Dt);
        }
        for header in &mut self.headers {
            header.dt = dt;
        }
        Ok(self)
    }

    /// Supplies or overrides the time of the first sample, s. It is negative before the trigger.
    ///
    /// # Errors
    /// If it is not within 1e9 s of zero.
    pub fn with_start(mut self, start: f64) -> Result<Self> {
        if !(-LATEST_START..=LATEST_START).contains(&start) {
            refuse!("{} takes a time within {LATEST_START:e} s of zero", Setting::Start);
        }
        for header in &mut self.headers {
            header.start = start;
        }
        Ok(self)
    }

    /// Supplies or overrides the offsets.
    ///
    /// # Errors
    /// If a list does not have one for each trace, or an offset is not within 1e10 m.
    pub fn with_offsets(mut self, offsets: Offsets) -> Result<Self> {
        let count = self.headers.len();
        let offsets = match offsets {
            Offsets::Span(first, last) => linspace(first, last, count).collect(),
            Offsets::Each(list) => list,
        };
        if offsets.len() != count {
            let given = offsets.len();
            let title = self.title();
            refuse!("{} gives {given} offsets, but {title} has {count} traces", Setting::Offsets);
        }
        if !offsets.iter().all(|offset| offset.abs() <= FARTHEST_OFFSET) {
            refuse!("{} must be within {FARTHEST_OFFSET:e} m; check the units", Setting::Offsets);
        }
        for (header, offset) in self.headers.iter_mut().zip(offsets) {
            header.offset = Some(tidy(offset));
        }
        Ok(self)
    }

    /// Chooses the units of distances in figures and text files. Arguments stay in SI.
    pub fn with_units(mut self, units: Units) -> Self {
        self.template.stated_units = Some(units);
        self
    }

    /// Reports the traces done whenever the samples are read, and stops if it is cancelled.
    pub fn with_progress(self, progress: Progress) -> Self {
        Self { progress, ..self }
    }

    /// The first file's name, and how many more there are.
    pub fn title(&self) -> &str {
        &self.template.title
    }

    /// How many traces there are.
    pub fn trace_count(&self) -> usize {
        self.headers.len()
    }

    /// What the headers gave cause to say, and the samples that have been read so far.
    pub fn warnings(&self) -> Vec<String> {
        let of_samples = self.samples.faults().map(|fault| format!("{}: {fault}", self.title()));
        self.warnings.iter().cloned().chain(of_samples).collect()
    }

    /// Reads the samples into memory. The gather has the record's warnings.
    ///
    /// # Errors
    /// If the sample interval is unknown, the samples cannot be read or do not fit in memory, or
    /// the work is cancelled.
    pub fn gather(&self) -> Result<Gather> {
        let (mut gather, ()) = Gather::collect(self.section()?, |emit| self.stream(emit))?;
        let files = self.samples.file_names();
        gather.history = History { warnings: self.warnings(), files, station_size: None };
        Ok(gather)
    }

    /// Streams the traces into `.npy`, `.csv`, `.sgy`, `.su`, `.mseed` or `.sac` files.
    /// The result has the record's warnings too.
    ///
    /// # Errors
    /// If the sample interval is unknown or the samples cannot be read; if a path has another
    /// extension, is one of the record's own files or cannot be written; if a format cannot hold
    /// the traces; or if the work is cancelled.
    pub fn write(&self, paths: &[impl AsRef<Path>]) -> Result<Written> {
        let paths = output::owned(paths);
        output::check(&paths, Self::EXTENSIONS, &self.inputs)?;
        let section = self.section()?;
        let mut outputs = Outputs::create(&section, &paths)?;
        self.stream(&mut |tile| outputs.write(&tile))?;

        let mut written = outputs.finish()?;
        written.warnings.splice(..0, self.warnings());
        Ok(written)
    }

    /// Reads through the samples, and says what the record holds. It needs no geometry.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("shot.sgy");
    /// wavetrain::Gather::new(0.001, &[2.0, 4.0], vec![-1.0; 200])?.save(&path)?;
    /// let record = wavetrain::Record::open(&[path])?;
    /// let summary = record.summary()?;
    /// assert!(summary.traces().all(|trace| trace.dt == Some(0.001) && trace.sum_abs == 100.0));
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the samples cannot be read, or the work is cancelled.
    pub fn summary(&self) -> Result<RecordSummary<'_>> {
        let mut summary = RecordSummary::new(&self.headers, &self.formats, self.template.units());
        self.stream(&mut |tile| {
            summary.add(&tile);
            Ok(())
        })?;

        summary.warnings = self.warnings();
        summary.warnings.extend(self.check_dt().err().map(|error| error.to_string()));
        if self.headers.len() > MOST_COMPONENTS {
            summary.warnings.extend(offset_fault(&self.headers, self.title()));
        }
        Ok(summary)
    }

    fn check_dt(&self) -> Result<()> {
        match self.headers.iter().position(|header| header.dt.is_nan()) {
            Some(trace) => refuse!(
                "{} does not give its sample interval; supply it in seconds with {}",
                shown(self.samples.file_of(trace)),
                Setting::Dt
            ),
            None => Ok(()),
        }
    }

    /// The traces with their geometry, for which dt must be known. An unknown start is zero.
    pub(crate) fn section(&self) -> Result<Section> {
        self.check_dt()?;
        let known = |header: &Header| {
            let start = if header.start.is_nan() { 0.0 } else { header.start };
            Header { start, ..header.clone() }
        };
        Ok(self.template.with_headers(self.headers.iter().map(known)))
    }

    pub(crate) fn stream(&self, emit: &mut Emit<'_>) -> Result<()> {
        self.progress.check()?;
        self.samples.stream(&self.headers, &mut |tile| {
            let done = tile.traces.end;
            emit(tile)?;
            self.progress.report(done, self.headers.len())
        })
    }
}

impl fmt::Debug for Record {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = out.debug_struct("Record");
        fields.field("title", &self.title()).field("traces", &self.trace_count());
        fields.finish_non_exhaustive()
    }
}
