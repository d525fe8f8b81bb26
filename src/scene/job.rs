//! All the work on a scene that comes before its cells.

use super::Scene;
use crate::base::backend::Device;
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::data::section::Section;
use crate::synth::Synthesizer;
use crate::synth::plan::Plan;
use crate::synth::wavefield::Wavefield;
use std::ops::Range;
use std::time::Instant;

/// A scene with its branches and its plan.
pub struct Job<'a> {
    pub scene: &'a Scene,
    pub wavefield: Wavefield,
    pub plan: Plan,
    pub warnings: Vec<String>,
    started: Instant,
}

impl<'a> Job<'a> {
    pub fn new(scene: &'a Scene, progress: &Progress) -> Result<Self> {
        let started = Instant::now();
        let (wavefield, silence) = scene.wavefield(&scene.geometry, progress)?;
        let (method, substitution) = scene.usable_method(&wavefield);
        progress.check()?;
        let plan = Plan::new(&wavefield, &scene.geometry, method, scene.tolerance)
            .map_err(|error| scene.locate("method", error))?;
        progress.check()?;

        let mut warnings = scene.warnings.clone();
        warnings.extend(scene.silence_at_source());
        warnings.extend_from_slice(&plan.warnings);
        warnings.extend(silence);
        warnings.extend(substitution);
        warnings.extend(wavefield.missed_window(&scene.geometry));
        Ok(Self { scene, wavefield, plan, warnings, started })
    }

    /// Since the job was begun.
    pub fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    pub fn synthesizer(&self, device: Device) -> Result<Synthesizer<'_>> {
        Synthesizer::new(device, &self.wavefield, &self.scene.geometry, &self.plan)
    }

    /// The traces of these receivers, with a title and notes that say how they were made.
    pub fn section(&self, receivers: Range<usize>) -> Section {
        self.scene.rendered_section(receivers, &self.plan.method_name())
    }
}
