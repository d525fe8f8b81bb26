//! A dispersion image with its picks, as a table, a figure and files.

use crate::analysis::subject::Subject;
use crate::base::backend::Backend;
use crate::base::error::Result;
use crate::base::units::Units;
use crate::data::corridor::Corridor;
use crate::data::curve::{CurvePoint, WaveType};
use crate::data::mode::Mode;
use crate::figure::output::{Figure, write_with_figure};
use crate::figure::results::image::{self as drawing, Coherence, Marks};
use crate::figure::results::lines::Abscissa;
use crate::formats::columns::Columns;
use crate::formats::output::{self, Extensions, FIGURES, Written};
use crate::formats::staged::{Destination, StagedFile};
use crate::formats::{curve, image};
use crate::medium::dispersion::ModeSearch;
use std::path::{Path, PathBuf};

/// More of a model's modes than this would hide the image.
const MOST_OVERLAID_MODES: usize = 8;

/// What [`masw`](crate::masw) finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DispersionImage {
    /// Hz.
    pub frequencies: Vec<f64>,
    /// m/s.
    pub velocities: Vec<f64>,
    /// For each frequency and then each velocity, how well the traces agree with a wave of that
    /// phase velocity: 1 is perfectly.
    pub coherence: Vec<f32>,
    /// Mode by mode. Empty if the image has no ridge.
    pub picks: Vec<CurvePoint>,
    /// Points along other ridges, whose modes are not known or were not asked for. Their `mode`
    /// means nothing. The figure shows them, and no table holds them.
    pub unnumbered: Vec<CurvePoint>,
    /// The shortest and the longest wavelength that the array resolves, m.
    pub wavelengths: (f64, f64),
    /// The records' own warnings, channels left out, and the like.
    pub warnings: Vec<String>,
    /// The back end that computed the image.
    pub backend: Backend,
    /// The time that the spectra and the image took.
    pub seconds: f64,
    /// What the picks are.
    pub wave: WaveType,
    /// The heading of the figure.
    pub title: String,
    /// The units of the figure and the table. The default is metres.
    pub units: Units,
    /// Whether the table gives periods too, and the figure has them on its axis. The default is
    /// false.
    pub by_period: bool,
    /// The modes that the figure draws over the image.
    pub(super) overlaid: Vec<Mode>,
    pub(super) corridor: Option<Corridor>,
}

impl DispersionImage {
    pub(crate) const EXTENSIONS: Extensions = &[FIGURES, &["npy"], curve::EXTENSIONS];

    /// Has the figure draw the modes of a model or a scene over the image.
    ///
    /// # Errors
    /// As for [`Model::modes`](crate::Model::modes).
    pub fn overlay(&mut self, subject: &Subject) -> Result<()> {
        let mut frequencies = self.frequencies.clone();
        frequencies.retain(|&frequency| frequency > 0.0);
        let search = ModeSearch::new(self.wave).first(MOST_OVERLAID_MODES);
        self.overlaid = subject.medium.modes(&frequencies, search)?;
        self.warnings.extend_from_slice(&subject.warnings);
        Ok(())
    }

    /// The table of the picks.
    pub fn to_csv(&self) -> String {
        self.table().to_string()
    }

    /// The image with its picks and the array's limits.
    ///
    /// # Errors
    /// If the axes and the coherence have been changed so that they no longer make a grid.
    pub fn figure(&self) -> Result<Figure> {
        let coherence = self.grid()?;
        let abscissa = Abscissa::new(self.by_period);
        let marks = Marks {
            picks: &self.picks,
            unnumbered: &self.unnumbered,
            modes: &self.overlaid,
            corridor: self.corridor.as_ref(),
        };
        let canvas = drawing::draw(&self.title, self.units, abscissa, &coherence, &marks);
        Ok(Figure::new(canvas))
    }

    /// Writes the figure as `.png` or `.svg`, the picks as `.csv` or SURF96 (`.dsp`), or the image
    /// as `.npy` with its axes in a `.json` beside it.
    ///
    /// # Errors
    /// If a path has another extension or cannot be written; if SURF96 cannot hold the wave; and
    /// as for [`Self::figure`].
    pub fn write(&self, paths: &[impl AsRef<Path>]) -> Result<Written> {
        let mut paths = output::owned(paths);
        output::check(&paths, Self::EXTENSIONS, &[])?;
        let sidecar = |path: &PathBuf| Destination::of(path).sidecar();
        let sidecars: Vec<_> = paths.iter().filter_map(sidecar).collect();
        paths.extend(sidecars);

        let Coherence { frequencies, velocities, values, .. } = self.grid()?;
        let fill = |extension: &str, file: &mut StagedFile| match extension {
            "csv" => file.print(self.table()),
            "dsp" => curve::write_surf96(self.picks.iter().copied(), file).map(drop),
            "npy" => file.write(&image::array(values, frequencies.len(), velocities.len())),
            _ => file.write(&image::sidecar(frequencies, velocities)),
        };
        write_with_figure(&paths, || self.figure(), fill)
    }

    pub(crate) fn table(&self) -> Columns<'_, curve::Pair<'_>> {
        let period = |(pick, _): curve::Pair<'_>| curve::period(pick.frequency);
        curve::table(&self.picks, self.units).with_if(self.by_period, curve::PERIOD_HEADING, period)
    }

    pub(crate) fn grid(&self) -> Result<Coherence<'_>> {
        Coherence::new(&self.frequencies, &self.velocities, &self.coherence, self.wavelengths)
    }
}
