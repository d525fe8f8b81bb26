//! The dispersion curves of a scene or a model, as a table and as a figure.

use super::subject::Subject;
use crate::base::error::{Result, refuse};
use crate::base::numeric::extent;
use crate::base::progress::Progress;
use crate::base::setting::Setting;
use crate::data::curve::WaveType;
use crate::data::mode::Mode;
use crate::data::motion::Direction;
use crate::figure::output::{Figure, write_with_figure};
use crate::figure::results::curves;
use crate::figure::results::diagnostics::{self, Diagnostics};
use crate::figure::results::lines::Abscissa;
use crate::formats::columns::{Cell, Columns};
use crate::formats::curve;
use crate::formats::output::{self, Extensions, FIGURES, Written};
use crate::formats::staged::StagedFile;
use crate::medium::Medium;
use crate::medium::caveats;
use crate::medium::dispersion::ModeSearch;
use crate::medium::modes::sampled::Demand;
use crate::scene::Scene;
use std::f64::consts::{PI, TAU};
use std::path::Path;

/// The most rows of a table, each one mode at one frequency. They are held at about 120 bytes each.
const MOST_ROWS: usize = 20_000_000;
/// The velocities of published planets hold at this frequency, Hz.
const PLANETS_REFERENCE: f64 = 1.0;
/// A slowing by Q of under this fraction is not worth a remark.
const LEAST_SLOWING: f64 = 0.005;

/// What [`dispersion`] finds.
#[derive(Clone, Debug)]
pub struct Dispersion {
    /// Family by family, and mode by mode.
    pub modes: Vec<Mode>,
    /// Where there is no mode, and why; and which modes a real body would not have to within 1%.
    pub warnings: Vec<String>,
    /// Whether the table gives periods too, and the figure has them on its axes. The default is
    /// false.
    pub by_period: bool,
    subject: Subject,
    search: ModeSearch,
}

/// The modes of a scene or a model at these frequencies (Hz). [`Subject::frequencies`] and
/// [`Subject::search`] give defaults.
///
/// ```
/// use wavetrain::{Scene, Subject, dispersion};
///
/// let soil = Subject::from(Scene::load("hammer")?);
/// let curves = dispersion(&soil, &soil.frequencies(), soil.search().first(2))?;
/// assert!(curves.modes.iter().any(|mode| mode.number == 1));
/// # let folder = tempfile::tempdir()?;
/// curves.write(&["curves.csv", "curves.png"].map(|name| folder.path().join(name)))?;
/// # Ok::<(), wavetrain::Error>(())
/// ```
///
/// # Errors
/// If a frequency is negative, the search asks for Love waves or a solver where there are no
/// layers, or the modes at all the frequencies would be over 2e7; and as for
/// [`Model::modes`](crate::Model::modes).
pub fn dispersion(
    subject: &Subject,
    frequencies: &[f64],
    search: ModeSearch,
) -> Result<Dispersion> {
    let mut curves = solve(subject, frequencies, search)?;
    curves.warnings.extend(caveats::of_modes(&curves.modes));
    Ok(curves)
}

impl Subject {
    /// [`dispersion`] at [`Self::frequencies`], without the modes that it would warn of: those that
    /// a sphere's core or gravity would change by over 1%.
    ///
    /// ```
    /// use wavetrain::{Scene, Subject};
    ///
    /// let earth = Subject::from(Scene::load("global")?);
    /// assert!(earth.curves(earth.search())?.warnings.is_empty());
    /// # Ok::<(), wavetrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`dispersion`].
    pub fn curves(&self, search: ModeSearch) -> Result<Dispersion> {
        let mut curves = solve(self, &self.frequencies(), search)?;
        if curves.modes.iter().any(|mode| mode.caveat.is_none()) {
            curves.modes.retain(|mode| mode.caveat.is_none());
        }
        curves.warnings.extend(caveats::of_modes(&curves.modes));
        Ok(curves)
    }
}

fn solve(subject: &Subject, frequencies: &[f64], search: ModeSearch) -> Result<Dispersion> {
    if frequencies.iter().any(|&frequency| frequency < 0.0) {
        refuse!("{} cannot be negative", Setting::Frequencies);
    }
    let rows = subject.medium.count_modes(frequencies, search);
    if rows > MOST_ROWS {
        refuse!(
            "the modes at these frequencies would make about {rows} rows, and the limit is \
             {MOST_ROWS}; ask for fewer modes, or split {} among several runs",
            Setting::Frequencies
        );
    }

    let (modes, warnings) = subject.modes(frequencies, search)?;
    Ok(Dispersion { modes, warnings, by_period: false, subject: subject.clone(), search })
}

impl Dispersion {
    pub(crate) const EXTENSIONS: Extensions = &[curve::EXTENSIONS, FIGURES];

    /// The table of the modes, in the subject's units. [`Self::write`] needs no memory for it.
    pub fn to_csv(&self) -> String {
        self.table().to_string()
    }

    /// A remark, if a reference frequency has no Q to act on, or a planet's Q has no reference.
    pub fn remark(&self) -> Option<String> {
        let model = self.subject.model()?;
        if model.reference_frequency().is_some() {
            let idle = "the layers have no Q, so the reference frequency changes nothing";
            return (!model.is_lossy()).then(|| idle.into());
        }
        model.radius()?;
        let slowing = |mode: &Mode| {
            let of_frequency = (PLANETS_REFERENCE / mode.frequency).ln() / (PI * mode.q);
            of_frequency * mode.phase_velocity / mode.group_velocity
        };
        let (_, greatest) = extent(self.modes.iter().map(slowing));
        (greatest > LEAST_SLOWING).then(|| {
            format!(
                "these curves are elastic; if the velocities hold at {PLANETS_REFERENCE} Hz, Q \
                 slows them by up to {:.1}%, which {} includes",
                100.0 * greatest,
                Setting::ReferenceFrequency
            )
        })
    }

    /// For a model, its curves beside its profile. For a scene, c and U, d²k/dω², the amplitude
    /// spectrum and ω₀(t).
    ///
    /// # Errors
    /// If a scene's modes are too many to follow across its source's band.
    pub fn figure(&self) -> Result<Figure> {
        let Subject { title, units, scene, .. } = &self.subject;
        let abscissa = Abscissa::new(self.by_period);
        let Some(scene) = scene else {
            let canvas = curves::draw(title, *units, abscissa, &self.modes, self.subject.model());
            return Ok(Figure::new(canvas));
        };

        let medium = self.searched_medium(scene);
        // The curves are drawn in full, however faint.
        let demand = Demand { hearing: None, long_waves: None, ..scene.demand(&scene.geometry) };
        let branches = medium.branches(demand, &Progress::default())?;
        let (_, reach) = scene.geometry.distances.nearest_and_farthest();
        let diagnostics = Diagnostics {
            abscissa,
            branches: &branches,
            source: &scene.source,
            distance: if reach > 0.0 { reach } else { units.to_si() },
            points: if let Medium::Curve { points, .. } = &medium { points } else { &[] },
        };
        let canvas = diagnostics::draw(title, *units, &self.modes, &diagnostics, scene.style.size);
        Ok(Figure::new(canvas))
    }

    /// Writes the table as `.csv`, the phase and group velocities as SURF96 (`.dsp`), or the
    /// figure as `.png` or `.svg`.
    ///
    /// # Errors
    /// If a path has another extension, is one of the subject's own files or cannot be written; if
    /// SURF96 cannot hold the wave; and as for [`Self::figure`].
    pub fn write(&self, paths: &[impl AsRef<Path>]) -> Result<Written> {
        let paths = output::owned(paths);
        output::check(&paths, Self::EXTENSIONS, &self.subject.inputs)?;
        let mut caveat = None;
        let fill = |extension: &str, file: &mut StagedFile| {
            if extension == "csv" {
                return file.print(self.table());
            }
            caveat = curve::write_surf96(self.modes.iter().flat_map(Mode::curve_points), file)?;
            Ok(())
        };
        let mut written = write_with_figure(&paths, || self.figure(), fill)?;
        written.warnings.extend(caveat);
        Ok(written)
    }

    /// The scene's medium, changed to carry the waves and the modes that were sought.
    fn searched_medium(&self, scene: &Scene) -> Medium {
        let mut medium = scene.medium.clone();
        if let Medium::Layers(layers) = &mut medium {
            layers.modes = self.search.modes;
            let wants_love = self.search.wave == WaveType::Love;
            if layers.is_love() != wants_love {
                layers.survey.direction = if wants_love { Direction::T } else { Direction::Z };
            }
        }
        medium
    }

    pub(crate) fn table(&self) -> Columns<'_, &Mode> {
        let length = self.subject.units.length();
        let scale = self.subject.units.to_si();
        let prescribed = self.subject.medium.prescribed();
        let has_cutoffs = prescribed.is_none();

        let wavenumber = move |mode: &Mode| TAU * mode.frequency / mode.phase_velocity * scale;
        let curvature = move |mode: &Mode| {
            Some(prescribed.as_ref()?.wavenumber(TAU * mode.frequency).curvature * scale)
        };
        Columns::of(self.modes.iter())
            .with("wave", |mode| Cell::Text(mode.wave.to_string()))
            .with("mode", |mode| Cell::Count(mode.number))
            .with("frequency_hz", |mode| mode.frequency)
            .with(format!("phase_velocity_{length}_s"), move |mode| mode.phase_velocity / scale)
            .with(format!("group_velocity_{length}_s"), move |mode| mode.group_velocity / scale)
            .with(format!("wavenumber_rad_{length}"), wavenumber)
            .with_any(format!("d2k_dw2_s2_{length}"), curvature)
            .with_any("q", |mode| Some(mode.q))
            .with_any("cutoff_hz", move |mode| has_cutoffs.then_some(mode.cutoff))
            .with_any("ellipticity", |mode| mode.ellipticity)
            .with_any(format!("skin_depth_{length}"), move |mode| Some(mode.skin_depth? / scale))
            .with_if(self.by_period, curve::PERIOD_HEADING, |mode| curve::period(mode.frequency))
    }
}
