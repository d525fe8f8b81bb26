//! Layers over a half-space, as one family of waves sees them.

use super::causal::{Probe, dispersed};
use super::flatten::{Scales, Sphere, flatten};
use super::floating::solid_runs;
use super::slab::{Carries, Slab};
use crate::base::numeric::real::Real;
use crate::data::mode::Mode;
use crate::data::model::Model;
use crate::medium::modes::Point;
use std::f64::consts::TAU;
use std::ops::Range;
use std::sync::Arc;

/// A depth this near an interface, relative, is on it: a sum of thicknesses has rounding error.
const ON_INTERFACE: f64 = 1e-12;

/// The layers that one family of waves moves together, flattened if the model is a sphere.
#[derive(Clone, Debug)]
pub struct Stack {
    /// From the top down. The last is the half-space, or the fluid that Love waves end on.
    pub slabs: Arc<[Slab]>,
    /// The depth of the top of each slab, m. Love waves start under any water.
    pub tops: Arc<[f64]>,
    /// The index of the first slab among the model's shells.
    pub first: usize,
    /// The depth of the top of the first solid in the model, m.
    pub ground: f64,
    pub love: bool,
    /// Where the slabs' velocities hold, if Q is causal. rad/s.
    pub reference: Option<f64>,
    pub sphere: Option<Sphere>,
}

impl Stack {
    /// The stack that reaches the half-space.
    pub fn new(model: &Model, love: bool) -> Self {
        Self::all(model, love).pop().expect("the half-space is solid")
    }

    /// From the top down: one for Rayleigh waves, and for Love waves one to each run of solids.
    pub fn all(model: &Model, love: bool) -> Vec<Self> {
        let flat = model.is_spherical().then(|| flatten(model, love));
        let flat = flat.as_ref().unwrap_or(model);
        let layers = flat.layers();

        let of_rows = |rows: Range<usize>| {
            let mut slabs: Vec<Slab> = Vec::with_capacity(rows.len() + 1);
            for &layer in &layers[rows.clone()] {
                slabs.push(Slab::new(layer, love).under(slabs.last()));
            }
            slabs.extend(layers.get(rows.end).map(|&fluid| Slab::void(fluid)));
            Self {
                tops: flat.tops().skip(rows.start).take(slabs.len()).collect(),
                slabs: slabs.into(),
                first: rows.start,
                ground: flat.water_depth(),
                love,
                reference: model
                    .reference_frequency()
                    .filter(|_| model.is_lossy())
                    .map(|f| TAU * f),
                sphere: Sphere::of(model, love),
            }
        };
        if love {
            solid_runs(layers).into_iter().map(of_rows).collect()
        } else {
            vec![of_rows(0..layers.len())]
        }
    }

    /// The stack that moves a flat depth (m), or else the one that reaches the half-space.
    pub fn holding(model: &Model, love: bool, depth: f64) -> Self {
        let mut stacks = Self::all(model, love);
        let own = stacks.iter().position(|stack| stack.slab_at(depth).is_some());
        stacks.swap_remove(own.unwrap_or(stacks.len() - 1))
    }

    /// The slabs above the half-space.
    #[inline]
    pub fn layers(&self) -> &[Slab] {
        &self.slabs[..self.slabs.len() - 1]
    }

    #[inline]
    pub fn half_space(&self) -> &Slab {
        &self.slabs[self.slabs.len() - 1]
    }

    /// The index of the slab at a depth, or `None` where these waves move nothing.
    pub fn slab_at(&self, depth: f64) -> Option<usize> {
        let index = self.tops.partition_point(|&top| top <= just_below(depth)).checked_sub(1)?;
        (self.slabs[index].carries != Carries::Nothing).then_some(index)
    }

    /// The factors from this stack's values to the true body's, at a flat depth (m).
    pub fn scales(&self, depth: f64) -> Scales {
        self.sphere.map_or(Scales::FLAT, |sphere| sphere.scales(depth))
    }

    /// Where a mode of the true body lies in this stack's plane.
    pub fn flat_point(&self, mode: &Mode) -> Point {
        let Point { omega, k } = Point::of(mode);
        Point { omega, k: self.sphere.map_or(k, |sphere| sphere.flat_wavenumber(k)) }
    }

    #[inline(always)]
    pub fn probe<R: Real>(&self, point: Point<R>) -> Probe<R> {
        Probe::new(point, self.reference)
    }

    /// A slab with the velocities that it has at a point's frequency.
    pub fn slab_for(&self, index: usize, point: Point) -> Slab {
        let slab = self.slabs[index];
        match self.probe(point).dispersion {
            Some(dispersion) => slab.with_material(dispersed(&slab.layer, dispersion)),
            None => slab,
        }
    }

    /// The same for the half-space.
    pub fn half_space_for(&self, point: Point) -> Slab {
        self.slab_for(self.layers().len(), point)
    }

    /// The stack that has those velocities at every frequency.
    pub fn frozen(&self, point: Point) -> Self {
        let slabs = (0..self.slabs.len()).map(|index| self.slab_for(index, point));
        Self { slabs: slabs.collect(), reference: None, ..self.clone() }
    }
}

/// A hair deeper, so that a depth on an interface falls in the lower layer despite rounding.
pub fn just_below(depth: f64) -> f64 {
    depth * (1.0 + ON_INTERFACE)
}
