//! All the work on a scene that comes before its cells.

use super::Scene;
use super::modal::ModeSums;
use crate::base::backend::Device;
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::data::section::Section;
use crate::synth::mixer::Mixer;
use std::ops::Range;
use std::time::Instant;

/// A scene with its branches and its plans.
pub struct Job<'a> {
    pub scene: &'a Scene,
    pub modes: ModeSums,
    pub warnings: Vec<String>,
    started: Instant,
}

impl<'a> Job<'a> {
    pub fn new(scene: &'a Scene, progress: &Progress) -> Result<Self> {
        let started = Instant::now();
        let modes = ModeSums::new(scene, progress)?;
        let warnings = [&scene.warnings[..], &modes.warnings].concat();
        Ok(Self { scene, modes, warnings, started })
    }

    /// Since the job was begun.
    pub fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    pub fn synthesizer(&self, device: &Device) -> Result<Mixer<'_>> {
        self.modes.mixer(device, &self.scene.geometry)
    }

    /// The traces of these receivers, with a title and notes that say how they were made.
    pub fn section(&self, receivers: Range<usize>) -> Section {
        self.scene.rendered_section(receivers, &self.modes.method_name())
    }
}
