//! Sends one stream of tiles, or one result, to every file that was asked for.

use super::segy::Dialect;
use super::sink::Sink;
use super::staged::{StagedFile, put_in_place, resolve};
use super::{gather_csv, losses, mseed, npy, sac, segy};
use crate::base::error::{Error, ErrorKind, Result, refuse};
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
/// when all of them are whole, so a failure leaves older ones as they were.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Written {
    /// The files. One path may give several: `.npy` has a `.json`, and `.sac` is a file a trace.
    pub files: Vec<PathBuf>,
    /// What a format could hold only in part, and what was found wrong on the way.
    pub warnings: Vec<String>,
}

/// The extension in lower case.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub fn owned(paths: &[impl AsRef<Path>]) -> Vec<PathBuf> {
    paths.iter().map(|path| path.as_ref().into()).collect()
}

/// Refuses, before any work, an output of a kind not in `allowed` or one that is also an input.
pub fn check(outputs: &[PathBuf], allowed: Extensions, inputs: &[PathBuf]) -> Result<()> {
    let allowed = allowed.concat();
    let inputs: Vec<PathBuf> = inputs.iter().map(|input| resolve(input)).collect();
    for output in outputs {
        if !allowed.contains(&extension(output).as_str()) {
            let endings = allowed.join(", .");
            refuse!("cannot write {}: the name must end in .{endings}", output.display());
        }
        if let Some(clash) = replaced_input(output, &inputs) {
            let clash = clash.display();
            refuse!("{clash} is an input, and will not be overwritten; choose another name");
        }
    }
    Ok(())
}

/// [`check`], and that a file can be made in each place, for work that writes only at its end.
pub fn check_ahead(outputs: &[PathBuf], allowed: Extensions, inputs: &[PathBuf]) -> Result<()> {
    check(outputs, allowed, inputs)?;
    outputs.iter().try_for_each(|output| StagedFile::create(output).map(drop))
}

/// The input that writing `output`, or a file that goes with it, would replace.
fn replaced_input(output: &Path, resolved_inputs: &[PathBuf]) -> Option<PathBuf> {
    let target = resolve(output);
    let numbered = resolved_inputs.iter().filter(|input| sac::is_numbered_like(input, &target));
    let sidecar = (extension(output) == "npy").then(|| output.with_extension("json"));
    let mut written = [output.to_owned()].into_iter().chain(sidecar).chain(numbered.cloned());
    written.find(|path| resolved_inputs.contains(&resolve(path)))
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
        fill(&extension(path), &mut file)?;
        file.finish()
    };
    let files = put_in_place(paths.iter().map(stage).collect::<Result<_>>()?)?;
    Ok(Written { files, warnings: Vec::new() })
}

/// The files that a section streams into. Dropping it leaves no trace of them.
pub struct Outputs<'a> {
    section: &'a Section,
    sinks: Vec<Box<dyn Sink>>,
    /// What the files will not hold of the headers.
    losses: Vec<String>,
}

impl<'a> Outputs<'a> {
    /// Opens files of traces, so that one which cannot be written fails before the work is done.
    pub fn create(section: &'a Section, paths: &[PathBuf]) -> Result<Self> {
        let open = |path: &PathBuf| {
            let named = |error: Error| match error.kind() {
                ErrorKind::Input => error.at(path.display()),
                _ => error,
            };
            writer(path, section).map_err(named)
        };
        let sinks: Vec<Box<dyn Sink>> = paths.iter().map(open).collect::<Result<_>>()?;

        let mut losses = Vec::new();
        for (path, sink) in paths.iter().zip(&sinks) {
            let lost = losses::warning(section, |field, header| sink.holds(field, header));
            losses.extend(lost.map(|lost| format!("{}: {lost}", path.display())));
        }
        Ok(Self { section, sinks, losses })
    }

    pub fn add(&mut self, sink: impl Sink + 'static) {
        self.sinks.push(Box::new(sink));
    }

    pub fn write(&mut self, tile: &Tile<'_>) -> Result<()> {
        self.sinks.iter_mut().try_for_each(|sink| sink.write(self.section, tile))
    }

    /// Completes all the files, then gives them their names.
    pub fn finish(self) -> Result<Written> {
        let caveats = self.sinks.iter().flat_map(|sink| sink.caveats());
        let warnings = caveats.chain(self.losses).collect();
        let mut finished = Vec::new();
        for sink in self.sinks {
            finished.extend(sink.finish(self.section)?);
        }
        Ok(Written { files: put_in_place(finished)?, warnings })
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
