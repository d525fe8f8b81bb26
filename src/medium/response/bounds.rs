//! The wavenumbers beyond which the response is smooth, or is nothing.

use super::column::{Column, Stratum};
use crate::base::numeric::extent;
use crate::data::layer::Layer;

/// (c/vs)² of a Rayleigh wave exceeds this times 1 − (vs/vp)⁴, in any material.
const RAYLEIGH_BOUND: f64 = 0.9;
/// The bound on the slowest wave is built from rough parts, and is widened by this factor.
const MARGIN: f64 = 1.08;
/// A search for a wavenumber climbs by this factor,
const SEARCH_STEP: f64 = 1.02;
/// for so many steps at most: to 1e17 times its start.
const MOST_SEARCH_STEPS: usize = 2000;
/// Below this kh, a plate's stiffness is its bending alone.
const THIN_PLATE: f64 = 0.1;
/// Above it, a plate's faces do not feel each other.
const THICK_PLATE: f64 = 20.0;

impl Column {
    /// A layer with the velocities that it has at a frequency, rad/s.
    fn at_frequency(&self, layer: &Layer, omega: f64) -> Layer {
        let dispersion = self.real_dispersion(omega);
        let vp = layer.vp * (1.0 + dispersion / layer.qp);
        let vs = layer.vs * (1.0 + dispersion / layer.qs);
        Layer { vp, vs, ..*layer }
    }

    /// The wavenumber of a layer's slowest body wave at a frequency, rad/m.
    pub fn body_wavenumber(&self, layer: &Layer, omega: f64) -> f64 {
        omega / self.at_frequency(layer, omega).slowest()
    }

    /// A wavenumber past that of every wave up to this frequency, rad/m.
    ///
    /// Softening a solid or adding mass to it only slows its waves. So each run of solids is
    /// replaced by a uniform plate of its least moduli and greatest density, loaded by the fluids
    /// beside it. That covers the bending of floating ice, and the slow wave of a thin lake.
    pub fn slowest_wavenumber(&self, omega: f64) -> f64 {
        let is_alike = |a: &Stratum, b: &Stratum| a.layer.is_fluid() == b.layer.is_fluid();
        let runs = self.strata.chunk_by(is_alike);
        let bodies: Vec<Body> = runs.map(|run| Body::of(self, run, omega)).collect();

        let mut slowest: f64 = 0.0;
        for (index, solid) in bodies.iter().enumerate().filter(|(_, body)| !body.is_fluid) {
            let above = index.checked_sub(1).map(|above| &bodies[above]);
            let fluids = above.into_iter().chain(bodies.get(index + 1));
            let speeds = fluids.clone().map(|fluid| fluid.speed);
            let start = omega / speeds.fold(solid.speed, f64::min);

            // Dunkerley's sum: the inverse squares of the partial frequencies add.
            let is_past = |k: f64| {
                let load =
                    fluids.clone().map(|fluid| fluid.added_mass(omega, k)).fold(0.0, f64::max);
                let flexure = (solid.plate_mass(k) + load) / solid.stiffness(k);
                omega * omega * ((k * solid.speed).powi(-2) + flexure) < 1.0
            };
            slowest = slowest.max(first_from(start, is_past));
        }
        MARGIN * slowest
    }

    /// The wavenumber beyond which the layers between the source and the receivers take this many
    /// nepers from any wave up to `omega`, rad/m. It is infinite if there are none.
    pub fn opaque_beyond(&self, omega: f64, nepers: f64) -> f64 {
        if self.separation() == 0.0 {
            return f64::INFINITY;
        }
        let crossing = |stratum: &Stratum| {
            let path = stratum.between(self.source.depth, self.receiver.depth);
            (path > 0.0).then(|| (path, self.body_wavenumber(&stratum.layer, omega)))
        };
        let crossed: Vec<(f64, f64)> = self.strata.iter().filter_map(crossing).collect();

        let is_opaque = |k: f64| {
            let losses = crossed.iter().map(|&(path, body)| path * decay_rate(k, body));
            losses.sum::<f64>() >= nepers
        };
        first_from(nepers / self.separation(), is_opaque)
    }
}

/// How fast a wave dies with depth at the wavenumber `k`, if its own is `body`.
pub fn decay_rate(k: f64, body: f64) -> f64 {
    (k * k - body * body).max(0.0).sqrt()
}

/// About the least wavenumber above `start` at which a lasting condition holds.
fn first_from(start: f64, holds: impl Fn(f64) -> bool) -> f64 {
    let climb = std::iter::successors(Some(start * SEARCH_STEP), |k| Some(k * SEARCH_STEP));
    climb.take(MOST_SEARCH_STEPS).find(|&k| holds(k)).unwrap_or(f64::INFINITY)
}

/// A run of solids or of fluids, as one uniform body whose waves are no faster than theirs.
struct Body {
    is_fluid: bool,
    is_on_top: bool,
    /// m.
    thickness: f64,
    /// kg/m³.
    density: f64,
    /// Of Rayleigh waves, or of sound. m/s.
    speed: f64,
    /// μ/(1 − ν), which resists a load on a face. Pa.
    modulus: f64,
}

impl Body {
    fn of(column: &Column, run: &[Stratum], omega: f64) -> Self {
        let layers = run.iter().map(|stratum| column.at_frequency(&stratum.layer, omega));
        let least = |value: fn(Layer) -> f64| extent(layers.clone().map(value)).0;
        let (_, density) = extent(layers.clone().map(|layer| layer.density));

        let is_fluid = run[0].layer.is_fluid();
        let speed_modulus = if is_fluid {
            least(|layer| layer.modulus())
        } else {
            RAYLEIGH_BOUND * least(|layer| layer.rigidity() * (1.0 - shear_share(&layer).powi(2)))
        };
        Self {
            is_fluid,
            is_on_top: run[0].top == 0.0,
            thickness: run[run.len() - 1].bottom - run[0].top,
            density,
            speed: (speed_modulus / density).sqrt(),
            modulus: least(|layer| 2.0 * layer.rigidity() * (1.0 - shear_share(&layer))),
        }
    }

    /// The static stiffness of one face of a solid, when both move alike. Pa/m.
    fn stiffness(&self, k: f64) -> f64 {
        let kh = (k * self.thickness).min(THICK_PLATE);
        let share =
            if kh < THIN_PLATE { kh.powi(3) / 12.0 } else { (kh.sinh() - kh) / (kh.cosh() + 1.0) };
        self.modulus * k * share
    }

    /// The mass that moves with one face of a solid as it bends, kg/m². In a thick one that motion
    /// is the Rayleigh wave's, and is counted there.
    fn plate_mass(&self, k: f64) -> f64 {
        let half = 0.5 * self.thickness;
        self.density / (half.recip() + k * k * half)
    }

    /// The most mass that a fluid adds to a wall, kg/m². A thin one between two walls adds most,
    /// since it must be squeezed out sideways.
    fn added_mass(&self, omega: f64, k: f64) -> f64 {
        let rate = decay_rate(k, omega / self.speed);
        let squeeze = if self.is_on_top { 1.0 } else { (0.5 * rate * self.thickness).tanh() };
        self.density / (rate * squeeze)
    }
}

/// (vs/vp)², held to its limit in a real material, which unlike Qs could take it past.
fn shear_share(layer: &Layer) -> f64 {
    const LIMIT: f64 = 0.75;
    (layer.vs / layer.vp).powi(2).min(LIMIT)
}
