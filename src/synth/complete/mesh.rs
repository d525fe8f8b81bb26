//! The cells in frequency and wavenumber that the CPU and the GPU both evaluate.
//!
//! Frequencies come in bands of sixteen. All bands use the same nodes in k as far as they have
//! waves, so that the ghost sources of the rule are the same in each, and stay out of the window.
//! Each then has a tail of its own.

use super::fineness::Fineness;
use super::history::{History, Spectrum};
use super::line::Line;
use super::problem::Problem;
use super::wavenumbers::{Node, Spacing, tail, taper_end};
use crate::base::error::{Result, refuse};
use crate::base::numeric::extent;
use crate::base::numeric::simd::LANES;
use crate::data::geometry::Geometry;
use crate::medium::response::column::Column;
use crate::medium::response::route::Route;
use crate::medium::response::terms::Terms;
use num_complex::Complex64;
use std::f64::consts::TAU;
use std::sync::Arc;

/// The most nodes of a band. With the most terms, twenty, its table then fits one binding of a GPU.
const MOST_NODES: usize = 50_000;
/// The most frequencies, which a shader sums in one loop.
const MOST_FREQUENCIES: usize = 40_000;
/// A tail of this many nodes has grown its step more than 1e9 times.
const MOST_TAIL_NODES: usize = 384;
/// The period of the nodes is at least this many times the farthest distance, which leaves room
/// for the taper.
const LEAST_PERIOD: f64 = 3.0;
/// This share of the period at the slowest wave is fixed even at the epicentre, lest the steps grow
/// without bound.
const LEAST_FIXED: f64 = 0.125;
/// A gauge shorter than this many radians of any wave measures the strain at a point, to 2e-5.
const POINT_GAUGE: f64 = 0.02;
/// Damping is undone only this far before a trace's end, in nepers. Earlier samples precede the
/// source, and are zero.
const DEEPEST_DAMPING: f64 = 30.0;

/// What makes the work smaller.
pub const REMEDY: &str = "end the traces sooner, lower the source's frequency, or use \
                      method = \"exact\" for the surface waves alone";

/// Sixteen frequencies, and their nodes. Both counts of nodes are multiples of sixteen.
#[derive(Clone, Debug)]
pub struct Band {
    /// The size of the highest frequency, rad/s.
    pub top: f64,
    /// Past the slowest wave, rad/m.
    pub slowest: f64,
    /// How many of the mesh's shared nodes it uses.
    pub shared: usize,
    pub tail: Vec<Node>,
}

impl Band {
    pub fn nodes(&self) -> usize {
        self.shared + self.tail.len()
    }
}

#[derive(Clone, Debug)]
pub struct Mesh {
    pub column: Arc<Column>,
    pub terms: Terms,
    pub route: Route,
    pub line: Line,
    pub history: History,
    /// Its greatest size is 1.
    pub spectrum: Spectrum,
    /// From that spectrum times a sum over nodes in the route's units, to SI.
    scale: f64,
    pub shared: Vec<Node>,
    /// None if the section is silent.
    pub bands: Vec<Band>,
    /// See [`Fineness::taper`].
    pub taper: f64,
    /// The greatest distance at which the field is taken, m.
    pub farthest: f64,
}

impl Mesh {
    /// # Errors
    /// If there would be too many frequencies or nodes, or a Q is too low.
    pub fn new(problem: &Problem, fineness: Fineness) -> Result<Self> {
        let column = &problem.column;
        let history = problem.history(fineness.precursor())?;
        let mut spectrum = history.spectrum(fineness.damping(), fineness.wrap());
        problem.check_q(spectrum.omega(0).norm())?;
        let frequencies = spectrum.values.len();
        if frequencies > MOST_FREQUENCIES {
            refuse!(
                "the complete wavefield would need {frequencies} frequencies, and the limit is \
                 {MOST_FREQUENCIES}; {REMEDY}"
            );
        }

        let highest = spectrum.omega(frequencies).norm();
        let slowest = fineness.slowness() * column.slowest_wavenumber(highest);
        let mut line = Line::new(column, &history, highest);
        let (nearest, _) = line.extent(&problem.geometry);
        if line.gauge * (slowest + nearest.max(column.separation()).recip()) < POINT_GAUGE {
            line.gauge = 0.0;
        }

        let terms = Terms::new(column, column.is_strain() && line.gauge == 0.0);
        let route = Route::new(column, slowest);
        let (_, peak) = extent(spectrum.values.iter().map(|value| value.norm()));
        spectrum.values.iter_mut().for_each(|value| *value /= peak);
        let scale = peak.max(0.0) * scale(&terms, &route);

        let (nearest, farthest) = line.extent(&problem.geometry);
        let mut mesh = Self {
            column: column.clone(),
            terms,
            route,
            line,
            history,
            spectrum,
            scale,
            shared: Vec::new(),
            bands: Vec::new(),
            taper: fineness.taper(),
            farthest,
        };
        let reach = mesh.line.arrival.reach(mesh.history.span);
        if !mesh.terms.list.is_empty() && reach > 0.0 && nearest <= farthest {
            let spacing = mesh.spacing(reach, highest, fineness);
            mesh.add_bands(spacing, nearest, fineness)?;
        }
        Ok(mesh)
    }

    /// For waves that go no farther than `reach` (m), up to the frequency `highest`.
    fn spacing(&self, reach: f64, highest: f64, fineness: Fineness) -> Spacing {
        let travelled = fineness.clearance() * reach;
        let knee = fineness.group_over_phase() * highest * self.history.span / reach;
        let by_slowest = TAU / Spacing { fixed: 0.0, travelled, knee }.step(self.route.wavenumber);
        let for_taper = LEAST_PERIOD * self.farthest - by_slowest;
        let fixed =
            fineness.clearance() * self.farthest.max(for_taper).max(LEAST_FIXED * by_slowest);
        Spacing { fixed, travelled, knee }
    }

    fn add_bands(&mut self, spacing: Spacing, nearest: f64, fineness: Fineness) -> Result<()> {
        let frequencies = self.spectrum.values.len();
        let mut ends = Vec::new();
        for first in (0..frequencies).step_by(LANES) {
            let top = self.spectrum.omega((first + LANES).min(frequencies) - 1).norm();
            let slowest = fineness.slowness() * self.column.slowest_wavenumber(top);
            let opaque = self.column.opaque_beyond(top, fineness.opacity());
            let count = spacing.count(slowest.min(opaque)).ceil();
            if count.is_nan() || count > MOST_NODES as f64 {
                refuse!(
                    "the complete wavefield would need over {MOST_NODES} wavenumbers at one \
                     frequency, which is the limit; {REMEDY}"
                );
            }
            let shared = (count as usize).next_multiple_of(LANES);
            self.bands.push(Band { top, slowest, shared, tail: Vec::new() });
            ends.push(opaque);
        }

        let most = self.bands.iter().map(|band| band.shared).max().unwrap_or(0);
        self.shared = spacing.nodes(most + MOST_TAIL_NODES);
        let closed = taper_end(self.taper) / nearest;
        for (band, opaque) in self.bands.iter_mut().zip(ends) {
            let beyond = &self.shared[band.shared..][..MOST_TAIL_NODES];
            let is_needed = |node: &Node| node.k < opaque && node.excess < closed;
            let needed = tail(beyond, fineness.tail_growth()).take_while(is_needed).count();
            let count = needed.next_multiple_of(LANES);
            band.tail = tail(beyond, fineness.tail_growth()).take(count).collect();
        }
        self.shared.truncate(most);
        Ok(())
    }

    /// A band's frequencies. The last one repeats its highest, to fill the lanes.
    pub fn omegas(&self, band: usize) -> [Complex64; LANES] {
        let last = self.spectrum.values.len() - 1;
        std::array::from_fn(|lane| self.spectrum.omega((band * LANES + lane).min(last)))
    }

    /// The greatest wavenumber of a body wave in each stratum, in the route's unit.
    pub fn body_wavenumbers(&self, band: &Band) -> Vec<f64> {
        let bodies = self.column.layers().map(|layer| self.column.body_wavenumber(layer, band.top));
        bodies.map(|k| k / self.route.wavenumber).collect()
    }

    pub fn cells(&self) -> f64 {
        self.bands.iter().map(|band| (band.nodes() * LANES) as f64).sum()
    }

    /// The complex numbers that the response takes: one for each cell and term.
    pub fn values(&self) -> f64 {
        self.cells() * self.terms.list.len() as f64
    }

    /// The most layers that are crossed in evaluating every cell.
    pub fn crossings(&self) -> f64 {
        self.cells() * self.route.steps.len() as f64
    }

    /// The spectrum at a time (s), without its damping. It fills the bands.
    pub fn spectrum_at(&self, time: f64) -> impl Iterator<Item = Complex64> {
        let since = time - self.history.onset;
        (0..self.bands.len() * LANES).map(move |index| {
            let value = self.spectrum.values.get(index).copied().unwrap_or_default();
            value * Complex64::cis(self.spectrum.omega(index).re * since)
        })
    }

    /// What undoes the damping at a sample, over the same at the trace's last.
    pub fn undamping(&self, geometry: &Geometry, sample: usize) -> f64 {
        let damping = self.spectrum.damping * geometry.dt * (geometry.samples - 1 - sample) as f64;
        if damping < DEEPEST_DAMPING { (-damping).exp() } else { 0.0 }
    }

    /// The factor that takes a trace's last sample to SI.
    pub fn gain(&self, geometry: &Geometry, sensor: usize, distance: f64) -> f32 {
        let last = geometry.start_at(distance) + geometry.duration() - self.history.onset;
        let undamping = (self.spectrum.damping * last).exp();
        (self.scale * undamping * self.line.gain(self.column.sensors[sensor], distance)) as f32
    }
}

/// From a sum over nodes in the route's units, for a source of unit strength, to SI.
fn scale(terms: &Terms, route: &Route) -> f64 {
    let wavenumbers = 2 - terms.length_power() + i32::from(terms.is_derivative);
    let compliance = if terms.is_pressure { 1.0 } else { route.stress.recip() };
    terms.strength * route.wavenumber.powi(wavenumbers) * compliance / TAU
}
