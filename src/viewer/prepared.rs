//! A scene, set up to be evaluated anywhere in and round the view.

use super::view::View;
use crate::base::backend::{Backend, Device};
use crate::base::error::{Error, Result};
use crate::base::progress::Progress;
use crate::base::units::EARTH_RADIUS;
use crate::data::geometry::{Distances, Geometry};
use crate::scene::Scene;
use crate::scene::modal::all_zeros;
use crate::scene::parse::layout::MOST_SAMPLES;
use crate::synth::Synthesizer;
use crate::synth::asymptotic::tables::Tables;
use crate::synth::asymptotic::terms::Asymptotic;
use crate::synth::exact::quadrature::{count_nodes, nodes};
use crate::synth::method::Method;
use crate::synth::plan::{Formula, Plan};
use crate::synth::wavefield::Wavefield;
use std::f64::consts::{PI, TAU};

/// The farthest that a receiver of several orbits can be, m.
pub const ANTIPODE: f64 = PI * EARTH_RADIUS;
/// A receiver may pass it by this fraction, for rounding.
const ANTIPODE_TOLERANCE: f64 = 1e-9;

/// In the window, `auto` is `exact` up to this many nodes, and `airy` beyond.
const LIVE_NODES: f64 = 3e5;
/// Up to this many nodes, or this much phase in turns, one set-up serves the whole scene.
const SHARED_NODES: f64 = 6e3;
const SHARED_TURNS: f64 = 1e5;
/// A set-up reaches this fraction beyond each side of the whole scene, or else of the view, so
/// that a short pan needs no new one.
const WHOLE_MARGIN: f64 = 0.5;
const VIEW_MARGIN: f64 = 0.25;
/// So many traces that they stand for every distance of a range.
const CONTINUUM: usize = 1 << 26;

/// A trace across the view is sampled at this multiple of the least rate that its band needs,
const OVERSAMPLING: f64 = 1.2;
/// and has at least this many samples, so that it draws as a smooth line.
pub const LEAST_SAMPLES: usize = 1200;

pub struct Prepared {
    pub scene: Scene,
    pub wavefield: Wavefield,
    /// The factor from the wavefield's values to the scene's.
    pub scale: f64,
    pub formula: Formula,
    pub warnings: Vec<String>,
    /// Where the formula holds.
    domain: View,
}

impl Prepared {
    /// # Errors
    /// If the medium's branches, or the method's tables or nodes, cannot be made.
    pub fn new(scene: Scene, view: View) -> Result<Self> {
        let whole = View::of(&scene.section()).hull(view).widened(WHOLE_MARGIN);
        let near = view.widened(VIEW_MARGIN);
        let cover = |domain: View| covering(&scene, domain);

        let partial = check_components(&scene)?;
        let (mut wavefield, silence) =
            scene.wavefield(&scene.medium, &cover(whole), &Progress::default())?;
        let silence = silence.map(|reason| all_zeros(&reason));
        let scale = wavefield.normalize(view.distance.reach() / 2.0);

        let (method, substituted) = scene.usable_method(&wavefield);
        let asymptotic = match method {
            Method::Auto if count_nodes(&wavefield, &cover(near)) > LIVE_NODES => {
                Some(Asymptotic::Airy)
            }
            method => method.asymptotic(),
        };

        let is_small = match asymptotic {
            Some(_) => whole.time.length() * scene.source.band.high < SHARED_TURNS * TAU,
            None => count_nodes(&wavefield, &cover(whole)) < SHARED_NODES,
        };
        let domain = if is_small { whole } else { near };
        let formula = match asymptotic {
            Some(asymptotic) => {
                let tables = Tables::new(&wavefield, &cover(domain), asymptotic)?;
                Formula::Asymptotic(asymptotic, tables.into())
            }
            None => Formula::Exact(nodes(&wavefield, &cover(domain))?.into()),
        };

        let remarks =
            [partial, scene.silence_at_source(), silence, substituted].into_iter().flatten();
        let warnings = scene.warnings.iter().cloned().chain(remarks).collect();
        Ok(Self { scene, wavefield, scale, formula, warnings, domain })
    }

    pub fn covers(&self, view: View) -> bool {
        self.domain.hull(view) == self.domain
    }

    /// s/m.
    pub fn reduction_slowness(&self) -> f64 {
        self.scene.geometry.reduction_slowness
    }

    /// Cells across `view`. A distance that no wave reaches, or beyond the tables, gives zeros.
    pub fn geometry(&self, view: View, distances: &[f64], columns: usize) -> Geometry {
        let is_valid = |x: f64| is_reachable(&self.scene, x) && self.domain.distance.contains(x);
        // The trace at the source is silent.
        let distances: Vec<f64> =
            distances.iter().map(|&x| if is_valid(x) { x } else { 0.0 }).collect();
        view.geometry(&distances, columns, self.reduction_slowness())
    }

    /// The samples across a view that keep the band under Nyquist's frequency, if a trace can hold
    /// them.
    pub fn unaliased_samples(&self, view: View) -> Option<usize> {
        // Nyquist's limit is dt = π/ω.
        let needed = OVERSAMPLING * view.time.length() * self.scene.source.band.high / PI;
        (needed < MOST_SAMPLES as f64).then_some((needed as usize).max(LEAST_SAMPLES))
    }

    /// The wavefield's values in these cells, computed on the CPU.
    ///
    /// # Errors
    /// If the synthesizer refuses the cells.
    pub fn evaluate(&self, geometry: &Geometry) -> Result<Vec<f32>> {
        let plan = Plan::only(self.formula.clone(), None);
        let device = Device::open(Backend::Cpu, None, 0.0)?;
        let mut cells = vec![0.0; geometry.cells() as usize];
        Synthesizer::new(device, &self.wavefield, geometry, &plan)?
            .fill(0..geometry.traces(), &mut cells)?;
        Ok(cells)
    }
}

/// The window shows the first component, which must be one sum of modes. Says so if there are more.
fn check_components(scene: &Scene) -> Result<Option<String>> {
    match scene.components() {
        [first, ..] if first.is_geographic() => {
            let message = "the window shows Z, R or T; put z, r or t first, or render the scene";
            Err(scene.locate("receivers.component", Error::input(message)))
        }
        [first, _, ..] => {
            Ok(Some(format!("the window shows only the first component, {}", first.letter())))
        }
        _ => Ok(None),
    }
}

fn is_reachable(scene: &Scene, distance: f64) -> bool {
    scene.earth.orbits() == 1 || distance.abs() <= ANTIPODE * (1.0 + ANTIPODE_TOLERANCE)
}

/// A geometry that spans `domain`: every distance of it, at its first and its last time.
fn covering(scene: &Scene, domain: View) -> Geometry {
    let within_reach = |x: f64| if is_reachable(scene, x) { x } else { x.signum() * ANTIPODE };
    Geometry {
        distances: Distances::Even {
            first: within_reach(domain.distance.from),
            last: within_reach(domain.distance.to),
            count: CONTINUUM,
        },
        dt: domain.time.length(),
        samples: 2,
        start: domain.time.from,
        reduction_slowness: scene.geometry.reduction_slowness,
    }
}
