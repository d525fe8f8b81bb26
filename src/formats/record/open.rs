//! A record whose headers have been read.

use super::files::Files;
use super::samples::Samples;
use super::shots::Joining;
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::data::gather::Supplied;
use crate::data::header::Header;
use crate::data::section::Section;
use crate::formats::intake::keeping_pipes;
use crate::formats::output::{self, Extensions, GATHERS};
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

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
    pub(super) headers: Arc<Vec<Header>>,
    pub(super) samples: Samples,
    /// The section, but for its traces.
    pub(super) template: Section,
    pub(super) formats: Vec<&'static str>,
    pub(crate) inputs: Vec<PathBuf>,
    pub(crate) supplied: Supplied,
    pub(super) warnings: Vec<String>,
    pub(super) progress: Progress,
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
            supplied: Supplied::default(),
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
}

impl fmt::Debug for Record {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = out.debug_struct("Record");
        fields.field("title", &self.title()).field("traces", &self.trace_count());
        fields.finish_non_exhaustive()
    }
}
