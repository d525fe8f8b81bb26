//! Layers with a source and receivers in them, as the complete wavefield sees them.

use crate::data::layer::Layer;
use crate::data::motion::{Component, Quantity};
use crate::medium::layers::Layers;
use crate::medium::layers::excitation::Radiator;
use crate::medium::layers::flatten::{Sphere, flat_depth, flatten};
use crate::medium::layers::stack::just_below;
use num_complex::Complex64;
use std::f64::consts::{PI, TAU};

/// A flat layer, in its place.
#[derive(Clone, Copy, Debug)]
pub struct Stratum {
    pub layer: Layer,
    /// The density that SH waves feel, which flattening makes differ from the other. kg/m³.
    pub love_density: f64,
    /// m.
    pub top: f64,
    /// m; infinite for the half-space.
    pub bottom: f64,
}

impl Stratum {
    /// The rigidity that SH waves feel, over the other.
    pub fn love_factor(&self) -> f32 {
        (self.love_density / self.layer.density) as f32
    }

    /// How much of it lies between two depths, m.
    pub fn between(&self, a: f64, b: f64) -> f64 {
        (self.bottom.min(a.max(b)) - self.top.max(a.min(b))).max(0.0)
    }
}

/// A depth, and the stratum that holds it. An interface belongs to the one below.
#[derive(Clone, Copy, Debug)]
pub struct Level {
    /// m.
    pub depth: f64,
    pub stratum: usize,
}

/// What one trace of a receiver records.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sensor {
    /// Displacement.
    Motion(Component),
    /// −N.
    Pressure,
    /// The extension along the line, as a mean over a gauge of this length. m.
    Strain { gauge: f64 },
}

#[derive(Clone, Debug)]
pub struct Column {
    /// From the top down.
    pub strata: Vec<Stratum>,
    pub source: Level,
    pub receiver: Level,
    pub radiator: Radiator,
    /// Several are all of motion.
    pub sensors: Vec<Sensor>,
    /// Of the receivers at positive distances, in degrees clockwise from north.
    pub azimuth: f64,
    /// That of the sphere whose flattened shells the strata are, m.
    pub radius: Option<f64>,
    /// The factors that take P–SV waves, and SH waves, from the strata to that sphere.
    pub unflattening: [f64; 2],
    /// Where the velocities hold, rad/s.
    pub reference: f64,
}

impl Column {
    /// The velocities hold at the layers' own reference frequency, or else at `dominant`, rad/s.
    pub fn new(layers: &Layers, dominant: f64) -> Self {
        let Layers { model, survey, .. } = layers;
        let rayleigh = flatten(model, false);
        let love = flatten(model, true);

        let mut strata = Vec::new();
        for ((&layer, top), love) in
            rayleigh.layers().iter().zip(rayleigh.tops()).zip(love.layers())
        {
            let bottom = if layer.thickness > 0.0 { top + layer.thickness } else { f64::INFINITY };
            strata.push(Stratum { layer, love_density: love.density, top, bottom });
        }

        let sensors = match survey.quantity {
            Quantity::Pressure => vec![Sensor::Pressure],
            Quantity::StrainRate => vec![Sensor::Strain { gauge: survey.gauge_length }],
            _ => layers.components.iter().copied().map(Sensor::Motion).collect(),
        };
        Self {
            source: level(&strata, flat_depth(model, survey.source_depth)),
            receiver: level(&strata, flat_depth(model, survey.receiver_depth)),
            strata,
            radiator: survey.radiator(),
            sensors,
            azimuth: survey.azimuth,
            radius: model.radius(),
            unflattening: [false, true].map(|love| unflattening(layers, love)),
            reference: model.reference_frequency().map_or(dominant, |frequency| TAU * frequency),
        }
    }

    pub fn layers(&self) -> impl Iterator<Item = &Layer> + Clone {
        self.strata.iter().map(|stratum| &stratum.layer)
    }

    pub fn is_in_fluid(&self, level: Level) -> bool {
        self.strata[level.stratum].layer.is_fluid()
    }

    /// Whether the source is an explosion on a fluid's free surface, whose ghost cancels it.
    pub fn is_source_mute(&self) -> bool {
        self.is_in_fluid(self.source) && self.source.depth == 0.0 && self.radiator.is_burst()
    }

    /// Whether a solid lies on a fluid, and so can bend.
    pub fn has_floating_plate(&self) -> bool {
        self.strata.windows(2).any(|pair| !pair[0].layer.is_fluid() && pair[1].layer.is_fluid())
    }

    /// From the source's depth to the receivers', m.
    pub fn separation(&self) -> f64 {
        (self.source.depth - self.receiver.depth).abs()
    }

    pub fn is_strain(&self) -> bool {
        matches!(self.sensors[..], [Sensor::Strain { .. }])
    }

    /// The length over which strain is measured, m; zero for any other sensor.
    pub fn gauge(&self) -> f64 {
        if let [Sensor::Strain { gauge }] = self.sensors[..] { gauge } else { 0.0 }
    }

    /// Whether SH waves can pass from the source to the receivers: no fluid is in their way.
    pub fn carries_sh(&self) -> bool {
        let [a, b] = [self.source.stratum, self.receiver.stratum];
        !self.strata[a.min(b)..=a.max(b)].iter().any(|stratum| stratum.layer.is_fluid())
    }

    /// The direction of a component at positive distances, in the axes radial, transverse and down.
    pub fn axis(&self, component: Component) -> [f64; 3] {
        let (sin, cos) = self.azimuth.to_radians().sin_cos();
        match component {
            Component::Z => [0.0, 0.0, -1.0],
            Component::R => [1.0, 0.0, 0.0],
            Component::T => [0.0, 1.0, 0.0],
            Component::N => [cos, -sin, 0.0],
            Component::E => [sin, cos, 0.0],
        }
    }

    /// The causal law of Q: a velocity at `omega` is its value times 1 + this/Q.
    pub fn dispersion(&self, omega: Complex64) -> Complex64 {
        (Complex64::I * omega / self.reference).ln() / PI
    }

    /// The real part of [`Self::dispersion`], at a frequency of this size.
    pub fn real_dispersion(&self, omega: f64) -> f64 {
        (omega / self.reference).ln() / PI
    }
}

/// The product of a sphere's scales for what the source drives, and for what the receivers feel.
fn unflattening(Layers { model, survey, .. }: &Layers, love: bool) -> f64 {
    let Some(sphere) = Sphere::of(model, love) else { return 1.0 };
    let [source, receiver] = [survey.source_depth, survey.receiver_depth]
        .map(|depth| sphere.scales(flat_depth(model, depth)));

    let is_force = survey.mechanism.force() != [0.0; 3];
    let driven = if is_force { source.displacement } else { source.strain };
    let felt = match survey.quantity {
        Quantity::Pressure => receiver.stress,
        Quantity::StrainRate => receiver.strain,
        _ => receiver.displacement,
    };
    driven * felt
}

fn level(strata: &[Stratum], depth: f64) -> Level {
    let stratum = strata.partition_point(|stratum| stratum.top <= just_below(depth)) - 1;
    Level { depth: depth.max(strata[stratum].top), stratum }
}
