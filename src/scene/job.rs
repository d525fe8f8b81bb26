//! All the work on a scene that comes before its cells.

use super::Scene;
use super::complete::{Integral, error_warning, omission_warning};
use super::modal::ModeSums;
use crate::base::backend::{Backend, Device};
use crate::base::cost::Cost;
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::data::section::Section;
use crate::synth::Synthesizer;
use crate::synth::method::Method;
use crate::synth::mixer::Mixer;
use std::ops::Range;
use std::time::Instant;

/// What the cells are computed from.
pub enum Basis {
    Modes(ModeSums),
    Complete(Integral),
}

/// A scene with all that its method has prepared.
pub struct Job<'a> {
    pub scene: &'a Scene,
    pub basis: Basis,
    /// See [`Report::omitted`](super::render::Report::omitted).
    pub omitted: Option<f64>,
    pub warnings: Vec<String>,
    progress: Progress,
    started: Instant,
}

impl<'a> Job<'a> {
    pub fn new(scene: &'a Scene, progress: &Progress) -> Result<Self> {
        let started = Instant::now();
        let mut warnings = scene.warnings.clone();
        let mut omitted = None;

        let basis = if scene.is_complete() {
            let integral = Integral::new(scene, progress)?;
            warnings.extend_from_slice(&integral.warnings);
            Basis::Complete(integral)
        } else {
            let modes = ModeSums::new(scene, progress)?;
            warnings.extend_from_slice(&modes.warnings);
            if scene.method == Method::Auto {
                omitted = modes.omitted(scene, progress)?;
            }
            warnings.extend(omitted.and_then(omission_warning));
            Basis::Modes(modes)
        };
        Ok(Self { scene, basis, omitted, warnings, progress: progress.clone(), started })
    }

    /// Since the job was begun.
    pub fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    /// The methods that run, as reports name them.
    pub fn method_name(&self) -> String {
        match &self.basis {
            Basis::Modes(modes) => modes.method_name(),
            Basis::Complete(_) => Method::Complete.name().into(),
        }
    }

    /// [`Report::misfit`](super::render::Report::misfit) on a back end, and any warning of it.
    pub fn misfit(&self, backend: Backend) -> (Option<f64>, Option<String>) {
        match self.basis {
            Basis::Modes(ref modes) => (modes.misfit(), None),
            Basis::Complete(Integral { error: Some(error), .. })
                if error > self.scene.tolerance =>
            {
                // So large an error is the rounding of f32, which says nothing of the reference.
                let error = (backend != Backend::Reference).then_some(error);
                (error, error.map(error_warning))
            }
            Basis::Complete(Integral { error, .. }) => (error, None),
        }
    }

    /// Whether the traces are only a part of the ground's motion: its trapped modes.
    pub fn is_partial(&self) -> bool {
        self.scene.medium.layers().is_some() && matches!(self.basis, Basis::Modes(_))
    }

    /// That of all the scene's cells. The complete wavefield's table is not in it, since the CPU
    /// has made that already.
    pub fn cost(&self) -> Cost {
        let geometry = &self.scene.geometry;
        match &self.basis {
            Basis::Modes(modes) => {
                modes.sums.iter().map(|sum| sum.plan.cost(&sum.wavefield, geometry)).sum()
            }
            Basis::Complete(Integral { complete, .. }) => complete.cells_cost(),
        }
    }

    pub fn synthesizer(&self, device: &Device) -> Result<Mixer<'_>> {
        let geometry = &self.scene.geometry;
        match &self.basis {
            Basis::Modes(modes) => modes.mixer(device, geometry),
            Basis::Complete(Integral { complete, .. }) => {
                let whole = Synthesizer::complete(device.clone(), complete, &self.progress)?;
                Ok(Mixer::unmixed(geometry, whole))
            }
        }
    }

    /// The traces of these receivers, with a title and notes that say how they were made.
    pub fn section(&self, receivers: Range<usize>) -> Section {
        self.scene.rendered_section(receivers, &self.method_name())
    }
}
