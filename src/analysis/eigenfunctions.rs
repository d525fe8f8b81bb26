//! The shapes of a model's modes at one frequency, as a table and as a figure.

use super::subject::Subject;
use crate::base::error::{Result, refuse};
use crate::base::numeric::linspace;
use crate::base::setting::Setting;
use crate::data::curve::WaveType;
use crate::data::mode::Mode;
use crate::data::model::Model;
use crate::figure::output::{Figure, write_with_figure};
use crate::figure::results::shapes;
use crate::formats::columns::{Cell, Columns};
use crate::formats::curve::{PERIOD_HEADING, period};
use crate::formats::output::{self, Extensions, FIGURES, Written};
use crate::medium::caveats;
use crate::medium::dispersion::ModeSearch;
use crate::medium::mode_shape::{ModeShape, Motion, Sensitivity};
use std::fmt::Display;
use std::ops::Range;
use std::path::Path;

/// The default depths of the fundamental, and how many more each overtone's extra lobe gets.
const DEFAULT_DEPTHS: usize = 401;
const DEPTHS_PER_OVERTONE: usize = 20;
/// m. Beyond this, the units are wrong.
const DEPTHS: Range<f64> = 0.0..1e8;

/// What [`eigenfunctions`] finds.
#[derive(Debug)]
pub struct Eigenfunctions {
    /// Each mode with its shape, slowest first.
    pub shapes: Vec<(Mode, ModeShape)>,
    /// Why there is no mode, if there is none; and which a real body would not have.
    pub warnings: Vec<String>,
    /// Whether the table gives the period too. The default is false.
    pub by_period: bool,
    subject: Subject,
    model: Model,
    depths: Option<Vec<f64>>,
}

/// The shapes of the modes of layers at one frequency (Hz).
///
/// ```
/// use wavetrain::{Scene, Subject, eigenfunctions};
///
/// let soil = Subject::from(Scene::load("hammer")?);
/// let found = eigenfunctions(&soil, 30.0, soil.search().first(1))?.at_depths(&[0.0, 2.0])?;
/// assert_eq!(found.to_csv().lines().count(), 3);
/// assert!(found.figure().to_svg()?.contains("Depth"));
/// # Ok::<(), wavetrain::Error>(())
/// ```
///
/// # Errors
/// If the subject has no layers; and as for [`Model::modes`].
pub fn eigenfunctions(
    subject: &Subject,
    frequency: f64,
    search: ModeSearch,
) -> Result<Eigenfunctions> {
    let Some(model) = subject.model() else {
        refuse!(
            "eigenfunctions need layers: \
             give a model's file, or a scene with medium.kind = \"layers\""
        );
    };
    let (modes, mut warnings) = subject.modes(&[frequency], search)?;
    warnings.extend(caveats::of_modes(&modes));
    let with_shape = |mode: Mode| Ok((mode, model.shape(&mode, search.solver)?));
    Ok(Eigenfunctions {
        shapes: modes.into_iter().map(with_shape).collect::<Result<_>>()?,
        warnings,
        by_period: false,
        subject: subject.clone(),
        model: model.clone(),
        depths: None,
    })
}

/// One mode at one depth.
#[derive(Clone, Copy)]
struct Row<'a> {
    mode: &'a Mode,
    depth: f64,
    motion: Motion,
    kernel: Sensitivity,
}

impl Eigenfunctions {
    pub(crate) const EXTENSIONS: Extensions = &[&["csv"], FIGURES];

    /// Gives the table these depths (m). By default they run down to where each mode dies away.
    ///
    /// # Errors
    /// If a depth is negative, or far beyond the Earth.
    pub fn at_depths(self, depths: &[f64]) -> Result<Self> {
        if !depths.iter().all(|depth| DEPTHS.contains(depth)) {
            refuse!("{} must be from 0 down, and within the Earth", Setting::Depths);
        }
        Ok(Self { depths: Some(depths.into()), ..self })
    }

    /// The table of motion, stress and kernels with depth, in the subject's units.
    /// [`Self::write`] needs no memory for it.
    pub fn to_csv(&self) -> String {
        self.table().to_string()
    }

    /// The model, the shapes, the kernels and the particle motion.
    pub fn figure(&self) -> Figure {
        let Subject { title, units, .. } = &self.subject;
        Figure::new(shapes::draw(title, *units, &self.model, &self.shapes))
    }

    /// Writes the table as `.csv`, or the figure as `.png` or `.svg`.
    ///
    /// # Errors
    /// If a path has another extension, is one of the subject's own files or cannot be written.
    pub fn write(&self, paths: &[impl AsRef<Path>]) -> Result<Written> {
        let paths = output::owned(paths);
        output::check(&paths, Self::EXTENSIONS, &self.subject.inputs)?;
        write_with_figure(&paths, || Ok(self.figure()), |_, file| file.print(self.table()))
    }

    pub(crate) fn table(&self) -> impl Display {
        let length = self.subject.units.length();
        let scale = self.subject.units.to_si();
        let is_rayleigh = self.shapes.iter().any(|(mode, _)| mode.wave == WaveType::Rayleigh);

        Columns::of(self.rows())
            .with("wave", |row| Cell::Text(row.mode.wave.to_string()))
            .with("mode", |row| Cell::Count(row.mode.number))
            .with("frequency_hz", |row| row.mode.frequency)
            .with(format!("depth_{length}"), move |row| row.depth / scale)
            .with("horizontal", |row| row.motion.horizontal)
            .with_if(is_rayleigh, "vertical", |row| row.motion.vertical)
            .with("shear_stress_pa", |row| row.motion.shear_stress)
            .with_if(is_rayleigh, "normal_stress_pa", |row| row.motion.normal_stress)
            .with(format!("dc_dvs_per_{length}"), move |row| row.kernel.vs * scale)
            .with_if(is_rayleigh, format!("dc_dvp_per_{length}"), move |row| row.kernel.vp * scale)
            .with(format!("dc_ddensity_per_{length}"), move |row| row.kernel.density * scale)
            .with_if(self.by_period, PERIOD_HEADING, |row| period(row.mode.frequency))
    }

    fn rows(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        self.shapes.iter().flat_map(|(mode, shape)| {
            let depths = self.depths.clone().unwrap_or_else(|| self.default_depths(mode, shape));
            depths.into_iter().map(move |depth| Row {
                mode,
                depth,
                motion: shape.motion(depth),
                kernel: shape.kernel_density(depth),
            })
        })
    }

    /// Even depths that resolve the mode, and every interface among them.
    fn default_depths(&self, mode: &Mode, shape: &ModeShape) -> Vec<f64> {
        let bottom = shape.extent();
        let even = linspace(0.0, bottom, DEFAULT_DEPTHS + DEPTHS_PER_OVERTONE * mode.number);
        let interfaces = self.model.tops().filter(|&top| top < bottom);
        let mut depths: Vec<f64> = even.chain(interfaces).collect();
        depths.sort_by(f64::total_cmp);
        depths.dedup();
        depths
    }
}
