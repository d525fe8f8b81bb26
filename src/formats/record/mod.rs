//! Records: files of traces, recognized by content. Headers are read at once and samples as they
//! are needed, so a file may be far larger than memory.

mod clock;
mod files;
mod folder;
mod offsets;
mod recognize;
mod samples;
mod select;
mod shots;
mod summary;
mod turn;

pub use offsets::Offsets;
pub use summary::{RecordSummary, TraceSummary};

use super::intake::keeping_pipes;
use super::output::{self, Extensions, GATHERS, Outputs, Written};
use super::pool::Latest;
use crate::base::error::{Result, refuse};
use crate::base::name::shown;
use crate::base::progress::Progress;
use crate::base::setting::Setting;
use crate::base::units::Units;
use crate::data::gather::{Gather, History};
use crate::data::header::{Header, SAMPLE_INTERVALS};
use crate::data::section::{MOST_COMPONENTS, Section, Traces, offset_fault};
use crate::data::selection::Selection;
use crate::data::tile::Emit;
use files::Files;
use samples::Samples;
use select::Chooser;
use shots::Joining;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The latest start that may be supplied, s: thirty years.
const LATEST_START: f64 = 1e9;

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
    headers: Arc<Vec<Header>>,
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
        Self::join(paths, Joining::Parts)
    }

    /// As [`Self::open`], but no two files or folders are parts of one shot, unless each holds one
    /// trace. This is what [`masw`](crate::masw) needs.
    ///
    /// ```no_run
    /// let blows = wavetrain::Record::open_as_shots(&["first.su", "second.su"])?;
    /// assert_eq!(blows.summary()?.shots, [1, 2]);
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Self::open`].
    pub fn open_as_shots(paths: &[impl AsRef<Path>]) -> Result<Self> {
        Self::join(paths, Joining::Shots)
    }

    fn join(paths: &[impl AsRef<Path>], joining: Joining) -> Result<Self> {
        let files = Files::read(&output::owned(paths), joining)?;
        Ok(Self {
            headers: files.headers.into(),
            samples: Samples::new(files.starts, files.stored),
            template: files.template,
            formats: files.formats,
            inputs: files.inputs,
            warnings: files.warnings,
            progress: Progress::default(),
        })
    }

    /// Each file or folder as a record of its own. If each holds one trace, they make one.
    ///
    /// # Errors
    /// As for [`Self::open`].
    pub fn open_shots(paths: &[impl AsRef<Path>]) -> Result<Vec<Self>> {
        keeping_pipes(|| Self::open_each(paths))
    }

    fn open_each(paths: &[impl AsRef<Path>]) -> Result<Vec<Self>> {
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
        for header in Arc::make_mut(&mut self.headers) {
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
        for header in Arc::make_mut(&mut self.headers) {
            header.start = start;
        }
        Ok(self)
    }

    /// Supplies or overrides the offsets. Coordinates on a map that contradict them are dropped.
    ///
    /// # Errors
    /// If a list does not have one for each trace or shot, or an offset is not within 1e10 m.
    pub fn with_offsets(mut self, offsets: Offsets) -> Result<Self> {
        offsets.apply(Arc::make_mut(&mut self.headers).as_mut_slice(), &self.template.title)?;
        Ok(self)
    }

    /// Keeps some of the traces, in their order.
    ///
    /// ```
    /// use wavetrain::{Gather, Record, Selection};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("shot.sgy");
    /// Gather::new(0.001, &[-4.0, 2.0, 4.0, 6.0], vec![1.0; 400])?.save(&path)?;
    /// let mut selection = Selection::default();
    /// selection.offset_range = Some((3.0, 5.0));
    /// assert_eq!(Record::open(&[path])?.select(&selection)?.trace_count(), 2);
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the record lacks a shot, component or channel that is asked for, or has no trace in the
    /// range; or if two horizontals cannot be rotated, for want of a direction or equal sampling.
    pub fn select(mut self, selection: &Selection) -> Result<Self> {
        let headers = Arc::make_mut(&mut self.headers);
        let chosen = Chooser { headers, samples: &mut self.samples }.apply(selection);
        let remark = chosen.map_err(|error| error.at(self.title()))?;
        self.warnings.extend(remark.map(|remark| format!("{}: {remark}", self.title())));
        self.template.component = selection.component.or(self.template.component);
        Ok(self)
    }

    /// Multiplies the samples by their headers' gains as they are read, as [`Gather::calibrate`]
    /// does in memory.
    ///
    /// ```no_run
    /// wavetrain::Record::open(&["shot.sg2"])?.calibrate().write(&["millivolts.su"])?;
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    pub fn calibrate(mut self) -> Self {
        self.samples.scale(self.headers.iter().map(Header::gain));
        let mut channels = Latest::default();
        for header in Arc::make_mut(&mut self.headers) {
            let Some(mut channel) = header.channel.as_deref().cloned() else { continue };
            channel.forget_gain();
            header.channel = channels.share(channel);
        }
        self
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

    /// The traces with their geometry, for which dt must be known.
    pub(crate) fn section(&self) -> Result<Section> {
        self.check_dt()?;
        Ok(Section { traces: Traces::Listed(Arc::clone(&self.headers)), ..self.template.clone() })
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
