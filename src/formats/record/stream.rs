//! What reads through a record's samples: into memory, into other files, or for a summary.

use super::open::Record;
use super::summary::RecordSummary;
use crate::base::error::{Result, refuse};
use crate::base::name::shown;
use crate::base::setting::Setting;
use crate::data::gather::{Gather, History};
use crate::data::section::{MOST_COMPONENTS, Section, Traces, offset_fault};
use crate::data::tile::Emit;
use crate::formats::output::{self, Outputs, Written};
use std::path::Path;
use std::sync::Arc;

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

impl Record {
    /// Reads the samples into memory. The gather has the record's warnings.
    ///
    /// # Errors
    /// If the sample interval is unknown, the samples cannot be read or do not fit in memory, or
    /// the work is cancelled.
    pub fn gather(&self) -> Result<Gather> {
        let (mut gather, ()) = Gather::collect(self.section()?, |emit| self.stream(emit))?;
        let files = self.samples.file_names();
        gather.history = History {
            warnings: self.warnings(),
            files,
            station_size: None,
            supplied: self.supplied,
        };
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

    /// Whether every trace's sample interval is known.
    pub(crate) fn has_dt(&self) -> bool {
        self.check_dt().is_ok()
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
