//! Sends one stream of tiles, or one result, to every file that was asked for.

use super::segy::Dialect;
use super::sink::Sink;
use super::staged::{Destination, Finished, StagedFile, put_in_place};
use super::{gather_csv, harm, losses, mseed, npy, sac, segy};
use crate::base::error::{Error, ErrorKind, Result, refuse};
use crate::base::setting::Setting;
use crate::data::section::Section;
use crate::data::tile::Tile;
use std::path::{Path, PathBuf};

/// The extensions of pictures.
pub const FIGURES: &[&str] = &["png", "svg"];
/// The extensions of files of traces.
pub const GATHERS: &[&str] = &["npy", "csv", "sgy", "segy", "su", "mseed", "sac"];

/// The extensions that a result can be written under, in groups.
pub type Extensions = &'static [&'static [&'static str]];

/// What a call that writes files has done.
///
/// Every such call picks each file's format by its extension. The files take their names only
/// when all of them are whole, so a failure leaves older ones as they were. No call replaces a
/// read-only file, or a `.json` that is not wavetrain's.
///
/// A name that ends in `.gz` is written as gzip. One with no format's extension takes the format
/// as a prefix: `su:-` is SU on standard output, and `su.gz:fifo` gzipped SU into a FIFO. If a
/// pipe's reader goes away, the other outputs are completed; if there are none, work that remains
/// ends with an error whose source is [`BrokenPipe`](std::io::ErrorKind::BrokenPipe).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Written {
    /// The files. One path may give several: `.npy` has a `.json`, and `.sac` is a file a trace.
    pub files: Vec<PathBuf>,
    /// What a format could hold only in part, and what was found wrong on the way.
    pub warnings: Vec<String>,
}

/// The extension of an output's format, in lower case.
pub fn extension(output: &Path) -> String {
    Destination::of(output).format
}

pub fn owned(paths: &[impl AsRef<Path>]) -> Vec<PathBuf> {
    paths.iter().map(|path| path.as_ref().into()).collect()
}

fn destinations(outputs: &[PathBuf]) -> Vec<Destination> {
    outputs.iter().map(|output| Destination::of(output)).collect()
}

/// Refuses, before any work, an output of a kind not in `allowed` or one that would do harm.
pub fn check(outputs: &[PathBuf], allowed: Extensions, inputs: &[PathBuf]) -> Result<()> {
    let outputs = destinations(outputs);
    let allowed = allowed.concat();
    outputs.iter().try_for_each(|output| check_format(output, &allowed))?;
    harm::check(&outputs, inputs)
}

/// [`check`], and that a file can be made in each place, for work that writes only at its end.
pub fn check_ahead(outputs: &[PathBuf], allowed: Extensions, inputs: &[PathBuf]) -> Result<()> {
    check(outputs, allowed, inputs)?;
    outputs.iter().try_for_each(|output| StagedFile::probe(output))
}

fn check_format(output: &Destination, allowed: &[&str]) -> Result<()> {
    if allowed.contains(&output.format.as_str()) {
        return Ok(());
    }

    let formats = allowed.join(", ");
    if output.has_prefix {
        refuse!("cannot write {output} as {}: the format must be one of {formats}", output.format);
    }
    if output.is_stream() && !output.has_format() {
        refuse!("{output} needs a format, one of {formats}; name it with {}", Setting::Format);
    }
    refuse!("cannot write {output}: the name must end in .{}", allowed.join(", ."))
}

/// Puts whole files in place together, and warns of what lies beside these `outputs`.
fn conclude(outputs: &[PathBuf], files: Vec<Finished>) -> Result<Written> {
    let outputs = destinations(outputs);
    let warnings = outputs.iter().filter_map(|output| harm::warning(output, &files)).collect();
    Ok(Written { files: put_in_place(files)?, warnings })
}

/// Writes whole files from memory, and puts them in place together.
/// `contents` is given each file's extension.
pub fn write_all(
    paths: &[PathBuf],
    mut contents: impl FnMut(&str) -> Result<Vec<u8>>,
) -> Result<Written> {
    fill_all(paths, |extension, file| file.write(&contents(extension)?))
}

/// The same, for files that `fill` writes piece by piece.
pub fn fill_all(
    paths: &[PathBuf],
    mut fill: impl FnMut(&str, &mut StagedFile) -> Result<()>,
) -> Result<Written> {
    let stage = |path: &PathBuf| {
        let mut file = StagedFile::create(path)?;
        let filled = fill(&extension(path), &mut file);
        file.finish_after(filled)
    };
    conclude(paths, paths.iter().map(stage).collect::<Result<_>>()?)
}

/// The files that a section streams into. Dropping it leaves no trace of them.
pub struct Outputs<'a> {
    section: &'a Section,
    /// Those of the files of traces.
    paths: Vec<PathBuf>,
    sinks: Vec<Box<dyn Sink>>,
    /// What the files will not hold of the headers.
    losses: Vec<String>,
}

impl<'a> Outputs<'a> {
    /// Opens files of traces, so that one which cannot be written fails before the work is done.
    pub fn create(section: &'a Section, paths: &[PathBuf]) -> Result<Self> {
        let open = |path: &PathBuf| {
            let named = |error: Error| match error.kind() {
                ErrorKind::Input => error.at(Destination::of(path)),
                _ => error,
            };
            writer(path, section).map_err(named)
        };
        paths.iter().try_for_each(|path| StagedFile::probe(path))?;
        let sinks: Vec<Box<dyn Sink>> = paths.iter().map(open).collect::<Result<_>>()?;

        let mut losses = Vec::new();
        for (output, sink) in destinations(paths).iter().zip(&sinks) {
            let lost = losses::warning(section, |field, header| sink.holds(field, header));
            losses.extend(lost.map(|lost| format!("{output}: {lost}")));
        }
        Ok(Self { section, paths: paths.into(), sinks, losses })
    }

    pub fn add(&mut self, sink: impl Sink + 'static) {
        self.sinks.push(Box::new(sink));
    }

    /// A pipe whose reader has gone is dropped. That fails if the tiles to come then serve nobody.
    pub fn write(&mut self, tile: &Tile<'_>) -> Result<()> {
        let mut closed = None;
        for mut sink in std::mem::take(&mut self.sinks) {
            match sink.write(self.section, tile) {
                Ok(()) => self.sinks.push(sink),
                Err(error) if error.is_closed_pipe() => closed = Some(error),
                Err(error) => return Err(error),
            }
        }

        let is_futile = self.sinks.is_empty() && tile.traces.end < self.section.count();
        closed.filter(|_| is_futile).map_or(Ok(()), Err)
    }

    /// Completes all the files, then gives them their names.
    pub fn finish(self) -> Result<Written> {
        let caveats = self.sinks.iter().flat_map(|sink| sink.caveats());
        let caveats: Vec<String> = caveats.chain(self.losses).collect();
        let mut finished = Vec::new();
        for sink in self.sinks {
            match sink.finish(self.section) {
                Err(error) if error.is_closed_pipe() => {}
                files => finished.extend(files?),
            }
        }

        let mut written = conclude(&self.paths, finished)?;
        written.warnings.splice(..0, caveats);
        Ok(written)
    }
}

fn writer(path: &Path, section: &Section) -> Result<Box<dyn Sink>> {
    Ok(match extension(path).as_str() {
        "npy" => Box::new(npy::Writer::create(path, section)?),
        "csv" => Box::new(gather_csv::Writer::create(path, section)?),
        "sgy" | "segy" => Box::new(segy::Writer::create(path, section, Dialect::Segy)?),
        "su" => Box::new(segy::Writer::create(path, section, Dialect::Su)?),
        "mseed" => Box::new(mseed::Writer::create(path, section)?),
        "sac" => Box::new(sac::Writer::create(path, section)?),
        _ => refuse!("the name must end in .{}", GATHERS.join(", .")),
    })
}
