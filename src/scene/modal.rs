//! The sums of modes that a scene's components need: one for each of Z, R and T at most.

use super::Scene;
use crate::base::backend::Device;
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::data::geometry::Geometry;
use crate::data::motion::{Component, Direction};
use crate::medium::Medium;
use crate::synth::Synthesizer;
use crate::synth::method::Method;
use crate::synth::mixer::{Mixer, Recipe};
use crate::synth::plan::Plan;
use crate::synth::wavefield::Wavefield;

/// One direction's branches, and the plan that sums them.
pub struct Sum {
    pub wavefield: Wavefield,
    pub plan: Plan,
}

/// All that a sum of modes needs before its cells.
pub struct ModeSums {
    /// There is at least one.
    pub sums: Vec<Sum>,
    /// One for each of a receiver's traces.
    recipes: Vec<Recipe>,
    /// Those that are true of a sum of modes only. The scene's own are not among them.
    pub warnings: Vec<String>,
}

/// The waves that move one direction.
struct Motion {
    direction: Direction,
    wavefield: Wavefield,
    /// Why there are none, if there are none.
    silence: Option<String>,
}

impl ModeSums {
    /// # Errors
    /// If modes cannot serve the scene, the work is beyond a limit, or it is cancelled.
    pub fn new(scene: &Scene, progress: &Progress) -> Result<Self> {
        // What has no components is one trace for each receiver, as Z is.
        let components =
            if scene.components().is_empty() { &[Component::Z] } else { scene.components() };
        let azimuth = scene.medium.layers().map_or(0.0, |layers| layers.survey.azimuth);
        let mut motions = motions(scene, components, azimuth, progress)?;
        let silences = silences(components, azimuth, &motions);

        // A silent direction needs no sum, unless nothing else would fill the section.
        if motions.iter().all(|motion| motion.silence.is_some()) {
            motions.truncate(1);
        } else {
            motions.retain(|motion| motion.silence.is_none());
        }
        let recipes = components.iter().map(|&each| recipe(each, azimuth, &motions)).collect();

        let mut sums = Vec::new();
        let mut remarks = Vec::new();
        for Motion { direction, wavefield, .. } in motions {
            let (sum, own) = Sum::new(scene, wavefield, progress)?;
            sums.push(sum);
            remarks.push((direction, own));
        }

        let mut warnings = Vec::from_iter(scene.silence_at_source());
        warnings.extend(silences);
        warnings.extend(merged(&remarks));
        Ok(Self { sums, recipes, warnings })
    }

    /// The sum that is a component of Z, R or T, unless that is silent.
    pub fn sum_of(&self, component: usize) -> Option<usize> {
        self.recipes[component].terms.first().map(|&(sum, _)| sum)
    }

    /// The greatest misfit of any sum, if that of each was measured.
    pub fn misfit(&self) -> Option<f64> {
        self.sums.iter().try_fold(0.0, |worst: f64, sum| Some(worst.max(sum.plan.misfit?)))
    }

    /// `geometry` is the scene's.
    ///
    /// # Errors
    /// As for [`Synthesizer::new`].
    pub fn mixer<'a>(&'a self, device: &Device, geometry: &'a Geometry) -> Result<Mixer<'a>> {
        let sums = self.synthesizers(device, geometry)?;
        Ok(Mixer::new(geometry, sums, &self.recipes, self.recipes.len()))
    }

    /// One for each sum.
    ///
    /// # Errors
    /// As for [`Synthesizer::new`].
    pub fn synthesizers<'a>(
        &'a self,
        device: &Device,
        geometry: &Geometry,
    ) -> Result<Vec<Synthesizer<'a>>> {
        let ready =
            |sum: &'a Sum| Synthesizer::new(device.clone(), &sum.wavefield, geometry, &sum.plan);
        self.sums.iter().map(ready).collect()
    }
}

impl Sum {
    /// Also gives its warnings.
    fn new(
        scene: &Scene,
        wavefield: Wavefield,
        progress: &Progress,
    ) -> Result<(Self, Vec<String>)> {
        let (method, substitution) = scene.usable_method(&wavefield);
        progress.check()?;
        let mut geometry = scene.geometry.clone();
        if let (Method::Auto, Some(computed)) = (method, &scene.computed) {
            geometry.distances = computed.clone();
        }
        let plan = Plan::new(&wavefield, &geometry, method, scene.tolerance)
            .map_err(|error| scene.locate("method", error))?;
        progress.check()?;

        let mut warnings = plan.warnings.clone();
        warnings.extend(substitution);
        warnings.extend(wavefield.missed_window(&scene.geometry));
        Ok((Self { wavefield, plan }, warnings))
    }
}

/// The waves of each direction that goes into a component.
fn motions(
    scene: &Scene,
    components: &[Component],
    azimuth: f64,
    progress: &Progress,
) -> Result<Vec<Motion>> {
    let mut motions: Vec<Motion> = Vec::new();
    for (direction, _) in components.iter().flat_map(|each| each.parts(azimuth)) {
        if motions.iter().any(|motion| motion.direction == direction) {
            continue;
        }
        let mut medium = scene.medium.clone();
        if let Medium::Layers(layers) = &mut medium {
            layers.survey.direction = direction;
        }
        let (wavefield, silence) = scene.wavefield(&medium, &scene.geometry, progress)?;
        motions.push(Motion { direction, wavefield, silence });
    }
    Ok(motions)
}

fn recipe(component: Component, azimuth: f64, motions: &[Motion]) -> Recipe {
    let term = |(direction, weight): (Direction, f64)| {
        Some((motions.iter().position(|motion| motion.direction == direction)?, weight))
    };
    Recipe {
        terms: component.parts(azimuth).filter_map(term).collect(),
        is_reversed_behind: component.is_geographic(),
    }
}

/// A warning for each component that nothing moves, or one for the section if nothing moves any.
fn silences(components: &[Component], azimuth: f64, motions: &[Motion]) -> Vec<String> {
    let why_still = |(direction, _): (Direction, f64)| {
        motions.iter().find(|motion| motion.direction == direction)?.silence.as_deref()
    };
    let why_silent = |component: &Component| {
        let mut reasons: Vec<&str> =
            component.parts(azimuth).map(why_still).collect::<Option<_>>()?;
        reasons.dedup();
        let reasons = reasons.join("; and ");
        let is_turned = component.is_geographic();
        let made_of: Vec<String> =
            component.parts(azimuth).map(|(part, _)| part.component().letter().into()).collect();
        let lead =
            format!("{} is made of {} here, and ", component.letter(), made_of.join(" and "));
        Some((component.letter(), if is_turned { lead + &reasons } else { reasons }))
    };

    let silent: Vec<(char, String)> = components.iter().filter_map(why_silent).collect();
    match &silent[..] {
        [(_, reason), ..] if silent.len() == components.len() => vec![all_zeros(reason)],
        _ => silent
            .iter()
            .map(|(letter, why)| format!("component {letter} is zero: {why}"))
            .collect(),
    }
}

/// The warning for a section that is silent for this reason.
pub fn all_zeros(reason: &str) -> String {
    format!("the section is all zeros: {reason}")
}

/// The warnings of all the directions. One that they do not all share says whose it is.
fn merged(remarks: &[(Direction, Vec<String>)]) -> Vec<String> {
    let mut warnings = Vec::new();
    for (direction, own) in remarks {
        for remark in own {
            if !remarks.iter().all(|(_, others)| others.contains(remark)) {
                warnings.push(format!("for {}, {remark}", direction.component().letter()));
            } else if !warnings.contains(remark) {
                warnings.push(remark.clone());
            }
        }
    }
    warnings
}
