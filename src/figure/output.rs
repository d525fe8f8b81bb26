//! Figures as files, alone or beside a result's other outputs.

use super::canvas::Canvas;
use super::section::SectionFigure;
use super::style::Style;
use crate::base::error::Result;
use crate::data::fit::Fit;
use crate::data::gather::Gather;
use crate::data::header::Header;
use crate::data::section::Section;
use crate::data::tile::Tile;
use crate::formats::losses::Field;
use crate::formats::output::{self, Extensions, FIGURES, GATHERS, Outputs, Written};
use crate::formats::sink::Sink;
use crate::formats::staged::{Finished, StagedFile};
use std::cell::LazyCell;
use std::fmt;
use std::path::{Path, PathBuf};

/// What a section can be written as.
pub const SECTIONS: Extensions = &[FIGURES, GATHERS];

/// A finished drawing, which becomes PNG or SVG.
///
/// ```
/// use wavetrain::{PlotOptions, Scene, plot};
///
/// let figure = plot(&Scene::load("menke")?.render()?, &PlotOptions::default())?;
/// assert!(figure.to_svg()?.starts_with("<svg"));
/// assert!(figure.to_png()?.starts_with(b"\x89PNG"));
/// # Ok::<(), wavetrain::Error>(())
/// ```
pub struct Figure {
    pub(crate) canvas: Canvas,
    pub(crate) warnings: Vec<String>,
    pub(crate) fits: Vec<Fit>,
}

impl Figure {
    pub(crate) const EXTENSIONS: Extensions = &[FIGURES];

    pub(crate) fn new(canvas: Canvas) -> Self {
        Self { canvas, warnings: Vec::new(), fits: Vec::new() }
    }

    /// What reading or computing the traces for it gave cause to say.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// How the synthetic of [`PlotOptions::overlay`](crate::PlotOptions::overlay) fits each trace
    /// that has one, in the record's order. A station's traces stay together.
    pub fn fits(&self) -> &[Fit] {
        &self.fits
    }

    /// The bytes of a PNG file.
    ///
    /// # Errors
    /// If the drawing cannot be rasterized or encoded.
    pub fn to_png(&self) -> Result<Vec<u8>> {
        self.canvas.to_png()
    }

    /// The text of an SVG file.
    ///
    /// # Errors
    /// If a picture inside it cannot be encoded.
    pub fn to_svg(&self) -> Result<String> {
        self.canvas.to_svg()
    }

    /// Writes the figure as `.png` or `.svg` files.
    ///
    /// # Errors
    /// If a path has another extension, or cannot be written.
    pub fn write(&self, paths: &[impl AsRef<Path>]) -> Result<Written> {
        let paths = output::owned(paths);
        output::check(&paths, Self::EXTENSIONS, &[])?;
        output::write_all(&paths, |extension| self.encode(extension))
    }

    fn encode(&self, extension: &str) -> Result<Vec<u8>> {
        if extension == "svg" { self.to_svg().map(String::into_bytes) } else { self.to_png() }
    }
}

impl fmt::Debug for Figure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = out.debug_struct("Figure");
        fields.field("width", &self.canvas.width).field("height", &self.canvas.height);
        fields.finish_non_exhaustive()
    }
}

/// Writes a result's files together. Its figure is drawn at most once, and `fill` writes the
/// file of any other extension.
pub fn write_with_figure(
    paths: &[PathBuf],
    draw: impl FnOnce() -> Result<Figure>,
    mut fill: impl FnMut(&str, &mut StagedFile) -> Result<()>,
) -> Result<Written> {
    let figure = LazyCell::new(draw);
    output::fill_all(paths, |extension, file| {
        if FIGURES.contains(&extension) {
            file.write(&figure.as_ref().map_err(Clone::clone)?.encode(extension)?)
        } else {
            fill(extension, file)
        }
    })
}

/// Opens a section's outputs: files of traces, and pictures in this style.
pub fn open<'a>(section: &'a Section, paths: &[PathBuf], style: Style) -> Result<Outputs<'a>> {
    let (pictures, gathers): (Vec<PathBuf>, Vec<PathBuf>) =
        paths.iter().cloned().partition(|path| is_picture(path));
    let mut outputs = Outputs::create(section, &gathers)?;
    if !pictures.is_empty() {
        outputs.add(Pictures::create(section, &pictures, style)?);
    }
    Ok(outputs)
}

pub fn is_picture(path: &Path) -> bool {
    FIGURES.contains(&output::extension(path).as_str())
}

/// One figure, for any number of picture files.
pub struct Pictures {
    pub figure: SectionFigure,
    files: Vec<StagedFile>,
}

impl Pictures {
    /// # Errors
    /// If a file cannot be made.
    pub fn create(section: &Section, paths: &[PathBuf], style: Style) -> Result<Self> {
        let files = paths.iter().map(|path| StagedFile::create(path)).collect::<Result<_>>()?;
        Ok(Self { figure: SectionFigure::new(section, style), files })
    }
}

impl Sink for Pictures {
    fn write(&mut self, section: &Section, tile: &Tile<'_>) -> Result<()> {
        self.figure.add(section, tile);
        Ok(())
    }

    /// A picture is not expected to.
    fn holds(&self, _: Field, _: &Header) -> bool {
        true
    }

    fn caveats(&self) -> Vec<String> {
        self.figure.caveat.iter().cloned().collect()
    }

    fn finish(self: Box<Self>, section: &Section) -> Result<Vec<Finished>> {
        let figure = Figure::new(self.figure.finish(section));
        let save = |mut file: StagedFile| {
            let picture = figure.encode(file.format())?;
            let writing = file.write(&picture);
            file.finish_after(writing)
        };
        self.files.into_iter().map(save).collect()
    }
}

impl Gather {
    /// Writes the gather as `.npy`, `.csv`, `.sgy`, `.su`, `.mseed` or `.sac` files, or draws it as
    /// `.png` or `.svg`. [`plot`](crate::plot) gives the choice of how it is drawn.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("shot.su");
    /// let gather = wavetrain::Gather::new(0.001, &[2.5, 5.0], vec![1.0; 200])?;
    /// let written = gather.write(&[path])?;
    /// // SU keeps a whole number of metres in its field for the offset.
    /// assert!(written.warnings[0].contains("offset"));
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a path has another extension or cannot be written, or a format cannot hold the traces.
    pub fn write(&self, paths: &[impl AsRef<Path>]) -> Result<Written> {
        let paths = output::owned(paths);
        output::check(&paths, SECTIONS, &[])?;
        let mut outputs = open(&self.section, &paths, Style::default())?;
        outputs.write(&self.as_tile())?;
        outputs.finish()
    }

    /// [`Self::write`] for one path, without the warnings.
    ///
    /// # Errors
    /// As for [`Self::write`].
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.write(&[path]).map(drop)
    }
}
