//! All the work on a scene that comes before its cells.

use super::Scene;
use super::complete::{Integral, cheap_wavefield, error_warning, omission_warning};
use super::modal::ModeSums;
use crate::base::backend::{Backend, Device};
use crate::base::cost::Cost;
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::data::geometry::Geometry;
use crate::data::section::Section;
use crate::synth::Synthesizer;
use crate::synth::method::Method;
use crate::synth::mixer::{Mixer, Recipe};
use std::ops::Range;
use std::time::Instant;

/// What the cells are computed from.
pub enum Basis {
    Modes(ModeSums),
    Complete(Integral),
}

impl Basis {
    /// Also gives its warnings.
    fn new(scene: &Scene, progress: &Progress) -> Result<(Self, Vec<String>)> {
        if scene.is_complete() {
            let integral = Integral::new(scene, progress)?;
            let warnings = integral.warnings.clone();
            return Ok((Self::Complete(integral), warnings));
        }
        let modes = ModeSums::new(scene, progress)?;
        let warnings = modes.warnings.clone();
        Ok((Self::Modes(modes), warnings))
    }

    fn modes(&self) -> Option<&ModeSums> {
        if let Self::Modes(modes) = self { Some(modes) } else { None }
    }

    /// The traces that its synthesizers give for each receiver.
    fn rows(&self) -> usize {
        match self {
            Self::Modes(modes) => modes.sums.len(),
            Self::Complete(integral) => integral.complete.problem.sensors(),
        }
    }

    /// That of them which is a component, if those are all of Z, R and T. A silent one has none.
    fn row_of(&self, component: usize) -> Option<usize> {
        self.modes().map_or(Some(component), |modes| modes.sum_of(component))
    }

    fn misfit(&self) -> Option<f64> {
        match self {
            Self::Modes(modes) => modes.misfit(),
            Self::Complete(integral) => integral.error,
        }
    }

    fn cost(&self, geometry: &Geometry) -> Cost {
        match self {
            Self::Modes(modes) => {
                modes.sums.iter().map(|sum| sum.plan.cost(&sum.wavefield, geometry)).sum()
            }
            Self::Complete(integral) => integral.complete.cells_cost(),
        }
    }
}

/// A scene with all that its method has prepared.
pub struct Job<'a> {
    pub scene: &'a Scene,
    /// The scene's own, or if its receivers each have an azimuth, one for each harmonic.
    pub bases: Vec<Basis>,
    /// How each trace is made of the harmonics, if there are any.
    recipes: Vec<Recipe>,
    /// See [`Report::omitted`](super::render::Report::omitted).
    pub omitted: Option<f64>,
    pub warnings: Vec<String>,
    progress: Progress,
    started: Instant,
}

impl<'a> Job<'a> {
    pub fn new(scene: &'a Scene, progress: &Progress) -> Result<Self> {
        let started = Instant::now();
        let harmonics = scene.harmonics();
        let lines = harmonics.iter().map(|harmonic| &harmonic.scene);

        let mut warnings = scene.warnings.clone();
        warnings.extend(scene.flatness_warning());
        let mut bases = Vec::new();
        for line in lines.chain(harmonics.is_empty().then_some(scene)) {
            let (basis, mut own) = Basis::new(line, progress)?;
            own.retain(|warning| {
                !warnings.iter().any(|said| differ_in_numbers_only(said, warning))
            });
            warnings.extend(own);
            bases.push(basis);
        }
        let recipes = scene.recipes(&harmonics, |harmonic, component| {
            let before: usize = bases[..harmonic].iter().map(Basis::rows).sum();
            Some(before + bases[harmonic].row_of(component)?)
        });

        let omitted = match bases[0].modes().filter(|_| scene.method == Method::Auto) {
            Some(modes) if harmonics.is_empty() => modes.omitted(scene, progress)?,
            Some(_) => omitted_at_nearest(scene, progress)?,
            None => None,
        };
        warnings.extend(omitted.and_then(omission_warning));
        Ok(Self { scene, bases, recipes, omitted, warnings, progress: progress.clone(), started })
    }

    /// Since the job was begun.
    pub fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    /// The methods that run, as reports name them.
    pub fn method_name(&self) -> String {
        if self.scene.is_complete() {
            return Method::Complete.name().into();
        }
        let sums = self.bases.iter().filter_map(Basis::modes).flat_map(|modes| &modes.sums);
        let formulas = sums.flat_map(|sum| &sum.plan.formulas);
        let runs = |method: &Method| formulas.clone().any(|formula| formula.method() == *method);
        let methods = Method::NAMES.into_iter().filter(|(_, method)| runs(method));
        methods.map(|(name, _)| name).collect::<Vec<_>>().join("+")
    }

    /// [`Report::misfit`](super::render::Report::misfit) on a back end, and any warning of it.
    pub fn misfit(&self, backend: Backend) -> (Option<f64>, Option<String>) {
        let mut misfits = self.bases.iter().map(Basis::misfit);
        match misfits.try_fold(0.0, |worst: f64, own| Some(worst.max(own?))) {
            Some(error) if self.scene.is_complete() && error > self.scene.tolerance => {
                // So large an error is the rounding of f32, which says nothing of the reference.
                let error = (backend != Backend::Reference).then_some(error);
                (error, error.map(error_warning))
            }
            misfit => (misfit, None),
        }
    }

    /// Whether the traces are only a part of the ground's motion: its trapped modes.
    pub fn is_partial(&self) -> bool {
        self.scene.medium.layers().is_some() && !self.scene.is_complete()
    }

    /// That of all the scene's cells. The complete wavefield's table is not in it, since the CPU
    /// has made that already.
    pub fn cost(&self) -> Cost {
        self.bases.iter().map(|basis| basis.cost(&self.scene.geometry)).sum()
    }

    pub fn synthesizer(&self, device: &Device) -> Result<Mixer<'_>> {
        let geometry = &self.scene.geometry;
        let mut sums = Vec::new();
        for basis in &self.bases {
            match basis {
                Basis::Modes(modes) if self.recipes.is_empty() => {
                    return modes.mixer(device, geometry);
                }
                Basis::Modes(modes) => sums.extend(modes.synthesizers(device, geometry)?),
                Basis::Complete(Integral { complete, .. }) => {
                    sums.push(Synthesizer::complete(device.clone(), complete, &self.progress)?);
                }
            }
        }
        Ok(Mixer::new(geometry, sums, &self.recipes, self.scene.traces_per_receiver()))
    }

    /// The traces of these receivers, with a title and notes that say how they were made.
    pub fn section(&self, receivers: Range<usize>) -> Section {
        self.scene.rendered_section(receivers, &self.method_name())
    }
}

/// Each harmonic warns of the same things, with figures of its own.
fn differ_in_numbers_only(one: &str, other: &str) -> bool {
    let is_wording = |letter: &char| !letter.is_ascii_digit() && *letter != '.';
    one.chars().filter(is_wording).eq(other.chars().filter(is_wording))
}

/// What a sum of modes omits at the nearest of receivers that each have an azimuth.
fn omitted_at_nearest(scene: &Scene, progress: &Progress) -> Result<Option<f64>> {
    match scene.nearest_alone() {
        Some(line) if cheap_wavefield(&line, &line.geometry).is_some() => {
            ModeSums::new(&line, progress)?.omitted(&line, progress)
        }
        _ => Ok(None),
    }
}
