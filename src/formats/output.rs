//! Sends one stream of tiles, or one figure, to every file that was asked for.

use super::sink::Sink;
use super::staged::{Finished, StagedFile, put_in_place, resolve};
use super::{gather_csv, mseed, npy, sac, segy};
use crate::base::error::{Error, Result, refuse};
use crate::data::section::Section;
use crate::data::tile::Tile;
use crate::figure::canvas::Canvas;
use crate::figure::section::SectionFigure;
use crate::figure::style::Style;
use std::path::{Path, PathBuf};

pub const FIGURES: &[&str] = &["png", "svg"];
pub const GATHERS: &[&str] = &["npy", "csv", "sgy", "segy", "su", "mseed", "sac"];

/// The extension in lower case.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Refuses, before any work, an output of a kind not in `allowed` or one that is also an input.
pub fn check(outputs: &[PathBuf], allowed: &[&[&str]], inputs: &[PathBuf]) -> Result<()> {
    let (allowed, inputs): (_, Vec<_>) =
        (allowed.concat(), inputs.iter().map(|input| resolve(input)).collect());
    for output in outputs {
        if !allowed.contains(&extension(output).as_str()) {
            refuse!(
                "cannot write {}: the name must end in .{}",
                output.display(),
                allowed.join(", .")
            );
        }
        let numbered =
            inputs.iter().filter(|input| sac::is_numbered_like(input, &resolve(output))).cloned();
        let sidecar = (extension(output) == "npy").then(|| output.with_extension("json"));
        if let Some(clash) = [output.clone()]
            .into_iter()
            .chain(sidecar)
            .chain(numbered)
            .find(|path| inputs.contains(&resolve(path)))
        {
            refuse!(
                "{} is an input, and will not be overwritten; choose another name",
                clash.display()
            );
        }
    }
    Ok(())
}

/// A figure in the format that `path` asks for.
pub fn encode_figure(canvas: &Canvas, path: &Path) -> Result<Vec<u8>> {
    if extension(path) == "svg" { canvas.to_svg() } else { canvas.to_png() }
}

/// Writes whole files from memory, and puts them in place together.
pub fn write_all(
    paths: &[PathBuf],
    mut contents: impl FnMut(&Path) -> Result<Vec<u8>>,
) -> Result<Vec<PathBuf>> {
    let files = paths.iter().map(|path| StagedFile::with_contents(path, &contents(path)?));
    put_in_place(files.collect::<Result<_>>()?)
}

/// One figure, for any number of picture files.
struct Pictures {
    figure: SectionFigure,
    files: Vec<StagedFile>,
}

impl Sink for Pictures {
    fn write(&mut self, section: &Section, tile: &Tile<'_>) -> Result<()> {
        self.figure.add(section, tile);
        Ok(())
    }

    fn finish(self: Box<Self>, section: &Section) -> Result<Vec<Finished>> {
        let canvas = self.figure.finish(section);
        let save = |mut file: StagedFile| {
            file.write(&encode_figure(&canvas, file.name())?)?;
            file.finish()
        };
        self.files.into_iter().map(save).collect()
    }
}

/// The files that a section streams into. Dropping it leaves no trace of them.
pub struct Outputs<'a> {
    section: &'a Section,
    sinks: Vec<Box<dyn Sink>>,
}

impl<'a> Outputs<'a> {
    /// Opens every output, so that one which cannot be written fails before the work is done.
    pub fn create(
        section: &'a Section,
        paths: &[PathBuf],
        figure: impl FnOnce() -> Result<SectionFigure>,
    ) -> Result<Self> {
        let (mut sinks, mut pictures): (Vec<Box<dyn Sink>>, _) = (Vec::new(), Vec::new());
        for path in paths {
            let named = |error: Error| match error.kind() {
                crate::ErrorKind::Input => error.at(path.display()),
                _ => error,
            };
            match extension(path).as_str() {
                "npy" => sinks.push(Box::new(npy::Writer::create(path, section).map_err(named)?)),
                "csv" => {
                    sinks.push(Box::new(gather_csv::Writer::create(path, section).map_err(named)?))
                }
                kind @ ("sgy" | "segy" | "su") => sinks.push(Box::new(
                    segy::Writer::create(path, section, kind == "su").map_err(named)?,
                )),
                "mseed" => {
                    sinks.push(Box::new(mseed::Writer::create(path, section).map_err(named)?))
                }
                "sac" => sinks.push(Box::new(sac::Writer::create(path, section).map_err(named)?)),
                _ => pictures.push(StagedFile::create(path)?),
            }
        }
        if !pictures.is_empty() {
            sinks.push(Box::new(Pictures { figure: figure()?, files: pictures }));
        }
        Ok(Self { section, sinks })
    }

    /// What the formats hold only in part.
    pub fn caveats(&self) -> Vec<String> {
        self.sinks.iter().filter_map(|sink| sink.caveat()).collect()
    }

    pub fn write(&mut self, tile: &Tile<'_>) -> Result<()> {
        self.sinks.iter_mut().try_for_each(|sink| sink.write(self.section, tile))
    }

    /// Completes all the files, then gives them their names, which it returns.
    pub fn finish(self) -> Result<Vec<PathBuf>> {
        let files = self.sinks.into_iter().map(|sink| sink.finish(self.section));
        put_in_place(files.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
    }
}

impl crate::data::gather::Gather {
    /// Writes the gather in the format that the extension of `path` names.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let paths = [path.as_ref().to_owned()];
        check(&paths, &[FIGURES, GATHERS], &[])?;
        let mut outputs = Outputs::create(&self.section, &paths, || {
            Ok(SectionFigure::new(&self.section, Style::default()))
        })?;
        outputs.write(&self.as_tile())?;
        outputs.finish().map(drop)
    }
}

impl crate::data::model::Model {
    /// Writes the model as `.csv` in SI units, as CPS's model96 (`.mod`), or for Geopsy (`.model`).
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let paths = [path.as_ref().to_owned()];
        check(&paths, &[crate::formats::model::EXTENSIONS], &[])?;
        write_all(&paths, |path| {
            Ok(crate::formats::model::write(self, &extension(path), crate::Units::Metres)?
                .into_bytes())
        })
        .map(drop)
    }
}
